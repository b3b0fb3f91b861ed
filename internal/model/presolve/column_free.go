package presolve

import (
	"math"
	"slices"
)

const (
	// maxFill is how many entries a substitution may add, net, to be rid of an
	// equation and a column. An inequality, whose column stays, is worth fewer.
	maxFill           = 10
	maxInequalityFill = 0
	// maxUpdates limits the entries that one substitution computes.
	maxUpdates = 1 << 12
)

// substituteSingletonColumn removes row i by a column that has no other entry,
// and whose bounds the row implies.
func (s *Presolver) substituteSingletonColumn(i int32) bool {
	for place, e := range s.rows.at(i) {
		col := &s.cols.lines[e.index]
		if col.length == 1 && s.implies(i, col.interval, e.value, -1) && s.implies(i, col.interval, e.value, 1) {
			s.substitute(i, int32(place))
			return true
		}
	}
	return false
}

// substituteFreeColumns removes a row for each column whose bounds are absent
// or implied, if that is stable and adds few entries. The cheapest go first.
func (s *Presolver) substituteFreeColumns() {
	keys := s.keys[:0] // the price of a column, and then its number
	for j := int32(0); j < s.cols.count() && s.running(); j++ {
		if pivot, ok := s.freePivot(j); ok {
			keys = append(keys, uint64(s.updates(pivot.index, j))<<32|uint64(j))
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		if !s.running() {
			return
		}
		j := int32(uint32(key))
		if pivot, ok := s.freePivot(j); ok && s.fillIsSmall(pivot.index, j) {
			s.substitute(pivot.index, pivot.twin)
		}
	}
}

// updates returns how many entries change if row i is solved for column j.
func (s *Presolver) updates(i, j int32) int64 {
	return int64(s.rows.lines[i].length-1) * int64(s.cols.lines[j].length-1)
}

// freePivot returns the best pivot in column j, if it is implied free and has one.
func (s *Presolver) freePivot(j int32) (pivot entry, ok bool) {
	column := s.cols.at(j)
	if len(column) == 0 || !s.isImplied(j, -1) || !s.isImplied(j, 1) {
		return pivot, false
	}
	s.spend(len(column))
	threshold, best := pivotTol*largest(column), int64(math.MaxInt64)
	for _, e := range column {
		row := &s.rows.lines[e.index]
		updates := s.updates(e.index, j)
		fill := updates - int64(row.length) - s.fillAllowed(e.index, j)
		// Among equals the shortest row, since the undo keeps a copy of it.
		if updates > maxUpdates || fill > best || ok && fill == best && row.length >= s.rows.lines[pivot.index].length {
			continue
		}
		if size := math.Abs(e.value); size >= threshold || size >= pivotTol*largest(s.rows.at(e.index)) {
			pivot, best, ok = e, fill, true
		}
	}
	return pivot, ok
}

// fillAllowed returns by how much the new entries may exceed those of row i.
func (s *Presolver) fillAllowed(i, j int32) int64 {
	spare := int64(s.maxNonzeros - s.nonzeros)
	if s.rows.lines[i].isPoint() {
		return min(maxFill, spare) + int64(s.cols.lines[j].length-1)
	}
	return min(maxInequalityFill, spare)
}

// fillIsSmall reports whether solving row i for column j adds few enough entries.
func (s *Presolver) fillIsSmall(i, j int32) bool {
	allowed := int64(s.rows.lines[i].length) + s.fillAllowed(i, j)
	if s.updates(i, j) <= allowed {
		return true
	}
	reach := s.markColumn(j)
	defer s.unmark(s.cols.at(j))
	for _, e := range s.rows.at(i) {
		for _, place := range s.locate(e.index, s.cols.at(j), reach) {
			if place < 0 {
				allowed--
			}
		}
		if allowed < 0 {
			return false
		}
	}
	return true
}
