package gen

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
)

func TestRandomCasesCarryTheirProof(t *testing.T) {
	var check ipcg.Checker
	var count [3]int
	for seed := range uint64(2000) {
		c := Random(seed)
		count[c.Kind]++
		err := c.Problem.Validate()
		switch {
		case err != nil:
		case c.Kind == Optimal:
			err = check.Optimal(c.Problem, c.X, c.Dual).Err()
			if got := c.Problem.Objective(c.X); math.Abs(got-c.Objective) > 1e-9 {
				t.Errorf("seed %d: objective %v, want %v", seed, got, c.Objective)
			}
		case c.Kind == Infeasible:
			err = check.Infeasible(c.Problem, c.Farkas).Err()
		default:
			err = check.Unbounded(c.Problem, c.X, c.Ray).Err()
		}
		if err != nil {
			t.Errorf("seed %d, %v: %v", seed, c.Kind, err)
		}
	}
	if slices.Min(count[:]) < 300 {
		t.Errorf("cases by kind: %v", count)
	}
}

func TestFamiliesHaveTheirSizeAndRepeat(t *testing.T) {
	for _, c := range []struct {
		build                func() *ipcg.Problem
		rows, cols, nonzeros int
	}{
		{func() *ipcg.Problem { return QAP(8, 1) }, 912, 1632, 7296}, // as Netlib's qap8
		{func() *ipcg.Problem { return QAP(1, 1) }, 2, 1, 2},
		{func() *ipcg.Problem { return Multicommodity(10, 4, 1) }, 70, 160, 440},
		{func() *ipcg.Problem { return Multicommodity(1, 2, 1) }, 2, 0, 0},
		{func() *ipcg.Problem { return Stochastic(3, 1) }, 43, 174, 336},
		{func() *ipcg.Problem { return Stochastic(0, 1) }, 1, 6, 6},
	} {
		p := c.build()
		if err := p.Validate(); err != nil {
			t.Error(err)
		}
		if m, n := p.A.Dims(); m != c.rows || n != c.cols || p.A.Nonzeros() != c.nonzeros {
			t.Errorf("%s is %d×%d with %d nonzeros, want %d×%d with %d", p.Name, m, n, p.A.Nonzeros(), c.rows, c.cols, c.nonzeros)
		}
		if !reflect.DeepEqual(p, c.build()) {
			t.Errorf("%s does not repeat", p.Name)
		}
	}
}

func TestQAPHoldsItsCentre(t *testing.T) {
	const n = 5
	p := QAP(n, 1)
	x := slices.Concat(slices.Repeat([]float64{1.0 / n}, n*n), slices.Repeat([]float64{1.0 / n / (n - 1)}, len(p.Cost)-n*n))
	if err := new(ipcg.Checker).Feasible(p, x).Err(); err != nil {
		t.Error(err)
	}
}

// The products aᵢⱼ·(bound of column j)/(bound of row i) depend on neither
// order nor scale.
func TestTransformsKeepInvariants(t *testing.T) {
	invariants := func(p *ipcg.Problem) (all []float64) {
		for j, c := range p.Cost {
			all = append(all, c*p.ColLower[j])
			idx, val := p.A.Col(j)
			for k, i := range idx {
				all = append(all, val[k]*p.ColUpper[j]/p.RowLower[i])
			}
		}
		all = slices.DeleteFunc(all, math.IsNaN)
		slices.Sort(all)
		return all
	}
	for seed := range uint64(50) {
		p := Random(seed).Problem
		for _, q := range []*ipcg.Problem{Permute(p, seed), Rescale(p, seed)} {
			if !slices.Equal(invariants(p), invariants(q)) || q.Maximize != p.Maximize || q.Constant != p.Constant {
				t.Errorf("seed %d: the model changed", seed)
			}
			if len(p.Cost) > 20 && slices.Equal(p.Cost, q.Cost) {
				t.Errorf("seed %d: nothing moved", seed)
			}
		}
	}
}
