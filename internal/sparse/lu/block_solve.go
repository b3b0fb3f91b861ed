package lu

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A factored block is a grid of tiles, panel rows by panel columns. Each part
// of a solve finds one panel of x from the tiles in its row or column, and waits
// for each earlier panel only when it comes to need it. All but the last tile
// of a part can thus overlap with the parts before it.

func wholePanels(n int) int { return (n + panel - 1) / panel }

// layOut gives U a unit diagonal, and stores each panel of columns in strips.
func (d *block) layOut() {
	width := wholeStrips(d.rank)
	clear(d.val[d.rank*d.stride : width*d.stride])
	d.corners, d.spare = run.Zeroed(d.corners, width*panel), run.Resize(d.spare, d.stride*min(width, panel))
	for p := range wholePanels(width) {
		first, to, corner := p*panel, d.panel(p), d.corner(p)
		from := d.spare[:copy(d.spare, to.Val)]
		for j := range to.Cols {
			column, k := from[j*d.stride:][:d.stride], first+j
			if k < d.rank {
				scale(column[:k], 1/column[k])
			}
			column[k] = 1
			for i := 0; i < d.stride; i += strip {
				entries := [strip]float64(column[i:])
				*(*[strip]float64)(to.Val[to.Index(i, j):]) = entries
			}
			for i, v := range column[first : k+1] {
				corner.Val[corner.Index(j, i)] = v
			}
		}
	}
}

// panel returns the columns of panel p.
func (d *block) panel(p int) asm.Panel[float64] {
	cols := min(panel, wholeStrips(d.rank)-p*panel)
	return asm.Panel[float64]{Cols: cols, Val: d.val[p*panel*d.stride:][:cols*d.stride]}
}

// lower returns panel p from its diagonal down.
func (d *block) lower(p int) asm.Panel[float64] {
	l := d.panel(p)
	l.Val = l.Val[p*panel*l.Cols:]
	return l
}

// corner returns the transpose of the diagonal tile of U in panel p.
func (d *block) corner(p int) asm.Panel[float64] {
	cols := d.panel(p).Cols
	return asm.Panel[float64]{Cols: cols, Val: d.corners[p*panel*panel:][:cols*cols]}
}

// columnsOf returns the part of x that belongs to the columns of panel p.
func (d *block) columnsOf(p int) []float64 {
	return d.x[p*panel : min((p+1)*panel, wholeStrips(d.rank))]
}

// rowsOf is columnsOf, except that the last panel has the rows without a pivot too.
func (d *block) rowsOf(p int) []float64 {
	if (p+1)*panel >= d.rank {
		return d.x[p*panel:]
	}
	return d.columnsOf(p)
}

// apply runs one of the four solves below on the block's positions of whole.
func (d *block) apply(solve func(d *block, part, parts int), whole []float64) {
	if d.rank == 0 {
		return
	}
	within, workers := whole[d.start:][:len(d.rows)], d.team
	if workers.Parts(d.solveWork()/4) == 1 {
		workers = nil
	}
	d.x = run.Resize(d.x, d.stride)
	clear(d.x[copy(d.x, within):])
	d.solved.Reset()
	d.call.Chain(workers, d, solve, wholePanels(d.rank))
	copy(within, d.x)
}

func (d *block) solveLower(p, _ int) {
	x := d.rowsOf(p)
	for q := range p {
		d.solved.Await(q + 1)
		d.panel(q).MulVecSub(x, p*panel, d.columnsOf(q))
	}
	d.lower(p).Solve(x)
	d.solved.Advance(1)
}

func (d *block) solveUpper(part, parts int) {
	p := parts - 1 - part
	x := d.columnsOf(p)
	for q := parts - 1; q > p; q-- {
		d.solved.Await(parts - q)
		d.panel(q).MulVecSub(x, p*panel, d.columnsOf(q))
	}
	d.corner(p).SolveTrans(x)
	d.solved.Advance(1)
}

func (d *block) solveUpperTrans(p, _ int) {
	x, u := d.columnsOf(p), d.panel(p)
	for q := range p {
		d.solved.Await(q + 1)
		u.MulTransVecSub(x, q*panel, d.rowsOf(q))
	}
	d.corner(p).Solve(x)
	d.solved.Advance(1)
}

func (d *block) solveLowerTrans(part, parts int) {
	p := parts - 1 - part
	x, l := d.rowsOf(p), d.panel(p)
	for q := parts - 1; q > p; q-- {
		d.solved.Await(parts - q)
		l.MulTransVecSub(x, q*panel, d.rowsOf(q))
	}
	d.lower(p).SolveTrans(x)
	d.solved.Advance(1)
}

func (d *block) solveWork() float64 {
	return float64(d.rank) * (run.DenseEntryCost*float64(len(d.rows)) + 2*strip)
}
