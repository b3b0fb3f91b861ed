package presolve

import (
	"math"

	"github.com/ipcg/ipcg/internal/model/derive"
)

// An interval is a pair of bounds; an absent one is infinite.
type interval struct{ lower, upper float64 }

func (b interval) isPoint() bool { return b.lower == b.upper }

func (b interval) isFree() bool { return b.lower == -inf && b.upper == inf }

func (b interval) clamp(v float64) float64 { return min(max(v, b.lower), b.upper) }

// vertexValue returns the bound nearer to 0, or 0 if that is huge or absent.
func (b interval) vertexValue() float64 {
	nearer := b.lower
	if b.upper < -b.lower {
		nearer = b.upper
	}
	if math.Abs(nearer) < derive.HugeBound {
		return nearer
	}
	return b.clamp(0)
}

// end returns the bound that is met by moving in the given direction.
func (b interval) end(direction float64) float64 {
	if direction > 0 {
		return b.upper
	}
	return b.lower
}

// open reports whether there is no bound in the given direction.
func (b interval) open(direction float64) bool { return !finite(b.end(direction)) }

func (b interval) times(a float64) interval {
	if a > 0 {
		return interval{b.lower * a, b.upper * a}
	}
	return interval{b.upper * a, b.lower * a}
}

func (b interval) over(a float64) interval {
	if a > 0 {
		return interval{b.lower / a, b.upper / a}
	}
	return interval{b.upper / a, b.lower / a}
}

func (b interval) plus(c interval) interval { return interval{b.lower + c.lower, b.upper + c.upper} }

// multipliers returns the values that a dual or reduced cost of these bounds may take.
func (b interval) multipliers() (signs interval) {
	if b.lower > -inf {
		signs.upper = inf
	}
	if b.upper < inf {
		signs.lower = -inf
	}
	return signs
}

// narrowed returns the part of b within c, or the end of b nearest to c, and the
// values of a multiplier that belong to the bounds which c has moved.
func (b interval) narrowed(c interval) (both, signs interval) {
	both = interval{b.clamp(c.lower), b.clamp(c.upper)}
	if both.lower > b.lower {
		signs.upper = inf
	}
	if both.upper < b.upper {
		signs.lower = -inf
	}
	return both, signs
}
