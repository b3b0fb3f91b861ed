package presolve

import (
	"cmp"
	"math"
	"slices"
)

// mergeParallelRows keeps one of the rows that are multiples of each other,
// with the tightest of their bounds.
func (s *Presolver) mergeParallelRows() {
	s.classify(&s.rows)
	scale := s.classes.scale
	for _, head := range s.classes.heads {
		if !s.running() {
			return
		}
		// The residual of the largest bounds those of the others.
		members := s.multiples(&s.rows, head)
		kept := slices.MaxFunc(members, func(a, b int32) int { return cmp.Compare(math.Abs(scale[a]), math.Abs(scale[b])) })
		for _, i := range members {
			if i != kept && s.running() {
				s.mergeRow(kept, i, scale[i]/scale[kept])
			}
		}
	}
}

// mergeRow removes row i, which is factor times row kept.
func (s *Presolver) mergeRow(kept, i int32, factor float64) {
	old, other := s.rows.lines[kept].interval, s.rows.lines[i].over(factor)
	s.inheritTerms(kept, i, 1/factor)
	for _, y := range [...]float64{1, -1} {
		if bound := old.end(-y); s.clearMiss(kept, y*(bound-other.end(y)), math.Abs(bound)) {
			s.addToFarkas(kept, y)
			s.addToFarkas(i, -y/factor)
			return
		}
	}
	both, signs := old.narrowed(other)
	if width := both.upper - both.lower; finite(width) && width <= allowance(math.Abs(both.lower)) {
		both.upper = both.lower
	}
	if both != old {
		s.record(step{kind: parallelRow, row: i, interval: signs}, entry{index: kept, value: factor})
		s.setRowBounds(kept, both)
	}
	s.removeRow(i)
}

// undoParallelRow hands the dual to the removed row if its sign is that of a
// bound which that row gave.
func (d dual) undoParallelRow(st *step, kept entry) {
	y := st.clamp(d.y[kept.index])
	d.y[kept.index] -= y
	d.y[st.row] = y / kept.value
}

func (b *basis) undoParallelRow(st *step, kept entry) {
	if needed := b.rows[kept.index].release(st.interval, b.dual.y[kept.index]); needed != 0 {
		b.rows[st.row] = b.dual.rows[st.row].statusAtEnd(needed.times(kept.value))
	}
}
