package chol

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
)

func normalVector(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func multiplied(v []float64, by float64) []float64 {
	w := make([]float64, len(v))
	asm.Axpy(w, by, v)
	return w
}

// floatingGrid is the Laplacian of a grid with random weights and no boundary. Its
// null space is the constant vector.
func floatingGrid(tb testing.TB, rng *rand.Rand, side int) *csc.Matrix {
	var e triplets
	for i := range side * side {
		for _, j := range []int{i - 1, i - side} {
			if w := math.Exp(rng.NormFloat64()); j >= 0 && (j/side == i/side || j%side == i%side) {
				e.add(i, i, w)
				e.add(j, j, w)
				e.add(i, j, -w)
				e.add(j, i, -w)
			}
		}
	}
	return e.matrix(tb, side*side, side*side)
}

// On the larger grids rounding often leaves a last pivot that is not dropped.
func TestSolveTellsInconsistentSystemsFromConsistentOnes(t *testing.T) {
	rng, replaced := seeded(), map[int]bool{}
	var f Complete
	for side := 2; side < 100; side += 1 + side/8 {
		a, n := floatingGrid(t, rng, side), side*side
		must(t, factor(t.Context(), &f, a))
		replaced[f.Pivots().Replaced] = true
		for _, scale := range []float64{1, 1e-200, 1e200} {
			x, b, product := make([]float64, n), make([]float64, n), make([]float64, n)
			a.MulVec(b, multiplied(normalVector(rng, n), scale))
			must(t, f.Solve(x, b))
			a.MulVec(product, x)
			if asm.Axpy(product, -1, b); !(asm.MaxAbs(product) < 1e-9*asm.MaxAbs(b)) {
				t.Errorf("side %d: the residual is %g", side, asm.MaxAbs(product)/scale)
			}
			b[rng.IntN(n)] += 1e-3 * scale
			before := slices.Clone(b)
			if err := f.Solve(b, b); !errors.Is(err, ErrInconsistent) || !slices.Equal(b, before) {
				t.Errorf("side %d, scale %g, %+v: got %v, or x was changed", side, scale, f.Pivots(), err)
			}
		}
	}
	if !replaced[0] || !replaced[1] {
		t.Errorf("the numbers of dropped pivots were only %v", replaced)
	}
}

func TestSolveAcceptsAnIllConditionedSystem(t *testing.T) {
	const gap = 0x1p-42
	var f Complete
	must(t, factor(t.Context(), &f, square(t, 2, 1, 1-gap, 1-gap, 1)))
	x := []float64{gap, -gap}
	if err := f.Solve(x, x); err != nil || math.Abs(x[0]-1)+math.Abs(x[1]+1) > 1e-3 {
		t.Errorf("x = %v, want [1 -1]: %v", x, err)
	}
}

func TestSolveNamesItsFaults(t *testing.T) {
	for _, c := range []struct {
		a    *csc.Matrix
		b    []float64
		want string
	}{
		{square(t, 2, 1, 0, 0, 0), []float64{1, 1}, "no solution: row 1 is zero"},
		{square(t, 2, 1, 1, 1, 1), []float64{1, 2}, "no solution: row 1 depends"},
		{square(t, 2, 1, 2, 2, 1), []float64{1, 2}, "not positive definite"},
		{square(t, 2, 1, 1, 1, 0), []float64{1, 0}, "not positive definite"},
		{square(t, 2, 2, 1, 1, 2), []float64{1, math.NaN()}, "b[1] is NaN"},
		{square(t, 2, 2, 1, 1, 2), []float64{1}, "b has 1"},
		{square(t, 1, 1e-300), []float64{1e300}, "x[0] is too large"},
		{square(t, 1, -1), []float64{1}, "no factor"},
	} {
		var f Complete
		must(t, f.Analyze(t.Context(), c.a))
		factored := f.Factor(t.Context(), c.a)
		if err := f.Solve(slices.Clone(c.b), c.b); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v after %v, want %q", err, factored, c.want)
		}
	}
	var f Complete
	must(t, factor(t.Context(), &f, square(t, 2, 1, 1, 1, 1)))
	b := [][]float64{{2, 2}, {1, 2}}
	if err := f.SolveMany(b, b); err == nil || !strings.Contains(err.Error(), "right-hand side 1") || b[0][0]+b[0][1] != 2 {
		t.Errorf("got %v and %v", err, b)
	}
	if f.SolveMany(b, b[:1]) == nil {
		t.Error("two solutions for one right-hand side")
	}
}

