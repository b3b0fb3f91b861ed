package chol

import (
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// blockRows is the number of rows of a panel that take all their updates
// together, staying in the second-level cache.
const blockRows = 192

// productsPerStep weighs the block kernels' work for the meter. It suits the
// slowest of them.
const productsPerStep = 8

// factor turns the values into their factor, from the left: first the subtrees
// side by side, then the pieces of the top. A piece waits for an earlier one
// only when it comes to need it, so those of several panels can overlap.
func (f *numeric[T]) factor(rule pivotRule, pivots *Pivots) error {
	parts := len(f.parts) - 1
	f.rule, f.finished = rule, run.Zeroed(f.finished, len(f.list)-int(f.topPanel()))
	f.crew().Run((*subtreeJob[T])(f), parts)
	addThinSums(f.thin, f.val)
	factorThin(f.thin, parts, f.val, f.signs, rule, &f.workers[0])
	switch last := len(f.pieces) - 1; {
	case f.err() != nil:
	case len(f.workers) == 1:
		f.factorBetween(f.pieces[0], f.pieces[last], &f.workers[0])
	default:
		f.crew().Chain((*topJob[T])(f), last)
	}
	for k := range f.workers {
		pivots.add(f.workers[k].pivots)
	}
	return f.err()
}

type (
	subtreeJob[T asm.Float] numeric[T]
	topJob[T asm.Float]     numeric[T]
)

func (job *subtreeJob[T]) Do(part, worker int) {
	f, w := (*numeric[T])(job), &job.workers[worker]
	factorThin(f.thin, part, f.val, f.signs, f.rule, w)
	f.factorBetween(spot{panel: f.parts[part]}, spot{panel: f.parts[part+1]}, w)
}

func (job *topJob[T]) Do(piece, worker int) {
	(*numeric[T])(job).factorBetween(job.pieces[piece], job.pieces[piece+1], &job.workers[worker])
}

// factorBetween factors the rows from one spot up to another. It counts them as
// finished even after a cancellation, since later pieces wait for that.
func (f *numeric[T]) factorBetween(at, end spot, w *worker[T]) {
	for at != end {
		p, next := &f.list[at.panel], f.after(at, blockRows)
		if next.panel > end.panel || next.panel == end.panel && next.row > end.row {
			next = end
		}
		lo, hi := int(at.row), int(at.row+f.rowsBetween(at, next))
		diagonal := wholeStrips(int(p.cols))
		if w.Err == nil {
			f.update(p, lo, hi, w)
		}
		f.await(at.panel, min(lo, diagonal))
		if lo < diagonal && diagonal <= wholeStrips(hi) && w.Err == nil {
			w.factorDiagonal(f.dense(p), f.ruleFor(p))
		}
		f.eliminate(p, max(lo, diagonal), hi, w)
		if p.first >= f.top {
			f.progress(at.panel).Advance(hi - lo)
		}
		at = next
	}
}

// await returns once so many rows of a panel are finished.
func (f *numeric[T]) await(panel int32, rows int) {
	if f.list[panel].first >= f.top {
		f.progress(panel).Await(rows)
	}
}

func (f *numeric[T]) ruleFor(p *panel) pivotRule {
	if p.first >= f.border {
		return bordering
	}
	return f.rule
}

// update subtracts the earlier panels from the rows from lo up to hi.
func (f *numeric[T]) update(p *panel, lo, hi int, w *worker[T]) {
	updates := f.updates[p.updatesAt:p.updatesEnd]
	if len(updates) > 0 {
		for k, i := range f.rowsOf(p)[lo:hi] {
			w.place[i] = int32(lo + k)
		}
	}
	// The kernels only subtract. A source with negative pivots is added by
	// subtracting it from the negated rows, which is how a negative panel ends up.
	values := f.val[p.index(lo, 0):p.index(wholeStrips(hi), 0)]
	if p.negative {
		f.subtract(p, lo, hi, updates, false, w)
		negate(values)
	} else if len(f.signs) > 0 && slices.ContainsFunc(updates, func(u update) bool { return f.list[u.source].negative }) {
		negate(values)
		f.subtract(p, lo, hi, updates, true, w)
		negate(values)
	}
	f.subtract(p, lo, hi, updates, p.negative, w)
}

// negate takes whole strips.
func negate[T asm.Float](x []T) {
	for ; len(x) >= asm.StripRows; x = x[asm.StripRows:] {
		x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] = -x[0], -x[1], -x[2], -x[3], -x[4], -x[5], -x[6], -x[7]
	}
}

// subtract applies the updates from sources of one sign to the rows from lo up to hi of p.
func (f *numeric[T]) subtract(p *panel, lo, hi int, updates []update, negative bool, w *worker[T]) {
	target, targetRows, place := f.dense(p), f.rowsOf(p), w.place
	for _, u := range updates {
		source := &f.list[u.source]
		if source.negative != negative {
			continue
		}
		all := f.rowsOf(source)
		from, to := u.from, source.height
		if lo > 0 {
			from += search(all[from:], targetRows[lo])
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
		f.await(u.source, int(source.height))
		w.kernel.Update(target, rows, cols, f.dense(source), int(from), int(u.from))
	}
}

// eliminate finishes rows that lie below the diagonal's strips.
func (f *numeric[T]) eliminate(p *panel, lo, hi int, w *worker[T]) {
	if cols := int(p.cols); lo < hi && !w.Spend((hi-lo)*cols*(1+cols/productsPerStep)) {
		w.kernel.Eliminate(f.dense(p), lo, hi, 0, cols)
	}
}

// factorDiagonal finishes the strips that hold the diagonal of b.
func (w *worker[T]) factorDiagonal(b asm.Panel[T], rule pivotRule) {
	end := wholeStrips(b.Cols)
	for j := 0; j < b.Cols; j += asm.StripRows {
		next := j + asm.StripRows
		w.kernel.Reduce(b, j)
		factorCorner(corner(b, j), rule, &w.pivots)
		if next < end {
			w.kernel.Eliminate(b, next, end, j, next)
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
