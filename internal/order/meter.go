package order

import "context"

// pollEvery is the work, in list entries, between two looks at the context.
const pollEvery = 1 << 17

// A meter counts work and watches for cancellation. Long loops end early once
// it is stopped, and their callers report err.
type meter struct {
	ctx        context.Context
	work, poll int64
	err        error
}

func (m *meter) spend(work int) {
	if m.work += int64(work); m.work >= m.poll && m.err == nil {
		m.poll, m.err = m.work+pollEvery, m.ctx.Err()
	}
}

func (m *meter) stopped() bool { return m.err != nil }
