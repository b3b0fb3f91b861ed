// Package product shares products with a packed, permutation or diagonal matrix,
// and sums of vectors, among a team. Each line is summed in the same order
// however it is shared. Nothing is allocated.
package product

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/team"
)

// The work, in about nanoseconds, of a part of a product and of moving an element.
const workPerPart, workPerMove = 1500, 0.5

// A Multiplier is ready for use by one goroutine at a time; a nil Team is serial.
type Multiplier struct {
	Team *team.Team

	call          team.Call[Multiplier]
	matrix        *asm.Sliced
	first, parts  int
	from          []int32
	dst, scale, x []float64
	times         float64
	step          func(m *Multiplier, lo, hi int)
}

// Multiply is matrix.MulVec.
func (m *Multiplier) Multiply(matrix *asm.Sliced, dst, scale, x []float64) {
	if m.Team.Size() == 1 {
		matrix.MulVec(dst, scale, x)
		return
	}
	m.matrix, m.dst, m.scale, m.x = matrix, dst, scale, x
	for m.first = 0; m.first < matrix.Parts(); m.first += m.parts {
		m.parts = matrix.Independent(m.first)
		m.call.Run(m.Team, m, (*Multiplier).multiply, m.Team.Parts(workPerPart*float64(m.parts)))
	}
}

func (m *Multiplier) multiply(share, shares int) {
	for part, end := team.Stretch(m.parts, share, shares); part < end; part++ {
		m.matrix.MulPart(m.dst, m.scale, m.x, m.first+part)
	}
}

// Permute sets dst[k] = x[from[k]].
func (m *Multiplier) Permute(dst, x []float64, from []int32) {
	m.dst, m.x, m.from = dst, x, from
	m.call.Run(m.Team, m, (*Multiplier).permute, m.Team.Parts(workPerMove*float64(len(from))))
}

func (m *Multiplier) permute(share, shares int) {
	lo, hi := team.Stretch(len(m.from), share, shares)
	dst, x := m.dst[lo:hi], m.x
	for k, i := range m.from[lo:hi] {
		dst[k] = x[i]
	}
}
