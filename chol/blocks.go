package chol

import (
	"context"
	"unsafe"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// blocks are the values of panels in one precision, and the state of the work
// on them. The diagonal is stored inverted. Where the pivots are
// negative, they hold the factor of the negated columns.
type blocks[T asm.Float] struct {
	*panels
	thin *thinColumns
	val  []T // in the panels' store

	team     *run.Team
	workers  []worker[T]
	rule     pivotRule
	finished []run.Progress // the rows of each panel of the top
	current  *panel         // whose rows the team is sharing in a solve
	xs       [][]float64    // of a solve, each followed by its topSums
	alone    [1][]float64
	sums     []float64
}

// A worker is the scratch space of one thread.
type worker[T asm.Float] struct {
	block asm.PanelWork[T]
	run.Meter
	pivots     Pivots
	place      []int32 // the position of each row in the block being updated
	rows, cols []int32
	vector     []float64
}

func (bs *blocks[T]) block(p *panel) asm.Panel[T] {
	return asm.Panel[T]{Cols: int(p.cols), Val: bs.val[p.valAt:][:wholeStrips(int(p.height))*int(p.cols)]}
}

// reset takes the layout, the team and the context of a new factorisation,
// and sets all values to zero.
func (bs *blocks[T]) reset(ctx context.Context, team *run.Team, ps *panels, thin *thinColumns) error {
	bs.panels, bs.thin, bs.team = ps, thin, team
	bs.val = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(ps.store))), len(ps.store))
	tallest, sums := 0, 0
	for k := range bs.list {
		p := &bs.list[k]
		tallest, sums = max(tallest, wholeStrips(int(p.height))), max(sums, p.solveBlocks()*int(p.cols))
	}
	bs.sums, bs.workers = run.Resize(bs.sums, mostVectors*sums), run.Resize(bs.workers, bs.team.Size())
	for k := range bs.workers {
		w := &bs.workers[k]
		w.Meter, w.pivots = run.NewMeter(ctx), Pivots{}
		w.place, w.vector = run.Resize(w.place, len(bs.of)), run.Resize(w.vector, tallest)
		w.rows, w.cols = run.Resize(w.rows, tallest), run.Resize(w.cols, panelCols)
	}
	bs.crew().Run((*clearJob[T])(bs), (len(bs.val)+run.PollEvery-1)/run.PollEvery)
	return bs.err()
}

// crew returns the team, unless it has outgrown the scratch space since reset.
func (bs *blocks[T]) crew() *run.Team {
	if bs.team.Size() > len(bs.workers) {
		return nil
	}
	return bs.team
}

// progress counts the finished rows of a panel of the top.
func (bs *blocks[T]) progress(panel int32) *run.Progress {
	return &bs.finished[panel-bs.topPanel()]
}

func (bs *blocks[T]) err() error {
	for k := range bs.workers {
		if err := bs.workers[k].Err; err != nil {
			return err
		}
	}
	return nil
}

type clearJob[T asm.Float] blocks[T]

func (bs *clearJob[T]) Do(part, worker int) {
	rest := bs.val[part*run.PollEvery:]
	if n := min(run.PollEvery, len(rest)); !bs.workers[worker].Spend(n) {
		clear(rest[:n])
	}
}
