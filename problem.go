package ipcg

import (
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// Infinity is the magnitude from which a bound counts as absent, as in MPS files.
const Infinity = 1e20

// A Problem is the linear program
//
//	minimise or maximise  Costᵀx + Constant
//	subject to            RowLower ≤ A·x ≤ RowUpper
//	                      ColLower ≤  x  ≤ ColUpper
//
// A side without a bound is math.Inf(-1) or math.Inf(1), or anything at or
// beyond ±[Infinity].
type Problem struct {
	Name     string
	Maximize bool
	Cost     []float64
	Constant float64
	A        *csc.Matrix

	RowLower, RowUpper []float64
	ColLower, ColUpper []float64

	// Names are optional: each slice is empty, or has a name for every
	// row or column.
	ObjectiveName      string
	RowNames, ColNames []string

	// Integer lists, in ascending order, the columns that were integer in a file
	// that was read with Relax. Solvers and the MPS and LP writers ignore it.
	Integer []int `json:",omitempty"`

	vars []*variable // of the first columns, if a Builder made them
	room *room       // for AddColumns
}

// RowName returns the name of row i, or R followed by i if it has none.
func (p *Problem) RowName(i int) string { return nameOf(p.RowNames, 'R', i) }

// ColName returns the name of column j, or C followed by j if it has none.
func (p *Problem) ColName(j int) string { return nameOf(p.ColNames, 'C', j) }

func nameOf(names []string, prefix rune, k int) string {
	if k < len(names) && names[k] != "" {
		return names[k]
	}
	return fmt.Sprintf("%c%d", prefix, k)
}

// Objective returns Costᵀx + Constant, summed in 32 digits and then rounded.
func (p *Problem) Objective(x []float64) float64 {
	sum := dd.Sum{Hi: p.Constant}
	for j, c := range p.Cost {
		sum = sum.PlusProduct(c, x[j])
	}
	if !finite(sum.Hi) {
		return sum.Hi
	}
	return sum.Value()
}

// Validate reports the first thing that makes p meaningless: a slice of the
// wrong length, a NaN, an infinite cost or entry, or a bound that is infinite
// on the wrong side. Crossed bounds are valid; they make p infeasible.
func (p *Problem) Validate() error {
	if err := p.validateShape(); err != nil {
		return err
	}
	m, n := p.A.Dims()
	if !finite(p.Constant) {
		return fmt.Errorf("ipcg: the objective constant is %v", p.Constant)
	}
	for i := range m {
		if !validBounds(p.RowLower[i], p.RowUpper[i]) {
			return fmt.Errorf("ipcg: row %s has the bounds [%v, %v]", p.RowName(i), p.RowLower[i], p.RowUpper[i])
		}
	}
	for j := range n {
		if !validBounds(p.ColLower[j], p.ColUpper[j]) {
			return fmt.Errorf("ipcg: column %s has the bounds [%v, %v]", p.ColName(j), p.ColLower[j], p.ColUpper[j])
		}
		if !finite(p.Cost[j]) {
			return fmt.Errorf("ipcg: column %s has the cost %v", p.ColName(j), p.Cost[j])
		}
		idx, val := p.A.Col(j)
		for k, v := range val {
			if !finite(v) {
				return fmt.Errorf("ipcg: row %s, column %s has the entry %v", p.RowName(int(idx[k])), p.ColName(j), v)
			}
		}
	}
	return nil
}

func (p *Problem) validateShape() error {
	if p == nil {
		return errors.New("ipcg: the problem is nil")
	}
	if p.A == nil {
		return errors.New("ipcg: the problem has no matrix A")
	}
	m, n := p.A.Dims()
	for _, f := range [...]struct {
		name      string
		got, want int
		optional  bool
	}{
		{"Cost", len(p.Cost), n, false},
		{"ColLower", len(p.ColLower), n, false},
		{"ColUpper", len(p.ColUpper), n, false},
		{"ColNames", len(p.ColNames), n, true},
		{"RowLower", len(p.RowLower), m, false},
		{"RowUpper", len(p.RowUpper), m, false},
		{"RowNames", len(p.RowNames), m, true},
	} {
		if f.got != f.want && (f.got > 0 || !f.optional) {
			return fmt.Errorf("ipcg: %s has length %d, but A has %d rows and %d columns", f.name, f.got, m, n)
		}
	}
	return nil
}

func validBounds(lower, upper float64) bool {
	return lower < Infinity && upper > -Infinity
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
