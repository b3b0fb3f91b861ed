package cg_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

// diagonal is a diagonal operator.
type diagonal []float64

func (d diagonal) Apply(y, x []float64) {
	for i := range y {
		y[i] = d[i] * x[i]
	}
}

func (d diagonal) Precondition(z, r []float64) { d.Apply(z, r) }

func TestVariantsSolveNormalEquationsWithoutAllocating(t *testing.T) {
	ctx, a := t.Context(), gen.Multicommodity(30, 4, 1).A
	m, n := a.Dims()
	rng := rand.New(rand.NewPCG(1, 1))
	d, f := make([]float64, n), make([]float64, n)
	for j := range d {
		d[j], f[j] = math.Exp(2*rng.NormFloat64()), rng.NormFloat64()
	}
	var normal csc.Normal
	var formed csc.Formed
	var factor chol.Controlled
	if err := errors.Join(normal.Reset(ctx, a), formed.Reset(ctx, a), formed.Fill(ctx, d),
		factor.Analyze(ctx, formed.Matrix()), factor.Factor(ctx, formed.Matrix(), 2)); err != nil {
		t.Fatal(err)
	}
	normal.SetDiagonal(d)
	b, x, product := make([]float64, m), make([]float64, m), make([]float64, m)
	normal.Root().MulVec(b, f)

	var s cg.Solver
	tall := transposed{normal.Root()}
	opt, zero := cg.Options{Precond: &factor, Tol: 1e-10}, make([]float64, n)
	for name, solve := range map[string]func() (cg.Result, error){
		"PCG":         func() (cg.Result, error) { return s.PCG(ctx, x, &normal, b, opt) },
		"CGNE":        func() (cg.Result, error) { return s.CGNE(ctx, x, normal.Root(), b, opt) },
		"CGNR":        func() (cg.Result, error) { return s.CGNR(ctx, x, tall, f, nil, opt) },
		"CGNR with c": func() (cg.Result, error) { return s.CGNR(ctx, x, tall, zero, b, opt) },
	} {
		allocs := testing.AllocsPerRun(3, func() {
			clear(x)
			if res, err := solve(); err != nil || res.Status != cg.Converged || res.Iterations == 0 {
				t.Fatalf("%s: %+v, %v", name, res, err)
			}
		})
		if allocs > 0 {
			t.Errorf("%s: %v allocations", name, allocs)
		}
		normal.Apply(product, x)
		if !slices.EqualFunc(product, b, func(u, v float64) bool { return math.Abs(u-v) < 1e-6 }) {
			t.Errorf("%s: the solution does not solve the system", name)
		}
		if res, _ := solve(); res.Iterations != 0 {
			t.Errorf("%s: %d iterations from the solution", name, res.Iterations)
		}
	}
}

// noisy rounds its products to float32, so that CG's updated residual goes on
// falling while the true one does not.
type noisy struct{ diagonal }

func (d noisy) Apply(y, x []float64) {
	for i := range y {
		y[i] = float64(float32(d.diagonal[i] * x[i]))
	}
}

func TestStatuses(t *testing.T) {
	spd, b := diagonal{1, 3, 7, 11}, []float64{0.1, 0.2, 0.3, 0.7}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx  context.Context
		a    cg.Operator
		b    []float64
		opt  cg.Options
		want cg.Status
	}{
		"no unknowns":             {t.Context(), spd, nil, cg.Options{}, cg.Converged},
		"zero right-hand side":    {t.Context(), spd, make([]float64, 4), cg.Options{}, cg.Converged},
		"absolute":                {t.Context(), spd, b, cg.Options{AbsTol: 1e-9}, cg.Converged},
		"limit":                   {t.Context(), spd, b, cg.Options{MaxIter: 2}, cg.IterationLimit},
		"indefinite":              {t.Context(), diagonal{1, 1, 1, -5}, b, cg.Options{}, cg.Breakdown},
		"indefinite M":            {t.Context(), spd, b, cg.Options{Precond: diagonal{-1, -1, -1, -1}}, cg.Breakdown},
		"NaN in A":                {t.Context(), diagonal{1, math.NaN(), 1, 1}, b, cg.Options{}, cg.NotFinite},
		"Inf in b":                {t.Context(), spd, []float64{1, math.Inf(1), 1, 1}, cg.Options{}, cg.NotFinite},
		"true residual stays put": {t.Context(), noisy{spd}, b, cg.Options{Tol: 1e-13}, cg.Stagnated},
		"cancelled":               {cancelled, spd, b, cg.Options{}, cg.Cancelled},
	} {
		res, err := new(cg.Solver).PCG(c.ctx, make([]float64, len(c.b)), c.a, c.b, c.opt)
		if err != nil || res.Status != c.want {
			t.Errorf("%s: got %v, %v; want %v", name, res.Status, err, c.want)
		}
	}
}

