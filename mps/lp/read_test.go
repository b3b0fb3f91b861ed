package lp

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/ipcg/ipcg/internal/testing/listing"
)

// A sample is a file, with | for the end of a line; the model that it holds, or ! and
// a part of its error; and the start of each warning.
type sample []string

func (s sample) check(t *testing.T, o Reader) {
	t.Helper()
	p, warnings, err := o.Read(strings.NewReader(strings.ReplaceAll(s[0], "|", "\n")))
	if want, fails := strings.CutPrefix(s[1], "!"); fails || err != nil {
		if err == nil || !fails || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot the error %v, want %s", s[0], err, s[1])
		}
		return
	}
	if got := listing.Describe(p); got != s[1] {
		t.Errorf("%s\ngot  %s\nwant %s", s[0], got, s[1])
	}
	if !slices.EqualFunc(warnings, s[2:], func(w Warning, start string) bool { return strings.HasPrefix(w.String(), start) }) {
		t.Errorf("%s\ngot the warnings %v, want %q", s[0], warnings, s[2:])
	}
}

const simple = "min 1 x; c: 1 x in [2,+Inf]"

var keywordSamples = []sample{
	{"Minimize|obj: x|Subject To|c: x >= 2|End", simple},
	{"MINIMISE x|SUCH   THAT|c: x => 2|END", simple},
	{"min x st c: x > 2 end", simple},
	{"minimum|x|s.t. c : x>=2|bound|bin|gen|semi-continuous|sos|end", simple},
	{"Minimize:|x|Subject To:|c: x >= 2|Bounds:|End", simple},
	{"Problem| plan|min|x|st.|Lazy Constraints 2|c: x >= 2|end", simple},
	{"max-x|st -x >= -2|end", "max -1 x; R0: -1 x in [-2,+Inf]"},
	{"min|obj:|st|c: x >= 2|end", "min 0 x; c: 1 x in [2,+Inf]"},
	{"max|subject to|x >= 2|end", "max 0 x; R0: 1 x in [2,+Inf]"},
	{"Subject To|c: x >= 2|End", "min 0 x; c: 1 x in [2,+Inf]"},
	{"min|end", "min"},
	{"min|st: bin + 2 end|st|end: max +|st >= 1|gen + free <= 3|bounds|bin <= 4|gen free|free free|end",
		"min 1 bin 2 end 0 max 0 st 0 gen 0 free; end: 1 max 1 st in [1,+Inf]; R1: 1 gen 1 free in [-Inf,3]; bin in [0,4]; gen in [-Inf,+Inf]; free in [-Inf,+Inf]"},
	{"min x|st|c: x >= 2|user cuts|u: x <= 9|end", simple, "line 5: this user cut is dropped"},
	{"min x|st|c: x >= 2|end|more", simple, "line 5: the text after End"},
	{"min x|st|c: x >= 2", simple, "line 3: the input ends without End"},
	{`\Problem name: p|min x|st|c: x >= 2`, "!line 4: the input ends without End"},
	{"min x + y", "!ends without End"},
	{"min x|st|c: x >=", "!line 3: want a number, but the input ends"},
	{"min x|c: x >= 2|end", "!line 2: want Subject To before"},
	{`\ nothing`, "!the input is empty"},
}

const either = "may be a variable or start a section"

