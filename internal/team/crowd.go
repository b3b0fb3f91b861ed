package team

import (
	"runtime"
	"sync/atomic"
	"time"
)

// When other processes want the cores, a spinning helper takes time from the
// caller, and short jobs wait for a helper that is not running. The team sees
// that in the processor time that it gets. For a while it then keeps short jobs
// to the caller, and its helpers sleep soon.
//
// Time that the host of a virtual machine steals is no such sign. A helper that
// sleeps there gives nothing to the caller, and is slow to get its core back.
const (
	// crowdWindow spans many time slices. In it the threads that are awake
	// should run for at least fairShare of the time.
	crowdWindow, fairShare = 40 * time.Millisecond, 0.82
	// The retreat doubles for as long as the cores stay crowded.
	firstRetreat, longestRetreat = 2 * crowdWindow, 32 * crowdWindow
)

type crowd struct {
	since        time.Time // of the window, or of the retreat
	used, stolen time.Duration
	naps, asleep int32
	// wary is set while windows fall short. Only then is stolen kept, which is dear to read.
	wary    bool
	retreat time.Duration // the length of the last

	_         [64]byte
	retreated atomic.Bool // which the helpers poll
}

// watchCrowd ends the window or the retreat, if that is due.
func (t *Team) watchCrowd(now time.Time) {
	c, length := &t.crowd, crowdWindow
	retreated := c.retreated.Load()
	if retreated {
		length = c.retreat
	}
	elapsed, naps, asleep := now.Sub(c.since), t.naps.Load(), t.sleepers.Load()
	steady := t.started && naps == c.naps && asleep == c.asleep && !c.since.IsZero()
	if elapsed < length && (steady || retreated) {
		return
	}
	used, known := processorTime()
	wasWary, stolen := c.wary, c.stolen
	if wasWary {
		c.stolen = stolenTime()
	}
	if c.retreated.Store(false); known && steady && !retreated {
		awake := time.Duration(t.size - int(asleep))
		c.judge(used-c.used, (c.stolen-stolen)*awake/time.Duration(runtime.NumCPU()), elapsed*awake)
	}
	if c.wary && !wasWary {
		c.stolen = stolenTime()
	}
	c.since, c.used, c.naps, c.asleep = now, used, naps, asleep
}

// judge compares the processor time of a window with what was wanted. It
// retreats from the second in a row that falls short, unless by what was stolen.
func (c *crowd) judge(got, stolen, wanted time.Duration) {
	fair := time.Duration(fairShare * float64(wanted))
	switch {
	case got+stolen >= fair:
		c.retreat /= 4
	case c.wary:
		c.retreat = min(max(2*c.retreat, firstRetreat), longestRetreat)
		c.retreated.Store(true)
	}
	c.wary = got < fair
}
