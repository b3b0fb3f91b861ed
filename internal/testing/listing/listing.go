// Package listing describes and compares models, for the tests of readers and writers.
package listing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ipcg/ipcg"
)

// Describe puts a model on one line: "min 2 x; r: 1 x in [1,+Inf]; x in [0,4]".
// Default bounds are left out.
func Describe(p *ipcg.Problem) string {
	objective := map[bool]string{false: "min", true: "max"}[p.Maximize]
	rows := make([]string, len(p.RowLower))
	var bounds []string
	for j, name := range p.ColNames {
		objective += fmt.Sprintf(" %v %s", p.Cost[j], name)
		idx, val := p.A.Col(j)
		for k, i := range idx {
			rows[i] += fmt.Sprintf(" %v %s", val[k], name)
		}
		if p.ColLower[j] != 0 || !math.IsInf(p.ColUpper[j], 1) {
			bounds = append(bounds, fmt.Sprintf("%s in [%v,%v]", name, p.ColLower[j], p.ColUpper[j]))
		}
	}
	if p.Constant != 0 {
		objective += fmt.Sprintf(" %+g", p.Constant)
	}
	for i, name := range p.RowNames {
		rows[i] = fmt.Sprintf("%s:%s in [%v,%v]", name, rows[i], p.RowLower[i], p.RowUpper[i])
	}
	return strings.Join(slices.Concat([]string{objective}, rows, bounds), "; ")
}

// Difference names the first part in which two models differ by as much as a bit.
func Difference(a, b *ipcg.Problem) string {
	same := func(x, y []float64) bool {
		return slices.EqualFunc(x, y, func(u, v float64) bool { return math.Float64bits(u) == math.Float64bits(v) })
	}
	aPtr, aIdx, aVal := a.A.Raw()
	bPtr, bIdx, bVal := b.A.Raw()
	switch {
	case a.Name != b.Name || a.ObjectiveName != "" && a.ObjectiveName != b.ObjectiveName:
		return "titles"
	case a.RowNames != nil && !slices.Equal(a.RowNames, b.RowNames) || a.ColNames != nil && !slices.Equal(a.ColNames, b.ColNames):
		return "names"
	case a.Maximize != b.Maximize || !same(a.Cost, b.Cost) || !same([]float64{a.Constant}, []float64{b.Constant}):
		return "objectives"
	case !slices.Equal(aPtr, bPtr) || !slices.Equal(aIdx, bIdx) || !same(aVal, bVal):
		return "matrices"
	case !same(a.RowLower, b.RowLower) || !same(a.RowUpper, b.RowUpper):
		return "row bounds"
	case !same(a.ColLower, b.ColLower) || !same(a.ColUpper, b.ColUpper):
		return "column bounds"
	}
	return ""
}
