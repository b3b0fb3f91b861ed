package splitting

import "math"

// A candidate is a column and a nonnegative key, packed so that candidates
// compare as their keys do, and an earlier column wins a tie.
type candidate uint64

func newCandidate(j int, key float64) candidate {
	return candidate(math.Float64bits(key))>>32<<32 | candidate(^uint32(j))
}

func (c candidate) column() int32 { return int32(^uint32(c)) }
func (c candidate) key() float64  { return math.Float64frombits(uint64(c >> 32 << 32)) }

// A queue is a heap of candidates with the greatest first.
type queue []candidate

func (q queue) arrange() {
	for k := len(q)/2 - 1; k >= 0; k-- {
		q.sink(k, q[k])
	}
}

// sink puts c at k, or as far below as it belongs.
func (q queue) sink(k int, c candidate) {
	for child := 2*k + 1; child < len(q); k, child = child, 2*child+1 {
		if child+1 < len(q) && q[child+1] > q[child] {
			child++
		}
		if c >= q[child] {
			break
		}
		q[k] = q[child]
	}
	q[k] = c
}

// rest returns q without its first candidate.
func (q queue) rest() queue {
	last := len(q) - 1
	if last > 0 {
		q[:last].sink(0, q[last])
	}
	return q[:last]
}

// sortByKey orders candidates by decreasing key, and keeps the order of equals.
// It is a radix sort, which fits between two polls where a comparison sort does not.
func sortByKey(from, spare []candidate) {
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