func TestWrongCallsAreErrors(t *testing.T) {
	var s cg.Solver
	ctx, two, three := t.Context(), make([]float64, 2), make([]float64, 3)
	g, _ := csc.FromTriplets[int](2, 3, nil, nil, nil)
	fail := func(_ cg.Result, err error) error { return err }
	for k, err := range []error{
		fail(s.PCG(ctx, two, diagonal{1, 1}, three, cg.Options{})),
		fail(s.PCG(ctx, two, diagonal{1, 1}, two, cg.Options{Tol: math.NaN()})),
		fail(s.CGNE(ctx, three, g, two, cg.Options{})),
		fail(s.CGNR(ctx, two, g, two, nil, cg.Options{})),
	} {
		if err == nil {
			t.Errorf("call %d: no error", k)
		}
	}
}

// transposed turns the matrix of CGNE into that of CGNR.
type transposed struct{ g *csc.Root }

func (t transposed) Dims() (rows, cols int)     { cols, rows = t.g.Dims(); return rows, cols }
func (t transposed) MulVec(y, x []float64)      { t.g.MulTransVec(y, x) }
func (t transposed) MulTransVec(y, x []float64) { t.g.MulVec(y, x) }

func TestMatricesThatDoNotFitAreErrors(t *testing.T) {
	ctx, wide := t.Context(), gen.QAP(3, 1).A
	m, n := wide.Dims()
	var normal csc.Normal
	var formed csc.Formed
	var factor chol.Complete
	var basis splitting.Preconditioner
	if err := errors.Join(normal.Reset(ctx, wide), formed.Reset(ctx, wide), formed.Fill(ctx, slices.Repeat([]float64{1}, n)),
		factor.Analyze(ctx, formed.Matrix()), factor.Factor(ctx, formed.Matrix()), basis.Reset(ctx, wide)); err != nil {
		t.Fatal(err)
	}
	var s cg.Solver
	ones := func(n int) []float64 { return slices.Repeat([]float64{1}, n) }
	refused := func(want string) func(cg.Result, error) {
		return func(res cg.Result, err error) {
			t.Helper()
			if err == nil || !strings.Contains(err.Error(), want) || res.Status != cg.Invalid {
				t.Errorf("got %v and %v, want %q", res.Status, err, want)
			}
		}
	}
	for _, a := range []cg.Operator{nil, (*csc.Matrix)(nil), (*csc.Normal)(nil)} {
		refused("nil")(s.PCG(ctx, ones(2), a, ones(2), cg.Options{}))
	}
	for _, g := range []cg.Matrix{nil, (*csc.Matrix)(nil), (*csc.Normal)(nil), (*csc.Root)(nil)} {
		refused("nil")(s.CGNE(ctx, ones(2), g, ones(2), cg.Options{}))
		refused("nil")(s.CGNR(ctx, ones(2), g, ones(2), nil, cg.Options{}))
	}
	for _, a := range []cg.Operator{wide, formed.Matrix(), &normal} {
		refused("length")(s.PCG(ctx, ones(n), a, ones(n), cg.Options{}))
		refused("length")(s.PCG(ctx, ones(n), a, make([]float64, n), cg.Options{}))
		refused("length")(s.PCG(ctx, make([]float64, n), a, ones(n), cg.Options{AbsTol: 2}))
	}
	refused("chol")(s.PCG(ctx, ones(2), diagonal{1, 2}, make([]float64, 2), cg.Options{Precond: &factor}))
	refused("diagonal")(s.PCG(ctx, ones(2), diagonal{1, 2}, ones(2), cg.Options{Precond: new(cg.Diagonal)}))
	refused("Update")(s.PCG(ctx, ones(m), &basis, ones(m), cg.Options{}))
	refused("chol")(s.PCG(ctx, ones(2), diagonal{1, 2}, ones(2), cg.Options{Precond: &factor}))
	refused("rows")(s.CGNE(ctx, ones(2), wide, ones(2), cg.Options{}))
	refused("Tol")(s.PCG(ctx, ones(2), diagonal{1, 2}, ones(2), cg.Options{Tol: -1}))

	for name, err := range map[string]error{
		"Normal.Reset": normal.Reset(ctx, nil), "Formed.Fill": formed.Fill(ctx, ones(1)), "Formed.Reset": formed.Reset(ctx, nil),
		"WriteMarket": csc.WriteMarket(io.Discard, nil), "splitting.Reset": basis.Reset(ctx, nil), "splitting.Update": basis.Update(ctx, nil),
		"Factor": factor.Factor(ctx, nil),
	} {
		if err == nil {
			t.Errorf("%s takes a matrix that is nil or of the wrong size", name)
		}
	}
	if res, err := s.PCG(ctx, make([]float64, 2), diagonal{1, 2}, ones(2), cg.Options{Precond: &factor}); err != nil || res.Status != cg.NotFinite {
		t.Errorf("after a failed Factor: %v, %v", res.Status, err)
	}
}

