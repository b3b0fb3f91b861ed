package presolve

import "context"

const (
	// workFactor limits the entries visited to this multiple of the model's size.
	workFactor = 200
	// searchFactor is the same for one sweep of a rule that compares pairs of lines.
	searchFactor = 8
	// pollInterval is the work between two looks at the context.
	pollInterval = 1 << 16
)

// A meter counts work, and notices when it has to end.
type meter struct {
	ctx                   context.Context
	err                   error
	work, limit, nextPoll int64
}

func newMeter(ctx context.Context, size int) meter {
	return meter{ctx: ctx, limit: workFactor * int64(size)}
}

// spend counts a visit to a line with so many entries.
func (m *meter) spend(entries int) { m.work += int64(entries) + 1 }

func (m *meter) poll() error {
	if m.nextPoll = m.work + pollInterval; m.err == nil {
		m.err = m.ctx.Err()
	}
	return m.err
}

// running reports whether the rules may go on.
func (s *Presolver) running() bool {
	if s.work >= s.nextPoll {
		s.poll()
	}
	return s.outcome == Reduced && s.err == nil && s.work <= s.limit
}

// searchLimit returns the count of work at which a search that starts now ends.
func (s *Presolver) searchLimit() int64 { return s.work + searchFactor*int64(s.size()) }
