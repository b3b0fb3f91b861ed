package gen

import "github.com/ipcg/ipcg"

// Dense returns min cᵀx subject to A·x = b and x ≥ 0, with every entry of A random.
// x = ½ is feasible. It has an optimum, and is all but surely not degenerate.
func Dense(rows, cols int, seed uint64) *ipcg.Problem {
	r := newSource(seed)
	var b builder
	for range rows {
		b.addRow(0, 0)
	}
	for j := range cols {
		b.addColumn(0.1+r.Float64(), 0, inf)
		for i := range rows {
			v := r.NormFloat64()
			b.set(i, j, v)
			b.RowLower[i] += v / 2
		}
	}
	copy(b.RowUpper, b.RowLower)
	return b.finish()
}