// nameSamples have words that are spelled like keywords.
var nameSamples = []sample{
	{"min 3 bins|st|bins >= 1|end", "min 3 bins; R0: 1 bins in [1,+Inf]"},
	{"min|st|- x + 2 y|st|c: x >= 2|end", "min 1 st -1 x 2 y; c: 1 x in [2,+Inf]"},
	{"min 0|st|- x + 2 y|>= 2|end", "min 0 x 0 y; R0: -1 x 2 y in [2,+Inf]"},
	{"min 5|st|gen + end >= 2|end", "min 0 gen 0 end +5; R0: 1 gen 1 end in [2,+Inf]"},
	{"min|obj:|st|such: x >= 2|end", "min 0 x; such: 1 x in [2,+Inf]"},
	{"min| end|end", "min 1 end"},
	{"min 2 gen", "!ends without End"},
	{`\ File written by HiGHS|min| obj:|st|bounds|end`, "min"},
	{"min x|Subject|To|+ x >= 2|end", "min 1 x; R0: 1 x in [2,+Inf]"},
	{"min x|st|max-flow: x >= 2|semi-continuous >= 0|end", "min 1 x 0 semi 0 continuous; max-flow: 1 x in [2,+Inf]; R1: 1 semi -1 continuous in [0,+Inf]"},
	{"min x|st|c: x >= 2|bounds|-3 <= x|end", simple + "; x in [-3,+Inf]"},
	{"min x|st|bound - 3 <= 5|end", "min 1 x 0 bound; R0: 1 bound in [-Inf,8]"},
	{"min x|st|x <= 2 gen|c: x >= 2|end", "min 1 x 0 gen; R0: 1 x -2 gen in [-Inf,0]; c: 1 x in [2,+Inf]", "line 3: the variable"},
	{"min x st c: x >= 2 bounds|-3 <= x|end", simple + "; x in [-3,+Inf]"},
	{"min x + gen|bounds|gen|<= 3|end|free|end", "min 1 x 1 gen 0 end; gen in [0,3]; end in [-Inf,+Inf]", `line 5: column "end" is in no row`},
	{"Min: x|Subject To:|c: x >= 2|Bounds:|x >= -1|End", simple + "; x in [-1,+Inf]"},
	{"Min x|Subject To|c: x >= 2|Bounds:|x free|End", simple + "; x in [-Inf,+Inf]"},
	{"Min x|Subject To|Bounds:|x >= 2|End", "min 1 x; Bounds: 1 x in [2,+Inf]", `line 3: "Bounds" is read as the label`},
	{"min|bins|end", "!line 2: \"bins\" " + either},
	{"min|such|st|- x >= 2|end", "!line 2: \"such\" " + either},
	{"min|st - 3|s.t.|- x >= 2|end", "!line 2: \"st\" " + either},
	{"min x|st|x <= 2 gen|end", "!line 3: \"gen\" " + either},
	{"min x|st|x >= 1|Bounds|- x <= 2|end", "!line 5: want a number"},
	{"min x|st|x >= 1|end|- x <= 2|end", "!line 4: \"end\" " + either},
	{"min x|st|end:|[ x * x ] <= 1|end", "!line 4: this is a quadratic term"},
	{"min gen + free|bounds|gen|free|end", "!line 3: \"gen\" " + either},
	{"min x + gen|semi| gen|end", "!line 2: this section holds semi-continuous"},
}

var termSamples = []sample{
	{"min 3x+2e1y-.5z+2e+4 e1 + 2 * w + 2e|end", "min 3 x 20 y -0.5 z 20000 e1 2 w 2 e"},
	{"min x - - y + -2|z|+ 5|end", "min 1 x 1 y -2 z +5"},
	{"min 4 + x + x - 1|st|c: x + 2 x - y + y|>=|2|end", "min 2 x 0 y +3; c: 3 x in [2,+Inf]"},
	{"min x|st|c: x − 1 ≥ 1|end", simple},
	{"min x|st|c: 3 + x >= 6 - 1|end", simple},
	{"min x|st|c: 2 <= x|end", simple},
	{"min x|st|x >= 2|- x <= 3|2 x = 4|end", "min 1 x; R0: 1 x in [2,+Inf]; R1: -1 x in [-Inf,3]; R2: 2 x in [4,4]"},
	{"min x|st|a: -1 <= x|+ y + 1 <= 5|b: 4 >= x >= -inf|end", "min 1 x 0 y; a: 1 x 1 y in [-2,4]; b: 1 x in [-Inf,4]"},
	{"min x|st|a: = 0|b: 0 >= -3|- x <= 1e30|end", "min 1 x; a: in [0,0]; b: in [-3,+Inf]; R2: -1 x in [-Inf,+Inf]"},
	{"min x|st|c: x >= 2 y + 1|end", "min 1 x 0 y; c: 1 x -2 y in [1,+Inf]", `line 3: the variable "y" on the right`},
	{"min x[1,-2]+y(a'b)+{z}#1+km/h|st|1-a: x[1,-2]>=1|t[9:00]: km/h<=1|end",
		"min 1 x[1,-2] 1 y(a'b) 1 {z}#1 1 km/h; 1-a: 1 x[1,-2] in [1,+Inf]; t[9:00]: 1 km/h in [-Inf,1]"},
	{`\ LP format - for model browsing.|min|New-York|st|a<b: New-York >= 2|end`, "min 1 New-York; a<b: 1 New-York in [2,+Inf]", `line 3: "New-York" is one name`},
	{"min x|st|R1: x >= 2|x <= 3|R1: x <= 4|end", "min 1 x; R1: 1 x in [2,+Inf]; R1_: 1 x in [-Inf,3]; R1#2: 1 x in [-Inf,4]", "line 5: an earlier row"},
	{`\* a *\ max y|min x \* b *\ c|st|\*** open|c: x >= 2 \* d *\|\ ***\|end`, simple},
	{`min x \* b *\ + y|st|c: x >= 2\d|end`, simple, `line 1: the text after *\ is ignored`},
	{`min x|st \* a|d: x <= 1|*\ c: x >= 2|end`, "!found \"*\": each line of a comment"},
	{"min 4×x + 2 · y + 3\u00a0z + a×b|end", "min 4 x 2 y 3 z 1 a×b"},
	{"min x_1–y – z|end", "min 1 x_1 -1 y -1 z", `line 1: the dash in "x_1–y"`},
	{"min ,a + 2 ;b + /c + [d] + 3 (e)|end", "min 1 ,a 2 ;b 1 /c 1 [d] 3 (e)"},
	{"min (a + b;|st|c) >= 1|end", "min 1 (a 1 b; 0 c); R0: 1 c) in [1,+Inf]", "line 1: the brackets", "line 1: the semicolon", "line 3: the brackets"},
	{"min x|st|a<=5: x<=5|at_12:00: x>=1 =b: x>=2|end", "min 1 x; a<=5: 1 x in [-Inf,5]; at_12:00: 1 x in [1,+Inf]; =b: 1 x in [2,+Inf]"},
	{"min x|st|x >= 3 /2|end", `!line 3: want the end of the line`},
	{"min x|st|x >= 3 , x <= 4|end", `!line 3: want the end of the line`},
	{"min x|st|-1 <= 2|x <= 3|end", "!line 4: this line may continue the range"},
	{"min x|st|c: x >= 1|<= 3|end", "!line 4: want a label"},
	{"min x|st|inf >= 3|end", "!line 3: the row has no variable"},
	{"min 2 (x + 3)|end", "!the format has no brackets"},
	{"min 2 [x+y]|end", "!the format has no brackets"},
	{"min [x^2]/2|end", "!quadratic"},
	{"min x|st|c: x >= 2 y|+ z >= 1|end", "!line 4: this line may continue"},
	{"min x|st|x >= 2 y >= 3|end", "!line 3: want the end of the line"},
	{"min x|st|1 <= x >= 2|end", "!line 3: the two relations"},
	{"min x|st|1 <= x <= y|end", "!line 3: a range must end"},
	{"min x|st|x y >= 2|end", `!line 3: want +, -, <=, >= or =, found "y"`},
	{"min x|st|x >= 2,5|end", `!line 3: "2,5" is not a number`},
	{"min x|st|x >= nan|end", `!line 3: "nan" is not a number`},
	{"min x|st|x >= inf||end", "!line 3: the row cannot have the bounds"},
	{"min 2 (x + y)|end", "!line 1: \"(x\": the format has no brackets"},
	{"min 1e999 x|end", "!line 1: the coefficient"},
	{"min 1e308 x + 1e308 x|end", "!overflow"},
	{"min x\x00|end", "!line 1: a NUL byte"},
}

