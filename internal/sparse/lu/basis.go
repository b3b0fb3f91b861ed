package lu

import (
	"context"
	"errors"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/sweep"
)

// ErrBudget reports that [Basis.Dependents] gave up.
var ErrBudget = errors.New("lu: the work budget is spent")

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
	team                     *run.Team
	call                     run.Call[Basis]

	elimination       elimination
	forward, backward direction // for B and for Bᵀ
	general           direction // for B, with a right-hand side that will not enter
	last              lastColumn
	proposal          proposal

	meter      meter
	factorWork float64 // of the last factorisation
}

// Reset takes the matrix, which must not change while b is in use, and the team
// that shares the work, which may be nil. The next call must be to Factor.
func (b *Basis) Reset(a *csc.Matrix, team *run.Team) {
	b.team, b.block.team = team, team
	b.forward.threads.Team, b.backward.threads.Team, b.general.threads.Team = team, team, team
	b.a, b.threshold, b.meter = a, firstThreshold, meter{budget: math.Inf(1)}
	b.m, _ = a.Dims()
	b.Dependence = DependentTol
	b.general.reset(b, &b.border.y, &b.border.z)
	b.forward.reset(b, &b.border.y, &b.border.z)
	b.backward.reset(b, &b.border.z, &b.border.y)
	b.last.full = run.Resize(b.last.full, b.m)
	b.proposal.half.reserve(b.m)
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
	e.absent = run.Reserve(e.absent, lines)
	e.table.reserve(lines)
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
}

// Factor makes a basis of a largest independent subset of the columns, and of
// artificials for the rows that those leave. After an error b is not factored.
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

// Refactor factors the current basis afresh, which renumbers the positions.
func (b *Basis) Refactor(ctx context.Context) error { return b.Factor(ctx, b.column) }

// Columns returns the column in each position. The caller must not change them.
func (b *Basis) Columns() []int32 { return b.column }

// Rejected returns the columns that the last factorisation found dependent.
func (b *Basis) Rejected() []int32 { return b.rejected }

// Work returns the work done since Reset.
func (b *Basis) Work() float64 {
	return b.meter.Work + b.forward.spent() + b.backward.spent() + b.general.spent()
}

// FactorWork returns the part of that which the last factorisation took.
func (b *Basis) FactorWork() float64 { return b.factorWork }

// Dependents resets b to a, and returns columns of a that are combinations of
// the others, which are independent. Past the budget of work it returns
// ErrBudget. The result is valid until the next factorisation.
func (b *Basis) Dependents(ctx context.Context, a *csc.Matrix, budget float64) ([]int32, error) {
	b.Reset(a, nil)
	b.meter.budget = budget
	_, n := a.Dims()
	b.column = run.Iota(b.column, n)
	if err := b.Refactor(ctx); err != nil {
		return nil, err
	}
	return b.rejected, nil
}

// Combination returns the independent columns, and their multiples, that add
// up to the dependent column j. They are valid until the next call.
func (b *Basis) Combination(j int32) (columns []int32, multiples []float64) {
	v := b.SolveColumn(j)
	columns, multiples = v.Idx[:0], v.Val[:0]
	for k, position := range v.Idx {
		if column := b.column[position]; column >= 0 {
			columns, multiples = append(columns, column), append(multiples, v.Val[k])
		}
	}
	return columns, multiples
}

// residual solves B·x = r for an r without structure, and returns
// ‖r − B·x‖₁ relative to the terms that make it up.
func (b *Basis) residual() float64 {
	r, x := b.backward.sparse.x, b.last.full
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

// A meter is a run.Meter with a budget.
type meter struct {
	run.Meter
	budget float64
}

func (m *meter) check() error {
	if m.Work > m.budget {
		return ErrBudget
	}
	m.Spend(0)
	return m.Err
}
