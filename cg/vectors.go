package cg

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// blockLength lets the kernels that follow one another on a block find it in the
// cache, so that together they are one pass over memory.
const blockLength = 1 << 13

// vectors makes passes over vectors, block by block on any thread. Sums are added
// in the order of the blocks, so that the thread count changes nothing.
type vectors struct {
	team *run.Team
	call run.Call[vectors]
	sums []float64 // by block

	// The pass in progress.
	kernel      func(v *vectors, lo, hi int) float64
	n           int
	x, y, z     []float64
	alpha, beta float64
	matrix      *symmetric
}

// pass runs kernel on each block of 0 to n, and returns the sum of its results.
func (v *vectors) pass(n int, work float64, kernel func(v *vectors, lo, hi int) float64) (sum float64) {
	if n <= blockLength {
		return kernel(v, 0, n)
	}
	v.kernel, v.n, v.sums = kernel, n, run.Resize(v.sums, blocksOf(n))
	v.call.Range(v.team, v, (*vectors).sumBlocks, len(v.sums), work)
	for _, s := range v.sums {
		sum += s
	}
	return sum
}

func blocksOf(n int) int { return (n + blockLength - 1) / blockLength }

func (v *vectors) sumBlocks(first, end int) {
	for b := first; b < end; b++ {
		v.sums[b] = v.kernel(v, b*blockLength, min((b+1)*blockLength, v.n))
	}
}

func moveWork(x []float64) float64 { return run.MoveCost * float64(len(x)) }

// dot returns xᵀy.
func (v *vectors) dot(x, y []float64) float64 {
	v.x, v.y = x, y
	return v.pass(len(x), moveWork(x), func(v *vectors, lo, hi int) float64 { return asm.Dot(v.x[lo:hi], v.y[lo:hi]) })
}

// axpyDot sets y += alpha·x, and returns yᵀy.
func (v *vectors) axpyDot(y []float64, alpha float64, x []float64) float64 {
	v.x, v.y, v.alpha = x, y, alpha
	return v.pass(len(y), moveWork(y), func(v *vectors, lo, hi int) float64 { return asm.AxpyDot(v.y[lo:hi], v.alpha, v.x[lo:hi]) })
}

// mulDot sets z[i] = d[i]·r[i], and returns rᵀz.
func (v *vectors) mulDot(z, d, r []float64) float64 {
	v.x, v.y, v.z = d, r, z
	return v.pass(len(z), 2*moveWork(z), func(v *vectors, lo, hi int) float64 {
		asm.Mul(v.z[lo:hi], v.x[lo:hi], v.y[lo:hi])
		return asm.Dot(v.y[lo:hi], v.z[lo:hi])
	})
}

// turn sets x += alpha·p, and then p = z + beta·p.
func (v *vectors) turn(x []float64, alpha float64, p []float64, beta float64, z []float64) {
	v.x, v.y, v.z, v.alpha, v.beta = x, p, z, alpha, beta
	v.pass(len(x), 2*moveWork(x), func(v *vectors, lo, hi int) float64 {
		asm.Axpy(v.x[lo:hi], v.alpha, v.y[lo:hi])
		asm.Xpay(v.y[lo:hi], v.beta, v.z[lo:hi])
		return 0
	})
}

// multiplyDot sets q = A·p, and returns pᵀq.
func (v *vectors) multiplyDot(q []float64, a *symmetric, p []float64) float64 {
	v.x, v.y, v.matrix = p, q, a
	return v.pass(len(p), a.work, func(v *vectors, lo, hi int) float64 {
		v.matrix.blocks[lo/blockLength].MulVec(v.y[lo:hi], nil, v.x)
		return asm.Dot(v.x[lo:hi], v.y[lo:hi])
	})
}
