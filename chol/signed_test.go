package chol

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// Every other column goes to the negative block, so that thin columns and panels
// of both signs update each other.
func TestSignedSolvesQuasiDefiniteSystemsOnAnyTeam(t *testing.T) {
	shapes := testShapes()
	for seed := range uint64(60) {
		shapes = append(shapes, small(seed))
	}
	var f Signed
	for k, shape := range shapes {
		shape.border = shape.cols / 2
		shape.borderRows = min(shape.rows, 1+k%4)
		s := shape.system(t, uint64(k))
		n, _ := s.formed.Dims()
		rng := rand.New(rand.NewPCG(1, uint64(k)))
		want, b := make([]float64, n), make([]float64, n)
		for i := range want {
			want[i] = rng.NormFloat64()
		}
		s.formed.MulVec(b, want)
		f.Factorizations = k % 3 * manyUses
		var solutions [2][]float64
		for helpers := range solutions {
			f.Negative, f.Workers = shape.border, (*csc.Workers)(runtest.Team(t, 1+helpers))
			must(t, f.Analyze(t.Context(), s.formed))
			if k%2 == helpers {
				f.Trim()
			}
			must(t, f.Factor(t.Context(), s.formed))
			solutions[helpers] = slices.Clone(b)
			f.Solve(solutions[helpers], solutions[helpers])
		}
		for i, x := range solutions[0] {
			if !(math.Abs(x-want[i]) < 1e-6) || x != solutions[1][i] || f.Pivots().Replaced > 0 {
				t.Fatalf("%+v: x[%d] is %v, and %v on two threads, want %v; %+v", shape, i, x, solutions[1][i], want[i], f.Pivots())
			}
		}
	}
}

func TestSignedRefusesADiagonalOfTheWrongSign(t *testing.T) {
	f, a := Signed{Negative: 1}, square(t, 2, 1, 1, 1, 1)
	must(t, f.Analyze(t.Context(), a))
	if err := f.Factor(t.Context(), a); err == nil || !strings.Contains(err.Error(), "row 1") {
		t.Errorf("got %v", err)
	}
}

func TestSignedRefusesVectorsThatDoNotFit(t *testing.T) {
	f, a := Signed{Negative: 1}, square(t, 2, 1, 0, 0, -1)
	refuses := func(x, b []float64) bool {
		f.Solve(x, b)
		return math.IsNaN(x[0]) && f.SolveMany([][]float64{x}, [][]float64{b}) != nil
	}
	if !refuses(make([]float64, 2), make([]float64, 2)) {
		t.Error("solves without a factor")
	}
	must(t, f.Analyze(t.Context(), a))
	must(t, f.Factor(t.Context(), a))
	if !refuses(make([]float64, 3), make([]float64, 2)) || !refuses(make([]float64, 2), nil) {
		t.Error("lengths are not checked")
	}
	x := [][]float64{{1, 2}, {3, 4}}
	if err := f.SolveMany(x, x); err != nil || !slices.Equal(slices.Concat(x...), []float64{1, -2, 3, -4}) {
		t.Errorf("x = %v: %v", x, err)
	}
}
