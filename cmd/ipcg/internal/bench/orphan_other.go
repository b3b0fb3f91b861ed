//go:build unix && !linux

package bench

import "syscall"

func dieWithParent(*syscall.SysProcAttr) {}
