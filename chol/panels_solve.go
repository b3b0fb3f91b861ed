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

// solve does the panels' share of x = L⁻¹·x and then of x = L⁻ᵀ·x. Whatever
// the number of threads, sums are formed in the same parts and added in order.
func (ps *panels) solve(x []float64) {
	ps.x = x
	parts, t := len(ps.parts)-1, ps.workers[0].vector
	top := ps.list[ps.parts[parts]:]
	ps.run((*forwardSubtreeJob)(ps), parts)
	for part := range parts {
		asm.Axpy(x[ps.top:], 1, ps.topSums(part))
	}
	for k := range top {
		if p := &top[k]; p.isLarge() {
			ps.forwardInBlocks(p, t)
		} else {
			ps.forward(p, int(p.height), t, nil)
		}
	}
	negate(x[ps.inner:])
	for k := len(top) - 1; k >= 0; k-- {
		if p := &top[k]; p.isLarge() {
			ps.backwardInBlocks(p, t)
		} else {
			ps.backward(p, int(p.height), t)
		}
	}
	ps.run((*backwardSubtreeJob)(ps), parts)
}

// topSums is where a part of the subtrees gathers what it adds to the top of x.
func (ps *panels) topSums(part int) []float64 {
	n := len(ps.x) - int(ps.top)
	return ps.sums[part*n:][:n]
}

// forward solves for the columns of p, and subtracts them from its first height rows.
func (ps *panels) forward(p *panel, height int, t, topSums []float64) {
	x, b, rows := ps.x, ps.block(p), ps.rowsOf(p)[:height]
	own := x[p.first:][:b.Cols]
	t = t[:wholeStrips(height)]
	clear(t[copy(t, own):])
	b.Solve(t)
	copy(own, t)
	split := min(int(p.belowTop), height)
	addAt(x, rows[b.Cols:split], 0, t[b.Cols:])
	addAt(topSums, rows[split:], ps.top, t[split:])
}

// backward solves for the columns of p, given its first height rows.
func (ps *panels) backward(p *panel, height int, t []float64) {
	b := ps.block(p)
	b.SolveTrans(gather(t, ps.x, ps.rowsOf(p)[:height]))
	copy(ps.x[p.first:][:b.Cols], t)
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
	*(*strip)(t[len(t)-asm.StripRows:]) = strip{}
	to := t[:len(rows)]
	for k, i := range rows {
		to[k] = x[i]
	}
	return t
}

func (ps *panels) forwardInBlocks(p *panel, t []float64) {
	ps.forward(p, wholeStrips(int(p.cols)), t, nil)
	ps.current = p
	ps.run((*forwardBlockJob)(ps), p.solveBlocks())
}

func (ps *panels) backwardInBlocks(p *panel, t []float64) {
	ps.current = p
	ps.run((*backwardBlockJob)(ps), p.solveBlocks())
	own := ps.x[p.first:][:p.cols]
	for block := range p.solveBlocks() {
		asm.Axpy(own, 1, ps.sums[block*len(own):][:len(own)])
	}
	ps.backward(p, wholeStrips(len(own)), t)
}

type (
	forwardSubtreeJob  panels
	backwardSubtreeJob panels
	forwardBlockJob    panels
	backwardBlockJob   panels
)

func (job *forwardSubtreeJob) Do(part, worker int) {
	ps := (*panels)(job)
	sums := ps.topSums(part)
	clear(sums)
	for k := ps.parts[part]; k < ps.parts[part+1]; k++ {
		ps.forward(&ps.list[k], int(ps.list[k].height), ps.workers[worker].vector, sums)
	}
}

func (job *backwardSubtreeJob) Do(part, worker int) {
	ps := (*panels)(job)
	for k := ps.parts[part+1] - 1; k >= ps.parts[part]; k-- {
		ps.backward(&ps.list[k], int(ps.list[k].height), ps.workers[worker].vector)
	}
}

func (job *forwardBlockJob) Do(block, worker int) {
	ps, p := (*panels)(job), job.current
	lo, hi := p.solveRange(block)
	t := ps.workers[worker].vector[:wholeStrips(hi-lo)]
	clear(t)
	ps.block(p).MulVecSub(t, lo, ps.x[p.first:][:p.cols])
	addAt(ps.x, ps.rowsOf(p)[lo:hi], 0, t)
}

func (job *backwardBlockJob) Do(block, worker int) {
	ps, p := (*panels)(job), job.current
	lo, hi := p.solveRange(block)
	sums := ps.sums[block*int(p.cols):][:p.cols]
	clear(sums)
	ps.block(p).MulTransVecSub(sums, lo, gather(ps.workers[worker].vector, ps.x, ps.rowsOf(p)[lo:hi]))
}
