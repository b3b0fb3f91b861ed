package ipm_test

import (
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
)

func scale(factor float64, vectors ...[]float64) {
	for _, v := range vectors {
		for i := range v {
			v[i] *= factor
		}
	}
}

func scaleCosts(factor float64) func(*gen.Case) {
	return func(c *gen.Case) {
		scale(factor, c.Problem.Cost)
		c.Problem.Constant, c.Objective = factor*c.Problem.Constant, factor*c.Objective
	}
}

func scaleBounds(factor float64) func(*gen.Case) {
	return func(c *gen.Case) {
		p := c.Problem
		scale(factor, p.RowLower, p.RowUpper, p.ColLower, p.ColUpper)
		p.Constant, c.Objective = factor*p.Constant, factor*c.Objective
	}
}

// writeInfinityAs boxes every column, as people do who have no word for infinity.
func writeInfinityAs(big float64) func(*gen.Case) {
	return func(c *gen.Case) {
		if p := c.Problem; c.Kind != gen.Unbounded || big >= ipcg.Infinity {
			for j := range p.Cost {
				p.ColLower[j], p.ColUpper[j] = max(p.ColLower[j], -big), min(p.ColUpper[j], big)
			}
		}
	}
}

func TestUnitsAndHugeBoundsKeepTheAnswer(t *testing.T) {
	for name, change := range map[string]func(*gen.Case){
		"large costs": scaleCosts(1 << 30), "small costs": scaleCosts(1.0 / (1 << 14)),
		"large bounds": scaleBounds(1 << 20), "small bounds": scaleBounds(1.0 / (1 << 10)),
		"1e6": writeInfinityAs(1e6), "1e10": writeInfinityAs(1e10), "1e15": writeInfinityAs(1e15), "1e30": writeInfinityAs(1e30),
	} {
		eachCase(func(seed uint64, c gen.Case) {
			change(&c)
			for _, opt := range paths() {
				if err := verify(c.Problem, solve(t, c.Problem, opt), c.Kind.String(), c.Objective); err != nil {
					t.Errorf("%s, seed %d, %s: %v", name, seed, describe(opt), err)
				}
			}
		})
	}
}

func TestHugeBoundsStillBind(t *testing.T) {
	for _, big := range []float64{1e8, 1e12, 1e18} {
		var b ipcg.Builder
		x, y := b.Var("x", 0, big), b.Var("y", 0, ipcg.Infinity)
		b.AtMost("follow", 1, y.Times(1), x.Times(-2))
		b.Maximize(y.Times(1))
		p, err := b.Problem()
		if err != nil {
			t.Fatal(err)
		}
		for _, opt := range paths() {
			if err := verify(p, solve(t, p, opt), "optimal", 2*big+1); err != nil {
				t.Errorf("bound %g, %s: %v", big, describe(opt), err)
			}
		}
	}
}

// Without its huge bound the model has an optimum, which no accuracy brings within that bound.
func TestFaultThatIterationsCannotMendEndsThem(t *testing.T) {
	var b ipcg.Builder
	x, y := b.Var("x", 0, 1e8), b.Var("y", 0, 1e4)
	b.AtMost("lever", 0, x.Times(1), y.Times(-1e5))
	b.Maximize(x.Times(1), y.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	usual, interior := solve(t, p, ipm.Options{Algorithm: ipm.Interior, NoPresolve: true}), solve(t, p, ipm.Options{NoPresolve: true, NoCrossover: true})
	if err := verify(p, interior, "optimal", 1e8+1e4); err != nil || interior.Stats.Iterations > usual.Stats.Iterations+2 {
		t.Errorf("%v after %d iterations, and %d with crossover", err, interior.Stats.Iterations, usual.Stats.Iterations)
	}
}

func TestExtremeNumbersGiveAStatus(t *testing.T) {
	for _, extreme := range []float64{1e300, 1e-300} {
		eachCase(func(seed uint64, c gen.Case) {
			_, _, val := c.Problem.A.Raw()
			for k := int(seed % 5); k < len(val); k += 17 {
				val[k] *= extreme
			}
			if c.Problem.Validate() != nil {
				return
			}
			if res := solve(t, c.Problem, ipm.Options{MaxIter: 100}); res.Status <= ipm.Unbounded {
				if err := verify(c.Problem, res, res.Status.String(), res.Objective); err != nil {
					t.Errorf("%g, seed %d: %v", extreme, seed, err)
				}
			}
		})
	}
}
