package run

import (
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Job is work in parts, no two of which write the same memory. Where the cut
// would change the order of a sum, it is made by the data, never by the number of
// workers. Results are then bit-identical at any thread count.
type Job interface {
	// Do performs one part. worker is below the team's Size, and no two
	// concurrent calls share it, so it may index scratch space.
	Do(part, worker int)
}

// Waking a sleeper costs more than a small job, so an idle helper looks for the
// next job for a while. It earns that time by working: it never spins for longer
// than it has worked, and so cannot burn a CPU quota or a core that others want.
const (
	// A helper that is woken may spin for firstSpin, and may save up mostSpin.
	firstSpin, mostSpin = 20 * time.Microsecond, 2 * time.Millisecond
	// looksPerClock is how often it looks between two readings of the clock.
	looksPerClock = 1 << 10
)

// A Team is the calling goroutine and its helpers. The zero Team, a stopped Team
// and a nil *Team run every job on the caller. So does a Team that is busy with
// another job, so jobs may nest, and several goroutines may share a Team.
type Team struct {
	size   int
	busy   atomic.Bool
	loops  []func() // kept so that starting a goroutine allocates nothing
	wake   chan struct{}
	exited sync.WaitGroup

	// What only the holder of busy touches.
	started bool
	owed    int32 // what helped must reach. A reset for each job would cost a round trip

	// What the helpers poll, and what the caller polls, each in a cache line.
	_        [64]byte
	job      Job
	open     atomic.Uint64 // the parts not yet claimed: a span
	sleepers atomic.Int32
	quit     atomic.Bool
	_        [64]byte
	helped   Progress // the parts that helpers have finished
}

// Start lets the team use size goroutines, the caller's included, until Stop.
// The helpers start with the first job of several parts.
func (t *Team) Start(size int) {
	t.size = size
	if size > 1 && cap(t.wake) < size {
		t.wake = make(chan struct{}, size)
	}
	for len(t.loops) < size-1 {
		worker := len(t.loops) + 1
		t.loops = append(t.loops, func() { t.help(worker) })
	}
}

// Stop ends the helpers and waits for them. No job may be running.
func (t *Team) Stop() {
	if t.started {
		t.quit.Store(true)
		t.rouse(t.size - 1)
		t.exited.Wait()
		t.quit.Store(false)
	}
	t.size, t.started = 0, false
}

// Size is the most goroutines that share a job, at least 1.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return max(t.size, 1)
}

// Shares returns how many goroutines are worth giving a share of so much work.
// The answer varies, so the results of the job must not depend on its cut.
func (t *Team) Shares(work float64) int {
	if t.Size() == 1 || t.busy.Load() {
		return 1
	}
	return int(max(min(work/ShareCost, float64(t.size)), 1))
}

// Parts is Shares for a job that may be cut at will. A long one gets several
// parts for each goroutine, so that one that is slow or late can take fewer.
func (t *Team) Parts(work float64) int {
	const sharesPerPart, mostEach = 2, 8
	shares := t.Shares(work)
	if shares == 1 {
		return 1
	}
	return shares * int(min(max(work/(sharesPerPart*ShareCost*float64(shares)), 1), mostEach))
}

// Run performs parts 0 to parts−1 of job, and returns when all are done. The
// caller takes them from the first on and the helpers from the last, so that
// like jobs find their data in the same caches.
func (t *Team) Run(job Job, parts int) { t.run(job, parts, 0) }

// Chain is Run for parts that may wait for earlier ones: they start in order.
func (t *Team) Chain(job Job, parts int) { t.run(job, parts, inOrder) }

// Aside runs a task on a goroutine of its own, and returns a function that waits for it.
// The team must be idle. It then counts as busy, and so leaves the task a core, until that ends.
func (t *Team) Aside(task func()) (wait func()) {
	var done sync.WaitGroup
	t.busy.Store(true)
	done.Go(func() {
		defer t.busy.Store(false)
		task()
	})
	return done.Wait
}

func (t *Team) run(job Job, parts int, order span) {
	if t.Size() == 1 || parts < 2 || !t.busy.CompareAndSwap(false, true) {
		for part := range parts {
			job.Do(part, 0)
		}
		return
	}
	if !t.started {
		t.started = true
		for _, loop := range t.loops[:t.size-1] {
			t.exited.Add(1)
			go loop()
		}
	}
	if t.owed > math.MaxInt32/2 {
		t.owed = 0
		t.helped.Reset()
	}
	t.job = job
	t.open.Store(uint64(order | span(parts)*oneEnd | 1))
	t.rouse(min(int(t.sleepers.Load()), parts-1))
	job.Do(0, 0)
	t.owed += int32(parts - 1 - t.work(0))
	t.helped.Await(int(t.owed))
	t.busy.Store(false)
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
	credit, last := firstSpin, time.Now()
	for !t.quit.Load() {
		worked := t.look()
		if worked {
			t.helped.Advance(t.work(worker))
		}
		elapsed := time.Since(last)
		last = last.Add(elapsed)
		switch {
		case worked:
			credit = min(credit+elapsed, mostSpin)
		case elapsed < credit:
			credit -= elapsed
		default:
			t.sleep()
			credit, last = firstSpin, time.Now()
		}
	}
}

// look reports whether a part turns up within about a microsecond.
func (t *Team) look() bool {
	for range looksPerClock {
		if _, some := t.unclaimed(); some {
			return true
		}
	}
	return false
}

func (t *Team) sleep() {
	t.sleepers.Add(1)
	if _, some := t.unclaimed(); !some && !t.quit.Load() {
		<-t.wake
	}
	t.sleepers.Add(-1)
}

// A Progress is a count for which the parts of a job wait, without sleeping.
type Progress struct {
	count atomic.Int32
	_     [64]byte
}

// Reset sets the count to 0.
func (p *Progress) Reset() { p.count.Store(0) }

// Advance adds n to the count.
func (p *Progress) Advance(n int) { p.count.Add(int32(n)) }

// Await returns once the count is at least n.
func (p *Progress) Await(n int) {
	const yieldEvery = 1 << 15 // lets other goroutines run when threads outnumber cores
	for i := 1; int(p.count.Load()) < n; i++ {
		if i%yieldEvery == 0 {
			runtime.Gosched()
		}
	}
}
