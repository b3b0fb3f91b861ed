//go:build linux || darwin

package asm

import (
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
	"unsafe"
)

// An abuser calls the exported kernels with arguments that are slightly or wildly
// wrong, on vectors that start or end at a page which must not be touched.
type abuser struct {
	*rand.Rand
	pages [][]byte
	next  int
}

const guardedBytes = 1 << 16 // a multiple of any page size

func newAbuser(t *testing.T) *abuser {
	a := &abuser{Rand: rand.New(rand.NewPCG(1, 1))}
	for range 6 {
		all, err := syscall.Mmap(-1, 0, 3*guardedBytes, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
		if err == nil {
			err = syscall.Mprotect(all[guardedBytes:2*guardedBytes], syscall.PROT_READ|syscall.PROT_WRITE)
		}
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { syscall.Munmap(all) })
		a.pages = append(a.pages, all[guardedBytes:2*guardedBytes])
	}
	return a
}

func guarded[T Float | int32](a *abuser, n int) []T {
	page := a.pages[a.next%len(a.pages)]
	a.next++
	all := unsafe.Slice((*T)(unsafe.Pointer(&page[0])), guardedBytes/unsafe.Sizeof(T(0)))
	n = min(max(n, 0), len(all))
	if a.IntN(2) == 0 {
		all = all[len(all)-n:]
	}
	clear(all[:n])
	return all[:n:n]
}

// about returns n, but now and then something else.
func (a *abuser) about(n int) int {
	if a.IntN(8) > 0 {
		return n
	}
	return [...]int{n - 1, n + 1, n - StripRows, n + StripRows, 0, -1, 2 * n, math.MaxInt32, math.MaxInt, math.MinInt}[a.IntN(10)]
}

func (a *abuser) vector(n int) []float64 { return guarded[float64](a, a.about(n)) }

func (a *abuser) indices(n, step int) []int32 {
	list := make([]int32, n)
	for k := range list {
		list[k] = int32(k * step)
	}
	if n > 0 {
		k := a.IntN(n)
		list[k] = int32(a.about(int(list[k])))
	}
	return list
}

func (a *abuser) vectors() {
	n := a.IntN(70)
	x, y, z := a.vector(n), a.vector(n), a.vector(n)
	[...]func(){
		func() { Dot(x, y) }, func() { Axpy(y, 1, x) }, func() { AxpyDot(y, 1, x) }, func() { Xpay(y, 1, x) },
		func() { Mul(z, x, y) }, func() { MaxAbs(x) }, func() { Compress(guarded[int32](a, a.about(n)), y, x, -1) },
	}[a.IntN(7)]()
}

func (a *abuser) dense() {
	m, n, k := a.IntN(30), a.IntN(20), a.IntN(20)
	matrix := func(rows, cols int) Dense {
		return Dense{a.about(rows), a.about(cols), a.about(rows), a.vector(rows * cols)}
	}
	if a.IntN(2) == 0 {
		matrix(m, n).MulVecSub(a.vector(m), a.vector(n))
	} else {
		matrix(m, n).MulSub(matrix(m, k), matrix(k, n))
	}
}

func abusePanels[T Float](a *abuser) {
	cols := 1 + a.IntN(20)
	top := stripsOf(cols) * StripRows
	rows := top + StripRows*a.IntN(5)
	panel := func() Panel[T] { return Panel[T]{a.about(cols), guarded[T](a, a.about(rows*cols))} }
	var w PanelWork[T]
	p, from := panel(), a.IntN(rows)
	[...]func(){
		func() { p.Solve(a.vector(rows)) }, func() { p.SolveTrans(a.vector(rows)) },
		func() { p.MulVecSub(a.vector(rows-top), a.about(top), a.vector(cols)) },
		func() { p.MulTransVecSub(a.vector(cols), a.about(top), a.vector(rows-top)) },
		func() { w.Reduce(p, a.about(top-StripRows)) },
		func() { w.Eliminate(p, a.about(top), a.about(rows), a.about(0), a.about(cols)) },
		func() {
			w.Update(panel(), a.indices(rows-from, 1), a.indices(min(cols, rows-from), 1), p, a.about(from), a.about(from))
		},
	}[a.IntN(7)]()
}

func (a *abuser) sliced() {
	n, length := a.IntN(40), a.IntN(4)
	l := Lines{Width: a.about(n * length), Ptr: a.indices(n+1, length), Idx: a.indices(n*length, 1), Val: make([]float64, n*length)}
	order := a.indices(n, 1)[:a.IntN(n+1)]
	outputs, width := n, n*length
	var s Sliced
	switch a.IntN(4) {
	case 0:
		s.Pack(l, order, []int32{int32(a.about(len(order) / 2)), int32(a.about(len(order)))})
	case 1:
		s.Pack(l, l.Idx[:min(n, len(l.Idx))], nil) // packing rearranges the indices too
	case 2:
		s.PackCompact(l, order)
		outputs = len(order)
	default:
		l.Width = min(l.Width, 1000)
		new(Transposer).Pack(&s, l, order)
		outputs, width = width, len(order)
	}
	used := s
	if a.IntN(4) == 0 {
		s.Pack(Lines{Width: 999, Ptr: []int32{0, 0, 0, 1}, Idx: []int32{998}, Val: []float64{1}}, []int32{2}, nil)
	}
	used.MulVec(a.vector(outputs), a.vector(outputs), a.vector(width))
}

func TestMisusePanicsAndTouchesNoOtherMemory(t *testing.T) {
	calls := 4000
	if testing.Short() {
		calls = 400
	}
	eachLevel(t, func(t *testing.T) {
		debug.SetPanicOnFault(true)
		a := newAbuser(t)
		for name, call := range map[string]func(*abuser){
			"vectors": (*abuser).vectors, "dense": (*abuser).dense, "sliced": (*abuser).sliced,
			"panels": abusePanels[float64], "single panels": abusePanels[float32],
		} {
			a.Rand = rand.New(rand.NewPCG(1, 1))
			refused := 0
			for range calls {
				func() {
					defer func() {
						cause := recover()
						if _, isFault := cause.(interface{ Addr() uintptr }); isFault {
							t.Fatalf("%s: %v\n%s", name, cause, debug.Stack())
						}
						if cause != nil {
							refused++
						}
					}()
					call(a)
				}()
			}
			if refused == 0 || refused == calls {
				t.Errorf("%s: %d of %d calls were refused", name, refused, calls)
			}
		}
	})
}

func TestPackingACopyLeavesTheOriginal(t *testing.T) {
	var original Sliced
	original.Pack(Lines{Width: 1, Ptr: []int32{0, 1}, Idx: []int32{0}, Val: []float64{2}}, []int32{0}, nil)
	other, y := original, []float64{0}
	other.Pack(Lines{Width: 2, Ptr: []int32{0, 1}, Idx: []int32{1}, Val: []float64{5}}, []int32{0}, nil)
	original.MulVec(y, nil, []float64{3})
	if !slices.Equal(y, []float64{6}) {
		t.Errorf("y = %v, want [6]", y)
	}
}
