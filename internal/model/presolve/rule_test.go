package presolve_test

import (
	"math"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/model/presolve"
)

var inf = math.Inf(1)

// A table is a model: the costs, the lower and the upper bounds of the columns,
// and then each row as its lower bound, its entries and its upper bound.
type table [][]float64

func (t table) problem(tb testing.TB) *ipcg.Problem {
	p := &ipcg.Problem{Cost: t[0], ColLower: t[1], ColUpper: t[2]}
	var rows, cols []int
	var values []float64
	for i, row := range t[3:] {
		p.RowLower, p.RowUpper = append(p.RowLower, row[0]), append(p.RowUpper, row[len(row)-1])
		for j, v := range row[1 : len(row)-1] {
			rows, cols, values = append(rows, i), append(cols, j), append(values, v)
		}
	}
	var err error
	if p.A, err = csc.FromTriplets(len(p.RowLower), len(p.Cost), rows, cols, values); err != nil {
		tb.Fatal(err)
	}
	return p
}

// A shape is the rows, columns and nonzeros of a model.
type shape [3]int

func shapeOf(p *ipcg.Problem) shape { return shape{len(p.RowLower), len(p.Cost), p.A.Nonzeros()} }

var ruleCases = []struct {
	rule      string
	model     table
	left      shape
	objective float64
}{
	{"redundant row", table{{1, -1}, {0, 0}, {2, 3}, {-1, 1, 1, 5}, {0, 0, 0, 0}, {-9, 1, 2, 4}}, shape{1, 2, 2}, -2},
	{"forcing row", table{{-1, 3, 1}, {0, 0, 0}, {2, 3, inf}, {-inf, 2, -1, 0, -3}, {5, 1, 1, 1, inf}}, shape{1, 1, 1}, 11},
	{"singleton row", table{{1, 2}, {0, 0}, {inf, inf}, {-inf, 0, -2, -3}, {4, 1, 1, inf}}, shape{1, 2, 2}, 5.5},
	{"doubleton", table{{-3, 1, 1}, {0, 0, 0}, {2, inf, inf}, {7, 2, 1, 0, 7}, {6, 0, 1, 2, inf}}, shape{1, 2, 2}, -1.5},
	{"singleton column", table{{2, -1, -3}, {0, 0, 0}, {inf, inf, inf}, {1, 1, -1, -1, 1}, {-inf, 0, 1, 1, 4}}, shape{1, 2, 2}, -2},
	{"slack", table{{-1, 0, 0}, {0, 1, -1}, {inf, 2, 3}, {5, 1, 2, -1, 5}}, shape{1, 1, 1}, -6},
	{"empty column", table{{0, 1}, {2, 0}, {inf, inf}, {3, 0, 1, inf}}, shape{1, 1, 1}, 3},
	{"fixed column", table{{5, 1}, {2, 0}, {2, inf}, {7, 3, 1, inf}}, shape{1, 1, 1}, 11},
	{"unlocked column", table{{1, -1}, {1, 0}, {inf, inf}, {-inf, 1, 1, 4}}, shape{1, 1, 1}, -2},
	{"unlocked column", table{{1, 0}, {0, 0}, {inf, inf}, {2, 1, 0, 3}, {4, -1, 1, inf}, {-inf, 3, -2, -9}}, shape{1, 1, 1}, 2},
	{"equation", table{{-1, -3}, {0, 0}, {inf, 1}, {-inf, 1, 2, 4}, {1, 1, 1, inf}}, shape{2, 2, 4}, -5},
	{"equation", table{{-1, 6}, {0, 0}, {inf, 1}, {-inf, 1, -4, 0}, {2, 1, 0, inf}}, shape{2, 2, 3}, 1},
	{"free column", table{{1, 1, 2}, {0, 0, 0}, {inf, 3, 3}, {0, 1, -1, -1, 0}, {4, 1, 0, 1, 9}}, shape{1, 2, 2}, 6},
	{"free column", table{{1, 1, 2}, {0, 0, 0}, {inf, 3, 3}, {0, 2, -2, 0, inf}, {4, 1, 3, 1, 9}}, shape{1, 3, 3}, 2},
	{"parallel rows", table{{1, 2}, {0, 0}, {inf, inf}, {1, 2, 2, 10}, {-9, -1, -1, -2}}, shape{1, 2, 2}, 2},
	{"parallel columns", table{{1, -2, 3}, {0, -1, 0}, {1, 0, inf}, {2.5, 1, -2, 1, inf}, {0, 1, -2, 0, 9}}, shape{2, 2, 3}, 2.5},
	{"parallel columns", table{{1, 3}, {0, 1}, {inf, 4}, {5, 1, 2, inf}, {0, 1, 2, 9}}, shape{2, 1, 2}, 6},
	{"parallel columns", table{{3, 2, 4}, {0, 0, 0}, {1, 1, 1}, {1, 1, 1, 1, 1}}, shape{1, 1, 1}, 2},
	{"parallel columns", table{{3, 2, 4}, {0, 0, 0}, {1, 1, 1}, {-1, -1, -1, -1, -1}}, shape{1, 1, 1}, 2},
	{"sparsify", table{{3, 2, 1, 1}, {0, 0, 0, 0}, {inf, inf, inf, inf}, {2, 1, 1, 1, 0, 2}, {7, 2, 2, 2, 1, inf}}, shape{2, 4, 4}, 5},
	{"network", table{{1, 1, 3}, {0, 0, 0}, {1, inf, inf}, {2, 1, 0, 1, 2}, {0, -2, 2, 0, 0}, {-2, 0, -1, -1, -2}}, shape{2, 3, 4}, 5},
}

