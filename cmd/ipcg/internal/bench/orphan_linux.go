package bench

import "syscall"

// dieWithParent keeps a child from running on, and spoiling later timings, if the benchmark is killed.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
