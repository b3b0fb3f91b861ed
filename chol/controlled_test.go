package chol

import (
	"math"
	"slices"
	"testing"
)

func TestControlledIsCompleteAtTheTop(t *testing.T) {
	all := testShapes()
	for seed := range uint64(150) {
		all = append(all, small(seed))
	}
	for k, shape := range all {
		s := shape.system(t, uint64(k))
		f := s.controlled(t.Context(), t, math.MaxInt)
		if r := s.residual(f); !(r < 1e-9) || f.Shift() != 0 {
			t.Fatalf("%+v: residual %g, shift %g", shape, r, f.Shift())
		}
	}
}

func TestControlledIsDiagonalAtTheBottom(t *testing.T) {
	s := filled.system(t, 1)
	f := s.controlled(t.Context(), t, -filled.rows)
	if f.ordered {
		t.Error("the diagonal has been ordered")
	}
	for j, x := range s.solve(f) {
		idx, val := s.formed.Col(j)
		if want := s.b[j] / val[slices.Index(idx, int32(j))]; math.Abs(x-want) > 1e-14*math.Abs(want) {
			t.Fatalf("x[%d] = %v, want %v", j, x, want)
		}
	}
}

func TestControlledImprovesWithEta(t *testing.T) {
	for _, shape := range []shape{filled, bordered} {
		s, m := shape.system(t, 1), shape.rows
		iterations, nonzeros := math.MaxInt, 0.0
		for _, eta := range []int{-m, -m / 2, 0, 10, 100} {
			f := s.controlled(t.Context(), t, eta)
			n, cost := s.iterations(t, f), f.Cost()
			if n >= iterations || cost.Nonzeros <= nonzeros {
				t.Errorf("η = %d: %d iterations and %g nonzeros, after %d and %g", eta, n, cost.Nonzeros, iterations, nonzeros)
			}
			iterations, nonzeros = n, cost.Nonzeros
			for j := 0; f.form == incompleteForm && j < f.dense; j++ {
				if kept := search(f.sparse.rows[f.sparse.ptr[j]:f.sparse.ptr[j+1]], int32(m)); int(kept) > int(f.degree[j])+max(eta, 0) {
					t.Fatalf("η = %d: column %d of %d entries keeps %d", eta, j, f.degree[j], kept)
				}
			}
		}
	}
}

func TestControlledShiftsAndRemembers(t *testing.T) {
	s := shape{rows: 400, cols: 430, perColumn: 6, reach: 400}.system(t, 1)
	f := Controlled{ShiftOnly: true}
	must(t, f.Analyze(t.Context(), s.formed))
	must(t, f.Factor(t.Context(), s.formed, 0))
	shift, flops := f.Shift(), f.Cost().Flops
	if _, fraction := math.Modf(math.Log2(shift / firstShift)); shift < 4*firstShift || fraction != 0 {
		t.Fatalf("shift %g", shift)
	}
	if stable := s.controlled(t.Context(), t, 0); s.iterations(t, stable) > s.iterations(t, &f)*3/2 || stable.Cost().Flops > flops/2 {
		t.Errorf("stabilised: %d iterations after %g flops; shifted: %d after %g", s.iterations(t, stable), stable.Cost().Flops, s.iterations(t, &f), flops)
	}
	must(t, f.Factor(t.Context(), s.formed, 0))
	if f.Shift() != shift || f.Cost().Flops >= flops {
		t.Errorf("again: shift %g after %g, %g flops after %g", f.Shift(), shift, f.Cost().Flops, flops)
	}
	must(t, f.Factor(t.Context(), s.formed, 400))
	if f.Shift() != shift/2 {
		t.Errorf("complete: shift %g after %g", f.Shift(), shift)
	}
}

func TestControlledWithZeroAndRepeatedRows(t *testing.T) {
	base := shape{rows: 300, cols: 300, perColumn: 2, reach: 300, slack: true}.system(t, 1)
	var e triplets
	for j := range base.d {
		idx, val := base.a.Col(j)
		for k, i := range idx {
			if e.add(int(i), j, val[k]); i < 20 {
				e.add(300+int(i), j, 2*val[k])
			}
		}
	}
	s := newSystem(t, seeded(), e.matrix(t, 330, len(base.d)), nil)
	f := s.controlled(t.Context(), t, 3)
	if n, clean := s.iterations(t, f), base.iterations(t, base.controlled(t.Context(), t, 3)); n > 2*clean || f.Shift() != 0 {
		t.Errorf("%d iterations against %d without those rows; shift %g", n, clean, f.Shift())
	}
}

func TestChooseKeepsTheLargestAndTheBorder(t *testing.T) {
	rng := seeded()
	var c chooser
	for trial := range 300 {
		n := 1 + rng.IntN(1<<(1+trial%15))
		c.reset(n)
		val, border, quota := make([]float64, n), int32(n-rng.IntN(2)), rng.IntN(20)
		var rows []int32
		for _, i := range rng.Perm(n)[:min(n, 40)] {
			rows, val[i] = append(rows, int32(i)), float64(rng.IntN(21)-10)
		}
		got := c.choose(val, rows, border, quota, 0.5)
		var kept int
		smallest, largestLeft := math.Inf(1), 0.0
		for _, i := range rows {
			switch in := slices.Contains(got, i); {
			case i >= border && !in:
				t.Fatalf("border row %d dropped", i)
			case i < border && in:
				kept, smallest = kept+1, min(smallest, math.Abs(val[i]))
			case i < border:
				largestLeft = max(largestLeft, math.Abs(val[i]))
			}
		}
		if !slices.IsSorted(got) || smallest < max(largestLeft, 1) || kept > quota || kept < quota && largestLeft > 0 {
			t.Fatalf("quota %d: kept %v, down to %g, and left %g", quota, got, smallest, largestLeft)
		}
	}
}

func TestComputeTakesTheCompleteFactorWhereItIsCheap(t *testing.T) {
	for shape, whole := range map[shape]bool{banded: true, bordered: false, {rows: 5000, cols: 15000, perColumn: 3, reach: 5000, slack: true}: false} {
		s := shape.system(t, 1)
		f := Controlled{Border: s.border}
		must(t, f.Compute(t.Context(), s.formed))
		if n := s.iterations(t, &f); whole != (f.Eta() == shape.rows) || whole && n > 1 {
			t.Errorf("%+v: %d iterations at η = %d", shape, n, f.Eta())
		}
		if whole {
			must(t, f.Factor(t.Context(), s.formed, 0))
			if s.iterations(t, &f) == 1 {
				t.Errorf("%+v: the complete factor outlasts a Factor", shape)
			}
		}
	}
}
