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
func (b *Basis) Sizes() [6]int {
	return [6]int{b.m, b.sparseEntries(), b.block.rank, b.border.updates, b.border.y.kept.hi / max(1, b.border.updates), b.border.z.kept.hi / max(1, b.border.updates)}
}
