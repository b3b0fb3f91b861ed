package mps

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// modelNames are the names under which a model is written.
type modelNames struct {
	objective     string
	rows, columns []string
}

// namesOf fills in the missing names, and checks that all would read back.
func namesOf(p *ipcg.Problem) (modelNames, error) {
	m, n := p.A.Dims()
	names := modelNames{objective: p.ObjectiveName, rows: make([]string, m), columns: make([]string, n)}
	if p.Name != "" && !survivesReading(p.Name) {
		return names, fmt.Errorf("the model's name %q %s", p.Name, unreadable)
	}
	rows, columns := nameChecker{seen: newNameTable()}, nameChecker{seen: newNameTable()}
	for i := range m {
		names.rows[i] = p.RowName(i)
		rows.check("row", names.rows[i])
	}
	for k := 0; names.objective == ""; k++ {
		if name := strings.TrimSuffix(fmt.Sprint("OBJ", k), "0"); !rows.seen.has([]byte(name)) {
			names.objective = name
		}
	}
	rows.check("objective", names.objective)
	for j := range n {
		names.columns[j] = p.ColName(j)
		columns.check("column", names.columns[j])
	}
	if err := cmp.Or(rows.err, columns.err); err != nil {
		return names, err
	}
	if spaced, long := cmp.Or(rows.spaced, columns.spaced), cmp.Or(rows.long, columns.long); spaced != "" && long != "" {
		return names, fmt.Errorf("the space in the name %q needs fixed format, but %q is longer than its %d columns", spaced, long, nameWidth)
	}
	return names, nil
}

// A nameChecker checks the names of the rows, or those of the columns.
type nameChecker struct {
	seen         nameTable
	spaced, long string // the first name with a space, and too long for fixed format
	err          error  // the first
}

const unreadable = "has a blank at an end, a control character, a special space or invalid UTF-8"

func (c *nameChecker) check(what, name string) {
	if c.err != nil {
		return
	}
	_, added, err := c.seen.add([]byte(name))
	switch {
	case err != nil:
		c.err = err
	case !added:
		c.err = fmt.Errorf("the %s name %q is used twice", what, name)
	case !survivesReading(name) || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }):
		c.err = fmt.Errorf("the %s name %q %s", what, name, unreadable)
	case strings.Contains(name, " $"):
		c.err = fmt.Errorf("the $ in the %s name %q would start a comment", what, name)
	}
	if strings.Contains(name, " ") {
		c.spaced = cmp.Or(c.spaced, name)
	}
	if utf8.RuneCountInString(name) > nameWidth {
		c.long = cmp.Or(c.long, name)
	}
}

// survivesReading reports whether name stays as it is when read as the end of a line.
func survivesReading(name string) bool {
	changes := func(r rune) bool { return r == 0 || r == '\n' || r == '\r' || text.Simplify(r) != r }
	return name[0] > ' ' && name[len(name)-1] > ' ' && utf8.ValidString(name) && !strings.ContainsFunc(name, changes)
}
