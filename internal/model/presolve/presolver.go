package presolve

import (
	"context"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// An Outcome is what presolve has found.
type Outcome uint8

const (
	// Reduced leaves a Problem to solve.
	Reduced Outcome = iota
	// Infeasible has a Farkas vector.
	Infeasible
	// DualInfeasible has an improving ray; whether any point is feasible is unknown.
	DualInfeasible
)

// A Presolver reduces one model after another. The zero Presolver is ready for
// use by one goroutine at a time.
type Presolver struct {
	// DropBounds ends by dropping the bounds that rows imply. They let the dual simplex
	// method flip, but can draw an interior point's start far from the rows.
	DropBounds bool
	// Once reserves nothing for a later Run, which may then allocate.
	Once bool

	model
	tape
	reduced reduced
	outcome Outcome
	z       []float64 // reduced costs during the undo
	basis   basis
	scratch
	run.Meter
	limit, pause float64 // the work at which the rules end, and at which running looks again
}

// scratch is what the rules need only while they run.
type scratch struct {
	activities []activity // by row
	slot       []int32    // by row or by column, 0 between uses
	places     []int32
	members    []int32
	keys       []uint64 // by row or by column
	classes    classes
	core       core
}

func (w *scratch) reset(rows, cols int) {
	lines := max(rows, cols)
	w.activities = run.Resize(w.activities, rows)
	w.slot = run.Zeroed(w.slot, lines)
	w.places, w.members = run.Empty(w.places, lines), run.Empty(w.members, lines)
	w.keys = run.Resize(w.keys, lines)
	w.classes.reset(lines)
	w.core.reset(rows, cols)
}

// Run reduces p, a valid minimisation without crossed bounds, and keeps no
// reference to it. The only error is that of ctx.
func (s *Presolver) Run(ctx context.Context, p *ipcg.Problem) (Outcome, error) {
	defer func() { s.Ctx = nil }()
	s.load(ctx, p)
	if s.Err == nil {
		s.reduce()
	}
	if s.Look() == nil && s.outcome == Reduced && !s.reduced.extract(&s.model) {
		// Numbers have grown out of range: leave the model as it came.
		s.load(ctx, p)
		if s.Err == nil {
			s.reduced.extract(&s.model)
		}
	}
	return s.outcome, s.Look()
}

func (s *Presolver) load(ctx context.Context, p *ipcg.Problem) {
	rows, cols := p.A.Dims()
	s.outcome, s.pause = Reduced, 0
	s.Meter, s.limit = run.NewMeter(ctx), workFactor*float64(rows+cols+p.A.Nonzeros())
	s.steps, s.terms, s.fixedAt = s.steps[:0], s.terms[:0], run.Resize(s.fixedAt, cols)
	s.scratch.reset(rows, cols)
	s.z = run.Resize(s.z, cols)
	if s.Look() == nil {
		s.loadColumns(p)
	}
	if s.Look() == nil {
		s.loadRows(p)
	}
	if s.Look() == nil && !s.Once {
		s.tape.reserve(rows+cols, p.A.Nonzeros())
		s.reduced.reset(rows, cols, s.maxNonzeros)
		s.basis.cols, s.basis.rows = run.Reserve(s.basis.cols, cols), run.Reserve(s.basis.rows, rows)
	}
}

// Problem returns the model that is left after the Outcome Reduced. It may have
// no rows or columns, belongs to s, and must not be changed.
func (s *Presolver) Problem() *ipcg.Problem { return &s.reduced.problem }

// Release drops the storage that only the rules need. The next Run allocates it again.
func (s *Presolver) Release() {
	s.rows, s.cols = file{lines: s.rows.lines}, file{lines: s.cols.lines}
	s.boundTerms, s.costTerms, s.slacks, s.scratch = nil, nil, nil, scratch{}
}
