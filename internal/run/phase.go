package run

import (
	"context"
	"runtime/pprof"
	"time"
)

// A Phase is a part of a solve.
type Phase uint8

const (
	Other     Phase = iota // validation, scaling, and the outer loop's own arithmetic
	Presolve               // presolve
	Order                  // the pattern of A·D·Aᵀ and its ordering
	Factor                 // building a preconditioner
	Solve                  // CG and triangular solves
	Check                  // postsolve and the check on the original model
	Crossover              // from an interior point to a vertex
	Simplex                // the simplex method, from a crash or a given basis
	phases
)

var phaseNames = [phases]string{"other", "presolve", "order", "factor", "solve", "check", "crossover", "simplex"}

// labelKey is the pprof label that holds the phase.
const labelKey = "ipcg"

// Times are by Phase.
type Times [phases]time.Duration

// A Clock adds up the time in each phase.
type Clock struct {
	Spent Times

	current Phase
	since   time.Time
	caller  context.Context
	labels  [phases]context.Context
	plain   bool // labels holds no label of a caller's
}

// Start begins in Other. The labels of ctx stay on the goroutine, beside the phase.
func (c *Clock) Start(ctx context.Context) {
	plain := true
	pprof.ForLabels(ctx, func(_, _ string) bool { plain = false; return false })
	if !plain || !c.plain {
		parent := ctx
		if plain {
			parent = context.Background()
		}
		for p, name := range phaseNames {
			c.labels[p] = pprof.WithLabels(parent, pprof.Labels(labelKey, name))
		}
	}
	c.plain, c.caller = plain, ctx
	c.Spent, c.current, c.since = Times{}, Other, time.Now()
	pprof.SetGoroutineLabels(c.labels[Other])
}

// Stop ends the last phase and restores the caller's labels.
func (c *Clock) Stop() {
	c.Enter(Other)
	pprof.SetGoroutineLabels(c.caller)
	c.caller = nil
}

// Enter changes the phase, and returns the one before. A nil Clock does nothing.
// To be in a phase until a function returns, write
//
//	defer c.Enter(c.Enter(phase))
func (c *Clock) Enter(to Phase) (from Phase) {
	if c == nil {
		return Other
	}
	now := time.Now()
	c.Spent[c.current] += now.Sub(c.since)
	from, c.current, c.since = c.current, to, now
	pprof.SetGoroutineLabels(c.labels[to])
	return from
}