var boundSamples = []sample{
	{"min a+b+c+d+e+f|bounds|a<=4|-1<=b|5>=c>=1 d=2|-Infinity <= e <= +INF|3 = f|end",
		"min 1 a 1 b 1 c 1 d 1 e 1 f; a in [0,4]; b in [-1,+Inf]; c in [1,5]; d in [2,2]; e in [-Inf,+Inf]; f in [3,3]"},
	{"min x|bounds|x Free|x <= 1e20|x >= -3|end", "min 1 x; x in [-3,+Inf]"},
	{"min x|bounds|x <= -1|end", "min 1 x; x in [0,-1]", "line 3: column \"x\" has a negative upper bound"},
	{"min x|bounds|x <= 1|x <= 2|y >= 1|end", "min 1 x 0 y; x in [0,2]; y in [1,+Inf]", "line 4: column \"x\" has this bound", "line 5: column \"y\" is in no row"},
	{"min x|bounds|2 x <= 1|end", "!line 3: want <=, >= or ="},
	{"min x|bounds|x <= 1 + 2|end", "!line 3: want the end of the bound"},
	{"min x+y|bounds|x <= 4 -inf <= y <= 3 x >= -1|end", "min 1 x 1 y; x in [-1,4]; y in [-Inf,3]"},
	{"min x|bounds|x >= inf|end", `!line 3: column "x" cannot have the bounds`},
}

