// Package phase tracks which part of a solve is running, for pprof labels and
// for the time by phase, without allocating.
package phase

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
	Crossover              // from an interior point to a vertex, and the simplex method
	count
)

var names = [count]string{"other", "presolve", "order", "factor", "solve", "check", "crossover"}

// labelKey is the pprof label that holds the phase.
const labelKey = "ipcg"

// A Clock adds up the time in each phase.
type Clock struct {
	Spent [count]time.Duration

	current Phase
	since   time.Time
	caller  context.Context
	labels  [count]context.Context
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
		for p, name := range names {
			c.labels[p] = pprof.WithLabels(parent, pprof.Labels(labelKey, name))
		}
	}
	c.plain, c.caller = plain, ctx
	c.Spent, c.current, c.since = [count]time.Duration{}, Other, time.Now()
	pprof.SetGoroutineLabels(c.labels[Other])
}

// Stop ends the last phase and restores the caller's labels.
func (c *Clock) Stop() {
	c.change(Other)
	pprof.SetGoroutineLabels(c.caller)
	c.caller = nil
}

func (c *Clock) change(to Phase) (from Phase) {
	now := time.Now()
	c.Spent[c.current] += now.Sub(c.since)
	from, c.current, c.since = c.current, to, now
	pprof.SetGoroutineLabels(c.labels[to])
	return from
}

// Key is the context key under which a solve lends its *Clock.
type Key struct{}

// Enter changes to phase p on the clock that ctx carries, if any. The idiom is
//
//	defer phase.Leave(ctx, phase.Enter(ctx, p))
func Enter(ctx context.Context, p Phase) (previous Phase) {
	if c, ok := ctx.Value(Key{}).(*Clock); ok {
		return c.change(p)
	}
	return Other
}

// Leave returns to the phase that Enter left.
func Leave(ctx context.Context, previous Phase) { Enter(ctx, previous) }