func TestEachRuleFiresAndIsUndone(t *testing.T) {
	for _, c := range ruleCases {
		s := presolve.OneRule{Name: c.rule}
		if err := roundTrip(t.Context(), &s, c.model.problem(t), "optimal", c.objective); err != nil {
			t.Errorf("%s: %v", c.rule, err)
		}
		if got := shapeOf(s.Problem()); !s.Fired() || got != c.left {
			t.Errorf("%s: fired %v and left %v, want %v", c.rule, s.Fired(), got, c.left)
		}
	}
}

func TestRulesProveWhatTheyFind(t *testing.T) {
	for _, c := range []struct {
		rule  string
		model table
		want  presolve.Outcome
	}{
		{"infeasible row", table{{0, 0}, {0, 0}, {1, 1}, {3, 1, 1, inf}}, presolve.Infeasible},
		{"singleton row", table{{0}, {0}, {inf}, {2, 1, inf}, {-inf, 3, 3}}, presolve.Infeasible},
		{"parallel rows", table{{0, 0}, {0, 0}, {inf, inf}, {4, 2, 2, inf}, {-1, -1, -1, inf}}, presolve.Infeasible},
		{"network", table{{0, 0}, {0, 0}, {inf, inf}, {1, 1, -1, 1}, {1, -1, 1, 1}}, presolve.Infeasible},
		{"unlocked column", table{{-1, 0}, {0, 0}, {inf, 1}, {1, 1, 1, inf}}, presolve.DualInfeasible},
		{"parallel columns", table{{1, -3}, {0, 0}, {inf, inf}, {1, 1, -2, 1}}, presolve.DualInfeasible},
	} {
		s, p := presolve.OneRule{Name: c.rule}, c.model.problem(t)
		if got, _ := s.Run(t.Context(), p); got != c.want {
			t.Errorf("%s: outcome %v, want %v", c.rule, got, c.want)
		} else if err := roundTrip(t.Context(), &s, p, "", 0); err != nil {
			t.Errorf("%s: %v", c.rule, err)
		}
	}
}

func TestAwkwardNumbers(t *testing.T) {
	const third = 0.3333333333
	for name, c := range map[string]struct {
		model     table
		objective float64
	}{
		"a miss within tolerance":    {table{{1, 1, 1}, {0, 0, 0}, {third, third, third}, {1, 1, 1, 1, 1}}, 1},
		"rows that cross by a hair":  {table{{1}, {0}, {inf}, {0.1 + 0.2 + 1e-10, 1, inf}, {-inf, 1, 0.3}}, 0.3},
		"a tiny row is not forcing":  {table{{-1, -1}, {0, 0}, {5, 5}, {-inf, 1e-12, 1e-12, 3e-12}}, -3},
		"a bound all but implied":    {table{{3, 2, 4}, {0, 0, 0}, {1, 1, 1}, {1.001, 1, 1, 1, 1.001}}, 2.003},
		"1e20 is no bound":           {table{{1, 0}, {-1e20, 0}, {1e30, 1}, {2, 1, 1, 1e20}}, 1},
		"a huge bound hides nothing": {table{{1, 1}, {0, 0}, {1e17, 2}, {1, 1, 1, 1}}, 1},
		"a bound out of range":       {table{{1, 1}, {0, 0}, {inf, 1}, {-inf, 1e-15, 0, 1e9}, {1, 1, 2, inf}}, 0.5},
	} {
		if err := roundTrip(t.Context(), new(presolve.Presolver), c.model.problem(t), "optimal", c.objective); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOverflowLeavesTheModelAsItCame(t *testing.T) {
	p := table{{1e300, 1}, {1e10, 0}, {1e10, inf}, {1, 1, 1, inf}}.problem(t)
	var s presolve.Presolver
	if outcome, err := s.Run(t.Context(), p); outcome != presolve.Reduced || err != nil {
		t.Fatal(outcome, err)
	}
	if err := s.Problem().Validate(); err != nil || shapeOf(s.Problem()) != shapeOf(p) {
		t.Errorf("left %v: %v", shapeOf(s.Problem()), err)
	}
}
