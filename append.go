package ipcg

import (
	"fmt"
	"slices"

	"github.com/ipcg/ipcg/csc"
)

// AddColumns appends columns to p. A basis from before remains a good start.
//
// The first call gives p new slices with room to grow, and later ones take time in
// proportion to what they add, amortised. So p may go on sharing its old costs and
// bounds with a copy made between two calls: clone a slice before assigning to it, if
// the copy must not see that.
func (p *Problem) AddColumns(columns ...Column) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	q, n := *p, len(p.Cost)
	if q.room == nil || q.room.owner != p {
		q.room = &room{owner: p}
	}
	r := q.room
	if err := r.appendNames(&q, columns); err != nil {
		return err
	}
	var entries []Coefficient
	for k, c := range columns {
		q.Cost = r.cost.append(q.Cost, c.Cost)
		q.ColLower, q.ColUpper = r.lower.append(q.ColLower, c.Lower), r.upper.append(q.ColUpper, c.Upper)
		if !validBounds(c.Lower, c.Upper) {
			return fmt.Errorf("ipcg: column %s has the bounds [%v, %v]", q.ColName(n+k), c.Lower, c.Upper)
		}
		if !finite(c.Cost) {
			return fmt.Errorf("ipcg: column %s has the cost %v", q.ColName(n+k), c.Cost)
		}
		for _, e := range c.Entries {
			entries = append(entries, Coefficient{e.Index, n + k, e.Value})
		}
	}
	err := q.sortChanges(entries)
	if err == nil {
		q.A, err = r.appendEntries(p.A, len(q.Cost), entries)
	}
	if err == nil {
		*p = q
	}
	return err
}

// A room is the storage into which the slices of one Problem grow. Copies of that
// Problem point to it too, but have another address, and so make their own.
type room struct {
	owner                   *Problem
	cost, lower, upper, val growing[float64]
	ptr, idx                growing[int32]
	names                   growing[string]
	named                   map[string]int // a column of each name in names
}

// A growing slice shows its elements to others, but never its spare capacity.
type growing[T any] []T

// is reports whether shown is all of g, and neither an earlier part nor another slice.
func (g growing[T]) is(shown []T) bool {
	return len(g) == len(shown) && (len(g) == 0 || &g[0] == &shown[0])
}

// append returns shown and then v. It copies shown unless that is g.
func (g *growing[T]) append(shown []T, v T) []T {
	if !g.is(shown) {
		*g = slices.Clip(shown)
	}
	*g = append(*g, v)
	return slices.Clip(*g)
}

// appendNames gives p the names of new columns, unless no column has one.
func (r *room) appendNames(p *Problem, columns []Column) error {
	if len(p.ColNames) == 0 && !slices.ContainsFunc(columns, func(c Column) bool { return c.Name != "" }) {
		return nil
	}
	p.ColNames = padded(p.ColNames, len(p.Cost))
	if r.named == nil || !r.names.is(p.ColNames) {
		r.names, r.named = slices.Clip(p.ColNames), make(map[string]int, len(p.ColNames))
		for j, name := range p.ColNames {
			r.named[name] = j
		}
	}
	for _, c := range columns {
		if j, ok := r.named[c.Name]; ok && c.Name != "" && p.ColNames[j] == c.Name {
			return usedTwice("column", c.Name)
		}
		r.named[c.Name] = len(p.ColNames)
		p.ColNames = r.names.append(p.ColNames, c.Name)
	}
	return nil
}

// appendEntries returns a with n columns. The sorted entries are those of the new ones.
func (r *room) appendEntries(a *csc.Matrix, n int, entries []Coefficient) (*csc.Matrix, error) {
	ptr, idx, val := a.Raw()
	for j := len(ptr) - 1; j < n; j++ {
		for ; len(entries) > 0 && entries[0].Col == j; entries = entries[1:] {
			if e := entries[0]; e.Value != 0 {
				idx, val = r.idx.append(idx, int32(e.Row)), r.val.append(val, e.Value)
			}
		}
		ptr = r.ptr.append(ptr, int32(len(idx)))
	}
	extended := *a
	return &extended, extended.Extend(ptr, idx, val)
}
