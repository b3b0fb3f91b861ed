package chol

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// In a diffusion problem CG is slowest on smooth vectors. A factor that moves what
// it drops to the diagonal keeps the sums of the rows, and so is nearly exact on
// those. This is Gustafsson's modified factor.
const (
	// relaxation is the share that is moved. All of it would leave pivots near 0.
	relaxation = 0.99
	// sumRounding is the share of its diagonal by which a sum of 0 may come out negative.
	sumRounding = 1e-10
)

// isDiffusion reports whether a has no positive entry off its diagonal, and no
// negative sum of a row. No pivot of such a matrix turns negative by compensation.
func isDiffusion(a *csc.Matrix) bool {
	_, n := a.Dims()
	for j := range n {
		idx, val := a.Col(j)
		sum := 0.0
		for k, i := range idx {
			if int(i) == j {
				sum += (1 + sumRounding) * val[k]
			} else if val[k] <= 0 {
				sum += val[k]
			} else {
				return false
			}
		}
		if sum < 0 {
			return false
		}
	}
	return true
}

// dropped moves the touched rows of column j that are not kept to the front, and returns them.
func (s *sparseColumns) dropped(j int, kept []int32) []int32 {
	for _, i := range s.touched {
		s.mark[i] = int32(j)
	}
	for _, i := range kept {
		s.mark[i] = -1
	}
	n := 0
	for k, i := range s.touched {
		s.touched[k], s.touched[n] = s.touched[n], i
		n += oneIf(s.mark[i] >= 0)
	}
	return s.touched[:n]
}

// compensate moves the entries that column j drops to their two pivots.
func (s *sparseColumns) compensate(j int, kept []int32) {
	own, moved := s.unit[j], 0.0
	for _, i := range s.dropped(j, kept) {
		v := relaxation * s.sum[i]
		moved += v * s.unit[i]
		s.pivot[i] += v * own / s.unit[i]
	}
	s.pivot[j] += moved / own
}

// contrast returns the ratio of the extreme diagonal entries of a diffusion's coupled rows.
func contrast(a *csc.Matrix) float64 {
	least, most := math.Inf(1), 0.0
	_, n := a.Dims()
	for j := range n {
		if _, val := a.Col(j); len(val) > 1 {
			diagonal := slices.Max(val)
			least, most = min(least, diagonal), max(most, diagonal)
		}
	}
	return most / least
}