var refusedSamples = []sample{
	{"min x|general|x|end", `!line 3: column "x" is integer`},
	{"min x + [ x^2 ] / 2|end", "!line 1: this is a quadratic term"},
	{"min x|st|q: [ x * y ] <= 1|end", "!line 3: this is a quadratic term"},
	{"min 2 x * y|end", "!quadratic"},
	{"min x|st|c: b = 1 -> x >= 2|end", "!line 3: this is an indicator"},
	{"min x|st|c: b = 1 <-> x >= 2|end", "!indicator"},
	{"min x|semi-continuous|x|end", "!line 2: this section holds semi-continuous"},
	{"min x|SOS|s: S1:: x:1|end", "!line 2: this section holds special ordered sets"},
	{"min x|st|s: x + 2 y = S2|end", "!line 3: this is a special ordered set"},
	{"min x|General Constraints|r = MAX ( x )|end", "!general constraints"},
	{"Minimize multi-objectives| a: Priority=1|x|end", "!multiple objectives"},
	{"min x|max y|end", "!line 2: this starts the second of multiple objectives"},
	{"max: 3x + 2y;|c1: x + y <= 4;", "!line 1: the input looks like lp_solve"},
	{"min: ;|x >= 1;", "!lp_solve"},
	{"max: 3 x /* c */;", "!lp_solve"},
	{"/* model */|max: x;", "!lp_solve"},
	{"NAME x|ROWS", "!line 1: the input looks like MPS"},
}

func allSamples() []sample {
	return slices.Concat(keywordSamples, nameSamples, termSamples, boundSamples, refusedSamples)
}

func TestDialect(t *testing.T) {
	for _, s := range allSamples() {
		s.check(t, Reader{})
	}
}

func TestRelax(t *testing.T) {
	for _, s := range []sample{
		{"min x+y+bin+z|bounds|y >= 1|generals| bin|x|binaries y z|end", "min 1 x 1 y 1 bin 1 z; y in [1,1]; z in [0,1]", "line 5: integer columns are read as continuous: 4"},
		{`\FICO Xpress v9|min x+y|bounds|y <= 7|integers|x y|end`, "min 1 x 1 y; x in [0,1]; y in [0,7]", "line 6: integer", `line 6: column "x" gets the upper bound 1`},
		{"min x+y+z|bounds|x <= 5|y free|z <= 1|bin|x y z|end", "min 1 x 1 y 1 z; x in [0,5]; y in [-Inf,1]; z in [0,1]",
			"line 7: integer", `line 7: column "x" is binary, but keeps the bounds [0, 5]`, `line 7: column "y" is binary`},
		{"Min a+Bin+z|Generals|a|Bin|z|End", "min 1 a 1 Bin 1 z", "line 3: integer columns are read as continuous: 3", `line 4: "Bin" is read as the column`},
		{"min user+cuts+end+z|binary|user|cuts|end|z|end", "min 1 user 1 cuts 1 end 1 z; user in [0,1]; cuts in [0,1]; end in [0,1]; z in [0,1]", "line 3: integer"},
		{"min integer|general integer|end", "!line 2: \"integer\" " + either},
		{"min x|Generals|bins|x|End", "min 1 x; x in [0,1]", `line 3: "bins" is read as a keyword`, "line 4: integer"},
		{"min free|bounds|general|free|end", "min 1 free", "line 4: integer"},
		{"min x+y|General| x| Binary| y|End", "min 1 x 1 y; y in [0,1]", "line 3: integer"},
		{"min x+y|Binaries| x gen y|End", "!line 3: \"gen\" " + either},
		{"min x+y+bin|gen|x|bin|y|end", "!line 4: \"bin\" " + either},
	} {
		s.check(t, Reader{Relax: true})
	}
}

func TestLimits(t *testing.T) {
	for field, o := range map[string]Reader{
		"MaxRows": {MaxRows: 1}, "MaxColumns": {MaxColumns: 1}, "MaxNonzeros": {MaxNonzeros: 2}, "MaxLineLength": {MaxLineLength: 8}, "MaxBytes": {MaxBytes: 20},
	} {
		sample{"min x|st|x + y >= 1|x <= 2|end", "!Reader." + field}.check(t, o)
	}
}

func TestCompressedUTF16File(t *testing.T) {
	var file bytes.Buffer
	zipped := gzip.NewWriter(&file)
	for _, unit := range utf16.Encode([]rune("\ufeffmin größe\r\nst\r\ngröße >= zwei,5 ?\r\nend")) {
		zipped.Write([]byte{byte(unit), byte(unit >> 8)})
	}
	path := filepath.Join(t.TempDir(), "model")
	if err := errors.Join(zipped.Close(), os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	_, err := ReadFile(path)
	if place := new(Error); !errors.As(err, &place) || place.File != path || place.Line != 3 || !strings.Contains(err.Error(), `found "?"`) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead checks that any input gives an Error, or a valid model that survives
// writing and reading.
func FuzzRead(f *testing.F) {
	for _, s := range allSamples() {
		f.Add([]byte(strings.ReplaceAll(s[0], "|", "\n")))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _, err := Reader{Relax: true, MaxBytes: 1 << 20}.Read(bytes.NewReader(data))
		if located := new(*Error); err != nil && !errors.As(err, located) {
			t.Fatalf("%v is no *Error", err)
		}
		if err == nil {
			checkRoundTrip(t, p)
		}
	})
}
