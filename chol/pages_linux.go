package chol

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// preferHugePages asks for huge pages within x, which saves most of the page
// faults of a first factorisation and the address translations of every later one.
func preferHugePages(x []float64) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x))
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(x))) % hugePage)
	if whole := (len(bytes) - skip) / hugePage; whole > 0 {
		// It is only advice: a kernel that refuses keeps its small pages.
		_ = syscall.Madvise(bytes[skip:][:whole*hugePage], syscall.MADV_HUGEPAGE)
	}
}
