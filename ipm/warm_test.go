package ipm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

// warmAlgorithms use a Start: the first gives the smallest models to the tableau, and the second does not.
var warmAlgorithms = [...]ipm.Algorithm{0, ipm.Simplex}

// An editor makes random changes to a model, with small whole numbers.
type editor struct {
	*rand.Rand
	p *ipcg.Problem
}

func (e editor) number() float64 { return float64(e.IntN(9) - 4) }

func (e editor) bounds() (lower, upper float64) {
	lower = e.number()
	upper = lower + float64(e.IntN(6))
	if e.IntN(3) == 0 {
		lower = math.Inf(-1)
	}
	if e.IntN(3) == 0 {
		upper = ipcg.Infinity
	}
	return lower, upper
}

func (e editor) entries(lines int) (entries []ipcg.Entry) {
	for _, k := range e.Perm(lines)[:min(lines, 1+e.IntN(4))] {
		entries = append(entries, ipcg.Entry{Index: k, Value: e.number()})
	}
	return entries
}

// edit makes one change, and returns what takes it back without removing a line.
func (e editor) edit(t *testing.T) (undo func()) {
	p := e.p
	m, n := p.A.Dims()
	i, j, inf := e.IntN(max(m, 1)), e.IntN(max(n, 1)), math.Inf(1)
	lower, upper := e.bounds()
	var err error
	switch kind := e.IntN(6); {
	case kind == 0 || n == 0:
		err = p.AddColumns(ipcg.Column{Cost: e.number(), Lower: lower, Upper: upper, Entries: e.entries(m)})
		undo = func() { p.ColLower[n], p.ColUpper[n] = 0, 0 }
	case kind == 1 || m == 0:
		err = p.AddRows(ipcg.Row{Lower: lower, Upper: upper, Entries: e.entries(n)})
		undo = func() { p.RowLower[m], p.RowUpper[m] = -inf, inf }
	case kind == 2:
		old := p.A
		err = p.SetCoefficients(ipcg.Coefficient{Row: i, Col: j, Value: e.number()})
		undo = func() { p.A = old }
	case kind == 3:
		old := p.Cost[j]
		p.Cost[j], undo = 3*e.number(), func() { p.Cost[j] = old }
	case kind == 4:
		l, u := p.ColLower[j], p.ColUpper[j]
		p.ColLower[j], p.ColUpper[j], undo = lower, upper, func() { p.ColLower[j], p.ColUpper[j] = l, u }
	default:
		l, u := p.RowLower[i], p.RowUpper[i]
		p.RowLower[i], p.RowUpper[i], undo = lower, upper, func() { p.RowLower[i], p.RowUpper[i] = l, u }
	}
	if err != nil {
		t.Fatal(err)
	}
	return undo
}

func TestWarmAnswersEqualColdOnes(t *testing.T) {
	chains, seen, fallbacks := *randomCases/3, map[ipm.Status]int{}, 0
	if testing.Short() {
		chains /= 5
	}
	for seed := range chains {
		c := gen.Random(seed)
		if c.Kind != gen.Optimal || c.Rounded {
			continue
		}
		var s ipm.Solver
		var start *ipcg.Basis
		e, undo := editor{rand.New(rand.NewPCG(seed, 1)), c.Problem}, func() {}
		for step := range 12 {
			warm, err := s.Solve(t.Context(), e.p, ipm.Options{Start: start, Algorithm: warmAlgorithms[seed%2]})
			cold := solve(t, e.p, ipm.Options{Algorithm: ipm.Interior})
			if err == nil {
				err = judge(e.p, warm, cold.Status.String(), cold.Objective, 1e-12)
			}
			if err == nil && warm.Status == ipm.Optimal {
				err = verifyVertex(e.p, warm)
			}
			if err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			seen[warm.Status]++
			if start != nil && warm.Stats.Iterations > 0 {
				fallbacks++
			}
			if warm.Status == ipm.Optimal {
				start, undo = warm.Basis, e.edit(t)
			} else {
				undo()
			}
		}
	}
	if len(seen) != 3 || fallbacks > 0 {
		t.Errorf("the statuses were %v, and %d warm starts were dropped", seen, fallbacks)
	}
}

func TestAnOptimalBasisNeedsNoPivot(t *testing.T) {
	for _, m := range quickModels(t) {
		if m.Status != "optimal" || m.Nonzeros > 5000 {
			continue
		}
		p := read(t, m)
		res := solve(t, p, ipm.Options{Start: solve(t, p, ipm.Options{}).Basis})
		if err := verify(p, res, m.Status, m.Objective); err != nil || res.Stats.Iterations+res.Stats.Pivots > 0 {
			t.Errorf("%s: %v after %d iterations and %d pivots", m.Name, err, res.Stats.Iterations, res.Stats.Pivots)
		}
	}
}

