package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/internal/testing/listing"
)

func checkRoundTrip(t *testing.T, p *ipcg.Problem) {
	t.Helper()
	var file strings.Builder
	if err := Write(&file, p); err != nil {
		t.Fatal(err)
	}
	back, warnings, err := Reader{}.Read(strings.NewReader(file.String()))
	if err != nil || len(warnings) > 0 {
		t.Fatalf("reading back: %v %v\n%.2000s", err, warnings, &file)
	}
	if part := listing.Difference(p, back); part != "" {
		t.Fatalf("the %s differ after reading back\n%.2000s", part, &file)
	}
}

// awkwardNames returns n different ones, made of what the format gives a meaning.
func awkwardNames(rng *rand.Rand, n int) (names []string) {
	parts := strings.Split("x|e1|end|ST|subject|to|free|inf|Infinity|nan|3|.|%|%41| |\n|:|;|+|-|(|)|[|]|{|\\|*|<=|≤|é|\xff|"+unit+"|"+helperPrefix, "|")
	for len(names) < n {
		name := ""
		for range 1 + rng.IntN(3) {
			name += parts[rng.IntN(len(parts))]
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func TestWriteThenReadGivesTheSameBits(t *testing.T) {
	for seed := range uint64(400) {
		p, rng := gen.Random(seed).Problem, rand.New(rand.NewPCG(seed, 1))
		_, _, val := p.A.Raw()
		for _, numbers := range [][]float64{p.Cost, val, p.RowLower, p.RowUpper, p.ColLower, p.ColUpper} {
			for k, v := range numbers {
				switch {
				case math.Abs(v) >= ipcg.Infinity:
					numbers[k] = math.Copysign(math.Inf(1), v)
				case v == 0:
					numbers[k] = 0
				case seed%2 == 0:
					numbers[k] = math.Ldexp(rng.NormFloat64(), rng.IntN(200)-160)
				}
			}
		}
		p.Constant += 0
		m, n := p.A.Dims()
		if p.RowNames, p.ColNames = nil, nil; seed%3 > 0 {
			titles := awkwardNames(rng, 2)
			p.Name, p.ObjectiveName, p.RowNames, p.ColNames = titles[0], titles[1], awkwardNames(rng, m), awkwardNames(rng, n)
		}
		checkRoundTrip(t, p)
	}
}

func TestHelpersAreTakenOutAgain(t *testing.T) {
	for _, file := range []string{"min\nend", "min x + 3\nend", "min x\nst\nnone: x >= -inf\nend"} {
		p, err := Read(strings.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, p)
	}
}

func TestWriteRefusesARepeatedName(t *testing.T) {
	p := gen.Dense(1, 2, 1)
	p.ColNames = []string{"x", "x"}
	var file strings.Builder
	if err := Write(&file, p); err == nil || !strings.Contains(err.Error(), `column name "x" is used twice`) || file.Len() > 0 {
		t.Errorf("got %v, and wrote %q", err, &file)
	}
}
