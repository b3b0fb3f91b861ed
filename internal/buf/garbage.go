package buf

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

// CollectAt, if set above 0 before any solve, makes a large allocation first run
// the collector when about so many bytes of workspace have been given up. That
// keeps the peak as low as a tight GOGC does, without its many cycles that free
// nothing; each of those stops every thread twice.
var CollectAt int64

// large is the least allocation, in bytes, that waits for a collection.
const large = 32 << 10

// garbage counts the bytes given up since the last collection.
var garbage atomic.Int64

// Abandoned notes that a whole workspace has been given up.
func Abandoned() { garbage.Add(CollectAt) }

// replace prepares for a new slice of n elements that takes the place of old.
func replace[T any](old []T, n int) {
	if CollectAt == 0 {
		return
	}
	size := int64(unsafe.Sizeof(old[0]))
	if size*int64(n) >= large && garbage.Load() >= CollectAt {
		garbage.Store(0)
		runtime.GC()
	}
	garbage.Add(size * int64(cap(old)))
}
