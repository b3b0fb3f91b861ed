package proof

import (
	"math"

	"github.com/ipcg/ipcg/asm"
)

// NoiseLevels are the arguments of Denoise worth trying, sparsest first.
var NoiseLevels = [...]float64{1e-4, 1e-7, 1e-10, 1e-13, 0}

// Denoise sets dst to v without the entries below noise times the largest, and returns dst.
func Denoise(dst, v []float64, noise float64) []float64 {
	least := noise * asm.MaxAbs(v)
	for i, x := range v {
		dst[i] = x
		if math.Abs(x) < least {
			dst[i] = 0
		}
	}
	return dst
}
