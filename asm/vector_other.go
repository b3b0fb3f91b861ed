//go:build !amd64 || purego

package asm

func dot(x, y []float64) float64 {
	if !isShort(x, y) {
		return longDot(x, y)
	}
	return dotGo(x, y)
}

func axpy(y []float64, a float64, x []float64) {
	if isShort(x, y) {
		axpyGo(y, a, x)
	} else {
		longAxpy(y, a, x)
	}
}

func axpyDot(y []float64, a float64, x []float64) float64 { return axpyDotGo(y, a, x) }
func xpay(y []float64, a float64, x []float64)            { xpayGo(y, a, x) }
func mul(dst, x, y []float64)                             { mulGo(dst, x, y) }
func maxAbs(x []float64) float64                          { return maxAbsGo(x) }

func compress(x []float64, idx []int32, val []float64, floor float64, first int32) int {
	return compressGo(x, idx, val, floor, first)
}
