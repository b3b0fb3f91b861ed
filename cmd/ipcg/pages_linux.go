package main

import (
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
)

// preferHugePages asks for huge pages under so many bytes of the heap to come, which
// saves most page faults and address translations. The runtime maps its heap piece by
// piece, so the advice is given on a large untouched allocation, which is freed at once.
//
// Only the command does this: the library leaves the heap of its host alone.
func preferHugePages(advisedHeap int) {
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
