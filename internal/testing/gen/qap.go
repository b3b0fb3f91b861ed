package gen

import (
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
)

// QAP returns the Adams-Johnson relaxation of a quadratic assignment of n
// facilities, with random flows, to the places of a grid. It has 2n²(n−1) + 2n
// equations, many of them dependent, and n²(n−1)²/2 + n² columns.
func QAP(n int, seed uint64) *ipcg.Problem {
	b := builder{Problem: ipcg.Problem{Name: fmt.Sprint("qap", n)}}
	r := newSource(seed)
	for range 2 * n {
		b.addRow(1, 1)
	}
	for range 2 * n * n * (n - 1) {
		b.addRow(0, 0)
	}
	// Given facility i at place j, another facility has one place, and
	// another place has one facility.
	skipping := func(k, own int) int {
		if k > own {
			return k - 1
		}
		return k
	}
	facilityRow := func(i, j, k int) int { return 2*n + (i*n+j)*2*(n-1) + skipping(k, i) }
	placeRow := func(i, j, l int) int { return 2*n + (i*n+j)*2*(n-1) + n - 1 + skipping(l, j) }

	for at := range n * n {
		i, j := at/n, at%n
		x := b.addColumn(0, 0, inf)
		b.set(i, x, 1)
		b.set(n+j, x, 1)
		for k := range 2 * (n - 1) {
			b.set(2*n+at*2*(n-1)+k, x, -1)
		}
	}
	width := int(math.Ceil(math.Sqrt(float64(n))))
	for i := range n {
		for k := i + 1; k < n; k++ {
			flow := max(0, r.between(-3, 10))
			for places := range n * n {
				j, l := places/n, places%n
				if j == l {
					continue
				}
				distance := math.Abs(float64(j/width-l/width)) + math.Abs(float64(j%width-l%width))
				y := b.addColumn(2*flow*distance, 0, inf)
				for _, row := range [...]int{facilityRow(i, j, k), placeRow(i, j, l), facilityRow(k, l, i), placeRow(k, l, j)} {
					b.set(row, y, 1)
				}
			}
		}
	}
	return b.finish()
}
