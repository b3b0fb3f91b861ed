package mps

import (
	"bytes"
	"io"
	"slices"
)

// chunkSize is small enough for the text to stay in cache while it is parsed.
const chunkSize = 32 << 10

// A scanner cuts its input into lines, a chunk at a time.
type scanner struct {
	src           io.Reader
	maxLineLength int
	maxBytes      int64

	decoder decoder
	text    []byte // followed by wordSize bytes of spare capacity
	pos     int    // where in text the next line starts
	size    int64  // bytes read so far
	err     error  // what ended the input; io.EOF if nothing is wrong

	line int // the number of the current line
	// plain says that text is ASCII without NUL or $, so no line needs a
	// search for those.
	plain bool
}

// next returns the next line, which is valid until the next call.
func (s *scanner) next() ([]byte, error) {
	for {
		rest := s.text[s.pos:]
		length := bytes.IndexByte(rest, '\n')
		switch {
		case length > s.maxLineLength || length < 0 && len(rest) > s.maxLineLength:
			s.line++
			return nil, limitError(s.maxLineLength, "bytes in a line", "MaxLineLength")
		case length >= 0:
			s.line++
			s.pos += length + 1
			return rest[:length], nil
		case s.err == io.EOF:
			return nil, io.EOF
		case s.err != nil:
			s.line++
			return nil, s.err
		}
		s.refill()
	}
}

// offset returns about how many bytes of the input have been parsed.
func (s *scanner) offset() int64 { return s.size - int64(len(s.text)-s.pos) }

// refill keeps the unfinished line and appends a chunk to it.
func (s *scanner) refill() {
	kept := copy(s.text, s.text[s.pos:])
	want := max(chunkSize, kept) // doubling keeps a long line linear
	text := slices.Grow(s.text[:kept], want+wordSize)
	n, err := readChunk(s.src, text[kept:kept+want])
	if s.size += int64(n); s.size > s.maxBytes {
		n -= int(s.size - s.maxBytes)
		err = limitError(s.maxBytes, "bytes of text", "MaxBytes")
	}
	text, ascii := s.decoder.decode(text[:kept+n], kept, err != nil)
	if err == io.EOF && len(text) > 0 && text[len(text)-1] != '\n' {
		text = append(text, '\n')
	}
	s.text, s.pos, s.err = slices.Grow(text, wordSize), 0, err
	s.plain = ascii && isASCII(text[:kept]) && bytes.IndexByte(text, 0) < 0 && bytes.IndexByte(text, '$') < 0
}
