package chol

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/runtest"
)

// A factorizer is what both factors offer.
type factorizer interface {
	Analyze(ctx context.Context, a *csc.Matrix) error
	Factor(ctx context.Context, a *csc.Matrix) error
	Precondition(z, r []float64)
}

type withEta struct {
	Controlled
	eta int
}

func (f *withEta) Factor(ctx context.Context, a *csc.Matrix) error {
	return f.Controlled.Factor(ctx, a, f.eta)
}

// eachFactor runs test with a constructor of each kind of factor.
func eachFactor(t *testing.T, test func(t *testing.T, create func(border int) factorizer)) {
	t.Run("complete", func(t *testing.T) {
		test(t, func(border int) factorizer { return &Complete{Border: border, Factorizations: manyUses} })
	})
	t.Run("once", func(t *testing.T) {
		test(t, func(border int) factorizer { return &Complete{Border: border} })
	})
	t.Run("single", func(t *testing.T) {
		test(t, func(border int) factorizer { return &Complete{Border: border, Factorizations: manyUses, Single: true} })
	})
	t.Run("controlled", func(t *testing.T) {
		test(t, func(border int) factorizer { return &withEta{Controlled{Border: border}, 30} })
	})
}

func factor(ctx context.Context, f factorizer, a *csc.Matrix) error {
	if err := f.Analyze(ctx, a); err != nil {
		return err
	}
	return f.Factor(ctx, a)
}

func TestThreadsChangeNoBit(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		for _, shape := range testShapes() {
			s := shape.system(t, 1)
			var want []float64
			for threads := 1; threads <= 3; threads++ {
				f := create(s.border)
				ctx, workers := t.Context(), lend(t, f, threads)
				must(t, factor(ctx, f, s.formed))
				if threads == 1 {
					want = s.solve(f)
				}
				got := s.solve(f)
				// The team may have stopped or grown since Factor.
				workers.Stop()
				stopped := s.solve(f)
				workers.Start(4)
				grown := s.solve(f)
				workers.Stop()
				if !slices.Equal(got, want) || !slices.Equal(stopped, want) || !slices.Equal(grown, want) {
					t.Fatalf("%+v: %d threads change the solution", shape, threads)
				}
			}
		}
	})
}

func TestReuseAllocatesNothing(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		for _, shape := range testShapes() {
			s, f := shape.system(t, 1), create(shape.border)
			x := make([]float64, shape.rows)
			ctx, workers := t.Context(), lend(t, f, 2)
			// Several runs, since the runtime allocates when a worker first sleeps.
			allocations := testing.AllocsPerRun(4, func() {
				must(t, factor(ctx, f, s.formed))
				f.Precondition(x, s.b)
			})
			if workers.Stop(); allocations > 0 {
				t.Errorf("%+v: %v allocations", shape, allocations)
			}
		}
	})
}

func TestReuseLeavesNoTrace(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		used := create(0)
		for _, shape := range []shape{filled, banded, bushy, {rows: 1, slack: true}} {
			s, fresh := shape.system(t, 1), create(0)
			must(t, factor(t.Context(), used, s.formed))
			must(t, factor(t.Context(), fresh, s.formed))
			if !slices.Equal(s.solve(used), s.solve(fresh)) {
				t.Errorf("%+v: the matrix before it changes the solution", shape)
			}
		}
	})
}

func TestCancellationAtEveryLook(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		s, f := filled.system(t, 1), create(0)
		must(t, factor(t.Context(), f, s.formed))
		want := s.solve(f)
		for looks := 0; ; looks += 1 + looks/3 {
			ctx := runtest.CancelAfter(t, looks)
			lend(t, f, 1+looks%2) // no piece may be left waiting for one that has stopped
			err := factor(ctx, f, s.formed)
			if err == nil {
				if looks < 5 || !slices.Equal(s.solve(f), want) {
					t.Fatalf("finished after %d looks, or with another solution", looks)
				}
				return
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
		}
	})
}

