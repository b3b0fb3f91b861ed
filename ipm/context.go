package ipm

import (
	"context"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/team"
)

// Sizes count rows, columns and nonzeros together.
const (
	// smallSize takes only milliseconds, too few to share among threads.
	smallSize = 1 << 15
	// Up to largeSize a solve runs for soloTime before it starts threads. If it
	// ends sooner they would cost about as much as they gain.
	largeSize, soloTime = 1 << 18, 100 * time.Millisecond
)

func sizeOf(p *ipcg.Problem) int64 {
	m, n := p.A.Dims()
	return int64(m) + int64(n) + int64(p.A.Nonzeros())
}

// A runContext adds a solve's time limit, worker team and phase clock to the
// caller's context. It does what context.WithTimeout and WithValue would, but
// allocates nothing; the limit shows in Err alone, which the solver polls.
type runContext struct {
	context.Context
	began time.Time
	limit time.Duration
	once  bool // the Solver will not be used again
	team  team.Team
	clock phase.Clock
}

func (c *runContext) start(parent context.Context, opt *Options, size int64) {
	c.Context, c.began, c.limit = parent, time.Now(), opt.TimeLimit
	threads := opt.Threads
	switch c.team.NotBefore = c.began; {
	case size <= smallSize:
		threads = 1
	case size <= largeSize:
		c.team.NotBefore = c.began.Add(soloTime)
	}
	c.team.Start(threads)
	c.clock.Start(parent)
}

// stop may be called more than once.
func (c *runContext) stop() {
	if c.Context != nil {
		c.team.Stop()
		c.clock.Stop()
		c.Context = nil
	}
}

func (c *runContext) Err() error {
	if c.limit > 0 && time.Since(c.began) >= c.limit {
		return context.DeadlineExceeded
	}
	return c.Context.Err()
}

func (c *runContext) Value(key any) any {
	switch key.(type) {
	case team.Key:
		return &c.team
	case buf.OnceKey:
		return c.once
	case phase.Key:
		return &c.clock
	}
	return c.Context.Value(key)
}
