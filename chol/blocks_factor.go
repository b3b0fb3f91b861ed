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

func (p *panel) rowBlocks() int { return (int(p.height) + blockRows - 1) / blockRows }

func (p *panel) blockRange(block int) (lo, hi int) {
	return block * blockRows, min((block+1)*blockRows, int(p.height))
}

// factor turns the values into their factor, from the left: first the
// subtrees side by side, then each panel of the top in blocks of rows.
func (bs *blocks[T]) factor(rule pivotRule, pivots *Pivots) error {
	bs.rule = rule
	parts, w := len(bs.parts)-1, &bs.workers[0]
	bs.run((*subtreeJob[T])(bs), parts)
	addThinSums(bs.thin, bs.val)
	factorThin(bs.thin, parts, bs.val, rule, w)
	for k := int(bs.parts[parts]); k < len(bs.list) && bs.err() == nil; k++ {
		p := &bs.list[k]
		if !bs.worthSharing(p) {
			bs.factorPanel(p, w)
			continue
		}
		bs.current = p
		bs.placeRows(p, w.place)
		bs.run((*updateJob[T])(bs), p.rowBlocks())
		bs.run((*eliminateJob[T])(bs), p.rowBlocks())
	}
	for k := range bs.workers {
		pivots.add(bs.workers[k].pivots)
	}
	return bs.err()
}

func (bs *blocks[T]) worthSharing(p *panel) bool {
	products := int64(p.height) * int64(p.cols) * int64(p.cols) / 2
	for _, u := range bs.updates[p.updatesAt:p.updatesEnd] {
		source := &bs.list[u.source]
		products += int64(source.height-u.from) * int64(u.to-u.from) * int64(source.cols)
	}
	return products >= minSharedProducts
}

type (
	subtreeJob[T asm.Float]   blocks[T]
	updateJob[T asm.Float]    blocks[T]
	eliminateJob[T asm.Float] blocks[T]
)

func (job *subtreeJob[T]) Do(part, worker int) {
	bs, w := (*blocks[T])(job), &job.workers[worker]
	factorThin(bs.thin, part, bs.val, bs.rule, w)
	for k := bs.parts[part]; k < bs.parts[part+1] && w.Err == nil; k++ {
		bs.factorPanel(&bs.list[k], w)
	}
}

func (job *updateJob[T]) Do(block, worker int) {
	(*blocks[T])(job).updateBlock(job.current, block, job.workers[0].place, &job.workers[worker])
}

func (job *eliminateJob[T]) Do(block, worker int) {
	(*blocks[T])(job).eliminateBlock(job.current, block, &job.workers[worker])
}

func (bs *blocks[T]) factorPanel(p *panel, w *worker[T]) {
	if p.updatesAt < p.updatesEnd {
		bs.placeRows(p, w.place)
	}
	for block := range p.rowBlocks() {
		bs.updateBlock(p, block, w.place, w)
		bs.eliminateBlock(p, block, w)
	}
}

func (bs *blocks[T]) placeRows(p *panel, place []int32) {
	for k, i := range bs.rowsOf(p) {
		place[i] = int32(k)
	}
}

// updateBlock subtracts the earlier panels from a block of rows, and factors
// the diagonal if the block holds it.
func (bs *blocks[T]) updateBlock(p *panel, block int, place []int32, w *worker[T]) {
	lo, hi := p.blockRange(block)
	updates, rule := bs.updates[p.updatesAt:p.updatesEnd], bs.rule
	if p.first >= bs.inner {
		inner := 0
		for inner < len(updates) && bs.list[updates[inner].source].first < bs.inner {
			inner++
		}
		bs.subtract(p, lo, hi, updates[:inner], place, w)
		negate(bs.val[p.index(lo, 0):p.index(wholeStrips(hi), 0)])
		updates, rule = updates[inner:], bordering
	}
	bs.subtract(p, lo, hi, updates, place, w)
	if block == 0 {
		w.factorDiagonal(bs.block(p), rule)
	}
}

func negate[T asm.Float](x []T) {
	for i, v := range x {
		x[i] = -v
	}
}

// subtract applies updates to the rows from lo up to hi of p.
func (bs *blocks[T]) subtract(p *panel, lo, hi int, updates []update, place []int32, w *worker[T]) {
	target, targetRows := bs.block(p), bs.rowsOf(p)
	for _, u := range updates {
		source := &bs.list[u.source]
		all := bs.rowsOf(source)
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
		if w.Spend(len(rows) * len(cols) * (1 + int(source.cols)/productsPerStep)) {
			return
		}
		for k, i := range all[from:to] {
			rows[k] = place[i]
		}
		for k, j := range all[u.from:u.to] {
			cols[k] = j - p.first
		}
		w.block.Update(target, rows, cols, bs.block(source), int(from), int(u.from))
	}
}

// eliminateBlock finishes the rows of a block that lie below the diagonal's strips.
func (bs *blocks[T]) eliminateBlock(p *panel, block int, w *worker[T]) {
	lo, hi := p.blockRange(block)
	cols := int(p.cols)
	if lo = max(lo, wholeStrips(cols)); lo < hi && !w.Spend((hi-lo)*cols*(1+cols/productsPerStep)) {
		w.block.Eliminate(bs.block(p), lo, hi, 0, cols)
	}
}

// factorDiagonal finishes the strips that hold the diagonal of b.
func (w *worker[T]) factorDiagonal(b asm.Panel[T], rule pivotRule) {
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
func corner[T asm.Float](b asm.Panel[T], j int) []T {
	return b.Val[b.Index(j, j):][:min(asm.StripRows, b.Cols-j)*asm.StripRows]
}

func factorCorner[T asm.Float](c []T, rule pivotRule, pivots *Pivots) {
	for j := 0; len(c) > 0; j, c = j+1, c[asm.StripRows:] {
		column := (*[asm.StripRows]T)(c)
		inverse := T(pivots.inverseRoot(float64(column[j]), rule))
		column[j] = inverse
		for i := j + 1; i < asm.StripRows; i++ {
			column[i] *= inverse
		}
		for k, rest := j+1, c[asm.StripRows:]; len(rest) > 0; k, rest = k+1, rest[asm.StripRows:] {
			later, v := (*[asm.StripRows]T)(rest), column[k]
			for i := k; i < asm.StripRows; i++ {
				later[i] -= column[i] * v
			}
		}
	}
}