func TestBadMatricesAreNamed(t *testing.T) {
	cases := []struct {
		a      *csc.Matrix
		border int
		want   string
	}{
		{nil, 0, "nil"},
		{new(triplets).matrix(t, 2, 3), 0, "2×3"},
		{square(t, 1, 1), 2, "border of 2"},
		{square(t, 1, 1), -1, "border of -1"},
		{square(t, 2, 2, 0, 1, 2), 0, "row 1, column 0 has no mirror"},
		{square(t, 2, 2, 1, 0, 2), 0, "row 0, column 1 has no mirror"},
		{square(t, 3, 2, 0, 1, 0, 2, 1, 0, 1, 2), 0, "row 0, column 2 has no mirror"},
		{square(t, 2, 2, 1, 1.5, 2), 0, "not symmetric"},
		{square(t, 2, 2, 1, 1, -2), 0, "row 1 has the diagonal -2"},
		{square(t, 2, 2, 1, 1, 2), 1, "border row 1 has the diagonal 2"},
		{square(t, 2, 1e-300, 1e300, 1e300, 1e-300), 0, "not finite"},
	}
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		for _, c := range cases {
			if err := factor(t.Context(), create(c.border), c.a); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		}
	})
}

func TestValuesThatAreNotFiniteFail(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		for seed := range uint64(60) {
			s := small(seed).system(t, seed)
			f := create(s.border)
			must(t, f.Analyze(t.Context(), s.formed))
			j := int32(seeded().IntN(len(s.b)))
			rows, val := s.formed.Col(int(j))
			k := int(seed) % len(rows)
			mirrorRows, mirror := s.formed.Col(int(rows[k]))
			val[k] = []float64{math.NaN(), math.Inf(1)}[seed%2]
			mirror[slices.Index(mirrorRows, j)] = val[k]
			if f.Factor(t.Context(), s.formed) == nil {
				t.Errorf("seed %d: %v at (%d, %d) passes", seed, val[k], rows[k], j)
			}
		}
	})
}

func TestCallsOutOfOrder(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		f, a := create(0), square(t, 2, 2, 1, 1, 2)
		panics := func(n int) (did bool) {
			defer func() { did = recover() != nil }()
			f.Precondition(make([]float64, n), make([]float64, n))
			return false
		}
		givesNaN := func() bool {
			z := make([]float64, 2)
			f.Precondition(z, []float64{1, 1})
			return math.IsNaN(z[0]) && math.IsNaN(z[1])
		}
		if f.Factor(t.Context(), a) == nil || !givesNaN() {
			t.Error("works without Analyze")
		}
		must(t, factor(t.Context(), f, a))
		if panics(2) || !panics(3) {
			t.Error("lengths are not checked")
		}
		if f.Factor(t.Context(), square(t, 2, 2, 0, 0, 2)) == nil || !givesNaN() {
			t.Error("works with another pattern")
		}
	})
}

func TestOneChangedIndexIsNoticed(t *testing.T) {
	s, ctx := filled.system(t, 1), t.Context()
	f := s.complete(ctx, t)
	_, idx, _ := s.formed.Raw()
	for _, k := range []int{0, len(idx) / 2, len(idx) - 1} {
		idx[k] ^= 1
		if err := f.Factor(ctx, s.formed); err == nil || !strings.Contains(err.Error(), "pattern") {
			t.Errorf("with index %d changed: %v", k, err)
		}
		idx[k] ^= 1
	}
	must(t, f.Factor(ctx, s.formed))
}

func TestEmptyMatrices(t *testing.T) {
	eachFactor(t, func(t *testing.T, create func(int) factorizer) {
		for border, a := range []*csc.Matrix{new(csc.Matrix), square(t, 1, -1)} {
			f := create(border)
			must(t, factor(t.Context(), f, a))
			f.Precondition(nil, nil)
		}
		f, x := create(0), []float64{1, 2}
		must(t, factor(t.Context(), f, square(t, 2, 0, 0, 0, 4)))
		if f.Precondition(x, x); x[0] != 0 || math.Abs(x[1]-0.5) > 1e-5 {
			t.Errorf("x = %v, want [0 0.5]", x)
		}
	})
}
