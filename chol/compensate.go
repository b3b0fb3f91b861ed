package chol

import (
	"math"

	"github.com/ipcg/ipcg/csc"
)

// In a diffusion problem CG is slowest on smooth vectors. A factor that moves what
// it drops to the diagonal keeps the sums of the rows, and so is nearly exact on
// those. This is Gustafsson's modified factor.
const (
	// To move all of it would leave pivots near 0. The share that is held back is
	// heldBack·h², for a mesh that is 1/h layers deep, but at most mostHeldBack.
	heldBack, mostHeldBack = 50, 0.05
	// sumRounding is the share of its diagonal by which a sum of 0 may come out negative.
	sumRounding = 1e-10
)

// diffusionContrast returns the ratio of the extreme diagonal entries of a's coupled rows,
// if a is a diffusion's: it has no positive entry off its diagonal, and no negative sum
// of a row. No pivot of such a matrix turns negative by compensation.
func diffusionContrast(a *csc.Matrix) (contrast float64, isDiffusion bool) {
	least, most := math.Inf(1), 0.0
	_, n := a.Dims()
	for j := range n {
		idx, val := a.Col(j)
		diagonal, others := 0.0, 0.0
		for k, i := range idx {
			if int(i) == j {
				diagonal = val[k]
			} else if val[k] <= 0 {
				others += val[k]
			} else {
				return 0, false
			}
		}
		if (1+sumRounding)*diagonal+others < 0 {
			return 0, false
		}
		if others < 0 && (diagonal < least || diagonal > most) {
			least, most = min(least, diagonal), max(most, diagonal)
		}
	}
	return most / least, true
}

// relaxation returns the share that is moved, in a swept mesh.
func (f *Controlled) relaxation() float64 {
	reach := 0.0 // the sum over the columns, each of which reaches about one layer on
	for j := range int32(f.in.n) {
		last := j
		for _, e := range f.lower[f.lowerPtr[j]:f.lowerPtr[j+1]] {
			last = max(last, e.to)
		}
		reach += float64(last - j)
	}
	n := float64(f.in.n)
	h := max(reach, n) / (n * n)
	return 1 - min(heldBack*h*h, mostHeldBack)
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
		v := s.relaxation * s.sum[i]
		moved += v * s.unit[i]
		s.pivot[i] += v * own / s.unit[i]
	}
	s.pivot[j] += moved / own
}
