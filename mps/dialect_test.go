package mps

import (
	"strings"
	"testing"
)

// In these tests | ends a line. The records of head are on lines 2, 3 and 5.
const (
	rowsHead  = "ROWS| N obj| L r|"
	head      = rowsHead + "COLUMNS| x obj 1 r 2|"
	headModel = "min 1 x; r: 2 x in [-Inf,0]"
)

func checkDialect(t *testing.T, o Reader, cases map[string]outcome) {
	for text, want := range cases {
		t.Run(text, func(t *testing.T) { want.checkText(t, o, strings.ReplaceAll(text+"|ENDATA", "|", "\n")) })
	}
}

func TestSections(t *testing.T) {
	maximized := strings.Replace(headModel, "min", "max", 1)
	checkDialect(t, Reader{}, map[string]outcome{
		"OBJSENSE|MAX|" + head:                 reads(maximized),
		"OBJSENS maximise|" + head:             reads(maximized),
		head + "OBJSENSE| 'MAX'":               reads(maximized),
		"OBJSENSE|" + head:                     reads(headModel),
		"*SENSE:Minimize|" + head:              reads(headModel),
		"*SENSE:Maximize|OBJSENSE MAX|" + head: reads(maximized),
		"*SENSE:Maximize|OBJSENSE MIN|" + head: reads(headModel, "line 1: the comment *SENSE:Maximize is overruled"),
		"OBJSENSE UP|" + head:                  fails(`line 1: OBJSENSE is "UP"`),
		"OBJSENSE MAX|OBJSENSE MIN|" + head:    fails("line 2: OBJSENSE is given as both"),
		"OBJNAME obj|" + head:                  reads(headModel),
		"OBJNAME| r|" + head:                   fails(`line 2: OBJNAME is "r", but ROWS has no such N row`),
		head + "OBJNAME other":                 fails(`line 6: OBJNAME is "other"`),
		head + "NAME again":                    fails("line 6: a second model"),
		head + "BOUND| UP b x 1":               fails(`line 6: unknown section "BOUND"`),
		head + "QUADOBJ|SOS":                   reads(headModel),
		head + "ENDATA|Regards|BOUNDS":         reads(headModel, "line 7: the text after ENDATA is ignored"),
		"NAME":                                 fails("no ROWS section"),
		"ROWS| L r|COLUMNS| x r 2":             reads("min 0 x; r: 2 x in [-Inf,0]"),

		rowsHead + "LAZYCONS| G2 s|USERCUTS| L u|COLUMNS| x s 1 u 1|RHS| b s 2 u 3": reads(
			"min 0 x; r: in [-Inf,0]; s: 1 x in [2,+Inf]", `line 7: the user cut "u" is dropped`),
	})
}

func TestRefusals(t *testing.T) {
	checkDialect(t, Reader{}, map[string]outcome{
		head + "QMATRIX| x x 1":                    fails("line 6: the QMATRIX section holds quadratic terms"),
		head + "QSECTION obj|x x 1":                fails("QSECTION"),
		head + "QCMATRIX r| x x 1":                 fails("quadratic constraints"),
		head + "CSECTION k 0 QUAD| x":              fails("conic"),
		head + "SOS| S1 s| x 1":                    fails("SOS"),
		head + " S1 s 'MARKER' 'SOSORG'":           fails("line 6: this marker is of a special ordered set (SOS)"),
		head + "INDICATORS| IF r x 1":              fails("indicator"),
		head + "GENCONS| MAX g| x":                 fails("general constraints"),
		head + "PWLOBJ| x 0 0":                     fails("piecewise-linear"),
		head + "BOUNDS| SC b x 4":                  fails("line 7: the bound type SC makes a column semi-continuous"),
		head + "BOUNDS| BV b x":                    fails("-relax"),
		head + "BOUNDS| UI b x 3":                  fails("-relax"),
		head + "ENDATA|NAME q|QUADOBJ| x x 1":      fails("line 8: the QUADOBJ section"),
		"ROWS| N a 2 1 0 0":                        fails("multiple objectives"),
		head + " m MARKER INTORG| m MARKER INTEND": reads(headModel),

		`\ Model|Minimize| x`:         fails("CPLEX LP"),
		"Maximize| obj: x":            fails("CPLEX LP"),
		"max: 3x;":                    fails("lp_solve"),
		"%%MatrixMarket matrix array": fails("Matrix Market"),
		`{"rows": []}`:                fails("JSON"),
		"<!DOCTYPE html>":             fails("HTML"),
		"g3 1 1 0":                    fails("NL format"),
		"NAME A|  9 8 7 6 5 0 0 0":    fails("emps"),
		"PK\x03\x04":                  fails("zip"),
		"\xfd7zXZ\x00":                fails("xz"),
		"\x28\xb5\x2f\xfd":            fails("zstd"),
		"Dear all,":                   fails("line 1: want a section header"),
		head + "\x00\x00\x00 y r 1":   fails("line 6: a NUL byte"),
	})
}

