//go:build unix

package run

import (
	"syscall"
	"testing"
	"time"
)

func processorTime(t *testing.T) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		t.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// A helper that spun through the serial steps would use all of their time.
func TestIdleHelpersLeaveTheQuotaAlone(t *testing.T) {
	const steps, step = 20, 10 * time.Millisecond
	var team Team
	team.Start(2)
	defer team.Stop()
	job := &counting{make([]int, 2)}
	team.Run(job, 2)
	before := processorTime(t)
	for range steps {
		team.Run(job, 2)
		time.Sleep(step)
	}
	if used := processorTime(t) - before; used > steps*step/4 {
		t.Errorf("%v of processor time went on %v of waiting", used, steps*step)
	}
}
