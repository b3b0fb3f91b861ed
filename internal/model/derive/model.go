// Package derive builds the linear programs that the solver works on in place
// of a given one: its dual, its relaxation, and two that decide whether it is
// infeasible or unbounded.
//
// The given Problem is a valid minimisation whose absent bounds are infinities
// and whose bounds do not cross. A program takes at most a few passes over the
// matrix to build, and lasts until its builder is used again, which reuses its storage.
package derive

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

var inf = math.Inf(1)

// present reports whether a bound limits anything.
func present(bound float64) bool { return !math.IsInf(bound, 0) }

// A model is a Problem that is built column by column in reused storage.
type model struct {
	problem  ipcg.Problem
	matrix   csc.Matrix
	ptr, idx []int32
	val      []float64
}

// begin empties the model, with room for the given size.
func (m *model) begin(rows, cols, nonzeros int) {
	p := &m.problem
	p.A, p.Constant = &m.matrix, 0
	p.RowLower, p.RowUpper = run.Resize(p.RowLower, rows), run.Resize(p.RowUpper, rows)
	p.Cost, p.ColLower, p.ColUpper = run.Empty(p.Cost, cols), run.Empty(p.ColLower, cols), run.Empty(p.ColUpper, cols)
	m.ptr = append(run.Empty(m.ptr, cols+1), 0)
	m.idx, m.val = run.Empty(m.idx, nonzeros), run.Empty(m.val, nonzeros)
}

func (m *model) addColumn(cost, lower, upper float64, idx []int32, val []float64) {
	p := &m.problem
	p.Cost, p.ColLower, p.ColUpper = append(p.Cost, cost), append(p.ColLower, lower), append(p.ColUpper, upper)
	m.idx, m.val = append(m.idx, idx...), append(m.val, val...)
	m.ptr = append(m.ptr, int32(len(m.idx)))
}

func (m *model) addUnitColumn(cost, lower, upper float64, row int, val float64) {
	m.addColumn(cost, lower, upper, []int32{int32(row)}, []float64{val})
}

func (m *model) finish() (*ipcg.Problem, error) {
	p := &m.problem
	return p, m.matrix.Reset(len(p.RowLower), len(p.Cost), m.ptr, m.idx, m.val)
}
