package presolve

import "slices"

// dropNetworkRows finds the dependences of a flow network without a factor: a
// column with two entries in the core fixes the ratio of their rows' multipliers.
func (s *Presolver) dropNetworkRows() {
	s.findCore()
	c, weight := &s.core, s.core.weight
	if c.rows < 2 {
		return
	}
	clear(weight)
	limit := s.searchLimit()
	for root := int32(0); root < s.rows.count() && s.running() && s.Work < limit; root++ {
		if !c.holds[root] || weight[root] != 0 {
			continue
		}
		weight[root] = 1
		rows := append(s.members[:0], root)
		for k := 0; k < len(rows) && s.running(); k++ {
			i := rows[k]
			s.spend(len(s.rows.at(i)))
			for _, e := range s.rows.at(i) {
				if other := c.rowXor[e.index] ^ i; c.count[e.index] == 2 && weight[other] == 0 {
					weight[other] = -weight[i] * e.value / s.entryOf(e.index, other)
					if weight[other] != 0 {
						rows = append(rows, other)
					}
				}
			}
		}
		s.dropOneOf(rows)
	}
}

// entryOf returns the value of column j in row i, where it has one.
func (s *Presolver) entryOf(j, i int32) float64 {
	column := s.cols.at(j)
	s.spend(len(column))
	return column[slices.IndexFunc(column, func(e entry) bool { return e.index == i })].value
}