// Powers of four scale the square roots exactly, and so change no bit.
func TestResultsFollowTheScaleOfTheData(t *testing.T) {
	for _, shape := range []shape{bushy, bordered} {
		s := shape.system(t, 1)
		n, _ := s.formed.Dims()
		_, _, val := s.formed.Raw()
		given, b := slices.Clone(val), normalVector(seeded(), n)
		solve := func(ofA, ofB float64) (complete, signed []float64) {
			copy(val, multiplied(given, ofA))
			f, k := s.complete(t.Context(), t), Signed{Negative: s.border}
			complete, signed = multiplied(s.b, ofB), multiplied(b, ofB)
			must(t, errors.Join(f.Solve(complete, complete), k.Analyze(t.Context(), s.formed), k.Factor(t.Context(), s.formed)))
			k.Solve(signed, signed)
			return multiplied(complete, ofA/ofB), multiplied(signed, ofA/ofB)
		}
		wantComplete, wantSigned := solve(1, 1)
		for _, by := range [][2]float64{{0x1p-900, 0x1p-900}, {0x1p900, 0x1p900}, {1, 0x1p-900}, {0x1p-900, 1}, {0x1p900, 1}} {
			if complete, signed := solve(by[0], by[1]); !slices.Equal(complete, wantComplete) || !slices.Equal(signed, wantSigned) {
				t.Errorf("%+v: scaling A and b by %g changes the solution", shape, by)
			}
		}
	}
}

func TestSolveManyAgreesWithEachSolve(t *testing.T) {
	for k, shape := range testShapes() {
		s, f := shape.system(t, 1), &Complete{Border: shape.border, Factorizations: manyUses, Single: k%4 == 0}
		lend(t, f, 2)
		must(t, factor(t.Context(), f, s.formed))
		var x, b [][]float64
		for rng := seeded(); len(b) < mostVectors+3; {
			x, b = append(x, make([]float64, shape.rows)), append(b, normalVector(rng, shape.rows))
		}
		want := make([]float64, shape.rows)
		if n := testing.AllocsPerRun(4, func() { must(t, errors.Join(f.SolveMany(x, b), f.Solve(want, b[0]))) }); n > 0 {
			t.Errorf("%+v: %v allocations", shape, n)
		}
		for v := range b {
			if f.Precondition(want, b[v]); !slices.Equal(x[v], want) {
				t.Errorf("%+v: solution %d differs", shape, v)
			}
		}
	}
}

func TestLogDet(t *testing.T) {
	// The determinant of the second differences of order n is n + 1.
	const n = 500
	var path triplets
	for i := range n {
		path.add(i, i, 2e300)
		if i > 0 {
			path.add(i, i-1, -1e300)
			path.add(i-1, i, -1e300)
		}
	}
	// That of I + 1·1ᵀ is the same.
	full := slices.Repeat([]float64{1}, n*n)
	for i := range n {
		full[i*n+i]++
	}
	for k, c := range []struct {
		f               *Complete
		a               *csc.Matrix
		want, tolerance float64
	}{
		{&Complete{}, path.matrix(t, n, n), math.Log(n+1) + n*math.Log(1e300), 1e-7},
		{&Complete{}, square(t, n, full...), math.Log(n + 1), 1e-10},
		{&Complete{Single: true}, square(t, n, full...), math.Log(n + 1), 1e-2},
		{&Complete{Border: 1}, square(t, 2, 3, 4, 4, -8), math.Log(5), 1e-14},
		{&Complete{}, new(csc.Matrix), 0, 0},
		{&Complete{}, square(t, 2, 1, 1, 1, 1), math.Inf(-1), 0},
		{&Complete{}, square(t, 2, 1, 0, 0, 0), math.Inf(-1), 0},
	} {
		must(t, factor(t.Context(), c.f, c.a))
		if got, err := c.f.LogDet(); err != nil || got != c.want && !(math.Abs(got-c.want) <= c.tolerance) {
			t.Errorf("case %d: got %v, want %v: %v", k, got, c.want, err)
		}
	}
	var f Complete
	_, unfactored := f.LogDet()
	must(t, factor(t.Context(), &f, square(t, 2, 1, 2, 2, 1)))
	if _, indefinite := f.LogDet(); unfactored == nil || indefinite == nil {
		t.Errorf("without a factor: %v; of an indefinite matrix: %v", unfactored, indefinite)
	}
}
