package lu

import (
	"context"
	"errors"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/sweep"
)

// ErrMemory reports that the factors would exceed [Basis.Memory].
var ErrMemory = errors.New("lu: the factors would exceed the memory limit")

const (
	// DependentTol is the Dependence that rounding errors stay below.
	DependentTol = 1e-10
	// negligible is the size below which a computed entry counts as cancelled.
	// Without it sparse solves would fill with rounding errors.
	negligible = 1e-14
	// A pivot is at least a threshold times the largest entry of its column.
	// The threshold triples whenever a factor fails its check.
	firstThreshold, lastThreshold = 0.1, 0.9
	// stableResidual is the relative residual that a sound factor stays below.
	stableResidual = 1e-12
)

// Artificial returns the number by which a basis knows the unit column of a
// row. Artificials are negative, and Artificial is its own inverse.
func Artificial(row int32) int32 { return ^row }

// A Basis is a factored basis. With the rows in pivot order, and before any
// update, it is L·U·diag, where L and U have unit diagonals.
type Basis struct {
	// Dependence is the size, relative to its largest entry in A, up to which what
	// elimination leaves of a column counts as nothing. Reset makes it DependentTol.
	Dependence float64
	// Memory, if not 0, is the most bytes that the fill of the factors may take.
	Memory float64

	a         *csc.Matrix
	m         int
	threshold float64

	column   []int32 // by position
	row      []int32 // the pivot row of each position
	pivotOf  []int32 // the inverse of row
	rejected []int32

	lower, upper           triangle // by column, without the block
	lowerByRow, upperByRow triangle // empty until a sparse transposed solve
	filledLines            int      // of lower and upper
	block                  block
	inverseDiag            []float64 // 0 in a position that has been replaced
	border                 border

	packed                   bool
	packedLower, packedUpper sweep.Triangle
	planner                  sweep.Planner
	threads                  run.Multiplier

	elimination elimination

	sparse            accumulator
	spare             []float64
	forward, backward sparseSolve // of a column and of a row
	general           sparseSolve // of a right-hand side that will not enter
	entering          int32       // the column of the last forward solve

	meter      run.Meter // leaves out the work of sparse and of border
	factorWork float64   // of the last factorisation
}

// Reset takes the matrix, which must not change while b is in use, and the team
// that shares the work, which may be nil. The next call must be to Factor.
func (b *Basis) Reset(a *csc.Matrix, team *run.Team) {
	b.threads.Team, b.block.team = team, team
	b.a, b.threshold, b.Dependence = a, firstThreshold, DependentTol
	b.m, _ = a.Dims()
	b.meter, b.border.work = run.Meter{}, 0
	b.sparse.reset(b.m)
	b.spare = run.Resize(b.spare, b.m)
	b.border.corner.reset(roomFor(b.m))
	for _, s := range [...]*sparseSolve{&b.forward, &b.backward, &b.general} {
		s.half.reserve(b.m)
		s.meanEntries = 0
	}
	b.reserve()
}

// reserve makes room for what factors and updates usually append, so that a
// basis that fills a little more than the last allocates nothing.
func (b *Basis) reserve() {
	_, n := b.a.Dims()
	e, lines, entries := &b.elimination, max(b.m, n), 2*b.a.Nonzeros()+8*b.m
	for _, v := range [...]*[]int32{&e.below, &e.fill, &b.block.rows, &b.block.columns, &b.rejected} {
		*v = run.Reserve(*v, lines)
	}
	e.multiplier, b.block.floor = run.Reserve(e.multiplier, lines), run.Reserve(b.block.floor, lines)
	e.absent, b.block.x = run.Reserve(e.absent, lines), run.Reserve(b.block.x, wholeStrips(b.m))
	y, z := &b.border.y, &b.border.z
	for _, v := range [...]*[]int32{&b.lower.idx, &b.upper.idx, &b.lowerByRow.idx, &b.upperByRow.idx, &e.active.idx, &e.pattern.idx, &y.Idx, &z.Idx} {
		*v = run.Reserve(*v, entries)
	}
	for _, v := range [...]*[]float64{&b.lower.val, &b.upper.val, &b.lowerByRow.val, &b.upperByRow.val, &e.active.val, &y.Val, &z.Val, &y.dense, &z.dense, &b.block.val, &b.block.corners, &b.block.spare} {
		*v = run.Reserve(*v, entries)
	}
	for _, t := range [...]*triangle{&b.lowerByRow, &b.upperByRow} {
		t.filled = run.Reserve(t.filled, wordsFor(b.m))
	}
	y.links, z.links = run.Reserve(y.links, entries), run.Reserve(z.links, entries)
	b.border.multiples.reset(roomFor(b.m))
}

// Factor makes a basis of a largest independent subset of the columns, and of
// artificials for the rows that those leave. It renumbers the positions, even when
// given b.Columns(). After an error b is not factored.
func (b *Basis) Factor(ctx context.Context, columns []int32) error {
	b.meter.Watch(ctx)
	if err := b.meter.Look(); err != nil {
		return err
	}
	b.elimination.columns = run.Copy(b.elimination.columns, columns)
	for {
		start := b.Work()
		if err := b.factor(); err != nil {
			return err
		}
		if b.threshold >= lastThreshold || b.elimination.triangular || b.residual() <= stableResidual {
			b.factorWork = b.Work() - start
			return nil
		}
		b.threshold *= 3
	}
}

// Columns returns the column in each position. The caller must not change them.
func (b *Basis) Columns() []int32 { return b.column }

// Rejected returns the columns that the last factorisation found dependent.
func (b *Basis) Rejected() []int32 { return b.rejected }

// Work returns the work done since Reset.
func (b *Basis) Work() float64 { return b.meter.Work + float64(b.sparse.work) + b.border.work }

// FactorWork returns the part of that which the last factorisation took.
func (b *Basis) FactorWork() float64 { return b.factorWork }

// residual solves B·x = r for an r without structure, and returns
// ‖r − B·x‖₁ relative to the terms that make it up.
func (b *Basis) residual() float64 {
	r, x := b.sparse.x, b.spare
	for k, i := range b.row {
		r[i] = 1 + float64(uint32(k)*2654435761)/(1<<32)
	}
	b.Solve(x, r)
	size, miss := float64(b.m), 0.0
	for k, j := range b.column {
		if j < 0 {
			r[Artificial(j)] -= x[k]
			continue
		}
		idx, val := b.a.Col(int(j))
		subtract(r, idx, val, x[k])
		size += largestOf(val) * math.Abs(x[k])
	}
	for _, v := range r {
		miss += math.Abs(v)
	}
	clear(r)
	return miss / size
}