func TestAnyBasisIsRepairedOrDropped(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(200) {
		c := gen.Random(seed)
		m, n := c.Problem.A.Dims()
		start := &ipcg.Basis{Cols: make([]ipcg.BasisStatus, rng.IntN(n+1)), Rows: make([]ipcg.BasisStatus, m)}
		for _, statuses := range [][]ipcg.BasisStatus{start.Cols, start.Rows} {
			for k := range statuses {
				statuses[k] = ipcg.BasisStatus(rng.IntN(4))
			}
		}
		given := start.Clone()
		res := solve(t, c.Problem, ipm.Options{Start: start, Algorithm: warmAlgorithms[seed%2]})
		if err := verify(c.Problem, res, c.Kind.String(), c.Objective); err != nil || !slices.Equal(start.Cols, given.Cols) {
			t.Errorf("seed %d: %v, or the basis has changed", seed, err)
		}
	}
	p := gen.QAP(8, 1)
	want, res := solve(t, p, ipm.Options{}), solve(t, p, ipm.Options{Start: new(ipcg.Basis)})
	if err := verify(p, res, "optimal", want.Objective); err != nil || res.Stats.Iterations == 0 {
		t.Errorf("from a basis that is far off: %v after %d iterations", err, res.Stats.Iterations)
	}
}

func TestABasisThatCannotFitIsAnError(t *testing.T) {
	p := gen.QAP(2, 1)
	m, n := p.A.Dims()
	for want, start := range map[string]*ipcg.Basis{
		fmt.Sprintf("has %d columns", n+1): {Cols: make([]ipcg.BasisStatus, n+1)},
		fmt.Sprintf("and %d rows", m+1):    {Rows: make([]ipcg.BasisStatus, m+1)},
		"column " + p.ColName(1):           {Cols: []ipcg.BasisStatus{0, 9}},
	} {
		if _, err := ipm.Solve(t.Context(), p, ipm.Options{Start: start}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAMatrixChangedInPlaceIsNoticed(t *testing.T) {
	p := gen.Multicommodity(40, 3, 1)
	var s ipm.Solver
	var start *ipcg.Basis
	for range 2 {
		res, err := s.Solve(t.Context(), p, ipm.Options{Start: start})
		if err == nil {
			err = verify(p, res, "optimal", solve(t, p, ipm.Options{}).Objective)
		}
		if err != nil || start != nil && res.Stats.Iterations > 0 {
			t.Fatal(err, res.Stats)
		}
		_, val := p.A.Col(slices.IndexFunc(res.X, func(x float64) bool { return x > 0 }))
		val[0] *= 1.01
		start = res.Basis
	}
}

func TestWarmSolvesAllocateNothing(t *testing.T) {
	neverAllocates(t, "tiny", func() []uint64 { return resolveWarm(t, gen.Multicommodity(6, 1, 1)) })
	neverAllocates(t, "flow", func() []uint64 { return resolveWarm(t, gen.Multicommodity(60, 4, 1)) })
}

func resolveWarm(t *testing.T, p *ipcg.Problem) (allocations []uint64) {
	var s ipm.Solver
	var start *ipcg.Basis
	ctx, pivots := t.Context(), 0
	for round := range 20 {
		var res *ipm.Result
		allocations = append(allocations, mallocs(func() { res, _ = s.Solve(ctx, p, ipm.Options{Start: start}) }))
		if res.Status != ipm.Optimal || round > 0 && res.Stats.Iterations > 0 {
			t.Fatalf("solve %d: %v after %d iterations", round+1, res.Status, res.Stats.Iterations)
		}
		j := slices.Index(res.X, slices.Max(res.X))
		if round%2 == 0 {
			p.Cost[j] = 10*p.Cost[j] + 1
		} else {
			p.ColUpper[j] = res.X[j] * 0.9
		}
		start, pivots = res.Basis, pivots+res.Stats.Pivots*min(round, 1)
	}
	if pivots == 0 {
		t.Error("no change has moved the optimum")
	}
	return allocations
}

func TestATinyModelCostsLittle(t *testing.T) {
	p, ctx := gen.Dense(3, 5, 1), t.Context()
	var res *ipm.Result
	if n := mallocs(func() { res, _ = ipm.Solve(ctx, p, ipm.Options{}) }); n > 12 {
		t.Errorf("%d allocations", n)
	}
	if err := judge(p, res, "optimal", solve(t, p, ipm.Options{Algorithm: ipm.Interior}).Objective, 1e-15); err != nil {
		t.Error(err)
	}
}
