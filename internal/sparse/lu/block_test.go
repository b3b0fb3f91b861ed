package lu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// The columns soon fill in, and have stored zeros and dependent columns among them.
func TestBlockRevealsRankAndSolves(t *testing.T) {
	var b Basis
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 7))
		m := 220 + rng.IntN(60)
		columns := randomColumns(rng, m, m-20+rng.IntN(30), m/3, seed%2 == 0)
		for range 10 {
			sum := slices.Clone(columns[rng.IntN(m/2)])
			asm.Axpy(sum, float64(rng.IntN(3)), columns[rng.IntN(m/2)])
			columns = append(columns, sum)
		}
		a := fromColumns(t, m, columns)
		for j := 0; j < m/2; j += 3 {
			idx, val := a.Col(j)
			val[0], columns[j][idx[0]] = 0, 0
		}
		b.Reset(a, nil)
		if err := b.Factor(t.Context(), run.Iota(nil, len(columns))); err != nil {
			t.Fatal(err)
		}
		if b.block.start == 0 || b.block.rank == 0 {
			t.Fatalf("seed %d: no step was made in the lists, or none in a block", seed)
		}
		if got, want := len(columns)-len(b.Rejected()), rank(columns); got != want {
			t.Fatalf("seed %d: rank %d, want %d", seed, got, want)
		}
		checkSolves(t, rng, &b, columns)
	}
}
