// Package meter lets a long loop count its work and notice cancellation, without
// a look at the context in each step.
package meter

import "context"

// PollEvery is the work between two looks, in steps of a scalar loop: well
// under a millisecond.
const PollEvery = 1 << 17

// A Meter counts work. Loops end early once it is stopped, and their callers report Err.
type Meter struct {
	Ctx  context.Context
	Work int64
	Err  error
	poll int64
}

// New returns a Meter that has had its first look at ctx.
func New(ctx context.Context) Meter { return Meter{Ctx: ctx, Err: ctx.Err(), poll: PollEvery} }

// Spend counts work, and reports whether the context has ended.
func (m *Meter) Spend(work int) (stopped bool) {
	if m.Work += int64(work); m.Work >= m.poll && m.Err == nil {
		m.poll, m.Err = m.Work+PollEvery, m.Ctx.Err()
	}
	return m.Err != nil
}

// Stopped reports whether the context had ended at the last look.
func (m *Meter) Stopped() bool { return m.Err != nil }
