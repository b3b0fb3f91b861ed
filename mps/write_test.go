package mps

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
)

// randomModel has no names, and every kind of bound with values of full length.
func randomModel(t *testing.T, random *rand.Rand, m, n int) *ipcg.Problem {
	value := func() float64 { return random.NormFloat64() * math.Pow(10, float64(random.IntN(3)*(random.IntN(9)-4))) }
	bounds := func(count int) (lower, upper []float64) {
		for range count {
			a, b := value(), value()
			lower = append(lower, []float64{math.Inf(-1), min(a, b), min(a, b), min(0, b), max(a, b)}[random.IntN(5)])
			upper = append(upper, []float64{math.Inf(1), max(a, b), max(a, b)}[random.IntN(3)])
		}
		return lower, upper
	}
	p := &ipcg.Problem{Maximize: random.IntN(2) == 0, Constant: value(), Cost: make([]float64, n)}
	p.RowLower, p.RowUpper = bounds(m)
	p.ColLower, p.ColUpper = bounds(n)
	var rows, cols []int
	var values []float64
	for range m * n / 4 {
		rows, cols, values = append(rows, random.IntN(m)), append(cols, random.IntN(n)), append(values, value())
		p.Cost[random.IntN(n)] = value()
	}
	var err error
	if p.A, err = csc.FromTriplets(m, n, rows, cols, values); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestWriteRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	preciseRanges := 0
	for size := range 400 {
		p := randomModel(t, random, size%40, size/40)
		checkRoundTrip(t, p)
		forms, _ := rowFormsOf(p)
		for _, form := range forms {
			if len(form.width) >= preciseDigits {
				preciseRanges++
			}
		}
	}
	if preciseRanges == 0 {
		t.Error("no range needed more digits than a float64 has")
	}
}

func TestWriteAwkwardNames(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	short := strings.Split("1,2,RHS,BND,RNG,OBJ,ENDATA,*,$,#,$x,*y,'MARKER',INTORG,N,x,é,inf", ",")
	for _, extra := range []string{"a 1,1 2 3,x 1 x,RHS 1,éé é ééé,a      b", "a_rather_long_name,x[1],ééééééééé"} {
		names := append(strings.Split(extra, ","), short...)
		for range 50 {
			p := randomModel(t, random, len(names), len(names))
			p.Name, p.RowNames, p.ColNames = "a  title $ 1", names, names
			p.ColUpper[0] = -1 // crossed, or at least negative
			random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
			checkRoundTrip(t, p)
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	for want, change := range map[string]func(p *ipcg.Problem){
		`row "R0" has the bounds [2, 1]`:           func(p *ipcg.Problem) { p.RowLower[0], p.RowUpper[0] = 2, 1 },
		`row "R1" has the bounds [-9e+19, 9e+19]`:  func(p *ipcg.Problem) { p.RowLower[1], p.RowUpper[1] = -9e19, 9e19 },
		`column name "C1" is used twice`:           func(p *ipcg.Problem) { p.ColNames = []string{"C1", ""} },
		`objective name "R0" is used twice`:        func(p *ipcg.Problem) { p.ObjectiveName = "R0" },
		`row name "a\tb" has`:                      func(p *ipcg.Problem) { p.RowNames = []string{"a\tb", "c"} },
		`row name "a " has`:                        func(p *ipcg.Problem) { p.RowNames = []string{"a ", "c"} },
		`row name "\xff" has`:                      func(p *ipcg.Problem) { p.RowNames = []string{"\xff", "c"} },
		`"a $" would start a comment`:              func(p *ipcg.Problem) { p.RowNames = []string{"a $", "c"} },
		`"a b" needs fixed format, but "long_name`: func(p *ipcg.Problem) { p.RowNames = []string{"a b", "long_name"} },
		`model's name "a\nb"`:                      func(p *ipcg.Problem) { p.Name = "a\nb" },
		"column C0 has the cost NaN":               func(p *ipcg.Problem) { p.Cost[0] = math.NaN() },
	} {
		p := randomModel(t, rand.New(rand.NewPCG(9, 10)), 2, 2)
		change(p)
		var file strings.Builder
		if err := Write(&file, p); err == nil || !strings.Contains(err.Error(), want) || file.Len() > 0 {
			t.Errorf("wrote %d bytes with the error %v, want %q", file.Len(), err, want)
		}
	}
}

func TestWriteReportsFailure(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := Write(w, randomModel(t, rand.New(rand.NewPCG(1, 1)), 2, 2)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the writer's error", err)
	}
}
