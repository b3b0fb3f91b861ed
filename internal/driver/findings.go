package driver

import (
	"cmp"
	"context"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

const (
	// plainGap is the relative gap of an optimum, and plainMiss the violation of a
	// row, without any allowance for rounding.
	plainGap, plainMiss = 1e-6, 1e-6
	// dualNoise is the share of the largest dual that rounding can leave in the others.
	dualNoise = 1e-14
	// feasibleTol is the violation, relative to the row's bound, of the point
	// that an unbounded model is shown feasible by.
	feasibleTol = 1e-7
)

// findings are what has been proved about a model, and the best point so far.
// Nothing enters them without passing its check.
type findings struct {
	model *ipcg.Problem
	proved
	best                       solution
	distance                   float64      // of best from an optimum: its worst measure
	quality                    ipcg.Verdict // of best, if that is an optimum
	miss                       float64      // the worst residual in the last check of an optimum
	basis                      ipcg.Basis
	bound                      float64 // on the optimum, from below
	farkas, ray, feasiblePoint []float64
	relaxed                    derive.Relaxed

	// Only a vertex, whose values meet the rows in 32 digits, is forgiven the
	// rounding of its terms. Every other point must pass the strict check.
	checker, strict ipcg.Checker
	sums            []dd.Sum
	refiner         proof.Refiner
}

type proved struct{ hasOptimum, hasVertex, hasFarkas, hasFeasible, hasRay, canResume bool }

// A solution is a point with its duals, and the sums of both.
type solution struct{ x, y, activity, reducedCost []float64 }

func (s *solution) resize(m, n int) {
	s.x, s.reducedCost = run.Resize(s.x, n), run.Resize(s.reducedCost, n)
	s.y, s.activity = run.Resize(s.y, m), run.Resize(s.activity, m)
}

func (s *solution) set(x, y []float64) {
	copy(s.x, x)
	copy(s.y, y)
}

func (s *solution) findSums(p *ipcg.Problem) {
	p.A.MulVec(s.activity, s.x)
	p.A.MulTransVec(s.reducedCost, s.y)
	for j, c := range p.Cost {
		s.reducedCost[j] = c - s.reducedCost[j]
	}
}

// reset starts from the point nearest to zero.
func (f *findings) reset(p *ipcg.Problem) {
	m, n := p.A.Dims()
	f.model, f.proved, f.distance = p, proved{}, math.Inf(1)
	f.bound = -inf
	f.strict.Strict, f.sums = true, run.Resize(f.sums, m)
	f.best.resize(m, n)
	clear(f.best.x)
	clear(f.best.y)
	clamp(f.best.x, p.ColLower, p.ColUpper)
	f.farkas, f.ray, f.feasiblePoint = run.Reserve(f.farkas, m), run.Reserve(f.ray, n), run.Reserve(f.feasiblePoint, n)
}

// relaxation returns the model without its huge bounds, which is the model itself if it has none.
func (f *findings) relaxation() *ipcg.Problem { return cmp.Or(f.relaxed.Build(f.model), f.model) }

// status is what the findings prove.
func (f *findings) status() Status {
	switch {
	case f.hasOptimum:
		return Optimal
	case f.hasFarkas:
		return Infeasible
	case f.hasFeasible && f.hasRay:
		return Unbounded
	}
	return NumericalFailure
}

func (f *findings) settled() bool { return f.status() != NumericalFailure }

// notePoint keeps an interior point, which it may change, if it is the best so far.
func (f *findings) notePoint(x, y []float64, distance float64) {
	f.tidy(x, y)
	if distance < f.distance {
		f.distance = distance
		f.best.set(x, y)
	}
}

// tryOptimum is notePoint that also reports whether the point is an optimum whose
// relative dual residual is at most dualTol.
func (f *findings) tryOptimum(x, y []float64, distance, dualTol float64) bool {
	f.tidy(x, y)
	verdict := f.strict.Optimal(f.model, x, y)
	if !verdict.OK && verdict.Dual > verdict.Primal {
		verdict = f.strict.Optimal(f.model, x, proof.Denoise(y, y, dualNoise))
	}
	f.hasOptimum = verdict.OK && verdict.Dual <= dualTol
	f.noteQuality(verdict)
	f.miss = max(verdict.Primal, verdict.Dual, verdict.Gap)
	distance = max(distance, verdict.Primal, verdict.Dual)
	if f.hasOptimum || distance < f.distance {
		f.distance = distance
		f.best.set(x, y)
	}
	return f.hasOptimum
}

// restsAtHugeBound reports whether a column of the best point does so without a reduced
// cost. Presolve may put one there.
func (f *findings) restsAtHugeBound() bool {
	p, huge := f.model, simplex.HugeBound(f.model)
	if asm.MaxAbs(f.best.x) < huge {
		return false
	}
	f.best.findSums(p)
	for j, x := range f.best.x {
		if math.Abs(x) >= huge && (x == p.ColLower[j] || x == p.ColUpper[j]) && math.Abs(f.best.reducedCost[j]) <= plainMiss {
			return true
		}
	}
	return false
}

// doubtVertex withdraws a vertex that may not have earned its rounding, if it needs any.
func (f *findings) doubtVertex() {
	if f.hasVertex && !f.strict.Optimal(f.model, f.best.x, f.best.y).OK {
		f.hasOptimum, f.hasVertex = false, false
	}
}

// noteQuality keeps the measures alone: the rest of a Verdict points into the workspaces.
func (f *findings) noteQuality(v ipcg.Verdict) {
	f.quality = ipcg.Verdict{OK: v.OK, Primal: v.Primal, Dual: v.Dual, Gap: v.Gap, Miss: v.Miss, DualMiss: v.DualMiss}
}

func (f *findings) tidy(x, y []float64) {
	clamp(x, f.model.ColLower, f.model.ColUpper)
	proof.DropUnbacked(f.model, y)
}

// tryFarkas reports whether y, which it changes, leads to a Farkas vector. It is
// a guess at one for subject, which is the model or a relaxation of it.
func (f *findings) tryFarkas(ctx context.Context, subject *ipcg.Problem, y []float64) bool {
	if f.refiner.Farkas(ctx, subject, y) && f.checker.Infeasible(f.model, y).OK {
		f.takeFarkas(y)
	}
	return f.hasFarkas
}

func (f *findings) takeFarkas(y []float64) {
	f.farkas, f.hasFarkas = run.Copy(f.farkas, y), true
	f.hasOptimum, f.hasVertex = false, false
}

// tryRay is the same for a ray.
func (f *findings) tryRay(ctx context.Context, ray []float64) bool {
	if f.refiner.Ray(ctx, f.model, ray) {
		f.takeRay(ray)
	}
	return f.hasRay
}

func (f *findings) takeRay(ray []float64) {
	f.ray, f.hasRay = run.Copy(f.ray, ray), true
	f.hasOptimum, f.hasVertex = false, false
}

// tryFeasible reports whether a point, which it may change, is feasible without any rounding to earn.
func (f *findings) tryFeasible(x []float64) bool {
	p, activity := f.model, f.best.activity
	clamp(x, p.ColLower, p.ColUpper)
	p.A.MulVec(activity, x)
	for i, v := range activity {
		nearest := min(max(v, p.RowLower[i]), p.RowUpper[i])
		if !(math.Abs(v-nearest) <= feasibleTol*(1+math.Abs(nearest))) {
			return false
		}
	}
	if f.strict.Feasible(p, x).OK {
		f.takeFeasible(x)
	}
	return f.hasFeasible
}

func (f *findings) takeFeasible(x []float64) {
	f.feasiblePoint, f.hasFeasible = run.Copy(f.feasiblePoint, x), true
}

func clamp(x, lower, upper []float64) {
	for j, v := range x {
		x[j] = min(max(v, lower[j]), upper[j])
	}
}
