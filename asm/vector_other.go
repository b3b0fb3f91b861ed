//go:build !amd64 || purego

package asm

func dot(x, y []float64) float64                          { return dotGo(x, y) }
func axpy(y []float64, a float64, x []float64)            { axpyGo(y, a, x) }
func axpyDot(y []float64, a float64, x []float64) float64 { return axpyDotGo(y, a, x) }
func xpay(y []float64, a float64, x []float64)            { xpayGo(y, a, x) }
func mul(dst, x, y []float64)                             { mulGo(dst, x, y) }
func maxAbs(x []float64) float64                          { return maxAbsGo(x) }
