package product

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/team"
)

// Between two shared steps these pay even on a short vector, whose stretches
// they leave in the caches that hold them. x and scale must be as long as dst.

// Scale sets dst[i] = x[i]·scale[i].
func (m *Multiplier) Scale(dst, x, scale []float64) {
	mustMatch(dst, scale)
	m.scale = scale
	m.each(dst, x, func(m *Multiplier, lo, hi int) { asm.Mul(m.dst[lo:hi], m.x[lo:hi], m.scale[lo:hi]) })
}

// Axpy sets dst[i] += a·x[i].
func (m *Multiplier) Axpy(dst []float64, a float64, x []float64) {
	m.times = a
	m.each(dst, x, func(m *Multiplier, lo, hi int) { asm.Axpy(m.dst[lo:hi], m.times, m.x[lo:hi]) })
}

// Copy sets dst[i] = x[i].
func (m *Multiplier) Copy(dst, x []float64) {
	m.each(dst, x, func(m *Multiplier, lo, hi int) { copy(m.dst[lo:hi], m.x[lo:hi]) })
}

func (m *Multiplier) each(dst, x []float64, step func(m *Multiplier, lo, hi int)) {
	mustMatch(dst, x)
	m.dst, m.x, m.step = dst, x, step
	m.call.Run(m.Team, m, (*Multiplier).stretch, m.Team.Shares(workPerMove*float64(len(dst))))
}

func (m *Multiplier) stretch(share, shares int) {
	lo, hi := team.Stretch(len(m.dst), share, shares)
	m.step(m, lo, hi)
}

func mustMatch(x, y []float64) {
	if len(x) != len(y) {
		panic("product: mismatched lengths")
	}
}
