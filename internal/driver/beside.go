package driver

import (
	"context"
	"time"

	"github.com/ipcg/ipcg/internal/run"
)

// besideSize is the size of a presolved model from which the simplex method's trial is
// worth a thread of its own.
const besideSize = 1 << 17

// canRunBeside reports whether the two methods may run side by side. In a reused Driver
// they may not: it would allocate for as far as the loser happened to get.
func (e *engine) canRunBeside() bool {
	j, s := &e.job, &e.simplex
	return j.once && j.team.Size() > 1 && j.opt.Start == nil && s.stage == presolved && sizeOf(s.model) >= besideSize
}

// runBeside lets the interior point method iterate during the simplex method's trial. If
// the pivots end, the iterations are forgotten, so the result is that of one thread.
func (e *engine) runBeside() error {
	j := &e.job
	j.clock.Enter(run.Simplex)
	stats, spent, began := j.stats, j.clock.Spent, time.Now()
	err := e.iterateDuringTrial()
	if !e.simplex.hasEnded() {
		return err
	}
	e.findings.reset(e.findings.model)
	e.interior.release()
	e.interior.begun = false
	spent[run.Simplex] += time.Since(began)
	j.stats, j.clock.Spent = stats, spent
	return nil
}

func (e *engine) iterateDuringTrial() error {
	j, s, caller := &e.job, &e.simplex, e.job.ctx.Context
	ctx, stopIterating := context.WithCancel(caller)
	j.ctx.Context, s.silent = ctx, true
	wait := j.team.Aside(func() {
		s.trial()
		if s.hasEnded() {
			stopIterating()
		} else {
			s.vertex.release()
		}
	})
	defer func() {
		wait()
		stopIterating()
		j.ctx.Context, s.silent = caller, false
	}()
	defer j.clock.Enter(j.clock.Enter(run.Other))
	return e.interior.attemptFirst(inf)
}
