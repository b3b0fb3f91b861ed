package presolve

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A core is the set of equations that may be part of a dependence. An equation
// that is a combination of others gets the dual 0, so there is nothing to undo.
type core struct {
	holds  []bool  // by row
	count  []int32 // by column: its entries in the core
	rowXor []int32 // by column: their rows, combined so that the last is known
	rows   int     // how many it holds

	weight []float64 // by row: its multiplier in a dependence
}

func (c *core) reset(rows, cols int) {
	c.holds, c.weight = run.Resize(c.holds, rows), run.Resize(c.weight, rows)
	c.count, c.rowXor = run.Resize(c.count, cols), run.Resize(c.rowXor, cols)
}

// findCore leaves out of the core, over and over, each row that has a column to itself.
func (s *Presolver) findCore() {
	c := &s.core
	c.rows = 0
	for i := range s.rows.lines {
		c.holds[i] = s.rows.lines[i].isPoint() && s.rows.lines[i].length > 0
		if c.holds[i] {
			c.rows++
		}
	}
	for j := int32(0); j < s.cols.count() && c.rows > 0 && s.running(); j++ {
		var count, rowXor int32
		for _, e := range s.cols.at(j) {
			if c.holds[e.index] {
				count, rowXor = count+1, rowXor^e.index
			}
		}
		c.count[j], c.rowXor[j] = count, rowXor
		s.spend(len(s.cols.at(j)))
	}
	for j := int32(0); j < s.cols.count() && c.rows > 0 && s.running(); j++ {
		if c.count[j] == 1 {
			s.peel(c.rowXor[j])
		}
	}
}

// peel takes row i out of the core, and every row that this leaves alone in a column.
func (s *Presolver) peel(i int32) {
	c := &s.core
	if !c.holds[i] {
		return
	}
	c.holds[i] = false
	for waiting := append(s.places[:0], i); len(waiting) > 0 && s.running(); {
		i, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
		c.rows--
		s.spend(len(s.rows.at(i)))
		for _, e := range s.rows.at(i) {
			c.count[e.index]--
			c.rowXor[e.index] ^= i
			if last := c.rowXor[e.index]; c.count[e.index] == 1 && c.holds[last] {
				c.holds[last] = false
				waiting = append(waiting, last)
			}
		}
	}
}

// dropOneOf removes one of the equations if, times their weights, they add up to
// nothing. It takes the longest whose weight is large enough to keep
// the residuals of the others from growing in it.
func (s *Presolver) dropOneOf(rows []int32) {
	weight := s.core.weight
	if len(rows) < 2 || !s.cancel(rows) {
		return
	}
	var rhs minimum
	var heaviest float64
	for _, i := range rows {
		rhs.add(weight[i] * s.rows.lines[i].lower)
		rhs.size += math.Abs(weight[i]) * s.boundTerms[i]
		heaviest = max(heaviest, math.Abs(weight[i]))
	}
	if math.Abs(rhs.sum) > missTol*heaviest+proofTol*rhs.size {
		for _, i := range rows {
			s.addToFarkas(i, math.Copysign(1, rhs.sum)*weight[i])
		}
		return
	}
	if math.Abs(rhs.sum) > allowance(rhs.size) {
		return // the solver can spread the error over all of them
	}
	longest := int32(-1)
	for _, i := range rows {
		if math.Abs(weight[i]) >= leverTol*heaviest && (longest < 0 || s.rows.lines[i].length > s.rows.lines[longest].length) {
			longest = i
		}
	}
	if longest >= 0 {
		s.peel(longest)
		s.removeRow(longest)
	}
}

// cancel reports whether the entries of the rows, times their weights, add up
// to 0 in every column.
func (s *Presolver) cancel(rows []int32) bool {
	for _, i := range rows {
		s.slot[i] = 1
	}
	defer func() {
		for _, i := range rows {
			s.slot[i] = 0
		}
	}()
	for _, i := range rows {
		for _, e := range s.rows.at(i) {
			if !s.running() || !s.cancelsIn(s.cols.at(e.index), i) {
				return false
			}
		}
	}
	return true
}

// cancelsIn reports whether the rows in slot cancel in a column. It leaves the
// sum to the first of them there, so that from any other row i it is quick.
func (s *Presolver) cancelsIn(column []entry, i int32) bool {
	var sum minimum
	for _, e := range column {
		s.Work++
		if s.slot[e.index] == 0 {
			continue
		}
		if sum.size == 0 && e.index != i {
			return true
		}
		sum.add(s.core.weight[e.index] * e.value)
	}
	return finite(sum.size) && denoise(sum.value(), sum.size) == 0
}