// floating returns the matrix of a grid that is held nowhere. Its null space is the constants.
func floating(side int) *csc.Matrix {
	a := gen.Poisson(2, side, gen.Uniform)
	for j := range side * side {
		idx, val := a.Col(j)
		val[slices.Index(idx, int32(j))] = float64(len(idx) - 1)
	}
	return a
}

func TestNoSolutionIsABreakdown(t *testing.T) {
	for _, side := range []int{2, 5, 12, 30} {
		a, n := floating(side), side*side
		var d cg.Diagonal
		if err := d.Reset(a); err != nil {
			t.Fatal(err)
		}
		for _, precond := range []cg.Preconditioner{nil, &d} {
			for offset, want := range map[float64]cg.Status{0: cg.Converged, 1e-4: cg.Breakdown, 1: cg.Breakdown} {
				b := make([]float64, n)
				a.MulVec(b, wave(n))
				b[0] += offset
				if res, err := new(cg.Solver).PCG(t.Context(), make([]float64, n), a, b, cg.Options{Precond: precond}); err != nil || res.Status != want {
					t.Errorf("side %d, offset %g: %+v and %v, want %v", side, offset, res, err, want)
				}
			}
		}
	}
}

func TestConditionIsEstimatedFromBelow(t *testing.T) {
	for _, condition := range []float64{1, 10, 1e3, 1e6} {
		a := make(diagonal, 200)
		for i := range a {
			a[i] = 7 * math.Pow(condition, float64(i)/199)
		}
		res, err := new(cg.Solver).PCG(t.Context(), make([]float64, 200), a, wave(200), cg.Options{MaxIter: 1e5})
		if err != nil || res.Condition > 1.001*condition || res.Condition < condition/2 {
			t.Errorf("%+v and %v, for a condition number of %g", res, err, condition)
		}
	}
}

func TestMonitorSeesEachIterationAndCanStop(t *testing.T) {
	var s cg.Solver
	a, b, x := gen.Poisson(2, 20, gen.Uniform), wave(400), make([]float64, 400)
	history, most := make([]float64, 0, 400), 400
	opt := cg.Options{Monitor: cg.MonitorFunc(func(res cg.Result) bool {
		history = append(history, res.Residual)
		return res.Iterations < most
	})}
	var res cg.Result
	solve := func() {
		history = history[:0]
		clear(x)
		res, _ = s.PCG(t.Context(), x, a, b, opt)
	}
	if allocs := testing.AllocsPerRun(1, solve); allocs > 0 || res.Status != cg.Converged || len(history) != res.Iterations {
		t.Errorf("%+v, with %d calls and %v allocations", res, len(history), allocs)
	}
	most = 5
	if solve(); res.Status != cg.Cancelled || res.Iterations != most || math.Abs(res.Residual/history[most-1]-1) > 1e-9 {
		t.Errorf("%+v after %v", res, history)
	}
}

func TestDiagonalUndoesScaling(t *testing.T) {
	const n = 60
	a, _ := csc.FromTriplets[int](n, n, nil, nil, nil)
	var d cg.Diagonal
	wide := gen.QAP(3, 1).A
	negative, _ := csc.FromRows([][]float64{{-1}})
	if d.Reset(a) != nil || d.Reset(nil) == nil || d.ResetRows(nil) == nil || d.Reset(wide) == nil || d.Reset(negative) == nil {
		t.Error("a zero diagonal is refused, or a wrong matrix accepted")
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		rows[i][i], rows[i][(i+1)%n] = 4*math.Pow(10, float64(i%5-2)), math.Pow(10, float64((i+1)%5-2))
	}
	g, _ := csc.FromRows(rows)
	var s cg.Solver
	var gt csc.Matrix
	gt.Transpose(g)
	quick := func(reset error) func(cg.Result, error) {
		return func(res cg.Result, err error) {
			if reset != nil || err != nil || res.Status != cg.Converged || res.Condition > 25./9 {
				t.Errorf("%+v, %v, %v", res, reset, err)
			}
		}
	}
	quick(d.ResetColumns(g))(s.CGNR(t.Context(), make([]float64, n), g, wave(n), nil, cg.Options{Precond: &d}))
	quick(d.ResetRows(&gt))(s.CGNE(t.Context(), make([]float64, n), &gt, wave(n), cg.Options{Precond: &d}))
}

func TestAToleranceBelowRoundingStagnatesSoon(t *testing.T) {
	var s cg.Solver
	var tall csc.Matrix
	tall.Transpose(gen.QAP(5, 1).A)
	rows, cols := tall.Dims()
	a, b, opt := floating(20), make([]float64, 400), cg.Options{Tol: 1e-25}
	a.MulVec(b, wave(400))
	check := func(res cg.Result, err error) {
		if err != nil || res.Status != cg.Stagnated || res.Iterations > 600 || res.Residual > 1e-11 {
			t.Errorf("%+v, %v", res, err)
		}
	}
	check(s.CGNR(t.Context(), make([]float64, cols), &tall, wave(rows), nil, opt))
	check(s.PCG(t.Context(), make([]float64, 400), a, b, opt))
}
