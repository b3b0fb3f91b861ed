// Package peers wraps OpenBLAS, Eigen, CHOLMOD and Clp so that its benchmarks can
// time them, and gonum, beside ipcg. It is a module of its own because it needs cgo
// and Debian's libopenblas-dev, libeigen3-dev, libsuitesparse-dev and coinor-libclp-dev.
package peers

/*
#cgo CFLAGS: -O2 -I/usr/include/suitesparse
#cgo CXXFLAGS: -O3 -march=native -DNDEBUG -I/usr/include/eigen3 -w
#cgo LDFLAGS: -lcholmod -lopenblas
#include <cblas.h>
#include <cholmod.h>
#include <stdlib.h>

void *eigen_new(int rows, int cols, const int *ptr, const int *idx, const double *val, const double *d);
void eigen_apply(void *normal, double *y, const double *p);
int eigen_solve(void *normal, int method, double *x, const double *b, double tol, int limit);
void eigen_free(void *normal);

// The repetitions run in C, so that the cost of a cgo call is not charged to the peer.
static double dots(int times, int n, double *x, double *y) {
	double sum = 0;
	while (times-- > 0) sum = cblas_ddot(n, x, 1, y, 1);
	return sum;
}

static void axpys(int times, int n, double a, double *x, double *y) {
	while (times-- > 0) cblas_daxpy(n, a, x, 1, y, 1);
}
*/
import "C"

import (
	"errors"
	"unsafe"

	"github.com/ipcg/ipcg/csc"
)

func init() { C.openblas_set_num_threads(1) }

func doubles(v []float64) *C.double { return (*C.double)(unsafe.SliceData(v)) }
func ints(v []int32) *C.int         { return (*C.int)(unsafe.SliceData(v)) }

// OpenBLASCore names the kernels that OpenBLAS chose.
func OpenBLASCore() string { return C.GoString(C.openblas_get_corename()) }

// Dot computes xᵀy with OpenBLAS, the given number of times.
func Dot(times int, x, y []float64) float64 {
	return float64(C.dots(C.int(times), C.int(len(x)), doubles(x), doubles(y)))
}

// Axpy does y += a·x with OpenBLAS, the given number of times.
func Axpy(times int, y []float64, a float64, x []float64) {
	C.axpys(C.int(times), C.int(len(x)), C.double(a), doubles(x), doubles(y))
}

// An Eigen is A·D·Aᵀ as Eigen's sparse matrix and a diagonal.
type Eigen struct{ normal unsafe.Pointer }

// NewEigen copies a and d.
func NewEigen(a *csc.Matrix, d []float64) Eigen {
	rows, cols := a.Dims()
	ptr, idx, val := a.Raw()
	return Eigen{C.eigen_new(C.int(rows), C.int(cols), ints(ptr), ints(idx), doubles(val), doubles(d))}
}

// Apply sets y = A·D·Aᵀ·p.
func (e Eigen) Apply(y, p []float64) { C.eigen_apply(e.normal, doubles(y), doubles(p)) }

// An EigenMethod is one of Eigen's solvers.
type EigenMethod int

// The first four are ConjugateGradient, on both triangles.
const (
	Plain                EigenMethod = iota
	Diagonal                         // with DiagonalPreconditioner
	IncompleteNatural                // with IncompleteCholesky, in the order given
	IncompleteAMD                    // the same, in its default order
	SimplicialLDLT                   // the complete factor, in its default order; it takes no iterations
	LeastSquares                     // LeastSquaresConjugateGradient, with its default preconditioner
	UnscaledLeastSquares             // the same without
)

// Solve sets a method up for A, and solves A·x = b from 0 in at most limit iterations.
func (e Eigen) Solve(method EigenMethod, x, b []float64, tol float64, limit int) (iterations int, converged bool) {
	iterations = int(C.eigen_solve(e.normal, C.int(method), doubles(x), doubles(b), C.double(tol), C.int(limit)))
	return iterations, iterations >= 0
}

// Free releases the copy.
func (e Eigen) Free() { C.eigen_free(e.normal) }

// A Cholmod is a symmetric matrix and CHOLMOD's factor of it.
type Cholmod struct {
	common *C.cholmod_common
	matrix *C.cholmod_sparse
	factor *C.cholmod_factor
}

// NewCholmod copies a.
func NewCholmod(a *csc.Matrix) *Cholmod {
	n, _ := a.Dims()
	ptr, idx, val := a.Raw()
	c := &Cholmod{common: (*C.cholmod_common)(C.malloc(C.sizeof_cholmod_common))}
	C.cholmod_start(c.common)
	c.matrix = C.cholmod_allocate_sparse(C.size_t(n), C.size_t(n), C.size_t(len(idx)), 1, 1, 1, C.CHOLMOD_REAL, c.common)
	copy(unsafe.Slice((*int32)(c.matrix.p), len(ptr)), ptr)
	copy(unsafe.Slice((*int32)(c.matrix.i), len(idx)), idx)
	copy(unsafe.Slice((*float64)(c.matrix.x), len(val)), val)
	return c
}

// Analyze orders the matrix: by the better of AMD and METIS if thorough, and
// otherwise as CHOLMOD does by default, which tries METIS only where AMD does badly.
func (c *Cholmod) Analyze(thorough bool) {
	c.freeFactor()
	c.common.nmethods = 0
	if thorough {
		c.common.nmethods = 3 // a given order (none), AMD, METIS
	}
	c.factor = C.cholmod_analyze(c.matrix, c.common)
}

// Flops returns the operations of a factorisation.
func (c *Cholmod) Flops() float64 { return float64(c.common.fl) }

// Factor computes the factor.
func (c *Cholmod) Factor() error {
	C.cholmod_factorize(c.matrix, c.factor, c.common)
	if c.common.status != C.CHOLMOD_OK {
		return errors.New("CHOLMOD failed")
	}
	return nil
}

// Solve sets x to the solution of A·x = b.
func (c *Cholmod) Solve(x, b []float64) {
	n := C.size_t(len(b))
	rhs := C.cholmod_allocate_dense(n, 1, n, C.CHOLMOD_REAL, c.common)
	copy(unsafe.Slice((*float64)(rhs.x), n), b)
	solution := C.cholmod_solve(C.CHOLMOD_A, c.factor, rhs, c.common)
	copy(x, unsafe.Slice((*float64)(solution.x), n))
	C.cholmod_free_dense(&rhs, c.common)
	C.cholmod_free_dense(&solution, c.common)
}

func (c *Cholmod) freeFactor() {
	factor := c.factor
	C.cholmod_free_factor(&factor, c.common)
	c.factor = nil
}

// Free releases the matrix and the factor.
func (c *Cholmod) Free() {
	c.freeFactor()
	matrix := c.matrix
	C.cholmod_free_sparse(&matrix, c.common)
	C.cholmod_finish(c.common)
	C.free(unsafe.Pointer(c.common))
}
