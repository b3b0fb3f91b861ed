package peers

/*
#cgo CXXFLAGS: -I/usr/include/coin
void *clp_new(int rows, int cols, const int *ptr, const int *idx, const double *val, const double *colLower,
              const double *colUpper, const double *cost, const double *rowLower, const double *rowUpper);
void clp_free(void *model);
void clp_set_bounds(void *model, int col, double lower, double upper);
unsigned char *clp_statuses(void *model);
int clp_dual(void *model, int options, double *objective, int *pivots);
*/
import "C"

import (
	"math"
	"unsafe"

	"github.com/ipcg/ipcg"
)

// A KeptClp is a model in Clp that keeps its work areas from one solve to the next, as
// Cbc has it do.
type KeptClp struct {
	model unsafe.Pointer
	// Statuses is Clp's own array, by column and then by row.
	Statuses []byte
}

// NewKeptClp copies a minimisation whose absent bounds are infinities, and a basis of it.
func NewKeptClp(p *ipcg.Problem, basis *ipcg.Basis) KeptClp {
	m, n := p.A.Dims()
	ptr, idx, val := p.A.Raw()
	model := C.clp_new(C.int(m), C.int(n), ints(ptr), ints(idx), doubles(val),
		limits(p.ColLower), limits(p.ColUpper), doubles(p.Cost), limits(p.RowLower), limits(p.RowUpper))
	c := KeptClp{model, unsafe.Slice((*byte)(C.clp_statuses(model)), m+n)}
	copy(c.Statuses, clpStatuses(basis))
	return c
}

// SetBounds changes those of a column.
func (c KeptClp) SetBounds(col int, lower, upper float64) {
	C.clp_set_bounds(c.model, C.int(col), C.double(max(lower, -math.MaxFloat64)), C.double(min(upper, math.MaxFloat64)))
}

// Dual runs the dual method, on the old factors if the basis is the one that the last
// call ended with. It returns the objective without its constant, if that is optimal.
func (c KeptClp) Dual(sameBasis bool) (objective float64, pivots int, optimal bool) {
	const keepWorkAreas, keepFactors = 1, 2
	options := C.int(keepWorkAreas)
	if sameBasis {
		options |= keepFactors
	}
	var value C.double
	var count C.int
	status := C.clp_dual(c.model, options, &value, &count)
	return float64(value), int(count), status == 0
}

// Free releases the model.
func (c KeptClp) Free() { C.clp_free(c.model) }
