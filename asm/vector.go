package asm

import "math"

// chunk is the most elements that one assembly call handles.
const chunk = 1 << 15

func mustMatch(ok bool) {
	if !ok {
		panic("asm: mismatched lengths")
	}
}

// Dot and Axpy are often called on short vectors. They are inlined, and their
// dispatchers turn to these routines only for lengths that are large or wrong.

// Dot returns Σ x[i]·y[i].
func Dot(x, y []float64) float64 { return dot(x, y) }

func longDot(x, y []float64) (sum float64) {
	mustMatch(len(x) == len(y))
	for ; len(x) > chunk; x, y = x[chunk:], y[chunk:] {
		sum += dot(x[:chunk], y[:chunk])
	}
	return sum + dot(x, y)
}

// Axpy sets y[i] += a·x[i].
func Axpy(y []float64, a float64, x []float64) { axpy(y, a, x) }

func longAxpy(y []float64, a float64, x []float64) {
	mustMatch(len(x) == len(y))
	for ; len(y) > chunk; x, y = x[chunk:], y[chunk:] {
		axpy(y[:chunk], a, x[:chunk])
	}
	axpy(y, a, x)
}

func isShort(x, y []float64) bool { return len(x) == len(y) && len(x) <= chunk }

// AxpyDot sets y[i] += a·x[i] and returns Σ y[i]² of the result.
func AxpyDot(y []float64, a float64, x []float64) (sum float64) {
	mustMatch(len(x) == len(y))
	for ; len(y) > chunk; x, y = x[chunk:], y[chunk:] {
		sum += axpyDot(y[:chunk], a, x)
	}
	return sum + axpyDot(y, a, x)
}

// Xpay sets y[i] = x[i] + a·y[i].
func Xpay(y []float64, a float64, x []float64) {
	mustMatch(len(x) == len(y))
	for ; len(y) > chunk; x, y = x[chunk:], y[chunk:] {
		xpay(y[:chunk], a, x)
	}
	xpay(y, a, x)
}

// Mul sets dst[i] = x[i]·y[i]. dst may be x or y.
func Mul(dst, x, y []float64) {
	mustMatch(len(x) == len(dst) && len(y) == len(dst))
	for ; len(dst) > chunk; dst, x, y = dst[chunk:], x[chunk:], y[chunk:] {
		mul(dst[:chunk], x, y)
	}
	mul(dst, x, y)
}

// MaxAbs returns the largest |x[i]|, or 0 if there is none. NaNs are passed over.
func MaxAbs(x []float64) (largest float64) {
	for ; len(x) > chunk; x = x[chunk:] {
		largest = max(largest, maxAbs(x[:chunk]))
	}
	return max(largest, maxAbs(x))
}

// Compress lists each i for which |x[i]| is above floor or NaN in idx, and its
// x[i] in val, and returns how many there are. Both must be as long as x; the
// rest of them becomes unspecified.
func Compress(idx []int32, val, x []float64, floor float64) (n int) {
	mustMatch(len(idx) == len(x) && len(val) == len(x) && len(x) <= math.MaxInt32)
	for first := 0; first < len(x); first += chunk {
		n += compress(x[first:min(first+chunk, len(x))], idx[n:], val[n:], floor, int32(first))
	}
	return n
}

// The twins, like the assembly, take the length from their first argument.

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyGo(y []float64, a float64, x []float64) {
	for i, v := range x[:len(y)] {
		y[i] += a * v
	}
}

func axpyDotGo(y []float64, a float64, x []float64) (sum float64) {
	for i, v := range x[:len(y)] {
		y[i] += a * v
		sum += y[i] * y[i]
	}
	return sum
}

func xpayGo(y []float64, a float64, x []float64) {
	for i, v := range x[:len(y)] {
		y[i] = v + a*y[i]
	}
}

func mulGo(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

func maxAbsGo(x []float64) (largest float64) {
	for _, v := range x {
		v = math.Abs(v)
		if v > largest {
			largest = v
		}
	}
	return largest
}

func compressGo(x []float64, idx []int32, val []float64, floor float64, first int32) (n int) {
	for i, v := range x {
		idx[n], val[n] = first+int32(i), v
		if !(math.Abs(v) <= floor) {
			n++
		}
	}
	return n
}
