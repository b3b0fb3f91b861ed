//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// hangup returns the signal of a lost terminal, unless nohup has turned it off.
func hangup() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return nil
	}
	return []os.Signal{syscall.SIGHUP}
}
