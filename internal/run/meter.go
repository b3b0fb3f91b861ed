package run

import "context"

// PollEvery is the work between two looks at the context: well under a millisecond.
const PollEvery = 1 << 17

// A Meter counts work in the units of the table of costs, and lets a long loop
// notice cancellation without a look at the context in each step. Loops end early
// once it is stopped, and their callers report Err.
type Meter struct {
	Ctx  context.Context
	Work float64
	Err  error
	poll float64
}

// NewMeter returns a Meter that has had its first look at ctx.
func NewMeter(ctx context.Context) Meter { return Meter{Ctx: ctx, Err: ctx.Err(), poll: PollEvery} }

// Watch goes on counting under another context.
func (m *Meter) Watch(ctx context.Context) { m.Ctx, m.Err = ctx, nil }

// Count adds work without a look.
func (m *Meter) Count(work int) { m.Work += float64(work) }

// Spend counts work, and reports whether the context has ended.
func (m *Meter) Spend(work int) (stopped bool) {
	m.Count(work)
	if m.Work >= m.poll {
		m.Look()
	}
	return m.Err != nil
}

// Look looks at the context now, and returns its error.
func (m *Meter) Look() error {
	m.poll = m.Work + PollEvery
	if m.Err == nil {
		m.Err = m.Ctx.Err()
	}
	return m.Err
}

// Stopped reports whether the context had ended at the last look.
func (m *Meter) Stopped() bool { return m.Err != nil }
