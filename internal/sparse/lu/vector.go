package lu

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A Vector is sparse: it has the value Val[k] at the index Idx[k].
type Vector struct {
	Idx []int32
	Val []float64
}

func (v *Vector) reset(m int) { v.Idx, v.Val = run.Empty(v.Idx, m), run.Empty(v.Val, m) }

func (v *Vector) add(i int, value float64) {
	if math.Abs(value) > negligible {
		v.Idx, v.Val = append(v.Idx, int32(i)), append(v.Val, value)
	}
}
