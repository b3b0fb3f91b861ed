package presolve

import "math"

const (
	// A row is infeasible if it misses its bound by more than missTol plus
	// proofTol of its terms. A smaller miss passes the check of a solution.
	missTol  = 2e-7
	proofTol = 2e-14
	// Two sums that differ by roundTol of their terms, and by no more than
	// maxAllowance, are taken to differ by the rounding of the data.
	roundTol     = 1e-13
	maxAllowance = 1e-8
	// epsilon bounds the relative error of taking one term out of a sum.
	epsilon = 4e-16
	// cancelTol is the share of its terms below which a computed entry or cost
	// is zero. It is what the check lets a sum miss by.
	cancelTol = 1e-13
	// gainTol is the share of its terms by which a cost must differ from 0 to give
	// a ray. A smaller one may come from data that were written with few digits.
	gainTol = 1e-11
	// residueTol is the share of its terms below which a sum in a ray or a Farkas
	// vector is meant to vanish.
	residueTol = 1e-9
	// pivotTol is the least size of a pivot, against the largest entry of its
	// row or of its column: it limits the growth of the entries.
	pivotTol = 1e-2
	// leverTol is the least size, against the largest of its line, of an entry
	// from which a bound is inferred: the undo divides the solver's residual by it.
	leverTol = 1e-3
)

var inf = math.Inf(1)

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// allowance returns how far apart equal sums may be, if their terms add up to size.
func allowance(size float64) float64 {
	if size > maxAllowance/roundTol {
		return maxAllowance
	}
	return roundTol * size
}

// difference returns a − b, or 0 if only rounding is left of it.
func difference(a, b float64) float64 { return denoise(a-b, math.Abs(b)) }

// denoise returns sum, or 0 if it is mere rounding of terms that add up to size.
func denoise(sum, size float64) float64 {
	if math.Abs(sum) <= cancelTol*size {
		return 0
	}
	return sum
}
