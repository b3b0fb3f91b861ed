package driver

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/kkt"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// A model of up to smallSize rows, columns and nonzeros together takes only
	// milliseconds, too few to share among threads.
	smallSize = 1 << 15
	// With up to fewRows even a full factor takes only some megabytes.
	fewRows = 500
	// Whatever the memory limit, the factors of a basis may take leastBasisBytes, and
	// basisBytes for each row, column and nonzero: about as much as the model does.
	leastBasisBytes, basisBytes = 4 << 20, 64
)

func sizeOf(p *ipcg.Problem) int64 {
	m, n := p.A.Dims()
	return int64(m) + int64(n) + int64(p.A.Nonzeros())
}

// A job is what all parts of one solve share: its options, limits, workers and counts.
type job struct {
	ctx         deadline
	opt         Options
	sense       float64 // the factor that makes the user's objective one to minimise
	once        bool    // the Solver will not be used again, so scratch space may go
	basisMemory int64   // the most bytes for the factors of a basis
	team        run.Team
	clock       run.Clock
	stats       Stats
	interrupted bool // by the listener

	limits  run.Limits // once they have been read
	custom  customPreconditioner
	dismiss context.CancelFunc // of the custom preconditioner's context
}

func (j *job) start(ctx deadline, p *ipcg.Problem, opt Options) {
	j.ctx, j.opt, j.sense, j.stats = ctx, opt, 1, Stats{}
	j.interrupted = false
	if p.Maximize {
		j.sense = -1
	}
	j.fitMachine(p)
	if opt.Custom != nil {
		j.custom.Preconditioner = opt.Custom
		j.custom.ctx, j.dismiss = j.ctx.whole()
	}
	j.team.Start(j.opt.Threads)
	j.clock.Start(ctx.Context)
}

// fitMachine sets the threads and the memory limit. A tiny model fits any machine,
// and reads no file to learn of it.
func (j *job) fitMachine(p *ipcg.Problem) {
	small, limits := sizeOf(p) <= smallSize, run.Limits{Memory: 1 << 40, CPUs: 1}
	if rows, _ := p.A.Dims(); !small || rows > fewRows {
		if j.limits == (run.Limits{}) {
			j.limits = run.ReadLimits()
		}
		limits = j.limits
	}
	if j.opt.MemoryLimit == 0 {
		j.opt.MemoryLimit = min(limits.Memory, debug.SetMemoryLimit(-1)) / 2
	}
	j.basisMemory = max(j.opt.MemoryLimit, leastBasisBytes+basisBytes*sizeOf(p))
	if j.opt.Threads == 0 {
		j.opt.Threads = limits.CPUs
	}
	j.opt.Threads = min(j.opt.Threads, runtime.GOMAXPROCS(0))
	if small {
		j.opt.Threads = 1
	}
}

// stop may be called more than once. It lets go of all that is the caller's.
func (j *job) stop() {
	if j.ctx.Context == nil {
		return
	}
	j.team.Stop()
	j.clock.Stop()
	if j.dismiss != nil {
		j.dismiss()
	}
	j.ctx.Context, j.custom, j.dismiss = nil, customPreconditioner{}, nil
}

// kktConfig returns the options that concern the linear algebra.
func (j *job) kktConfig() kkt.Config {
	c := j.opt.Linear
	c.Custom, c.Memory, c.BasisMemory = &j.custom, float64(j.opt.MemoryLimit), j.basisMemory
	c.Team, c.Clock, c.Once = &j.team, &j.clock, j.once
	return c
}

// report completes the progress and passes it on. If the listener asks to stop, the job is interrupted.
func (j *job) report(p Progress) {
	p.Iterations, p.Pivots, p.Elapsed = j.stats.Iterations, j.stats.Pivots, time.Since(j.ctx.began)
	if !j.opt.Listener.Hear(p) {
		j.interrupted = true
	}
}
