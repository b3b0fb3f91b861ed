package chol

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// ready checks the vectors of a solve. If there is no factor it fills z with NaN,
// which CG reports, and returns false.
func (in *input) ready(z, r []float64) bool {
	if !in.factored {
		run.Filled(z, len(z), math.NaN())
		return false
	}
	run.MustFit("chol: the factor", z, in.unknowns())
	run.MustFit("chol: the factor", r, in.unknowns())
	return true
}

// enter returns r scaled and permuted, with zeros for the border.
func (in *input) enter(r []float64) []float64 {
	in.move(r, func(in *input, share, shares int) {
		lo, hi := run.Stretch(in.unknowns(), share, shares)
		x, r, scale := in.x[lo:hi], in.outer, in.scale[:len(in.outer)]
		for k, j := range in.perm[lo:hi] {
			x[k] = r[j] * scale[j]
		}
	})
	clear(in.x[in.unknowns():in.n])
	return in.x
}

// leave undoes enter.
func (in *input) leave(z []float64) {
	in.move(z, func(in *input, share, shares int) {
		lo, hi := run.Stretch(in.unknowns(), share, shares)
		x, z, scale := in.x, in.outer[lo:hi], in.scale[lo:hi]
		for j, k := range in.inverse[lo:hi] {
			z[j] = x[k] * scale[j]
		}
	})
}

func (in *input) move(outer []float64, stretch func(in *input, share, shares int)) {
	in.outer = outer
	in.call.Run(in.team, in, stretch, in.team.Shares(float64(len(outer))))
	in.outer = nil
}
