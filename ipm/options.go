package ipm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
)

// Options control a solve. The zero Options is the best default.
type Options struct {
	// Algorithm is the method to run. The zero value chooses by counted work, unless
	// an option concerns just one of them. Precond, Custom, Callback, NoCrossover, the
	// options for studies, and a Tol, MaxIter or CG other than the default choose
	// Interior; failing those, MaxPivots chooses Simplex.
	Algorithm Algorithm

	Precond Precond
	CG      Variant
	// Custom, if not nil, is the preconditioner. Precond must then be Auto or Custom.
	Custom Preconditioner

	Tol        float64       // the relative residuals and gap to aim at; 0 means 1e-8
	MaxIter    int           // outer iterations in all; 0 means 1000
	MaxPivots  int           // of the simplex method, but not of crossover; 0 means no limit
	TimeLimit  time.Duration // 0 means none
	Threads    int           // at most GOMAXPROCS; 0 means that, or the whole CPUs of a quota
	NoPresolve bool
	// NoCrossover returns the interior point if it passes the check, and goes on
	// to a vertex only if it does not.
	NoCrossover bool
	// Start, if not nil, is a basis to start the simplex method from, such as that of
	// an earlier Result. Columns and rows that it lacks at its end are taken as new.
	// If it proves far off, the interior point method takes turns with it, unless
	// Algorithm is Simplex. If Algorithm is Interior it is not used.
	Start *ipcg.Basis
	// MemoryLimit is the most bytes that A·D·Aᵀ and its factor may take, and likewise
	// the factors of a basis, if they are much larger than the model.
	// 0 means half of the machine's memory, or of a lower limit on the process.
	MemoryLimit int64

	// Callback, if not nil, is called after each iteration on the solving
	// goroutine. Returning false ends the solve with the status Interrupted.
	// If Algorithm is Simplex, it is called a few times a second instead.
	Callback func(Iteration) bool
	// Watch, if not nil, is told the progress of both methods, and changes nothing.
	Watch func(Iteration)

	// The rest are for studies of the method; [Paper] sets them all.

	// Eta, if not nil, governs controlled Cholesky and the change of phase in
	// place of counted work, and limits a solve to m CG iterations.
	Eta *EtaSchedule
	// CGTol, if not 0, is CG's relative tolerance in place of one tied to μ.
	// FinalCGTol, if not 0, replaces it for correctors once the gap is 1e-4.
	CGTol, FinalCGTol float64
	NoCorrectors      bool // Mehrotra's starting point and corrector, and no centrality correctors
	FreshBasis        bool // choose each splitting basis anew, by column order
	RecoverRHS        bool // CGNR uses the paper's recovered right-hand side
}

// An EtaSchedule is the paper's rule for η, the extra entries that each column
// of the controlled factor keeps. When a solve takes more than Threshold·m CG
// iterations, η grows by Step; if it has reached Max, the hybrid changes to
// the splitting preconditioner instead.
type EtaSchedule struct {
	Start, Step, Max int
	Threshold        float64
}

// AutoEta, as EtaSchedule.Start, is k + 20 if the mean column length k of
// A·D·Aᵀ is under 10, and −(k + 20) otherwise.
const AutoEta = kkt.AutoEta

// Paper returns the options that follow the rules of Coelho, Oliveira and Velazco.
func Paper() Options {
	return Options{
		Precond: Hybrid,
		Eta:     &EtaSchedule{Start: AutoEta, Step: 10, Max: 10, Threshold: 0.2},
		CGTol:   1e-4, FinalCGTol: 1e-8,
		NoCrossover: true, NoCorrectors: true, FreshBasis: true, RecoverRHS: true,
	}
}

// A Preconditioner is a user's own approximation M of A·D·Aᵀ.
type Preconditioner interface {
	// Prepare is called before the solves of each iteration, with D = diag(d).
	// a is the model after presolve and scaling, with its slack columns, and
	// may have dependent rows. Neither may be changed. An error ends the solve.
	// ctx is the caller's, with Options.TimeLimit as its deadline.
	Prepare(ctx context.Context, a *csc.Matrix, d []float64) error
	// Precondition sets z = M⁻¹·r, for a symmetric positive definite M.
	Precondition(z, r []float64)
}

const defaultMaxIter = 1000

