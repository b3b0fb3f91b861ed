package splitting

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// ErrWork reports that an Update has exceeded MaxWork.
var ErrWork = errors.New("splitting: choosing the basis takes more work than allowed")

// ErrMemoryLimit reports that the factors of B would exceed MemoryLimit.
var ErrMemoryLimit = lu.ErrMemory

// A Preconditioner is the transformed system I + W·Wᵀ = G·Gᵀ of one matrix. It
// is both a cg.Operator and a cg.Matrix, and is not safe for concurrent use.
type Preconditioner struct {
	// Fresh makes each Update choose B anew, as the first independent columns
	// in order of decreasing ‖a_j‖₂·√d_j, instead of improving the last one.
	Fresh bool
	// MaxWork, if positive, is the most that an Update may spend on choosing B, in
	// the units of Work. Past that it fails with ErrWork.
	MaxWork float64
	// MemoryLimit, if positive, is the most bytes that the fill of B's factors may take.
	// Past that an Update fails with ErrMemoryLimit.
	MemoryLimit int64
	// Workers, if not nil, share the work. Reset reads it.
	Workers *csc.Workers

	a    *csc.Matrix
	m, n int
	root []float64 // √d

	basis    lu.Basis
	started  bool // basis is factored
	complete bool // each artificial in it stands for a dependent row
	basic    []bool
	scale    []float64 // by position: 1/√d, or 0 for an artificial

	search
	operator
	call       run.Call[Preconditioner]
	meter      run.Meter // leaves out the work of basis
	updateWork float64
	updateFrom float64 // the work before this Update
}

// Reset takes a new matrix, which must not change while p is in use, and
// forgets the basis. It may have dependent or empty rows.
func (p *Preconditioner) Reset(ctx context.Context, a *csc.Matrix) error {
	p.a, p.started = a, false
	if a == nil {
		return errors.New("splitting: the matrix is nil")
	}
	p.threads.Team, p.summed.formed.Workers = (*run.Team)(p.Workers), p.Workers
	p.m, p.n = a.Dims()
	p.basis.Reset(a, p.threads.Team)
	p.root, p.basic = run.Resize(p.root, p.n), run.Resize(p.basic, p.n)
	p.scale, p.byPosition, p.byRow = run.Resize(p.scale, p.m), run.Resize(p.byPosition, p.m), run.Resize(p.byRow, p.m)
	p.spare = run.Resize(p.spare, p.m)
	p.sketch.reset(p.m)
	p.summed.analysed, p.asMatrix = false, false
	p.meter, p.updateWork, p.products = run.Meter{}, 0, 0
	return ctx.Err()
}

// Update chooses a basis for D = diag(d), whose entries must be positive and
// finite. After an error, p needs an Update that succeeds before any other use.
func (p *Preconditioner) Update(ctx context.Context, d []float64) error {
	if p.a == nil {
		return errors.New("splitting: Update without a successful Reset")
	}
	if len(d) != p.n {
		return fmt.Errorf("splitting: d has length %d, but the matrix given to Reset has %d columns", len(d), p.n)
	}
	for j, dj := range d {
		if !(dj > 0 && dj <= math.MaxFloat64) {
			return fmt.Errorf("splitting: d[%d] is %g; it must be positive and finite", j, dj)
		}
		p.root[j] = math.Sqrt(dj)
	}
	p.updateFrom, p.basis.Memory = p.spent(), float64(max(p.MemoryLimit, 0))
	p.meter.Watch(ctx)
	err := p.chooseBasis(ctx)
	p.started = err == nil
	if err != nil {
		return err
	}
	err = p.buildOperator(ctx, d)
	p.started = err == nil
	p.updateWork = p.spent() - p.updateFrom
	p.products = 0
	return err
}

func (p *Preconditioner) chooseBasis(ctx context.Context) error {
	if p.Fresh || !p.started {
		if err := p.crash(ctx); err != nil {
			return err
		}
	}
	p.rescale()
	if !p.Fresh {
		if err := p.improve(ctx); err != nil {
			return err
		}
	}
	for range repairAttempts {
		if err := p.driveOutArtificials(ctx); err != nil {
			return err
		}
		if p.isStale(max(p.products, usualProducts)) {
			if err := p.factor(ctx, p.basis.Columns()); err != nil {
				return err
			}
		}
		if p.complete {
			break
		}
	}
	return nil
}

const (
	// repairAttempts bounds the rounds in which factoring throws out the
	// columns that had replaced artificials.
	repairAttempts = 3
	// usualProducts is the least number of products with G or Gᵀ expected of a basis.
	usualProducts = 50
)

// factor makes a basis of a largest independent subset of the columns.
func (p *Preconditioner) factor(ctx context.Context, columns []int32) error {
	if err := p.basis.Factor(ctx, columns); err != nil {
		return err
	}
	for _, j := range p.basis.Rejected() {
		p.complete = false
		if j >= 0 {
			p.basic[j] = false
		}
	}
	p.growth = 0
	p.rescale()
	return nil
}

func (p *Preconditioner) rescale() {
	for position, j := range p.basis.Columns() {
		p.scale[position] = 0
		if j >= 0 {
			p.scale[position] = 1 / p.root[j]
		}
	}
}

func (p *Preconditioner) spent() float64 { return p.meter.Work + p.basis.Work() }

// poll looks at the context and at MaxWork.
func (p *Preconditioner) poll() error {
	if p.MaxWork > 0 && p.spent()-p.updateFrom > p.MaxWork {
		return ErrWork
	}
	return p.meter.Look()
}

// Work returns the work of the last Update and of one Apply. It is counted, not
// timed, in units of about a nanosecond.
func (p *Preconditioner) Work() (update, apply float64) {
	return p.updateWork, 2*(p.basis.SolveWork()+float64(p.m)) + p.productWork()
}
