package presolve

import "github.com/ipcg/ipcg/internal/run"

const (
	// batchSize is about how many entries and lines a scan takes between two polls.
	batchSize = 2 * run.PollEvery
)

// A scanner runs the passes that only read the model, which a team can share.
type scanner struct {
	call   run.Call[Presolver]
	step   func(*Presolver, *share)
	shares []share
}

// A share is one thread's part of a batch of lines.
type share struct {
	meter
	file       *file
	first, end int32
	_          [64]byte // keeps two threads' meters apart
}

// scan has the team take a step over all lines of f, unless the rules must
// stop first. No two shares may write the same place.
func (s *Presolver) scan(f *file, step func(*Presolver, *share)) {
	perLine := float64(s.nonzeros)/float64(f.count()+1) + 1
	lines := int32(batchSize/perLine) + 1
	s.step = step
	for first, end := int32(0), int32(0); end < f.count() && s.running(); first = end {
		end = first + min(lines, f.count()-first)
		s.shares = run.Resize(s.shares, s.Team.Shares(run.PresolveCost*perLine*float64(end-first)))
		for k := range s.shares {
			from, to := run.Stretch(int(end-first), k, len(s.shares))
			s.shares[k] = share{file: f, first: first + int32(from), end: first + int32(to)}
		}
		s.call.Run(s.Team, s, func(s *Presolver, k, _ int) { s.step(s, &s.shares[k]) }, len(s.shares))
		for k := range s.shares {
			s.Work += s.shares[k].Work
		}
	}
}
