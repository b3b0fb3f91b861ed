package chol

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// A chooser picks the entries that an incomplete column keeps.
type chooser struct {
	// A key is the leading half of an entry's magnitude, then its row. Keys
	// order as the magnitudes do, and no two are equal.
	keys   []uint64
	kept   []int32
	bitmap []uint64 // zero between calls
}

const (
	signBit = 1 << 63
	rowBits = 1<<32 - 1
	// wordsPerRow is how many words of a bitmap cost as much as sorting one row.
	wordsPerRow = 16
	// fewRows are sorted faster by insertion.
	fewRows = 6
)

func (c *chooser) reset(n int) {
	c.keys, c.kept, c.bitmap = run.Resize(c.keys, n), run.Empty(c.kept, n), run.Zeroed(c.bitmap, n/64+1)
}

// choose returns in order those of rows that are from border on, and of the
// others the quota whose values are largest in magnitude and above least.
func (c *chooser) choose(val []float64, rows []int32, border int32, quota int, least float64) []int32 {
	n, keys, kept, floor := 0, c.keys, c.kept[:0], math.Float64bits(least)
	for _, i := range rows {
		if i >= border {
			kept = append(kept, i)
			continue
		}
		size := math.Float64bits(val[i]) &^ signBit
		keys[n] = size&^rowBits | uint64(i)
		n += oneIf(size > floor)
	}
	if n > quota {
		selectLargest(keys[:n], quota)
	}
	for _, key := range keys[:min(n, quota)] {
		kept = append(kept, int32(key&rowBits))
	}
	c.sort(kept)
	return kept
}

// selectLargest moves the k largest keys to the front, by quickselect.
func selectLargest(keys []uint64, k int) {
	for random := uint64(len(keys)); 0 < k && k < len(keys); {
		random = random*6364136223846793005 + 1442695040888963407
		at, _ := bits.Mul64(random, uint64(len(keys)))
		last := len(keys) - 1
		pivot, larger := keys[at], 0
		keys[at] = keys[last]
		for i, key := range keys[:last] {
			keys[i], keys[larger] = keys[larger], key
			larger += oneIf(key > pivot)
		}
		keys[last], keys[larger] = keys[larger], pivot
		if k <= larger {
			keys = keys[:larger]
		} else {
			keys, k = keys[larger+1:], k-larger-1
		}
	}
}

// sort sorts distinct rows, through the bitmap if they lie close together.
func (c *chooser) sort(rows []int32) {
	if len(rows) <= fewRows {
		slices.Sort(rows)
		return
	}
	lo, hi := slices.Min(rows)>>6, slices.Max(rows)>>6
	if int(hi-lo) > wordsPerRow*len(rows) {
		slices.Sort(rows)
		return
	}
	for _, i := range rows {
		c.bitmap[i>>6] |= 1 << (i & 63)
	}
	rows = rows[:0]
	for w := lo; w <= hi; w++ {
		for word := c.bitmap[w]; word != 0; word &= word - 1 {
			rows = append(rows, w<<6+int32(bits.TrailingZeros64(word)))
		}
		c.bitmap[w] = 0
	}
}
