package lu

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

func fromColumns(t *testing.T, rows int, columns [][]float64) *csc.Matrix {
	ptr, idx, val := []int32{0}, []int32{}, []float64{}
	for _, column := range columns {
		for i, v := range column {
			if v != 0 {
				idx, val = append(idx, int32(i)), append(val, v)
			}
		}
		ptr = append(ptr, int32(len(idx)))
	}
	a := new(csc.Matrix)
	if err := a.Reset(rows, len(columns), ptr, idx, val); err != nil {
		t.Fatal(err)
	}
	return a
}

// randomColumns have up to length entries, which are ±1 if unit is set, so that they cancel.
func randomColumns(rng *rand.Rand, rows, cols, length int, unit bool) [][]float64 {
	columns := make([][]float64, cols)
	for j := range columns {
		columns[j] = make([]float64, rows)
		for range 1 + rng.IntN(length) {
			v := 1.0
			if !unit {
				v += rng.Float64()
			}
			columns[j][rng.IntN(rows)] = v * float64(1-2*rng.IntN(2))
		}
	}
	return columns
}

// rank is Gaussian elimination with partial pivoting.
func rank(columns [][]float64) (rank int) {
	var pivots [][]float64
	var rows []int
	for _, column := range columns {
		x := slices.Clone(column)
		for k, p := range pivots {
			asm.Axpy(x, -x[rows[k]]/p[rows[k]], p)
		}
		if largest := asm.MaxAbs(x); largest > 1e-8 {
			pivots = append(pivots, x)
			rows = append(rows, slices.IndexFunc(x, func(v float64) bool { return math.Abs(v) == largest }))
		}
	}
	return len(pivots)
}

func (v *Vector) full(m int) []float64 {
	x := make([]float64, m)
	for k, i := range v.Idx {
		x[i] = v.Val[k]
	}
	return x
}

func unitVector(m, i int) []float64 {
	x := make([]float64, m)
	x[i] = 1
	return x
}

// checkSolves multiplies the result of each kind of solve back by B.
func checkSolves(t *testing.T, rng *rand.Rand, b *Basis, columns [][]float64) {
	t.Helper()
	m := b.m
	inPosition := func(position int) []float64 {
		j := b.Columns()[position]
		if j < 0 {
			return unitVector(m, int(Artificial(j)))
		}
		return columns[j]
	}
	check := func(name string, x, rhs []float64, transposed bool) {
		r := slices.Clone(rhs)
		for position := range m {
			if transposed {
				r[position] -= asm.Dot(inPosition(position), x)
			} else {
				asm.Axpy(r, -x[position], inPosition(position))
			}
		}
		if miss := math.Sqrt(asm.Dot(r, r)); !(miss < 1e-9*(1+asm.MaxAbs(x))) {
			t.Fatalf("%s after %d updates misses by %g", name, b.Updates(), miss)
		}
	}
	j, position := rng.IntN(len(columns)), rng.IntN(m)
	check("SolveColumn", b.SolveColumn(int32(j)).full(m), columns[j], false)
	check("SolveRow", b.SolveRow(int32(position)).full(m), unitVector(m, position), true)
	x, rhs := make([]float64, m), randomColumns(rng, m, 1, 4*m, false)[0]
	b.Solve(x, rhs)
	check("Solve", x, rhs, false)
	b.SolveTrans(x, slices.Clone(rhs))
	check("SolveTrans", x, rhs, true)
}

func TestFactorRevealsRankAndSolvesThroughUpdates(t *testing.T) {
	var b Basis
	blocks, sparseUpdates, denseUpdates := 0, 0, 0
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 0))
		m := 1 + rng.IntN(200)
		columns := randomColumns(rng, m, 3*m, []int{2, 3, 6, 30}[seed%4], seed%3 == 0)
		offered := rng.IntN(3 * m / 2)
		b.Reset(fromColumns(t, m, columns), nil)
		if err := b.Factor(t.Context(), run.Iota(nil, offered)); err != nil {
			t.Fatal(err)
		}
		if got, want := offered-len(b.Rejected()), rank(columns[:offered]); got != want {
			t.Fatalf("seed %d: rank %d, want %d", seed, got, want)
		}
		blocks += min(b.block.rank/panel, 1)
		for step := range 40 {
			if step%10 == 0 {
				checkSolves(t, rng, &b, columns)
			}
			v := b.SolveColumn(int32(rng.IntN(len(columns))))
			k := rng.IntN(len(v.Idx))
			if math.Abs(v.Val[k]) < 0.3*asm.MaxAbs(v.Val) {
				continue
			}
			b.SolveRow(v.Idx[k])
			b.Exchange(v.Idx[k], v.Val[k])
		}
		sparseUpdates, denseUpdates = sparseUpdates+len(b.border.y.Idx), denseUpdates+len(b.border.y.dense)
		if err := b.Factor(t.Context(), b.Columns()); err != nil || len(b.Rejected()) > 0 {
			t.Fatalf("seed %d: factoring again: %v, rejected %v", seed, err, b.Rejected())
		}
		b.Pack()
		checkSolves(t, rng, &b, columns)
	}
	if blocks == 0 || sparseUpdates == 0 || denseUpdates == 0 {
		t.Errorf("a path went untested: %d blocks, %d sparse and %d dense update entries", blocks, sparseUpdates, denseUpdates)
	}
}

