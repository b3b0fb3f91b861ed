package kkt

import (
	"slices"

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

// findDenseColumns chooses the columns to keep out of A·D·Aᵀ.
//
// The estimate of a factor's work sees only column lengths: a column fills a
// clique, which takes length³/3 operations, and k border columns take up to
// k²·m + k³/3.
func (p *product) findDenseColumns() {
	rows, n := p.a.Dims()
	lengths := run.Empty(p.lengths, n)
	products := squaredLengths(p.a)
	for j := range n {
		if idx, _ := p.a.Col(j); len(idx) > minDenseLength {
			lengths = append(lengths, int32(len(idx)))
		}
	}
	slices.Sort(lengths)
	p.lengths = lengths
	m := float64(rows)
	work := func(k int, products, longest float64) float64 {
		border := float64(k)
		return products*run.ScalarEntryCost/2 + min(products, m*m)*run.CholeskyEntryCost +
			(longest*longest*longest/3+border*border*(m+border/3))*flopCost() + border*m*run.CholeskyEntryCost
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
	p.Border = longerThan(run.Empty(p.Border, len(lengths)), p.a, int(threshold))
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

// blockLength is the length from which a column is cheaper to eliminate on the
// block kernels than to multiply out in A·D·Aᵀ.
const blockLength = 32

// findLongColumns chooses the columns that the augmented system keeps: those, and
// the ones longer than one of their rows. Minimum degree would take the others first.
func (p *product) findLongColumns() {
	m, n := p.a.Dims()
	_, all, _ := p.a.Raw()
	p.lengths = run.Zeroed(p.lengths, m)
	for _, i := range all {
		p.lengths[i]++
	}
	p.Border = run.Reserve(p.Border, n)
	for j := range n {
		idx, _ := p.a.Col(j)
		if len(idx) >= blockLength || len(idx) > 1 && slices.ContainsFunc(idx, func(i int32) bool { return len(idx) > int(p.lengths[i]) }) {
			p.Border = append(p.Border, int32(j))
		}
	}
}
