package buf

import (
	"context"
	"runtime"
	"testing"
)

func forcedCollections() uint32 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NumForcedGC
}

func TestLargeAllocationCollectsWhatWasGivenUp(t *testing.T) {
	const size = 1 << 20
	t.Cleanup(func() { CollectAt = 0 })
	once := context.WithValue(t.Context(), OnceKey{}, true)
	for _, c := range []struct {
		name      string
		collectAt int64
		before    func()
		next      int
		want      uint32
	}{
		{"unless asked", 0, func() { Resize(make([]byte, size), 2*size) }, size, 0},
		{"only new slices", size, func() { Resize[byte](nil, 4*size) }, size, 0},
		{"too little", size, func() { Resize(make([]byte, size/2), size) }, size, 0},
		{"resized", size, func() { Resize(make([]byte, size), 2*size) }, size, 1},
		{"extended", size, func() { Extend(make([]byte, size), 1) }, size, 1},
		{"grown", size, func() { Grow(make([]int32, size/4), 1) }, size, 1},
		{"discarded", size, func() { Discard(once, new([]byte)) }, size, 1},
		{"a small allocation", size, Abandoned, 8, 0},
	} {
		CollectAt = c.collectAt
		garbage.Store(0)
		start := forcedCollections()
		c.before()
		Resize[byte](nil, c.next)
		Resize[byte](nil, c.next)
		if got := forcedCollections() - start; got != c.want {
			t.Errorf("%s: %d collections, want %d", c.name, got, c.want)
		}
	}
}
