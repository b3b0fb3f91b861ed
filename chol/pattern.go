package chol

import (
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// On a swept mesh the largest entries of a column are, all but always, those that the
// matrix has. So η = 0 keeps just these, which takes no choice and no list of fill.

// factorOnPattern computes that factor from the right. lower is the matrix below its diagonal.
func (s *sparseColumns) factorOnPattern(m *run.Meter, in *input, a *csc.Matrix, ptr []int32, lower []move) (flops float64, err error) {
	_, idx, val := a.Raw()
	s.ptr, s.rows, s.val = run.Copy(s.ptr, ptr), run.Resize(s.rows, len(lower)), run.Resize(s.val, len(lower))
	for j, own := range in.perm {
		for at := ptr[j]; at < ptr[j+1]; at++ {
			e := lower[at]
			s.rows[at], s.val[at] = e.to, val[e.from]*in.scale[own]*in.scale[idx[e.from]]
		}
	}
	for j := range in.n {
		rows, val := s.rows[ptr[j]:ptr[j+1]], s.val[ptr[j]:ptr[j+1]]
		switch pivot := s.pivot[j]; {
		case m.Spend(1 + len(rows)*len(rows)):
			return flops, m.Err
		case !(math.Abs(pivot) <= math.MaxFloat64):
			return flops, errNotFinite
		case pivot < negativePivot:
			return flops, errPivot
		case s.dependsOnEarlier(j):
			clear(val)
		}
		s.inverse[j] = 1 / s.pivot[j]
		s.eliminate(rows, val, s.inverse[j])
		flops += float64(len(rows) * len(rows))
	}
	return flops, nil
}

// eliminate subtracts a column from the later ones, where they have entries, and
// then divides it by its pivot.
func (s *sparseColumns) eliminate(rows []int32, val []float64, inverse float64) {
	column, unit, total := s.sum, s.unit, 0.0
	for k, i := range rows {
		column[i] = val[k]
		if s.compensates {
			total += val[k] * unit[i]
		}
	}
	for k, i := range rows {
		multiple := val[k] * inverse
		s.pivot[i] -= multiple * val[k]
		if s.compensates { // as if all fill were dropped
			s.pivot[i] -= s.relaxation * multiple * (total/unit[i] - val[k])
		}
		for at := s.ptr[i]; at < s.ptr[i+1]; at++ {
			r := s.rows[at]
			if column[r] == 0 {
				continue
			}
			change := multiple * column[r]
			s.val[at] -= change
			if s.compensates {
				s.pivot[i] += s.relaxation * change * unit[r] / unit[i]
				s.pivot[r] += s.relaxation * change * unit[i] / unit[r]
			}
		}
		val[k] = multiple
	}
	for _, i := range rows {
		column[i] = 0
	}
}
