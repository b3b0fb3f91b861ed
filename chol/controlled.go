package chol

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/sweep"
)

const (
	// stageWindow is the number of columns whose part of a vector stays in the cache.
	stageWindow = 1 << 13
	// mostSweptEta is the most at which a mesh is swept. With more fill, an order
	// that reduces fill comes near to the complete factor.
	mostSweptEta = 30
)

// errPivot asks for a stronger remedy.
var errPivot = errors.New("chol: no shift of the diagonal helps: the matrix is far from positive definite")

// A Controlled is the controlled Cholesky factor of a matrix: an incomplete
// factor that keeps the largest entries of each column. The zero Controlled is
// ready for Analyze.
//
// When a pivot is negative, Factor starts again, and adds a share of the magnitude
// of each dropped entry to its two pivots. If that is not enough, it also adds 5e-4·8ⁱ
// times its diagonal to the matrix. It first tries one step below what worked last.
// A zero row gets 0 from Precondition, and a dependent row causes no shift.
//
// A pattern like a mesh's is ordered from one side to the other, and any other by
// minimum fill. For diffusion on a mesh, what is dropped moves to the diagonal.
type Controlled struct {
	// Border is the number of border rows (see the package comment), whose
	// entries are never dropped. Analyze reads it.
	Border int
	// ShiftOnly meets a negative pivot as the paper does, by shifts of 5e-4·2ⁱ alone.
	// That takes more attempts, and mostly gives a weaker factor. Factor reads it.
	ShiftOnly bool
	// Workers, if not nil, share the work. Analyze and Factor read it.
	Workers *csc.Workers

	in     input
	form   form
	whole  *Complete // the factor, in wholeForm
	eta    int
	remedy remedy
	cost   Cost

	ordered, mayBeMesh bool
	swept, asGiven     bool // the order goes from one side of a mesh to the other; the matrix came so
	// Column j of the permuted matrix, below the diagonal, is the entries
	// lower[lowerPtr[j]:lowerPtr[j+1]], whose field to is the row.
	lowerPtr []int32
	lower    []move
	degree   []int32 // how many of them are outside the border

	// The factor is sparse, as L·D·Lᵀ, up to column dense, and panels from there on.
	dense    int
	sparse   sparseColumns
	planner  sweep.Planner
	triangle sweep.Triangle
	panels   panels
	numeric  numeric[float64]
}

// A form says how a Controlled holds its factor.
type form uint8

const (
	incompleteForm form = iota
	diagonalForm        // the scale of the input is all of it
	wholeForm
)

// Analyze checks and records the pattern of a, and forgets the last shift. The first
// Factor that needs an order finds it.
func (f *Controlled) Analyze(ctx context.Context, a *csc.Matrix) error {
	f.remedy, f.cost, f.form = remedy{}, Cost{}, incompleteForm
	f.ordered, f.swept, f.mayBeMesh = false, false, f.Border == 0
	err := f.in.accept(ctx, a, f.Border)
	f.in.analyzed = err == nil
	return err
}

// sweep orders the pattern from one side to the other, if it is like a mesh's.
func (f *Controlled) sweep(a *csc.Matrix) {
	f.mayBeMesh = f.mayBeMesh && f.in.orderer.Sweep(patternOf(a), f.in.perm)
	f.swept, f.ordered = f.mayBeMesh, false
}

// order sweeps a mesh if it may, and otherwise goes by minimum fill. It keeps an order that is right.
func (f *Controlled) order(ctx context.Context, a *csc.Matrix, maySweep bool) error {
	switch {
	case maySweep && f.mayBeMesh && !f.swept:
		f.sweep(a)
	case !maySweep && f.swept:
		f.swept, f.ordered = false, false
	}
	if f.ordered {
		return nil
	}
	in := &f.in
	f.asGiven = f.swept && slices.IsSorted(in.perm)
	if !f.swept {
		graph, perm := in.innerGraph(a), in.perm[:in.inner]
		if err := in.orderer.MinFill(ctx, graph, perm, &in.tree); err != nil {
			return err
		}
	}
	in.fixOrder()
	err := f.listLower(ctx, a)
	f.ordered = err == nil
	return err
}

