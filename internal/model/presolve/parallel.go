package presolve

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/internal/run"
)

// classes groups the lines of a file that have the same hash.
type classes struct {
	table []int32   // open addressing: 1 + the first line of a class
	next  []int32   // by line: another of its class, or −1
	scale []float64 // by line: its entry with the least index
	heads []int32   // the first lines of the classes with several
}

func tableBits(lines int) int { return bits.Len(uint(lines + lines/2)) }

func (c *classes) reset(lines int) {
	c.table = run.Resize(c.table, 1<<tableBits(lines))
	c.next, c.scale = run.Resize(c.next, lines), run.Resize(c.scale, lines)
	c.heads = run.Empty(c.heads, lines/2)
}

// odd is 2⁶⁴ over the golden ratio: multiplying by it spreads bits upward.
const odd = 0x9e3779b97f4a7c15

func scramble(index int32) uint64 {
	h := uint64(index+1) * odd
	return (h ^ h>>29) * odd
}

// fingerprint returns a hash of a line that depends on neither its order
// nor a common factor, and the value with the least index.
func fingerprint(entries []entry) (hash uint64, scale float64) {
	first, sum := entries[0], 0.0
	for _, e := range entries {
		h := scramble(e.index)
		hash += h
		sum += float64(float64(int64(h>>44)+1) * e.value)
		if e.index < first.index {
			first = e
		}
	}
	return (hash ^ uint64(math.Float32bits(float32(sum/first.value)))) * odd, first.value
}

// classify fills s.classes for the lines of f. It leaves out the empty ones, and the
// rows that have a column to themselves.
func (s *Presolver) classify(f *file) {
	c := &s.classes
	width := tableBits(f.live)
	table := run.Zeroed(c.table, 1<<width)
	c.heads = c.heads[:0]
	// Hashing has a loop of its own, so that the cache misses in the table overlap.
	for k := int32(0); k < f.count() && s.running(); k++ {
		c.scale[k] = 0
		if length := int(f.lines[k].length); length > 0 && !(f == &s.rows && s.activities[k].hasSingleton) {
			s.spend(length)
			s.keys[k], c.scale[k] = fingerprint(f.at(k))
		}
	}
	for k := int32(0); k < f.count() && s.running(); k++ {
		if c.scale[k] == 0 {
			continue
		}
		hash := s.keys[k]
		c.next[k] = -1
		at := int(hash >> (64 - width))
		for table[at] != 0 && s.keys[table[at]-1] != hash {
			at = (at + 1) & (len(table) - 1)
			s.Work++
		}
		if head := table[at] - 1; head < 0 {
			table[at] = k + 1
		} else {
			if c.next[head] < 0 {
				c.heads = append(c.heads, head)
			}
			c.next[k], c.next[head] = c.next[head], k
		}
	}
}

// multiples returns head and those lines of its class that are multiples of it.
func (s *Presolver) multiples(f *file, head int32) []int32 {
	members := append(s.members[:0], head)
	pattern := f.at(head)
	s.mark(pattern)
	for k := s.classes.next[head]; k >= 0; k = s.classes.next[k] {
		if s.isMultiple(f.at(k), pattern, s.classes.scale[k]/s.classes.scale[head]) {
			members = append(members, k)
		}
	}
	s.unmark(pattern)
	return members
}

// isMultiple reports whether entries is factor times pattern, which is marked.
func (s *Presolver) isMultiple(entries, pattern []entry, factor float64) bool {
	s.spend(len(entries))
	for _, e := range entries {
		t := s.slot[e.index]
		if t == 0 || !(math.Abs(e.value-factor*pattern[t-1].value) <= roundTol*math.Abs(e.value)) {
			return false
		}
	}
	return len(entries) == len(pattern)
}
