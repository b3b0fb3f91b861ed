package asm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// A vectorKernel updates y from x and w, and may return a number.
type vectorKernel func(y, x, w []float64) float64

func TestVectorKernelsMatchTwins(t *testing.T) {
	const a = -1.75
	update := func(f func([]float64, float64, []float64)) vectorKernel {
		return func(y, x, _ []float64) float64 { f(y, a, x); return 0 }
	}
	kernels := map[string][2]vectorKernel{
		"Dot": {
			func(y, x, _ []float64) float64 { return Dot(y, x) },
			func(y, x, _ []float64) float64 { return dotGo(y, x) }},
		"Axpy": {update(Axpy), update(axpyGo)},
		"Xpay": {update(Xpay), update(xpayGo)},
		"AxpyDot": {
			func(y, x, _ []float64) float64 { return AxpyDot(y, a, x) },
			func(y, x, _ []float64) float64 { return axpyDotGo(y, a, x) }},
		"Mul": {
			func(y, x, w []float64) float64 { Mul(y, x, w); return 0 },
			func(y, x, w []float64) float64 { mulGo(y, x, w); return 0 }},
		"MaxAbs": {
			func(y, _, _ []float64) float64 { return MaxAbs(y) },
			func(y, _, _ []float64) float64 { return maxAbsGo(y) }},
	}
	lengths := []int{chunk, 2*chunk + 13}
	for n := range 100 {
		lengths = append(lengths, n)
	}
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for name, k := range kernels {
			for _, n := range lengths {
				for _, offset := range []int{0, 1, 3, 7} {
					y, x, w := newFenced(rng, n, offset), newFenced(rng, n, 2*offset), newFenced(rng, n, 1)
					wantY, wantX, wantW := slices.Clone(y.v), slices.Clone(x.v), slices.Clone(w.v)
					if got, want := k[0](y.v, x.v, w.v), k[1](wantY, wantX, wantW); !near(got, want) {
						t.Fatalf("%s, length %d: got %v, want %v", name, n, got, want)
					}
					y.check(t, wantY)
					x.check(t, wantX)
					w.check(t, wantW)
				}
			}
		}
	})
}

func TestMaxAbsPassesOverNaN(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		for at := 1; at < 45; at++ {
			x := make([]float64, 45)
			x[0], x[at] = -3, math.NaN()
			if got := MaxAbs(x); got != 3 {
				t.Fatalf("NaN at %d: got %v, want 3", at, got)
			}
		}
	})
}

func TestCompressKeepsWhatIsAboveTheFloor(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		for n := range 101 {
			if n == 100 {
				n = 2*chunk + 13
			}
			x, val, idx := newFenced(rng, n, n%5), newFenced(rng, n, n%3), make([]int32, n)
			var wantIdx []int32
			var wantVal []float64
			for i, v := range x.v {
				if math.Abs(v) > 0.5 {
					wantIdx, wantVal = append(wantIdx, int32(i)), append(wantVal, v)
				}
			}
			kept := Compress(idx, val.v, x.v, 0.5)
			if !slices.Equal(idx[:kept], wantIdx) || !slices.Equal(val.v[:kept], wantVal) {
				t.Fatalf("length %d: kept %v, want %v", n, idx[:kept], wantIdx)
			}
			val.check(t, val.v)
		}
		x, idx := []float64{1, math.NaN(), -1, 0, 2, 0, 0, 0, math.NaN()}, make([]int32, 9)
		if kept := Compress(idx, make([]float64, 9), x, 1); !slices.Equal(idx[:kept], []int32{1, 4, 8}) {
			t.Errorf("of %v kept %v", x, idx[:kept])
		}
	})
}

func TestMismatchedLengthsPanic(t *testing.T) {
	long, short := make([]float64, 9), make([]float64, 8)
	var s Sliced
	s.Pack(Lines{Width: 9, Ptr: []int32{0, 1}, Idx: []int32{8}, Val: []float64{1}}, []int32{0}, nil)
	for name, f := range map[string]func(){
		"Dot":      func() { Dot(long, short) },
		"Axpy":     func() { Axpy(long, 1, short) },
		"AxpyDot":  func() { AxpyDot(long, 1, short) },
		"Xpay":     func() { Xpay(long, 1, short) },
		"Mul":      func() { Mul(long, long, short) },
		"Compress": func() { Compress(make([]int32, 8), long, long, 0) },
		"MulVec":   func() { s.MulVec(long[:1], nil, short) },
		"Pack": func() {
			new(Sliced).Pack(Lines{Width: 8, Ptr: []int32{0, 1}, Idx: []int32{8}, Val: []float64{1}}, []int32{0}, nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			f()
		})
	}
}

func TestOverride(t *testing.T) {
	for override, want := range map[string]level{"go": levelGo, "avx512": widest(), "": widest(), "sse": widest()} {
		if got := initialLevel(override); got != want {
			t.Errorf("IPCG_KERNELS=%q gives level %d, want %d", override, got, want)
		}
	}
	if Use("sse") == nil {
		t.Error("Use accepted an unknown instruction set")
	}
}
