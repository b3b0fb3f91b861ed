package oracle_test

import (
	"math"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/oracle"
)

// A model whose data were rounded need not have the answer that it was built around.
func TestOracleFindsTheAnswersBuiltIn(t *testing.T) {
	for seed := range uint64(400) {
		c := gen.Random(seed)
		if m, n := c.Problem.A.Dims(); m+n > 30 || c.Rounded {
			continue
		}
		status, objective := oracle.Solve(c.Problem)
		if status != c.Kind.String() || math.Abs(objective-c.Objective) > 1e-12 {
			t.Errorf("seed %d: %s at %v, want %v at %v", seed, status, objective, c.Kind, c.Objective)
		}
		if c.X != nil && oracle.Violation(c.Problem, c.X, 0) > 0 {
			t.Errorf("seed %d: a feasible point has a violation", seed)
		}
	}
}
