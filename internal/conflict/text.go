package conflict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/text"
)

// mostTerms is how many terms of a row are written out.
const mostTerms = 8

// Texts returns each member as its author would write it: "x <= 3" for a column, and
// "demand: x + 2 y >= 10" for a row.
func (s Set) Texts(p *ipcg.Problem) []string {
	rows, _ := s.Split()
	rows = slices.CompactFunc(slices.Clone(rows), func(a, b Member) bool { return a.Index == b.Index })
	a, cols := rows.matrix(p)
	var byRow csc.Matrix
	byRow.Transpose(a)
	texts := make([]string, len(s))
	for k, m := range s {
		if m.IsRow {
			idx, val := byRow.Col(min(k, len(rows)-1)) // only crossed bounds share a row
			texts[k] = p.RowName(m.Index) + ": " + sum(val, func(k int) string { return p.ColName(cols[idx[k]]) })
		} else {
			texts[k] = p.ColName(m.Index)
		}
		texts[k] += m.Relation()
	}
	return texts
}

// Relation returns the end of the member's text, such as " <= 3".
func (m *Member) Relation() string {
	if m.Side() == ipcg.AtLower {
		return " >= " + exact(m.Bound)
	}
	return " <= " + exact(m.Bound)
}

func sum(coefficients []float64, name func(int) string) string {
	if len(coefficients) == 0 {
		return "0"
	}
	var b strings.Builder
	for k, v := range coefficients[:min(len(coefficients), mostTerms)] {
		switch {
		case k == 0 && v < 0:
			b.WriteString("-")
		case v < 0:
			b.WriteString(" - ")
		case k > 0:
			b.WriteString(" + ")
		}
		if math.Abs(v) != 1 {
			b.WriteString(exact(math.Abs(v)) + " ")
		}
		b.WriteString(name(k))
	}
	if rest := len(coefficients) - mostTerms; rest > 0 {
		fmt.Fprintf(&b, " + (%d more)", rest)
	}
	return b.String()
}

func exact(v float64) string { return string(text.AppendNumber(nil, v)) }
