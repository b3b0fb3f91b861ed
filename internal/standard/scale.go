package standard

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/internal/buf"
)

const (
	// geometricPasses is how often rows and columns are divided by the
	// geometric mean of their extreme entries; later passes change little.
	geometricPasses = 3
	// A matrix is left alone, and so keeps its ±1 entries, if its extreme
	// entries are within the factor wellScaled of each other, and one of them of 1.
	wellScaled = 16
	// maxExponent limits a scale factor to 2^±maxExponent, far from overflow.
	maxExponent = 100
)

// scaling relates the source to the form: aᵢⱼ is multiplied by
// rowScale[i]·colScale[j], and then B and the bounds are divided by primalUnit
// and C by dualUnit. All are powers of two, so no rounding is added.
type scaling struct {
	rowScale, colScale   []float64
	primalUnit, dualUnit float64
	least, most          []float64 // extreme magnitudes by row
}

func (f *Form) findScales(ctx context.Context) error {
	m, n := f.source.A.Dims()
	f.rowScale, f.colScale = buf.Filled(f.rowScale, m, 1), buf.Filled(f.colScale, n, 1)
	f.least, f.most = buf.Resize(f.least, m), buf.Resize(f.most, m)
	_, _, val := f.source.A.Raw()
	if least, most := extremes(val); most <= wellScaled*least && least <= wellScaled && most*wellScaled >= 1 {
		return nil
	}
	geometric := func(least, most float64) float64 { return math.Sqrt(least) * math.Sqrt(most) }
	for range geometricPasses {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.scaleRows(geometric)
		f.scaleColumns(geometric)
	}
	largest := func(_, most float64) float64 { return most }
	f.scaleRows(largest)
	f.scaleColumns(largest)
	return nil
}

// scaleRows divides each row by the size that its extreme entries give it.
func (f *Form) scaleRows(size func(least, most float64) float64) {
	least, most := buf.Filled(f.least, len(f.least), math.Inf(1)), buf.Zeroed(f.most, len(f.most))
	for _, j := range f.col {
		idx, val := f.source.A.Col(int(j))
		for k, i := range idx {
			least[i], most[i] = widen(least[i], most[i], math.Abs(val[k])*f.colScale[j])
		}
	}
	for i := range most {
		if most[i] > 0 {
			f.rowScale[i] = 1 / powerOfTwo(size(least[i], most[i]))
		}
	}
}

// scaleColumns does the same for each column.
func (f *Form) scaleColumns(size func(least, most float64) float64) {
	for _, j := range f.col {
		idx, val := f.source.A.Col(int(j))
		least, most := math.Inf(1), 0.0
		for k, i := range idx {
			least, most = widen(least, most, math.Abs(val[k])*f.rowScale[i])
		}
		if most > 0 {
			f.colScale[j] = 1 / powerOfTwo(size(least, most))
		}
	}
}

// scaleVectors brings the typical right-hand side and the typical cost to 1.
func (f *Form) scaleVectors() {
	f.primalUnit, f.dualUnit = typical(f.B, f.Lower, f.Upper), typical(f.C)
	for _, v := range [...][]float64{f.B, f.Lower, f.Upper} {
		for i := range v {
			v[i] /= f.primalUnit
		}
	}
	for j := range f.C {
		f.C[j] /= f.dualUnit
	}
}

// typical returns a power of two near the median of the finite nonzero
// magnitudes in the vectors, or 1.
func typical(vectors ...[]float64) float64 {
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
		if seen += n; 2*seen >= count && n > 0 {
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

func powerOfTwo(v float64) float64 { return math.Float64frombits(uint64(exponent(v)+1023) << 52) }
