package ipm

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/conflict"
	"github.com/ipcg/ipcg/internal/driver"
)

// A ConflictSet is bounds of rows and columns that cannot all hold, even if the
// model had no others.
type ConflictSet struct {
	// Result is that of solving the model. Unless its Status is Infeasible, the set is empty.
	Result *Result
	// Rows and Cols are in the order of the model.
	Rows, Cols []ConflictBound
	// Irreducible says that without any one of the bounds the others can hold. It is
	// false if a limit or a numerical failure has left that open.
	Irreducible bool
}

// A ConflictBound is the lower or the upper bound of a row or a column.
type ConflictBound struct {
	Index int
	Name  string
	Side  ipcg.BasisStatus // AtLower or AtUpper
	Value float64
	// Miss is how far this bound would have to give way for the set to hold, with the
	// others as they are. If the set is not irreducible, it is at least that far.
	Miss float64
	// Text is the bound as an inequality, such as "x <= 3" or "demand: x + 2 y >= 10".
	// A long row is cut short.
	Text string
}

// Conflict solves p as [Solve] does and, if p is infeasible, says why. Of several
// conflicts it finds one. The limits of ctx, TimeLimit and MaxPivots cover the whole
// search, and after one of them the set is the smallest so far.
func Conflict(ctx context.Context, p *ipcg.Problem, opt Options) (*ConflictSet, error) {
	began := time.Now()
	res, err := Solve(ctx, p, opt)
	if err != nil {
		return nil, err
	}
	c := &ConflictSet{Result: res}
	var set conflict.Set
	switch {
	case res.Status != Infeasible:
		return c, nil
	case res.Farkas == nil:
		set, c.Irreducible = conflict.Crossed(p, res.CrossedRow, res.CrossedCol), true
	default:
		set, c.Irreducible = conflict.Reduce(p, conflict.Support(p, res.Farkas), resolver(ctx, began, opt, &res.Stats))
		set.Prove(p, res.Farkas)
	}
	texts, margin := set.Texts(p), set.Margin()
	for k, m := range set {
		list, name := &c.Cols, p.ColName
		if m.IsRow {
			list, name = &c.Rows, p.RowName
		}
		*list = append(*list, ConflictBound{m.Index, name(m.Index), m.Side(), m.Bound, margin / math.Abs(m.Multiplier), texts[k]})
	}
	res.Stats.Other += time.Since(began) - res.Stats.Time
	res.Stats.Time = time.Since(began)
	return c, nil
}

// resolver returns warm solves on one Solver, within what is left of the limits in opt.
// It adds their pivots to the stats.
func resolver(ctx context.Context, began time.Time, opt Options, stats *Stats) conflict.Solver {
	var s Solver
	return func(p *ipcg.Problem, start *ipcg.Basis) (driver.Status, []float64, *ipcg.Basis) {
		warm := Options{Algorithm: Simplex, Start: start, Threads: opt.Threads, MemoryLimit: opt.MemoryLimit}
		if opt.TimeLimit > 0 {
			warm.TimeLimit = max(opt.TimeLimit-time.Since(began), time.Nanosecond)
		}
		if opt.MaxPivots > 0 {
			if warm.MaxPivots = opt.MaxPivots - stats.Pivots; warm.MaxPivots <= 0 {
				return driver.IterationLimit, nil, nil
			}
		}
		res, err := s.Solve(ctx, p, warm)
		if err != nil {
			return driver.NumericalFailure, nil, nil
		}
		stats.Pivots += res.Stats.Pivots
		return driver.Status(res.Status), res.Farkas, res.Basis
	}
}

// String lists the bounds under a heading, one on each line.
func (c *ConflictSet) String() string {
	if len(c.Rows)+len(c.Cols) == 0 {
		return "No conflict was found.\n"
	}
	var b strings.Builder
	if c.Irreducible {
		b.WriteString("These bounds cannot all hold. Moving any one by its miss ends this conflict:\n")
	} else {
		b.WriteString("These bounds cannot all hold. The set is not proved irreducible, so fewer may conflict:\n")
	}
	fmt.Fprintf(&b, "  %12s\n", "miss")
	for k, bound := range slices.Concat(c.Rows, c.Cols) {
		kind := "row"
		if k >= len(c.Rows) {
			kind = "column"
		}
		fmt.Fprintf(&b, "  %12.6g  %-6s  %s\n", bound.Miss, kind, bound.Text)
	}
	return b.String()
}
