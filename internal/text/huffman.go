package text

import (
	"math/bits"
	"slices"
)

// A symbol holds, from its lowest byte up: the bits of its code and the extra ones
// together, those of the code with the flags, and the base of its value.
type symbol uint32

const (
	codeShift, baseShift = 8, 16

	literal    symbol = 1 << 12
	endOfBlock symbol = 1 << 13
	undefined  symbol = 1 << 14
)

func (s symbol) size() int { return int(s & 63) }

func (s symbol) base() int { return int(s >> baseShift) }

// value adds to the base the extra bits, given an input that starts with the code.
func (s symbol) value(input uint64) int {
	return s.base() + int(input&(1<<s.size()-1)>>(s>>codeShift&15))
}

// The alphabets of DEFLATE, and the lengths of its fixed codes.
var (
	lengthSymbols   = slices.Concat(literals(), []symbol{endOfBlock}, ranges(28, 3, 4), []symbol{longestMatch << baseShift})
	distanceSymbols = ranges(30, 1, 2)

	fixedLengths   = slices.Concat(repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8))
	fixedDistances = repeat(5, 32)
)

func repeat(size uint8, times int) []uint8 { return slices.Repeat([]uint8{size}, times) }

func literals() (symbols []symbol) {
	for c := range symbol(256) {
		symbols = append(symbols, c<<baseShift|literal)
	}
	return symbols
}

// ranges returns n symbols that cover the values from base on. After the first two
// groups, each has one more extra bit.
func ranges(n int, base symbol, group int) (symbols []symbol) {
	for k := range n {
		extra := symbol(max(k/group-1, 0))
		symbols = append(symbols, base<<baseShift|extra)
		base += 1 << extra
	}
	return symbols
}

const tableBits, longestCode = 10, 15

// A huffman decodes a canonical prefix code: short codes by a table, and the rare
// long ones by their rank.
type huffman struct {
	table  [1 << tableBits]symbol // 0 where the code is longer
	counts [longestCode + 1]int   // of the codes of each length
	ranked [288]symbol
}

// build makes the code in which alphabet[k] takes sizes[k] bits, or is absent for 0.
// It must be complete, or have no code of more than one bit.
func (h *huffman) build(sizes []uint8, alphabet []symbol) (valid bool) {
	clear(h.counts[:])
	for _, size := range sizes {
		h.counts[size]++
	}
	var code, rank [longestCode + 2]int // the next of each length
	for size := 1; size <= longestCode; size++ {
		code[size+1], rank[size+1] = 2*(code[size]+h.counts[size]), rank[size]+h.counts[size]
	}
	if used := rank[longestCode+1]; code[longestCode+1] != 2<<longestCode && (used > 1 || used != h.counts[1]) {
		return false
	}
	clear(h.table[:])
	for k, size := range sizes {
		if size == 0 {
			continue
		}
		s := undefined
		if k < len(alphabet) {
			s = alphabet[k]
		}
		s += symbol(size)<<codeShift + symbol(size)
		h.ranked[rank[size]] = s
		for at := int(bits.Reverse16(uint16(code[size])) >> (16 - size)); size <= tableBits && at < len(h.table); at += 1 << size {
			h.table[at] = s
		}
		code[size], rank[size] = code[size]+1, rank[size]+1
	}
	return true
}

// decode returns the symbol whose code starts the input.
func (h *huffman) decode(input uint64) symbol {
	if s := h.table[input%(1<<tableBits)]; s != 0 {
		return s
	}
	return h.decodeLong(input)
}

func (h *huffman) decodeLong(input uint64) symbol {
	rank, offset := 0, 0 // of the first code of a length, and of the input's code from that
	for _, count := range h.counts[1:] {
		offset, input = 2*offset+int(input&1), input>>1
		if offset < count {
			return h.ranked[rank+offset]
		}
		rank, offset = rank+count, offset-count
	}
	return undefined
}
