// Package proof turns the approximate Farkas vectors and rays of an interior
// point iteration into ones that pass [ipcg.Checker].
//
// A guess has noise where the proof has zeros, and sums that cancel only to the
// accuracy of the iteration. Noise is dropped, and a guess that is close is
// projected by CG until its sums cancel to rounding. A guess that is not close
// costs a few passes over the matrix. A reused Refiner allocates nothing.
package proof

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

const (
	// A projection is worth its cost when the sums which should vanish come to
	// less than leakOfMargin of the margin, and leakOfTerms of all the terms.
	leakOfMargin, leakOfTerms = 1e-2, 1e-7
	// vanishing is the share of its terms below which a sum with the right
	// sign is held at zero too, lest the projection push it over.
	vanishing = 1e-5
	// clean is the share of its terms that a finished sum may keep.
	clean = 2 * dd.Epsilon
	// collapsed is the share of its old value below which a projected entry is dropped.
	collapsed = 1e-4
	// Each round projects to projectionTol, in at most projectionLimit iterations.
	rounds, projectionLimit, projectionTol = 3, 300, 1e-8
)

// A Refiner holds the workspace. Its Problems are minimisations whose absent
// bounds are infinities. A guess that proves nothing is changed all the same.
type Refiner struct {
	checker ipcg.Checker
	solver  cg.Solver
	projection
	sum, size, change, saved, short []float64
	exact                           []dd.Sum
}

// Reserve makes room for the proofs of p.
func (r *Refiner) Reserve(p *ipcg.Problem) {
	n := max(len(p.Cost), len(p.RowLower))
	for _, v := range [...]*[]float64{&r.sum, &r.size, &r.change, &r.saved, &r.short, &r.weight, &r.byEntry, &r.bySum} {
		*v = run.Zeroed(*v, n)
	}
	// A projection of zero sizes the solver and the checker.
	for _, c := range [...]claim{{p, false}, {p, true}} {
		v := r.saved[:len(p.RowLower)]
		if c.isRay {
			v = r.saved[:len(p.Cost)]
		}
		r.findSums(c, v)
		r.project(context.Background(), c, v)
		c.holds(&r.checker, v)
	}
}

// Farkas improves y in place, and reports whether it proves p infeasible.
func (r *Refiner) Farkas(ctx context.Context, p *ipcg.Problem, y []float64) bool {
	return r.prove(ctx, claim{p, false}, y)
}

// Ray improves ray in place, and reports whether it is an improving ray of p.
func (r *Refiner) Ray(ctx context.Context, p *ipcg.Problem, ray []float64) bool {
	return r.prove(ctx, claim{p, true}, ray)
}

// prove refines v, and then drops as many of its small entries as it can: a
// short proof tells a person where the model is at fault.
func (r *Refiner) prove(ctx context.Context, c claim, v []float64) bool {
	if !r.refine(ctx, c, v, leakOfTerms) {
		return false
	}
	r.short = run.Resize(r.short, len(v))
	for _, noise := range shortenings {
		if !slices.Equal(Denoise(r.short, v, noise), v) && r.refine(ctx, c, r.short, 1) {
			copy(v, r.short)
			break
		}
	}
	return true
}

// shortenings are the noise levels that a finished proof is tried at.
var shortenings = [...]float64{1e-2, 1e-4, 1e-6}

// refine gives up on a v whose forbidden sums exceed the share mostLeak of all terms.
func (r *Refiner) refine(ctx context.Context, c claim, v []float64, mostLeak float64) bool {
	proved := false
	for round := 0; ; round++ {
		c.dropForbidden(v)
		normalise(v)
		r.findSums(c, v)
		near, worst := r.survey(c, v, mostLeak)
		if !near {
			break
		}
		if c.holds(&r.checker, v) {
			proved, r.saved = true, run.Copy(r.saved, v)
		}
		if worst <= clean || round == rounds || !r.project(ctx, c, v) {
			break
		}
	}
	if proved {
		copy(v, r.saved)
	}
	return proved
}

// survey returns whether v is near a proof, and the largest sum with a
// forbidden sign as a share of its terms.
func (r *Refiner) survey(c claim, v []float64, mostLeak float64) (near bool, worst float64) {
	leak, terms := 0.0, 0.0
	for k, sum := range r.sum {
		terms += r.size[k]
		if c.forbids(k, sum) {
			leak, worst = leak+math.Abs(sum), max(worst, math.Abs(sum)/r.size[k])
		}
	}
	return leak <= mostLeak*terms && leak < leakOfMargin*c.margin(v, r.sum), worst
}

// project makes the least relative change to v that cancels the sums which
// should vanish. It reports false if CG was cancelled or returned an error.
func (r *Refiner) project(ctx context.Context, c claim, v []float64) bool {
	r.reset(c, v, len(r.sum))
	for k, sum := range r.sum {
		if size := r.size[k]; c.forbids(k, sum) || math.Abs(sum) < vanishing*size && (c.forbids(k, 1) || c.forbids(k, -1)) {
			r.weight[k] = 1 / size
		}
		r.sum[k] *= -r.weight[k]
	}
	r.change = run.Zeroed(r.change, len(v))
	res, err := r.solver.CGNR(ctx, r.change, &r.projection, r.sum, nil, cg.Options{Tol: projectionTol, MaxIter: projectionLimit})
	for i, change := range r.change {
		v[i] += v[i] * change
		if 1+change < collapsed {
			v[i] = 0
		}
	}
	return err == nil && res.Status != cg.Cancelled
}

// normalise scales v by a power of two so that its largest entry is from 1 to 2.
func normalise(v []float64) {
	_, e := math.Frexp(asm.MaxAbs(v))
	scale := math.Ldexp(1, 1-e)
	for i := range v {
		v[i] *= scale
	}
}
