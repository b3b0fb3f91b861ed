package text

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNames(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 60 {
		table, want := new(Names), map[string]int32{}
		var at Cursor
		// Names ascend at first, in some rounds to the end, and then come at random.
		for step, ascending := 0, 30*round; step < 1000; step++ {
			name := strconv.Itoa(2 * step)
			if step >= ascending {
				name = strconv.Itoa(random.IntN(3000))
			}
			_, known := want[name]
			if !known {
				want[name] = int32(len(want))
			}
			if k, added, _ := table.Add([]byte(name)); k != want[name] || added == known {
				t.Fatalf("add(%s) = %d, %v, want %d", name, k, added, want[name])
			}
		}
		for number := 0; number < 3100; number += random.IntN(10 * (round + 1)) {
			k, known := want[strconv.Itoa(number)]
			if got := table.FindNext(&at, []byte(strconv.Itoa(number))); known && got != k || !known && got != Missing {
				t.Fatalf("findNext(%d) = %d, want %d, %v", number, got, k, known)
			}
		}
	}
}
