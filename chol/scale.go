package chol

import (
	"fmt"
	"math"
	"slices"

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

// scaleInner scales a stretch of the rows before the border, from the values in
// outer. It gives the diagonal NaN to a row that cannot be scaled.
func (in *input) scaleInner(share, shares int) {
	zeros := int32(0)
	for j, end := run.Stretch(in.inner, share, shares); j < end; j++ {
		own := in.diagonalOf(in.outer, j)
		switch whole := own + in.scale[j]; {
		case !(own >= 0 && whole <= math.MaxFloat64):
			in.diagonal[j] = math.NaN()
			in.invalid.Store(true)
		case whole == 0:
			in.diagonal[j] = 1
			zeros++
		default:
			in.scale[j], in.diagonal[j] = 1/math.Sqrt(whole), own/whole
		}
	}
	in.zeros.Add(zeros)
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
	in.outer = val
	in.zeros.Store(0)
	in.call.Run(in.team, in, (*input).scaleInner, in.team.Shares(run.ScaleCost*float64(in.inner)))
	in.outer = nil
	if in.invalid.Swap(false) {
		j := slices.IndexFunc(in.diagonal, math.IsNaN)
		own := in.diagonalOf(val, j)
		return 0, fmt.Errorf("chol: row %d has the diagonal %v: it must be finite and not negative", j, min(own, own+in.scale[j]))
	}
	return int(in.zeros.Load()), nil
}