// The bases have more rows than a group of marks, and get as many updates as there is room for.
func TestHalfSolvesGiveThePivotAndAnUpdate(t *testing.T) {
	var b Basis
	denseCorners := 0
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 7))
		m := 520 + rng.IntN(100)
		columns := randomColumns(rng, m, 3*m, []int{2, 4, 12}[seed%3], seed%2 == 0)
		b.Reset(fromColumns(t, m, columns), nil)
		if err := b.Factor(t.Context(), run.Iota(nil, m)); err != nil {
			t.Fatal(err)
		}
		for b.Updates() < b.border.room {
			j := int32(rng.IntN(len(columns)))
			v := b.SolveColumn(j)
			k := slices.IndexFunc(v.Val, func(x float64) bool { return math.Abs(x) == asm.MaxAbs(v.Val) })
			position, want := v.Idx[k], v.Val[k]
			b.SolveColumn(0)
			b.PrepareColumn(j)
			b.PrepareRow(position)
			if got := b.Pivot(); !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
				t.Fatalf("seed %d: pivot %d is %v from the halves, and %v in the column", seed, b.Updates(), got, want)
			}
			b.Exchange(position, want)
		}
		if !b.RefactorDue(0) {
			t.Errorf("seed %d: a full border calls for no refactorisation", seed)
		}
		checkSolves(t, rng, &b, columns)
		last := b.border.y.spikes[b.Updates()-1]
		denseCorners += min(last.denseHi-last.denseMid, 1)
	}
	if denseCorners == 0 {
		t.Error("no spike was dense in the corner")
	}
}

// swap brings in column j at its largest entry, and returns the column and the row of the pivot.
func swap(b *Basis, j int) (column, row *Vector) {
	column = b.SolveColumn(int32(j))
	largest := asm.MaxAbs(column.Val)
	at := slices.IndexFunc(column.Val, func(x float64) bool { return math.Abs(x) == largest })
	row = b.SolveRow(column.Idx[at])
	b.Exchange(column.Idx[at], column.Val[at])
	return column, row
}

// The basis is large enough for the block to be shared,
// and has rows without a pivot beyond the block's last panel.
func TestThreadsChangeNoBit(t *testing.T) {
	m, least := 1100, 6*panel
	if testing.Short() {
		m, least = 700, 3*panel
	}
	columns := randomColumns(rand.New(rand.NewPCG(1, 4)), m, 2*m, 30, false)
	a := fromColumns(t, m, columns)
	var results [3][]float64
	for k := range results {
		ctx := t.Context()
		rng := rand.New(rand.NewPCG(1, 5))
		var b Basis
		b.Reset(a, runtest.Team(t, k+1))
		if err := b.Factor(ctx, run.Iota(nil, m-100)); err != nil {
			t.Fatal(err)
		}
		for j := m; j < m+m/4; j++ {
			column, row := swap(&b, j)
			results[k] = slices.Concat(column.Val, row.Val)
		}
		if checkSolves(t, rng, &b, columns); !slices.Equal(results[k], results[0]) {
			t.Errorf("%d threads change the solves", k+1)
		}
		if d := &b.block; d.rank < least || len(d.rows) < d.rank+panel {
			t.Fatalf("the block has only %d rows and rank %d", len(d.rows), d.rank)
		}
	}
}

func TestCancelledFactorReturnsTheError(t *testing.T) {
	var b Basis
	b.Reset(fromColumns(t, 300, randomColumns(rand.New(rand.NewPCG(1, 2)), 300, 300, 12, false)), nil)
	for polls := 0; ; polls++ {
		ctx := runtest.CancelAfter(t, polls)
		err := b.Factor(ctx, run.Iota(nil, 300))
		if ctx.Fired() != errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: cancelled %v, error %v", polls, ctx.Fired(), err)
		}
		if err == nil {
			return
		}
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	a := fromColumns(t, 300, randomColumns(rand.New(rand.NewPCG(1, 3)), 300, 320, 12, false))
	var b Basis
	columns := run.Iota(nil, 300)
	allocs := testing.AllocsPerRun(2, func() {
		b.Reset(a, nil)
		if err := b.Factor(t.Context(), columns); err != nil {
			t.Fatal(err)
		}
		for j := 300; j < 320; j++ {
			swap(&b, j)
		}
	})
	if allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}

// A band with some full columns would take quadratic work if each pivot read them.
func TestDenseColumnsArePostponed(t *testing.T) {
	const m, full = 1500, 3
	rng := rand.New(rand.NewPCG(1, 7))
	columns := make([][]float64, m+full)
	for j := range columns {
		columns[j] = make([]float64, m)
		for i := range m {
			if band := i - (j - full); j < full || -1 <= band && band <= 1 {
				columns[j][i] = rng.Float64() - 0.5
			}
		}
		if j >= full {
			columns[j][j-full] += 2
		}
	}
	var b Basis
	b.Reset(fromColumns(t, m, columns), nil)
	if err := b.Factor(t.Context(), run.Iota(nil, m)); err != nil {
		t.Fatal(err)
	}
	if len(b.Rejected()) > 0 || b.Work() > m*m/2 {
		t.Errorf("%d columns were rejected, after %g work", len(b.Rejected()), b.Work())
	}
	checkSolves(t, rng, &b, columns)
}
