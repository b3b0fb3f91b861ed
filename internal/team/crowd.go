package team

import "time"

// When other processes want the cores, a spinning helper takes time from the
// caller, and short jobs wait for a helper that is not running. The team sees
// that in the processor time that it gets. For a while it then keeps short jobs
// to the caller, and its helpers sleep soon.
const (
	// crowdWindow spans many time slices. In it the threads that are awake
	// should run for at least fairShare of the time.
	crowdWindow, fairShare = 40 * time.Millisecond, 0.82
	// The retreat doubles for as long as the cores stay crowded.
	firstRetreat, longestRetreat = 2 * crowdWindow, 32 * crowdWindow
)

type crowd struct {
	since     time.Time // of the window, or of the retreat
	used      time.Duration
	naps      int32
	asleep    int32
	retreat   time.Duration // the length of the last
	retreated bool
}

// watchCrowd ends the window or the retreat, if that is due.
func (t *Team) watchCrowd(now time.Time) {
	c, length := &t.crowd, crowdWindow
	if c.retreated {
		length = c.retreat
	}
	elapsed, naps, asleep := now.Sub(c.since), t.naps.Load(), t.sleepers.Load()
	steady := t.started && naps == c.naps && asleep == c.asleep && !c.since.IsZero()
	if elapsed < length && (steady || c.retreated) {
		return
	}
	used, known := processorTime()
	if known && steady && !c.retreated {
		c.judge(used-c.used, elapsed*time.Duration(t.size-int(asleep)))
	} else {
		c.retreated = false
	}
	t.crowded.Store(c.retreated)
	c.since, c.used, c.naps, c.asleep = now, used, naps, asleep
}

// judge compares the processor time of a window with what was wanted.
func (c *crowd) judge(got, wanted time.Duration) {
	if c.retreated = float64(got) < fairShare*float64(wanted); c.retreated {
		c.retreat = min(max(2*c.retreat, firstRetreat), longestRetreat)
	} else {
		c.retreat /= 4
	}
}
