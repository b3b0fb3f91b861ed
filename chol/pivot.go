package chol

import (
	"errors"
	"math"
)

// Pivots are measured against a unit diagonal.
const (
	// noisePivot is what rounding can leave of the pivot of a dependent row.
	noisePivot = 1e-14
	// liftedPivot replaces smaller pivots where the unknown must stay. It
	// balances the change to the matrix against the digits lost in dividing by it.
	liftedPivot = 1e-10
	// leastSignedPivot is the same where refinement sees the whole system.
	leastSignedPivot = 1e-15
	// negativePivot is further below zero than a well-conditioned
	// semidefinite matrix can round.
	negativePivot = -1e-8
	// singleShift keeps a semidefinite matrix definite through the rounding
	// errors of float32.
	singleShift = 1e-6
	// borderPivot is half the least that a border pivot is in exact arithmetic.
	borderPivot = 0.5
)

var errNotFinite = errors.New("chol: a pivot is not finite: the matrix holds a NaN or an infinity, or is far from positive definite")

// A pivotRule says what becomes of a pivot that is not above least: it is
// lifted to least, or its unknown is dropped as if the pivot were infinite.
type pivotRule struct {
	least float64
	lift  bool
}

var (
	dropping      = pivotRule{noisePivot, false}
	lifting       = pivotRule{liftedPivot, true}
	signedLifting = pivotRule{leastSignedPivot, true}
	rounding      = pivotRule{singleShift / 8, false}
	bordering     = pivotRule{borderPivot, true}
)

// Pivots counts the pivots that a factorisation had to replace.
type Pivots struct {
	// Replaced counts those that were tiny, zero or negative. A semidefinite
	// matrix has about one for each dependent row.
	Replaced int
	// Negative counts those among them that were plainly negative: the matrix
	// is indefinite, or too ill-conditioned for double precision.
	Negative int

	notFinite bool
}

// inverseRoot returns 1/√pivot, for a pivot that the rule may replace.
func (c *Pivots) inverseRoot(pivot float64, rule pivotRule) float64 {
	if pivot > rule.least {
		return 1 / math.Sqrt(pivot)
	}
	c.Replaced++
	if pivot < negativePivot {
		c.Negative++
	}
	if !(pivot >= -math.MaxFloat64) {
		c.notFinite = true
	}
	if !rule.lift {
		return 0
	}
	// A negative pivot shows the size of the error in its column.
	return 1 / math.Sqrt(max(rule.least, -pivot))
}

func (c *Pivots) add(d Pivots) {
	c.Replaced += d.Replaced
	c.Negative += d.Negative
	c.notFinite = c.notFinite || d.notFinite
}
