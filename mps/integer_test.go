package mps

import (
	"slices"
	"strings"
	"testing"
)

func TestIntegerColumnsAreListed(t *testing.T) {
	const file = `ROWS
 N cost
COLUMNS
 a cost 1
 m 'MARKER' 'INTORG'
 b cost 1
 m 'MARKER' 'INTEND'
 c cost 1
 d cost 1
 e cost 1
 f cost 1
BOUNDS
 UI bounds f 4
 BV bounds c
 LI bounds e 1
 UI bounds b 7
 UP bounds d 7
ENDATA`
	p, _, err := Reader{Relax: true}.Read(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{1, 2, 4, 5}; !slices.Equal(p.Integer, want) {
		t.Errorf("Integer is %v, want %v", p.Integer, want)
	}
}
