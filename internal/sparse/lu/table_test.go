package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// The columns start dense enough for a table, with stored zeros and dependent
// columns among them.
func TestTableRevealsRankAndSolves(t *testing.T) {
	var b Basis
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 7))
		m := leastTable + 20 + rng.IntN(60)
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
		if len(b.elimination.table.gained) == 0 || b.block.rank == 0 {
			t.Fatalf("seed %d: no step was made in a table, or none in a block", seed)
		}
		if got, want := len(columns)-len(b.Rejected()), rank(columns); got != want {
			t.Fatalf("seed %d: rank %d, want %d", seed, got, want)
		}
		checkSolves(t, rng, &b, columns)
	}
}

func TestSubtractInTableKeepsThePattern(t *testing.T) {
	const bit, others = 1 << 63, 5
	// Fill, cancellation, cancellation to rounding error, a plain change, an untouched row, and no change to a zero.
	column, word := []float64{0, 6, math.Nextafter(0.3, 1), 1, 9, 0}, []uint64{others, bit, bit | others, bit, bit, 0}
	gained := make([]int32, 5)
	sum := subtractInTable(column, word, bit, gained, []int32{0, 1, 2, 3, 5}, []float64{1, 3, 0.15, -1, 0}, 2)
	if !slices.Equal(column, []float64{-2, 0, 0, 3, 9, 0}) || !slices.Equal(word, []uint64{bit | others, 0, others, bit, bit, 0}) {
		t.Errorf("the column is %v, with the bits %x", column, word)
	}
	if sum != -1 || !slices.Equal(gained, []int32{1, -1, -1, 0, 0}) {
		t.Errorf("it gained %v, and %d in all", gained, sum)
	}
}
