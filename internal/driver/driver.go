package driver

import (
	"context"
	"errors"
	"math"

	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/simplex"
)

var inf = math.Inf(1)

// A Status says how a solve ended.
type Status uint8

const (
	Optimal Status = iota + 1
	Infeasible
	Unbounded
	IterationLimit
	TimeLimit
	Interrupted
	NumericalFailure
)

var errIterationLimit = errors.New("iteration limit")

// stoppedBy returns the status for the error of a limit, and 0 for any other.
func stoppedBy(err error) Status {
	switch {
	case err == errIterationLimit:
		return IterationLimit
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	case errors.Is(err, context.Canceled):
		return Interrupted
	}
	return 0
}

// An Answer is an ipm.Result. Its slices are workspaces of the Driver.
type Answer struct {
	Status    Status
	Algorithm Algorithm

	Objective, Bound               float64
	X, ReducedCost, Activity, Dual []float64
	Quality                        ipcg.Verdict
	// Basis is that of an optimal vertex if IsVertex, and the one to go on from if CanResume.
	Basis               ipcg.Basis
	IsVertex, CanResume bool
	BasisTooLarge       bool

	Farkas, Ray            []float64
	CrossedRow, CrossedCol int
	Stats
}

// Stats count the work of a solve.
type Stats struct {
	Iterations, CGIterations, Pivots int
	Rows, Columns, Nonzeros          int
	Spent                            run.Times
}

// noteSize takes that of the first model that a method works on.
func (s *Stats) noteSize(a *csc.Matrix) {
	if s.Columns == 0 {
		s.Rows, s.Columns = a.Dims()
		s.Nonzeros = a.Nonzeros()
	}
}

// A Driver solves one model after another in the same workspaces. The zero Driver is
// ready for use. It must not be copied, and serves one goroutine at a time.
type Driver struct {
	// Once says that it will not be used again, so that scratch space may go.
	Once bool

	tableau tableauMethod
	engine  *engine // nil until a model needs it
	answer  Answer
}

// Solve takes a valid Problem and valid Options. An error is one of the options'
// making. The time limit counts from began.
func (d *Driver) Solve(ctx context.Context, began time.Time, p *ipcg.Problem, opt Options) (*Answer, error) {
	a, limit := &d.answer, deadline{ctx, began, opt.TimeLimit}
	*a = Answer{CrossedRow: Crossed(p.RowLower, p.RowUpper), CrossedCol: Crossed(p.ColLower, p.ColUpper)}
	if !d.Once {
		d.needEngine().reserve(limit, p, opt)
	}
	if opt.Algorithm == Auto && !a.hasCrossedBounds() && simplex.FitsTableau(p) {
		d.tableau.begin(a, limit, p, opt.Start)
		if turn, _ := d.tableau.run(inf); turn == settled {
			return a, nil
		}
		opt.Start = &d.tableau.reached
	}
	return a, d.needEngine().solve(a, limit, p, opt)
}

func (d *Driver) needEngine() *engine {
	if d.engine == nil {
		d.engine = newEngine(d.Once)
	}
	return d.engine
}

// Crossed returns the first index at which lower exceeds upper, or −1.
func Crossed(lower, upper []float64) int {
	for k, l := range lower {
		if l > upper[k] {
			return k
		}
	}
	return -1
}

func (a *Answer) hasCrossedBounds() bool { return a.CrossedRow >= 0 || a.CrossedCol >= 0 }
