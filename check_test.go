package ipcg_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
)

// twoByTwo is min −3x − 2y with x + y ≤ 4, x + 3y ≤ 9, 0 ≤ x ≤ 3 and y ≥ 0. Its
// optimum is (3, 1), with the duals (−2, 0).
func twoByTwo(change func(p *ipcg.Problem)) *ipcg.Problem {
	inf := math.Inf(1)
	a, _ := csc.New(2, 2, []int{0, 2, 4}, []int{0, 1, 0, 1}, []float64{1, 1, 1, 3})
	p := &ipcg.Problem{
		Cost: []float64{-3, -2}, A: a,
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{4, 9},
		ColLower: []float64{0, 0}, ColUpper: []float64{3, inf},
		RowNames: []string{"wood", "time"}, ColNames: []string{"x", "y"},
	}
	if change != nil {
		change(p)
	}
	return p
}

func TestChecker(t *testing.T) {
	type v = []float64
	inf, nan := math.Inf(1), math.NaN()
	plain := twoByTwo(nil)
	maximised := twoByTwo(func(p *ipcg.Problem) { p.Maximize, p.Cost = true, v{3, 2} })
	huge := twoByTwo(func(p *ipcg.Problem) { p.ColUpper[1] = 1e18 })
	infeasible := twoByTwo(func(p *ipcg.Problem) { p.RowLower[1], p.RowUpper[1] = 13, inf })
	tight := twoByTwo(func(p *ipcg.Problem) { p.RowLower[1], p.RowUpper[1] = 12+1e-14, inf })
	unbounded := twoByTwo(func(p *ipcg.Problem) { p.RowUpper = v{1e30, inf} })
	var c ipcg.Checker
	for k, test := range []struct {
		verdict ipcg.Verdict
		flaw    string
	}{
		{c.Optimal(plain, v{3, 1}, v{-2, 0}), ""},
		{c.Optimal(maximised, v{3, 1}, v{2, 0}), ""},
		{c.Optimal(huge, v{3, 1}, v{-2 + 1e-15, 0}), ""},
		{c.Optimal(huge, v{3, 0}, v{0, 0}), "objectives differ"},
		{c.Optimal(plain, v{3, 0.9}, v{-2, 0}), "objectives differ"},
		{c.Optimal(plain, v{3, 0}, v{0, 0}), "reduced cost of column y"},
		{c.Optimal(plain, v{3, 1}, v{-5, 1}), "dual of row time"},
		{c.Optimal(plain, v{3, 1}, v{nan, 0}), "dual of row wood"},
		{c.Optimal(plain, v{3, 1}, v{-2}), "length"},
		{c.Optimal(nil, nil, nil), "nil"},
		{c.Feasible(plain, v{3, 1.001}), "row wood"},
		{c.Feasible(plain, v{3.001, 0}), "column x"},
		{c.Feasible(plain, v{nan, 0}), "column x"},
		{c.Infeasible(infeasible, v{-3, 1}), ""},
		{c.Infeasible(infeasible, v{3, -1}), "row wood"},
		{c.Infeasible(infeasible, v{-2.9999, 1}), "column y"},
		{c.Infeasible(infeasible, v{0, 0}), "margin"},
		{c.Infeasible(tight, v{-3, 1}), "margin"},
		{c.Unbounded(unbounded, v{0, 0}, v{0, 1}), ""},
		{c.Unbounded(unbounded, v{-1, 0}, v{0, 1}), "outside its bounds"},
		{c.Ray(unbounded, v{1, 1}), "column x"},
		{c.Ray(unbounded, v{0, 0}), "improve"},
		{c.Ray(plain, v{0, 1}), "row wood"},
	} {
		err := test.verdict.Err()
		if test.verdict.OK != (test.flaw == "") || err != nil && !strings.Contains(err.Error(), test.flaw) {
			t.Errorf("case %d: got %v, want %q", k, err, test.flaw)
		}
	}
}

// differences is min a·cost with lag ≤ b − a, a ≥ origin and b ≤ origin + span.
func differences(origin, lag, span float64) *ipcg.Problem {
	inf := math.Inf(1)
	a, _ := csc.New(1, 2, []int{0, 1, 2}, []int{0, 0}, []float64{-1, 1})
	return &ipcg.Problem{
		Cost: []float64{-1, 1}, A: a, RowLower: []float64{lag}, RowUpper: []float64{inf},
		ColLower: []float64{origin, -inf}, ColUpper: []float64{inf, origin + span},
	}
}

