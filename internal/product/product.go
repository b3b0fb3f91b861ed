// Package product shares the product of a packed matrix among a team. Each line
// is summed in the same order however it is shared. Nothing is allocated.
package product

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/team"
)

// minSharedParts is the size from which a product gains from threads, despite
// moving its vectors between cores.
const minSharedParts = 24

// A Multiplier is ready for use by one goroutine at a time; a nil Team is serial.
type Multiplier struct {
	Team *team.Team

	matrix        *asm.Sliced
	dst, scale, x []float64
}

// Multiply is matrix.MulVec, for a matrix without stages.
func (m *Multiplier) Multiply(matrix *asm.Sliced, dst, scale, x []float64) {
	if matrix.Parts() < minSharedParts {
		matrix.MulVec(dst, scale, x)
		return
	}
	m.matrix, m.dst, m.scale, m.x = matrix, dst, scale, x
	m.Team.Run(m, m.Team.Size())
}

// Do performs one thread's stretch of the product.
func (m *Multiplier) Do(share, _ int) {
	parts, shares := m.matrix.Parts(), m.Team.Size()
	for part := parts * share / shares; part < parts*(share+1)/shares; part++ {
		m.matrix.MulPart(m.dst, m.scale, m.x, part)
	}
}
