package splitting

import (
	"math/rand/v2"

	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// probes is the number of random vectors in a sketch. With four, an estimate of
// a norm is ten times too small for one column in thousands.
const probes = 4

type sample [probes]float64

// A sketch is Y = B⁻ᵀ·S·Ω, for a weight S on each position and a random Ω. The short
// vector a_jᵀ·Y has about the norm of S·B⁻¹·a_j, and costs no solve.
type sketch struct {
	y      []sample // by row
	random rand.PCG
}

func (s *sketch) reset(m int) {
	s.y = run.Resize(s.y, m)
	s.random.Seed(1, 1)
}

// draw returns an entry of Ω. It is uniform, so that equal entries of a column
// do not cancel, with the variance 1/probes.
func (s *sketch) draw() float64 {
	const halfWidth = 0.866 // √(3/probes)
	return float64(int64(s.random.Uint64())) * (halfWidth / (1 << 63))
}

// project returns aᵀ·Y.
func (s *sketch) project(idx []int32, val []float64) (s0, s1, s2, s3 float64) {
	for k, i := range idx {
		y, v := &s.y[i], val[k]
		s0, s1, s2, s3 = s0+v*y[0], s1+v*y[1], s2+v*y[2], s3+v*y[3]
	}
	return s0, s1, s2, s3
}

// squaredNorm estimates ‖S·B⁻¹·a‖².
func (s *sketch) squaredNorm(idx []int32, val []float64) float64 {
	s0, s1, s2, s3 := s.project(idx, val)
	return s0*s0 + s1*s1 + s2*s2 + s3*s3
}

// follow updates the sketch for a swap. It takes the entering column, the weight of
// its position, the pivot, and the row of B⁻¹ from before the swap.
func (s *sketch) follow(idx []int32, val []float64, weight, pivot float64, row *lu.Vector) {
	var step sample
	step[0], step[1], step[2], step[3] = s.project(idx, val)
	for k, old := range step {
		step[k] = (weight*s.draw() - old) / pivot
	}
	all, rowVal := s.y, row.Val[:len(row.Idx)]
	for k, i := range row.Idx {
		y, v := &all[i], rowVal[k]
		y[0], y[1], y[2], y[3] = y[0]+v*step[0], y[1]+v*step[1], y[2]+v*step[2], y[3]+v*step[3]
	}
}

// An aim is what a sketch weighs the positions by.
type aim uint8

const (
	volume      aim = iota // 1/√d
	artificials            // 1 for an artificial, 0 for the rest
)

// weight returns that of a position with this scale.
func (a aim) weight(scale float64) float64 {
	switch {
	case a == volume:
		return scale
	case scale == 0:
		return 1
	}
	return 0
}

// drawSketch makes a new sketch of the current basis.
func (p *Preconditioner) drawSketch(aim aim) {
	for k := range probes {
		for position, scale := range p.scale {
			p.byPosition[position] = aim.weight(scale) * p.sketch.draw()
		}
		p.basis.SolveTrans(p.byRow, p.byPosition)
		for i, v := range p.byRow {
			p.sketch.y[i][k] = v
		}
	}
	p.meter.Work += float64(3 * probes * p.m)
}

// estimate returns about the squared norm of column j of W.
func (p *Preconditioner) estimate(j int) float64 {
	return p.root[j] * p.root[j] * p.sketch.squaredNorm(p.a.Col(j))
}

// scanWork is the work of an estimate for every column.
func (p *Preconditioner) scanWork() float64 { return float64(4*p.n + p.a.Nonzeros()) }
