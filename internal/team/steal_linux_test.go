package team

import (
	"os"
	"testing"
	"time"
)

func TestParseStolen(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"cpu  1422779 3257 74967 587935 1819 0 725 63258 7 9\ncpu0 1 2 3 4 5 6 7 8\n": 632580 * time.Millisecond,
		"cpu  1 2 3 4\ncpu0 1 2 3 4\n": 0, // a kernel that does not count it
		"":                             0,
	} {
		if got := parseStolen([]byte(text)); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestStolenTimeReadsTheFileWithoutAllocating(t *testing.T) {
	read := func() time.Duration {
		text, _ := os.ReadFile("/proc/stat")
		return parseStolen(text)
	}
	var got time.Duration
	before := read()
	allocations := testing.AllocsPerRun(3, func() { got = stolenTime() })
	if after := read(); allocations > 0 || got < before || got > after {
		t.Errorf("%v with %v allocations, want %v to %v with none", got, allocations, before, after)
	}
}
