package chol

import "github.com/ipcg/ipcg/asm"

// solveEntries is the size of the blocks in which threads share a panel of a solve.
const solveEntries = 1 << 15

// mostVectors go through a factor together: each panel serves them all while it is in the cache.
const mostVectors = 16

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

// solve sets x = L⁻¹·x and then x = L⁻ᵀ·Σ·x.
func (bs *blocks[T]) solve(x []float64) {
	bs.alone[0] = x
	bs.solveLower(bs.alone[:])
	bs.solveUpper(bs.alone[:])
}

// solveLower sets each x = Σ·L⁻¹·x. Whatever the number of threads or of
// vectors, sums are formed in the same parts and added in order.
func (bs *blocks[T]) solveLower(xs [][]float64) {
	bs.xs = xs
	parts, t := len(bs.parts)-1, bs.workers[0].vector
	bs.crew().Run((*forwardSubtreeJob[T])(bs), parts)
	for _, x := range xs {
		for part := range parts {
			asm.Axpy(bs.topOf(x), 1, bs.topSums(x, part))
		}
		forwardThin(x, bs.thin, parts, bs.val)
	}
	for k := int(bs.topPanel()); k < len(bs.list); k++ {
		if p := &bs.list[k]; p.isLarge() {
			bs.forwardInBlocks(p, t)
		} else {
			bs.forward(p, int(p.height), t, 0)
		}
	}
	for _, x := range xs {
		signed := x[:len(bs.signs)]
		asm.Mul(signed, signed, bs.signs)
	}
}

// solveUpper sets each x = L⁻ᵀ·x.
func (bs *blocks[T]) solveUpper(xs [][]float64) {
	bs.xs = xs
	parts, t := len(bs.parts)-1, bs.workers[0].vector
	for k := len(bs.list) - 1; k >= int(bs.topPanel()); k-- {
		if p := &bs.list[k]; p.isLarge() {
			bs.backwardInBlocks(p, t)
		} else {
			bs.backward(p, int(p.height), t)
		}
	}
	for _, x := range xs {
		backwardThin(x, bs.thin, parts, bs.val)
	}
	bs.crew().Run((*backwardSubtreeJob[T])(bs), parts)
}

func (bs *blocks[T]) topOf(x []float64) []float64 { return x[bs.top:len(bs.of)] }

// topSums is where a part of the subtrees gathers what it adds to the top of x,
// and later reads that top.
func (bs *blocks[T]) topSums(x []float64, part int) []float64 {
	n := len(bs.topOf(x))
	return x[len(bs.of)+part*n:][:n]
}

// forward solves for the columns of p, and subtracts them from its first height
// rows. Those that a subtree has in the top lie so much further on in x.
func (bs *blocks[T]) forward(p *panel, height int, t []float64, toSums int) {
	b, rows, split := bs.block(p), bs.rowsOf(p)[:height], min(int(p.belowTop), height)
	t = t[:wholeStrips(height)]
	for _, x := range bs.xs {
		own := x[p.first:][:b.Cols]
		clear(t[copy(t, own):])
		b.Solve(t)
		copy(own, t)
		addAt(x, rows[b.Cols:split], t[b.Cols:])
		addAt(x[toSums:], rows[split:], t[split:])
	}
}

// backward solves for the columns of p, given its first height rows.
func (bs *blocks[T]) backward(p *panel, height int, t []float64) {
	b, rows := bs.block(p), bs.rowsOf(p)[:height]
	for _, x := range bs.xs {
		b.SolveTrans(gather(t, x, rows))
		copy(x[p.first:][:b.Cols], t)
	}
}

// addAt sets x[rows[k]] += t[k].
func addAt(x []float64, rows []int32, t []float64) {
	t = t[:len(rows)]
	for k, i := range rows {
		x[i] += t[k]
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
	bs.forward(p, wholeStrips(int(p.cols)), t, 0)
	bs.current = p
	bs.crew().Run((*forwardBlockJob[T])(bs), p.solveBlocks())
}

func (bs *blocks[T]) backwardInBlocks(p *panel, t []float64) {
	bs.current = p
	bs.crew().Run((*backwardBlockJob[T])(bs), p.solveBlocks())
	for v, x := range bs.xs {
		for block := range p.solveBlocks() {
			asm.Axpy(x[p.first:][:p.cols], 1, bs.blockSums(block, v))
		}
	}
	bs.backward(p, wholeStrips(int(p.cols)), t)
}

// blockSums is what a block of the current panel subtracts from its columns in vector v.
func (bs *blocks[T]) blockSums(block, v int) []float64 {
	cols := int(bs.current.cols)
	return bs.sums[(block*len(bs.xs)+v)*cols:][:cols]
}

type (
	forwardSubtreeJob[T asm.Float]  blocks[T]
	backwardSubtreeJob[T asm.Float] blocks[T]
	forwardBlockJob[T asm.Float]    blocks[T]
	backwardBlockJob[T asm.Float]   blocks[T]
)

func (job *forwardSubtreeJob[T]) Do(part, worker int) {
	bs := (*blocks[T])(job)
	for _, x := range bs.xs {
		clear(bs.topSums(x, part))
		forwardThin(x, bs.thin, part, bs.val)
	}
	toSums := (part + 1) * (len(bs.of) - int(bs.top))
	for k := bs.parts[part]; k < bs.parts[part+1]; k++ {
		bs.forward(&bs.list[k], int(bs.list[k].height), bs.workers[worker].vector, toSums)
	}
}

func (job *backwardSubtreeJob[T]) Do(part, worker int) {
	bs := (*blocks[T])(job)
	for k := bs.parts[part+1] - 1; k >= bs.parts[part]; k-- {
		bs.backward(&bs.list[k], int(bs.list[k].height), bs.workers[worker].vector)
	}
	for _, x := range bs.xs {
		copy(bs.topSums(x, part), bs.topOf(x))
		backwardThin(x, bs.thin, part, bs.val)
	}
}

func (job *forwardBlockJob[T]) Do(block, worker int) {
	bs, p := (*blocks[T])(job), job.current
	lo, hi := p.solveRange(block)
	t := bs.workers[worker].vector[:wholeStrips(hi-lo)]
	for _, x := range bs.xs {
		clear(t)
		bs.block(p).MulVecSub(t, lo, x[p.first:][:p.cols])
		addAt(x, bs.rowsOf(p)[lo:hi], t)
	}
}

func (job *backwardBlockJob[T]) Do(block, worker int) {
	bs, p := (*blocks[T])(job), job.current
	lo, hi := p.solveRange(block)
	for v, x := range bs.xs {
		sums := bs.blockSums(block, v)
		clear(sums)
		bs.block(p).MulTransVecSub(sums, lo, gather(bs.workers[worker].vector, x, bs.rowsOf(p)[lo:hi]))
	}
}
