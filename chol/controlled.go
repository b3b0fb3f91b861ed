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

// firstShift is the least shift of the diagonal; each failure doubles it.
const firstShift = 5e-4

const (
	// These are about the best η, set-up included: on a mesh with up to flatDegree
	// neighbours a node, as in a plane; on other meshes; and on anything else.
	flatEta, solidEta, usualEta = 1, 0, 30
	flatDegree                  = 4
	// stageWindow is the number of columns whose part of a vector stays in the cache.
	stageWindow = 1 << 13
	// mostSweptEta is the most at which a mesh is swept. With more fill, an order
	// that reduces fill comes near to the complete factor.
	mostSweptEta = 30
)

// errPivot asks for a larger shift.
var errPivot = errors.New("chol: no shift of the diagonal helps: the matrix is far from positive definite")

// A Controlled is the controlled Cholesky factor of a matrix: an incomplete
// factor that keeps the largest entries of each column. The zero Controlled is
// ready for Analyze.
//
// When a pivot is negative, Factor adds 5e-4·2ⁱ times its diagonal to the matrix
// and starts again. It first tries one step below the shift that worked last.
// A zero row gets 0 from Precondition, and a dependent row causes no shift.
//
// A pattern like a mesh's is ordered from one side to the other, and any other by
// minimum fill. For diffusion on a mesh, what is dropped moves to the diagonal.
type Controlled struct {
	// Border is the number of border rows (see the package comment), whose
	// entries are never dropped. Analyze reads it.
	Border int
	// Workers, if not nil, share the work. Analyze and Factor read it.
	Workers *csc.Workers

	in    input
	shift float64
	cost  Cost
	// The pattern is like a mesh; it is ordered from one side to the other; it came so.
	isMesh, swept, asGiven bool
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
	blocks   blocks[float64]
}

// Compute is Analyze and then Factor, with an η that suits the matrix.
func (f *Controlled) Compute(ctx context.Context, a *csc.Matrix) error {
	if err := f.Analyze(ctx, a); err != nil {
		return err
	}
	return f.Factor(ctx, a, f.suitableEta())
}

func (f *Controlled) suitableEta() int {
	switch {
	case !f.isMesh:
		return usualEta
	case 2*len(f.lower) <= flatDegree*f.in.n:
		return flatEta
	}
	return solidEta
}

// Analyze orders the pattern of a, and forgets the last shift.
func (f *Controlled) Analyze(ctx context.Context, a *csc.Matrix) error {
	f.shift, f.cost = 0, Cost{}
	if err := f.in.accept(ctx, a, f.Border); err != nil {
		return err
	}
	return f.order(ctx, true)
}

// order sweeps a mesh if it may, and otherwise goes by minimum fill.
func (f *Controlled) order(ctx context.Context, maySweep bool) error {
	in := &f.in
	in.analyzed = false
	graph, perm := in.innerGraph(), in.perm[:in.inner]
	f.swept = maySweep && in.inner == in.n && in.orderer.Sweep(graph, perm)
	f.isMesh, f.asGiven = f.swept || !maySweep, f.swept && slices.IsSorted(perm)
	if !f.swept {
		if err := in.orderer.MinFill(ctx, graph, perm); err != nil {
			return err
		}
		in.tree.Analyze(graph, perm)
	}
	in.fixOrder()
	err := f.listLower(ctx)
	in.analyzed = err == nil
	return err
}

func (f *Controlled) listLower(ctx context.Context) error {
	in, m := &f.in, run.NewMeter(ctx)
	f.lowerPtr, f.degree = run.Zeroed(f.lowerPtr, in.n+1), run.Zeroed(f.degree, in.n)
	f.lower = run.Empty(f.lower, len(in.pattern.Adj)/2)
	for k, j := range in.perm {
		lo, hi := in.pattern.Ptr[j], in.pattern.Ptr[j+1]
		if m.Spend(int(hi - lo)) {
			break
		}
		for from := lo; from < hi; from++ {
			if i := in.inverse[in.pattern.Adj[from]]; int(i) > k {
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
	if _, err := f.in.prepare(a, f.Workers); err != nil {
		return err
	}
	eta = min(max(eta, -f.in.inner), f.in.inner)
	if maySweep := eta <= mostSweptEta; f.isMesh && f.swept != maySweep {
		if err := f.order(ctx, maySweep); err != nil {
			return err
		}
	}
	if err := f.layOutDense(ctx, eta); err != nil {
		return err
	}
	f.sparse.compensates = f.swept && eta >= 0 && isDiffusion(a)
	f.cost = Cost{}
	shift := f.shift / 2
	if shift < firstShift {
		shift = 0
	}
	err := f.attempt(ctx, a, eta, shift)
	// A shift of n makes any scaled semidefinite matrix diagonally dominant.
	for err == errPivot && shift <= float64(f.in.n) {
		shift = max(2*shift, firstShift)
		err = f.attempt(ctx, a, eta, shift)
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
	f.shift, f.in.factored = shift, true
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

// attempt factors the matrix with one shift.
func (f *Controlled) attempt(ctx context.Context, a *csc.Matrix, eta int, shift float64) error {
	s, m := &f.sparse, run.NewMeter(ctx)
	s.reset(&f.in, shift)
	if f.swept && eta == 0 {
		flops, err := s.factorOnPattern(&m, &f.in, a, f.lowerPtr, f.lower)
		f.cost.Flops += flops
		return err
	}
	if err := f.blocks.reset(ctx, f.in.team, &f.panels, &noThinColumns); err != nil {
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
	switch err := f.blocks.factor(rule, &pivots); {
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
	s, val, p := &f.sparse, f.blocks.val, &f.panels.list[f.panels.of[j]]
	first := int(p.first)
	val[p.index(j-first, j-first)] = s.pivot[j]
	for _, i := range s.touched {
		val[p.index(int(i)-first, j-first)], s.sum[i] = s.sum[i], 0
	}
}

// Cost describes the last Factor. Its Flops include the attempts that failed.
func (f *Controlled) Cost() Cost { return f.cost }

// Shift returns the multiple of the diagonal that the last Factor added.
func (f *Controlled) Shift() float64 { return f.shift }

// Precondition sets z = (L·Lᵀ)⁻¹·r; z may be r. Without a successful Factor it
// sets z to NaN. It panics if a length is not that of the matrix without its border.
func (f *Controlled) Precondition(z, r []float64) {
	switch s := &f.sparse; {
	case !f.in.ready(z, r):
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
		f.blocks.solve(x)
		f.triangle.SolveTrans(x)
		f.in.leave(z)
	}
}