func (f *Controlled) listLower(ctx context.Context, a *csc.Matrix) error {
	in, pattern, m := &f.in, patternOf(a), run.NewMeter(ctx)
	f.lowerPtr, f.degree = run.Zeroed(f.lowerPtr, in.n+1), run.Zeroed(f.degree, in.n)
	f.lower = run.Empty(f.lower, len(pattern.Adj)/2)
	for k, j := range in.perm {
		lo, hi := pattern.Ptr[j], pattern.Ptr[j+1]
		if m.Spend(int(hi - lo)) {
			break
		}
		for from := lo; from < hi; from++ {
			if i := in.inverse[pattern.Adj[from]]; int(i) > k {
				f.lower = append(f.lower, move{from, i})
				if int(i) < in.inner {
					f.degree[k]++
				}
			}
		}
		f.lowerPtr[k+1] = int32(len(f.lower))
	}
	return m.Err
}

// Factor computes the factor of a, which must have the analysed pattern. Each
// column keeps eta more entries than it has below the diagonal of the ordered
// matrix. With m rows outside the border, a negative eta instead drops the
// fraction −eta/m of each column: −m leaves the diagonal, and m gives the
// complete factor.
func (f *Controlled) Factor(ctx context.Context, a *csc.Matrix, eta int) error {
	return f.factor(ctx, a, eta, eta)
}

// factor is Factor that changes to safeEta once a pivot has failed.
func (f *Controlled) factor(ctx context.Context, a *csc.Matrix, eta, safeEta int) error {
	if _, err := f.in.prepare(a, f.Workers); err != nil {
		return err
	}
	f.eta, f.form, f.cost = min(max(eta, -f.in.inner), f.in.inner), incompleteForm, Cost{}
	if f.eta == -f.in.n {
		f.form, f.remedy, f.in.factored = diagonalForm, remedy{}, true
		f.cost = Cost{Nonzeros: float64(f.in.n), Bytes: bytesPerRow * float64(f.in.n)}
		return nil
	}
	if err := f.order(ctx, a, f.eta <= mostSweptEta); err != nil {
		return err
	}
	if err := f.layOutDense(ctx, f.eta); err != nil {
		return err
	}
	r := remedy{max(f.remedy.level-1, 0), f.ShiftOnly}
	err := f.attempt(ctx, a, r)
	// A shift of n makes any scaled semidefinite matrix diagonally dominant.
	for err == errPivot && r.shift() <= float64(f.in.n) {
		r.level++
		f.eta = max(f.eta, min(safeEta, f.in.inner))
		err = f.attempt(ctx, a, r)
	}
	if err != nil {
		return err
	}
	s := &f.sparse
	if f.asGiven {
		s.unscale(f.in.scale)
	} else if !f.swept {
		if err := f.planner.Plan(ctx, &f.triangle, sweep.Columns{N: f.in.n, Ptr: s.ptr, Idx: s.rows, Val: s.val, Window: stageWindow}, f.in.team); err != nil {
			return err
		}
	}
	size, entries := float64(f.in.n-f.dense), float64(len(s.rows))
	f.cost.Nonzeros = entries + float64(f.dense) + size*(size+1)/2
	f.cost.Bytes = bytesPerSparseEntry*entries + 8*float64(f.panels.values) + 2*bytesPerRow*float64(f.in.n)
	f.remedy, f.in.factored = r, true
	return nil
}

// bytesPerSparseEntry counts an index and a value four times: in the columns,
// in the planner and in each direction of the solve.
const bytesPerSparseEntry = 4 * 12

// quota is the number of entries that column j keeps, the border aside.
func (f *Controlled) quota(j, eta int) int {
	if eta >= 0 {
		return int(f.degree[j]) + eta
	}
	return int(math.Round(float64(f.degree[j]) * (1 + float64(eta)/float64(f.in.inner))))
}

