package csc

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/runtest"
)

func randomMatrix(t *testing.T, rng *rand.Rand, rows, cols, entries int) *Matrix {
	var i, j []int
	var v []float64
	for range min(entries, rows*cols) {
		i, j, v = append(i, rng.IntN(rows)), append(j, rng.IntN(cols)), append(v, rng.NormFloat64())
	}
	a, err := FromTriplets(rows, cols, i, j, v)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func positiveVector(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 0.1 + rng.Float64()
	}
	return v
}

func assertClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-10*(1+math.Abs(b)) }) {
		t.Fatalf("%s is wrong at length %d", what, len(want))
	}
}

// plainNormal returns A·D·Aᵀ·p.
func plainNormal(a *Matrix, d, p []float64) []float64 {
	w, y := make([]float64, a.cols), make([]float64, a.rows)
	a.MulTransVec(w, p)
	for j := range w {
		w[j] *= d[j]
	}
	a.MulVec(y, w)
	return y
}

var testShapes = [][3]int{{0, 0, 0}, {0, 3, 0}, {3, 0, 0}, {1, 1, 1}, {7, 20, 30}, {40, 9, 200}, {3000, 25000, 220000}}

func TestBuildSortsAndAdds(t *testing.T) {
	a, err := New(3, 2, []int{0, 3, 4}, []int{2, 0, 2, 1}, []float64{1, 2, 3, 4})
	if err != nil {
		t.Fatal(err)
	}
	ptr, idx, val := a.Raw()
	if !slices.Equal(ptr, []int32{0, 2, 3}) || !slices.Equal(idx, []int32{0, 2, 1}) || !slices.Equal(val, []float64{2, 4, 4}) {
		t.Errorf("got %v %v %v", ptr, idx, val)
	}
}

