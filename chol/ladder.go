package chol

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// The matrix is shifted if its complete factor has a negative pivot, or has dropped
	// unknowns and needs over so many refinements: by leastShift, and by shiftGrowth times
	// more at each failure, up to mostShift. A matrix that needs more is indefinite.
	refinements                        = 8
	leastShift, shiftGrowth, mostShift = 1e-13, 1e3, 2e-7
	// inconsistent is the relative residual, √ε, that a singular system keeps only if it has no solution.
	inconsistent = 1e-8
	// surelyFree is the memory that any process can spare.
	surelyFree = 32 << 20
	// The bytes of CG's vectors, for an unknown and for a row of G.
	unknownBytes, equationBytes = 72, 20
)

// A Kind is one of the preconditioners among which a [Solver] chooses.
type Kind uint8

// The kinds, from the weakest on.
const (
	DiagonalOnly Kind = iota
	ControlledFactor
	CompleteFactor
)

// A Choice is the preconditioner that a [Solver] or a [LeastSquares] uses.
type Choice struct {
	Kind Kind
	Eta  int  // of a controlled factor
	Cost Cost // of either factor
}

func (c Choice) String() string {
	switch c.Kind {
	case ControlledFactor:
		return fmt.Sprintf("controlled factor at η = %d", c.Eta)
	case CompleteFactor:
		return "complete factor"
	}
	return "diagonal"
}

// A problem is a symmetric system, whose matrix may have yet to be formed.
type problem interface {
	iterate(ctx context.Context, solver *cg.Solver, x, b []float64, opt cg.Options) (cg.Result, error)
	// formCost estimates the matrix, and the work of forming it.
	formCost() (o outline, work float64)
	// form returns the matrix and its border, or nil if it does not fit or ctx has ended.
	form(ctx context.Context) (a *csc.Matrix, border int)
}

// A ladder runs CG under ever stronger preconditioners. It watches each run as its Monitor.
type ladder struct {
	cg         cg.Solver
	diagonal   cg.Diagonal
	controlled *Controlled
	complete   *Complete
	knowledge
	progress
}

// knowledge is what a ladder knows of its problem.
type knowledge struct {
	problem problem // nil without a successful Reset
	workers *csc.Workers
	// An iteration multiplies by so many entries, and passes over so many elements.
	products, elements float64
	limit, held        float64 // bytes; the limit is 0 until it is needed

	kind                 Kind
	wantsLayout, laidOut bool
	singular             bool // the complete factor has met a pivot of 0
	// The solves that have ended under this kind, and their iterations.
	solves, past float64

	matrix   outline
	outlined bool    // until then, it has only a size
	formWork float64 // that is still to do

	surveyed  bool // and so these are known:
	a         *csc.Matrix
	border    int
	width     float64 // of a mesh; 0 for any other pattern
	irregular bool    // it is wide, and no mesh
	smooth    bool    // it is diffusion on a mesh, in a medium without jumps

	ceiling                  float64 // the work beyond which the analysed factor was of no use
	analyzed                 bool
	noComplete, noControlled bool // it does not fit, or has failed
}

// progress is the state of one solve.
type progress struct {
	ctx     context.Context
	monitor cg.Monitor // the caller's
	done    int        // the iterations of the runs that have ended
	forecast
	climbed    bool // the run is to be followed by another
	indefinite bool
}

// reset forgets the last problem, and keeps its storage unless memory is limited.
func (l *ladder) reset(limit int64, workers *csc.Workers, s size, products, equations float64) error {
	if limit != 0 {
		*l = ladder{}
	}
	l.cg.Workers = workers
	l.knowledge = knowledge{workers: workers, matrix: outline{size: s}, products: products, elements: s.rows + equations/2, limit: float64(limit)}
	need := unknownBytes*roomy(s.rows) + equationBytes*roomy(equations)
	if limit < 0 || limit > 0 && need > l.limit {
		return fmt.Errorf("chol: MemoryLimit is %d bytes, and the vectors of CG alone need %.0f", limit, need)
	}
	l.held = need
	return nil
}

// fits reports whether there is room for so many more bytes.
func (l *ladder) fits(bytes float64) bool {
	if l.limit == 0 {
		if l.held+bytes <= surelyFree {
			return true
		}
		l.limit = float64(min(run.ReadLimits().Memory, debug.SetMemoryLimit(-1)) / 2)
	}
	return l.held+bytes <= l.limit
}

