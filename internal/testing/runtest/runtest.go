// Package runtest makes the teams and contexts that tests of threads and cancellation need.
package runtest

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/ipcg/ipcg/internal/run"
)

// Team returns a team of the given size, which stops with the test.
func Team(tb testing.TB, size int) *run.Team {
	team := new(run.Team)
	team.Start(size)
	tb.Cleanup(team.Stop)
	return team
}

// A Countdown is a context that is cancelled once it has been polled often
// enough. Only Err tells of that: it does not close Done.
type Countdown struct {
	context.Context
	left atomic.Int64
}

// CancelAfter returns a Countdown whose first polls succeed.
func CancelAfter(tb testing.TB, polls int) *Countdown {
	c := &Countdown{Context: tb.Context()}
	c.left.Store(int64(polls))
	return c
}

// Err counts a poll.
func (c *Countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Fired reports whether a poll has found c cancelled.
func (c *Countdown) Fired() bool { return c.left.Load() < 0 }
