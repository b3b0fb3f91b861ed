package standard

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

func TestFormOfASmallProgram(t *testing.T) {
	inf := math.Inf(1)
	var b ipcg.Builder
	x, fixed, y := b.Var("x", 0, 8), b.Var("fixed", 2, 2), b.Var("y", -inf, inf)
	b.Between("free", -inf, inf, x.Times(1))
	b.Equal("equation", 6, x.Times(1), fixed.Times(1), y.Times(2))
	b.Between("ranged", 4, 20, x.Times(-1))
	b.AtMost("capped", 4, y.Times(1))
	b.Minimize(x.Times(2), fixed.Times(5), y.Times(-2))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	var f Form
	if err := f.Reset(t.Context(), p); err != nil {
		t.Fatal(err)
	}
	// The matrix is left alone; x is in units of 4, and the costs of 2.
	point, direction, dual := make([]float64, 3), []float64{9, 9, 9}, []float64{9, 9, 9, 9}
	f.Point(point, []float64{3, -1, 0, 0})
	f.Direction(direction, []float64{3, -1, 0, 0})
	f.Dual(dual, []float64{1, 2, 3})
	_, _, entries := f.A.Raw()
	for name, c := range map[string][2][]float64{
		"entries":   {entries, {1, -1, 2, 1, -1, 1}},
		"B":         {f.B, {1, 1, 1}},
		"C":         {f.C, {1, -1, 0, 0}},
		"Lower":     {f.Lower, {0, -inf, 0, 0}},
		"Upper":     {f.Upper, {2, inf, 4, inf}},
		"point":     {point, {8, 2, -4}},
		"direction": {direction, {3, 0, -1}},
		"dual":      {dual, {0, 2, 4, 6}},
		"objective": {{f.Objective(1)}, {18}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

// A point and duals of the form must mean the same in the source: its objective,
// its rows and its reduced costs.
func TestScalingRoundTrip(t *testing.T) {
	var f Form
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(200) {
		p := gen.Rescale(gen.Random(seed).Problem, seed)
		if err := f.Reset(t.Context(), p); err != nil {
			t.Fatal(err)
		}
		near := func(what string, got, want float64) {
			if !(math.Abs(got-want) <= 1e-9*(1+math.Abs(want))) {
				t.Errorf("seed %d: %s is %v, want %v", seed, what, got, want)
			}
		}
		x, y, objective := make([]float64, len(f.C)), make([]float64, len(f.B)), 0.0
		for k := range f.col { // the slacks stay at 0
			x[k] = min(max(rng.NormFloat64(), f.Lower[k]), f.Upper[k])
			objective += f.C[k] * x[k]
		}
		for r := range y {
			y[r] = rng.NormFloat64()
		}
		sourceX, sourceY := make([]float64, len(p.Cost)), make([]float64, len(p.RowLower))
		f.Point(sourceX, x)
		f.Dual(sourceY, y)
		near("the objective", f.Objective(objective), p.Objective(sourceX))

		activity, priced := products(p.A, sourceX, sourceY)
		formActivity, formPriced := products(&f.A, x, y)
		for i, r := range f.row {
			bound := p.RowUpper[i]
			if math.Abs(p.RowLower[i]) < math.Abs(bound) {
				bound = p.RowLower[i]
			}
			if r >= 0 {
				near("a residual", (formActivity[r]-f.B[r])*f.primalUnit/f.factors.Row[i], activity[i]-bound)
			}
		}
		for k, j := range f.col {
			near("a reduced cost", (f.C[k]-formPriced[k])*f.dualUnit/f.factors.Col[j], p.Cost[j]-priced[j])
		}
	}
}

// products returns A·x and Aᵀ·y.
func products(a *csc.Matrix, x, y []float64) (ax, aty []float64) {
	ax, aty = make([]float64, len(y)), make([]float64, len(x))
	a.MulVec(ax, x)
	a.MulTransVec(aty, y)
	return ax, aty
}

func TestScalingEvensOutARescaledModel(t *testing.T) {
	var f Form
	if err := f.Reset(t.Context(), gen.Rescale(gen.QAP(4, 1), 1)); err != nil {
		t.Fatal(err)
	}
	_, _, entries := f.A.Raw()
	least, most := math.Inf(1), 0.0
	for _, v := range entries {
		least, most = min(least, math.Abs(v)), max(most, math.Abs(v))
	}
	if least < 1.0/16 || most != 1 {
		t.Errorf("entries from %v to %v", least, most)
	}
}