// layOutDense makes panels of the border, and of the last columns if they may
// keep everything and would be at least half full.
func (f *Controlled) layOutDense(ctx context.Context, eta int) error {
	n, inner := f.in.n, f.in.inner
	f.dense = inner
	for j := inner - 1; j >= 0 && !f.swept && f.quota(j, eta) >= inner-1-j; j-- {
		if size := inner - j; size >= asm.StripRows && 2*int(f.in.tree.Count[j]) >= size {
			f.dense = j
		}
	}
	size, ps := n-f.dense, &f.panels
	if values := float64(size) * float64(size+2*panelCols) / 2; values > maxValues {
		return errTooLarge(values)
	}
	ps.start(&f.in, size, 0)
	for k := range ps.rows {
		ps.rows[k] = int32(f.dense + k)
	}
	ps.add(supernode{int32(f.dense), int32(inner - f.dense), int32(size), int32(inner - f.dense)}, 0)
	ps.add(supernode{int32(inner), int32(n - inner), int32(n - inner), 0}, int32(inner-f.dense))
	return ps.link(ctx, []int32{int32(f.dense)})
}

// attempt factors the matrix with one remedy.
func (f *Controlled) attempt(ctx context.Context, a *csc.Matrix, r remedy) error {
	s, m, eta := &f.sparse, run.NewMeter(ctx), f.eta
	s.stabilizes, s.compensates = r.stabilizes(), false
	if f.swept && eta >= 0 && !s.stabilizes {
		_, s.compensates = diffusionContrast(a)
	}
	if s.compensates {
		s.relaxation = f.relaxation()
	}
	s.reset(&f.in, r.shift())
	if err := f.numeric.reset(ctx, f.in.team, &f.panels, &noThinColumns); err != nil {
		return err
	}
	s.startColumns(f.in.n, len(f.lower)+min(max(eta, 0), flatEta)*f.in.n)
	for j := range f.in.n {
		work := s.accumulate(j, &f.in, a, f.lower[f.lowerPtr[j]:f.lowerPtr[j+1]])
		f.cost.Flops += 2 * float64(work)
		if m.Spend(work + 1) {
			return m.Err
		}
		if j >= f.dense {
			f.storeDense(j)
		} else if err := s.store(j, f.quota(j, eta)); err != nil {
			return err
		}
	}
	var pivots Pivots
	size := float64(f.in.n - f.dense)
	f.cost.Flops += size * size * size / 3
	rule := dropping
	if f.in.inner < f.in.n {
		rule = lifting
	}
	switch err := f.numeric.factor(rule, &pivots); {
	case err != nil:
		return err
	case pivots.Negative > 0:
		return errPivot
	case pivots.notFinite:
		return errNotFinite
	}
	return nil
}

// storeDense moves the accumulated column j into its panel.
func (f *Controlled) storeDense(j int) {
	s, val, p := &f.sparse, f.numeric.val, &f.panels.list[f.panels.of[j]]
	first := int(p.first)
	val[p.index(j-first, j-first)] = s.pivot[j]
	for _, i := range s.touched {
		val[p.index(int(i)-first, j-first)], s.sum[i] = s.sum[i], 0
	}
}

// Cost describes the last Factor. Its Flops include the attempts that failed.
func (f *Controlled) Cost() Cost { return f.cost }

// Shift returns the multiple of the diagonal that the last Factor added.
func (f *Controlled) Shift() float64 { return f.remedy.shift() }

// Eta returns the η of the last Factor or Compute.
func (f *Controlled) Eta() int { return f.eta }

// Precondition sets z = (L·Lᵀ)⁻¹·r; z may be r. Without a successful Factor it
// sets z to NaN. It panics if a length is not that of the matrix without its border.
func (f *Controlled) Precondition(z, r []float64) {
	switch s := &f.sparse; {
	case !f.in.ready(z, r):
	case f.form == wholeForm:
		f.whole.Precondition(z, r)
	case f.form == diagonalForm:
		asm.Mul(z, r, f.in.scale)
		asm.Mul(z, z, f.in.scale)
	case f.asGiven:
		copy(z, r)
		s.solve(z)
	case f.swept:
		s.solve(f.in.enter(r))
		f.in.leave(z)
	default:
		x := f.in.enter(r)
		f.triangle.Solve(x)
		asm.Mul(x[:f.dense], x[:f.dense], s.inverse[:f.dense])
		f.numeric.solve(x)
		f.triangle.SolveTrans(x)
		f.in.leave(z)
	}
}
