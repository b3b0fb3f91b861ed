package presolve

import (
	"cmp"
	"math"
	"slices"
)

// mergeParallelColumns looks at columns that are multiples of each other. They
// supply the same thing, each at its price: those of equal price become one, and
// one without limit makes all the dearer ones needless.
func (s *Presolver) mergeParallelColumns() {
	s.classify(&s.cols)
	for _, head := range s.classes.heads {
		s.openCheapest(head, 1)
		s.openCheapest(head, -1)
	}
	for _, head := range s.classes.heads {
		if !s.running() {
			return
		}
		members := s.multiples(&s.cols, head)
		slices.SortFunc(members, func(a, b int32) int { return cmp.Or(cmp.Compare(s.price(a), s.price(b)), cmp.Compare(a, b)) })
		members = s.fixDearer(s.mergeEqualPrices(members), 1)
		slices.Reverse(members)
		s.fixDearer(members, -1)
	}
}

// openCheapest lets the column of a class that supplies most cheaply in the given
// direction do so without limit, if a row implies its bound and another is dearer.
func (s *Presolver) openCheapest(head int32, direction float64) {
	cheapest, differ := head, false
	for j := head; j >= 0; j = s.classes.next[j] {
		saving := direction * difference(s.price(cheapest), s.price(j))
		if saving > 0 {
			cheapest = j
		}
		differ = differ || saving != 0
	}
	if differ && s.running() {
		s.opens(cheapest, math.Copysign(1, direction*s.classes.scale[cheapest]))
	}
}

// price returns the cost of column j for a unit of its class.
func (s *Presolver) price(j int32) float64 { return s.cost[j] / s.classes.scale[j] }

// mergeEqualPrices merges neighbours among members, and returns those left.
func (s *Presolver) mergeEqualPrices(members []int32) []int32 {
	left := members[:1]
	for _, j := range members[1:] {
		kept := left[len(left)-1]
		if difference(s.price(kept), s.price(j)) != 0 || !s.mergeColumn(kept, j) {
			left = append(left, j)
		}
	}
	return left
}

// mergeColumn removes column j; column kept comes to stand for the two together.
func (s *Presolver) mergeColumn(kept, j int32) bool {
	factor := s.classes.scale[j] / s.classes.scale[kept]
	col := &s.cols.lines[kept]
	bounds := col.plus(s.cols.lines[j].times(factor))
	if size := math.Abs(factor); size < leverTol || size > 1/leverTol || !bounds.inRange() {
		return false
	}
	s.record(step{kind: parallelColumn, col: kept, interval: col.interval}, entry{index: j, value: factor})
	col.priced = col.priced || s.cols.lines[j].priced
	s.removeColumn(j)
	s.setColumnBounds(kept, bounds)
	return true
}

// undoParallelColumn gives the removed column what the kept one cannot hold.
func (p primal) undoParallelColumn(st *step, removed entry) {
	removed.value = -removed.value
	rest := p.move(removed, p.minus(p.x[st.col], -removed.value*p.x[removed.index]), st.interval)
	p.x[st.col] = p.within(st.interval).clamp(rest)
}

func (d dual) undoParallelColumn(st *step, removed entry) {
	d.z[removed.index] = removed.value * d.z[st.col]
}

// undoParallelColumn leaves the kept column basic, unless the removed one has had to move.
func (b *basis) undoParallelColumn(st *step, removed entry) {
	j, x, bounds := removed.index, b.primal.x, b.primal.cols[removed.index].interval
	switch merged := b.cols[st.col]; {
	case merged != basic:
		b.cols[j] = bounds.statusAtEnd(merged.times(removed.value))
		b.cols[st.col] = st.statusAtEnd(merged)
	case bounds.statusAt(x[j]) != 0 || x[j] == 0:
		b.cols[j] = bounds.statusAt(x[j])
	default:
		b.cols[j], b.cols[st.col] = basic, st.statusNear(x[st.col])
	}
}

// fixDearer finds the first of members that can supply without limit in the
// given direction, and fixes those after it at their other end. It returns the
// members up to that one.
func (s *Presolver) fixDearer(members []int32, direction float64) []int32 {
	scale := s.classes.scale
	first := slices.IndexFunc(members, func(j int32) bool { return s.cols.lines[j].open(direction * scale[j]) })
	if first < 0 {
		return members
	}
	cheap := members[first]
	for _, j := range members[first+1:] {
		terms := (math.Abs(s.cost[j])+s.costTerms[j])/math.Abs(scale[j]) + (math.Abs(s.cost[cheap])+s.costTerms[cheap])/math.Abs(scale[cheap])
		switch bound := s.cols.lines[j].end(-direction * scale[j]); {
		case finite(bound):
			s.fixColumn(j, bound)
		case clearGain(s.price(j)-s.price(cheap), terms):
			s.addToRay(cheap, direction/scale[cheap])
			s.addToRay(j, -direction/scale[j])
			return nil
		}
	}
	return members[:first+1]
}
