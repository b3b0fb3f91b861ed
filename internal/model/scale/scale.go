// Package scale finds the units in which a model's numbers are near 1. All are
// powers of two, so that scaling adds no rounding. It takes a few passes over
// the matrix, and reused Factors allocate nothing.
package scale

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// geometricPasses is how often rows and columns are divided by the
	// geometric mean of their extreme entries; later passes change little.
	geometricPasses = 3
	// A matrix is left alone, and so keeps its ±1 entries, if its extreme
	// entries are within the factor wellScaled of each other, and one of them of 1.
	wellScaled = 16
	// An entry is stray if it is below strayShare once rows and then columns have
	// been divided by their largest. It is most likely what rounding has left of
	// a zero, and to bring it near 1 would spread all the rest.
	strayShare = 0x1p-40
	// maxExponent limits a scale factor to 2^±maxExponent, far from overflow.
	maxExponent = 100
)

// Factors multiply aᵢⱼ by Row[i]·Col[j].
type Factors struct {
	Row, Col []float64

	rows []extremes
	// counted is the entries with zeros for the strays, or empty if none can be stray.
	counted, rowSize []float64
}

// Find sets f from the given columns of a. The others get the factor 1.
func (f *Factors) Find(ctx context.Context, a *csc.Matrix, columns []int32) error {
	m, n := a.Dims()
	f.Row, f.Col = run.Filled(f.Row, m, 1), run.Filled(f.Col, n, 1)
	f.rows = run.Resize(f.rows, m)
	f.counted, f.rowSize = run.Reserve(f.counted, a.Nonzeros()), run.Reserve(f.rowSize, m)
	_, _, val := a.Raw()
	all := empty
	for _, v := range val {
		all = all.with(v)
	}
	least, most := all.values()
	if most <= wellScaled*least && least <= wellScaled && most*wellScaled >= 1 {
		return nil
	}
	if least < strayShare*most {
		f.dropStrays(a, columns)
	}
	// Rows and columns are divided in turn, by the geometric mean of their extreme
	// entries and at last by the largest. One sweep does the columns, and measures
	// the rows for the next.
	f.sweep(a, columns, unchanged)
	for pass := range geometricPasses + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		by := geometric
		if pass == geometricPasses {
			by = largest
		}
		for i, e := range f.rows {
			f.Row[i] = e.factor(by)
		}
		f.sweep(a, columns, by)
	}
	return nil
}

// Extend gives factors to the columns that a has gained. The others stay as they are.
func (f *Factors) Extend(a *csc.Matrix) {
	_, n := a.Dims()
	for j := len(f.Col); j < n; j++ {
		column := empty
		idx, val := a.Col(j)
		for k, i := range idx {
			column = column.with(val[k] * f.Row[i])
		}
		f.Col = append(f.Col, column.factor(largest))
	}
}

// A rule says what a line is divided by.
type rule uint8

const (
	unchanged rule = iota
	geometric
	largest
)

// extremes are the least and the greatest nonzero magnitude in a line. They are kept
// as bits, which order as the magnitudes do and compare without a branch. The least is
// kept less one, so that a zero wraps round and has no say.
type extremes struct{ belowLeast, most uint64 }

var empty = extremes{belowLeast: math.MaxUint64}

// with returns the range that also holds |v|, unless that is 0.
func (e extremes) with(v float64) extremes {
	size := math.Float64bits(v) &^ (1 << 63)
	return extremes{min(e.belowLeast, size-1), max(e.most, size)}
}

// values returns zeros for an empty line.
func (e extremes) values() (least, most float64) {
	return math.Float64frombits(e.belowLeast + 1), math.Float64frombits(e.most)
}

func (e extremes) factor(by rule) float64 {
	least, most := e.values()
	switch {
	case most == 0 || by == unchanged:
		return 1
	case by == largest:
		return 1 / PowerOfTwo(most)
	}
	return 1 / PowerOfTwo(math.Sqrt(least)*math.Sqrt(most))
}

// dropStrays sets f.counted.
func (f *Factors) dropStrays(a *csc.Matrix, columns []int32) {
	ptr, _, all := a.Raw()
	f.counted, f.rowSize = run.Copy(f.counted, all), run.Zeroed(f.rowSize, len(f.Row))
	for _, j := range columns {
		idx, val := a.Col(int(j))
		for k, i := range idx {
			f.rowSize[i] = max(f.rowSize[i], math.Abs(val[k]))
		}
	}
	for _, j := range columns {
		idx, val := a.Col(int(j))
		floor := 0.0
		for k, i := range idx {
			if val[k] != 0 {
				floor = max(floor, strayShare*math.Abs(val[k])/f.rowSize[i])
			}
		}
		for k, i := range idx {
			if math.Abs(val[k]) < f.rowSize[i]*floor {
				f.counted[int(ptr[j])+k] = 0
			}
		}
	}
}

// sweep sets the factors of the columns, and then the extremes of the rows under them.
func (f *Factors) sweep(a *csc.Matrix, columns []int32, by rule) {
	ptr, allIdx, allVal := a.Raw()
	if len(f.counted) > 0 {
		allVal = f.counted
	}
	rows, rowFactors := run.Filled(f.rows, len(f.rows), empty), f.Row
	for _, j := range columns {
		idx := allIdx[ptr[j]:ptr[j+1]]
		val, column := allVal[ptr[j]:][:len(idx)], empty
		if by != unchanged {
			for k, i := range idx {
				column = column.with(val[k] * rowFactors[i])
			}
		}
		factor := column.factor(by)
		f.Col[j] = factor
		if by != largest {
			for k, i := range idx {
				rows[i] = rows[i].with(val[k] * factor)
			}
		}
	}
}

// A Histogram counts magnitudes by the nearest power of two.
type Histogram struct {
	counts [2*maxExponent + 1]int32
	total  int
}

// Add counts v, unless it is zero or infinite.
func (h *Histogram) Add(v float64) {
	if v != 0 && !math.IsInf(v, 0) {
		h.counts[exponent(v)+maxExponent]++
		h.total++
	}
}

// Median returns a power of two near the median, or the fallback if nothing was counted.
func (h *Histogram) Median(fallback float64) float64 {
	seen := 0
	for e, n := range h.counts {
		seen += int(n)
		if 2*seen >= h.total && n > 0 {
			return math.Ldexp(1, e-maxExponent)
		}
	}
	return fallback
}

// Typical returns a power of two near the median of the finite nonzero
// magnitudes in the vectors, or 1.
func Typical(vectors ...[]float64) float64 {
	var h Histogram
	for _, v := range vectors {
		for _, x := range v {
			h.Add(x)
		}
	}
	return h.Median(1)
}

// exponent returns log₂|v| rounded, within ±maxExponent.
func exponent(v float64) int {
	e := int(math.Float64bits(v*math.Sqrt2)>>52&0x7ff) - 1023
	return min(max(e, -maxExponent), maxExponent)
}

// PowerOfTwo returns the one nearest to |v|.
func PowerOfTwo(v float64) float64 { return math.Float64frombits(uint64(exponent(v)+1023) << 52) }
