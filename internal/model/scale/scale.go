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

	least, most []float64 // extreme magnitudes by row
	// aᵢⱼ is stray below rowSize[i]·colFloor[j].
	rowSize, colFloor []float64
}

// Find sets f from the given columns of a. The others get the factor 1.
func (f *Factors) Find(ctx context.Context, a *csc.Matrix, columns []int32) error {
	m, n := a.Dims()
	f.Row, f.Col = run.Filled(f.Row, m, 1), run.Filled(f.Col, n, 1)
	f.least, f.most = run.Resize(f.least, m), run.Resize(f.most, m)
	f.rowSize, f.colFloor = run.Zeroed(f.rowSize, m), run.Zeroed(f.colFloor, n)
	_, _, val := a.Raw()
	least, most := extremes(val)
	if most <= wellScaled*least && least <= wellScaled && most*wellScaled >= 1 {
		return nil
	}
	if least < strayShare*most {
		f.findStrays(a, columns)
	}
	geometric := func(least, most float64) float64 { return math.Sqrt(least) * math.Sqrt(most) }
	for range geometricPasses {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.scaleRows(a, columns, geometric)
		f.scaleColumns(a, columns, geometric)
	}
	largest := func(_, most float64) float64 { return most }
	f.scaleRows(a, columns, largest)
	f.scaleColumns(a, columns, largest)
	return nil
}

func (f *Factors) findStrays(a *csc.Matrix, columns []int32) {
	for _, j := range columns {
		idx, val := a.Col(int(j))
		for k, i := range idx {
			f.rowSize[i] = max(f.rowSize[i], math.Abs(val[k]))
		}
	}
	for _, j := range columns {
		idx, val := a.Col(int(j))
		for k, i := range idx {
			if val[k] != 0 {
				f.colFloor[j] = max(f.colFloor[j], strayShare*math.Abs(val[k])/f.rowSize[i])
			}
		}
	}
}

// scaleRows divides each row by the size that its extreme entries give it.
func (f *Factors) scaleRows(a *csc.Matrix, columns []int32, size func(least, most float64) float64) {
	least, most := run.Filled(f.least, len(f.least), math.Inf(1)), run.Zeroed(f.most, len(f.most))
	for _, j := range columns {
		idx, val := a.Col(int(j))
		for k, i := range idx {
			if v := math.Abs(val[k]); v >= f.rowSize[i]*f.colFloor[j] {
				least[i], most[i] = widen(least[i], most[i], v*f.Col[j])
			}
		}
	}
	for i := range most {
		if most[i] > 0 {
			f.Row[i] = 1 / PowerOfTwo(size(least[i], most[i]))
		}
	}
}

// scaleColumns does the same for each column.
func (f *Factors) scaleColumns(a *csc.Matrix, columns []int32, size func(least, most float64) float64) {
	for _, j := range columns {
		idx, val := a.Col(int(j))
		least, most := math.Inf(1), 0.0
		for k, i := range idx {
			if v := math.Abs(val[k]); v >= f.rowSize[i]*f.colFloor[j] {
				least, most = widen(least, most, v*f.Row[i])
			}
		}
		if most > 0 {
			f.Col[j] = 1 / PowerOfTwo(size(least, most))
		}
	}
}

// Typical returns a power of two near the median of the finite nonzero
// magnitudes in the vectors, or 1.
func Typical(vectors ...[]float64) float64 {
	var histogram [2*maxExponent + 1]int
	count := 0
	for _, v := range vectors {
		for _, x := range v {
			if x != 0 && !math.IsInf(x, 0) {
				histogram[exponent(x)+maxExponent]++
				count++
			}
		}
	}
	seen := 0
	for e, n := range histogram {
		seen += n
		if 2*seen >= count && n > 0 {
			return math.Ldexp(1, e-maxExponent)
		}
	}
	return 1
}

// extremes returns the least and greatest nonzero magnitudes in v.
func extremes(v []float64) (least, most float64) {
	least = math.Inf(1)
	for _, x := range v {
		least, most = widen(least, most, math.Abs(x))
	}
	return least, most
}

// widen makes a range of magnitudes hold size, unless that is 0.
func widen(least, most, size float64) (_, _ float64) {
	if size > most {
		most = size
	}
	if size < least && size > 0 {
		least = size
	}
	return least, most
}

// exponent returns log₂|v| rounded, within ±maxExponent.
func exponent(v float64) int {
	e := int(math.Float64bits(v*math.Sqrt2)>>52&0x7ff) - 1023
	return min(max(e, -maxExponent), maxExponent)
}

// PowerOfTwo returns the one nearest to |v|.
func PowerOfTwo(v float64) float64 { return math.Float64frombits(uint64(exponent(v)+1023) << 52) }
