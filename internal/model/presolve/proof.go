package presolve

import "math"

// refuteRow ends the run if row i cannot reach its bounds.
func (s *Presolver) refuteRow(i int32) bool {
	row, a := &s.rows.lines[i], &s.activities[i]
	switch {
	case s.clearMiss(i, a.least.value()-row.upper, a.least.size):
		s.addToFarkas(i, -1)
	case s.clearMiss(i, a.negated.value()+row.lower, a.negated.size):
		s.addToFarkas(i, 1)
	default:
		return false
	}
	return true
}

// clearMiss reports whether missing a bound of row i by so much, with terms
// that add up to size, is infeasibility rather than inexact data.
func (s *Presolver) clearMiss(i int32, miss, size float64) bool {
	unit := 1.0
	if a := s.activities[i].largest; 0 < a && a < 1 {
		unit = a
	}
	return miss > missTol*unit+proofTol*(size+s.boundTerms[i])
}

// addToFarkas ends the run as Infeasible, with y times row i in the proof.
func (s *Presolver) addToFarkas(i int32, y float64) {
	s.outcome, s.pause = Infeasible, 0
	s.record(step{kind: farkasRow, row: i}, entry{value: y})
	s.terms = append(s.terms, s.rows.at(i)...)
}

// clearGain reports whether a cost made of terms that add up to size is far
// enough from 0 to prove a ray.
func clearGain(cost, size float64) bool { return math.Abs(cost) > gainTol*size }

// addToRay ends the run as DualInfeasible, with column j moving by amount in the proof.
func (s *Presolver) addToRay(j int32, amount float64) {
	s.outcome, s.pause = DualInfeasible, 0
	s.record(step{kind: rayColumn, col: j}, entry{value: amount})
}
