package splitting

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// A candidate is a column, under the leading 32 bits of a nonnegative key.
type candidate uint64

func newCandidate(j int, key float64) candidate {
	return candidate(math.Float64bits(key))>>32<<32 | candidate(uint32(j))
}

func (c candidate) column() int32 { return int32(uint32(c)) }
func (c candidate) key() float64  { return math.Float64frombits(uint64(c >> 32 << 32)) }

// sortByKey orders candidates by decreasing key, and keeps the order of equals.
// It is a radix sort, which fits between two polls where a comparison sort does not.
func (p *Preconditioner) sortByKey(from []candidate) {
	p.sorting = run.Resize(p.sorting, p.n)
	p.meter.Work += run.SortCost * float64(len(from))
	spare := p.sorting[:len(from)]
	for shift := 32; shift < 64; shift += 8 { // an even number of passes
		var next [256 + 1]int
		for _, c := range from {
			next[int(^uint8(c>>shift))+1]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, c := range from {
			digit := ^uint8(c >> shift)
			spare[next[digit]] = c
			next[digit]++
		}
		from, spare = spare, from
	}
}
