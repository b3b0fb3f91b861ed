package ipm_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/oracle"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
)

const numerics = "../testdata/numerics/"

func readNumerics(t *testing.T, file string) *ipcg.Problem {
	t.Helper()
	read := mps.ReadFile
	if strings.HasSuffix(file, ".lp") {
		read = lp.ReadFile
	}
	p, err := read(numerics + file)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// A truth is the exact answer to a model.
type truth struct {
	p         *ipcg.Problem
	status    string
	objective float64
	// Rounding is forgiven for terms a little larger than the exact answer needs,
	// in a row and in the objective.
	mostTerms, costTerms float64
}

func truthOf(p *ipcg.Problem) truth {
	status, objective, x := oracle.Answer(p)
	_, terms := oracle.Activity(p, x)
	want := truth{p, status, objective, 10 * slices.Max(terms), math.Abs(p.Constant)}
	for j, cost := range p.Cost {
		want.costTerms += math.Abs(cost * x[j])
	}
	return want
}

// judge has tolerances that res cannot widen.
func (want truth) judge(res *ipm.Result) error {
	p := want.p
	if err := verify(p, res, want.status, res.Objective); err != nil || res.Status == ipm.Infeasible {
		return err
	}
	if violation := oracle.Violation(p, res.X, want.mostTerms); violation > 1 {
		return fmt.Errorf("a row is violated by %g times its tolerance", violation)
	}
	if res.Status == ipm.Unbounded {
		return nil
	}
	if math.Abs(res.Objective-want.objective) > 1e-6*max(1, math.Abs(want.objective-p.Constant))+1e-15*want.costTerms {
		return fmt.Errorf("objective %v, want %v", res.Objective, want.objective)
	}
	if res.Basis != nil {
		return verifyVertex(p, res)
	}
	return nil
}

// farBasis has every row basic and every column at one side, however far out that is.
func farBasis(p *ipcg.Problem, side ipcg.BasisStatus) *ipcg.Basis {
	return &ipcg.Basis{Cols: slices.Repeat([]ipcg.BasisStatus{side}, len(p.Cost))}
}

// everyWay returns options that lead to the tableau, presolve, the interior point,
// crossover and the simplex method from a basis.
func everyWay(p *ipcg.Problem) map[string]ipm.Options {
	return map[string]ipm.Options{
		"default":             {},
		"crossover":           {Precond: ipm.Cholesky},
		"no presolve":         {Algorithm: ipm.Interior, NoPresolve: true},
		"simplex":             {Algorithm: ipm.Simplex},
		"simplex, as given":   {Algorithm: ipm.Simplex, NoPresolve: true},
		"interior":            {NoCrossover: true},
		"interior, as given":  {NoCrossover: true, NoPresolve: true},
		"warm, tableau":       {Start: farBasis(p, ipcg.AtLower)},
		"warm, from far away": {Start: farBasis(p, ipcg.AtUpper), Algorithm: ipm.Simplex},
	}
}

func TestNoAnswerWidensItsOwnTolerance(t *testing.T) {
	eachModel(t, gen.StandIn, func(t *testing.T, seed uint64, p *ipcg.Problem) {
		want := truthOf(p)
		for way, opt := range everyWay(p) {
			res := solve(t, p, opt)
			err := want.judge(res)
			if err == nil && res.Status == ipm.Optimal && !opt.NoCrossover {
				err = reuseBasis(t, want, res)
			}
			if err != nil {
				t.Errorf("seed %d, %s: %v", seed, way, err)
			}
		}
	})
}

// reuseBasis returns an error unless the basis of res serves for ranging and as a warm start.
func reuseBasis(t *testing.T, want truth, res *ipm.Result) error {
	ranges, err := ipm.Sensitivity(t.Context(), want.p, res.Basis)
	if err != nil {
		return err
	}
	return errors.Join(verifyRanges(want.p, ranges), want.judge(solve(t, want.p, ipm.Options{Start: res.Basis})))
}

// verifyRanges returns an error unless each range holds the number that it is for.
func verifyRanges(p *ipcg.Problem, ranges *ipm.Ranges) error {
	holds := func(r ipm.Range, v float64) bool { return r.Low <= v && v <= r.High }
	for j, r := range ranges.Cost {
		if !holds(r, p.Cost[j]) {
			return fmt.Errorf("the cost %v of column %d is outside %v", p.Cost[j], j, r)
		}
	}
	lower, upper := slices.Concat(p.ColLower, p.RowLower), slices.Concat(p.ColUpper, p.RowUpper)
	for k, r := range slices.Concat(ranges.ColBound, ranges.RowBound) {
		if !holds(r, lower[k]) && !holds(r, upper[k]) {
			return fmt.Errorf("both bounds %v and %v of variable %d are outside %v", lower[k], upper[k], k, r)
		}
	}
	return nil
}

func TestStandInBoundsGiveTheSmallAnswer(t *testing.T) {
	p := readNumerics(t, "stand-in-bounds.lp")
	for _, big := range []float64{1e8, math.MaxInt32, 1e15, 1e18} {
		p.ColLower[0], p.ColLower[1], p.ColUpper[0], p.ColUpper[1] = -big, -big, big, big
		for way, opt := range everyWay(p) {
			res := solve(t, p, opt)
			if res.Status != ipm.Optimal || max(math.Abs(res.X[0]), math.Abs(res.X[1])) > 100 {
				t.Errorf("bounds of %g, %s: %v at %v", big, way, res.Status, res.X)
			}
			if opt.NoCrossover {
				continue
			}
			if !slices.Contains(res.Basis.Cols, ipcg.AtZero) || res.X[0]+res.X[1] != 5 {
				t.Errorf("bounds of %g, %s: %v is %v", big, way, res.X, res.Basis.Cols)
			}
			opt.Start = res.Basis
			if again := solve(t, p, opt); again.Stats.Pivots > 0 || !slices.Equal(again.X, res.X) {
				t.Errorf("bounds of %g, %s: a warm start takes %d pivots from %v to %v", big, way, again.Stats.Pivots, res.X, again.X)
			}
		}
	}
}

func TestAStandInBoundBesideLargeDataIsStillLeft(t *testing.T) {
	var b ipcg.Builder
	x, y, z := b.Var("x", -math.MaxInt32, math.MaxInt32), b.Var("y", -math.MaxInt32, math.MaxInt32), b.Var("z", 1e7, 2e7)
	b.AtLeast("cover", 5, x.Times(1), y.Times(1), z.Times(-1))
	b.Minimize(z.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	for way, opt := range everyWay(p) {
		if res := solve(t, p, opt); res.Status != ipm.Optimal || max(math.Abs(res.X[0]), math.Abs(res.X[1])) == math.MaxInt32 {
			t.Errorf("%s: %v at %v", way, res.Status, res.X)
		}
	}
}

// The third row is the sum of the others but for one unit, and for the rounding of its
// entries. The costs pull the point to where that rounding is larger.
func TestRoundedEntriesHideNoContradiction(t *testing.T) {
	for seed := range uint64(100) {
		var b ipcg.Builder
		var rows [3][]ipcg.Term
		var costs []ipcg.Term
		r := rand.New(rand.NewPCG(seed, 1))
		for j := range 3 {
			x, first, second := b.Var(fmt.Sprint("x", j), -1e18, 1e18), 1+r.IntN(99), 1+r.IntN(99)
			for i, tenths := range [...]int{first, second, first + second} {
				rows[i] = append(rows[i], x.Times(float64(tenths)/10))
			}
			costs = append(costs, x.Times(r.Float64()))
		}
		for i, rhs := range [...]float64{3, 4, 8} {
			b.Equal(fmt.Sprint("r", i), rhs, rows[i]...)
		}
		b.Minimize(costs...)
		p, err := b.Problem()
		if err != nil {
			t.Fatal(err)
		}
		for way, opt := range everyWay(p) {
			if err := verify(p, solve(t, p, opt), "infeasible", 0); err != nil {
				t.Errorf("seed %d, %s: %v", seed, way, err)
			}
		}
	}
}

// A countdown is a context whose deadline passes at a given poll.
type countdown struct {
	context.Context
	polls int
}

func (c *countdown) Err() error {
	if c.polls--; c.polls < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// stopAtEveryPoll fails unless each solve gives the limit's status or a right answer.
func stopAtEveryPoll(t *testing.T, name string, p *ipcg.Problem, opt ipm.Options, judge func(*ipm.Result) error) {
	t.Helper()
	for polls := 0; ; polls++ {
		ctx := &countdown{t.Context(), polls}
		res, err := ipm.Solve(ctx, p, opt)
		if err == nil && (res.Status != ipm.TimeLimit || ctx.polls >= 0) {
			err = judge(res)
		}
		if err != nil {
			t.Errorf("%s, stopped at poll %d: %v", name, polls, err)
		}
		if ctx.polls >= 0 {
			return
		}
	}
}

func TestALimitNeverLeavesAWrongClaim(t *testing.T) {
	p := readNumerics(t, "free-angles-time-limit.mps")
	want := truth{p: p, status: "optimal", objective: 78163.33532}
	for way, opt := range everyWay(p) {
		stopAtEveryPoll(t, way, p, opt, want.judge)
	}
	for name, family := range gen.StandIn {
		for seed := range *awkwardCases / 30 {
			p := family(seed)
			want := truthOf(p)
			for way, opt := range everyWay(p) {
				stopAtEveryPoll(t, fmt.Sprintf("%s %d, %s", name, seed, way), p, opt, want.judge)
			}
		}
	}
}

func TestSensitivityRefusesABasisThatIsALittleTooDear(t *testing.T) {
	p := readNumerics(t, "ranging-stale-basis.lp")
	stale := &ipcg.Basis{Cols: []ipcg.BasisStatus{ipcg.AtLower, ipcg.Basic}, Rows: []ipcg.BasisStatus{ipcg.Basic, ipcg.AtLower}}
	if res := solve(t, p, ipm.Options{Start: stale}); res.Objective != 49999970 {
		t.Errorf("%v at %v", res.Status, res.Objective)
	}
	for _, unit := range []float64{1, 1e-9, 1e15} {
		p.Cost = []float64{-3 * unit, 5e6 * unit}
		if _, err := ipm.Sensitivity(t.Context(), p, stale); err == nil || !strings.Contains(err.Error(), "not optimal: moving column tea") {
			t.Errorf("costs in units of %g: %v", unit, err)
		}
	}
}

func TestSensitivityPutsANewColumnAtItsBound(t *testing.T) {
	var b ipcg.Builder
	b.Minimize(b.Var("x", -2, 5).Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	ranges, err := ipm.Sensitivity(t.Context(), p, &ipcg.Basis{})
	if err != nil || ranges.Cost[0] != (ipm.Range{Low: 0, High: math.Inf(1)}) {
		t.Errorf("%v: %v", ranges, err)
	}
}

func TestEachRangeHoldsItsPresentValue(t *testing.T) {
	p := readNumerics(t, "kelley-cuts.mps")
	ranges, err := ipm.Sensitivity(t.Context(), p, solve(t, p, ipm.Options{}).Basis)
	if err == nil {
		err = verifyRanges(p, ranges)
	}
	if err != nil {
		t.Error(err)
	}
}
