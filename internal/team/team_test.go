package team

import (
	"runtime"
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
				time.Sleep(20 * time.Millisecond) // the helpers fall asleep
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

func TestNilTeamIsSerial(t *testing.T) {
	job := &counting{make([]int, 3)}
	if From(t.Context()).Run(job, 3); job.done[2] != 1 {
		t.Error("the job did not run")
	}
}