func (o *Options) validate() error {
	fraction := func(v float64) bool { return v >= 0 && v < 1 }
	switch {
	case o.Algorithm > Simplex:
		return fmt.Errorf("ipm: unknown algorithm: %v", o.Algorithm)
	case o.Precond > LDL || o.CG > CGNR:
		return fmt.Errorf("ipm: unknown method: %v with %v", o.Precond, o.CG)
	case o.Custom == nil && o.Precond == Custom:
		return errors.New("ipm: Precond is Custom, but Options.Custom is nil")
	case o.Custom != nil && o.Precond != Auto && o.Precond != Custom:
		return fmt.Errorf("ipm: Options.Custom is set, but Precond is %v", o.Precond)
	case !fraction(o.Tol):
		return fmt.Errorf("ipm: the tolerance is %v; it must be from 0 to below 1", o.Tol)
	case !fraction(o.CGTol) || !fraction(o.FinalCGTol):
		return fmt.Errorf("ipm: the CG tolerances are %v and %v; each must be from 0 to below 1", o.CGTol, o.FinalCGTol)
	case o.MaxIter < 0:
		return fmt.Errorf("ipm: the iteration limit is negative: %d", o.MaxIter)
	case o.MaxPivots < 0:
		return fmt.Errorf("ipm: the pivot limit is negative: %d", o.MaxPivots)
	case o.TimeLimit < 0:
		return fmt.Errorf("ipm: the time limit is negative: %v", o.TimeLimit)
	case o.Threads < 0:
		return fmt.Errorf("ipm: the thread count is negative: %d", o.Threads)
	case o.MemoryLimit < 0:
		return fmt.Errorf("ipm: the memory limit is negative: %d", o.MemoryLimit)
	case o.Eta != nil && (o.Eta.Step < 1 || o.Eta.Step > math.MaxInt32/2 || !(o.Eta.Threshold > 0)):
		return fmt.Errorf("ipm: η's step is %d and its threshold %v; both must be positive, the step below 2³⁰", o.Eta.Step, o.Eta.Threshold)
	}
	return nil
}

// concernInterior reports whether some option concerns the interior point method alone.
func (o *Options) concernInterior() bool {
	study := o.Eta != nil || o.CGTol != 0 || o.FinalCGTol != 0 || o.NoCorrectors || o.FreshBasis || o.RecoverRHS
	return study || o.Precond != Auto || o.CG > PCG || o.Custom != nil || o.Callback != nil || o.NoCrossover ||
		cmp.Or(o.Tol, driver.DefaultTol) != driver.DefaultTol || cmp.Or(o.MaxIter, defaultMaxIter) != defaultMaxIter
}

// forDriver replaces the zeros that stand for a default, but those that depend on the machine.
func (o *Options) forDriver(l *listener) driver.Options {
	d := driver.Options{
		Algorithm: driver.Algorithm(o.Algorithm), Start: o.Start, NewIterate: newIterate,
		Tol: cmp.Or(o.Tol, driver.DefaultTol), MaxIter: cmp.Or(o.MaxIter, defaultMaxIter), MaxPivots: o.MaxPivots,
		TimeLimit: o.TimeLimit, Threads: o.Threads, MemoryLimit: o.MemoryLimit,
		NoPresolve: o.NoPresolve, NoCrossover: o.NoCrossover, NoCorrectors: o.NoCorrectors,
		Linear: kkt.Config{
			Method: kkt.Method(o.Precond), Variant: kkt.Variant(cmp.Or(o.CG, PCG)), Schedule: (*kkt.Schedule)(o.Eta),
			CGTol: o.CGTol, FinalCGTol: o.FinalCGTol, FreshBasis: o.FreshBasis, RecoverRHS: o.RecoverRHS,
		},
	}
	switch {
	case o.Algorithm == Interior:
		d.Start = nil
	case o.Algorithm == Simplex:
	case o.concernInterior():
		d.Algorithm = driver.Interior
	case o.MaxPivots > 0:
		d.Algorithm = driver.Simplex
	}
	if o.Custom != nil {
		d.Custom, d.Linear.Method = o.Custom, kkt.Custom
	}
	if o.Callback != nil || o.Watch != nil {
		*l = listener{o.Callback, o.Watch, o.Algorithm == Simplex}
		d.Listener = l
	}
	return d
}

// A listener passes the driver's progress on to the user.
type listener struct {
	callback    func(Iteration) bool
	watch       func(Iteration)
	hearsPivots bool // the callback does
}

func (l *listener) Hear(p driver.Progress) bool {
	it := Iteration{
		Number: p.Iterations, Pivots: p.Pivots, Stage: p.Stage,
		PrimalObjective: p.PrimalObjective, DualObjective: p.DualObjective,
		PrimalResidual: p.PrimalResidual, DualResidual: p.DualResidual, Gap: p.Gap,
		CGIterations: p.CGIterations, Precond: Precond(p.Method), Eta: p.Eta, Elapsed: p.Elapsed,
	}
	if l.watch != nil {
		l.watch(it)
	}
	return l.callback == nil || p.Stage == driver.SimplexStage && !l.hearsPivots || l.callback(it)
}