func TestLayout(t *testing.T) {
	const spaced = "ROWS| N  obj| L  r 1| L  2|COLUMNS|"
	checkDialect(t, Reader{}, map[string]outcome{
		"ROWS|N obj|L r|COLUMNS|NAME obj 1|NAME r 2|RHS|RHS r 3|BOUNDS|UP BOUNDS NAME 4": reads("min 1 NAME; r: 2 NAME in [-Inf,3]; NAME in [0,4]"),
		"  NAME a|  ROWS|  N obj|  * note|  L r|  COLUMNS|  x obj 1 r 2|  ENDATA|\x1a*":  reads(headModel, "line 10: the text after"),

		"ROWS $ all| N obj $ cost| L $r|COLUMNS| x obj 1 $r 2 $ note| $ note": reads("min 1 x; $r: 2 x in [-Inf,0]"),
		"ROWS| N 1| L 2|COLUMNS| 3 1 4 2 5|RHS| 2 6|BOUNDS| UP 3 7":           reads("min 4 3; 2: 5 3 in [-Inf,6]; 3 in [0,7]"),
		rowsHead + "COLUMNS|    x obj 1|              r         2":            reads(headModel),
		rowsHead + " L s|COLUMNS| x s 3 r 2 obj 1":                            reads(headModel + "; s: 3 x in [-Inf,0]"),
		rowsHead + " L s|COLUMNS|RHS|    r 4       s         5":               reads("min; r: in [-Inf,4]; s: in [-Inf,5]"),

		// Each of these also splits at its blanks into an odd number of fields.
		spaced + "    x 2 3     obj       1":                          reads("min 1 x 2 3; r 1: in [-Inf,0]; 2: in [-Inf,0]"),
		spaced + "    x y       obj       1              r 1       2": reads("min 1 x y; r 1: 2 x y in [-Inf,0]; 2: in [-Inf,0]"),
		spaced + "    éééé ééé  r 1       2|BOUNDS| FR b 1       éééé ééé": reads(
			"min 0 éééé ééé; r 1: 2 éééé ééé in [-Inf,0]; 2: in [-Inf,0]; éééé ééé in [-Inf,+Inf]"),

		rowsHead + " L a long name": fails(`line 4: want a type and a row name, found "L a long name"`),
		rowsHead + " X s":           fails(`line 4: unknown row type "X"`),
		rowsHead + " E r":           fails(`line 4: row "r" is declared twice`),
		head + " y obj":             fails("line 6: want a column name and pairs"),
		head + "RHS| b r":           fails("line 7: want a set name and pairs"),
		head + "RHS|RHS s 1":        fails("line 7: "),
	})
}

