// Package border finds the dense columns of a matrix A, which would fill A·D·Aᵀ and
// are better placed around its factor.
package border

import (
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// minDenseLength is the length up to which no column counts as dense.
	minDenseLength = 40
	// borderGain is how many times cheaper a border must be predicted to make
	// the factor, since it also makes it less accurate.
	borderGain = 3
)

// A Finder holds the scratch space of the choice.
type Finder struct{ lengths []int32 }

// Dense returns the columns to keep out of A·D·Aᵀ, in the storage of dst.
//
// The estimate of a factor's work sees only column lengths: a column fills a
// clique, which takes length³/3 operations, and k border columns take up to
// k²·m + k³/3.
func (f *Finder) Dense(dst []int32, a *csc.Matrix) []int32 {
	rows, n := a.Dims()
	lengths := run.Empty(f.lengths, n)
	products := SquaredLengths(a)
	for j := range n {
		if idx, _ := a.Col(j); len(idx) > minDenseLength {
			lengths = append(lengths, int32(len(idx)))
		}
	}
	slices.Sort(lengths)
	f.lengths = lengths
	m, flopCost := float64(rows), run.CholeskyFlopCost(asm.Kernels())
	work := func(k int, products, longest float64) float64 {
		border := float64(k)
		return products*run.ScalarEntryCost/2 + min(products, m*m)*run.CholeskyEntryCost +
			(longest*longest*longest/3+border*border*(m+border/3))*flopCost + border*m*run.CholeskyEntryCost
	}
	threshold, best := int32(rows), 0.0
	for k := 0; k <= len(lengths); k++ {
		longest := int32(minDenseLength)
		if k < len(lengths) {
			longest = lengths[len(lengths)-1-k]
		}
		switch w := work(k, products, float64(longest)); {
		case k == 0:
			best = w / borderGain
		case w < best && longest < lengths[len(lengths)-k]:
			threshold, best = longest, w
		}
		products -= float64(longest) * float64(longest)
	}
	return longerThan(run.Empty(dst, len(lengths)), a, int(threshold))
}

// longerThan appends the columns of a with more than length entries to dst.
func longerThan(dst []int32, a *csc.Matrix, length int) []int32 {
	_, n := a.Dims()
	for j := range n {
		if idx, _ := a.Col(j); len(idx) > length {
			dst = append(dst, int32(j))
		}
	}
	return dst
}

// SquaredLengths sums the squares of the lengths of a's columns.
func SquaredLengths(a *csc.Matrix) (sum float64) {
	ptr, _, _ := a.Raw()
	for j, end := range ptr[1:] {
		sum += float64(end-ptr[j]) * float64(end-ptr[j])
	}
	return sum
}
