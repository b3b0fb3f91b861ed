//go:build !purego

package asm

// Without the gather instruction, AVX-512 has nothing to add: filling a wider
// register takes as many loads, and one more shuffle.

func slicedPlain(dst, scale, x []float64, code []int32, val []float64) {
	switch {
	case active == levelGo:
		slicedGo(dst, scale, x, code, val, nil)
	case active == levelAVX512 && useGather:
		slicedPlainGatherAVX512(dst, scale, x, code, val)
	case useGather:
		slicedPlainGatherAVX2(dst, scale, x, code, val)
	default:
		slicedPlainAVX2(dst, scale, x, code, val)
	}
}

//go:noescape
func slicedPlainAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedPlainGatherAVX2(dst, scale, x []float64, code []int32, val []float64)

//go:noescape
func slicedPlainGatherAVX512(dst, scale, x []float64, code []int32, val []float64)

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
