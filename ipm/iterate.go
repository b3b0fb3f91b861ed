package ipm

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/model/standard"
	"github.com/ipcg/ipcg/internal/run"
)

// An iterate is the state of the method on a standard form.
//
// Each finite bound is a barrier term k, with a slack s[k] > 0 and a multiplier
// z[k] > 0. With the sign 1 for a lower bound and −1 for an upper, an optimum has
//
//	A·x = b,  sign·(x − bound) = s,  Aᵀ·y + Σ sign·z = c,  s·z = 0,
//
// and rp, rb and rd are what the first three lack.
type iterate struct {
	form   *standard.Form
	kkt    kkt.Solver
	terms  []term // in the order of their columns
	ranges []columnRange
	team   *run.Team

	// The pass in progress.
	call      run.Call[iterate]
	pass      pass
	arguments arguments

	x, y, s, z []float64
	rp, rb, rd []float64
	driver.Measures

	d, h                             []float64 // of the Newton system
	step, trial                      direction
	sizeB, sizeC                     float64 // 1 + the largest right-hand side, and cost
	constant                         float64 // the part of the objective that the user fixed, which must not hide a gap
	lastMove                         float64 // the largest entry of the last direction in x
	shortfall                        float64 // 1 − the last step length
	residualPerMu, dualResidualPerMu float64 // at the start, or the last enlargement
	jam                              jam
}

type term struct {
	col  int32
	sign float32
}

// A direction is a Newton step that aims to change each s·z by rc.
type direction struct {
	kkt.Direction
	ds, dz, rc   []float64
	primal, dual maxStep // along ds and dz
}

// A maxStep is the result of a ratio test: the longest step that keeps a vector
// nonnegative, and the term that ends it, or −1.
type maxStep struct {
	length float64
	term   int
}

// unblocked is where the search for a blocking term stops: beyond a full step.
var unblocked = maxStep{2, -1}

// full is the length, but at most a full Newton step.
func (r maxStep) full() float64 { return min(r.length, 1) }

func (r *maxStep) shorten(to maxStep) {
	if to.length < r.length {
		*r = to
	}
}

func newIterate() driver.Iterate { return new(iterate) }

func (it *iterate) Snapshot() driver.Snapshot {
	s := driver.Snapshot{
		Measures: it.Measures, X: it.x, Y: it.y, DX: it.step.DX, DY: it.step.DY,
		CGIterations: it.kkt.Iterations(), Enlargements: it.jam.enlargements,
	}
	s.Method, s.Eta = it.kkt.Method()
	s.Work, s.StepWork = it.kkt.Work()
	return s
}

// Reset takes a form, and the part of its objective that the user has fixed.
func (it *iterate) Reset(ctx context.Context, form *standard.Form, constant float64, config kkt.Config) error {
	it.form, it.constant, it.team = form, constant, config.Team
	it.resize()
	if err := ctx.Err(); err != nil {
		return err
	}
	return it.kkt.Reset(ctx, &form.A, form.B, config)
}

// resize lists the barrier terms of the form and makes room for the vectors.
func (it *iterate) resize() {
	f := it.form
	m, n := f.A.Dims()
	terms := countFinite(f.Lower) + countFinite(f.Upper)
	it.terms = run.Empty(it.terms, terms)
	it.ranges = run.Empty(it.ranges, n/rangeColumns+1)
	for lo := 0; lo < n; lo += rangeColumns {
		b := columnRange{lo: lo, hi: min(lo+rangeColumns, n), first: len(it.terms)}
		for j := lo; j < b.hi; j++ {
			it.addTerm(j, 1, f.Lower[j])
			it.addTerm(j, -1, f.Upper[j])
		}
		b.end = len(it.terms)
		it.ranges = append(it.ranges, b)
	}
	for _, v := range [...]*[]float64{&it.x, &it.rd, &it.d, &it.h} {
		*v = run.Resize(*v, n)
	}
	for _, v := range [...]*[]float64{&it.s, &it.z, &it.rb,
		&it.step.ds, &it.step.dz, &it.step.rc, &it.trial.ds, &it.trial.dz, &it.trial.rc} {
		*v = run.Resize(*v, len(it.terms))
	}
	it.y, it.rp = run.Resize(it.y, m), run.Resize(it.rp, m)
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

func (it *iterate) addTerm(j int, sign float32, bound float64) {
	if !math.IsInf(bound, 0) {
		it.terms = append(it.terms, term{int32(j), sign})
	}
}

func (it *iterate) bound(t term) float64 {
	if t.sign > 0 {
		return it.form.Lower[t.col]
	}
	return it.form.Upper[t.col]
}
