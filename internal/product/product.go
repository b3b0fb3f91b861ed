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
	fetch         bool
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
	isSweep := len(x) > 0 && len(dst) > 0 && &x[0] == &dst[0]
	for m.first = 0; m.first < matrix.Parts(); m.first += m.parts {
		m.parts = matrix.Independent(m.first)
		// Between distant cores the vectors must be short next to the matrix.
		work, distant, shares := workPerPart*float64(m.parts), m.Team.Distant(), 0
		if isSweep || distant && work < float64(len(x)+len(dst)) {
			shares, m.fetch = m.Team.Shares(work), false
		} else {
			shares, m.fetch = min(m.Team.Parts(work), m.parts), distant
		}
		m.call.Run(m.Team, m, (*Multiplier).multiply, shares)
	}
}

// fetch brings x into this core's cache in one stream. Gathering it from a
// distant core would wait for each line.
func fetch(x []float64) { asm.MaxAbs(x) }

func (m *Multiplier) multiply(share, shares int) {
	if m.fetch && shares > 1 && (share == 0 || share == shares-1) { // where the caller and a helper start
		fetch(m.x)
	}
	for part, end := team.Stretch(m.parts, share, shares); part < end; part++ {
		m.matrix.MulPart(m.dst, m.scale, m.x, m.first+part)
	}
}

// Permute sets dst[k] = x[from[k]].
func (m *Multiplier) Permute(dst, x []float64, from []int32) {
	m.dst, m.x, m.from, m.fetch = dst, x, from, m.Team.Distant()
	m.call.Run(m.Team, m, (*Multiplier).permute, m.Team.Shares(workPerMove*float64(len(from))))
}

func (m *Multiplier) permute(share, shares int) {
	if m.fetch {
		fetch(m.x)
	}
	lo, hi := team.Stretch(len(m.from), share, shares)
	dst, x := m.dst[lo:hi], m.x
	for k, i := range m.from[lo:hi] {
		dst[k] = x[i]
	}
}
