package proof

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A projection maps relative changes of v to the weighted changes of its sums.
type projection struct {
	claim
	v, weight, byEntry, bySum []float64
}

func (g *projection) reset(c claim, v []float64, sums int) {
	g.claim, g.v, g.weight = c, v, run.Zeroed(g.weight, sums)
	g.byEntry, g.bySum = run.Resize(g.byEntry, len(v)), run.Resize(g.bySum, sums)
}

func (g *projection) Dims() (rows, cols int) { return len(g.weight), len(g.v) }

func (g *projection) MulVec(y, x []float64) {
	asm.Mul(g.byEntry, g.v, x)
	g.multiply(y, g.byEntry, !g.isRay)
	asm.Mul(y, y, g.weight)
}

func (g *projection) MulTransVec(x, y []float64) {
	asm.Mul(g.bySum, g.weight, y)
	g.multiply(x, g.bySum, g.isRay)
	asm.Mul(x, x, g.v)
}

func (g *projection) multiply(y, x []float64, transposed bool) {
	if transposed {
		g.p.A.MulTransVec(y, x)
	} else {
		g.p.A.MulVec(y, x)
	}
}
