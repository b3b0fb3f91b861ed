package main

import (
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
)

// advisedHeap is how much of the heap asks for huge pages. It takes address space,
// not memory.
const advisedHeap = 1 << 30

// preferHugePages asks for huge pages under the heap to come, which saves most
// page faults and address translations. The runtime maps its heap piece by piece,
// so the advice is given on a large untouched allocation, which is freed at once.
//
// Only the command does this: the library leaves the heap of its host alone.
func preferHugePages() {
	if strconv.IntSize < 64 || strings.Contains(os.Getenv("GODEBUG"), "disablethp=1") {
		return
	}
	// The runtime would die of an allocation that a limit refuses.
	probe, err := syscall.Mmap(-1, 0, advisedHeap, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = syscall.Madvise(make([]byte, advisedHeap), syscall.MADV_HUGEPAGE) // a kernel that refuses keeps its small pages
	debug.FreeOSMemory()
}
