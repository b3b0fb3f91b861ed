package presolve

import (
	"math"
	"math/bits"

	"github.com/ipcg/ipcg/internal/buf"
)

// classes groups the lines of a file that are likely to be multiples of each other.
type classes struct {
	table []int32   // open addressing: 1 + the first line of a class
	hash  []uint32  // by line
	next  []int32   // by line: another of its class, or −1
	scale []float64 // by line: its entry with the least index
	heads []int32   // the first lines of the classes with several
}

func tableBits(lines int) int { return bits.Len(uint(lines + lines/2)) }

func (c *classes) reset(lines int) {
	c.table = buf.Resize(c.table, 1<<tableBits(lines))
	c.hash, c.next, c.scale = buf.Resize(c.hash, lines), buf.Resize(c.next, lines), buf.Resize(c.scale, lines)
	c.heads = buf.Empty(c.heads, lines/2)
}

// fingerprint returns a hash of the entries that depends on neither their order
// nor a common factor, and the value with the least index.
func fingerprint(entries []entry) (hash uint64, scale float64) {
	const odd = 0x9e3779b97f4a7c15
	first, sum := entries[0], 0.0
	for _, e := range entries {
		h := uint64(e.index+1) * odd
		h = (h ^ h>>29) * odd
		hash += h
		sum += float64(float64(int64(h>>44)+1) * e.value)
		if e.index < first.index {
			first = e
		}
	}
	return (hash ^ uint64(math.Float32bits(float32(sum/first.value)))) * odd, first.value
}

// classify fills s.classes for the lines of f.
func (s *Presolver) classify(f *file) {
	c := &s.classes
	width := tableBits(f.live)
	table := buf.Zeroed(c.table, 1<<width)
	c.heads = c.heads[:0]
	for k := int32(0); k < f.count() && s.running(); k++ {
		entries := f.at(k)
		if len(entries) == 0 {
			continue
		}
		hash, scale := fingerprint(entries)
		c.hash[k], c.scale[k], c.next[k] = uint32(hash>>8), scale, -1
		at := int(hash >> (64 - width))
		for table[at] != 0 && c.hash[table[at]-1] != c.hash[k] {
			at = (at + 1) & (len(table) - 1)
			s.work++
		}
		if head := table[at] - 1; head < 0 {
			table[at] = k + 1
		} else {
			if c.next[head] < 0 {
				c.heads = append(c.heads, head)
			}
			c.next[k], c.next[head] = c.next[head], k
		}
		s.spend(len(entries))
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