func TestBuildErrorsNameThePlace(t *testing.T) {
	fail := func(_ *Matrix, err error) error { return err }
	one := []float64{1}
	for want, err := range map[string]error{
		"row 2, column 0 is outside":  fail(FromTriplets(2, 2, []int{2}, []int{0}, one)),
		"row 0, column -1 is outside": fail(FromTriplets(2, 2, []int{0}, []int{-1}, one)),
		"row 4294967296, column 0":    fail(FromTriplets(2, 2, []int64{1 << 32}, []int64{0}, one)),
		"column 1: the value is NaN":  fail(FromTriplets(2, 2, []int{0}, []int{1}, []float64{math.NaN()})),
		"the value is +Inf":           fail(FromTriplets(1, 1, []int{0, 0}, []int{0, 0}, []float64{1e308, 1e308})),
		"0 column indices":            fail(FromTriplets(2, 2, []int{0}, nil, one)),
		"-1 rows":                     fail(FromTriplets[int](-1, 2, nil, nil, nil)),
		"2 column pointers":           fail(New(2, 2, []int{0, 1}, []int{0}, one)),
		"column 1 ends at 1":          fail(New(2, 2, []int{0, 5, 1}, []int{0}, one)),
		"must strictly increase":      new(Matrix).Reset(2, 1, []int32{0, 2}, []int32{1, 1}, []float64{1, 1}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNormalMatchesPlainLoops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	ctx := t.Context()
	n, serial := Normal{Workers: (*Workers)(runtest.Team(t, 3))}, Normal{}
	for _, shape := range testShapes {
		a := randomMatrix(t, rng, shape[0], shape[1], shape[2])
		d, x, p := positiveVector(rng, a.cols), positiveVector(rng, a.cols), positiveVector(rng, a.rows)
		y, wantY := make([]float64, a.rows), make([]float64, a.rows)
		w, wantW := make([]float64, a.cols), make([]float64, a.cols)
		if err := errors.Join(n.Reset(ctx, a), serial.Reset(t.Context(), a)); err != nil {
			t.Fatal(err)
		}
		n.SetDiagonal(d)
		serial.SetDiagonal(d)

		n.MulVec(y, x)
		a.MulVec(wantY, x)
		assertClose(t, "A·x", y, wantY)
		n.MulTransVec(w, p)
		var transposed Matrix
		transposed.Transpose(a)
		transposed.MulVec(wantW, p)
		assertClose(t, "Aᵀ·p", w, wantW)
		n.Root().MulTransVec(w, p)
		n.Root().MulVec(y, w)
		assertClose(t, "G·Gᵀ·p", y, plainNormal(a, d, p))
		n.Apply(y, p)
		assertClose(t, "A·D·Aᵀ·p", y, plainNormal(a, d, p))
		if serial.Apply(wantY, p); !slices.Equal(y, wantY) {
			t.Error("the product depends on the thread count")
		}
		if allocs := testing.AllocsPerRun(2, func() { _ = serial.Reset(t.Context(), a); serial.Apply(y, p) }); allocs > 0 {
			t.Errorf("%v allocations", allocs)
		}
	}
}

func TestFormedMatchesOperator(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	ctx, f := t.Context(), Formed{Workers: (*Workers)(runtest.Team(t, 2))}
	for _, shape := range testShapes {
		a := randomMatrix(t, rng, shape[0], shape[1], shape[2])
		for _, border := range [][]int32{nil, {5, 2}} {
			if len(border) > 0 && a.cols <= 5 {
				continue
			}
			f.Border = border
			d, p := positiveVector(rng, a.cols), positiveVector(rng, a.rows)
			if err := errors.Join(f.Reset(ctx, a), f.Fill(ctx, positiveVector(rng, a.cols)), f.Fill(ctx, d)); err != nil {
				t.Fatal(err)
			}
			product := f.Matrix()
			if err := new(Matrix).Reset(product.rows, product.cols, product.ptr, product.idx, product.val); err != nil {
				t.Fatal(err)
			}
			// With the border's unknowns at D·Uᵀ·p, its rows vanish and the rest are A·D·Aᵀ·p.
			want, w := plainNormal(a, d, p), make([]float64, a.cols)
			a.MulTransVec(w, p)
			for _, j := range border {
				p, want = append(p, d[j]*w[j]), append(want, 0)
			}
			got := make([]float64, len(p))
			product.MulVec(got, p)
			assertClose(t, "the formed product", got, want)
		}
	}
}

func TestFormedRespectsItsLimit(t *testing.T) {
	f := Formed{MaxNonzeros: 100}
	if err := f.Reset(t.Context(), randomMatrix(t, rand.New(rand.NewPCG(3, 3)), 50, 2, 80)); err != ErrTooLarge {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	if f.product.idx != nil {
		t.Error("the product was allocated")
	}
}

func TestStaleCopyOfANormalWritesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	small, large := randomMatrix(t, rng, 40, 60, 3), randomMatrix(t, rng, 400, 600, 3)
	var original Normal
	if err := errors.Join(original.Reset(t.Context(), large), original.Reset(t.Context(), small)); err != nil {
		t.Fatal(err)
	}
	stale, memory := original, make([]float64, 400)
	stale.Apply(memory[:40], positiveVector(rng, 40)) // good until the Reset
	clear(memory)
	if err := original.Reset(t.Context(), large); err != nil {
		t.Fatal(err)
	}
	defer func() {
		if recover() == nil || slices.Max(memory) != 0 || slices.Min(memory) != 0 {
			t.Error("the copy was used")
		}
	}()
	stale.Apply(memory[:40], positiveVector(rng, 40))
}

func TestExtend(t *testing.T) {
	var a Matrix
	ptr, idx, val := append(make([]int32, 0, 9), 0, 1), append(make([]int32, 0, 9), 1), append(make([]float64, 0, 9), 5)
	if err := a.Reset(2, 1, ptr, idx, val); err != nil {
		t.Fatal(err)
	}
	if a.Extend(append(ptr, 2), append(idx, 2), append(val, 6)) == nil || a.Extend(append(ptr, 2), []int32{2, 0}, append(val, 6)) == nil || a.Extend(nil, nil, nil) == nil {
		t.Error("an invalid matrix is accepted")
	}
	err := a.Extend(append(ptr, 2), append(idx, 0), append(val, 6))
	if _, cols := a.Dims(); err != nil || cols != 2 || a.Nonzeros() != 2 {
		t.Errorf("got %v, %v", a, err)
	}
}
