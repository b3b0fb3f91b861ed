package asm

import (
	"math"
	"math/rand/v2"
	"testing"
)

// eachLevel runs f once with each available instruction set.
func eachLevel(t *testing.T, f func(t *testing.T)) {
	defer func(l level) { active = l }(active)
	for _, name := range Available() {
		if err := Use(name); err != nil {
			t.Fatal(err)
		}
		t.Run(name, f)
	}
}

const fenceWidth = 17

// A fenced is a random vector with NaNs on both sides. A kernel that reads
// past it returns NaN, and one that writes past it breaks the fence.
type fenced struct {
	v, all []float64
}

// newFenced returns n random values that start offset elements further into
// their allocation.
func newFenced(rng *rand.Rand, n, offset int) fenced {
	all := make([]float64, n+offset+2*fenceWidth)
	for i := range all {
		all[i] = math.NaN()
	}
	v := all[offset+fenceWidth:][:n]
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return fenced{v, all}
}

// check fails unless the fence stands and the vector is close to want.
func (f fenced) check(t *testing.T, want []float64) {
	t.Helper()
	nans := 0
	for _, v := range f.all {
		if math.IsNaN(v) {
			nans++
		}
	}
	if nans != len(f.all)-len(f.v) {
		t.Fatalf("length %d: the fence is broken or has leaked", len(f.v))
	}
	for i, v := range f.v {
		if !near(v, want[i]) {
			t.Fatalf("length %d: element %d is %v, want %v", len(f.v), i, v, want[i])
		}
	}
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-11*(1+math.Abs(want)) }
