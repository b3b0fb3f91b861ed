package chol

import (
	"context"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// panelCols is the width to which supernodes are cut. Wider panels scatter
// less often, but overflow the second-level cache and waste more above their
// diagonals.
const panelCols = 192

// panels lay out the last columns of a factor as dense blocks.
type panels struct {
	border  int32     // the first column of a border that comes last
	signs   []float64 // of the pivots; empty if all are positive
	list    []panel
	of      []int32 // the panel of each column
	rows    []int32
	values  int
	store   []float64 // room for the values in either precision
	updates []update
	// The panels from parts[k] up to parts[k+1] are whole subtrees. They
	// update only each other and the top, which starts at column top.
	parts []int32
	top   int32
	// The top is factored in pieces, each from one of these up to the next.
	pieces []spot
}

// A panel is cols columns from first on. Its rows start with those columns.
type panel struct {
	first, cols           int32
	rowsAt, height        int32
	belowTop              int32 // how many of its rows come before the top, in a subtree
	updatesAt, updatesEnd int32
	negative              bool // its pivots are
	valAt                 int
}

// An update says that the rows from up to to of a source panel are columns of a later one.
type update struct{ source, from, to int32 }

func wholeStrips(rows int) int { return (rows + asm.StripRows - 1) &^ (asm.StripRows - 1) }

// alignment is a cache line of values in either precision.
const alignment = 16

func aligned(values int) int { return (values + alignment - 1) &^ (alignment - 1) }

// index returns the position of the panel's entry (i, j) among the factor's values.
func (p *panel) index(i, j int) int {
	return p.valAt + asm.Panel[float64]{Cols: int(p.cols)}.Index(i, j)
}

// topPanel returns the first panel of the top.
func (ps *panels) topPanel() int32 { return ps.parts[len(ps.parts)-1] }

func (ps *panels) rowsOf(p *panel) []int32 { return ps.rows[p.rowsAt:][:p.height] }

// start begins a layout with room for rowIndices, and
// with the first reserved values left to the caller.
func (ps *panels) start(in *input, rowIndices, reserved int) {
	ps.border, ps.signs = int32(in.unknowns()), in.signs
	ps.list, ps.values = ps.list[:0], aligned(reserved)
	ps.of, ps.rows = run.Resize(ps.of, in.n), run.Resize(ps.rows, rowIndices)
}

// add appends a supernode, whose rows the caller puts at rows[rowsAt:].
func (ps *panels) add(s supernode, rowsAt int32) {
	for done := int32(0); done < s.cols; {
		end := s.cols
		if done < s.positive {
			end = s.positive
		}
		p := panel{
			first: s.first + done, cols: min(panelCols, end-done), negative: done >= s.positive,
			rowsAt: rowsAt + done, height: s.height - done, valAt: ps.values,
		}
		for j := range p.cols {
			ps.of[p.first+j] = int32(len(ps.list))
		}
		ps.values += aligned(wholeStrips(int(p.height)) * int(p.cols))
		ps.list = append(ps.list, p)
		done += p.cols
	}
}

// link ends the layout: it lists the updates of each panel, in the order of
// their sources. subtrees are the columns at which the parts and the top start.
func (ps *panels) link(ctx context.Context, subtrees []int32) error {
	ps.top, ps.parts = subtrees[len(subtrees)-1], run.Resize(ps.parts, len(subtrees))
	for k, first := range subtrees {
		at, _ := slices.BinarySearchFunc(ps.list, first, func(p panel, first int32) int { return int(p.first - first) })
		ps.parts[k] = int32(at)
	}
	if err := ps.eachUpdate(ctx, func(target *panel, _ update) { target.updatesEnd++ }); err != nil {
		return err
	}
	total := int32(0)
	for k := range ps.list {
		p := &ps.list[k]
		p.updatesAt, p.updatesEnd, total = total, total, total+p.updatesEnd
		p.belowTop = p.height
		if p.first < ps.top {
			p.belowTop = search(ps.rowsOf(p), ps.top)
		}
	}
	ps.updates, ps.store = run.Resize(ps.updates, int(total)), run.Resize(ps.store, ps.values)
	err := ps.eachUpdate(ctx, func(target *panel, u update) {
		ps.updates[target.updatesEnd] = u
		target.updatesEnd++
	})
	if err == nil {
		ps.cutTop()
	}
	return err
}

func (ps *panels) eachUpdate(ctx context.Context, visit func(target *panel, u update)) error {
	m := run.NewMeter(ctx)
	for k := 0; k < len(ps.list) && !m.Spend(int(ps.list[k].height)); k++ {
		source := &ps.list[k]
		rows := ps.rowsOf(source)
		for from := source.cols; from < source.height; {
			target, to := &ps.list[ps.of[rows[from]]], from+1
			for to < source.height && rows[to] < target.first+target.cols {
				to++
			}
			visit(target, update{int32(k), from, to})
			from = to
		}
	}
	return m.Err
}

// search returns how many of the sorted numbers are below limit.
func search(sorted []int32, limit int32) int32 {
	at, _ := slices.BinarySearch(sorted, limit)
	return int32(at)
}