func TestEntries(t *testing.T) {
	const three = "ROWS| N obj| E a| E b| E c|COLUMNS|"
	checkDialect(t, Reader{}, map[string]outcome{
		head + " y r 0":                              reads("min 1 x 0 y; r: 2 x in [-Inf,0]"),
		head + " y r inf":                            fails(`line 6: the coefficient "inf" is infinite`),
		head + " x obj 1":                            fails(`line 6: column "x" has a second entry in row "obj"`),
		head + " y r 1| x r 1":                       fails(`line 7: column "x" has a second entry in row "r"`),
		head + " y r 1| x obj 1":                     fails(`line 7: column "x" has a second entry in row "obj"`),
		three + " x a 1| y a 1| x b 1| y b 1| x b 1": fails(`line 11: column "x" has a second entry in row "b"`),

		three + " x b 1| y c 2 a 3| z b 4| x c 5 a 6| z a 7 obj 8": reads(
			"min 0 x 0 y 8 z; a: 6 x 3 y 7 z in [0,0]; b: 1 x 4 z in [0,0]; c: 5 x 2 y in [0,0]", "line 10: ", "line 11: "),
	})
}

func TestRowBounds(t *testing.T) {
	within := func(bounds string) outcome { return reads("min 1 x; r: 2 x in " + bounds) }
	checkDialect(t, Reader{}, map[string]outcome{
		head + "RHS| b r 1e20":            within("[-Inf,+Inf]"),
		head + "RANGES| g r 2|RHS| b r 5": within("[3,5]"),
		head + "RANGES| r 0":              within("[0,0]"),
		head + "RANGES| r 1e30":           within("[-Inf,0]"),
		head + "RANGES| g obj 1":          reads(headModel, "line 7: the range on the N row"),
		head + "RANGES| g r 1| h r 2":     reads("min 1 x; r: 2 x in [-1,0]", `line 8: the RANGES set "h" is ignored`),
		head + "RHS| b r 1| obj 2":        reads("min 1 x -2; r: 2 x in [-Inf,1]"),
		head + "RHS| b r 1 r 2":           fails("line 7: row \"r\" has a second right-hand side"),
		head + "RANGES| g r 1 r 2":        fails("line 7: row \"r\" has a second range"),
		head + "RHS| b r -1e30":           fails("line 7: the L row \"r\" cannot have the infinite"),
		head + "RHS| b obj inf":           fails("line 7: the N row"),
		head + "RANGES| r 1|RHS| r inf":   fails("line 7: row \"r\" has a range, but"),
		"ROWS| E r|RHS| r 1|RANGES| r 2":  reads("min; r: in [1,3]"),
	})
}

func TestColumnBounds(t *testing.T) {
	const bounds = head + "BOUNDS| "
	within := func(bounds string, warnings ...string) outcome { return reads(headModel+"; x in "+bounds, warnings...) }
	checkDialect(t, Reader{Relax: true}, map[string]outcome{
		bounds + "FR x":                 within("[-Inf,+Inf]"),
		bounds + "FR x 0":               within("[-Inf,+Inf]"),
		bounds + "MI b x 0| UP b x -1":  within("[-Inf,-1]"),
		bounds + "UP b x -1| LO b x -2": within("[-2,-1]"),
		bounds + "LO b x 0| UP b x -1":  within("[0,-1]"),
		bounds + "UP b x 0":             within("[0,0]"),
		bounds + "LO b x 1| PL b x 7":   within("[1,+Inf]"),
		bounds + "LO b x -Infinity":     within("[-Inf,+Inf]"),
		bounds + "UP b x 1| UP b x 2":   within("[0,2]", `line 8: column "x" has this bound already`),
		bounds + "UP b x 1| UP c x 2":   within("[0,1]", `line 8: the BOUNDS set "c" is ignored`),
		bounds + "BV b x 1":             within("[0,1]", "line 7: integer columns"),
		bounds + "LI b x 2| UI b x 5":   within("[2,5]", "line 7: integer columns are read as continuous: 1"),
		bounds + "LO b x 1e30":          fails(`line 7: column "x" cannot have the bounds [+Inf, +Inf]`),
		bounds + "UP b x":               fails(`line 7: "x" is not a number`),
		bounds + "LO b x 1| UP b 5":     fails("line 8: want a type, a set name, a column name and a value"),
		bounds + "XX b x 1":             fails(`line 7: unknown bound type "XX"`),
		bounds + "SC b x 1":             fails("semi-continuous"),

		rowsHead + "COLUMNS| m 'MARKER' 'INTORG'| x obj 1 r 2|BOUNDS| LO b x 2": within("[2,+Inf]", "line 6: integer columns"),
	})
}
