package team

import "runtime"

// reserved is the GOMAXPROCS that the first helper restores, or 0.
var reserved int

// Reserve confines the runtime to one core until a team starts its helpers, and
// then gives its cores back. With an idle core the runtime moves the caller about
// and returns memory that is soon needed again, which costs a short run up to a tenth.
// Only a process that solves once may call it, and before that solve.
func Reserve() {
	reserved = Cores()
	runtime.GOMAXPROCS(1)
}

// Cores returns GOMAXPROCS, counting the cores in reserve.
func Cores() int { return max(reserved, runtime.GOMAXPROCS(0)) }

func releaseCores() {
	if reserved > 0 {
		runtime.GOMAXPROCS(reserved)
	}
}
