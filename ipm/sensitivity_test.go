package ipm_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

// mixed returns a model that is not degenerate, with every kind of bound and badly scaled lines.
func mixed(seed uint64) *ipcg.Problem {
	p := gen.Dense(6, 10, seed)
	for j := range p.Cost {
		p.ColUpper[j] = 0.8 + float64(j%4)
	}
	p.RowLower[0], p.RowUpper[1], p.RowUpper[2] = math.Inf(-1), ipcg.Infinity, p.RowUpper[2]+0.5
	p.RowUpper[3], p.RowLower[3], p.ColLower[0] = p.RowUpper[3]+100, p.RowLower[3]-200, math.Inf(-1)
	p.ColLower[1], p.ColUpper[1], p.Maximize = 0.5, 0.5, seed%2 == 0
	return gen.Rescale(p, seed)
}

func TestTheBasisHoldsJustInsideEachRangeAndNotOutside(t *testing.T) {
	ends := 0
	for seed := range uint64(30) {
		p, opt := mixed(seed), ipm.Options{Algorithm: algorithms[seed%3]}
		best := solve(t, p, opt)
		ranges, err := ipm.Sensitivity(t.Context(), p, best.Basis)
		if err != nil {
			t.Fatal(seed, err)
		}
		// try moves the numbers, which are equal, to each side of each end.
		try := func(what string, r ipm.Range, numbers ...*float64) {
			given := *numbers[0]
			holdsAt := func(v float64) bool {
				for _, number := range numbers {
					*number = v
					defer func() { *number = given }()
				}
				res := solve(t, p, opt)
				return res.Status == ipm.Optimal && sameBasis(p, res.Basis, best.Basis)
			}
			for side, end := range []float64{r.Low, r.High} {
				outwards := float64(2*side - 1)
				if math.IsInf(end, 0) {
					if !holdsAt(given + outwards*1e3*(1+math.Abs(given))) {
						t.Errorf("seed %d: a %s of %v in %v does not hold far out", seed, what, given, r)
					}
					continue
				}
				ends++
				if step := 1e-7 * math.Abs(end-given); !holdsAt(end-outwards*step) || holdsAt(end+outwards*step) {
					t.Errorf("seed %d: a %s of %v does not change the basis at %v", seed, what, given, end)
				}
			}
		}
		tryBound := func(r ipm.Range, value float64, lower, upper *float64) {
			switch {
			case *lower == *upper:
				try("pair of bounds", r, lower, upper)
			case *upper-value < value-*lower:
				try("upper bound", r, upper)
			default:
				try("lower bound", r, lower)
			}
		}
		for j := range p.Cost {
			try("cost", ranges.Cost[j], &p.Cost[j])
			tryBound(ranges.ColBound[j], best.X[j], &p.ColLower[j], &p.ColUpper[j])
		}
		for i := range p.RowLower {
			tryBound(ranges.RowBound[i], best.Activity[i], &p.RowLower[i], &p.RowUpper[i])
		}
	}
	if ends < 500 {
		t.Errorf("only %d ends were tried", ends)
	}
}

// sameBasis does not tell the sides of equal bounds apart.
func sameBasis(p *ipcg.Problem, a, b *ipcg.Basis) bool {
	lower, upper, other := slices.Concat(p.ColLower, p.RowLower), slices.Concat(p.ColUpper, p.RowUpper), slices.Concat(b.Cols, b.Rows)
	for k, status := range slices.Concat(a.Cols, a.Rows) {
		if status != other[k] && (lower[k] != upper[k] || status == ipcg.Basic || other[k] == ipcg.Basic) {
			return false
		}
	}
	return true
}

func TestOnlyAnOptimalBasisHasRanges(t *testing.T) {
	p := mixed(1)
	basis := solve(t, p, ipm.Options{}).Basis
	p.Maximize = !p.Maximize
	for want, b := range map[string]*ipcg.Basis{"nil": nil, "not optimal": basis, "singular": {Cols: make([]ipcg.BasisStatus, 10)}} {
		if _, err := ipm.Sensitivity(t.Context(), p, b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
