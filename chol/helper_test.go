package chol

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// triplets collect the entries of a matrix.
type triplets struct {
	row, col []int
	val      []float64
}

func (e *triplets) add(i, j int, v float64) {
	e.row, e.col, e.val = append(e.row, i), append(e.col, j), append(e.val, v)
}

func (e *triplets) matrix(tb testing.TB, rows, cols int) *csc.Matrix {
	tb.Helper()
	a, err := csc.FromTriplets(rows, cols, e.row, e.col, e.val)
	must(tb, err)
	return a
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// square returns the matrix with the nonzeros among the n×n values.
func square(tb testing.TB, n int, values ...float64) *csc.Matrix {
	var e triplets
	for k, v := range values {
		if v != 0 {
			e.add(k/n, k%n, v)
		}
	}
	return e.matrix(tb, n, n)
}

// A shape describes a random A: columns of perColumn entries within reach of
// each other, unit columns if slack, and border columns of borderRows entries.
type shape struct {
	rows, cols, perColumn, reach int
	slack                        bool
	border, borderRows           int
}

// A system is A·D·Aᵀ, as an operator and formed, with a consistent right-hand side.
type system struct {
	a, formed *csc.Matrix
	d, b      []float64
	border    int
}

func (s shape) system(tb testing.TB, seed uint64) *system {
	rng := rand.New(rand.NewPCG(seed, 7))
	var e triplets
	var border []int32
	cols := s.cols + s.border
	for j := range cols {
		first, reach, entries := rng.IntN(s.rows), s.reach, s.perColumn
		if j >= s.cols {
			border, reach, entries = append(border, int32(j)), s.rows, s.borderRows
		}
		for range entries {
			e.add((first+rng.IntN(reach))%s.rows, j, rng.NormFloat64())
		}
	}
	for i := 0; s.slack && i < s.rows; i, cols = i+1, cols+1 {
		e.add(i, cols, 1)
	}
	return newSystem(tb, rng, e.matrix(tb, s.rows, cols), border)
}

func newSystem(tb testing.TB, rng *rand.Rand, a *csc.Matrix, border []int32) *system {
	rows, cols := a.Dims()
	s := &system{a: a, d: make([]float64, cols), b: make([]float64, rows), border: len(border)}
	for j := range s.d {
		s.d[j] = math.Exp(rng.NormFloat64())
	}
	product := csc.Formed{Border: border}
	must(tb, product.Reset(context.Background(), a))
	must(tb, product.Fill(context.Background(), s.d))
	s.formed = product.Matrix()
	x := make([]float64, rows)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	s.Apply(s.b, x)
	return s
}

func (s *system) Apply(y, x []float64) {
	w := make([]float64, len(s.d))
	s.a.MulTransVec(w, x)
	for j, d := range s.d {
		w[j] *= d
	}
	s.a.MulVec(y, w)
}

func (s *system) solve(p cg.Preconditioner) []float64 {
	x := make([]float64, len(s.b))
	p.Precondition(x, s.b)
	return x
}

// residual is the relative residual that one solve with p leaves.
func (s *system) residual(p cg.Preconditioner) float64 {
	y := make([]float64, len(s.b))
	s.Apply(y, s.solve(p))
	var wrong, size float64
	for i, b := range s.b {
		wrong, size = math.Hypot(wrong, y[i]-b), math.Hypot(size, b)
	}
	return wrong / max(size, math.SmallestNonzeroFloat64)
}

// iterations is the number that CG takes with p.
func (s *system) iterations(tb testing.TB, p cg.Preconditioner) int {
	tb.Helper()
	res, err := new(cg.Solver).PCG(context.Background(), make([]float64, len(s.b)), s, s.b, cg.Options{Precond: p, Tol: 1e-9})
	if err != nil || res.Status != cg.Converged {
		tb.Fatalf("CG: %+v, %v", res, err)
	}
	return res.Iterations
}

// manyUses make Analyze reduce fill, where for one it might keep a band.
const manyUses = 30

func (s *system) complete(ctx context.Context, tb testing.TB) *Complete {
	tb.Helper()
	f := &Complete{Border: s.border, Factorizations: manyUses}
	must(tb, f.Analyze(ctx, s.formed))
	must(tb, f.Factor(ctx, s.formed))
	return f
}

func (s *system) controlled(ctx context.Context, tb testing.TB, eta int) *Controlled {
	tb.Helper()
	f := &Controlled{Border: s.border}
	must(tb, f.Analyze(ctx, s.formed))
	must(tb, f.Factor(ctx, s.formed, eta))
	return f
}

// lend gives f a team for the length of the test.
func lend(tb testing.TB, f factorizer, size int) *run.Team {
	team := runtest.Team(tb, size)
	if complete, ok := f.(*Complete); ok {
		complete.Workers = (*csc.Workers)(team)
	} else {
		f.(*withEta).Workers = (*csc.Workers)(team)
	}
	return team
}

// Shapes that between them reach thin columns, subtrees, panels of several
// blocks, and borders of one and of several panels.
var (
	banded     = shape{rows: 3000, cols: 3000, perColumn: 2, reach: 8, slack: true}
	bushy      = shape{rows: 4000, cols: 6000, perColumn: 3, reach: 60, slack: true}
	filled     = shape{rows: 1200, cols: 2400, perColumn: 3, reach: 1200, slack: true}
	bordered   = shape{rows: 500, cols: 700, perColumn: 3, reach: 40, slack: true, border: 3, borderRows: 400}
	wideBorder = shape{rows: 2000, cols: 3000, perColumn: 3, reach: 30, slack: true, border: 230, borderRows: 6}
)

// testShapes leaves out the slowest shapes under -short.
func testShapes() []shape {
	if testing.Short() {
		return []shape{bushy, bordered}
	}
	return []shape{banded, bushy, filled, bordered, wideBorder}
}

// small returns a random shape of full rank.
func small(seed uint64) shape {
	rng := rand.New(rand.NewPCG(seed, 1))
	rows := 1 + rng.IntN(120)
	return shape{rows, rng.IntN(2 * rows), 1 + rng.IntN(5), 1 + rng.IntN(rows), true, rng.IntN(2) * rng.IntN(12), 1 + rng.IntN(rows)}
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
