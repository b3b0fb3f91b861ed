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
	var rows, columns nameChecker
	for i := range m {
		names.rows[i] = p.RowName(i)
		rows.check("row", names.rows[i])
	}
	for k := 0; names.objective == ""; k++ {
		if name := strings.TrimSuffix(fmt.Sprint("OBJ", k), "0"); !rows.seen.Has([]byte(name)) {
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
	spaced, long := cmp.Or(rows.spaced, columns.spaced), cmp.Or(rows.long, columns.long)
	if cmp.Or(rows.odd, columns.odd) != "" { // it would upset the pairs of quotes on its line
		spaced = cmp.Or(rows.quoted, columns.quoted)
	}
	if spaced != "" && long != "" {
		return names, fmt.Errorf("the space in the name %q needs fixed format, but %q is longer than its %d columns", spaced, long, nameWidth)
	}
	return names, nil
}

// A nameChecker checks the names of the rows, or those of the columns.
type nameChecker struct {
	seen         text.Names
	spaced, long string // the first name with a space outside quotes, and too long for fixed format
	quoted, odd  string // the first with any space, and with a quote that is not closed
	err          error  // the first
}

const unreadable = "has a blank at an end, a control character, a special space or invalid UTF-8"

func (c *nameChecker) check(what, name string) {
	if c.err != nil {
		return
	}
	_, added, err := c.seen.Add([]byte(name))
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
	if hasUnquotedSpace(name) {
		c.spaced = cmp.Or(c.spaced, name)
	}
	if strings.Contains(name, " ") {
		c.quoted = cmp.Or(c.quoted, name)
	}
	if strings.Count(name, "'")%2 == 1 {
		c.odd = cmp.Or(c.odd, name)
	}
	if utf8.RuneCountInString(name) > nameWidth {
		c.long = cmp.Or(c.long, name)
	}
}

// hasUnquotedSpace reports whether name has a space that no pair of single quotes holds.
func hasUnquotedSpace(name string) bool {
	parts := strings.Split(name, "'")
	for k, part := range parts {
		if strings.Contains(part, " ") && (k%2 == 0 || len(parts)%2 == 0) {
			return true
		}
	}
	return false
}

// survivesReading reports whether name stays as it is when read as the end of a line.
func survivesReading(name string) bool {
	changes := func(r rune) bool { return r == 0 || r == '\n' || r == '\r' || text.Simplify(r) != r }
	return name[0] > ' ' && name[len(name)-1] > ' ' && utf8.ValidString(name) && !strings.ContainsFunc(name, changes)
}
