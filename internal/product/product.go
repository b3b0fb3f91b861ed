// Package product shares products with a packed, permutation or diagonal matrix
// among a team. Each line is summed in the same order however it is shared.
// Nothing is allocated.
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
		m.call.Run(m.Team, m, (*Multiplier).multiply, m.Team.Shares(workPerPart*float64(m.parts)))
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
	m.call.Run(m.Team, m, (*Multiplier).permute, m.Team.Shares(workPerMove*float64(len(from))))
}

func (m *Multiplier) permute(share, shares int) {
	lo, hi := team.Stretch(len(m.from), share, shares)
	dst, x := m.dst[lo:hi], m.x
	for k, i := range m.from[lo:hi] {
		dst[k] = x[i]
	}
}

// Scale sets dst[i] = x[i]·scale[i]. Between two shared steps it pays even on a
// short vector, whose stretches it leaves in the caches that hold them.
func (m *Multiplier) Scale(dst, x, scale []float64) {
	if shares := m.Team.Shares(workPerMove * float64(len(dst))); shares > 1 && len(x) == len(dst) {
		m.dst, m.x, m.scale = dst, x, scale
		m.call.Run(m.Team, m, (*Multiplier).scaleStretch, shares)
	} else {
		asm.Mul(dst, x, scale)
	}
}

func (m *Multiplier) scaleStretch(share, shares int) {
	lo, hi := team.Stretch(len(m.dst), share, shares)
	asm.Mul(m.dst[lo:hi], m.x[lo:hi], m.scale[lo:hi])
}
