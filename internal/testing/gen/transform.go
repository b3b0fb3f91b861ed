package gen

import (
	"math"

	"github.com/ipcg/ipcg"
)

// Permute returns p with its rows and columns in random order, and no names.
func Permute(p *ipcg.Problem, seed uint64) *ipcg.Problem {
	r := newSource(seed)
	rows, cols := r.Perm(len(p.RowLower)), r.Perm(len(p.Cost))
	b := builderLike(p)
	place := make([]int, len(rows))
	for _, i := range rows {
		place[i] = b.addRow(p.RowLower[i], p.RowUpper[i])
	}
	for _, j := range cols {
		to := b.addColumn(p.Cost[j], p.ColLower[j], p.ColUpper[j])
		idx, val := p.A.Col(j)
		for k, i := range idx {
			b.set(place[i], to, val[k])
		}
	}
	return b.finish()
}

// Rescale returns p with each row and column multiplied by a power of two from
// 1/64 to 64, which rounds nothing, and with no names.
func Rescale(p *ipcg.Problem, seed uint64) *ipcg.Problem {
	r := newSource(seed)
	c := Case{Problem: p}
	c.scale(func() float64 { return math.Ldexp(1, r.IntN(13)-6) })
	return c.Problem
}

func builderLike(p *ipcg.Problem) builder {
	return builder{Problem: ipcg.Problem{Name: p.Name, Maximize: p.Maximize, Constant: p.Constant}}
}

// scale replaces the model by one with each row and column multiplied by a
// positive factor, and adapts the proof.
func (c *Case) scale(factor func() float64) {
	p := c.Problem
	b := builderLike(p)
	rowScale, colScale := make([]float64, len(p.RowLower)), make([]float64, len(p.Cost))
	for i := range rowScale {
		rowScale[i] = factor()
		b.addRow(scaledBound(p.RowLower[i], rowScale[i]), scaledBound(p.RowUpper[i], rowScale[i]))
	}
	for j := range colScale {
		f := factor()
		colScale[j] = f
		b.addColumn(p.Cost[j]*f, scaledBound(p.ColLower[j], 1/f), scaledBound(p.ColUpper[j], 1/f))
		idx, val := p.A.Col(j)
		for k, i := range idx {
			b.set(int(i), j, val[k]*rowScale[i]*f)
		}
	}
	c.Problem = b.finish()
	for j := range c.X {
		c.X[j] *= 1 / colScale[j] // rounded as its bounds are
	}
	divide(c.Ray, colScale)
	divide(c.Dual, rowScale)
	divide(c.Farkas, rowScale)
}

func scaledBound(bound, factor float64) float64 {
	if math.Abs(bound) >= ipcg.Infinity {
		return bound * inf
	}
	return bound * factor
}

func divide(v, by []float64) {
	for k := range v {
		v[k] /= by[k]
	}
}
