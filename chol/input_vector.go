package chol

import "github.com/ipcg/ipcg/internal/team"

// enter returns r scaled and permuted, with zeros for the border.
func (in *input) enter(z, r []float64) []float64 {
	if !in.factored {
		panic("chol: Precondition without a successful Factor")
	}
	if len(z) != in.inner || len(r) != in.inner {
		panic("chol: vector length does not match the matrix")
	}
	in.move(r, func(in *input, share, shares int) {
		lo, hi := team.Stretch(in.inner, share, shares)
		x, r, scale := in.x[lo:hi], in.outer, in.scale[:len(in.outer)]
		for k, j := range in.perm[lo:hi] {
			x[k] = r[j] * scale[j]
		}
	})
	clear(in.x[in.inner:in.n])
	return in.x
}

// leave undoes enter.
func (in *input) leave(z []float64) {
	in.move(z, func(in *input, share, shares int) {
		lo, hi := team.Stretch(in.inner, share, shares)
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
