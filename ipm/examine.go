package ipm

import (
	"math"

	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/presolve"
	"github.com/ipcg/ipcg/internal/proof"
)

const (
	// acceptableTol is the worst measure at which an attempt that stalls short
	// of its tolerance may still offer its point to the check.
	acceptableTol = 2e-7
	// interiorGap is the relative gap of an interior point that counts as optimal.
	interiorGap = 1e-6
	// auxiliaryNear is the worst measure from which the iterates of an
	// auxiliary program are tried as certificates.
	auxiliaryNear = 1e-4
	// dualNoise is the share of the largest dual that rounding can leave in the others.
	dualNoise = 1e-14
	// feasibleTol is the violation, relative to the row's bound, of the point
	// that an unbounded model is shown feasible by. The check alone would
	// forgive any violation at a point that has run far enough along the ray.
	feasibleTol = 1e-7
)

// findings are what has been proved about the model, and the best point so far.
type findings struct {
	proved
	farkasVector, rayVector, feasiblePoint []float64
	best                                   float64 // the worst measure of the result's point

	kept struct { // the attempt's best iterate
		x, y    []float64
		worst   float64
		current bool // it is the iterate, and has been examined
	}
}

type proved struct{ hasOptimum, hasVertex, hasFarkas, hasFeasible, hasRay bool }

// roomForProofs sizes the certificates, which most solves never need.
func (s *Solver) roomForProofs() {
	m, n := s.model.A.Dims()
	s.farkasVector, s.rayVector, s.feasiblePoint = buf.Resize(s.farkasVector, m), buf.Resize(s.rayVector, n), buf.Resize(s.feasiblePoint, n)
}

// examine tries the iterate as a proof, and reports whether the attempt is done.
func (s *Solver) examine(g goal, tol float64, watch *monitor) bool {
	defer phase.Leave(&s.ctx, phase.Enter(&s.ctx, phase.Check))
	worst := s.worst()
	if g != seekOptimum {
		return worst <= auxiliaryNear && s.examineAuxiliary(g) || worst <= tol
	}
	if worst <= tol && (s.examinePoint(worst, true) || !s.opt.NoCrossover && worst <= defaultTol) {
		s.kept.worst, s.kept.current = worst, true
		return true
	}
	if worst < s.kept.worst {
		s.kept.x, s.kept.y, s.kept.worst = buf.Copy(s.kept.x, s.x), buf.Copy(s.kept.y, s.y), worst
	}
	if !watch.suspect() {
		return false
	}
	s.roomForProofs()
	for _, noise := range proof.NoiseLevels {
		if s.farkas(s.farkasVector, noise); s.acceptFarkas() {
			return true
		}
		if s.ray(s.rayVector, noise); s.acceptRay() {
			return true
		}
	}
	return false
}

// examinePoint makes the iterate the result's point if it is the best so far,
// and reports whether it is a checked optimum.
func (s *Solver) examinePoint(worst float64, mayClaim bool) bool {
	p := &s.model
	x, y := s.point()
	clamp(x, p.ColLower, p.ColUpper)
	proof.DropUnbacked(p, y)
	if mayClaim {
		verdict := s.checker.Optimal(p, x, y)
		if !verdict.OK && verdict.Dual > verdict.Primal {
			verdict = s.checker.Optimal(p, x, proof.Denoise(y, y, dualNoise))
		}
		// Only a vertex gets the check's allowance for rounding in the gap. A dual
		// residual that has stalled may be a ray that gains little.
		s.hasOptimum = verdict.OK && verdict.Gap <= interiorGap && (worst <= s.opt.Tol || verdict.Dual <= s.opt.Tol)
		worst = max(worst, verdict.Primal, verdict.Dual)
	}
	if s.hasOptimum || worst < s.best {
		s.best = worst
		s.takePoint(x, y)
	}
	return s.hasOptimum
}

func (s *Solver) takePoint(x, y []float64) {
	copy(s.result.X, x)
	copy(s.result.Dual, y)
}

// examineKept goes back to the best iterate of an attempt that found no optimum.
func (s *Solver) examineKept(stalled bool) {
	if s.kept.current || math.IsInf(s.kept.worst, 1) {
		return
	}
	defer phase.Leave(&s.ctx, phase.Enter(&s.ctx, phase.Check))
	copy(s.x, s.kept.x)
	copy(s.y, s.kept.y)
	s.examinePoint(s.kept.worst, stalled && !s.hasFarkas && !s.hasRay && s.kept.worst <= max(acceptableTol, s.opt.Tol))
}

func (s *Solver) examinePresolve(outcome presolve.Outcome) {
	s.roomForProofs()
	if outcome == presolve.Infeasible {
		s.presolver.Farkas(s.farkasVector, nil)
		s.acceptFarkas()
	} else {
		s.presolver.Ray(s.rayVector, nil)
		s.acceptRay()
	}
}

func (s *Solver) examineAuxiliary(g goal) bool {
	s.roomForProofs()
	x, y := s.point()
	x = x[:len(s.model.Cost)]
	for _, noise := range proof.NoiseLevels {
		if g == seekRay {
			if proof.Denoise(s.rayVector, x, noise); s.acceptRay() {
				return true
			}
		} else if proof.Denoise(s.farkasVector, y, noise); s.acceptFarkas() {
			return true
		}
	}
	return g == seekFeasibility && s.acceptFeasible(x)
}

func (s *Solver) acceptFarkas() bool {
	s.hasFarkas = s.refiner.Farkas(&s.ctx, s.subject, s.farkasVector) && s.checker.Infeasible(&s.model, s.farkasVector).OK
	return s.hasFarkas
}

func (s *Solver) acceptRay() bool {
	s.hasRay = s.refiner.Ray(&s.ctx, &s.model, s.rayVector)
	return s.hasRay
}

func (s *Solver) acceptFeasible(x []float64) bool {
	p, activity := &s.model, s.result.Activity
	clamp(x, p.ColLower, p.ColUpper)
	p.A.MulVec(activity, x)
	for i, v := range activity {
		if nearest := min(max(v, p.RowLower[i]), p.RowUpper[i]); !(math.Abs(v-nearest) <= feasibleTol*(1+math.Abs(nearest))) {
			return false
		}
	}
	copy(s.feasiblePoint, x)
	s.hasFeasible = s.checker.Feasible(p, x).OK
	return s.hasFeasible
}

func clamp(x, lower, upper []float64) {
	for j, v := range x {
		x[j] = min(max(v, lower[j]), upper[j])
	}
}
