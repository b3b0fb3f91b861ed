// Package transpose turns the matrix of CGNE into that of CGNR.
package transpose

import "github.com/ipcg/ipcg/cg"

// Of is the matrix Gᵀ.
type Of struct{ G cg.Matrix }

func (t *Of) Dims() (rows, cols int)     { cols, rows = t.G.Dims(); return rows, cols }
func (t *Of) MulVec(y, x []float64)      { t.G.MulTransVec(y, x) }
func (t *Of) MulTransVec(y, x []float64) { t.G.MulVec(y, x) }
