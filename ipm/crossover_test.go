package ipm_test

import (
	"math/rand/v2"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
)

// Every point of 0 ≤ x₁ ≤ x₂ ≤ … ≤ 1 is optimal. Rounded from the ends inwards, an
// interior one reaches a vertex without a pivot.
func TestCrossoverRoundsAChainWithoutPivots(t *testing.T) {
	const n = 400
	var b ipcg.Builder
	x := make([]ipcg.Var, n)
	for _, k := range rand.New(rand.NewPCG(1, 1)).Perm(n) {
		x[k] = b.Var("", 0, 1)
	}
	for k := range n - 1 {
		b.AtMost("", 0, x[k].Times(1), x[k+1].Times(-1))
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	res := solve(t, p, ipm.Options{Algorithm: ipm.Interior, NoPresolve: true})
	if res.Basis == nil || res.Stats.Pivots > n/20 {
		t.Errorf("%v after %d pivots", res.Status, res.Stats.Pivots)
	}
}
