package chol

import (
	"context"
	"unsafe"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A numeric factor is the values of panels in one precision, and the state of the work
// on them. The diagonal is stored inverted. Where the pivots are
// negative, they hold the factor of the negated columns.
type numeric[T asm.Float] struct {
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
	kernel asm.PanelWork[T]
	run.Meter
	pivots     Pivots
	place      []int32 // the position of each row in the panel being updated
	rows, cols []int32
	vector     []float64
}

func (f *numeric[T]) dense(p *panel) asm.Panel[T] {
	return asm.Panel[T]{Cols: int(p.cols), Val: f.val[p.valAt:][:wholeStrips(int(p.height))*int(p.cols)]}
}

// reset takes the layout, the team and the context of a new factorisation,
// and sets all values to zero.
func (f *numeric[T]) reset(ctx context.Context, team *run.Team, ps *panels, thin *thinColumns) error {
	f.panels, f.thin, f.team = ps, thin, team
	f.val = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(ps.store))), len(ps.store))
	tallest, sums := 0, 0
	for k := range f.list {
		p := &f.list[k]
		tallest, sums = max(tallest, wholeStrips(int(p.height))), max(sums, p.solveBlocks()*int(p.cols))
	}
	f.sums, f.workers = run.Resize(f.sums, mostVectors*sums), run.Resize(f.workers, f.team.Size())
	for k := range f.workers {
		w := &f.workers[k]
		w.Meter, w.pivots = run.NewMeter(ctx), Pivots{}
		w.place, w.vector = run.Resize(w.place, len(f.of)), run.Resize(w.vector, tallest)
		w.rows, w.cols = run.Resize(w.rows, tallest), run.Resize(w.cols, panelCols)
	}
	f.crew().Run((*clearJob[T])(f), (len(f.val)+run.PollEvery-1)/run.PollEvery)
	return f.err()
}

// crew returns the team, unless it has outgrown the scratch space since reset.
func (f *numeric[T]) crew() *run.Team {
	if f.team.Size() > len(f.workers) {
		return nil
	}
	return f.team
}

// progress counts the finished rows of a panel of the top.
func (f *numeric[T]) progress(panel int32) *run.Progress {
	return &f.finished[panel-f.topPanel()]
}

func (f *numeric[T]) err() error {
	for k := range f.workers {
		if err := f.workers[k].Err; err != nil {
			return err
		}
	}
	return nil
}

type clearJob[T asm.Float] numeric[T]

func (f *clearJob[T]) Do(part, worker int) {
	rest := f.val[part*run.PollEvery:]
	if n := min(run.PollEvery, len(rest)); !f.workers[worker].Spend(n) {
		clear(rest[:n])
	}
}
