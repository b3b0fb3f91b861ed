package chol

import (
	"fmt"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// signOf returns the sign of the pivot of row j.
func (in *input) signOf(j int32) float64 {
	if int(j) < in.inner {
		return 1
	}
	return -1
}

// scaleBorder scales the border, and leaves the diagonal of U·E⁻¹·Uᵀ in the
// scale of the other rows.
func (in *input) scaleBorder(a *csc.Matrix) error {
	_, _, all := a.Raw()
	for j := in.inner; j < in.n; j++ {
		e := -in.diagonalOf(all, j)
		if !(e > 0 && e <= math.MaxFloat64) {
			return fmt.Errorf("chol: border row %d has the diagonal %v: it must be finite and negative", j, -e)
		}
		in.scale[j], in.diagonal[j] = 1/math.Sqrt(e), -1
		idx, val := a.Col(j)
		for k, i := range idx {
			if u := val[k] * in.scale[j]; int(i) < in.inner {
				in.scale[i] += u * u
			}
		}
	}
	return nil
}

// scaleBordered gives S + U·E⁻¹·Uᵀ and E unit diagonals.
func (in *input) scaleBordered(a *csc.Matrix) (zeros int, err error) {
	_, _, val := a.Raw()
	if err := in.scaleBorder(a); err != nil {
		return 0, err
	}
	for j := range in.inner {
		own := in.diagonalOf(val, j)
		switch whole := own + in.scale[j]; {
		case !(own >= 0 && whole <= math.MaxFloat64):
			return 0, fmt.Errorf("chol: row %d has the diagonal %v: it must be finite and not negative", j, min(own, whole))
		case whole == 0:
			in.diagonal[j] = 1
			zeros++
		default:
			in.scale[j], in.diagonal[j] = 1/math.Sqrt(whole), own/whole
		}
	}
	return zeros, nil
}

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
	in.move(r, func(in *input, lo, hi int) {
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
	in.move(z, func(in *input, lo, hi int) {
		x, z, scale := in.x, in.outer[lo:hi], in.scale[lo:hi]
		for j, k := range in.inverse[lo:hi] {
			z[j] = x[k] * scale[j]
		}
	})
}

func (in *input) move(outer []float64, stretch func(in *input, lo, hi int)) {
	in.outer = outer
	in.call.Range(in.team, in, stretch, len(outer), run.ScalarEntryCost*float64(len(outer)))
	in.outer = nil
}
