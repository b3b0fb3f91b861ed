package mps

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	inputsDir = "../testdata/inputs"
	baseModel = "min -3 X -2 Y; C1: 1 X 1 Y in [-Inf,4]; C2: 1 X 3 Y in [-Inf,9]; X in [0,3]"
)

func baseWith(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(baseModel) }

// inputs has the outcome for each file of expected.tsv that is not baseModel.
func inputs() map[string]outcome {
	maximized := baseWith("min -3 X -2 Y", "max 3 X 2 Y")
	return map[string]outcome{
		"lower-case":        reads(baseWith("X", "x", "Y", "y", "C", "c")),
		"latin1":            reads(baseWith("Y", "ação")),
		"spaces-in-names":   reads(baseWith("Y", "Y Y", "C1", "C 1")),
		"keyword-names":     reads(baseWith("X", "NAME", "Y", "RANGES")),
		"star-name":         reads(baseWith("Y", "*Y")),
		"sense-section":     reads(maximized),
		"sense-one-line":    reads(maximized),
		"sense-before-name": reads(maximized),
		"sense-objsen":      reads(maximized),
		"sense-comment":     reads(maximized, "line 1: the comment *SENSE:Maximize was honoured"),
		"constant":          reads(baseWith("-2 Y", "-2 Y -5")),
		"second-free-row":   reads(baseModel, `line 4: the free row "SPARE" is dropped`),
		"objname":           reads(baseModel, `line 5: the free row "SPARE" is dropped`),
		"second-rhs-set":    reads(baseModel, `line 13: the RHS set "OTHER" is ignored`),
		"column-returns":    reads(baseModel, `line 10: column "X" returns`),

		"bounds-only-column": reads(baseWith("-2 Y", "-2 Y 0 Z")+"; Z in [0,1]", `line 15: column "Z" is not in COLUMNS`),
		"negative-upper":     reads("min 1 x; r: 1 x in [-7,+Inf]; x in [-Inf,-2]", `line 10: column "x" has a negative upper bound`),

		"lpsolve-constant": reads("min 2 oats 3 beans +100; protein: 1 oats 2 beans in [8,+Inf]; bulk: 1 oats 1 beans in [-Inf,10]", "line 1: lp_solve wrote"),
		"quoted-label": reads("min 3 SOW(east,'Winter wheat') 5 BUY(east); NEED(east,'Winter wheat',2031): 2 SOW(east,'Winter wheat') 1 BUY(east) in [14,+Inf]; " +
			"LAND(east,2031): 1 SOW(east,'Winter wheat') in [-Inf,6]"),

		"range-e-negative":     reads("min 1 x; r: 1 x in [3,5]"),
		"range-l-g":            reads("min 1 x -1 y; a: 1 x in [3,5]; b: 1 y in [1,4]"),
		"mi-keeps-upper":       reads("min -1 x; r: 1 x in [-Inf,6]; x in [-Inf,+Inf]"),
		"infinity-1e30":        reads("min -1 x; r: 1 x in [1,+Inf]"),
		"no-rhs-section":       reads("min -1 x 0 y; r: 1 x -1 y in [-Inf,0]; y in [0,2]"),
		"no-rows":              reads("min -1 x 1 y; x in [0,2]"),
		"all-fixed":            reads("min 2 x 1 y; r: 1 x 1 y in [3,3]; x in [1,1]; y in [2,2]"),
		"empty-row-infeasible": reads("min 1 x; r: in [3,3]; s: 1 x in [-Inf,1]"),
		"crossed-bounds":       reads("min 1 x; r: 1 x in [-Inf,9]; x in [2,1]"),
		"free-unbounded":       reads("min 1 x 0 y; r: 1 x 1 y in [1,1]; x in [-Inf,+Inf]"),
		"both-infeasible":      reads("min -1 x -1 y; a: 1 x -1 y in [1,+Inf]; b: -1 x 1 y in [1,+Inf]"),
		"thirds": reads("min 1 x 1 y 1 z; r: 1 x 1 y 1 z in [1,1]; " +
			"x in [0,0.3333333333333333]; y in [0,0.3333333333333333]; z in [0,0.3333333333333333]"),
		"balanced-transport": reads("min 4 a 6 b 5 c 3 d; s1: 1 a 1 b in [3000,3000]; s2: 1 c 1 d in [5000,5000]; " +
			"d1: 1 a 1 c in [4000,4000]; d2: 1 b 1 d in [4000,4000]"),

		"integers":        fails(`integers.mps:8: column "X" is integer`),
		"quadratic":       fails("quadratic.mps:15: the QUADOBJ section"),
		"cut-short":       fails("cut-short.mps:12: the input ends without ENDATA"),
		"duplicate-entry": fails(`duplicate-entry.mps:9: column "X" has a second entry in row "C2"`),
		"unknown-row":     fails(`unknown-row.mps:10: row "C9"`),
		"decimal-comma":   fails(`decimal-comma.mps:12: "4,5" is not a number`),
		"nan":             fails(`nan.mps:12: "nan" is not a number`),
	}
}

func inputText(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(filepath.Join(inputsDir, name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func TestInputs(t *testing.T) {
	outcomes := inputs()
	for _, line := range strings.Split(strings.TrimSpace(inputText(t, "expected.tsv")), "\n")[1:] {
		fields := strings.Split(line, "\t")
		file, status, message := fields[0], fields[1], fields[2]
		t.Run(file, func(t *testing.T) {
			want, listed := outcomes[strings.TrimSuffix(file, ".mps")]
			if !listed {
				want = reads(baseModel)
			}
			p, warnings, err := Reader{}.ReadFile(filepath.Join(inputsDir, file))
			want.check(t, p, warnings, err)
			if status == "error" {
				fails(message).check(t, p, warnings, err)
			} else if err == nil {
				checkRoundTrip(t, p)
			}
		})
	}
}

func TestRelaxedInput(t *testing.T) {
	reads(baseModel+"; Y in [0,1]", "line 8: integer columns are read as continuous: 2", "line 8: marked columns without a bound").
		checkText(t, Reader{Relax: true}, inputText(t, "integers.mps"))
}

// lp_solve writes max 3 x + 100 in two ways.
func TestMaximisationsOfLPSolve(t *testing.T) {
	const head = "*<meta creator='lp_solve v5.5'>\n*<meta origsense='MAX'>\nNAME\n"
	const rest = "ROWS\n N R0\nCOLUMNS\n x R0 %s\nRHS\n RHS R0 -100\nENDATA\n"
	reads("max 3 x +100", "line 2: lp_solve wrote this maximisation").checkText(t, Reader{}, head+fmt.Sprintf(rest, "-3"))
	reads("max 3 x +100").checkText(t, Reader{}, head+"OBJSENSE\n MAX\n"+fmt.Sprintf(rest, "3"))
}

func TestOnlyZerosMayFollowBzip2(t *testing.T) {
	fails("bzip2").checkText(t, Reader{}, inputText(t, "bzip2-padded.mps")+"more")
}

// repeating repeats a text for ever.
type repeating struct {
	text string
	read int
}

func (e *repeating) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestARepeatedEntryEndsTheReading(t *testing.T) {
	repeats := &repeating{text: " x r 1\n y r 1\n"}
	_, _, err := Reader{MaxBytes: 1 << 20}.Read(io.MultiReader(strings.NewReader("NAME t\nROWS\n N obj\n L r\nCOLUMNS\n"), repeats))
	fails(`line 8: column "x" has a second entry in row "r"`).check(t, nil, nil, err)
}
