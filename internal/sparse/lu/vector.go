package lu

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A Vector is sparse: it has the value Val[k] at the index Idx[k].
type Vector struct {
	Idx []int32
	Val []float64
}

func (v *Vector) reset(m int) { v.Idx, v.Val = run.Empty(v.Idx, m), run.Empty(v.Val, m) }

func significant(value float64) bool { return math.Abs(value) > negligible }

func (v *Vector) add(i int, value float64) {
	if significant(value) {
		v.Idx, v.Val = append(v.Idx, int32(i)), append(v.Val, value)
	}
}

// compress sets v to the entries of x that are larger than least in magnitude.
func (v *Vector) compress(x []float64, least float64) {
	idx, val := run.Resize(v.Idx, len(x)), run.Resize(v.Val, len(x))
	n := asm.Compress(idx, val, x, least)
	v.Idx, v.Val = idx[:n], val[:n]
}
