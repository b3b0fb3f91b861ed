package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// randomBasics returns m basic variables, many of them at a bound, and a pivot column.
func randomBasics(rng *rand.Rand, m int) (*basics, *lu.Vector) {
	s, column := new(basics), new(lu.Vector)
	distance := func() float64 { return [...]float64{0, 1e-3 * rng.Float64(), rng.Float64(), inf}[rng.IntN(4)] }
	for position := range m {
		x := rng.NormFloat64()
		s.x = append(s.x, x)
		s.lower, s.upper = append(s.lower, x-distance()), append(s.upper, x+distance())
		column.Idx = append(column.Idx, int32(position))
		column.Val = append(column.Val, rng.NormFloat64()*math.Pow(10, -3*rng.Float64()))
	}
	return s, column
}

// twoPassBlock is Harris's test in its usual form: the longest step within the
// tolerance, then the largest pivot that it reaches.
func twoPassBlock(s *basics, column *lu.Vector, sign, limit, least, tol float64) blocker {
	room := func(k int, fall float64) float64 { return roomToMove(s.x[k], s.lower[k], s.upper[k], fall) }
	bound := limit
	for k, pivot := range column.Val {
		if size := math.Abs(pivot); size > least {
			bound = min(bound, (room(k, sign*pivot)+tol)/size)
		}
	}
	best, largest := blocker{position: none, step: limit}, least
	if bound == limit {
		return best
	}
	for k, pivot := range column.Val {
		size := math.Abs(pivot)
		if step := room(k, sign*pivot) / size; size > largest && step <= bound {
			best, largest = blocker{int32(k), pivot, step, sign*pivot < 0}, size
		}
	}
	return best
}

func TestPrimalRatioTestIsHarriss(t *testing.T) {
	const least, tol = 2e-3, 1e-3
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		s, column := randomBasics(rng, 1+rng.IntN(12))
		sign, limit := float64(1-2*rng.IntN(2)), [...]float64{0.01, 1, inf}[rng.IntN(3)]
		got, want := (&primalRatioTest{basics: s}).choose(column, sign, limit, least, tol), twoPassBlock(s, column, sign, limit, least, tol)
		if got != want {
			t.Fatalf("trial %d: blocked by %+v, want %+v", trial, got, want)
		}
	}
}

func TestNothingBlocksANaNStep(t *testing.T) {
	s, column := randomBasics(rand.New(rand.NewPCG(3, 4)), 8)
	if b := (&primalRatioTest{basics: s}).choose(column, 1, math.NaN(), 0, 1e-3); b.position != none || !math.IsNaN(b.step) {
		t.Errorf("blocked by %+v, want no block and the step passed on", b)
	}
}
