package simplex

import (
	"context"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// An Outcome is what pivots have found.
type Outcome uint8

const (
	// Undecided: the basis is beyond the precision at hand.
	Undecided Outcome = iota
	// Optimal has a Solution and a Basis.
	Optimal
	// Infeasible has a Farkas vector as its Certificate.
	Infeasible
	// Unbounded has a feasible Solution, and a ray as its Certificate.
	Unbounded
	// Stopped: the Limit is reached, or there is an Err.
	Stopped
)

// A Solver holds a model and a basis of it. After Load, one of Crash, Install and
// Cross makes the basis. Optimise may follow, and then Finish.
//
// The zero Solver is ready for Load. It must not be copied, and serves one goroutine at a time.
type Solver struct {
	// Team, if not nil, shares the work on the factors. Load reads it.
	Team *run.Team
	// Memory, if not 0, is the most bytes for their fill. Beyond it, Err is lu.ErrMemory. Load reads it.
	Memory float64

	meter run.Meter
	model model
	basis basis
	d     dictionary

	crash     crash
	crossover crossover
	optimiser optimiser
	finish    finisher
}

// Load takes a valid minimisation whose absent bounds are infinities and whose
// bounds do not cross. It must not change while s is in use. If its matrix is the
// last one's, only the bounds and the costs are loaded.
func (s *Solver) Load(ctx context.Context, p *ipcg.Problem) error {
	s.meter = run.NewMeter(ctx)
	s.basis.model, s.basis.meter, s.basis.pivots = &s.model, &s.meter, 0
	s.d.model, s.d.basis, s.d.meter = &s.model, &s.basis, &s.meter
	s.d.random.Seed(1, 1)
	same, err := s.model.load(ctx, p)
	if err != nil {
		s.basis.factored = false
		return err
	}
	if !same || !s.basis.factored {
		s.reset()
	}
	s.basis.lu.Dependence, s.basis.workBefore = lu.DependentTol, s.basis.lu.Work()
	s.basis.lu.Memory = s.Memory
	s.finish.aim()
	return nil
}

// reset sizes the parts for the model, and lets nothing of an earlier solve show in them.
func (s *Solver) reset() {
	s.basis.reset(s.Team)
	s.d.reset()
	s.optimiser.reset(&s.d)
	s.finish.reset(&s.d, &s.optimiser)
}

// Reserve makes room for all that a solve may come to need on the loaded model.
func (s *Solver) Reserve() {
	s.crossover.reset(&s.d)
	s.crash.reserve(&s.model)
	s.optimiser.reserve()
	s.finish.vertex.reserve()
	s.finish.exact.reserve()
	s.finish.exact.trueCosts = run.Empty(s.finish.exact.trueCosts, s.model.variables())
	s.finish.vertex.target.edit()
	s.finish.certifier.reserve()
	s.d.row.pack()
	s.basis.reserve()
}

// Crash starts from a triangular basis.
func (s *Solver) Crash() error {
	s.startAfresh()
	s.crash.run(&s.d)
	s.d.findUnits()
	s.optimiser.start(true)
	return s.Err()
}

// Install starts from a basis that has no more columns and rows than the model.
// Logicals stand in for what is missing or dependent. If it is the basis that s has
// ended with, on the same matrix, its factors and its weights are kept.
func (s *Solver) Install(b *ipcg.Basis) error {
	factorisations := s.basis.factorisations
	s.d.install(b)
	if s.basis.factorisations != factorisations {
		s.optimiser.dual.forgetWeights()
		s.d.findUnits()
	}
	s.optimiser.start(false)
	return s.Err()
}

// Cross starts from the point x with the duals y. The nearer they are to an optimum,
// the less is left for Finish. hint, if not nil, says what is basic where the point leaves that open.
func (s *Solver) Cross(x, y []float64, hint *ipcg.Basis) error {
	s.startAfresh()
	s.crossover.reset(&s.d)
	s.crossover.run(x, y, hint)
	s.optimiser.start(false)
	return s.Err()
}

func (s *Solver) startAfresh() {
	if s.basis.factored {
		s.reset()
	}
}

// Optimise pivots in float64. Optimal means so within the working tolerances, and
// Undecided leaves the rest to Finish. After Stopped it can be called again.
func (s *Solver) Optimise(limit Limit) Outcome {
	o := &s.optimiser
	switch end := o.run(limit); {
	case end == finished:
		return Optimal
	case end == limited:
		return Stopped
	case end == endless && o.stage == dualPhase2:
		s.finish.vertex.reserve()
		s.finish.exact.reserve()
		if s.finish.certifier.refutesPlainly(o.loop.stuck, o.dual.ratio.unrelieved, s.finish.exact.inverseRow) {
			return Infeasible
		}
	}
	return Undecided
}

// Finish pivots until the basis is exactly optimal, or proves that none is.
func (s *Solver) Finish(limit Limit) Outcome { return s.finish.run(limit) }

// Evaluate computes the Solution of the basis that Optimise has reached, optimal or
// not. It reports false if the basis is singular. Optimise cannot go on after it.
func (s *Solver) Evaluate() bool {
	if !s.basis.factored {
		return false
	}
	s.optimiser.leavePhase1()
	violation, gain := s.finish.examine()
	return violation+gain >= 0 && !s.meter.Stopped()
}

// Watch goes on under another context. A solve that its own has ended can so be evaluated.
func (s *Solver) Watch(ctx context.Context) {
	s.meter.Watch(ctx)
	if !s.basis.factored && s.basis.factorisations > 0 {
		s.d.factorBasics()
	}
}

// Progress returns the objective of the basis that Optimise has reached, and its
// largest violation of a bound next to a typical one. Both are NaN in phase 1.
func (s *Solver) Progress() (objective, violation float64) {
	if s.optimiser.stage == dualPhase1 {
		return math.NaN(), math.NaN()
	}
	s.d.store()
	for position := range s.model.m {
		violation = max(violation, math.Abs(s.d.basics.violation(position)))
	}
	return s.model.source.Constant + asm.Dot(s.model.given.cost, s.d.x), violation / s.d.boundUnit
}

// Infeasibilities counts the variables that the method which Optimise has stopped in has yet to put right.
func (s *Solver) Infeasibilities() int {
	if s.optimiser.stage == primalPhase2 {
		return s.optimiser.primal.pricing.candidates()
	}
	return s.optimiser.dual.pricing.candidates()
}

// Certificate returns the Farkas vector or the ray, in the source's terms.
func (s *Solver) Certificate() []float64 { return s.finish.certifier.certificate }

// Idle counts the variables that rest at a huge bound without a reduced cost, in
// the last basis that Finish examined.
func (s *Solver) Idle() (count int) {
	for j, k := range s.finish.vertex.target.kind {
		if k.isHuge(s.basis.state[j]) && s.d.z[j] == 0 {
			count++
		}
	}
	return count
}

// Retract moves the idle variables to their other bound, or to 0. The duals stay
// optimal, and Finish must follow to remove the infeasibilities.
func (s *Solver) Retract() {
	p, given := s.finish.vertex.target.edit(), &s.model.given
	for j, state := range s.basis.state {
		// A row may have been widened for the rounding of huge terms.
		p.lower[j], p.upper[j] = given.lower[j], given.upper[j]
		if given.kind[j] == isFixed {
			p.kind[j] = isFixed
		}
		if p.kind[j] == isFixed && state != basic || p.kind[j].isHuge(state) && s.d.z[j] == 0 {
			s.basis.state[j] = p.kind[j].restingState(false)
		}
	}
}

// DistrustBounds makes every bound that zero satisfies a huge one, until the next Load.
func (s *Solver) DistrustBounds() {
	p := s.finish.vertex.target.edit()
	for j := range p.kind {
		p.kind[j] = kindOf(p.lower[j], p.upper[j], 0)
	}
}

// DropCosts makes every feasible basis optimal, until the next Load.
func (s *Solver) DropCosts() {
	s.finish.exact.restoreCosts()
	clear(s.finish.vertex.target.edit().cost)
	clear(s.d.z)
}

// Err returns the error of the context, once that has been noticed, or that of Memory.
func (s *Solver) Err() error { return s.meter.Err }

// Pivots counts the changes of basis since Load.
func (s *Solver) Pivots() int { return s.basis.pivots }

// Work counts the work since Load, in units of about a nanosecond.
func (s *Solver) Work() float64 { return s.d.work() }
