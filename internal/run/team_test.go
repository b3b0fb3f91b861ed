package run

import (
	"runtime"
	"slices"
	"sync"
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

// nested counts the parts of the jobs that its own parts run.
type nested struct {
	team  *Team
	inner [2]counting
	sizes [2]int
}

func (n *nested) Do(part, _ int) {
	n.sizes[part] = max(n.team.Shares(1e9), n.team.Parts(1e9))
	n.team.Run(&n.inner[part], len(n.inner[part].done))
}

func TestNestedJobsRunAlone(t *testing.T) {
	const rounds = 1000
	var team Team
	team.Start(3)
	defer team.Stop()
	job := nested{team: &team}
	for part := range job.inner {
		job.inner[part].done = make([]int, 5)
	}
	for range rounds {
		team.Run(&job, 2)
	}
	for part, inner := range job.inner {
		if job.sizes[part] != 1 || slices.Min(inner.done) != rounds || slices.Max(inner.done) != rounds {
			t.Errorf("part %d saw a team of %d, and ran its own parts %v times", part, job.sizes[part], inner.done)
		}
	}
	if team.Size() != 3 {
		t.Errorf("afterwards the size is %d", team.Size())
	}
}

func TestNilTeamIsSerial(t *testing.T) {
	job := &counting{make([]int, 3)}
	if (*Team)(nil).Run(job, 3); job.done[2] != 1 {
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
		for range 200 {
			c.order = c.order[:0]
			c.done.Reset()
			if c.call.Chain(&team, &c, (*chain).link, 16); len(c.order) != 16 || !slices.IsSorted(c.order) {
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
		if n := team.Shares(3 * ShareCost); n < 1 || n > 4 {
			t.Fatalf("%d shares on 4 threads", n)
		}
	}
	if small, vast := team.Shares(ShareCost), team.Shares(1e15); small != 1 || vast != 4 {
		t.Errorf("%d shares of a small job and %d of a vast one, want 1 and 4", small, vast)
	}
	if small, vast := team.Parts(ShareCost), team.Parts(1e15); small != 1 || vast <= 4 || vast%4 != 0 {
		t.Errorf("%d parts of a small job and %d of a vast one, want 1 and several for each of 4", small, vast)
	}
	if none := (*Team)(nil); none.Shares(1e15) != 1 || none.Parts(1e15) != 1 {
		t.Error("a job is cut without a team")
	}
}

func TestGoroutinesMayShareATeam(t *testing.T) {
	const rounds = 2000
	var team Team
	team.Start(2)
	defer team.Stop()
	var users sync.WaitGroup
	for range 3 {
		users.Go(func() {
			job := &counting{make([]int, 5)}
			for range rounds {
				team.Run(job, len(job.done))
			}
			if slices.Min(job.done) != rounds || slices.Max(job.done) != rounds {
				t.Errorf("the parts ran %v times", job.done)
			}
		})
	}
	users.Wait()
}
