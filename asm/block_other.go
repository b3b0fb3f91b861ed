//go:build !amd64 || purego

package asm

func product[T Float](t *tile[T], a []T, step, strips int, b []T, cols, depth int) {
	productGo(t, a, step, strips, b, cols, depth)
}

func scatter[T Float](c, t []T, segments []segment, cols []int32) { scatterGo(c, t, segments, cols) }

func substitute[T Float](c, t, l []T, cols int) { substituteGo(c, t, l, cols) }

func stripsMul[T Float](y []float64, a []T, x []float64, step, colStep int) {
	stripsMulGo(y, a, x, step, colStep)
}

func stripsMulTrans[T Float](y []float64, a []T, x []float64, step, colStep int) {
	stripsMulTransGo(y, a, x, step, colStep)
}
