package presolve

// A lock tells of the rows that a column may violate by moving one way.
type lock struct {
	count int // exact up to 2
	entry     // of the last such row
}

func (s *Presolver) locks(j int32) (up, down lock) {
	for _, e := range s.cols.at(j) {
		row := &s.rows.lines[e.index]
		rises, falls := row.upper < inf, row.lower > -inf
		if e.value < 0 {
			rises, falls = falls, rises
		}
		if rises {
			up = lock{up.count + 1, e}
		}
		if falls {
			down = lock{down.count + 1, e}
		}
		if up.count > 1 && down.count > 1 {
			break
		}
	}
	return up, down
}

// fixUnlockedColumn moves column j all the way in a direction that no row
// locks and that costs nothing. The signs of the duals then imply that of its
// reduced cost.
func (s *Presolver) fixUnlockedColumn(j int32, up, down lock) bool {
	var direction float64
	switch {
	case down.count == 0 && s.cost[j] >= 0:
		direction = -1
	case up.count == 0 && s.cost[j] <= 0:
		direction = 1
	default:
		return false
	}
	switch bound := s.cols.lines[j].end(direction); {
	case finite(bound):
		s.fixColumn(j, bound)
	case clearGain(s.cost[j], s.costTerms[j]):
		s.addToRay(j, direction)
	default:
		s.forceColumn(j)
	}
	return true
}
