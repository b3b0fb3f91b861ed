package ipm

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/newton"
	"github.com/ipcg/ipcg/internal/standard"
)

// An iterate is the state of the method on a standard form.
//
// Each finite bound is a barrier term k, with a slack s[k] > 0 and a multiplier
// z[k] > 0. With σ = 1 for a lower bound and −1 for an upper, an optimum has
//
//	A·x = b,  σ·(x − bound) = s,  Aᵀ·y + Σ σ·z = c,  s·z = 0,
//
// and rp, rb and rd are what the first three lack.
type iterate struct {
	form   standard.Form
	system newton.System
	terms  []term // in the order of their columns
	passes

	x, y, s, z []float64
	rp, rb, rd []float64
	measures

	d, h          []float64 // of the Newton system
	step, trial   direction
	sizeB, sizeC  float64 // 1 + the largest right-hand side, and cost
	constant      float64 // the part of the objective that the user fixed, which must not hide a gap
	shortfall     float64 // 1 − the last step length
	residualPerMu float64 // at the starting point
}

type term struct {
	col   int32
	sigma float32
}

// A direction is a Newton step that aims to change each s·z by rc.
type direction struct {
	newton.Direction
	ds, dz, rc   []float64
	primal, dual reach // along ds and dz
}

// A reach is the longest step that keeps a vector nonnegative, and the term
// that ends it, or −1.
type reach struct {
	length float64
	block  int
}

// unblocked is where the search for a blocking term stops: beyond a full step.
var unblocked = reach{2, -1}

// full is the length, but at most a full Newton step.
func (r reach) full() float64 { return min(r.length, 1) }

func (r *reach) shorten(to reach) {
	if to.length < r.length {
		*r = to
	}
}

// measures say how good an iterate is.
type measures struct {
	mu                                float64
	primalObjective, dualObjective    float64
	primalResidual, dualResidual, gap float64 // relative
	size                              float64 // the largest x or y, relative to the data
}

// worst is the measure that must reach the tolerance. It is NaN if any is.
func (m *measures) worst() float64 { return max(m.primalResidual, m.dualResidual, m.gap) }

// resize lists the barrier terms of the form and makes room for the vectors.
func (it *iterate) resize() {
	f := &it.form
	m, n := f.A.Dims()
	terms := countFinite(f.Lower) + countFinite(f.Upper)
	it.terms = buf.Empty(it.terms, terms)
	it.blocks = buf.Empty(it.blocks, n/blockColumns+1)
	for lo := 0; lo < n; lo += blockColumns {
		b := block{lo: lo, hi: min(lo+blockColumns, n), first: len(it.terms)}
		for j := lo; j < b.hi; j++ {
			it.addTerm(j, 1, f.Lower[j])
			it.addTerm(j, -1, f.Upper[j])
		}
		b.end = len(it.terms)
		it.blocks = append(it.blocks, b)
	}
	for _, v := range [...]*[]float64{&it.x, &it.rd, &it.d, &it.h} {
		*v = buf.Resize(*v, n)
	}
	for _, v := range [...]*[]float64{&it.s, &it.z, &it.rb,
		&it.step.ds, &it.step.dz, &it.step.rc, &it.trial.ds, &it.trial.dz, &it.trial.rc} {
		*v = buf.Resize(*v, len(it.terms))
	}
	it.y, it.rp = buf.Resize(it.y, m), buf.Resize(it.rp, m)
	it.step.Resize(m, n)
	it.trial.T = it.step.T // T is dead once ds and dz are known
	it.trial.Resize(m, n)
	it.sizeB, it.sizeC = 1+asm.MaxAbs(f.B), 1+asm.MaxAbs(f.C)
}

func countFinite(v []float64) (count int) {
	for _, x := range v {
		if !math.IsInf(x, 0) {
			count++
		}
	}
	return count
}

func (it *iterate) addTerm(j int, sigma float32, bound float64) {
	if !math.IsInf(bound, 0) {
		it.terms = append(it.terms, term{int32(j), sigma})
	}
}

func (it *iterate) bound(t term) float64 {
	if t.sigma > 0 {
		return it.form.Lower[t.col]
	}
	return it.form.Upper[t.col]
}

// pointShare of the largest variable is added to the size that the primal
// residual is measured by: at the default tolerance, a few times its rounding error.
const pointShare = 1e-7

// measure computes the residuals and the measures.
func (it *iterate) measure() {
	f := &it.form
	it.system.Normal.MulVec(it.rp, it.x)
	asm.Xpay(it.rp, -1, f.B)
	it.system.Normal.MulTransVec(it.rd, it.y)
	it.each((*iterate).measureBlock)
	total := sums{dual: asm.Dot(f.B, it.y)}
	for i := range it.blocks {
		total.add(&it.blocks[i].sums)
	}
	it.measures = measures{
		mu:              total.products / float64(max(len(it.s), 1)),
		primalObjective: f.Objective(total.primal),
		dualObjective:   f.Objective(total.dual),
		primalResidual:  max(total.primalResidual, asm.MaxAbs(it.rp)/(it.sizeB+pointShare*total.largestX)),
		dualResidual:    total.dualResidual,
		size:            max(total.largestX/it.sizeB, asm.MaxAbs(it.y)/it.sizeC),
	}
	// Residuals can make the objectives cross while the products are still large.
	unit := f.ObjectiveUnit()
	size := min(math.Abs(it.primalObjective), math.Abs(it.primalObjective-it.constant))
	it.gap = unit * max(math.Abs(total.primal-total.dual), total.products) / max(min(1, unit), size)
}

// sums are what a block adds to the measures.
type sums struct {
	primal, dual, products                 float64
	primalResidual, dualResidual, largestX float64
}

func (s *sums) add(t *sums) {
	s.primal, s.dual, s.products = s.primal+t.primal, s.dual+t.dual, s.products+t.products
	s.primalResidual, s.dualResidual = max(s.primalResidual, t.primalResidual), max(s.dualResidual, t.dualResidual)
	s.largestX = max(s.largestX, t.largestX)
}

// measureBlock turns rd from Aᵀ·y into the dual residual, and finds rb and the sums.
func (it *iterate) measureBlock(b *block) {
	x, rd, cost := it.x, it.rd, b.columns(it.form.C)
	s, z, rb := b.of(it.s), b.of(it.z), b.of(it.rb)
	asm.Xpay(b.columns(rd), -1, cost)
	dual, residual := 0.0, 0.0
	for k, t := range it.terms[b.first:b.end] {
		sigma, bound := float64(t.sigma), it.bound(t)
		rb[k] = sigma*(x[t.col]-bound) - s[k]
		rd[t.col] -= sigma * z[k]
		dual += sigma * z[k] * bound
		if r, size := math.Abs(rb[k]), it.sizeB+math.Abs(bound); r > residual*size {
			residual = r / size
		}
	}
	b.sums = sums{
		asm.Dot(cost, b.columns(x)), dual, asm.Dot(s, z),
		residual, asm.MaxAbs(b.columns(rd)) / it.sizeC, asm.MaxAbs(b.columns(x)),
	}
}
