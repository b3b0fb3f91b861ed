package chol

import "github.com/ipcg/ipcg/csc"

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

// compensate moves the touched entries of column j that are not kept to their two pivots.
func (s *sparseColumns) compensate(j int, kept []int32) {
	for _, i := range s.touched {
		s.mark[i] = int32(j)
	}
	for _, i := range kept {
		s.mark[i] = -1
	}
	own, moved := s.unit[j], 0.0
	for _, i := range s.touched {
		if s.mark[i] >= 0 {
			v := relaxation * s.sum[i]
			moved += v * s.unit[i]
			s.pivot[i] += v * own / s.unit[i]
		}
	}
	s.pivot[j] += moved / own
}
