package kkt

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// findDenseColumns chooses the columns to keep out of A·D·Aᵀ.
func (p *product) findDenseColumns() { p.Border = p.finder.Dense(p.Border, p.a) }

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
