package presolve

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A reduced is what is left of a model, renumbered in its old order.
type reduced struct {
	problem  ipcg.Problem
	matrix   csc.Matrix
	ptr, idx []int32
	val      []float64
}

// reset empties r, with room for a model of this size.
func (r *reduced) reset(rows, cols, nonzeros int) {
	p := &r.problem
	p.RowLower, p.RowUpper = run.Empty(p.RowLower, rows), run.Empty(p.RowUpper, rows)
	p.Cost, p.ColLower, p.ColUpper = run.Empty(p.Cost, cols), run.Empty(p.ColLower, cols), run.Empty(p.ColUpper, cols)
	r.ptr = append(run.Empty(r.ptr, cols+1), 0)
	r.idx, r.val = run.Empty(r.idx, nonzeros), run.Empty(r.val, nonzeros)
}

// extract copies the live part of m. It reports whether that is a valid
// Problem, which it is unless a number has grown out of range.
func (r *reduced) extract(m *model) bool {
	r.reset(m.rows.live, m.cols.live, m.nonzeros)
	p := &r.problem
	p.A, p.Constant = &r.matrix, m.constant
	r.idx, r.val = r.idx[:m.nonzeros], r.val[:m.nonzeros]
	valid := finite(m.constant)
	next := m.cols.perLine
	var end int32
	for j := range m.cols.lines {
		if col := &m.cols.lines[j]; !col.removed {
			p.Cost, p.ColLower, p.ColUpper = append(p.Cost, m.cost[j]), append(p.ColLower, col.lower), append(p.ColUpper, col.upper)
			valid = valid && col.inRange() && finite(m.cost[j])
			next[j] = end
			end += col.length
			r.ptr = append(r.ptr, end)
		}
	}
	idx, val := r.idx, r.val
	for i := range m.rows.count() {
		row := &m.rows.lines[i]
		if row.removed {
			continue
		}
		number := int32(len(p.RowLower))
		for _, e := range m.rows.at(i) {
			at := next[e.index]
			next[e.index]++
			idx[at], val[at] = number, e.value
		}
		p.RowLower, p.RowUpper = append(p.RowLower, row.lower), append(p.RowUpper, row.upper)
		valid = valid && row.inRange()
	}
	return r.matrix.Reset(len(p.RowLower), len(p.Cost), r.ptr, r.idx, r.val) == nil && valid
}

// inRange reports whether a Problem would read the bounds as they are meant.
func (b interval) inRange() bool {
	return (b.lower == -inf || math.Abs(b.lower) < ipcg.Infinity) && (b.upper == inf || math.Abs(b.upper) < ipcg.Infinity)
}
