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
func (f *numeric[T]) solve(x []float64) {
	f.alone[0] = x
	f.solveLower(f.alone[:])
	f.solveUpper(f.alone[:])
}

// solveLower sets each x = Σ·L⁻¹·x. Whatever the number of threads or of
// vectors, sums are formed in the same parts and added in order.
func (f *numeric[T]) solveLower(xs [][]float64) {
	f.xs = xs
	parts, t := len(f.parts)-1, f.workers[0].vector
	f.crew().Run((*forwardSubtreeJob[T])(f), parts)
	for _, x := range xs {
		for part := range parts {
			asm.Axpy(f.topOf(x), 1, f.topSums(x, part))
		}
		forwardThin(x, f.thin, parts, f.val)
	}
	for k := int(f.topPanel()); k < len(f.list); k++ {
		if p := &f.list[k]; p.isLarge() {
			f.forwardInBlocks(p, t)
		} else {
			f.forward(p, int(p.height), t, 0)
		}
	}
	for _, x := range xs {
		signed := x[:len(f.signs)]
		asm.Mul(signed, signed, f.signs)
	}
}

// solveUpper sets each x = L⁻ᵀ·x.
func (f *numeric[T]) solveUpper(xs [][]float64) {
	f.xs = xs
	parts, t := len(f.parts)-1, f.workers[0].vector
	for k := len(f.list) - 1; k >= int(f.topPanel()); k-- {
		if p := &f.list[k]; p.isLarge() {
			f.backwardInBlocks(p, t)
		} else {
			f.backward(p, int(p.height), t)
		}
	}
	for _, x := range xs {
		backwardThin(x, f.thin, parts, f.val)
	}
	f.crew().Run((*backwardSubtreeJob[T])(f), parts)
}

func (f *numeric[T]) topOf(x []float64) []float64 { return x[f.top:len(f.of)] }

// topSums is where a part of the subtrees gathers what it adds to the top of x,
// and later reads that top.
func (f *numeric[T]) topSums(x []float64, part int) []float64 {
	n := len(f.topOf(x))
	return x[len(f.of)+part*n:][:n]
}

// forward solves for the columns of p, and subtracts them from its first height
// rows. Those that a subtree has in the top lie so much further on in x.
func (f *numeric[T]) forward(p *panel, height int, t []float64, toSums int) {
	b, rows, split := f.dense(p), f.rowsOf(p)[:height], min(int(p.belowTop), height)
	t = t[:wholeStrips(height)]
	for _, x := range f.xs {
		own := x[p.first:][:b.Cols]
		clear(t[copy(t, own):])
		b.Solve(t)
		copy(own, t)
		addAt(x, rows[b.Cols:split], t[b.Cols:])
		addAt(x[toSums:], rows[split:], t[split:])
	}
}

// backward solves for the columns of p, given its first height rows.
func (f *numeric[T]) backward(p *panel, height int, t []float64) {
	b, rows := f.dense(p), f.rowsOf(p)[:height]
	for _, x := range f.xs {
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

func (f *numeric[T]) forwardInBlocks(p *panel, t []float64) {
	f.forward(p, wholeStrips(int(p.cols)), t, 0)
	f.current = p
	f.crew().Run((*forwardBlockJob[T])(f), p.solveBlocks())
}

func (f *numeric[T]) backwardInBlocks(p *panel, t []float64) {
	f.current = p
	f.crew().Run((*backwardBlockJob[T])(f), p.solveBlocks())
	for v, x := range f.xs {
		for block := range p.solveBlocks() {
			asm.Axpy(x[p.first:][:p.cols], 1, f.blockSums(block, v))
		}
	}
	f.backward(p, wholeStrips(int(p.cols)), t)
}

// blockSums is what a block of the current panel subtracts from its columns in vector v.
func (f *numeric[T]) blockSums(block, v int) []float64 {
	cols := int(f.current.cols)
	return f.sums[(block*len(f.xs)+v)*cols:][:cols]
}

type (
	forwardSubtreeJob[T asm.Float]  numeric[T]
	backwardSubtreeJob[T asm.Float] numeric[T]
	forwardBlockJob[T asm.Float]    numeric[T]
	backwardBlockJob[T asm.Float]   numeric[T]
)

func (job *forwardSubtreeJob[T]) Do(part, worker int) {
	f := (*numeric[T])(job)
	for _, x := range f.xs {
		clear(f.topSums(x, part))
		forwardThin(x, f.thin, part, f.val)
	}
	toSums := (part + 1) * (len(f.of) - int(f.top))
	for k := f.parts[part]; k < f.parts[part+1]; k++ {
		f.forward(&f.list[k], int(f.list[k].height), f.workers[worker].vector, toSums)
	}
}

func (job *backwardSubtreeJob[T]) Do(part, worker int) {
	f := (*numeric[T])(job)
	for k := f.parts[part+1] - 1; k >= f.parts[part]; k-- {
		f.backward(&f.list[k], int(f.list[k].height), f.workers[worker].vector)
	}
	for _, x := range f.xs {
		copy(f.topSums(x, part), f.topOf(x))
		backwardThin(x, f.thin, part, f.val)
	}
}

func (job *forwardBlockJob[T]) Do(block, worker int) {
	f, p := (*numeric[T])(job), job.current
	lo, hi := p.solveRange(block)
	t := f.workers[worker].vector[:wholeStrips(hi-lo)]
	for _, x := range f.xs {
		clear(t)
		f.dense(p).MulVecSub(t, lo, x[p.first:][:p.cols])
		addAt(x, f.rowsOf(p)[lo:hi], t)
	}
}

func (job *backwardBlockJob[T]) Do(block, worker int) {
	f, p := (*numeric[T])(job), job.current
	lo, hi := p.solveRange(block)
	for v, x := range f.xs {
		sums := f.blockSums(block, v)
		clear(sums)
		f.dense(p).MulTransVecSub(sums, lo, gather(f.workers[worker].vector, x, f.rowsOf(p)[lo:hi]))
	}
}
