package derive

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// HugeBound is the least bound that can stand for "no limit". Zero must satisfy it.
const HugeBound = 1e7

// hugeFactor is how many times any bound that zero violates a bound must be, to be left out.
const hugeFactor = 1e3

// Extent returns the largest magnitude of a bound of p that zero violates, and of
// a finite one that it satisfies.
func Extent(p *ipcg.Problem) (forced, allowed float64) {
	for side, bounds := range [...][]float64{p.RowLower, p.RowUpper, p.ColLower, p.ColUpper} {
		sign := float64(2*(side%2) - 1) // of a bound on this side that zero satisfies
		for _, b := range bounds {
			if present(b) && sign*b > allowed {
				allowed = sign * b
			} else if -sign*b > forced {
				forced = -sign * b
			}
		}
	}
	return forced, allowed
}

// A Relaxed is a program without its huge bounds. People write 1e9 or 1e15
// for "no limit"; an interior point method then heads for the middle of that
// range, where rounding swamps the rest of the data.
type Relaxed struct{ problem ipcg.Problem }

// Build returns p without its huge bounds, or nil if it has none. The result
// shares the matrix and the costs of p.
func (r *Relaxed) Build(p *ipcg.Problem) *ipcg.Problem {
	forced, allowed := Extent(p)
	limit := max(HugeBound, hugeFactor*forced)
	if allowed < limit {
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

// Reserve makes room for a program of so many rows and columns.
func (r *Relaxed) Reserve(rows, cols int) {
	q := &r.problem
	q.RowLower, q.RowUpper = run.Empty(q.RowLower, rows), run.Empty(q.RowUpper, rows)
	q.ColLower, q.ColUpper = run.Empty(q.ColLower, cols), run.Empty(q.ColUpper, cols)
}
