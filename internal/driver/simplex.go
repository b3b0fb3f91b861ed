package driver

import (
	"context"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/presolve"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
)

// reportWork is the work of the simplex method between two reports of progress.
const reportWork = 2.5e8

// A stage is the model that the simplex method is at.
type stage uint8

const (
	notBegun   stage = iota
	presolved        // from a crash
	postsolved       // the model as given, from the basis that postsolve has made
	warm             // the model as given, from the user's basis
	asGiven          // the model as given, from a crash
)

// simplexMethod pivots on the presolved model, and finishes on the model as given. If
// a basis that it is given or has carried back leads to no status, it starts afresh.
type simplexMethod struct {
	job      *job
	findings *findings
	vertex   *vertexSearch

	reduction  reduction
	stage      stage
	model      *ipcg.Problem // that it pivots on; its work counts afresh on each
	nextReport float64
	pivotWork  float64 // the mean in the last run
}

func (s *simplexMethod) run(work float64) (turn, error) {
	defer s.job.clock.Enter(s.job.clock.Enter(run.Simplex))
	var err error
	if s.stage == notBegun {
		err = s.begin()
	}
	for err == nil && !s.findings.settled() {
		outcome := s.optimise(work)
		switch err = s.limitReached(outcome); {
		case err != nil:
		case s.vertex.tooLarge:
			return gaveUp, nil
		case outcome == simplex.Stopped:
			return paused, nil
		case s.stage == presolved:
			err = s.leavePresolved(outcome)
			if s.stage == postsolved {
				work = inf // a few pivots at most are left
			}
		default:
			err = s.vertex.conclude(outcome, s.limit(inf))
			if err != nil || s.isSound() {
				break
			}
			if s.stage == asGiven || s.vertex.tooLarge {
				return gaveUp, nil
			}
			err = s.startAfresh()
		}
	}
	if err != nil {
		s.noteStop()
		return gaveUp, err
	}
	return settled, nil
}

// workLeft estimates that of a paused method: a pivot for each infeasibility.
func (s *simplexMethod) workLeft() float64 {
	return s.pivotWork * float64(s.vertex.solver.Infeasibilities())
}

// release lets the workspaces go, if no other solve will want them.
func (s *simplexMethod) release() {
	s.job.stats.Columns = 0 // the next method notes its own size
	if s.job.once {
		s.reduction, s.model, s.vertex.solver = reduction{}, nil, simplex.Solver{}
		s.vertex.hasBasis = false
	}
}

func (s *simplexMethod) begin() error {
	s.model, s.nextReport, s.pivotWork = s.findings.model, reportWork, 0
	if start := s.job.opt.Start; start != nil {
		s.stage = warm
		return s.vertex.install(start)
	}
	return s.startAfresh()
}

// isSound reports whether the findings are settled, once a doubtful optimum is withdrawn.
// Pivots can reach a basis that is regular only by the rounding of the data. Its duals
// are huge, and would earn the objectives a gap that the model does not force.
func (s *simplexMethod) isSound() bool {
	f := s.findings
	if f.hasOptimum && f.quality.Gap > plainGap {
		f.hasOptimum, f.hasVertex = false, false
	}
	return f.settled()
}

// startAfresh crashes, on the presolved model unless that has been tried.
func (s *simplexMethod) startAfresh() error {
	j, f, r := s.job, s.findings, &s.reduction
	s.model, s.nextReport = f.model, reportWork
	if j.opt.NoPresolve || s.stage == presolved || s.stage == postsolved {
		s.stage = asGiven
	} else {
		s.stage, r.presolver.KeepBounds = presolved, true
		s.vertex.forget()
		switch outcome, err := r.load(j, f.relaxation(), true); {
		case err != nil:
			return err
		case outcome == presolve.Infeasible && f.tryFarkas(&j.ctx, r.outer, r.outerFarkas(nil)):
			return nil
		case outcome == presolve.Reduced:
			s.model = r.inner
		default:
			s.stage = asGiven
		}
	}
	j.stats.noteSize(s.model.A)
	return s.vertex.crash(s.model)
}

