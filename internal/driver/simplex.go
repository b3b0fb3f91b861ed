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
	exhausted        // none is left to try
)

// simplexMethod pivots on the presolved model, and finishes on the model as given. If
// a basis that it is given or has carried back leads to no status, it starts afresh.
type simplexMethod struct {
	job       *job
	findings  *findings
	vertex    *vertexSearch
	reduction *reduction

	stage       stage
	model       *ipcg.Problem   // that it pivots on; its work counts afresh on each
	outcome     simplex.Outcome // of the pivots on that
	outOfPivots bool
	pivotWork   float64 // the mean in the last run
	nextReport  float64
	silent      bool // it runs beside the other method, and leaves the job alone
}

func (s *simplexMethod) run(work float64) (turn, error) {
	defer s.job.clock.Enter(s.job.clock.Enter(run.Simplex))
	var err error
	if s.stage == notBegun {
		err = s.begin()
	}
	for err == nil && s.stage != exhausted && !s.findings.settled() {
		if s.stage == postsolved {
			s.pivot(inf) // a few at most are left
		} else {
			s.pivot(work)
		}
		if !s.hasEnded() {
			return paused, nil
		}
		err = s.advance()
	}
	if err != nil {
		s.noteStop()
	}
	if err != nil || !s.findings.settled() {
		return gaveUp, err
	}
	return settled, nil
}

// advance goes on from pivots that have ended to a status, or to the next stage.
func (s *simplexMethod) advance() error {
	v := s.vertex
	v.countPivots()
	switch err := s.limitReached(); {
	case err != nil:
		return err
	case v.tooLarge:
		s.stage = exhausted
		return nil
	case s.stage == presolved:
		return s.leavePresolved()
	}
	if err := v.conclude(s.outcome, s.limit(inf)); err != nil || s.isSound() {
		return err
	}
	if s.stage == asGiven || v.tooLarge {
		s.stage = exhausted
		return nil
	}
	return s.startAfresh()
}

// giveWay leaves the model to the interior point method.
func (s *simplexMethod) giveWay() {
	if s.job.once {
		s.vertex.release()
	}
	s.vertex.countPivots()
}

// enter starts a stage, whose basis is yet to be made.
func (s *simplexMethod) enter(stage stage, model *ipcg.Problem) {
	s.stage, s.model, s.outcome = stage, model, simplex.Stopped
	s.nextReport, s.pivotWork, s.outOfPivots = reportWork, 0, false
}

func (s *simplexMethod) begin() error {
	if start := s.job.opt.Start; start != nil {
		s.enter(warm, s.findings.model)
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
	j, f, r := s.job, s.findings, s.reduction
	mayPresolve := !j.opt.NoPresolve && s.stage != presolved && s.stage != postsolved
	s.enter(asGiven, f.model)
	if mayPresolve {
		s.vertex.forget()
		switch outcome, err := r.load(j, f.relaxation(), true); {
		case err != nil:
			return err
		case outcome == presolve.Infeasible && f.tryFarkas(&j.ctx, r.outer, r.outerFarkas(nil)):
			return nil
		case outcome == presolve.Reduced:
			s.enter(presolved, r.inner)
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

// pivot goes on in float64 up to so much work, and reports on the way.
func (s *simplexMethod) pivot(work float64) {
	solver := &s.vertex.solver
	if !s.vertex.hasBasis {
		s.outcome = simplex.Undecided
	}
	for more := true; more && !s.hasEnded(); more = solver.Work() <= work {
		before, pivots := solver.Work(), solver.Pivots()
		limit := s.limit(min(work, s.nextReport))
		s.outcome = solver.Optimise(limit)
		s.outOfPivots = solver.Pivots() >= limit.Pivots
		if made := solver.Pivots() - pivots; made > 0 {
			s.pivotWork = (solver.Work() - before) / float64(made)
		}
		due := solver.Work() > s.nextReport && !s.hasEnded()
		if due {
			s.nextReport = solver.Work() + reportWork
		}
		if !s.silent {
			s.report(due)
		}
	}
}

// hasEnded reports whether something other than their allowance of work has stopped the pivots.
func (s *simplexMethod) hasEnded() bool {
	return s.outcome != simplex.Stopped || s.vertex.solver.Err() != nil || s.job.interrupted || s.outOfPivots
}

// limitReached returns the error of the limit that has stopped the pivots, if one has.
func (s *simplexMethod) limitReached() error {
	switch {
	case s.outcome != simplex.Stopped:
		return nil
	case s.outOfPivots:
		return errIterationLimit
	case s.job.interrupted:
		return context.Canceled
	}
	return s.vertex.failed(s.vertex.solver.Err())
}

// report counts the pivots, and tells the listener if that is due.
func (s *simplexMethod) report(due bool) {
	j := s.job
	s.vertex.countPivots()
	if !due || j.opt.Listener == nil {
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
func (s *simplexMethod) leavePresolved() (err error) {
	j, r, v, outcome := s.job, s.reduction, s.vertex, s.outcome
	if outcome == simplex.Undecided {
		outcome, err = v.finish(s.limit(inf))
	}
	if err != nil || outcome == simplex.Infeasible && s.findings.tryFarkas(&j.ctx, r.outer, r.outerFarkas(v.solver.Certificate())) {
		return err
	}
	if !v.postsolve(r) {
		return s.startAfresh()
	}
	s.enter(postsolved, s.findings.model)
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
	case s.stage == presolved && v.postsolve(s.reduction):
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
