package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

const (
	// groupGrowth is the factor by which the bound-flipping ratio test widens its search.
	groupGrowth = 8
	// stableShare is the least pivot, next to the largest that a shorter step offers.
	stableShare = 0.01
	// tieShare is the least pivot, next to the largest that the same step offers.
	tieShare = 0.1
	// longestStep stands for a step without end, where an infinity would make a NaN.
	longestStep = 1e200
)

// A breakpoint is where the reduced cost of a variable changes its sign as the duals move,
// or where a basic variable meets its bound.
type breakpoint struct {
	at         int32   // the variable, or the position of the basic one
	pivot      float64 // the entry of the pivot row or column
	size, room float64 // its magnitude, and the distance to go
}

func (b *breakpoint) ratio() float64 { return b.room / b.size }

// harrisBound returns the longest step that goes no further than tol past any breakpoint.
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

// A dualRatioTest finds what ends the step z −= t·sign·row, for t ≥ 0.
type dualRatioTest struct {
	d    *dictionary
	list []breakpoint
	// unrelieved is what is left of the violation after the last step without end.
	unrelieved float64
}

func (t *dualRatioTest) reset(d *dictionary) {
	t.d, t.list = d, run.Reserve(t.list, d.model.variables())
}

// feasibleSign is, by state, the sign that a reduced cost should have.
var feasibleSign = [4]float64{atLower: 1, atUpper: -1}

// breakpoints lists those whose pivots exceed least. It may leave out any that lie
// further than tol beyond one which cannot be passed, because moving its variable to
// the other bound would remove all of the violation.
func (t *dualRatioTest) breakpoints(row *lu.Vector, sign, least, tol, violation float64) []breakpoint {
	list, bound := t.list[:0], sign*longestStep
	z, val := t.d.z, row.Val[:len(row.Idx)]
	states := t.d.basis.state[:len(z)]
	for k, j := range row.Idx {
		// The signs of the entries are unpredictable, but few reduced costs change theirs.
		if feasibleSign[states[j]&between]*(z[j]-bound*val[k]) > 0 {
			continue
		}
		size, room := sign*val[k], z[j]
		if states[j] == atUpper || states[j] == between && size < 0 {
			size, room = -size, -room
		}
		if size <= least || states[j]&between == 0 {
			continue
		}
		list = append(list, breakpoint{j, val[k], size, room})
		if reach := max(room, 0) + tol; reach < sign*bound*size && !(size*t.span(j) < violation) {
			bound = sign * reach / size
		}
	}
	t.list = list
	t.d.meter.Count(4 * len(list))
	return list
}

// all lists every breakpoint whose pivot exceeds least.
func (t *dualRatioTest) all(row *lu.Vector, sign, least float64) []breakpoint {
	return t.breakpoints(row, sign, least, inf, 0)
}

// span returns the distance to the other bound of a nonbasic variable, if it may flip.
func (t *dualRatioTest) span(j int32) float64 {
	if t.d.kind[j] != isBoxed {
		return inf
	}
	return t.d.upper[j] - t.d.lower[j]
}

// choose is the ratio test with bound flipping. It passes breakpoints while moving
// their variables to the other bound leaves some of the violation. It returns
// those passed, and the one to enter, or nil if nothing ends the step.
func (t *dualRatioTest) choose(violation float64) (passed []breakpoint, entering *breakpoint) {
	relief := func(b *breakpoint) float64 { return b.size * t.span(b.at) }
	sign, tol := math.Copysign(1, violation), t.d.dualTol
	violation = math.Abs(violation) - t.d.primalTol
	list := t.breakpoints(&t.d.row.Vector, sign, pivotTol, tol, violation)
	lo, hi, bound := 0, 0, 0.0
	for total := 0.0; total < violation; {
		violation, lo, total = violation-total, hi, 0
		bound = max(groupGrowth*bound, harrisBound(list[lo:], tol))
		for k := lo; k < len(list); k++ {
			if list[k].room <= bound*list[k].size {
				total += relief(&list[k])
				list[k], list[hi] = list[hi], list[k]
				hi++
			}
		}
		if hi == lo {
			t.unrelieved = violation
			return nil, nil
		}
	}
	if lo > 0 {
		slices.SortFunc(list[lo:hi], func(a, b breakpoint) int { return cmp.Compare(a.ratio(), b.ratio()) })
		for ; lo < hi-1 && relief(&list[lo]) < violation; lo++ {
			violation -= relief(&list[lo])
		}
		bound = harrisBound(list[lo:], tol)
	}
	best := lo + largestWithin(list[lo:], bound)
	if best < lo {
		return nil, nil
	}
	best = lo + t.sparsestWithin(list[lo:], bound, tieShare*list[best].size)
	if earlier := largestWithin(list[:lo], inf); earlier != none && list[best].size < stableShare*list[earlier].size {
		return passedBefore(list[:lo], earlier)
	}
	return list[:lo], &list[best]
}

// sparsestWithin returns the place of the pivot, of at least the given size, that a step
// of bound reaches and that is largest for the length of its column. A short column
// keeps the basis sparse, and moves few basic variables.
func (t *dualRatioTest) sparsestWithin(list []breakpoint, bound, least float64) (best int) {
	most := 0.0
	for k := range list {
		if b := &list[k]; b.size >= least && b.ratio() <= bound {
			if merit := b.size * b.size / float64(1+t.d.model.length(b.at)); merit > most {
				best, most = k, merit
			}
		}
	}
	return best
}

// passedBefore returns the breakpoints that come before list[at], and that one.
func passedBefore(list []breakpoint, at int) (passed []breakpoint, entering *breakpoint) {
	last := len(list) - 1
	list[at], list[last] = list[last], list[at]
	ratio := list[last].ratio()
	return slices.DeleteFunc(list[:last], func(b breakpoint) bool { return b.ratio() >= ratio }), &list[last]
}
