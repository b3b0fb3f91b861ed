package presolve

import "github.com/ipcg/ipcg/internal/run"

const (
	// workFactor limits the entries visited to this multiple of the model's size.
	workFactor = 200
	// searchFactor is the same for one sweep of a rule that compares lines.
	searchFactor = 8
)

// spend counts a visit to a line with so many entries.
func (s *Presolver) spend(entries int) { s.Count(entries + 1) }

// running reports whether the rules may go on.
func (s *Presolver) running() bool { return s.Work < s.pause || s.resume() }

// resume is running in full, and sets the work at which that is due again.
func (s *Presolver) resume() bool {
	if s.Look() != nil || s.outcome != Reduced || s.Work > s.limit {
		return false
	}
	s.pause = min(s.Work+run.PollEvery, s.limit)
	return true
}

// searchLimit returns the count of work at which a search that starts now ends.
func (s *Presolver) searchLimit() float64 { return s.Work + searchFactor*float64(s.size()) }