func TestLargeTermsHideNoWholeUnit(t *testing.T) {
	type v = []float64
	var c ipcg.Checker
	for _, origin := range []float64{0, 1.7e9, 1.7e12} {
		late, timely, shifted := differences(origin, 51, 50), differences(origin, 49, 50), differences(origin, 49, 50)
		shifted.Constant = 1e12
		for k, test := range []struct {
			verdict ipcg.Verdict
			ok      bool
		}{
			{c.Feasible(late, v{origin, origin + 50}), false},
			{c.Infeasible(late, v{1}), true},
			{c.Infeasible(differences(origin, 50, 50), v{1}), false},
			{c.Optimal(timely, v{origin, origin + 49}, v{1}), true},
			{c.Optimal(timely, v{origin, origin + 50}, v{1}), false},
			{c.Optimal(shifted, v{origin, origin + 50}, v{1}), false},
			{c.Feasible(timely, v{math.Nextafter(origin, -1), origin + 50}), false},
		} {
			if test.verdict.OK != test.ok {
				t.Errorf("origin %g, case %d: %v", origin, k, test.verdict.Err())
			}
		}
	}
	penalised := twoByTwo(func(p *ipcg.Problem) { p.Cost, p.RowLower[0], p.ColUpper[0] = v{1e10, 1e10 - 1}, 4, math.Inf(1) })
	if c.Optimal(penalised, v{4, 0}, v{1e10, 0}).OK {
		t.Error("a reduced cost of −1 hides behind costs of 1e10")
	}
}

func TestStrictCheckCannotBeWidened(t *testing.T) {
	type v = []float64
	plain, strict := ipcg.Checker{}, ipcg.Checker{Strict: true}
	p := differences(0, 51, math.Inf(1))
	far := v{1e15, 1e15 + 50}
	if verdict := plain.Feasible(p, far); !verdict.OK || verdict.Miss != 1 {
		t.Errorf("the plain check forgives %v: %v", verdict.Miss, verdict.Err())
	}
	if strict.Feasible(p, far).OK {
		t.Error("a point at 1e15 buys itself a whole unit")
	}
	if err := strict.Feasible(differences(0, 1e15, math.Inf(1)), v{0.125, 1e15}).Err(); err != nil {
		t.Errorf("the last bit of a bound is not forgiven: %v", err)
	}

	// The rows x = 0 and x = 0 allow any duals that add up to the cost of x.
	a, _ := csc.New(2, 1, []int{0, 2}, []int{0, 1}, v{1, 1})
	twice := &ipcg.Problem{Cost: v{1}, A: a, RowLower: v{0, 0}, RowUpper: v{0, 0}, ColLower: v{0}, ColUpper: v{math.Inf(1)}}
	duals := v{1e15 + 2, -1e15}
	if verdict := plain.Optimal(twice, v{0}, duals); !verdict.OK || verdict.DualMiss != 1 {
		t.Errorf("the plain check forgives %v: %v", verdict.DualMiss, verdict.Err())
	}
	if strict.Optimal(twice, v{0}, duals).OK {
		t.Error("duals of 1e15 buy themselves a whole unit")
	}
}

func TestValidateNamesThePlace(t *testing.T) {
	for want, change := range map[string]func(p *ipcg.Problem){
		"column y has the cost NaN": func(p *ipcg.Problem) { p.Cost[1] = math.NaN() },
		"row time has the bounds":   func(p *ipcg.Problem) { p.RowUpper[1] = math.NaN() },
		"column C0 has the bounds":  func(p *ipcg.Problem) { p.ColLower[0], p.ColNames = math.Inf(1), nil },
		"RowLower has length 1":     func(p *ipcg.Problem) { p.RowLower = p.RowLower[:1] },
		"no matrix":                 func(p *ipcg.Problem) { p.A = nil },
		"row time, column x":        func(p *ipcg.Problem) { _, _, val := p.A.Raw(); val[1] = math.Inf(1) },
	} {
		if err := twoByTwo(change).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
