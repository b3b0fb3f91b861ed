package lp

import (
	"slices"
	"strings"
	"testing"
)

func TestIntegerColumnsAreListed(t *testing.T) {
	const file = "Minimize\n a + b + c + d\nSubject To\n a + d >= 1\nGenerals\n d b d\nBinaries\n e\nEnd\n"
	p, _, err := Reader{Relax: true}.Read(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{1, 3, 4}; !slices.Equal(p.Integer, want) {
		t.Errorf("Integer is %v, want %v", p.Integer, want)
	}
}
