package mps

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
)

func withBasis(t *testing.T, x, r string) (*ipcg.Problem, *ipcg.Basis) {
	var b ipcg.Builder
	first := b.Var(x, 0, 9)
	b.Var("y", 0, 1)
	b.Var("free", -ipcg.Infinity, ipcg.Infinity)
	b.Var("z", 0, 1)
	b.AtLeast("slack", 0, first.Times(1))
	b.Between(r, 1, 2, first.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p, &ipcg.Basis{Cols: []ipcg.BasisStatus{ipcg.Basic, ipcg.AtUpper, ipcg.AtZero, ipcg.AtLower}, Rows: []ipcg.BasisStatus{ipcg.Basic, ipcg.AtUpper}}
}

// checkBasisRoundTrip returns the file.
func checkBasisRoundTrip(t *testing.T, p *ipcg.Problem, basis *ipcg.Basis) string {
	t.Helper()
	var file strings.Builder
	if err := WriteBasis(&file, p, basis); err != nil {
		t.Fatal(err)
	}
	if back, err := ReadBasis(strings.NewReader(file.String()), p); err != nil || !reflect.DeepEqual(back, basis) {
		t.Errorf("got %v, %v from\n%s", back, err, &file)
	}
	return file.String()
}

func TestBasisRoundTrip(t *testing.T) {
	for _, names := range [][2]string{{"x", "r"}, {"x 1", "r 1"}, {"a_long_column_name", "a_long_row_name"}, {"sow('Winter wheat')", "need('Winter wheat')"}} {
		p, basis := withBasis(t, names[0], names[1])
		checkBasisRoundTrip(t, p, basis)
	}
}

func TestBasisWithoutTheSpacesInItsNames(t *testing.T) {
	const file = "NAME\n XU x1 r1 2.0\n UL y _dummy_ 1.0\nENDATA\n"
	p, basis := withBasis(t, "x 1", "r 1")
	if got, err := ReadBasis(strings.NewReader(file), p); err != nil || !reflect.DeepEqual(got, basis) {
		t.Errorf("got %v, %v", got, err)
	}
	p.ColNames[3] = "x  1"
	if _, err := ReadBasis(strings.NewReader(file), p); err == nil || !strings.Contains(err.Error(), `no column "x1"`) {
		t.Errorf("with two columns that could be meant: %v", err)
	}
}

func TestNamesThatWouldBeAlikeKeepTheirSpaces(t *testing.T) {
	p, basis := withBasis(t, "x 1", "r 1")
	p.ColNames[1] = "x1"
	if file := checkBasisRoundTrip(t, p, basis); !strings.Contains(file, " XU x 1       r1\n") {
		t.Errorf("wrote\n%s", file)
	}
}

func TestClpsNamesAreNotReadWhereTheModelUsesThemOtherwise(t *testing.T) {
	p, _ := withBasis(t, "x", "r")
	p.RowNames = []string{"cons1", "cons2"}
	if _, err := ReadBasis(strings.NewReader("XU x cons0\nENDATA\n"), p); err == nil || !strings.Contains(err.Error(), `no row "cons0"`) {
		t.Errorf("got %v", err)
	}
}

func TestAColumnAtZeroBetweenHugeBoundsStaysThere(t *testing.T) {
	p, basis := withBasis(t, "x", "r")
	p.ColLower[2], p.ColUpper[2] = -1e18, 1e18
	checkBasisRoundTrip(t, p, basis)
}

func TestBasisFiles(t *testing.T) {
	p, basis := withBasis(t, "x", "r")
	for file, want := range map[string]string{
		"NAME  m  VALUES|* Clp's| XU x  r  2.0| UL y _dummy_ 1.0| LL z|ENDATA":       "",
		"XU x r 2 0.5 0|UL y _dummy_ 1 -4|BS free _dummy_ 0|BS z _dummy_ 0.5|ENDATA": "",
		" XU x         r 2|UL y|ENDATA":                                              "",
		"XU x cons1|UL y|ENDATA":                                                     "",
		"XU C0000000 R0000001|UL C0000001|ENDATA":                                    "",
		"XU x0 cons1|ENDATA":                                                         `line 1: the model has no column "x0"`,
		"XU x cons2|ENDATA":                                                          `line 1: the model has no row "cons2"`,
		"XU x r|XL y cons1|ENDATA":                                                   `line 2: row "cons1" is in line 1 already`,
		"HiGHS_basis_file v2|Valid":                                                  "line 1: the input looks like HiGHS's own basis format",
		"HiGHS v1|Valid":                                                             "line 1: the input looks like HiGHS's own basis format",
		"c Problem:|c Rows: 2":                                                       "line 1: the input looks like glpsol's own format",
		"s bas 2 4 f f -16":                                                          "line 1: the input looks like glpsol's own format",
		"xu x r|ul y|endata":                                                         "",
		"NAME| XU x s|ENDATA":                                                        `line 2: the model has no row "s"`,
		"NAME| UL w|ENDATA":                                                          `line 2: the model has no column "w"`,
		"NAME| XU x r| XL y r|ENDATA":                                                `line 3: row "r" is in line 2 already`,
		"NAME| XU x|ENDATA":                                                          "line 2: want a type, a column name and a row name",
		"NAME|ROWS| N obj":                                                           `line 2: "ROWS" starts no record of a basis`,
		"NAME| XU x r":                                                               "line 2: the input ends without ENDATA",
		"NAME| XU x r|ENDATA| UL y|ENDA":                                             `line 4: "UL y" follows ENDATA`,
		"":                                                                           "the input is empty",
	} {
		got, err := ReadBasis(strings.NewReader(strings.ReplaceAll(file, "|", "\n")), p)
		if want == "" && !reflect.DeepEqual(got, basis) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v, want %q", file, got, err, want)
		}
	}
}

func TestWriteBasisRefusesOneThatIsNotWhole(t *testing.T) {
	p, basis := withBasis(t, "x", "r")
	short, extra := &ipcg.Basis{Cols: basis.Cols}, basis.Clone()
	extra.Cols[1] = ipcg.Basic
	for want, b := range map[string]*ipcg.Basis{"nil": nil, "and 0 rows": short, "3 columns and rows are basic": extra} {
		if err := WriteBasis(new(strings.Builder), p, b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
