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
// Each finite bound is a barrier term k, on the column col[k], with a slack
// s[k] > 0 and a multiplier z[k] > 0. With σ = 1 for a lower bound and −1 for an
// upper, an optimum has
//
//	A·x = b,  σ·(x − bound) = s,  Aᵀ·y + Σ σ·z = c,  s·z = 0,
//
// and rp, rb and rd are what the first three lack.
type iterate struct {
	form   standard.Form
	system newton.System

	col    []int32 // lower bounds first
	lowers int
	bound  []float64

	x, y, s, z []float64
	rp, rb, rd []float64
	measures

	d, h          []float64 // of the Newton system
	inverseS      []float64
	step, trial   direction
	sizeB, sizeC  float64 // 1 + the largest right-hand side, and cost
	shortfall     float64 // 1 − the last step length
	residualPerMu float64 // at the starting point
}

// A direction is a Newton step that aims to change each s·z by rc.
type direction struct {
	newton.Direction
	ds, dz, rc []float64
	// primal and dual are the longest steps that keep s and z nonnegative,
	// and blockS and blockZ the terms that end them, or −1.
	primal, dual   float64
	blockS, blockZ int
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
	m, n := it.form.A.Dims()
	it.col, it.bound = buf.Empty(it.col, 2*n), buf.Empty(it.bound, 2*n)
	for _, bounds := range [...][]float64{it.form.Lower, it.form.Upper} {
		it.lowers = len(it.col)
		for j, b := range bounds {
			if !math.IsInf(b, 0) {
				it.col, it.bound = append(it.col, int32(j)), append(it.bound, b)
			}
		}
	}
	for _, v := range [...]*[]float64{&it.x, &it.rd, &it.d, &it.h} {
		*v = buf.Resize(*v, n)
	}
	for _, v := range [...]*[]float64{&it.s, &it.z, &it.rb, &it.inverseS,
		&it.step.ds, &it.step.dz, &it.step.rc, &it.trial.ds, &it.trial.dz, &it.trial.rc} {
		*v = buf.Resize(*v, 2*n)[:len(it.col)]
	}
	it.y, it.rp = buf.Resize(it.y, m), buf.Resize(it.rp, m)
	it.step.Resize(m, n)
	it.trial.Resize(m, n)
	it.sizeB, it.sizeC = 1+asm.MaxAbs(it.form.B), 1+asm.MaxAbs(it.form.C)
}

// sigma is 1 if term k is a lower bound, and −1 if it is an upper.
func (it *iterate) sigma(k int) float64 {
	if k < it.lowers {
		return 1
	}
	return -1
}

// measure computes the residuals and the measures.
func (it *iterate) measure() {
	f := &it.form
	it.system.Normal.MulVec(it.rp, it.x)
	asm.Xpay(it.rp, -1, f.B)
	it.system.Normal.MulTransVec(it.rd, it.y)
	asm.Xpay(it.rd, -1, f.C)
	primal, dual := asm.Dot(f.C, it.x), asm.Dot(f.B, it.y)
	boundResidual := 0.0
	for k, j := range it.col {
		sigma, b := it.sigma(k), it.bound[k]
		it.rb[k] = sigma*(it.x[j]-b) - it.s[k]
		it.rd[j] -= sigma * it.z[k]
		dual += sigma * it.z[k] * b
		if r := math.Abs(it.rb[k]); r > boundResidual*(it.sizeB+math.Abs(b)) {
			boundResidual = r / (it.sizeB + math.Abs(b))
		}
	}
	products := asm.Dot(it.s, it.z)
	it.measures = measures{
		mu:              products / float64(max(len(it.s), 1)),
		primalObjective: f.Objective(primal),
		dualObjective:   f.Objective(dual),
		primalResidual:  max(asm.MaxAbs(it.rp)/it.sizeB, boundResidual),
		dualResidual:    asm.MaxAbs(it.rd) / it.sizeC,
		size:            max(asm.MaxAbs(it.x)/it.sizeB, asm.MaxAbs(it.y)/it.sizeC),
	}
	// Residuals can make the objectives cross while the products are still large.
	unit := f.ObjectiveUnit()
	it.gap = unit * max(math.Abs(primal-dual), products) / max(min(1, unit), math.Abs(it.primalObjective))
}
