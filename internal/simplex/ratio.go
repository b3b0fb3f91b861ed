package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// groupGrowth is the factor by which the bound-flipping ratio test widens its search.
	groupGrowth = 8
	// stableShare is the least pivot, next to the largest that a shorter step offers.
	stableShare = 0.01
)

// A breakpoint is where the reduced cost of a variable changes its sign as the duals move,
// or where a basic variable meets its bound.
type breakpoint struct {
	j          int32
	pivot      float64 // the entry of the pivot row or column
	size, room float64 // its magnitude, and the distance to go
}

func (b *breakpoint) ratio() float64 { return b.room / b.size }

// findBreakpoints lists those of the step z −= t·sign·row, for t ≥ 0, whose
// pivots exceed least.
func (s *Solver) findBreakpoints(sign, least float64) []breakpoint {
	list := s.breakpoints[:0]
	for k, j := range s.row.Idx {
		pivot := s.row.Val[k]
		switch fall := sign * pivot; {
		case fall > least && s.state[j]&atLower != 0:
			list = append(list, breakpoint{j, pivot, fall, s.z[j]})
		case fall < -least && s.state[j]&atUpper != 0:
			list = append(list, breakpoint{j, pivot, -fall, -s.z[j]})
		}
	}
	s.breakpoints = list
	return list
}

// harrisBound returns the longest step that takes no reduced cost further than tol past 0.
func harrisBound(list []breakpoint, tol float64) float64 {
	bound := inf
	for k := range list {
		b := &list[k]
		if room := max(b.room, 0) + tol; room < bound*b.size {
			bound = room / b.size
		}
	}
	return bound
}

// largestWithin returns the place of the largest pivot that a step of bound reaches, or none.
func largestWithin(list []breakpoint, bound float64) int {
	best, largest := none, 0.0
	for k := range list {
		if b := &list[k]; b.size > largest && b.ratio() <= bound {
			best, largest = k, b.size
		}
	}
	return best
}

// flipBounds is the dual ratio test with bound flipping. It passes breakpoints
// while moving their variables to the other bound leaves some of the violation.
// It returns those passed, and the one to enter, or nil if nothing ends the step.
func (s *Solver) flipBounds(list []breakpoint, violation float64) (passed []breakpoint, entering *breakpoint) {
	relief := func(b *breakpoint) float64 {
		if s.state[b.j] == between {
			return inf // it has no other bound to flip to
		}
		return b.size * (s.upper[b.j] - s.lower[b.j])
	}
	violation -= s.primalTol
	lo, hi, bound := 0, 0, 0.0
	for total := 0.0; total < violation; {
		violation, lo, total = violation-total, hi, 0
		bound = max(groupGrowth*bound, harrisBound(list[lo:], s.dualTol))
		for k := lo; k < len(list); k++ {
			if list[k].ratio() <= bound {
				total += relief(&list[k])
				list[k], list[hi] = list[hi], list[k]
				hi++
			}
		}
		if hi == lo {
			return nil, nil
		}
	}
	if lo > 0 {
		slices.SortFunc(list[lo:hi], func(a, b breakpoint) int { return cmp.Compare(a.ratio(), b.ratio()) })
		for ; lo < hi-1 && relief(&list[lo]) < violation; lo++ {
			violation -= relief(&list[lo])
		}
		bound = harrisBound(list[lo:], s.dualTol)
	}
	best := lo + largestWithin(list[lo:], bound)
	if best < lo {
		return nil, nil
	}
	if earlier := largestWithin(list[:lo], inf); earlier != none && list[best].size < stableShare*list[earlier].size {
		return passedBefore(list[:lo], earlier)
	}
	return list[:lo], &list[best]
}

// passedBefore returns the breakpoints that come before list[at], and that one.
func passedBefore(list []breakpoint, at int) (passed []breakpoint, entering *breakpoint) {
	last := len(list) - 1
	list[at], list[last] = list[last], list[at]
	ratio := list[last].ratio()
	return slices.DeleteFunc(list[:last], func(b breakpoint) bool { return b.ratio() >= ratio }), &list[last]
}

// A block is the basic variable that ends a primal step.
type block struct {
	j           int32 // or none
	pivot, step float64
	upper       bool // the bound that it meets
}

// primalRatioTest is Harris's, for the step x_B −= t·sign·column with 0 ≤ t ≤ limit.
// It passes over pivots up to least.
func (s *Solver) primalRatioTest(column *lu.Vector, sign, limit, least float64) block {
	list, bound := s.findBlocks(column, sign, limit, least)
	if !(bound < limit) {
		return block{j: none, step: limit}
	}
	b := &list[largestWithin(list, bound)]
	return block{b.j, b.pivot, b.ratio(), sign*b.pivot < 0}
}

// findBlocks returns the longest step that takes no basic variable further than the
// tolerance past its bound, and a list with all that reach their bounds by then.
func (s *Solver) findBlocks(column *lu.Vector, sign, limit, least float64) (list []breakpoint, bound float64) {
	list, bound = s.breakpoints[:0], limit
	head, x, val := s.head, s.x, column.Val[:len(column.Idx)]
	lower, upper := s.lower[:len(x)], s.upper[:len(x)]
	for k, position := range column.Idx {
		// The signs of the entries are unpredictable, but few variables reach either bound.
		j, fall := head[position], sign*val[k]
		if end := x[j] - bound*fall; end > lower[j] && end < upper[j] {
			continue
		}
		size, room := math.Abs(fall), s.room(j, fall)
		if size > least && room <= bound*size && room < inf {
			list = append(list, breakpoint{j, val[k], size, room})
			bound = min(bound, (room+s.primalTol)/size)
		}
	}
	s.breakpoints = list
	return list, bound
}

// room returns how far variable j can fall, or rise if fall is negative.
func (s *Solver) room(j int32, fall float64) float64 {
	room := s.upper[j] - s.x[j]
	if fall > 0 {
		room = s.x[j] - s.lower[j]
	}
	if room < 0 {
		return 0
	}
	return room
}
