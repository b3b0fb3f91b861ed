package asm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ipcg/ipcg/internal/run"
)

// randomLines returns n lines that never use index 0. One has the length n,
// and the rest are short or empty.
func randomLines(rng *rand.Rand, n, width int, whole bool) Lines {
	l := Lines{Width: width, Ptr: []int32{0}}
	for i := range n {
		length := rng.IntN(5)
		if i == n/2 {
			length = n
		}
		for range length {
			v := rng.NormFloat64()
			if whole {
				v = math.Round(3 * v)
			}
			l.Idx, l.Val = append(l.Idx, 1+rng.Int32N(int32(width-1))), append(l.Val, v)
		}
		l.Ptr = append(l.Ptr, int32(len(l.Idx)))
	}
	return l
}

func TestSlicedMatchesPlainLoop(t *testing.T) { eachLevel(t, testSliced) }

func testSliced(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var s Sliced
	for size := range 101 {
		n := size
		if size == 100 {
			n = 9000 // several windows and parts
		}
		for variant := range 8 {
			whole, compact, scaled := variant&1 != 0, variant&2 != 0, variant&4 != 0
			l, order := randomLines(rng, n, 23, whole), run.Iota(nil, n)
			if compact {
				s.PackCompact(l, order)
			} else {
				s.Pack(l, order, nil)
			}
			dst, x := newFenced(rng, n, variant), newFenced(rng, l.Width, 3)
			x.v[0] = math.NaN() // unused, so padding must not touch it
			var scale []float64
			if scaled {
				scale = newFenced(rng, n, 1).v
			}
			want := make([]float64, n)
			for at, i := range order {
				if !compact {
					at = int(i)
				}
				for k := l.Ptr[i]; k < l.Ptr[i+1]; k++ {
					want[at] += l.Val[k] * x.v[l.Idx[k]]
				}
				if scaled {
					want[at] *= scale[at]
				}
			}
			s.MulVec(dst.v, scale, x.v)
			dst.check(t, want)
		}
	}
}

func TestSortedLinesKeepTheirOrder(t *testing.T) {
	l := randomLines(rand.New(rand.NewPCG(3, 3)), 3000, 50, false)
	order := run.Iota(nil, 3000)
	SortByLength(order, l.Ptr, nil)
	want := slices.Clone(order)
	new(Sliced).PackCompact(l, order)
	if !slices.Equal(order, want) {
		t.Error("packing rearranged sorted lines")
	}
}

func TestTransposerMatchesPlainLoop(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(4, 4))
		var s Sliced
		var transposer Transposer
		for size := range 101 {
			n, width := size, 2+rng.IntN(60)
			if size == 100 {
				n, width = 9000, 3000
			} else if size == 99 {
				n, width = 2*cachedWidth, 5000
			}
			l, lines := randomLines(rng, n, width, size%2 == 0), run.Iota(nil, n)
			rng.Shuffle(n, func(a, b int) { lines[a], lines[b] = lines[b], lines[a] })
			lines = lines[:n-n/4]
			transposer.Pack(&s, l, lines)
			dst, x, want := newFenced(rng, width, 1), newFenced(rng, len(lines), 2), make([]float64, width)
			for k, i := range lines {
				if l.length(i) == 0 {
					x.v[k] = math.NaN() // unused, so padding must not touch it
				}
				for e := l.Ptr[i]; e < l.Ptr[i+1]; e++ {
					want[l.Idx[e]] += l.Val[e] * x.v[k]
				}
			}
			s.MulVec(dst.v, nil, x.v)
			dst.check(t, want)
		}
	})
}

func TestShrunkMatchesPlainLoop(t *testing.T) { eachLevel(t, testShrunk) }

// A band gives consecutive indices, unless its entries scatter.
func testShrunk(t *testing.T) {
	const width = 20000
	rng := rand.New(rand.NewPCG(5, 5))
	x := newFenced(rng, width, 3)
	values := [...]func() float64{rng.NormFloat64, func() float64 { return float64(rng.IntN(1000)) }, func() float64 { return 0.1 }}
	for size := range 100 {
		n, scatter, kind := size, []int{1, 50}[size%2], size%3
		if size >= 88 {
			n = 3000 // more sets of values than a table holds
		}
		l, want := Lines{Width: width, Ptr: []int32{0}}, make([]float64, n)
		for i := range n {
			for k := range 4 + 70*(i%41/40) {
				j, v := int32(i+100*k+rng.IntN(scatter)), values[kind]()
				l.Idx, l.Val, want[i] = append(l.Idx, j), append(l.Val, v), want[i]+v*x.v[j]
			}
			l.Ptr = append(l.Ptr, int32(len(l.Idx)))
		}
		var s Sliced
		s.Pack(l, run.Iota(nil, n), nil)
		if !s.worthShrinking() {
			s.shrink()
		}
		dst := newFenced(rng, n, size)
		s.MulVec(dst.v, nil, x.v)
		dst.check(t, want)
		if n == 3000 && (len(s.coded) > 0 != (kind == 2) || scatter == 1 && len(s.code) > len(l.Idx)) {
			t.Errorf("scatter %d, values %d: %d words for %d entries, and %d steps are coded", scatter, kind, len(s.code), len(l.Idx), len(s.coded))
		}
	}
}
