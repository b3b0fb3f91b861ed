//go:build !unix

package bench

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// peakMemory returns 0, for unknown: only Unix reports it of a process that has ended.
func peakMemory(*os.ProcessState) int64 { return 0 }
