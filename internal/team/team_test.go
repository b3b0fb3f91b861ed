package team

import (
	"runtime"
	"slices"
	"testing"
	"time"
)

type counting struct{ done []int }

func (c *counting) Do(part, _ int) { c.done[part]++ }

func TestEveryPartRunsOnce(t *testing.T) {
	var team Team
	before := runtime.NumGoroutine()
	for _, size := range []int{1, 4, 2} {
		team.Start(size)
		job := &counting{make([]int, 9)}
		const rounds = 300
		for round := range rounds {
			team.Run(job, len(job.done))
			if round == rounds/2 {
				time.Sleep(100 * time.Millisecond) // the helpers fall asleep
			}
		}
		team.Stop()
		for part, n := range job.done {
			if n != rounds {
				t.Errorf("size %d: part %d ran %d times, want %d", size, part, n, rounds)
			}
		}
	}
	// A goroutine is counted for a moment after its last statement.
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		if tries == 1000 {
			t.Fatal("helpers outlive Stop")
		}
		time.Sleep(time.Millisecond)
	}
}

func TestNoHelperStartsEarly(t *testing.T) {
	team, job := Team{NotBefore: time.Now().Add(time.Hour)}, &counting{make([]int, 3)}
	team.Start(2)
	defer team.Stop()
	if team.Run(job, 3); team.started || job.done[2] != 1 {
		t.Errorf("started %v, parts done %v", team.started, job.done)
	}
	team.NotBefore = time.Now()
	if team.Run(job, 3); !team.started {
		t.Error("no helper started once it was time")
	}
}

func TestReservedCoresReturnWithTheHelpers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	defer func() { reserved = 0 }()
	Reserve()
	var team Team
	team.Start(Cores())
	defer team.Stop()
	job := &counting{make([]int, 3)}
	if team.Run(job, 1); runtime.GOMAXPROCS(0) != 1 || team.Size() != 3 {
		t.Errorf("before any helper: GOMAXPROCS %d and a team of %d, want 1 and 3", runtime.GOMAXPROCS(0), team.Size())
	}
	if team.Run(job, 3); runtime.GOMAXPROCS(0) != 3 {
		t.Errorf("GOMAXPROCS is %d with the helpers, want 3", runtime.GOMAXPROCS(0))
	}
}

// nested counts the parts of the jobs that its own parts run.
type nested struct {
	team  *Team
	inner [2]counting
	sizes [2]int
}

func (n *nested) Do(part, _ int) {
	n.sizes[part] = max(n.team.Size(), n.team.Shares(1e9), n.team.Parts(1e9))
	n.team.Run(&n.inner[part], len(n.inner[part].done))
}

func TestPartsOfAForkSeeATeamOfOne(t *testing.T) {
	const rounds = 1000
	var team Team
	team.Start(3)
	defer team.Stop()
	job := nested{team: &team}
	for part := range job.inner {
		job.inner[part].done = make([]int, 5)
	}
	for range rounds {
		team.Fork(&job, 2)
	}
	for part, inner := range job.inner {
		if job.sizes[part] != 1 || slices.Min(inner.done) != rounds || slices.Max(inner.done) != rounds {
			t.Errorf("part %d saw a team of %d, and ran its own parts %v times", part, job.sizes[part], inner.done)
		}
	}
	if team.Size() != 3 {
		t.Errorf("after a fork the size is %d", team.Size())
	}
}

func TestNilTeamIsSerial(t *testing.T) {
	job := &counting{make([]int, 3)}
	if From(t.Context()).Run(job, 3); job.done[2] != 1 {
		t.Error("the job did not run")
	}
}

// A chain is a job whose parts each wait for the one before.
type chain struct {
	call  Call[chain]
	done  Progress
	order []int
}

func (c *chain) link(part, _ int) {
	c.done.Await(part)
	c.order = append(c.order, part)
	c.done.Advance(1)
}

func TestPartsMayWaitForEarlierOnes(t *testing.T) {
	for _, cores := range []int{1, 3} {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var team Team
		var c chain
		team.Start(3)
		for round := range 200 {
			if round%50 == 49 { // as after a survey that found the helper far away
				team.ping.Store(rest)
				team.resting, team.next = true, time.Now().Add(restTime)
			}
			c.order = c.order[:0]
			c.done.Reset()
			if c.call.Chain(&team, &c, (*chain).link, 2*manyParts); len(c.order) != 2*manyParts || !slices.IsSorted(c.order) {
				t.Fatalf("%d cores: the parts ended in the order %v", cores, c.order)
			}
		}
		team.Stop()
	}
}

func TestSharesSuitTheWork(t *testing.T) {
	var team Team
	team.Start(4)
	defer team.Stop()
	team.Run(&counting{make([]int, 4)}, 4)
	for range 1000 {
		if n := team.Shares(longWork / 2); n < 1 || n > 4 {
			t.Fatalf("%d shares on 4 threads", n)
		}
	}
	if small, vast := team.Shares(nearShare), team.Shares(1e15); small != 1 || vast != 4 {
		t.Errorf("%d shares of a small job and %d of a vast one, want 1 and 4", small, vast)
	}
	if small, vast := team.Parts(nearShare), team.Parts(1e15); small != 1 || vast <= 4 || vast%4 != 0 {
		t.Errorf("%d parts of a small job and %d of a vast one, want 1 and several for each of 4", small, vast)
	}
	if none := From(t.Context()); none.Shares(1e15) != 1 || none.Parts(1e15) != 1 {
		t.Error("a job is cut without a team")
	}
}

func TestCrowdingKeepsShortJobsToTheCallerForAWhile(t *testing.T) {
	var team Team
	team.Start(2)
	defer team.Stop()
	c := &team.crowd
	for _, want := range []time.Duration{0, firstRetreat, 2 * firstRetreat} {
		if c.judge(time.Second, 0, 2*time.Second); c.retreated.Load() != (want > 0) || c.retreat != want {
			t.Fatalf("with half the time: retreated %v for %v, want %v", c.retreated.Load(), c.retreat, want)
		}
	}
	c.since = time.Now().Add(time.Hour)
	if short, long := team.Shares(longWork/2), team.Shares(longWork); short != 1 || long != 2 {
		t.Errorf("%d shares of a short job and %d of a long one, want 1 and 2", short, long)
	}
	if team.watchCrowd(c.since.Add(c.retreat)); c.retreated.Load() {
		t.Error("the retreat did not end")
	}
	if c.judge(1900*time.Millisecond, 0, 2*time.Second); c.retreated.Load() || c.wary || c.retreat >= firstRetreat {
		t.Errorf("with nearly all the time: retreated %v, wary %v, last retreat %v", c.retreated.Load(), c.wary, c.retreat)
	}
}

func TestStolenTimeIsNoCrowding(t *testing.T) {
	var c crowd
	for range 3 {
		if c.judge(time.Second, 900*time.Millisecond, 2*time.Second); c.retreated.Load() || !c.wary {
			t.Fatalf("retreated %v, wary %v", c.retreated.Load(), c.wary)
		}
	}
}
