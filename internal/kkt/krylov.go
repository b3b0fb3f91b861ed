package kkt

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// restartLength is the most directions that are kept.
const restartLength = 6

// An indefinite system has a product, and an approximate inverse.
type indefinite interface {
	apply(y, x []float64)
	precondition(x, r []float64)
}

// krylov is the generalised conjugate residual method, which needs neither matrix
// to be definite. No step raises the weighted residual.
type krylov struct {
	directions, images [restartLength][]float64 // the images are weighted, and orthonormal
	rest               []float64                // the weighted residual
}

func (k *krylov) reserve(n int) {
	for i := range restartLength {
		k.directions[i], k.images[i] = run.Reserve(k.directions[i], n), run.Reserve(k.images[i], n)
	}
	k.rest = run.Resize(k.rest, n)
}

// minimise sets x so that each residual of K·x = r, times its weight, is at most 1,
// or as near as limit steps come. It overwrites r, and returns the steps taken.
func (k *krylov) minimise(system indefinite, x, r, weight []float64, limit int) (steps int) {
	clear(x)
	asm.Mul(k.rest, r, weight)
	for ; steps < min(limit, restartLength) && asm.MaxAbs(k.rest) > 1; steps++ {
		p, q := run.Resize(k.directions[steps], len(x)), run.Resize(k.images[steps], len(x))
		k.directions[steps], k.images[steps] = p, q
		system.precondition(p, r)
		system.apply(q, p)
		asm.Mul(q, q, weight)
		for i, earlier := range k.images[:steps] {
			overlap := asm.Dot(q, earlier)
			asm.Axpy(q, -overlap, earlier)
			asm.Axpy(p, -overlap, k.directions[i])
		}
		inverse := 1 / math.Sqrt(asm.Dot(q, q))
		if !(inverse > 0 && inverse <= math.MaxFloat64) {
			break
		}
		for i := range p {
			p[i] *= inverse
			q[i] *= inverse
		}
		length := asm.Dot(k.rest, q)
		asm.Axpy(x, length, p)
		asm.Axpy(k.rest, -length, q)
		for i, w := range weight {
			r[i] = k.rest[i] / w
		}
	}
	return steps
}
