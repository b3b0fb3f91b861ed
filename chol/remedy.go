package chol

import "math"

const (
	// firstShift is the unit of all shifts of the diagonal.
	firstShift = 5e-4
	// stabilization is the share of a dropped entry's magnitude that goes to its pivots.
	// With all of it, as in the factor of Ajiz and Jennings, no pivot could fail. This
	// share saves most of them too, and leaves a far better preconditioner.
	stabilization = 0.3
)

// A remedy is what a controlled factor does against negative pivots. Level 0 is nothing.
type remedy struct {
	level     int
	shiftOnly bool
}

func (r remedy) stabilizes() bool { return r.level > 0 && !r.shiftOnly }

// shift returns the multiple of its diagonal that is added to the matrix.
func (r remedy) shift() float64 {
	switch {
	case r.shiftOnly && r.level > 0:
		return math.Ldexp(firstShift, r.level-1)
	case r.level > 1:
		return math.Ldexp(firstShift, 3*(r.level-1))
	}
	return 0
}

// stabilize adds to the two pivots of each entry that column j drops.
func (s *sparseColumns) stabilize(j int, kept []int32) {
	for _, i := range s.dropped(j, kept) {
		v := stabilization * math.Abs(s.sum[i])
		s.pivot[i] += v
		s.pivot[j] += v
	}
}
