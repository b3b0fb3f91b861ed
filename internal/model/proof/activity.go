package proof

import (
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// An activity within invisible of A·x, or within its own last bits, stays as it is:
// a row that is at its bound of 0.3 shows 0.3, although 0.1·3 is a little more.
const invisible, lastBits = 1e-12, 2 * dd.Epsilon

// CorrectActivity sets activity to A·x, summed in 32 digits, wherever it differs
// visibly. sums is scratch space of the same length.
func CorrectActivity(activity []float64, a *csc.Matrix, x []float64, sums []dd.Sum) {
	clear(sums)
	for j, xj := range x {
		if xj == 0 {
			continue
		}
		idx, val := a.Col(j)
		for k, i := range idx {
			sums[i] = sums[i].PlusProduct(val[k], xj)
		}
	}
	for i, sum := range sums {
		if math.Abs(sum.Minus(activity[i])) > invisible+lastBits*math.Abs(activity[i]) {
			activity[i] = sum.Value() + 0 // adding 0 turns −0 into 0
		}
	}
}
