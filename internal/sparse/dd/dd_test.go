package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSumKeepsThirtyDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	exactly := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for range 200 {
		var sum Sum
		want, size := new(big.Rat), 0.0
		for range 20 {
			a, b := math.Ldexp(rng.NormFloat64(), rng.IntN(60)), rng.NormFloat64()
			sum, size = sum.PlusProduct(a, b), size+math.Abs(a*b)
			want.Add(want, new(big.Rat).Mul(exactly(a), exactly(b)))
		}
		sum = sum.Normal()
		nearest, _ := want.Float64()
		miss, _ := want.Sub(want, exactly(sum.Hi)).Sub(want, exactly(sum.Lo)).Float64()
		if sum.Hi != nearest || math.Abs(miss) > 1e-30*size {
			t.Fatalf("%v misses %v by %g", sum, nearest, miss)
		}
	}
}
