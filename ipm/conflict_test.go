package ipm_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

func findConflict(t *testing.T, p *ipcg.Problem, opt ipm.Options) *ipm.ConflictSet {
	t.Helper()
	c, err := ipm.Conflict(t.Context(), p, opt)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// isolate returns p with no costs, and no bounds but those of c. It also returns where each of these is.
func isolate(t *testing.T, p *ipcg.Problem, c *ipm.ConflictSet) (q *ipcg.Problem, places []*float64) {
	m, n := p.A.Dims()
	absent := func(count, sign int) []float64 { return slices.Repeat([]float64{math.Inf(sign)}, count) }
	q = &ipcg.Problem{A: p.A, Cost: make([]float64, n), RowLower: absent(m, -1), RowUpper: absent(m, 1), ColLower: absent(n, -1), ColUpper: absent(n, 1)}
	keep := func(bounds []ipm.ConflictBound, to, from map[ipcg.BasisStatus][]float64) {
		for _, b := range bounds {
			if b.Value != from[b.Side][b.Index] || !(b.Miss > 0) {
				t.Errorf("the model has %v for %+v", from[b.Side][b.Index], b)
			}
			to[b.Side][b.Index] = b.Value
			places = append(places, &to[b.Side][b.Index])
		}
	}
	sides := func(lower, upper []float64) map[ipcg.BasisStatus][]float64 {
		return map[ipcg.BasisStatus][]float64{ipcg.AtLower: lower, ipcg.AtUpper: upper}
	}
	keep(c.Rows, sides(q.RowLower, q.RowUpper), sides(p.RowLower, p.RowUpper))
	keep(c.Cols, sides(q.ColLower, q.ColUpper), sides(p.ColLower, p.ColUpper))
	return q, places
}

// verifyConflict solves c as it is and, if it claims to be irreducible, with each
// bound moved by so many times its miss.
func verifyConflict(t *testing.T, p *ipcg.Problem, c *ipm.ConflictSet, times float64) {
	t.Helper()
	q, places := isolate(t, p, c)
	if status := solve(t, q, ipm.Options{}).Status; status != ipm.Infeasible {
		t.Fatalf("the conflict is %v", status)
	}
	if !c.Irreducible {
		return
	}
	var s ipm.Solver
	var start *ipcg.Basis
	for k, b := range slices.Concat(c.Rows, c.Cols) {
		*places[k] = b.Value + times*b.Miss
		if b.Side == ipcg.AtLower {
			*places[k] = b.Value - times*b.Miss
		}
		res, err := s.Solve(t.Context(), q, ipm.Options{Start: start, Threads: 1})
		if err != nil || res.Status != ipm.Optimal {
			t.Fatalf("without %+v the conflict is %v: %v", b, res.Status, err)
		}
		*places[k], start = b.Value, res.Basis
	}
}

func TestConflictsOfTheCorpus(t *testing.T) {
	for _, m := range corpus.Models(t, "infeasible/") {
		if m.Name == "infeasible/cplex2" || testing.Short() && m.Nonzeros > 2500 {
			continue
		}
		t.Run(m.Name, func(t *testing.T) {
			p := read(t, m)
			for _, algorithm := range []ipm.Algorithm{0, ipm.Interior} {
				if algorithm == ipm.Interior && m.Nonzeros > 2500 {
					continue
				}
				c := findConflict(t, p, ipm.Options{Algorithm: algorithm, Threads: 1})
				if !c.Irreducible || !new(ipcg.Checker).Infeasible(p, c.Result.Farkas).OK {
					t.Errorf("%v: irreducible is %v, or the Farkas vector fails", algorithm, c.Irreducible)
				}
				verifyConflict(t, p, c, math.Inf(1))
			}
		})
	}
}

func TestConflictsOfRandomModels(t *testing.T) {
	for seed := range uint64(200) {
		c := gen.Random(seed)
		found := findConflict(t, c.Problem, ipm.Options{Algorithm: algorithms[seed/3%uint64(len(algorithms))]})
		infeasible := c.Kind == gen.Infeasible
		if found.Irreducible != infeasible || (len(found.Rows)+len(found.Cols) > 0) != infeasible {
			t.Fatalf("seed %d is %v: %v", seed, c.Kind, found)
		}
		if infeasible {
			verifyConflict(t, c.Problem, found, math.Inf(1))
			verifyConflict(t, c.Problem, found, 1.001)
		}
	}
}

func TestConflictOfCrossedBounds(t *testing.T) {
	for want, edit := range map[string]func(*ipcg.Problem) error{
		"2 column chairs >= 5 2 column chairs <= 3": func(p *ipcg.Problem) error { p.ColLower[0] = 5; return nil },
		"1 row labour: chairs + 3 tables >= 10 1 row labour: chairs + 3 tables <= 9": func(p *ipcg.Problem) error {
			p.RowLower[1] = 10
			return nil
		},
		"2 row empty: 0 >= 2":  func(p *ipcg.Problem) error { return p.AddRows(ipcg.Row{Name: "empty", Lower: 2, Upper: 1}) },
		"1 row empty: 0 <= -1": func(p *ipcg.Problem) error { return p.AddRows(ipcg.Row{Name: "empty", Upper: -1}) },
		"3 row empty: 0 >= 3":  func(p *ipcg.Problem) error { return p.AddRows(ipcg.Row{Name: "empty", Lower: 3, Upper: 4}) },
	} {
		p := workshop()
		if err := edit(p); err != nil {
			t.Fatal(err)
		}
		c := findConflict(t, p, ipm.Options{})
		if got := strings.Join(strings.Fields(c.String()), " "); !strings.HasSuffix(got, "miss "+want) || !c.Irreducible {
			t.Errorf("got %s, want %s", got, want)
		}
		verifyConflict(t, p, c, 1)
	}
}

// The interior point method's Farkas vector uses both faults. The limit strikes once it has one.
func TestConflictUnderALimit(t *testing.T) {
	p := twoFaults(t)
	opt := ipm.Options{Algorithm: ipm.Interior, NoPresolve: true}
	whole := findConflict(t, p, opt)
	counter := &expiring{Context: t.Context(), left: math.MaxInt}
	if _, err := ipm.Conflict(counter, p, opt); err != nil {
		t.Fatal(err)
	}
	cutShort := 0
	for left := range math.MaxInt - counter.left {
		c, err := ipm.Conflict(&expiring{t.Context(), left}, p, opt)
		switch {
		case err != nil:
			t.Fatal(err)
		case c.Result.Status == ipm.Infeasible:
			verifyConflict(t, p, c, math.Inf(1))
			if !c.Irreducible && len(c.Rows) > len(whole.Rows) && strings.Contains(c.String(), "not proved irreducible") {
				cutShort++
			}
		case c.Result.Status != ipm.Interrupted || c.Irreducible || c.Rows != nil:
			t.Errorf("%v: %v", c.Result.Status, c)
		}
	}
	if cutShort == 0 || !whole.Irreducible {
		t.Errorf("no search was cut short; the whole one gives %v", whole)
	}
}

func twoFaults(t *testing.T) *ipcg.Problem {
	var b ipcg.Builder
	for range 2 {
		x, y := b.Var("", 0, 1), b.Var("", 0, 1)
		b.AtLeast("", 1.5, x.Times(1), y.Times(1))
		b.AtMost("", 2, x.Times(2), y.Times(3))
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// An expiring context is cancelled once it has been asked so often.
type expiring struct {
	context.Context
	left int
}

func (e *expiring) Err() error {
	if e.left--; e.left < 0 {
		return context.Canceled
	}
	return nil
}
