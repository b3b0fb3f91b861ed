// Package team runs the parts of a job on persistent worker goroutines,
// without allocating.
//
// No two parts of a job write the same memory. Where the cut would change the
// order of a sum, it is made by the data, never by the number of workers.
// Results are then bit-identical at any thread count.
package team

import (
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Job is work in independent parts.
type Job interface {
	// Do performs one part. worker is below the team's Size, and no two
	// concurrent calls share it, so it may index scratch space.
	Do(part, worker int)
}

const (
	// spins is how often an idle worker looks for a job before it sleeps: for
	// some tens of milliseconds, which bridges the serial steps of an iteration.
	// Waking a sleeper costs more than a small job.
	spins = 1 << 25
	// crowdedSpins is the same when other processes want the cores.
	crowdedSpins = 1 << 17
	// yieldEvery lets other goroutines run when threads outnumber cores.
	yieldEvery = 1 << 15
)

// A Team is the calling goroutine and its helpers. The zero Team, a stopped
// Team and a nil *Team run every job on the caller.
type Team struct {
	// NotBefore keeps jobs to the caller until then, so that a short run never
	// pays for starting threads.
	NotBefore time.Time

	size    int
	started bool
	forked  bool     // within Fork
	owed    int32    // what helped must reach. A reset for each job would cost a round trip
	loops   []func() // kept so that starting a goroutine allocates nothing
	wake    chan struct{}
	exited  sync.WaitGroup
	distance
	crowd crowd

	// What the helpers poll, and what the caller polls, each in a cache line.
	_        [64]byte
	job      Job
	open     atomic.Uint64 // the parts not yet claimed: a span
	sleepers atomic.Int32
	naps     atomic.Int32 // how often a helper has gone to sleep
	quit     atomic.Bool
	ping     atomic.Int32 // for the first helper to echo, or rest
	_        [64]byte
	helped   Progress // the parts that helpers have finished
	echo     atomic.Int32
	_        [64]byte
}

// Start lets the team use size goroutines, the caller's included, until Stop.
// The helpers start with the first job of several parts.
func (t *Team) Start(size int) {
	t.size, t.distance, t.crowd = size, distance{far: 1}, crowd{}
	if cap(t.wake) < size {
		t.wake = make(chan struct{}, size)
	}
	for len(t.loops) < size-1 {
		worker := len(t.loops) + 1
		t.loops = append(t.loops, func() { t.help(worker) })
	}
}

// Stop ends the helpers and waits for them.
func (t *Team) Stop() {
	if t.started {
		t.quit.Store(true)
		t.rouse(t.size - 1)
		t.exited.Wait()
		t.quit.Store(false)
	}
	t.size, t.started = 0, false
}

// Size is the number of goroutines that share a job, at least 1.
func (t *Team) Size() int {
	if t == nil || t.forked {
		return 1
	}
	return max(t.size, 1)
}

// Run performs parts 0 to parts−1 of job, and returns when all are done. The
// caller takes them from the first on and the helpers from the last, so that
// like jobs find their data in the same caches. A job must not use the team.
func (t *Team) Run(job Job, parts int) { t.run(job, parts, 0) }

// Chain is Run for parts that may wait for earlier ones: they start in order.
func (t *Team) Chain(job Job, parts int) { t.run(job, parts, inOrder) }

// Fork is Run for parts that call code which would use the team. To them it is a team of one.
func (t *Team) Fork(job Job, parts int) {
	if t.Size() == 1 || parts < 2 {
		t.Run(job, parts)
		return
	}
	t.forked = true
	t.share(job, parts, 0)
	t.forked = false
}

func (t *Team) run(job Job, parts int, order span) {
	// On crowded cores a chain would stand still whenever one of its threads does.
	if t.Size() == 1 || parts < 2 || order == inOrder && t.crowd.retreated.Load() {
		alone(job, parts)
	} else {
		t.share(job, parts, order)
	}
}

func alone(job Job, parts int) {
	for part := range parts {
		job.Do(part, 0)
	}
}

// share hands all parts out from the first on if order is inOrder.
func (t *Team) share(job Job, parts int, order span) {
	if !t.started && time.Until(t.NotBefore) > 0 {
		alone(job, parts)
		return
	}
	if !t.started {
		t.started = true
		releaseCores()
		for _, loop := range t.loops[:t.size-1] {
			t.exited.Add(1)
			go loop()
		}
	}
	first := 0
	for ; parts >= manyParts && first < parts-1 && t.rests(); first++ {
		job.Do(first, 0)
	}
	left := parts - first - 1
	if t.owed > math.MaxInt32/2 {
		t.owed = 0
		t.helped.Reset()
	}
	t.job = job
	t.open.Store(uint64(order | span(parts)*oneEnd | span(first+1)))
	t.rouse(min(int(t.sleepers.Load()), left))
	job.Do(first, 0)
	t.owed += int32(left - t.work(0))
	t.helped.Await(int(t.owed))
}

// A span is a range of parts in one word: its start, its end, and a flag.
type span uint64

const oneEnd, inOrder span = 1 << 32, 1 << 63

func (s span) start() int { return int(uint32(s)) }
func (s span) end() int   { return int(s &^ inOrder / oneEnd) }

func (t *Team) unclaimed() (s span, some bool) {
	s = span(t.open.Load())
	return s, s.start() < s.end()
}

// work performs parts until none is left to claim, and returns how many.
func (t *Team) work(worker int) (done int) {
	for s, some := t.unclaimed(); some; s, some = t.unclaimed() {
		part, others := s.start(), s+1
		if worker > 0 && s&inOrder == 0 {
			part, others = s.end()-1, s-oneEnd
		}
		if t.open.CompareAndSwap(uint64(s), uint64(others)) {
			t.job.Do(part, worker)
			done++
		}
	}
	return done
}

func (t *Team) rouse(n int) {
	for range n {
		select {
		case t.wake <- struct{}{}:
		default:
		}
	}
}

func (t *Team) help(worker int) {
	defer t.exited.Done()
	heard := t.echo.Load()
	for idle := 1; !t.quit.Load(); idle++ {
		switch _, some := t.unclaimed(); {
		case some:
			t.helped.Advance(t.work(worker))
			idle = 0
		case worker == 1 && t.ping.Load() != heard:
			if heard = t.ping.Load(); heard == rest {
				idle = spins
			}
			t.echo.Store(heard)
		case idle >= spins || idle >= crowdedSpins && t.crowd.retreated.Load():
			t.naps.Add(1)
			t.sleepers.Add(1)
			if _, some := t.unclaimed(); !some && !t.quit.Load() {
				<-t.wake
			}
			t.sleepers.Add(-1)
			idle = 0
		case idle%yieldEvery == 0:
			runtime.Gosched()
		}
	}
}

// Key is the context key under which a solve lends its *Team to the packages
// it calls, whose public signatures then need not mention threads.
type Key struct{}

// From returns the team that ctx carries, or nil.
func From(ctx context.Context) *Team {
	t, _ := ctx.Value(Key{}).(*Team)
	return t
}
