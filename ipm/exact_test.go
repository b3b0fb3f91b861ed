package ipm_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/oracle"
	"github.com/ipcg/ipcg/ipm"
)

var awkwardCases = flag.Uint64("awkward", 60, "how many models of each awkward family are compared with the oracle")

// verifyVertex returns an error unless res has a basis that describes its point.
func verifyVertex(p *ipcg.Problem, res *ipm.Result) error {
	if res.Basis == nil {
		return errors.New("no vertex")
	}
	statuses := slices.Concat(res.Basis.Cols, res.Basis.Rows)
	values, multipliers := slices.Concat(res.X, res.Activity), slices.Concat(res.ReducedCost, res.Dual)
	lower, upper := slices.Concat(p.ColLower, p.RowLower), slices.Concat(p.ColUpper, p.RowUpper)
	activity, terms := oracle.Activity(p, res.X)
	for i, want := range activity {
		if math.Abs(res.Activity[i]-want) > 1e-12+1e-15*math.Abs(want) {
			return fmt.Errorf("row %d has the activity %v, but A·X is %v", i, res.Activity[i], want)
		}
	}
	basic := 0
	for k, status := range statuses {
		ok, slack := false, 0.0
		if k >= len(res.X) {
			// A row is widened if its data miss in a late digit, and X is rounded.
			slack = 1e-6 + 1e-15*terms[k-len(res.X)]
		}
		switch status {
		case ipcg.Basic:
			basic++
			ok = multipliers[k] == 0
		case ipcg.AtLower:
			ok = math.Abs(values[k]-lower[k]) <= slack
		case ipcg.AtUpper:
			ok = math.Abs(values[k]-upper[k]) <= slack
		case ipcg.AtZero:
			ok = math.Abs(values[k]) <= slack && multipliers[k] == 0 && lower[k] < 0 && upper[k] > 0
		}
		if !ok {
			return fmt.Errorf("variable %d is %v at %v in [%v, %v], with the multiplier %v", k, status, values[k], lower[k], upper[k], multipliers[k])
		}
	}
	if basic != len(res.Dual) {
		return fmt.Errorf("%d are basic, with %d rows", basic, len(res.Dual))
	}
	return nil
}

// judge compares res with the exact answer, to the share tol of the objective
// without its constant, and to the rounding of its terms.
func judge(p *ipcg.Problem, res *ipm.Result, status string, objective, tol float64) error {
	if err := verify(p, res, status, res.Objective); err != nil || status == "infeasible" {
		return err
	}
	if violation := oracle.Violation(p, res.X, math.Inf(1)); violation > 1 {
		return fmt.Errorf("a row is violated by %g times its tolerance", violation)
	}
	terms := math.Abs(p.Constant)
	for j, x := range res.X {
		terms += math.Abs(p.Cost[j] * x)
	}
	if status == "optimal" && math.Abs(res.Objective-objective) > tol*math.Abs(objective-p.Constant)+1e-15*terms {
		return fmt.Errorf("objective %v, want %v", res.Objective, objective)
	}
	return nil
}

// eachModel tests the first models of each family.
func eachModel(t *testing.T, families map[string]func(uint64) *ipcg.Problem, test func(t *testing.T, seed uint64, p *ipcg.Problem)) {
	cases := *awkwardCases
	if testing.Short() {
		cases /= 10
	}
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range cases {
				test(t, seed, family(seed))
			}
		})
	}
}

func TestAwkwardModelsGetTheExactAnswer(t *testing.T) {
	eachModel(t, gen.Awkward, func(t *testing.T, seed uint64, p *ipcg.Problem) {
		status, objective := oracle.Solve(p)
		for _, opt := range append(paths(), ipm.Options{Precond: ipm.Hybrid}) {
			res := solve(t, p, opt)
			err := judge(p, res, status, objective, 1e-12)
			if err == nil && status == "optimal" {
				err = verifyVertex(p, res)
			}
			if err != nil {
				t.Errorf("seed %d, %v, %v, %v: %v", seed, opt.Precond, opt.CG, describe(opt), err)
			}
		}
	})
}

