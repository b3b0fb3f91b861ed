//go:build !amd64 || purego

package asm

func slicedPlain(dst, scale, x []float64, code []int32, val []float64) {
	slicedGo(dst, scale, x, code, val, nil)
}

func slicedCoded(dst, scale, x []float64, code []int32, val []uint16, patterns []float64) {
	slicedGo(dst, scale, x, code, patterns, val)
}
