//go:build !purego

package asm

func slicedWide(dst, scale, x []float64, code []int32, val []float64) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, val)
	case active == levelAVX512 && useGather:
		slicedWideGatherAVX512(dst, scale, x, code, val)
	case active == levelAVX512:
		slicedWideAVX512(dst, scale, x, code, val)
	case useGather:
		slicedWideGatherAVX2(dst, scale, x, code, val)
	default:
		slicedWideAVX2(dst, scale, x, code, val)
	}
}

//go:noescape
func slicedWideAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedWideAVX512(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedWideGatherAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedWideGatherAVX512(dst, scale, x []float64, code []int32, val []float64)

func slicedNarrow(dst, scale, x []float64, code []int32, val []float32) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, val)
	case active == levelAVX512 && useGather:
		slicedNarrowGatherAVX512(dst, scale, x, code, val)
	case active == levelAVX512:
		slicedNarrowAVX512(dst, scale, x, code, val)
	case useGather:
		slicedNarrowGatherAVX2(dst, scale, x, code, val)
	default:
		slicedNarrowAVX2(dst, scale, x, code, val)
	}
}

//go:noescape
func slicedNarrowAVX2(dst, scale, x []float64, code []int32, val []float32)

//go:noescape
func slicedNarrowAVX512(dst, scale, x []float64, code []int32, val []float32)

//go:noescape
func slicedNarrowGatherAVX2(dst, scale, x []float64, code []int32, val []float32)

//go:noescape
func slicedNarrowGatherAVX512(dst, scale, x []float64, code []int32, val []float32)
