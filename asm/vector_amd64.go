//go:build !purego

package asm

func dot(x, y []float64) float64 {
	switch {
	case !isShort(x, y):
		return longDot(x, y)
	case active == levelAVX512:
		return dotAVX512(x, y)
	case active == levelAVX2:
		return dotAVX2(x, y)
	default:
		return dotGo(x, y)
	}
}

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func dotAVX512(x, y []float64) float64

func axpy(y []float64, a float64, x []float64) {
	switch {
	case !isShort(x, y):
		longAxpy(y, a, x)
	case active == levelAVX512:
		axpyAVX512(y, a, x)
	case active == levelAVX2:
		axpyAVX2(y, a, x)
	default:
		axpyGo(y, a, x)
	}
}

//go:noescape
func axpyAVX2(y []float64, a float64, x []float64)

//go:noescape
func axpyAVX512(y []float64, a float64, x []float64)

// AVX-512 would save a solve nothing in these four, which wait for their loads and stores.

func axpyDot(y []float64, a float64, x []float64) float64 {
	if active == levelGo {
		return axpyDotGo(y, a, x)
	}
	return axpyDotAVX2(y, a, x)
}

//go:noescape
func axpyDotAVX2(y []float64, a float64, x []float64) float64

func xpay(y []float64, a float64, x []float64) {
	if active == levelGo {
		xpayGo(y, a, x)
	} else {
		xpayAVX2(y, a, x)
	}
}

//go:noescape
func xpayAVX2(y []float64, a float64, x []float64)

func mul(dst, x, y []float64) {
	if active == levelGo {
		mulGo(dst, x, y)
	} else {
		mulAVX2(dst, x, y)
	}
}

//go:noescape
func mulAVX2(dst, x, y []float64)

func maxAbs(x []float64) float64 {
	if active == levelGo {
		return maxAbsGo(x)
	}
	return maxAbsAVX2(x)
}

//go:noescape
func maxAbsAVX2(x []float64) float64

// compress needs an instruction that AVX2 lacks.
func compress(x []float64, idx []int32, val []float64, floor float64, first int32) (n int) {
	whole := 0
	if active == levelAVX512 && len(x) >= lanes {
		whole = len(x) &^ (lanes - 1)
		n = compressAVX512(x[:whole], idx, val, floor, first)
	}
	return n + compressGo(x[whole:], idx[n:], val[n:], floor, first+int32(whole))
}

//go:noescape
func compressAVX512(x []float64, idx []int32, val []float64, floor float64, first int32) int
