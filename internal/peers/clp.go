package peers

/*
#cgo CFLAGS: -I/usr/include/coin
#cgo LDFLAGS: -lClp -lCoinUtils
#include <Clp_C_Interface.h>
*/
import "C"

import (
	"math"
	"slices"
	"unsafe"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
)

// A Clp is a model in Clp's simplex solver.
type Clp struct{ model unsafe.Pointer }

// NewClp copies a minimisation whose absent bounds are infinities, and a basis of it.
func NewClp(p *ipcg.Problem, basis *ipcg.Basis) Clp {
	c := Clp{C.Clp_newModel()}
	m, n := p.A.Dims()
	ptr, idx, val := p.A.Raw()
	C.Clp_setLogLevel(c.model, 0)
	C.Clp_loadProblem(c.model, C.int(n), C.int(m), ints(ptr), ints(idx), doubles(val),
		limits(p.ColLower), limits(p.ColUpper), doubles(p.Cost), limits(p.RowLower), limits(p.RowUpper))
	C.Clp_copyinStatus(c.model, (*C.uchar)(&clpStatuses(basis)[0]))
	return c
}

func clpStatuses(basis *ipcg.Basis) (statuses []byte) {
	codes := [...]byte{ipcg.AtZero: 0, ipcg.Basic: 1, ipcg.AtUpper: 2, ipcg.AtLower: 3}
	for _, status := range slices.Concat(basis.Cols, basis.Rows) {
		statuses = append(statuses, codes[status])
	}
	return statuses
}

func limits(bounds []float64) *C.double {
	finite := make([]float64, len(bounds))
	for k, b := range bounds {
		finite[k] = min(max(b, -math.MaxFloat64), math.MaxFloat64)
	}
	return doubles(finite)
}

// Solve runs the dual or the primal method from the present basis. It returns the
// objective without its constant, if that is optimal.
func (c Clp) Solve(dual bool) (objective float64, optimal bool) {
	if dual {
		C.Clp_dual(c.model, 0)
	} else {
		C.Clp_primal(c.model, 0)
	}
	return float64(C.Clp_objectiveValue(c.model)), C.Clp_status(c.model) == 0
}

// Become changes the model into p, which differs in its bounds or its costs, or by
// one last row or column. The basis stays.
func (c Clp) Become(p *ipcg.Problem) {
	m, n := p.A.Dims()
	if int(C.Clp_numberColumns(c.model)) < n {
		c.AddLastColumn(p)
	}
	if int(C.Clp_numberRows(c.model)) < m {
		var byRow csc.Matrix
		byRow.Transpose(p.A)
		idx, val := byRow.Col(m - 1)
		C.Clp_addRows(c.model, 1, limits(p.RowLower[m-1:]), limits(p.RowUpper[m-1:]), ints([]int32{0, int32(len(idx))}), ints(idx), doubles(val))
	}
	C.Clp_chgColumnLower(c.model, limits(p.ColLower))
	C.Clp_chgColumnUpper(c.model, limits(p.ColUpper))
	C.Clp_chgObjCoefficients(c.model, doubles(p.Cost))
}

// AddLastColumn appends the last column of p. The basis stays.
func (c Clp) AddLastColumn(p *ipcg.Problem) {
	j := len(p.Cost) - 1
	idx, val := p.A.Col(j)
	C.Clp_addColumns(c.model, 1, limits(p.ColLower[j:]), limits(p.ColUpper[j:]), doubles(p.Cost[j:]),
		ints([]int32{0, int32(len(idx))}), ints(idx), doubles(val))
}

// Free releases the model.
func (c Clp) Free() { C.Clp_deleteModel(c.model) }
