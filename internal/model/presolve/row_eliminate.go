package presolve

import (
	"errors"
	"slices"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// The solver copes with dependent rows, so a factor to find them gets little: so
// many entries in all the equations, and so much of lu's work for each in the core.
const (
	maxEquationEntries = 1 << 15
	factorWorkFactor   = 100
)

// An eliminator factors the core, whose rows are the columns of its matrix.
type eliminator struct {
	rows     []int32 // of the core
	matrix   csc.Matrix
	ptr, idx []int32
	val      []float64
	basis    lu.Basis
}

// dropByElimination removes the dependent rows that a factor of the core reveals.
// It runs before all other rules, so that its storage does not depend on them.
func (s *Presolver) dropByElimination() {
	el := &s.eliminator
	if s.equationEntries() > maxEquationEntries {
		return
	}
	s.findCore()
	if s.core.rows < 2 || !s.running() {
		return
	}
	if slices.Max(s.core.count) <= 2 {
		s.dropNetworkRowsOfCore()
		return
	}
	if el.load(&s.model, &s.core) != nil {
		return
	}
	budget := float64(factorWorkFactor * len(el.idx))
	dependents, err := el.basis.Dependents(s.Ctx, &el.matrix, budget)
	if err != nil {
		if !errors.Is(err, lu.ErrBudget) {
			s.Err, s.pause = err, 0
		}
		return
	}
	for _, k := range dependents {
		if !s.running() || el.basis.Work() > 2*budget {
			return
		}
		others, multiples := el.basis.Combination(k)
		rows := append(s.members[:0], el.rows[k])
		s.core.weight[el.rows[k]] = -1
		for t, other := range others {
			rows = append(rows, el.rows[other])
			s.core.weight[el.rows[other]] = multiples[t]
		}
		// The later combinations need the other rows.
		s.dropOneOf(rows, rows[:1])
	}
}

func (m *model) equationEntries() (entries int) {
	for i := range m.rows.lines {
		if row := &m.rows.lines[i]; row.isPoint() {
			entries += int(row.length)
		}
	}
	return entries
}

// load makes the rows of the core the columns of el.matrix.
func (el *eliminator) load(m *model, c *core) error {
	entries := 0
	for _, count := range c.count {
		entries += int(count)
	}
	el.rows, el.ptr = run.Empty(el.rows, c.rows), append(run.Empty(el.ptr, c.rows+1), 0)
	el.idx, el.val = run.Empty(el.idx, entries), run.Empty(el.val, entries)
	for i := range m.rows.count() {
		if !c.holds[i] {
			continue
		}
		// No rule has yet disturbed the order of a row.
		for _, e := range m.rows.at(i) {
			el.idx, el.val = append(el.idx, e.index), append(el.val, e.value)
		}
		el.rows, el.ptr = append(el.rows, i), append(el.ptr, int32(len(el.idx)))
	}
	return el.matrix.Reset(len(c.count), len(el.rows), el.ptr, el.idx, el.val)
}
