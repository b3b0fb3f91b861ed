package mps

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/ipcg/ipcg/internal/text"
)

// A record is a line cut into fields.
type record struct {
	text  []byte
	edges []int32 // where each field starts and ends
	ink   uint64  // bit k is set if byte k of text is not blank
}

func (r *record) fields() int { return len(r.edges) / 2 }

func (r *record) field(k int) []byte { return r.text[r.edges[2*k]:r.edges[2*k+1]] }

// from returns the text from field k to the end of the last field.
func (r *record) from(k int) []byte {
	if k >= r.fields() {
		return nil
	}
	return r.text[r.edges[2*k]:r.edges[len(r.edges)-1]]
}

const (
	wordSize = text.Padding
	highBits = 0x8080808080808080
)

// split cuts line at blanks, which are spaces and control characters. It reads
// up to wordSize bytes of the capacity past the end of line.
func (r *record) split(line []byte) {
	r.text, r.edges, r.ink = line, r.edges[:0], inkMask(line[:min(len(line), 64)])
	r.addEdges(0, r.ink^r.ink<<1)
	for base, before := 64, r.ink; base <= len(line); base += 64 {
		ink := inkMask(line[base:min(base+64, len(line))])
		r.addEdges(base, ink^(ink<<1|before>>63))
		before = ink
	}
}

// addEdges adds one for each bit of changes, which starts at byte base.
func (r *record) addEdges(base int, changes uint64) {
	edges := r.edges
	for ; changes != 0; changes &= changes - 1 {
		edges = append(edges, int32(base+bits.TrailingZeros64(changes)))
	}
	r.edges = edges
}

// inkMask has bit k set if text[k] > ' ', for up to 64 bytes. It takes a word
// at a time: a loop over bytes would mispredict a branch at every edge.
func inkMask(text []byte) uint64 {
	const (
		pastSpace = 0x5f5f5f5f5f5f5f5f // added to a byte, reaches its high bit from '!' on
		gather    = 0x0002040810204081 // as a factor, moves the high bits to the top byte
	)
	var ink uint64
	for k := (len(text) - 1) &^ (wordSize - 1); k >= 0; k -= wordSize {
		word := binary.LittleEndian.Uint64(text[k : k+wordSize : k+wordSize])
		ink = ink<<8 | ((word&^highBits+pastSpace|word)&highBits)*gather>>56
	}
	return ink & (1<<len(text) - 1)
}

// characterInk is inkMask with a bit for each character instead of each byte.
func characterInk(text []byte) uint64 {
	var ink uint64
	for column, c := range []rune(string(text[:min(len(text), 4*64)])) {
		if c > ' ' {
			ink |= 1 << column
		}
	}
	return ink
}

// The fixed format, with columns counted from 0.
const (
	nameWidth                        = 8
	firstName, secondName, thirdName = 4, 14, 39

	nameBits = 1<<nameWidth - 1
	// leadingGaps are the blank columns around the first two names. Those after
	// the first value are apart, because a long value may run over them.
	leadingGaps = 1<<0 | 1<<3 | 3<<12 | 3<<22
	thirdGaps   = 1<<(thirdName-1) | 1<<(thirdName+nameWidth)
)

// laterWords marks the start of each word that continues a name, if a line
// with this ink is laid out in the fixed format.
func laterWords(ink uint64) uint64 {
	if ink&leadingGaps != 0 {
		return 0
	}
	starts := ink &^ (ink << 1)
	first, second, third := starts&(nameBits<<firstName), starts&(nameBits<<secondName), starts&(nameBits<<thirdName)
	if ink&thirdGaps != 0 {
		third = 0
	}
	return first&(first-1) | second&(second-1) | third&(third-1)
}

// join sets r to the fields of words in the fixed format, where the words of
// one name are one field. It reports whether that is another reading than words.
func (r *record) join(words *record, ink uint64) bool {
	later := laterWords(ink)
	if later == 0 || slices.ContainsFunc(words.text[:words.edges[len(words.edges)-1]], isControl) {
		return false
	}
	r.text, r.edges = words.text, r.edges[:0]
	starts := ink &^ (ink << 1)
	for k := range words.fields() {
		if start := starts & -starts; start&later != 0 && words.field(k)[0] != '$' {
			r.edges[len(r.edges)-1] = words.edges[2*k+1]
		} else {
			r.edges = append(r.edges, words.edges[2*k], words.edges[2*k+1])
		}
		starts &= starts - 1
	}
	return true
}

// joinQuoted sets r to the fields of words, where those from an opening single quote to
// its closing one are one field. It reports whether that is another reading than words.
func (r *record) joinQuoted(words *record) bool {
	r.text, r.edges = words.text, r.edges[:0]
	open := false
	for k := range words.fields() {
		if open {
			if gap := words.text[words.edges[2*k-1]:words.edges[2*k]]; len(bytes.TrimLeft(gap, " ")) > 0 {
				return false // a name holds no other blank than a space
			}
			r.edges[len(r.edges)-1] = words.edges[2*k+1]
		} else {
			r.edges = append(r.edges, words.edges[2*k], words.edges[2*k+1])
		}
		open = open != (bytes.Count(words.field(k), []byte{'\''})%2 == 1)
	}
	return !open && r.fields() < words.fields()
}

func isControl(c byte) bool { return c < ' ' }

// keyword returns field in upper case and without quotes, or nothing if it is
// too long to be a keyword.
func keyword(field []byte) string {
	if len(field) > 16 {
		return ""
	}
	return string(bytes.ToUpper(bytes.Trim(field, `'"`)))
}
