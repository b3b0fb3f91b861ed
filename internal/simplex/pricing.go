package simplex

import "github.com/ipcg/ipcg/internal/run"

// pricing chooses the variable whose infeasibility is greatest for its weight.
// It keeps a list of those that may be infeasible, and looks at no more of them
// than a pivot is worth.
type pricing struct {
	weight     []float64 // by variable: the squared length of its edge, or an estimate
	candidates []int32
	listed     []bool
	cursor     int
	pivotWork  float64 // a running mean
}

const (
	// A choice looks at leastLooks candidates, and one more for each workPerLook
	// that a pivot takes.
	leastLooks, workPerLook = 256, 16
	// meanWeight is the weight of the newest pivot in pivotWork.
	meanWeight = 0.05
)

func (p *pricing) resize(variables int) {
	p.weight, p.listed = run.Resize(p.weight, variables), run.Zeroed(p.listed, variables)
	p.candidates, p.cursor, p.pivotWork = run.Empty(p.candidates, variables), 0, 0
}

func (p *pricing) resetWeights() { p.weight = run.Filled(p.weight, len(p.weight), 1) }

func (p *pricing) list(j int32) {
	if !p.listed[j] {
		p.listed[j] = true
		p.candidates = append(p.candidates, j)
	}
}

// unlist takes out the candidate at the cursor.
func (p *pricing) unlist() {
	last := len(p.candidates) - 1
	p.listed[p.candidates[p.cursor]] = false
	p.candidates[p.cursor] = p.candidates[last]
	p.candidates = p.candidates[:last]
}

// price returns the best variable to leave, or else to enter. It returns none if
// all are within the tolerance.
func (s *Solver) price(leaving bool) int32 {
	best, bestSquare, bestWeight := int32(none), 0.0, 1.0
	tol := s.dualTol
	if leaving {
		tol = s.primalTol
	}
	looks := leastLooks + int(s.pivotWork/workPerLook)
	if looks >= len(s.candidates) {
		s.cursor = 0
	}
	seen := 0
	for ; seen < min(looks, len(s.candidates)); seen++ {
		if s.cursor >= len(s.candidates) {
			s.cursor = 0
		}
		j := s.candidates[s.cursor]
		var amount float64
		if leaving {
			amount = s.violation(j)
		} else {
			amount = s.gain(j)
		}
		if !(amount > tol || amount < -tol) {
			s.unlist()
			seen--
			continue
		}
		if square := amount * amount; square*bestWeight > bestSquare*s.weight[j] || best == none {
			best, bestSquare, bestWeight = j, square, s.weight[j]
		}
		s.cursor++
	}
	s.meter.Spend(3 * seen)
	return best
}
