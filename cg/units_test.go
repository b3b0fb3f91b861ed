package cg_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

func times(x []float64, exponent int) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = math.Ldexp(v, exponent)
	}
	return y
}

func wave(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = math.Cos(float64(i))
	}
	return v
}

// Powers of two change no digit, so the same steps must be taken at any scale.
func TestScaleChangesNoBit(t *testing.T) {
	var s cg.Solver
	for _, variant := range []struct {
		name  string
		power int // of the matrix in the solution
		reset func(*cg.Diagonal, *csc.Matrix) error
		solve func(x []float64, a *csc.Matrix, b []float64, opt cg.Options) (cg.Result, error)
	}{
		{"PCG", 1, (*cg.Diagonal).Reset, func(x []float64, a *csc.Matrix, b []float64, opt cg.Options) (cg.Result, error) {
			return s.PCG(t.Context(), x, a, b, opt)
		}},
		{"CGNE", 2, (*cg.Diagonal).ResetRows, func(x []float64, a *csc.Matrix, b []float64, opt cg.Options) (cg.Result, error) {
			return s.CGNE(t.Context(), x, a, b, opt)
		}},
		{"CGNR", 1, (*cg.Diagonal).ResetColumns, func(x []float64, a *csc.Matrix, b []float64, opt cg.Options) (cg.Result, error) {
			return s.CGNR(t.Context(), x, a, b, nil, opt)
		}},
	} {
		solve := func(ofA, ofB int, preconditioned bool) ([]float64, cg.Result) {
			a := gen.Poisson(2, 9, gen.Anisotropic)
			_, _, val := a.Raw()
			copy(val, times(val, ofA))
			var d cg.Diagonal
			var opt cg.Options
			if preconditioned {
				opt.Precond = &d
			}
			x, err := make([]float64, 81), variant.reset(&d, a)
			res, solveErr := variant.solve(x, a, times(wave(81), ofB), opt)
			if err := errors.Join(err, solveErr); err != nil {
				t.Fatal(err)
			}
			return times(x, variant.power*ofA-ofB), res
		}
		for _, preconditioned := range []bool{false, true} {
			want, plain := solve(0, 0, preconditioned)
			for _, ofA := range []int{-900, -560, -280, -100, 0, 100, 280, 560, 900} {
				for _, ofB := range []int{-900, -560, -280, 0, 280, 560, 900} {
					got, res := solve(ofA, ofB, preconditioned)
					switch ofX := max(ofB-variant.power*ofA, variant.power*ofA-ofB); {
					case ofX > 1100 && res.Status == cg.Converged:
						t.Errorf("%s, 2^%d and 2^%d: converged on a solution that float64 cannot hold", variant.name, ofA, ofB)
					case ofX < 950 && (res.Status != cg.Converged || res.Iterations != plain.Iterations || !slices.Equal(got, want)):
						t.Errorf("%s, 2^%d and 2^%d, preconditioned %v: %+v, want %+v", variant.name, ofA, ofB, preconditioned, res, plain)
					}
				}
			}
		}
	}
}

func TestTinyRightHandSides(t *testing.T) {
	var s cg.Solver
	ctx, tiny := t.Context(), 1e-170
	check := func(name string, x []float64, want ...float64) func(cg.Result, error) {
		return func(res cg.Result, err error) {
			if err != nil || res.Status != cg.Converged || res.Residual > 1e-7*tiny ||
				!slices.EqualFunc(x, want, func(u, v float64) bool { return math.Abs(u/tiny-v) < 1e-7 }) {
				t.Errorf("%s: %+v and %v, with x = %v", name, res, err, x)
			}
		}
	}
	a, _ := csc.FromRows([][]float64{{2, 1.5}, {1.5, 3}})
	b, x := []float64{tiny, 2 * tiny}, []float64{1, 1}
	check("from far away", x, 0, 2./3)(s.PCG(ctx, x, a, b, cg.Options{}))
	clear(x)
	check("AbsTol", x, 0, 2./3)(s.PCG(ctx, x, a, b, cg.Options{AbsTol: 1e-9 * tiny}))
	g, _ := csc.FromRows([][]float64{{0}, {2}})
	x = []float64{0}
	check("b all but orthogonal to G", x, 0.5)(s.CGNR(ctx, x, g, []float64{1, tiny}, nil, cg.Options{}))
	check("c alone", x, 0.25)(s.CGNR(ctx, x, g, []float64{0, 0}, []float64{tiny}, cg.Options{}))
	check("b and c", x, 0.75)(s.CGNR(ctx, x, g, []float64{0, tiny}, []float64{tiny}, cg.Options{}))
}
