package chol

import "context"

// Cost is the size of a factor and the work of computing it.
type Cost struct {
	Nonzeros float64 // entries of L, the diagonal included
	Flops    float64 // additions and multiplications
	Bytes    float64 // memory that Factor needs on top of Analyze
}

// pollEvery is the work between two looks at the context, in steps of a scalar
// loop: about a millisecond.
const pollEvery = 1 << 19

// A meter looks at a context now and then, as work is done.
type meter struct {
	ctx  context.Context
	work int
	err  error
}

func newMeter(ctx context.Context) meter { return meter{ctx: ctx, err: ctx.Err()} }

// stopped counts work and reports whether the context has ended.
func (m *meter) stopped(work int) bool {
	if m.work += work; m.work >= pollEvery {
		m.work, m.err = 0, m.ctx.Err()
	}
	return m.err != nil
}
