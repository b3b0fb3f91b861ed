package presolve

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// A model is the linear program as the rules change it. Rows and columns keep
// the numbers that they have in the input.
type model struct {
	rows, cols file
	cost       []float64
	constant   float64
	slacks     []slack // by row

	nonzeros, maxNonzeros int
	changes               int // lines removed and bounds changed so far

	// The sizes of the terms that have gone into each row's bounds and each
	// column's cost, by which their rounding is judged.
	boundTerms, costTerms []float64
}

func boundsOf(lower, upper float64) interval {
	if lower <= -ipcg.Infinity {
		lower = -inf
	}
	if upper >= ipcg.Infinity {
		upper = inf
	}
	return interval{lower, upper}
}

// loadColumns copies p but for its explicit zeros, and counts the entries of each row.
func (m *model) loadColumns(p *ipcg.Problem) {
	rows, cols := p.A.Dims()
	nonzeros := p.A.Nonzeros()
	m.rows.reset(rows, nonzeros, &m.cols)
	m.cols.reset(cols, nonzeros, &m.rows)
	m.cost, m.constant = run.Copy(m.cost, p.Cost), p.Constant
	m.boundTerms, m.costTerms = run.Zeroed(m.boundTerms, rows), run.Zeroed(m.costTerms, cols)
	var end int32
	entries, lengths := m.cols.entries, run.Zeroed(m.rows.perLine, rows)
	for j := range m.cols.count() {
		start := end
		idx, val := p.A.Col(int(j))
		for k, i := range idx {
			if val[k] != 0 {
				entries[end] = entry{i, lengths[i], val[k]}
				lengths[i]++
				end++
			}
		}
		m.cols.place(j, boundsOf(p.ColLower[j], p.ColUpper[j]), start, end-start)
	}
	m.nonzeros, m.maxNonzeros, m.changes = int(end), nonzeros+nonzeros/8, 0
}

// loadRows completes what loadColumns began.
func (m *model) loadRows(p *ipcg.Problem) {
	var start int32
	starts := m.rows.perLine
	m.slacks = run.Filled(m.slacks, len(starts), outOfDate)
	for i, length := range starts {
		m.rows.place(int32(i), boundsOf(p.RowLower[i], p.RowUpper[i]), start, length)
		starts[i], start = start, start+length
	}
	entries := m.rows.entries
	for j := range m.cols.count() {
		for k, e := range m.cols.at(j) {
			entries[starts[e.index]+e.twin] = entry{j, int32(k), e.value}
		}
	}
}

// size is what a pass over the model costs.
func (m *model) size() int { return m.nonzeros + m.rows.live + m.cols.live }

func (m *model) rowChanged(i int32) {
	m.slacks[i] = outOfDate
	m.rows.touch(i)
}

func (m *model) removeRow(i int32) {
	m.nonzeros -= int(m.rows.lines[i].length)
	m.changes++
	m.rows.remove(i)
}

func (m *model) removeColumn(j int32) {
	for _, e := range m.cols.at(j) {
		m.slacks[e.index] = outOfDate
	}
	m.nonzeros -= int(m.cols.lines[j].length)
	m.changes++
	m.cols.remove(j)
}

// setRowBounds changes the bounds of row i, and with them the locks of its columns.
func (m *model) setRowBounds(i int32, bounds interval) {
	m.rows.lines[i].interval = bounds
	m.changes++
	m.rows.touch(i)
	for _, e := range m.rows.at(i) {
		m.cols.touch(e.index)
	}
}

// setColumnBounds changes the bounds of column j, and tells its rows at once.
func (m *model) setColumnBounds(j int32, bounds interval) {
	m.cols.lines[j].interval = bounds
	m.cols.touch(j)
	for _, e := range m.cols.at(j) {
		m.rowChanged(e.index)
	}
}

// shiftRow subtracts amount from both bounds of row i.
func (m *model) shiftRow(i int32, amount float64) {
	row := &m.rows.lines[i]
	m.boundTerms[i] += math.Abs(amount)
	noise := allowance(m.boundTerms[i])
	for _, bound := range [...]*float64{&row.lower, &row.upper} {
		*bound -= amount
		if math.Abs(*bound) <= noise {
			*bound = 0
		}
	}
}

// inheritTerms notes that factor times row from has gone into the bounds of row i.
func (m *model) inheritTerms(i, from int32, factor float64) {
	m.boundTerms[i] = max(m.boundTerms[i], math.Abs(factor)*m.boundTerms[from])
}

// shiftCost subtracts amount from the cost of column j.
func (m *model) shiftCost(j int32, amount float64) {
	m.costTerms[j] += math.Abs(amount)
	m.cost[j] = denoise(m.cost[j]-amount, m.costTerms[j])
}

// subtract takes amount from the entry of row i and column j, which is at the
// given place of the column, or absent if that is negative. It reports whether
// the entry has cancelled; it is then left as a zero for drop.
func (m *model) subtract(i, j, place int32, amount float64) (cancelled bool) {
	if place < 0 {
		inRow, inColumn := m.rows.lines[i].length, m.cols.lines[j].length
		m.rows.link(i, entry{j, inColumn, -amount})
		m.cols.link(j, entry{i, inRow, -amount})
		m.nonzeros++
		return false
	}
	e := &m.cols.at(j)[place]
	e.value = difference(e.value, amount)
	m.cols.twin(*e).value = e.value
	return e.value == 0
}

// drop removes the entry at the given place of column j.
func (m *model) drop(j, place int32) {
	e := m.cols.at(j)[place]
	m.rows.unlink(e.index, e.twin)
	m.cols.unlink(j, place)
	m.nonzeros--
}

func largest(entries []entry) (size float64) {
	for _, e := range entries {
		if a := math.Abs(e.value); a > size {
			size = a
		}
	}
	return size
}
