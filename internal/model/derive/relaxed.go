package derive

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// A bound that zero satisfies is huge if it is at least hugeBound, and
// hugeFactor times any bound that zero violates.
const hugeBound, hugeFactor = 1e7, 1e3

// A Relaxed is a program without its huge bounds. People write 1e9 or 1e15
// for "no limit"; an interior point method then heads for the middle of that
// range, where rounding swamps the rest of the data.
type Relaxed struct{ problem ipcg.Problem }

// Build returns p without its huge bounds, or nil if it has none. The result
// shares the matrix and the costs of p.
func (r *Relaxed) Build(p *ipcg.Problem) *ipcg.Problem {
	forcing, largest := 0.0, 0.0
	for side, bounds := range [...][]float64{p.RowLower, p.RowUpper, p.ColLower, p.ColUpper} {
		sign := float64(2*(side%2) - 1) // of a bound on this side that zero satisfies
		for _, b := range bounds {
			if present(b) && sign*b > largest {
				largest = sign * b
			} else if -sign*b > forcing {
				forcing = -sign * b
			}
		}
	}
	limit := max(hugeBound, hugeFactor*forcing)
	if largest < limit {
		return nil
	}
	without := func(dst, bounds []float64) []float64 {
		dst = run.Copy(dst, bounds)
		for k, b := range dst {
			if math.Abs(b) >= limit {
				dst[k] = math.Copysign(inf, b)
			}
		}
		return dst
	}
	q := &r.problem
	q.A, q.Cost, q.Constant = p.A, p.Cost, p.Constant
	q.RowLower, q.RowUpper = without(q.RowLower, p.RowLower), without(q.RowUpper, p.RowUpper)
	q.ColLower, q.ColUpper = without(q.ColLower, p.ColLower), without(q.ColUpper, p.ColUpper)
	return q
}
