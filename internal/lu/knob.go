package lu

import (
	"os"
	"strconv"
)

// Knob reads a tuning constant from the environment.
func Knob(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("S_"+name), 64); err == nil {
		return x
	}
	return v
}

// Sizes describes the factors.
func (b *Basis) Sizes() [3]int { return [3]int{b.m, b.sparseEntries(), b.block.rank} }