// limit returns the solver's, with so much work.
func (s *simplexMethod) limit(work float64) simplex.Limit {
	limit := simplex.Limit{Work: work, Pivots: math.MaxInt}
	if most := s.job.opt.MaxPivots; most > 0 {
		limit.Pivots = most - s.job.stats.Pivots + s.vertex.counted
	}
	return limit
}

// optimise pivots in float64, and reports on the way.
func (s *simplexMethod) optimise(work float64) simplex.Outcome {
	solver := &s.vertex.solver
	if !s.vertex.hasBasis {
		return simplex.Undecided
	}
	for {
		before, pivots := solver.Work(), solver.Pivots()
		outcome := solver.Optimise(s.limit(min(work, s.nextReport)))
		s.vertex.countPivots()
		done := solver.Work()
		if made := solver.Pivots() - pivots; made > 0 {
			s.pivotWork = (done - before) / float64(made)
		}
		if outcome != simplex.Stopped || done <= s.nextReport || solver.Err() != nil {
			return outcome
		}
		s.nextReport = done + reportWork
		s.report()
		if done > work || s.job.interrupted {
			return outcome
		}
	}
}

// limitReached returns the error of the limit that has stopped the pivots, if one has.
func (s *simplexMethod) limitReached(outcome simplex.Outcome) error {
	j := s.job
	if outcome != simplex.Stopped {
		return nil
	}
	if j.opt.MaxPivots > 0 && j.stats.Pivots >= j.opt.MaxPivots {
		return errIterationLimit
	}
	if j.interrupted {
		return context.Canceled
	}
	return s.vertex.failed(s.vertex.solver.Err())
}

func (s *simplexMethod) report() {
	j := s.job
	if j.opt.Listener == nil {
		return
	}
	objective, violation := s.vertex.solver.Progress()
	objective *= j.sense
	j.report(Progress{
		Stage:    SimplexStage,
		Measures: Measures{PrimalObjective: objective, DualObjective: objective, PrimalResidual: violation},
	})
}

// leavePresolved carries a Farkas vector back, or else the basis.
func (s *simplexMethod) leavePresolved(outcome simplex.Outcome) (err error) {
	j, r, v := s.job, &s.reduction, s.vertex
	if outcome == simplex.Undecided {
		outcome, err = v.finish(s.limit(inf))
	}
	if err != nil || outcome == simplex.Infeasible && s.findings.tryFarkas(&j.ctx, r.outer, r.outerFarkas(v.solver.Certificate())) {
		return err
	}
	if !v.postsolve(r) {
		return s.startAfresh()
	}
	s.stage, s.model, s.nextReport = postsolved, s.findings.model, reportWork
	if outcome == simplex.Optimal && j.opt.MaxPivots == 0 { // crossover knows no pivot limit
		return v.installPostsolved(r)
	}
	return v.install(&v.outer)
}

// noteStop keeps the basis at which a limit has struck, with its values and its bound.
// That takes a few passes over the model.
func (s *simplexMethod) noteStop() {
	f, v := s.findings, s.vertex
	if f.hasOptimum || !v.hasBasis {
		return
	}
	v.solver.Watch(context.Background())
	x, y := v.x, v.y
	switch {
	case s.stage == presolved && v.postsolve(&s.reduction):
		x, y = s.reduction.outerX, s.reduction.outerY
		f.basis.Cols, f.basis.Rows = run.Copy(f.basis.Cols, v.outer.Cols), run.Copy(f.basis.Rows, v.outer.Rows)
	case s.stage != presolved && v.evaluate():
		v.solver.Basis(&f.basis)
	default:
		return
	}
	f.notePoint(x, y, math.MaxFloat64)
	f.canResume, f.bound = true, proof.LowerBound(f.model, y)
}
