// Package draft holds the parts of a model being read that mean the same in MPS
// and in the LP format: its columns with their bounds, and what is refused.
package draft

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// Flags say what a file has given a column.
type Flags uint8

const (
	HasLower Flags = 1 << iota
	HasUpper
	Integer
	// FirstFree is the first flag that a format may use for itself.
	FirstFree
)

// Columns are those read so far, but for their entries.
type Columns struct {
	Settings text.Settings
	Warnings *text.Warnings

	Names text.Names
	Cost  []float64
	Flags []Flags

	lower, upper  []float64 // from the first bound on
	negativeUpper []boundLine

	integers     int
	FirstInteger int // the line that made a column so
}

type boundLine struct {
	column int32
	line   int
}

// Quoted returns the name of column j, for a message.
func (c *Columns) Quoted(j int32) text.Quoted { return text.Quoted(c.Names.Name(j)) }

// Declare returns the number of a column, and whether it is new.
func (c *Columns) Declare(name []byte) (j int32, added bool, err error) {
	j, added, err = c.Names.Add(name)
	if !added {
		return j, false, err
	}
	if int(j) >= c.Settings.MaxColumns {
		return j, false, text.LimitError(c.Settings.MaxColumns, "columns", "MaxColumns")
	}
	c.Cost, c.Flags = text.Push(c.Cost, 0), text.Push(c.Flags, 0)
	return j, true, nil
}

// MarkInteger makes column j integer, as a line asks, or refuses that.
func (c *Columns) MarkInteger(j int32, line int) error {
	if !c.Settings.Relax {
		return fmt.Errorf("column %v is integer: only linear programs are supported; -relax (Reader.Relax) reads the continuous relaxation", c.Quoted(j))
	}
	if c.Flags[j]&Integer == 0 {
		c.Flags[j] |= Integer
		c.integers++
		c.FirstInteger = cmp.Or(c.FirstInteger, line)
	}
	return nil
}

// defaultBounds gives [0, ∞) to the columns that have no bounds yet.
func (c *Columns) defaultBounds() {
	if n := len(c.Cost); len(c.lower) < n {
		c.lower, c.upper = text.Extended(c.lower, n, 0), text.Extended(c.upper, n, math.Inf(1))
	}
}

// SetBounds gives column j those of the two bounds that sides names.
func (c *Columns) SetBounds(j int32, sides Flags, lower, upper float64, line int) {
	c.defaultBounds()
	overrides := false
	set := func(side Flags, bound *float64, v float64) {
		if sides&side != 0 {
			overrides = overrides || c.Flags[j]&side != 0 && *bound != v && !math.IsInf(*bound, 0)
			*bound = v
			c.Flags[j] |= side
		}
	}
	set(HasLower, &c.lower[j], AsBound(lower))
	set(HasUpper, &c.upper[j], AsBound(upper))
	if overrides {
		c.Warnings.Add(line, "column %v has this bound already: the later one is used", c.Quoted(j))
	}
	if c.onlyNegativeUpper(j) {
		c.negativeUpper = append(c.negativeUpper, boundLine{j, line})
	}
}

func (c *Columns) onlyNegativeUpper(j int32) bool { return c.upper[j] < 0 && c.Flags[j]&HasLower == 0 }

// CheckBounds refuses a bound of column j that is infinite on the wrong side.
func (c *Columns) CheckBounds(j int32) error {
	if math.IsInf(c.lower[j], 1) || math.IsInf(c.upper[j], -1) {
		return fmt.Errorf("column %v cannot have the bounds [%v, %v]", c.Quoted(j), c.lower[j], c.upper[j])
	}
	return nil
}

// Finish gives p the columns. The formats differ on a column with a negative upper
// bound and no lower one, so it calls negativeUpper for each line that left one so.
func (c *Columns) Finish(p *ipcg.Problem, negativeUpper func(j int32, line int)) {
	c.defaultBounds()
	p.ColNames, p.Cost, p.ColLower, p.ColUpper = c.Names.Strings(), c.Cost, c.lower, c.upper
	for _, b := range c.negativeUpper {
		if c.onlyNegativeUpper(b.column) && c.lower[b.column] == 0 {
			negativeUpper(b.column, b.line)
		}
	}
	if c.integers == 0 {
		return
	}
	c.Warnings.Add(c.FirstInteger, "integer columns are read as continuous: %d in all", c.integers)
	p.Integer = make([]int, 0, c.integers)
	for j, flags := range c.Flags {
		if flags&Integer != 0 {
			p.Integer = append(p.Integer, j)
		}
	}
}

// AsBound makes v infinite if it is large enough to stand for no bound.
func AsBound(v float64) float64 {
	if math.Abs(v) >= ipcg.Infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// Unsupported returns the error for what is no part of a linear program.
func Unsupported(what string) error {
	return fmt.Errorf("%s: only linear programs are supported", what)
}
