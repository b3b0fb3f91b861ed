package ipm

import (
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
)

// availableMemory is the least of the machine's memory, its container's limit
// and GOMEMLIMIT. It ignores what is free, so that runs repeat.
func availableMemory() int64 { return min(machineMemory(), debug.SetMemoryLimit(-1)) }

var machineMemory = sync.OnceValue(func() int64 {
	const (
		assumed      = 8 << 30 // where the system does not say
		addressSpace = 2 << 30 // of a 32-bit process
	)
	total := int64(assumed)
	if kB, ok := firstNumber("/proc/meminfo"); ok {
		total = kB << 10
	}
	for _, file := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit, ok := firstNumber(file); ok {
			total = min(total, limit)
		}
	}
	if strconv.IntSize == 32 {
		total = min(total, addressSpace)
	}
	return total
})

func firstNumber(file string) (n int64, ok bool) {
	text, _ := os.ReadFile(file)
	for field := range strings.FieldsSeq(string(text)) {
		if n, err := strconv.ParseInt(field, 10, 64); err == nil {
			return n, n > 0
		}
	}
	return 0, false
}
