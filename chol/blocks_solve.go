package chol

import "github.com/ipcg/ipcg/asm"

// solveEntries is the size of the blocks in which threads share a panel of a solve.
const solveEntries = 1 << 15

func (p *panel) solveRows() int { return wholeStrips(solveEntries / int(p.cols)) }

// solveBlocks is the number of blocks below the diagonal's strips.
func (p *panel) solveBlocks() int {
	rows := p.solveRows()
	return (int(p.height) - wholeStrips(int(p.cols)) + rows - 1) / rows
}

func (p *panel) solveRange(block int) (lo, hi int) {
	lo = wholeStrips(int(p.cols)) + block*p.solveRows()
	return lo, min(lo+p.solveRows(), int(p.height))
}

func (p *panel) isLarge() bool { return int(p.height-p.cols)*int(p.cols) > solveEntries }

// solve sets x = L⁻¹·x and then x = L⁻ᵀ·Σ·x. Whatever the
// number of threads, sums are formed in the same parts and added in order.
func (bs *blocks[T]) solve(x []float64) {
	bs.x = x
	parts, t := len(bs.parts)-1, bs.workers[0].vector
	top := bs.list[bs.topPanel():]
	bs.crew().Run((*forwardSubtreeJob[T])(bs), parts)
	for part := range parts {
		asm.Axpy(bs.topOfX(), 1, bs.topSums(part))
	}
	forwardThin(x, bs.thin, parts, bs.val)
	for k := range top {
		if p := &top[k]; p.isLarge() {
			bs.forwardInBlocks(p, t)
		} else {
			bs.forward(p, int(p.height), t, nil)
		}
	}
	signed := x[:len(bs.signs)]
	asm.Mul(signed, signed, bs.signs)
	for k := len(top) - 1; k >= 0; k-- {
		if p := &top[k]; p.isLarge() {
			bs.backwardInBlocks(p, t)
		} else {
			bs.backward(p, int(p.height), t)
		}
	}
	backwardThin(x, bs.thin, parts, bs.val)
	bs.crew().Run((*backwardSubtreeJob[T])(bs), parts)
}

func (bs *blocks[T]) topOfX() []float64 { return bs.x[bs.top:len(bs.of)] }

// topSums is where a part of the subtrees gathers what it adds to the top of x,
// and later reads that top.
func (bs *blocks[T]) topSums(part int) []float64 {
	n := len(bs.topOfX())
	return bs.x[len(bs.of)+part*n:][:n]
}

// forward solves for the columns of p, and subtracts them from its first height rows.
func (bs *blocks[T]) forward(p *panel, height int, t, topSums []float64) {
	x, b, rows := bs.x, bs.block(p), bs.rowsOf(p)[:height]
	own := x[p.first:][:b.Cols]
	t = t[:wholeStrips(height)]
	clear(t[copy(t, own):])
	b.Solve(t)
	copy(own, t)
	split := min(int(p.belowTop), height)
	addAt(x, rows[b.Cols:split], 0, t[b.Cols:])
	addAt(topSums, rows[split:], bs.top, t[split:])
}

// backward solves for the columns of p, given its first height rows.
func (bs *blocks[T]) backward(p *panel, height int, t []float64) {
	b := bs.block(p)
	b.SolveTrans(gather(t, bs.x, bs.rowsOf(p)[:height]))
	copy(bs.x[p.first:][:b.Cols], t)
}

// addAt sets x[rows[k] − offset] += t[k].
func addAt(x []float64, rows []int32, offset int32, t []float64) {
	t = t[:len(rows)]
	for k, i := range rows {
		x[i-offset] += t[k]
	}
}

// gather returns x[rows] in t, with zeros up to the end of the strip.
func gather(t, x []float64, rows []int32) []float64 {
	t = t[:wholeStrips(len(rows))]
	*(*[asm.StripRows]float64)(t[len(t)-asm.StripRows:]) = [asm.StripRows]float64{}
	to := t[:len(rows)]
	for k, i := range rows {
		to[k] = x[i]
	}
	return t
}

func (bs *blocks[T]) forwardInBlocks(p *panel, t []float64) {
	bs.forward(p, wholeStrips(int(p.cols)), t, nil)
	bs.current = p
	bs.crew().Run((*forwardBlockJob[T])(bs), p.solveBlocks())
}

func (bs *blocks[T]) backwardInBlocks(p *panel, t []float64) {
	bs.current = p
	bs.crew().Run((*backwardBlockJob[T])(bs), p.solveBlocks())
	own := bs.x[p.first:][:p.cols]
	for block := range p.solveBlocks() {
		asm.Axpy(own, 1, bs.sums[block*len(own):][:len(own)])
	}
	bs.backward(p, wholeStrips(len(own)), t)
}

type (
	forwardSubtreeJob[T asm.Float]  blocks[T]
	backwardSubtreeJob[T asm.Float] blocks[T]
	forwardBlockJob[T asm.Float]    blocks[T]
	backwardBlockJob[T asm.Float]   blocks[T]
)

func (job *forwardSubtreeJob[T]) Do(part, worker int) {
	bs := (*blocks[T])(job)
	sums := bs.topSums(part)
	clear(sums)
	forwardThin(bs.x, bs.thin, part, bs.val)
	for k := bs.parts[part]; k < bs.parts[part+1]; k++ {
		bs.forward(&bs.list[k], int(bs.list[k].height), bs.workers[worker].vector, sums)
	}
}

func (job *backwardSubtreeJob[T]) Do(part, worker int) {
	bs := (*blocks[T])(job)
	for k := bs.parts[part+1] - 1; k >= bs.parts[part]; k-- {
		bs.backward(&bs.list[k], int(bs.list[k].height), bs.workers[worker].vector)
	}
	copy(bs.topSums(part), bs.topOfX())
	backwardThin(bs.x, bs.thin, part, bs.val)
}

func (job *forwardBlockJob[T]) Do(block, worker int) {
	bs, p := (*blocks[T])(job), job.current
	lo, hi := p.solveRange(block)
	t := bs.workers[worker].vector[:wholeStrips(hi-lo)]
	clear(t)
	bs.block(p).MulVecSub(t, lo, bs.x[p.first:][:p.cols])
	addAt(bs.x, bs.rowsOf(p)[lo:hi], 0, t)
}

func (job *backwardBlockJob[T]) Do(block, worker int) {
	bs, p := (*blocks[T])(job), job.current
	lo, hi := p.solveRange(block)
	sums := bs.sums[block*int(p.cols):][:p.cols]
	clear(sums)
	bs.block(p).MulTransVecSub(sums, lo, gather(bs.workers[worker].vector, bs.x, bs.rowsOf(p)[lo:hi]))
}
