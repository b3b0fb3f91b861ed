// Package sweep solves sparse triangular systems on the vector kernels.
//
// The unknowns are grouped in stages, each depending only on earlier ones, so
// that a stage is one sparse product in place. Laying out a triangle costs
// some tens of solves. A reused Triangle allocates nothing.
package sweep

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// Columns describes a triangular matrix T with a unit diagonal, which is not
// stored, in any symmetric permutation.
//
// Column k belongs to the unknown Pivot[k] (k itself if Pivot is nil). Its
// entries, Ptr[k] to Ptr[k+1], lie in the rows of unknowns that come later in
// Pivot or not at all. An unknown that is no pivot has a unit column.
type Columns struct {
	N               int // the number of unknowns
	Pivot, Ptr, Idx []int32
	Val             []float64
	// Window, if not 0, has a solve finish so many columns before it starts on the
	// next. That takes more stages, but keeps its reads local.
	Window int
}

func (c *Columns) pivot(k int) int32 {
	if c.Pivot == nil {
		return int32(k)
	}
	return c.Pivot[k]
}

// A Triangle is a triangular matrix laid out for repeated solves.
type Triangle struct {
	forward, backward asm.Sliced
	threads           run.Multiplier
}

// Solve sets x = T⁻¹·x: for k ascending, x[Idx] −= Val·x[Pivot[k]].
func (t *Triangle) Solve(x []float64) { t.threads.Multiply(&t.forward, x, nil, x) }

// SolveTrans sets x = T⁻ᵀ·x: for k descending, x[Pivot[k]] −= Σ Val·x[Idx].
func (t *Triangle) SolveTrans(x []float64) { t.threads.Multiply(&t.backward, x, nil, x) }

// A Planner holds the scratch space for laying out triangles.
type Planner struct {
	lines                      asm.Lines // line i computes the new x[i], from itself first
	next, stage, order, bounds []int32
}

// Plan makes t the triangle c, whose solves share their large stages among
// workers. It keeps no reference to c. The only error is that of ctx.
func (p *Planner) Plan(ctx context.Context, t *Triangle, c Columns, workers *run.Team) error {
	t.threads.Team = workers
	// A caller that has kept room for a fuller triangle may come back with one.
	p.lines.Idx, p.lines.Val = run.Reserve(p.lines.Idx, cap(c.Idx)), run.Reserve(p.lines.Val, cap(c.Idx))
	p.listForward(&c)
	if err := p.pack(ctx, &t.forward); err != nil {
		return err
	}
	p.listBackward(&c)
	return p.pack(ctx, &t.backward)
}

func (p *Planner) listForward(c *Columns) {
	columns := len(c.Ptr) - 1
	p.next = run.Zeroed(p.next, c.N)
	for _, i := range c.Idx[c.Ptr[0]:c.Ptr[columns]] {
		p.next[i]++
	}
	p.startLines()
	next, stage, idx, val := p.next, p.stage, p.lines.Idx, p.lines.Val
	var floor, deepest int32
	for k := range columns {
		j := c.pivot(k)
		if c.Window > 0 && k%c.Window == 0 {
			floor = deepest + 1
		}
		if stage[j] > 0 {
			stage[j] = max(stage[j], floor)
		}
		deepest = max(deepest, stage[j])
		after := stage[j] + 1
		for e := c.Ptr[k]; e < c.Ptr[k+1]; e++ {
			i := c.Idx[e]
			idx[next[i]], val[next[i]] = j, -c.Val[e]
			next[i]++
			stage[i] = max(stage[i], after)
		}
	}
}

func (p *Planner) listBackward(c *Columns) {
	columns := len(c.Ptr) - 1
	p.next = run.Zeroed(p.next, c.N)
	for k := range columns {
		p.next[c.pivot(k)] = c.Ptr[k+1] - c.Ptr[k]
	}
	p.startLines()
	stage, idx, val := p.stage, p.lines.Idx, p.lines.Val
	var floor, deepest int32
	for k := columns - 1; k >= 0; k-- {
		j := c.pivot(k)
		at, level := p.next[j], int32(0)
		// In reverse, so that in a sorted column the unknown found last is
		// needed last, and the sum can start before it is ready.
		for e := c.Ptr[k+1] - 1; e >= c.Ptr[k]; e-- {
			i := c.Idx[e]
			idx[at], val[at] = i, -c.Val[e]
			at++
			level = max(level, stage[i]+1)
		}
		if c.Window > 0 && (k+1)%c.Window == 0 {
			floor = deepest + 1
		}
		if level > 0 {
			level = max(level, floor)
		}
		stage[j], deepest = level, max(deepest, level)
	}
}

// startLines turns the entry counts in next into the positions where each line
// continues, after its own unknown. An unknown without entries needs no line.
func (p *Planner) startLines() {
	l, n := &p.lines, len(p.next)
	l.Width, l.Ptr = n, run.Resize(l.Ptr, n+1)
	l.Ptr[0] = 0
	for i, count := range p.next {
		l.Ptr[i+1] = l.Ptr[i] + count + min(count, 1)
	}
	entries := int(l.Ptr[n])
	l.Idx, l.Val = run.Empty(l.Idx, entries)[:entries], run.Empty(l.Val, entries)[:entries]
	for i, count := range p.next {
		if at := l.Ptr[i]; count > 0 {
			l.Idx[at], l.Val[at] = int32(i), 1
			p.next[i] = at + 1
		}
	}
	p.stage = run.Zeroed(p.stage, n)
}

// pack sorts the unknowns by stage, leaving out stage 0, and lays them out.
func (p *Planner) pack(ctx context.Context, s *asm.Sliced) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var last int32
	for _, stage := range p.stage {
		last = max(last, stage)
	}
	p.bounds = run.Zeroed(p.bounds, len(p.stage)+2)
	next := p.bounds[:last+2]
	for _, stage := range p.stage {
		next[stage+1]++
	}
	next[1] = 0
	for stage := range last {
		next[stage+2] += next[stage+1]
	}
	p.order = run.Resize(p.order, len(p.stage))[:next[last+1]]
	for i, stage := range p.stage {
		if stage > 0 {
			p.order[next[stage]] = int32(i)
			next[stage]++
		}
	}
	s.Pack(p.lines, p.order, next[:last+1])
	return ctx.Err()
}
