package text

import (
	"bytes"
	"encoding/binary"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A decoder turns successive chunks of text into UTF-8 in which every line ends
// in LF and every kind of space is ASCII.
type decoder struct {
	width   int              // bytes in a code unit; 0 before the first chunk
	order   binary.ByteOrder // of a wider unit
	pending []byte           // the start of a character that the next chunk completes
	afterCR bool
}

// Decode decodes a whole text in place, as a Scanner would.
func Decode(text []byte) []byte {
	text, _ = new(decoder).decode(text, 0, true)
	return text
}

// decode decodes text[from:] in place. It reports whether that part was ASCII.
func (d *decoder) decode(text []byte, from int, last bool) (decoded []byte, ascii bool) {
	if d.width == 0 {
		d.width, d.order = detectEncoding(text)
	}
	ascii = d.width == 1 && len(d.pending) == 0 && IsASCII(text[from:])
	if !ascii {
		d.pending = append(d.pending, text[from:]...)
		text = d.transcode(text[:from], last)
	}
	return text[:from+d.unifyLineEnds(text[from:])], ascii
}

// detectEncoding tells the encoding from the first character, which is a byte
// order mark or ASCII.
func detectEncoding(head []byte) (width int, order binary.ByteOrder) {
	opens := func(r uint32) bool { return r == 0xFEFF || r > 0 && r < utf8.RuneSelf }
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		switch {
		case len(head) < 4:
		case opens(order.Uint32(head)):
			return 4, order
		case opens(uint32(order.Uint16(head))):
			return 2, order
		}
	}
	return 1, nil
}

// IsASCII reports whether all of text is.
func IsASCII(text []byte) bool {
	const highBits = 0x8080808080808080
	var all uint64
	for order := binary.LittleEndian; len(text) >= 32; text = text[32:] {
		all |= order.Uint64(text) | order.Uint64(text[8:]) | order.Uint64(text[16:]) | order.Uint64(text[24:])
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&highBits == 0
}

// transcode moves the complete characters of d.pending to the end of text.
func (d *decoder) transcode(text []byte, last bool) []byte {
	const longestCharacter = 4
	src := d.pending
	for len(src) >= longestCharacter || last && len(src) >= d.width {
		r, size := d.character(src)
		src = src[size:]
		r = Simplify(r)
		if r != invisible {
			text = utf8.AppendRune(text, r)
		}
	}
	d.pending = append(d.pending[:0], src...)
	return text
}

// windows1252 holds the characters 0x80 to 0x9F, in which alone that code page
// differs from Latin-1.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

// character decodes the first character of src. A byte that is not part of
// valid UTF-8 is taken as Windows-1252.
func (d *decoder) character(src []byte) (r rune, size int) {
	switch d.width {
	case 4:
		return rune(min(d.order.Uint32(src), unicode.MaxRune+1)), 4
	case 2:
		r = rune(d.order.Uint16(src))
		if utf16.IsSurrogate(r) && len(src) >= 4 {
			if pair := utf16.DecodeRune(r, rune(d.order.Uint16(src[2:]))); pair != utf8.RuneError {
				return pair, 4
			}
		}
		return r, 2
	}
	r, size = utf8.DecodeRune(src)
	if r != utf8.RuneError || size > 1 {
		return r, size
	}
	if k := int(src[0]) - 0x80; k < len(windows1252) {
		return windows1252[k], 1
	}
	return rune(src[0]), 1
}

// invisible is what Simplify makes of a character that is dropped.
const invisible = -1

// Simplify maps Unicode's spaces and line ends to those of ASCII.
func Simplify(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	case r == '\ufeff' || r == '\u200b' || r == '\u2060':
		return invisible
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// unifyLineEnds turns CR LF and CR into LF, and returns the new length of text.
func (d *decoder) unifyLineEnds(text []byte) int {
	n := 0
	for rest := text; len(rest) > 0; {
		if d.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, d.afterCR = bytes.Cut(rest, []byte{'\r'})
		if len(line) == len(text) {
			return len(text)
		}
		n += copy(text[n:], line)
		if d.afterCR {
			text[n] = '\n'
			n++
		}
	}
	return n
}
