package buf

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// preferHugePages asks for huge pages under a new slice, which saves most page
// faults now and address translations later. A Lean process owns its whole
// heap, and rounds outwards; otherwise only pages within the slice are named.
func preferHugePages[T any](s []T) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	end := start + uintptr(cap(s))*unsafe.Sizeof(s[0])
	switch {
	case end-start < hugePage/4:
		return
	case Lean:
		end += hugePage - 1
	default:
		start += hugePage - 1
	}
	if start, end = start&^(hugePage-1), end&^(hugePage-1); start < end {
		// It is only advice: a kernel that refuses keeps its small pages.
		syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
	}
}
