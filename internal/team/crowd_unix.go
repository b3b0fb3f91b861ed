//go:build unix

package team

import (
	"syscall"
	"time"
)

// processorTime returns what all threads of the process have used.
func processorTime() (used time.Duration, known bool) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err == nil
}
