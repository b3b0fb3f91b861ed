package presolve

import "math"

// substituteDoubleton removes an equation with two entries and one of its
// columns. The other takes over that column's bounds, which leaves it implied
// free; the undo is that of the two steps.
func (s *Presolver) substituteDoubleton(i int32) bool {
	row := &s.rows.lines[i]
	if row.length != 2 || !row.isPoint() {
		return false
	}
	// Removing the shorter column costs less, and adds fewer entries.
	pair := s.rows.at(i)
	var place int32
	if s.cols.lines[pair[1].index].length < s.cols.lines[pair[0].index].length {
		place = 1
	}
	if math.Abs(pair[place].value) < leverTol*math.Abs(pair[1-place].value) {
		place = 1 - place
	}
	gone, kept := pair[place], pair[1-place]
	bounds := s.cols.lines[gone.index].times(-gone.value).plus(row.interval).over(kept.value)
	if !s.tighten(i, 1-place, bounds) {
		return false
	}
	s.substitute(i, place)
	return true
}