func TestKnownFaults(t *testing.T) {
	table, err := os.ReadFile(numerics + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		file, status := fields[0], fields[2]
		objective, _ := strconv.ParseFloat(fields[3], 64) // empty without an optimum
		tol, _ := strconv.ParseFloat(fields[4], 64)
		p := readNumerics(t, file)
		for way, opt := range everyWay(p) {
			res := solve(t, p, opt)
			err := judge(p, res, status, res.Objective, 0)
			if err == nil && status == "optimal" && !opt.NoCrossover {
				err = verifyVertex(p, res)
			}
			if err == nil && status == "optimal" && fields[1] == "ordinary" && oracle.Violation(p, res.X, 1e4*math.Abs(objective)) > 1 {
				err = errors.New("a row is violated")
			}
			if err != nil || status == "optimal" && math.Abs(res.Objective-objective) > tol {
				t.Errorf("%s, %s: %v at %v, want %v: %v", file, way, res.Status, res.Objective, objective, err)
			}
		}
	}
}

func TestNetworksGetWholeFlows(t *testing.T) {
	sizes := map[int]uint64{10: 50, 40: 20, 10000: 1} // seeds by rows
	if testing.Short() {
		delete(sizes, 10000)
	}
	for _, kind := range []string{"assignment", "transport", "flow"} {
		for rows, seeds := range sizes {
			for seed := range seeds {
				p := gen.Network(kind, rows, seed)
				res := solve(t, p, ipm.Options{Algorithm: algorithms[seed%3]})
				fractional := slices.ContainsFunc(slices.Concat(res.X, res.Dual), func(v float64) bool { return v != math.Round(v) })
				if err := verifyVertex(p, res); err != nil || fractional {
					t.Errorf("%s, %d rows, seed %d: %v, fractional %v: %v", kind, rows, seed, res.Status, fractional, err)
				}
			}
		}
	}
}

func TestDecimalDataGiveWholeAnswers(t *testing.T) {
	var b ipcg.Builder
	x, y, spare := b.Var("x", 0, ipcg.Infinity), b.Var("y", 0, ipcg.Infinity), b.Var("spare", 0, ipcg.Infinity)
	b.AtMost("a", 0.3, x.Times(0.1))
	b.AtMost("b", 0.7, y.Times(0.1))
	b.Equal("c", 1, x.Times(0.1), y.Times(0.1), spare.Times(1))
	b.Maximize(x.Times(1), y.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	for _, opt := range paths() {
		if res := solve(t, p, opt); !slices.Equal(res.X, []float64{3, 7, 0}) || res.Objective != 10 {
			t.Errorf("%s: %v at %v", describe(opt), res.Objective, res.X)
		}
	}
}

// Three thirds that were written with nine digits make a whole.
func TestDataWithFewDigitsStayFeasible(t *testing.T) {
	var b ipcg.Builder
	x, y, z := b.Var("x", 0, 1), b.Var("y", 0, 1), b.Var("z", 0, 1)
	b.Equal("whole", 1, x.Times(0.333333333), y.Times(0.333333333), z.Times(0.333333333))
	b.Minimize(x.Times(1), y.Times(2), z.Times(3))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	for _, opt := range paths() {
		res := solve(t, p, opt)
		if err := errors.Join(verify(p, res, "optimal", 6), verifyVertex(p, res)); err != nil {
			t.Errorf("%s: %v", describe(opt), err)
		}
	}
}

func TestNoCrossoverReturnsTheInteriorPoint(t *testing.T) {
	p := gen.Network("assignment", 40, 1)
	res := solve(t, p, ipm.Options{NoCrossover: true})
	fractional := slices.ContainsFunc(res.X, func(x float64) bool { return 0.1 < x && x < 0.9 })
	if res.Status != ipm.Optimal || !fractional || res.Basis != nil || res.Stats.Pivots != 0 || res.Stats.Crossover != 0 {
		t.Errorf("%v, fractional %v, %+v", res.Status, fractional, res.Stats)
	}
}