func (l *ladder) choice() Choice {
	switch l.kind {
	case ControlledFactor:
		return Choice{l.kind, l.controlled.Eta(), l.controlled.Cost()}
	case CompleteFactor:
		return Choice{Kind: l.kind, Cost: l.complete.Cost()}
	}
	return Choice{}
}

func (l *ladder) preconditioner() cg.Preconditioner {
	switch l.kind {
	case ControlledFactor:
		return l.controlled
	case CompleteFactor:
		return l.complete
	}
	return &l.diagonal
}

func (l *ladder) solve(ctx context.Context, x, b []float64, opt cg.Options) (cg.Result, error) {
	switch invalid := (cg.Result{Status: cg.Invalid, Residual: math.NaN()}); {
	case l.problem == nil:
		return invalid, errors.New("chol: Solve without a successful Reset")
	case opt.Precond != nil:
		return invalid, errors.New("chol: Solve chooses its own preconditioner, so Options.Precond must be nil")
	}
	if opt.MaxIter == 0 {
		opt.MaxIter = 100 + 10*len(x)
	}
	l.progress = progress{ctx: ctx, monitor: opt.Monitor}
	defer func() { l.ctx, l.monitor = nil, nil }()
	if l.solves > 0 && l.kind != CompleteFactor {
		l.review(ctx, l.past/l.solves, l.past/l.solves)
	}
	opt.Monitor = l
	for {
		opt.Precond, opt.KeepLayout = l.preconditioner(), l.laidOut
		l.forecast, l.climbed = forecast{}, false
		kind := l.kind
		res, err := l.problem.iterate(ctx, &l.cg, x, b, opt)
		if err != nil {
			return res, err
		}
		last := res.Iterations
		l.done, opt.MaxIter = l.done+last, opt.MaxIter-last
		if again := l.judge(&res, opt.MaxIter > 0); !again {
			if !l.climbed {
				l.solves, l.past = l.solves+1, l.past+float64(last)
			}
			res.Iterations = l.done
			return res, nil
		}
		if kind == CompleteFactor { // it has failed, and its noise may have made x huge
			clear(x)
		}
	}
}

// judge reports whether another run follows the one that has ended, and else settles its status.
func (l *ladder) judge(res *cg.Result, mayIterate bool) (again bool) {
	failed := res.Status == cg.Stagnated || res.Status == cg.Breakdown
	switch {
	case res.Status == cg.Converged:
	case l.climbed && !mayIterate:
		res.Status = cg.IterationLimit
	case l.climbed, failed && mayIterate && l.rescue(res.Iterations):
		return true
	case l.indefinite, res.Status == cg.Stagnated && l.singular && l.residual > inconsistent:
		res.Status = cg.Breakdown
	}
	return false
}

// Pace serves CG as a run.Pacer.
func (l *ladder) Pace(residual, goal float64) (layOut bool) {
	l.note(residual, goal)
	return l.wantsLayout
}

// Observe ends a run when there is a better preconditioner for the next.
func (l *ladder) Observe(res cg.Result) bool {
	iteration := res.Iterations
	res.Iterations += l.done
	l.laidOut = l.wantsLayout // CG has asked before this iteration
	switch {
	case l.monitor != nil && !l.monitor.Observe(res):
		return false
	case l.kind == CompleteFactor && iteration == refinements:
		l.climbed = l.shift()
		l.indefinite = !l.climbed && l.complete.Pivots().Negative > 0
	case l.kind != CompleteFactor && l.update(iteration, res.Condition, l.kind == DiagonalOnly):
		l.climbed = l.review(l.ctx, l.seen, l.expected)
	}
	return !l.climbed && !l.indefinite
}

// rescue looks for a better preconditioner after a run of so many iterations has failed.
func (l *ladder) rescue(iterations int) (found bool) {
	if l.kind == CompleteFactor {
		return l.shift()
	}
	return l.residual > leastGoal && l.review(l.ctx, 0, foresight*float64(iterations))
}

// shift factors again with a larger shift, if the complete factor has dropped unknowns.
func (l *ladder) shift() (changed bool) {
	pivots := l.complete.Pivots()
	if pivots.Replaced == 0 || l.border > 0 || nextShift(l.complete.Shift) > mostShift {
		return false
	}
	l.factorComplete(l.ctx, nextShift(l.complete.Shift))
	return true
}

func nextShift(shift float64) float64 { return max(leastShift, shiftGrowth*shift) }
