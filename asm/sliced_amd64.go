//go:build !purego

package asm

// Without the gather instruction, AVX-512 has nothing to add: filling a wider
// register takes as many loads, and one more shuffle.

func slicedWide(dst, scale, x []float64, code []int32, val []float64) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, val, nil)
	case active == levelAVX512 && useGather:
		slicedWideGatherAVX512(dst, scale, x, code, val)
	case useGather:
		slicedWideGatherAVX2(dst, scale, x, code, val)
	default:
		slicedWideAVX2(dst, scale, x, code, val)
	}
}

//go:noescape
func slicedWideAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedWideGatherAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedWideGatherAVX512(dst, scale, x []float64, code []int32, val []float64)

func slicedNarrow(dst, scale, x []float64, code []int32, val []float32) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, val, nil)
	case active == levelAVX512 && useGather:
		slicedNarrowGatherAVX512(dst, scale, x, code, val)
	case useGather:
		slicedNarrowGatherAVX2(dst, scale, x, code, val)
	default:
		slicedNarrowAVX2(dst, scale, x, code, val)
	}
}

//go:noescape
func slicedNarrowAVX2(dst, scale, x []float64, code []int32, val []float32)

//go:noescape
func slicedNarrowGatherAVX2(dst, scale, x []float64, code []int32, val []float32)

//go:noescape
func slicedNarrowGatherAVX512(dst, scale, x []float64, code []int32, val []float32)

func slicedCoded(dst, scale, x []float64, code []int32, val []uint16, patterns []float64) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, patterns, val)
	case active == levelAVX512 && useGather:
		slicedCodedGatherAVX512(dst, scale, x, code, val, patterns)
	case useGather:
		slicedCodedGatherAVX2(dst, scale, x, code, val, patterns)
	default:
		slicedCodedAVX2(dst, scale, x, code, val, patterns)
	}
}

//go:noescape
func slicedCodedAVX2(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)

//go:noescape
func slicedCodedGatherAVX2(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)

//go:noescape
func slicedCodedGatherAVX512(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)
