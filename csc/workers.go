package csc

import (
	"runtime"

	"github.com/ipcg/ipcg/internal/run"
)

// Workers are threads that share large products and factorisations. Put them in
// the field Workers of a [Normal], a [Formed], a cg.Solver, a factor of package chol
// or a splitting preconditioner; without, those use only the calling goroutine.
// Results are the same to the last bit at any count.
//
// Several values and goroutines may use the same Workers. A job that finds them
// busy runs on its caller.
type Workers run.Team

// StartWorkers returns Workers that use so many threads, the caller's included.
// 0 means GOMAXPROCS, which is also the most.
func StartWorkers(threads int) *Workers {
	if most := runtime.GOMAXPROCS(0); threads <= 0 || threads > most {
		threads = most
	}
	team := new(run.Team)
	team.Start(threads)
	return (*Workers)(team)
}

// Stop ends the goroutines of w and waits for them. Nothing may be running on w.
// What has w afterwards works on, with one thread.
func (w *Workers) Stop() { (*run.Team)(w).Stop() }
