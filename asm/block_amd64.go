//go:build !purego

package asm

import "unsafe"

// A strip of float32 fills a 256-bit register, so some of its AVX2 kernels
// serve AVX-512 as well.

func address[T Float](x []T, i int) unsafe.Pointer { return unsafe.Pointer(&x[i]) }

// product needs a positive depth.
func product[T Float](t *tile[T], a []T, step, strips int, b []T, cols, depth int) {
	switch {
	case active == levelGo:
		productGo(t, a, step, strips, b, cols, depth)
	case isSingle[T]():
		productSingle(t[:], a, step, strips, b, cols, depth)
	case active == levelAVX2:
		productAVX2(t[:], a, step, strips, b, cols, depth)
	case strips == tileStrips && cols == StripRows:
		product24x8AVX512(address(t[:], 0), address(a, 0), address(a, step), address(a, 2*step), address(b, 0), depth)
	case strips == tileStrips:
		product24x4AVX512(address(t[:], 0), address(a, 0), address(a, step), address(a, 2*step), address(b, 0), depth)
	default:
		for s := range strips {
			if cols == StripRows {
				product8x8AVX512(address(t[:], s*StripRows), address(a, s*step), address(b, 0), depth)
			} else {
				product8x4AVX2(address(t[:], s*StripRows), address(a, s*step), address(b, 0), depth)
			}
		}
	}
}

// productAVX2 builds a tile from pieces that fit sixteen registers.
func productAVX2[T Float](t, a []T, step, strips int, b []T, cols, depth int) {
	for j := 0; j < cols; j += halfStrip {
		to := t[j*tileRows:]
		if strips == tileStrips {
			product12x4AVX2(address(to, 0), address(a, 0), address(a, halfStrip), address(a, step), address(b, j), depth)
			product12x4AVX2(address(to, tileRows/2), address(a, step+halfStrip), address(a, 2*step), address(a, 2*step+halfStrip), address(b, j), depth)
			continue
		}
		for s := range strips {
			product8x4AVX2(address(to, s*StripRows), address(a, s*step), address(b, j), depth)
		}
	}
}

// productSingle repeats the last strip in place of missing ones.
func productSingle[T Float](t, a []T, step, strips int, b []T, cols, depth int) {
	a0, a1, a2 := address(a, 0), address(a, min(1, strips-1)*step), address(a, (strips-1)*step)
	if active == levelAVX512 && cols == StripRows {
		product24x8SingleAVX512(address(t, 0), a0, a1, a2, address(b, 0), depth)
		return
	}
	for j := 0; j < cols; j += halfStrip {
		product24x4SingleAVX2(address(t, j*tileRows), a0, a1, a2, address(b, j), depth)
	}
}

//go:noescape
func product24x8AVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)

//go:noescape
func product24x4AVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)

//go:noescape
func product8x8AVX512(t, a, b unsafe.Pointer, depth int)

//go:noescape
func product12x4AVX2(t, a0, a1, a2, b unsafe.Pointer, depth int)

//go:noescape
func product8x4AVX2(t, a, b unsafe.Pointer, depth int)

//go:noescape
func product24x8SingleAVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)

//go:noescape
func product24x4SingleAVX2(t, a0, a1, a2, b unsafe.Pointer, depth int)

// scatter needs at least one segment and one column.
func scatter[T Float](c, t []T, segments []segment, cols []int32) {
	switch {
	case active == levelGo:
		scatterGo(c, t, segments, cols)
	case isSingle[T]():
		scatterSingleAVX2(address(c, 0), address(t, 0), segments, cols, &singleExpansions[0])
	case active == levelAVX2:
		scatterAVX2(address(c, 0), address(t, 0), segments, cols, &doubleExpansions[0])
	default:
		scatterAVX512(address(c, 0), address(t, 0), segments, cols)
	}
}

// An expansion stands in for the expand instruction that AVX2 lacks. It holds
// the VPERMPS indices that spread consecutive values over a set of lanes, with
// the sign bit set in the lanes that receive one.
type expansion [8]uint32

var singleExpansions, doubleExpansions = expansions(1), expansions(2)

// expansions returns the expansion for each set of lanes of so many 32-bit words.
func expansions(words int) []expansion {
	table := make([]expansion, 1<<(len(expansion{})/words))
	for lanes := range table {
		from := uint32(0)
		for word := range table[lanes] {
			if lanes>>(word/words)&1 != 0 {
				table[lanes][word] = 1<<31 | from
				from++
			}
		}
	}
	return table
}

//go:noescape
func scatterAVX512(c, t unsafe.Pointer, segments []segment, cols []int32)

//go:noescape
func scatterAVX2(c, t unsafe.Pointer, segments []segment, cols []int32, table *expansion)

//go:noescape
func scatterSingleAVX2(c, t unsafe.Pointer, segments []segment, cols []int32, table *expansion)

// substitute needs at least one column.
func substitute[T Float](c, t, l []T, cols int) {
	switch {
	case active == levelGo:
		substituteGo(c, t, l, cols)
	case isSingle[T]():
		substituteSingleAVX2(address(c, 0), address(t, 0), address(l, 0), cols, flush[float32]())
	case active == levelAVX2:
		substituteAVX2(address(c, 0), address(t, 0), address(l, 0), cols, flush[float64]())
		substituteAVX2(address(c, halfStrip), address(t, halfStrip), address(l, 0), cols, flush[float64]())
	default:
		substituteAVX512(address(c, 0), address(t, 0), address(l, 0), cols, flush[float64]())
	}
}

//go:noescape
func substituteAVX512(c, t, l unsafe.Pointer, cols int, flush float64)

//go:noescape
func substituteAVX2(c, t, l unsafe.Pointer, cols int, flush float64)

//go:noescape
func substituteSingleAVX2(c, t, l unsafe.Pointer, cols int, flush float32)

// stripsMul needs at least one strip.
func stripsMul[T Float](y []float64, a []T, x []float64, step, colStep int) {
	switch first := unsafe.Pointer(unsafe.SliceData(a)); {
	case active == levelGo:
		stripsMulGo(y, a, x, step, colStep)
	case isSingle[T]() && active == levelAVX2:
		stripsMulSingleAVX2(y, first, x, step, colStep)
	case isSingle[T]():
		stripsMulSingleAVX512(y, first, x, step, colStep)
	case active == levelAVX2:
		stripsMulAVX2(y, first, x, step, colStep)
	default:
		stripsMulAVX512(y, first, x, step, colStep)
	}
}

//go:noescape
func stripsMulAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulSingleAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulSingleAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

// stripsMulTrans needs at least one strip.
func stripsMulTrans[T Float](y []float64, a []T, x []float64, step, colStep int) {
	switch first := unsafe.Pointer(unsafe.SliceData(a)); {
	case active == levelGo:
		stripsMulTransGo(y, a, x, step, colStep)
	case isSingle[T]() && active == levelAVX2:
		stripsMulTransSingleAVX2(y, first, x, step, colStep)
	case isSingle[T]():
		stripsMulTransSingleAVX512(y, first, x, step, colStep)
	case active == levelAVX2:
		stripsMulTransAVX2(y, first, x, step, colStep)
	default:
		stripsMulTransAVX512(y, first, x, step, colStep)
	}
}

//go:noescape
func stripsMulTransAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulTransAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulTransSingleAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)

//go:noescape
func stripsMulTransSingleAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
