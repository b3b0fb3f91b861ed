//go:build unix

package main

import (
	"os"
	"syscall"
)

// hangup returns the signal of a lost terminal.
func hangup() []os.Signal { return []os.Signal{syscall.SIGHUP} }
