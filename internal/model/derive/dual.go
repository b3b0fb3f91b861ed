package derive

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// A Dual is the dual of a program, as a minimisation whose optimum is the
// negative of the primal's.
//
// Each primal x is measured from its anchor: the bound nearer to zero, or 0.
// Row j of the dual is then aⱼᵀy ≤ cⱼ, ≥ cⱼ or = cⱼ, with a column for the other
// bound if there is one; for a fixed x it is free. An equation gives one column,
// and any other row one for each of its bounds.
type Dual struct {
	model
	transposed    csc.Matrix
	anchor, shift []float64 // shift is A·anchor
	row           []int32   // the primal row of each of the first columns
}

// Build returns the dual of p.
func (d *Dual) Build(p *ipcg.Problem) (*ipcg.Problem, error) {
	m, n := p.A.Dims()
	d.begin(n, m+n, p.A.Nonzeros()+n)
	d.anchor, d.shift = run.Zeroed(d.anchor, n), run.Resize(d.shift, m)
	q := &d.problem
	for j, c := range p.Cost {
		switch lower, upper := p.ColLower[j], p.ColUpper[j]; {
		case lower == upper:
			d.anchor[j], q.RowLower[j], q.RowUpper[j] = lower, -inf, inf
		case !present(lower) && !present(upper):
			q.RowLower[j], q.RowUpper[j] = c, c
		case math.Abs(lower) <= math.Abs(upper):
			d.anchor[j], q.RowLower[j], q.RowUpper[j] = lower, -inf, c
		default:
			d.anchor[j], q.RowLower[j], q.RowUpper[j] = upper, c, inf
		}
	}
	q.Constant = -p.Objective(d.anchor)
	d.addRowMultipliers(p)
	for j, anchor := range d.anchor {
		if width := p.ColUpper[j] - p.ColLower[j]; 0 < width && width < inf {
			sign := 1.0
			if anchor == p.ColLower[j] {
				sign = -1
			}
			d.addUnitColumn(width, 0, inf, j, sign)
		}
	}
	return d.finish()
}

func (d *Dual) addRowMultipliers(p *ipcg.Problem) {
	p.A.MulVec(d.shift, d.anchor)
	d.transposed.Transpose(p.A)
	d.row = run.Empty(d.row, len(d.shift))
	add := func(i int, bound, lower, upper float64) {
		if present(bound) {
			idx, val := d.transposed.Col(i)
			d.addColumn(d.shift[i]-bound, lower, upper, idx, val)
			d.row = append(d.row, int32(i))
		}
	}
	for i, lower := range p.RowLower {
		if upper := p.RowUpper[i]; lower == upper {
			add(i, lower, -inf, inf)
		} else {
			add(i, lower, 0, inf)
			add(i, upper, -inf, 0)
		}
	}
}

// Point sets x to the primal point for the duals of the dual.
func (d *Dual) Point(x, duals []float64) {
	for j, anchor := range d.anchor {
		x[j] = anchor - duals[j]
	}
}

// Ray sets ray to the primal ray for a Farkas vector of the dual.
func (d *Dual) Ray(ray, farkas []float64) {
	for j, v := range farkas {
		ray[j] = -v
	}
}

// Multipliers sets y to the primal's duals for a point of the dual, or to its
// Farkas vector for a ray of the dual.
func (d *Dual) Multipliers(y, point []float64) {
	clear(y)
	for k, i := range d.row {
		y[i] += point[k]
	}
}
