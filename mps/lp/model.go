package lp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A model is what has been read, by rows.
type model struct {
	limits        text.Settings
	maximize      bool
	objectiveName string
	constant      float64

	columns draft.Columns
	entryAt []int32 // of each column's last entry

	labels             text.Names
	rows               []row
	rowLabel           []byte // of the row being read
	rowLower, rowUpper []float64
	idx                []int32
	val                []float64
	termsRead          int
}

type row struct {
	end      int32 // of its entries
	label    int32 // or text.Missing
	repeated bool  // an earlier row has the label
}

const binary, binaryByDefault = draft.FirstFree, draft.FirstFree << 1

func (m *model) rowStart() int32 {
	if len(m.rows) == 0 {
		return 0
	}
	return m.rows[len(m.rows)-1].end
}

// addTerm adds to the cost of column j, or to its entry in the row being read.
func (m *model) addTerm(j int32, v float64, objective bool) error {
	sum := &m.columns.Cost[j]
	if !objective {
		if m.entryAt[j] < m.rowStart() {
			if len(m.idx) >= m.limits.MaxNonzeros {
				return text.LimitError(m.limits.MaxNonzeros, "nonzeros", "MaxNonzeros")
			}
			m.entryAt[j], m.idx, m.val = int32(len(m.idx)), text.Push(m.idx, j), text.Push(m.val, 0)
		}
		sum = &m.val[m.entryAt[j]]
	}
	m.termsRead++
	*sum += v
	if !finite(*sum) {
		return fmt.Errorf("the terms in %v overflow", m.columns.Quoted(j))
	}
	return nil
}

func (m *model) dropRow() {
	start := m.rowStart()
	for _, j := range m.idx[start:] {
		m.entryAt[j] = -1
	}
	m.idx, m.val = m.idx[:start], m.val[:start]
}

// endRow ends the row that has started in a line.
func (p *parser) endRow(limits interval, line int) error {
	if len(p.rows) >= p.limits.MaxRows {
		p.line = line
		return text.LimitError(p.limits.MaxRows, "rows", "MaxRows")
	}
	r := row{end: int32(len(p.idx)), label: text.Missing}
	if len(p.rowLabel) > 0 {
		label, added, err := p.labels.Add(p.rowLabel)
		if err != nil {
			return err
		}
		r.label, r.repeated = label, !added
	}
	if r.repeated {
		p.warnings.Add(line, "an earlier row is called %v too: this one gets # and a number after that", text.Quoted(p.rowLabel))
	}
	p.rows, p.rowLower, p.rowUpper = text.Push(p.rows, r), text.Push(p.rowLower, limits.lower), text.Push(p.rowUpper, limits.upper)
	return nil
}

func (p *parser) finish() (*ipcg.Problem, error) {
	p.dropPlaceholder()
	problem := &ipcg.Problem{
		Name: p.header.name, Maximize: p.maximize, Constant: p.constant + 0, ObjectiveName: p.objectiveName,
		RowLower: p.rowLower, RowUpper: p.rowUpper, RowNames: p.rowNames(), A: new(csc.Matrix),
	}
	p.finishBounds(problem)
	if err := p.byColumns(problem.A); err != nil {
		return nil, err
	}
	err := foldHelpers(problem)
	if p.header.escaped {
		unescapeNames(problem)
	}
	return problem, err
}

// dropPlaceholder takes out the row that Write gives a model without any.
func (m *model) dropPlaceholder() {
	if len(m.rows) == 1 && m.labels.Is(0, []byte(placeholder)) && slices.Equal(m.val, []float64{0}) && m.rowLower[0] == 0 {
		m.rows, m.rowLower, m.rowUpper = nil, nil, nil
	}
}

// rowNames gives each row a name of its own.
func (m *model) rowNames() []string {
	labels, names := m.labels.Strings(), make([]string, len(m.rows))
	for i, r := range m.rows {
		switch {
		case r.label == text.Missing:
			names[i] = m.unused("R" + strconv.Itoa(i))
		case r.repeated:
			names[i] = m.unused(labels[r.label] + "#" + strconv.Itoa(i))
		default:
			names[i] = labels[r.label]
		}
	}
	return names
}

// unused lengthens a name that ends in the number of its row until no label is the same.
func (m *model) unused(name string) string {
	for m.labels.Has([]byte(name)) || name == m.objectiveName {
		name += "_"
	}
	return name
}

// byColumns transposes the entries into a, and drops the zeros.
func (m *model) byColumns(a *csc.Matrix) error {
	n := len(m.columns.Cost)
	ptr := make([]int32, n+2)
	for at, j := range m.idx {
		if m.val[at] != 0 {
			ptr[j+2]++
		}
	}
	next := ptr[1:]
	for j := range n {
		next[j+1] += next[j]
	}
	idx, val := make([]int32, next[n]), make([]float64, next[n])
	at := int32(0)
	for i, r := range m.rows {
		for ; at < r.end; at++ {
			if j := m.idx[at]; m.val[at] != 0 {
				idx[next[j]], val[next[j]] = int32(i), m.val[at]
				next[j]++
			}
		}
	}
	return a.Reset(len(m.rows), n, ptr[:n+1], idx, val)
}

// foldHelpers takes the variables that Write adds, which come last, back into the
// bounds of their rows and into the constant. One that is used otherwise stays.
func foldHelpers(p *ipcg.Problem) error {
	var folded []int
	for j := len(p.Cost) - 1; j >= 0 && strings.HasPrefix(p.ColNames[j], helperPrefix) && fold(p, j); j-- {
		folded = append(folded, j)
	}
	if folded == nil {
		return nil
	}
	return p.DeleteColumns(nil, folded...)
}

func fold(p *ipcg.Problem, j int) bool {
	switch idx, val := p.A.Col(j); {
	case len(idx) == 0 && p.ColLower[j] == 1 && p.ColUpper[j] == 1 && finite(p.Constant+p.Cost[j]):
		p.Constant += p.Cost[j]
	case len(idx) == 1 && p.Cost[j] == 0 && val[0] == -1 && p.RowLower[idx[0]] == 0 && p.RowUpper[idx[0]] == 0:
		p.RowLower[idx[0]], p.RowUpper[idx[0]] = p.ColLower[j], p.ColUpper[j]
	default:
		return false
	}
	return true
}
