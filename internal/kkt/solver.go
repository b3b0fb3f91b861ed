package kkt

import (
	"context"

	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// startTol is the relative accuracy of the starting point, which is only a guess.
	startTol = 1e-4
	// finalGap is the duality gap from which correctors use FinalCGTol.
	finalGap = 1e-4
	// An iteration under splitting is expected to take at most splittingReach times the
	// work of the dearest factor that is affordable.
	splittingReach = 3
)

// A Solver solves the Newton systems of one matrix with the back end that its
// policy chooses.
type Solver struct {
	config  Config
	b       []float64
	state   State
	system  system
	product product

	diagonal   diagonal
	controlled controlled
	cholesky   cholesky
	ldl        ldl
	split      split
	custom     custom
	candidate  factor // the complete factor that the Method may use, or nil

	policy
	work     float64 // since Reset
	recovery recovery
	setup    setup
}

// A tally counts the solves since the last factorisation.
type tally struct {
	solves, iterations int
	slow               int // the solves that took longer than the Schedule allows
}

// Reset takes the matrix and right-hand side of A·x = b, which must not change
// while s is in use.
func (s *Solver) Reset(ctx context.Context, a *csc.Matrix, b []float64, config Config) error {
	s.config, s.b, s.recovery.known = config, b, false
	s.work = 0
	s.system.reset(a, config.Variant, config.Team)
	s.product.reset(&s.system, s.mostEntries())
	s.candidate = s.chooseFactor()
	s.diagonal.system, s.split.system = &s.system, &s.system
	s.ldl.system, s.ldl.product = &s.system, &s.product
	s.controlled.system, s.controlled.product = &s.system, &s.product
	s.cholesky.system, s.cholesky.product = &s.system, &s.product
	s.custom = custom{&s.system, config.Custom}
	if err := s.layOut(ctx); err != nil {
		return err
	}
	return s.begin(ctx)
}

// setup is the state of layOut.
type setup struct {
	call    run.Call[Solver]
	ctx     context.Context
	packErr error
}

// layOut packs A. If the pattern of a complete factor's matrix is sure to be needed,
// another thread finds it meanwhile.
func (s *Solver) layOut(ctx context.Context) error {
	shares := 1
	if s.candidate != nil {
		shares = min(s.config.Team.Shares(2*run.PackCost*float64(s.system.a.Nonzeros())), 2)
	}
	s.setup.ctx = ctx
	s.setup.call.Run(s.config.Team, s, func(s *Solver, share, _ int) {
		if share == 0 {
			s.setup.packErr = s.system.normal.Reset(s.setup.ctx, s.system.a)
		} else {
			_ = s.product.find(s.setup.ctx) // the analysis meets any error again
		}
	}, shares)
	s.setup.ctx = nil
	return s.setup.packErr
}

// Normal returns A, packed for products.
func (s *Solver) Normal() *csc.Normal { return &s.system.normal }

// Iterations counts the CG iterations since Reset. A solve with the complete
// factor counts as one, before any refinement.
func (s *Solver) Iterations() int { return s.system.iterations + s.system.directSolves }

// Work returns that of all factorisations and solves since Reset, and what an iteration
// is expected to take.
func (s *Solver) Work() (done, iteration float64) {
	iteration = s.flopBudget() * flopCost()
	if s.fallbackWork > 0 {
		iteration = min(s.fallbackWork, splittingReach*iteration)
	}
	return s.work, iteration
}

// Method returns the back end in use, and η if it is Controlled.
func (s *Solver) Method() (method Method, eta int) {
	if s.method == Controlled {
		eta = s.controlled.eta
	}
	return s.method, eta
}

// Factorize readies s for D = diag(d), with d > 0. d and state.X must not change
// before the next Factorize.
func (s *Solver) Factorize(ctx context.Context, d []float64, state State) error {
	s.state, s.retries = state, 0
	s.system.setDiagonal(d)
	if err := s.review(ctx); err != nil {
		return err
	}
	return s.factorize(ctx)
}

func (s *Solver) factorize(ctx context.Context) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Factor))
	s.tally = tally{}
	err := s.backEnd.factorize(ctx, s.system.d)
	factorize, _ := s.backEnd.cost()
	s.work += factorize
	switch err {
	case splitting.ErrWork:
		err = s.fallBack(ctx)
	case splitting.ErrMemoryLimit:
		err = s.giveUpBasis(ctx)
	default:
		return err
	}
	if err != nil {
		return err
	}
	return s.factorize(ctx)
}

// Solve finds the direction for h and rp. When the back end fails it changes to
// the next one; with none left, it returns the best that it has.
func (s *Solver) Solve(ctx context.Context, dir *Direction, h, rp []float64, role Role) error {
	defer s.config.Clock.Enter(s.config.Clock.Enter(run.Solve))
	if err := s.findPreimage(ctx); err != nil {
		return err
	}
	for {
		ok, err := s.solveOnce(ctx, dir, h, rp, role)
		if ok || err != nil {
			return err
		}
		if changed, err := s.escalate(ctx); !changed || err != nil {
			return err
		}
		if err := s.factorize(ctx); err != nil {
			return err
		}
	}
}

func (s *Solver) solveOnce(ctx context.Context, dir *Direction, h, rp []float64, role Role) (ok bool, err error) {
	before := s.system.iterations
	if s.recovers() && role != Start {
		ok, err = s.solveRecovered(ctx, dir, h, s.accuracy(role))
	} else {
		ok, err = s.backEnd.solve(ctx, dir, h, rp, s.accuracy(role))
	}
	iterations := s.system.iterations - before
	_, iteration := s.backEnd.cost()
	s.work += float64(iterations+1)*(iteration+s.system.productCost()) + run.ColumnCost*float64(s.system.n)
	s.tally.solves++
	s.tally.iterations += iterations
	if rule := s.config.Schedule; rule != nil && s.method == Controlled {
		// The paper takes the direction as it is, and reviews η afterwards.
		if !ok || float64(iterations) > rule.Threshold*float64(s.system.m) {
			s.tally.slow++
		}
		ok = true
	}
	if err == nil {
		err = ctx.Err()
	}
	return ok, err
}

func (s *Solver) accuracy(role Role) accuracy {
	want := accuracy{
		role: role, mu: s.state.Mu, tolerance: s.state.Tolerance, dualTolerance: s.state.DualTolerance, relative: s.config.CGTol, maxIter: s.iterationLimit(),
		warm: role == Corrector && s.tally.solves > 0, optional: role == Start && s.config.Schedule == nil,
	}
	switch {
	case role == Start && want.relative == 0:
		want.relative = startTol
	case role == Corrector && s.config.FinalCGTol > 0 && s.state.Gap <= finalGap:
		want.relative = s.config.FinalCGTol
	}
	return want
}
