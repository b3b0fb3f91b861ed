// Package conflict finds an irreducible infeasible set of row and column bounds, from
// a Farkas vector. That takes a few warm solves of the part of the model that the
// vector uses, and one more for each bound whose multiplier may be noise.
package conflict

import (
	"math"
	"slices"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// cancelled is the share of its terms up to which ipcg.Checker takes a sum for 0.
const cancelled = 4 * dd.Epsilon

// A Member is one bound of a row or of a column.
type Member struct {
	IsRow bool
	Index int
	Bound float64
	// Multiplier is positive for a lower bound, and negative for an upper one. With
	// these, the rows and columns of a Set add up to 0, and the bounds to more.
	Multiplier float64

	weight float64 // the multiplier's largest term
	needed bool    // the rest of the Set is feasible
}

// Side returns AtLower or AtUpper.
func (m *Member) Side() ipcg.BasisStatus {
	if m.Multiplier > 0 {
		return ipcg.AtLower
	}
	return ipcg.AtUpper
}

// A Set is bounds that cannot all hold: those of rows and then of columns, each by index.
type Set []Member

// Margin returns the amount by which the bounds, times their multipliers, contradict each other.
func (s Set) Margin() float64 {
	var sum dd.Sum
	for _, m := range s {
		sum = sum.PlusProduct(m.Multiplier, m.Bound)
	}
	return sum.Value()
}

// Split returns the members that are rows, and those that are columns.
func (s Set) Split() (rows, cols Set) {
	k := slices.IndexFunc(s, func(m Member) bool { return !m.IsRow })
	if k < 0 {
		return s, nil
	}
	return s[:k], s[k:]
}

// Support returns the bounds that a Farkas vector of p relies on.
func Support(p *ipcg.Problem, farkas []float64) (s Set) {
	var cols Set
	largest := make([]float64, len(farkas)) // entry of each row
	for j := range p.Cost {
		sum, size := dd.Sum{}, 0.0
		idx, val := p.A.Col(j)
		for k, i := range idx {
			sum, size = sum.PlusProduct(val[k], farkas[i]), size+math.Abs(val[k]*farkas[i])
			largest[i] = max(largest[i], math.Abs(val[k]))
		}
		z := -sum.Value()
		if bound := boundFor(z, p.ColLower[j], p.ColUpper[j]); math.Abs(z) > cancelled*size && math.Abs(bound) < ipcg.Infinity {
			cols = append(cols, Member{Index: j, Bound: bound, Multiplier: z, weight: math.Abs(z)})
		}
	}
	for i, y := range farkas {
		if y != 0 {
			s = append(s, Member{IsRow: true, Index: i, Bound: boundFor(y, p.RowLower[i], p.RowUpper[i]), Multiplier: y, weight: math.Abs(y) * largest[i]})
		}
	}
	return append(s, cols...)
}

func boundFor(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return lower
	}
	return upper
}

// Crossed returns the irreducible Set of a row whose bounds cross or, if row is −1, of such a column.
func Crossed(p *ipcg.Problem, row, col int) Set {
	if row < 0 {
		return Set{{Index: col, Bound: p.ColLower[col], Multiplier: 1}, {Index: col, Bound: p.ColUpper[col], Multiplier: -1}}
	}
	s := Set{{IsRow: true, Index: row, Bound: p.RowLower[row], Multiplier: 1}, {IsRow: true, Index: row, Bound: p.RowUpper[row], Multiplier: -1}}
	switch a, _ := s[:1].matrix(p); {
	case a.Nonzeros() > 0:
		return s
	case s[0].Bound > 0: // which an empty row violates by itself
		return s[:1]
	}
	return s[1:]
}

// matrix returns the nonzeros of p in the rows of s, which must differ. It has only
// the columns that these touch, and cols lists them.
func (s Set) matrix(p *ipcg.Problem) (a *csc.Matrix, cols []int) {
	rows, _ := s.Split()
	number := make([]int32, len(p.RowLower)) // from 1
	for k, m := range rows {
		number[m.Index] = int32(k + 1)
	}
	ptr, idx, val := []int32{0}, []int32(nil), []float64(nil)
	for j := range p.Cost {
		allIdx, allVal := p.A.Col(j)
		for k, i := range allIdx {
			if number[i] > 0 && allVal[k] != 0 {
				idx, val = append(idx, number[i]-1), append(val, allVal[k])
			}
		}
		if end := int32(len(idx)); end > ptr[len(cols)] {
			ptr, cols = append(ptr, end), append(cols, j)
		}
	}
	a = new(csc.Matrix)
	_ = a.Reset(len(rows), len(cols), ptr, idx, val) // a part of a valid matrix is valid
	return a, cols
}

// Prove overwrites farkas with the multipliers of the rows of s, if they pass the check on all of p.
func (s Set) Prove(p *ipcg.Problem, farkas []float64) {
	y := make([]float64, len(farkas))
	rows, _ := s.Split()
	for _, m := range rows {
		y[m.Index] = m.Multiplier
	}
	if new(ipcg.Checker).Infeasible(p, y).OK {
		copy(farkas, y)
	}
}
