package newton

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/internal/buf"
)

// recoveryTol is the relative accuracy asked of b̃: all that CG can give.
const recoveryTol = 1e-14

// recovery holds the vectors of the paper's form of CGNR.
type recovery struct {
	known              bool
	preimage           []float64 // b̃, with A·b̃ = b
	shift, h, zeroRows []float64
}

// findPreimage sets b̃ = Aᵀ·(A·Aᵀ)⁻¹·b. It needs D = I.
func (s *System) findPreimage(ctx context.Context) error {
	r := &s.recovery
	r.preimage, r.shift, r.h = buf.Resize(r.preimage, s.n), buf.Resize(r.shift, s.n), buf.Resize(r.h, s.n)
	r.zeroRows, r.known = buf.Zeroed(r.zeroRows, s.m), true
	opt := cg.Options{Tol: recoveryTol}
	if s.method != Splitting {
		opt.Precond = s.preconditioner()
	}
	clear(s.u)
	res, err := s.solver.PCG(ctx, s.u, &s.Normal, s.b, opt)
	s.Iterations += res.Iterations
	s.Normal.MulTransVec(r.preimage, s.u)
	return err
}

// solveRecovered writes rp as A·(b̃ − x), which makes the system a pure least
// squares problem (section 4.5 of the paper). Any error in b̃ stays in every direction.
func (s *System) solveRecovered(ctx context.Context, dir *Direction, h, _ []float64, role Role) (ok bool, err error) {
	r := &s.recovery
	for j, x := range s.state.X {
		r.shift[j] = r.preimage[j] - x
		r.h[j] = h[j] + r.shift[j]/s.d[j]
	}
	ok, err = s.solveOnce(ctx, dir, r.h, r.zeroRows, role)
	asm.Axpy(dir.DX, 1, r.shift)
	s.findT(dir, h)
	return ok, err
}
