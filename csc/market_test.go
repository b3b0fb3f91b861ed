package csc_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/csc"
)

const marketBanner = "%%MatrixMarket matrix "

// marketListing lists the size and the stored entries of a.
func marketListing(a *csc.Matrix) string {
	rows, cols := a.Dims()
	text := fmt.Sprintf("%d×%d", rows, cols)
	for j := range cols {
		idx, val := a.Col(j)
		for k, i := range idx {
			text += fmt.Sprintf(" %d,%d=%v", i, j, val[k])
		}
	}
	return text
}

func TestReadMarket(t *testing.T) {
	for text, want := range map[string]string{
		"coordinate real general\n% note\n\n2 3 3\n2 3 1.5\n1 1 -2D1\n2 3 1": "2×3 0,0=-20 1,2=2.5",
		"Coordinate Integer Symmetric\r\n2 2 2\r\n1 1 4\r\n2 1 7\r\n":        "2×2 0,0=4 1,0=7 0,1=7",
		"coordinate real skew-symmetric\n2 2 1\n1 2 3\n":                     "2×2 1,0=-3 0,1=3",
		"coordinate pattern general\n2 2 1\n2 1\n":                           "2×2 1,0=1",
		"coordinate real general\n0 0 0\n":                                   "0×0",
		"array real general\n2 2\n1\n0\n3\n4\n":                              "2×2 0,0=1 0,1=3 1,1=4",
		"array real symmetric\n2 2\n1\n2\n3\n":                               "2×2 0,0=1 1,0=2 0,1=2 1,1=3",
		"array integer skew-symmetric\n3 3\n1\n2\n3\n":                       "3×3 1,0=1 2,0=2 0,1=-1 2,1=3 0,2=-2 1,2=-3",
	} {
		a, err := csc.ReadMarket(strings.NewReader("\ufeff" + marketBanner + text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := marketListing(a); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadMarketErrors(t *testing.T) {
	const general = "coordinate real general\n"
	for text, want := range map[string]string{
		"":                                     "line 1: want the banner",
		"coordinate complex general\n":         `line 1: the field is "complex"`,
		"array pattern general\n":              `line 1: the field is "pattern"`,
		"array real symmetric\n2 3\n":          "line 2: a 2×3 matrix cannot be symmetric",
		general + "2 2\n":                      "line 2: want the numbers",
		general + "2 -2 0\n":                   `line 2: the size is "-2"`,
		general + "2000000000 2000000000 0\n":  "line 2: 2000000000×2000000000 is too large",
		general + "2000000000 1 2000000000\n":  "ends after 0 of the 2000000000 entries",
		"array real general\n99999 99999\n1\n": "line 3: the input ends after 1 of",
		general + "2 2 1\n0 1 1\n":             `line 3: the row is "0"`,
		general + "2 2 1\n1 3 1\n":             `line 3: the column is "3"`,
		general + "2 2 1\n1 1\n":               "line 3: 2 fields",
		general + "2 2 1\n1 1 nan\n":           `line 3: "nan" is not a finite number`,
		general + "2 2 1\n1 1 1\n2 2 1\n":      "line 4: more than the 1 entries",
		general + strings.Repeat("1", 2<<20):   "line 2: more than the limit of 1048576 bytes in a line",

		"coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n": "line 4: a symmetric matrix must give one triangle",
		"coordinate real skew-symmetric\n2 2 1\n1 1 1\n":   "line 3: a skew-symmetric matrix has no diagonal",
	} {
		if _, err := csc.ReadMarket(strings.NewReader(marketBanner + text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got the error %v, want %q", text, err, want)
		}
	}
}

func TestMarketRoundTrip(t *testing.T) {
	a, err := csc.FromTriplets(4, 5, []int{0, 3, 1, 1}, []int{0, 0, 2, 3}, []float64{1.0 / 3, -math.MaxFloat64, 5e-324, 0})
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range []*csc.Matrix{a, {}} {
		var file bytes.Buffer
		if err := csc.WriteMarket(&file, a); err != nil {
			t.Fatal(err)
		}
		back, err := csc.ReadMarket(&file)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := marketListing(back), marketListing(a); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMarketAsWindowsAndOldMacsSaveIt(t *testing.T) {
	text := marketBanner + "coordinate real general\r1 2 1\r1 2 1.5\r"
	wide := []byte{0xff, 0xfe}
	for _, c := range []byte(text) {
		wide = append(wide, c, 0)
	}
	for _, file := range []string{text, string(wide)} {
		a, err := csc.ReadMarket(strings.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if _, val := a.Col(1); len(val) != 1 || val[0] != 1.5 {
			t.Errorf("got %s", marketListing(a))
		}
	}
}
