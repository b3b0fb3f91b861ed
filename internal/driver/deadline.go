package driver

import (
	"context"
	"time"

	"github.com/ipcg/ipcg/csc"
)

// A deadline adds a solve's time limit to the caller's context. It does what
// context.WithTimeout would, but allocates nothing: the limit shows in Err alone,
// which the solver polls. No code of the user's ever sees it.
type deadline struct {
	context.Context
	began time.Time
	limit time.Duration
}

func (d *deadline) Err() error {
	if d.limit > 0 && time.Since(d.began) >= d.limit {
		return context.DeadlineExceeded
	}
	return d.Context.Err()
}

// allowForFinish brings the limit forward on a large model, where it takes a while
// to carry the best point back and check it: about finishRatio times as long as the
// solve has taken so far, to look over the model.
func (d *deadline) allowForFinish() {
	const finishRatio, tolerated, mostShare = 5, 50 * time.Millisecond, 4
	d.limit -= min(max(finishRatio*time.Since(d.began)-tolerated, 0), d.limit/mostShare)
}

// whole returns the same as a context that keeps all the rules of one.
func (d *deadline) whole() (context.Context, context.CancelFunc) {
	if d.limit == 0 {
		return d.Context, func() {}
	}
	return context.WithDeadline(d.Context, d.began.Add(d.limit))
}

// A customPreconditioner is the user's own, with the context that it is given.
type customPreconditioner struct {
	Preconditioner
	ctx context.Context
}

func (g *customPreconditioner) Prepare(a *csc.Matrix, d []float64) error {
	return g.Preconditioner.Prepare(g.ctx, a, d)
}
