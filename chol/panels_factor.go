package chol

import "github.com/ipcg/ipcg/asm"

// blockRows is the number of rows of a panel that take all their updates
// together, staying in the second-level cache. It is at least panelCols,
// so that the first block holds the diagonal.
const blockRows = 192

const (
	// productsPerStep weighs the block kernels' work for the meter. It
	// suits the slowest of them.
	productsPerStep = 8
	// minSharedProducts is the work on a panel that repays sharing it.
	minSharedProducts = 1 << 17
)

func (p *panel) blocks() int { return (int(p.height) + blockRows - 1) / blockRows }

func (p *panel) blockRange(block int) (lo, hi int) {
	return block * blockRows, min((block+1)*blockRows, int(p.height))
}

// factor turns the values into their factor, panel by panel from the left:
// first the subtrees side by side, then each panel of the top in blocks of rows.
func (ps *panels) factor(rule pivotRule, pivots *Pivots) error {
	ps.rule = rule
	parts, w := len(ps.parts)-1, &ps.workers[0]
	ps.run((*subtreeJob)(ps), parts)
	for k := int(ps.parts[parts]); k < len(ps.list) && ps.err() == nil; k++ {
		p := &ps.list[k]
		if !ps.worthSharing(p) {
			ps.factorPanel(p, w)
			continue
		}
		ps.current = p
		ps.placeRows(p, w.place)
		ps.run((*updateJob)(ps), p.blocks())
		ps.run((*eliminateJob)(ps), p.blocks())
	}
	for k := range ps.workers {
		pivots.add(ps.workers[k].pivots)
	}
	return ps.err()
}

func (ps *panels) worthSharing(p *panel) bool {
	products := int64(p.height) * int64(p.cols) * int64(p.cols) / 2
	for _, u := range ps.updates[p.updatesAt:p.updatesEnd] {
		source := &ps.list[u.source]
		products += int64(source.height-u.from) * int64(u.to-u.from) * int64(source.cols)
	}
	return products >= minSharedProducts
}

type (
	subtreeJob   panels
	updateJob    panels
	eliminateJob panels
)

func (job *subtreeJob) Do(part, worker int) {
	ps, w := (*panels)(job), &job.workers[worker]
	for k := ps.parts[part]; k < ps.parts[part+1] && w.err == nil; k++ {
		ps.factorPanel(&ps.list[k], w)
	}
}

func (job *updateJob) Do(block, worker int) {
	(*panels)(job).updateBlock(job.current, block, job.workers[0].place, &job.workers[worker])
}

func (job *eliminateJob) Do(block, worker int) {
	(*panels)(job).eliminateBlock(job.current, block, &job.workers[worker])
}

func (ps *panels) factorPanel(p *panel, w *worker) {
	if p.updatesAt < p.updatesEnd {
		ps.placeRows(p, w.place)
	}
	for block := range p.blocks() {
		ps.updateBlock(p, block, w.place, w)
		ps.eliminateBlock(p, block, w)
	}
}

func (ps *panels) placeRows(p *panel, place []int32) {
	for k, i := range ps.rowsOf(p) {
		place[i] = int32(k)
	}
}

// updateBlock subtracts the earlier panels from a block of rows, and factors
// the diagonal if the block holds it.
func (ps *panels) updateBlock(p *panel, block int, place []int32, w *worker) {
	lo, hi := p.blockRange(block)
	updates, rule := ps.updates[p.updatesAt:p.updatesEnd], ps.rule
	if p.first >= ps.inner {
		inner := 0
		for inner < len(updates) && ps.list[updates[inner].source].first < ps.inner {
			inner++
		}
		ps.subtract(p, lo, hi, updates[:inner], place, w)
		negate(ps.val[p.index(lo, 0):p.index(wholeStrips(hi), 0)])
		updates, rule = updates[inner:], bordering
	}
	ps.subtract(p, lo, hi, updates, place, w)
	if block == 0 {
		w.factorDiagonal(ps.block(p), rule)
	}
}

func negate(x []float64) {
	for i, v := range x {
		x[i] = -v
	}
}

// subtract applies updates to the rows from lo up to hi of p.
func (ps *panels) subtract(p *panel, lo, hi int, updates []update, place []int32, w *worker) {
	target, targetRows := ps.block(p), ps.rowsOf(p)
	for _, u := range updates {
		source := &ps.list[u.source]
		all := ps.rowsOf(source)
		from, to := u.from, source.height
		if lo > 0 {
			from = u.to + search(all[u.to:], targetRows[lo])
		}
		if hi < len(targetRows) {
			to = from + search(all[from:min(to, from+int32(hi-lo))], targetRows[hi])
		}
		if from == to {
			continue
		}
		rows, cols := w.rows[:to-from], w.cols[:u.to-u.from]
		if w.stopped(len(rows) * len(cols) * (1 + int(source.cols)/productsPerStep)) {
			return
		}
		for k, i := range all[from:to] {
			rows[k] = place[i]
		}
		for k, j := range all[u.from:u.to] {
			cols[k] = j - p.first
		}
		w.block.Update(target, rows, cols, ps.block(source), int(from), int(u.from))
	}
}

// eliminateBlock finishes the rows of a block that lie below the diagonal's strips.
func (ps *panels) eliminateBlock(p *panel, block int, w *worker) {
	lo, hi := p.blockRange(block)
	cols := int(p.cols)
	if lo = max(lo, wholeStrips(cols)); lo < hi && !w.stopped((hi-lo)*cols*(1+cols/productsPerStep)) {
		w.block.Eliminate(ps.block(p), lo, hi, 0, cols)
	}
}

// factorDiagonal finishes the strips that hold the diagonal of b.
func (w *worker) factorDiagonal(b asm.Panel, rule pivotRule) {
	end := wholeStrips(b.Cols)
	for j := 0; j < b.Cols; j += asm.StripRows {
		next := j + asm.StripRows
		w.block.Reduce(b, j)
		factorCorner(corner(b, j), rule, &w.pivots)
		if next < end {
			w.block.Eliminate(b, next, end, j, next)
		}
	}
}

// corner returns the columns of the strip at row j that hold the diagonal.
func corner(b asm.Panel, j int) []float64 {
	return b.Val[b.Index(j, j):][:min(asm.StripRows, b.Cols-j)*asm.StripRows]
}

// A strip is one column of a strip of rows.
type strip = [asm.StripRows]float64

func factorCorner(c []float64, rule pivotRule, pivots *Pivots) {
	for j := 0; len(c) > 0; j, c = j+1, c[asm.StripRows:] {
		column := (*strip)(c)
		inverse := pivots.inverseRoot(column[j], rule)
		column[j] = inverse
		for i := j + 1; i < asm.StripRows; i++ {
			column[i] *= inverse
		}
		for k, rest := j+1, c[asm.StripRows:]; len(rest) > 0; k, rest = k+1, rest[asm.StripRows:] {
			later, v := (*strip)(rest), column[k]
			for i := k; i < asm.StripRows; i++ {
				later[i] -= column[i] * v
			}
		}
	}
}
