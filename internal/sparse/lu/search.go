package lu

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/bucket"
)

// searchLines is how many rows and columns compete for a pivot.
const searchLines = 8

// A contest keeps the pivot with the least bound on fill, and among equals the
// largest for its column.
type contest struct {
	pivot
	fill  int64
	share float64
}

func (best *contest) consider(p pivot, rowCount, columnCount int32, largest float64) {
	fill, share := int64(rowCount-1)*int64(columnCount-1), math.Abs(p.value)/largest
	if fill < best.fill || fill == best.fill && share > best.share {
		*best = contest{p, fill, share}
	}
}

// search looks for a pivot in the shortest lines. If it meets a dependent
// column it discards that instead, and returns the zero pivot.
func (e *elimination) search(threshold float64) pivot {
	best, lines := contest{fill: math.MaxInt64}, 0
	settled := func(count int32) bool {
		return best.value != 0 && (lines >= searchLines || best.fill <= int64(count-1)*int64(count-1))
	}
	for count := int32(1); int(count) <= max(e.rows, e.cols) && !settled(count); count++ {
		for c := e.columnBuckets.First(count); c != bucket.None && !settled(count); c = e.columnBuckets.Next(c) {
			if !e.searchColumn(&best, c, threshold) {
				e.discard(c)
				return pivot{}
			}
			lines++
		}
		for i := e.rowBuckets.First(count); i != bucket.None && !settled(count); i = e.rowBuckets.Next(i) {
			if !e.searchRow(&best, i, threshold) {
				e.rowBuckets.Remove(i) // until it changes
			}
			lines++
		}
	}
	return best.pivot
}

// searchColumn reports whether the column is independent.
func (e *elimination) searchColumn(best *contest, c int32, threshold float64) bool {
	idx, val := e.active.open(c)
	e.meter.Count(run.LUListCost * len(idx))
	largest := largestOf(val)
	if !(largest > e.floor[c] && largest <= math.MaxFloat64) {
		return false
	}
	for k, i := range idx {
		if math.Abs(val[k]) >= threshold*largest {
			best.consider(pivot{i, c, val[k]}, e.rowCount[i], int32(len(idx)), largest)
		}
	}
	return true
}

// searchRow reports whether the row may hold a pivot.
func (e *elimination) searchRow(best *contest, i int32, threshold float64) (usable bool) {
	for _, c := range e.pattern.row(i) {
		count := e.columnCount[c]
		if count <= 0 {
			continue
		}
		if int64(e.rowCount[i]-1)*int64(count-1) >= best.fill {
			usable = true
			continue
		}
		e.meter.Count(run.LUListCost * int(count))
		idx, val := e.active.open(c)
		k := slices.Index(idx, i)
		if k < 0 { // the entry has cancelled
			continue
		}
		if largest := largestOf(val); largest > e.floor[c] && math.Abs(val[k]) >= threshold*largest {
			best.consider(pivot{i, c, val[k]}, e.rowCount[i], count, largest)
			usable = true
		}
	}
	return usable
}
