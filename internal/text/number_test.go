package text

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumberSpellings(t *testing.T) {
	inf := math.Inf(1)
	for text, want := range map[string]float64{
		"+1.": 1, "-.5": -0.5, "007": 7, "1E+02": 100, "1.e-2": 0.01, "2d1": 20, "-0.4D+01": -4, "1.5-100": 1.5e-100,
		"−3": -3, "1e00002": 100, "-0": 0, "-1e-999": 0, "1e999": inf, "Inf": inf, "-INFINITY": -inf, "-1.#INF": -inf,
		"9007199254740993": 1 << 53, "18446744073709551617": 1 << 64,
	} {
		if got, ok := ParseNumber([]byte(text)); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("%s: got %v, %v, want %v", text, got, ok, want)
		}
	}
	for _, text := range strings.Fields("- . e1 1e 1e+ 1,5 1.2.3 --1 0x10 0x1p2 1_000 NaN 1/2 5% 1-2 12-100 1e5x d") {
		if v, ok := ParseNumber([]byte(text)); ok {
			t.Errorf("%s was read as %v", text, v)
		}
	}
}

func TestNumbersRoundCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		text := fmt.Sprintf("%s.%se%d", digits[:point], digits[point:], random.IntN(61)-30)
		want, _ := strconv.ParseFloat(text, 64)
		if got, _ := ParseNumber([]byte(text)); got != want {
			t.Fatalf("%s: got %v, want %v", text, got, want)
		}
	}
}
