package text

import (
	"bytes"
	"io"
	"slices"
)

const (
	// ChunkSize is small enough for the text to stay in cache while it is parsed.
	ChunkSize = 32 << 10
	// Padding is the spare capacity after each line, so that it can be read by the word.
	Padding = 8
)

// A Scanner cuts its input into lines, a chunk at a time.
type Scanner struct {
	// Line is the number of the current line.
	Line int
	// Plain says that the text at hand is ASCII without NUL, $ or a single quote,
	// so no line needs a search for those.
	Plain bool

	src      io.Reader
	ahead    *aheadReader
	options  Options
	decoder  decoder
	text     []byte
	pos      int   // where in text the next line starts
	size     int64 // bytes read so far
	expected int64 // bytes in all, or 0
	err      error // what ended the input; io.EOF if nothing is wrong
}

// Open starts to read r. Unless it fails, Close must follow.
func (s *Scanner) Open(r io.Reader, o Options) error {
	in, err := Unpack(r, o.Format)
	if err != nil {
		return err
	}
	*s = Scanner{src: in, options: o, expected: min(in.size, o.MaxBytes)}
	if in.compressed && o.Threads > 1 {
		s.ahead = readAhead(in)
		s.src = s.ahead
	}
	return nil
}

// Close returns once the goroutine that reads ahead, if there is one, has ended.
func (s *Scanner) Close() {
	if s.ahead != nil {
		s.ahead.stop()
	}
}

// Next returns the next line, which is valid until the next call.
func (s *Scanner) Next() ([]byte, error) {
	for {
		rest := s.text[s.pos:]
		length := bytes.IndexByte(rest, '\n')
		switch {
		case length > s.options.MaxLineLength || length < 0 && len(rest) > s.options.MaxLineLength:
			s.Line++
			return nil, LimitError(s.options.MaxLineLength, "bytes in a line", s.field("MaxLineLength"))
		case length >= 0:
			s.Line++
			s.pos += length + 1
			return rest[:length], nil
		case s.err == io.EOF:
			return nil, io.EOF
		case s.err != nil:
			s.Line++
			return nil, s.err
		}
		s.refill()
	}
}

func (s *Scanner) field(name string) string {
	if s.options.fixed {
		return ""
	}
	return name
}

// AtEnd reports whether the current line is the last.
func (s *Scanner) AtEnd() bool { return s.err == io.EOF && s.pos == len(s.text) }

// Remaining guesses how many bytes are still to be parsed. Without a guess it
// counts down from 0.
func (s *Scanner) Remaining() int64 { return s.expected - s.size + int64(len(s.text)-s.pos) }

// refill keeps the unfinished line and appends a chunk to it.
func (s *Scanner) refill() {
	kept := copy(s.text, s.text[s.pos:])
	want := max(ChunkSize, kept) // doubling keeps a long line linear
	text := slices.Grow(s.text[:kept], want+Padding)
	n, err := readChunk(s.src, text[kept:kept+want])
	s.size += int64(n)
	if s.size > s.options.MaxBytes {
		n -= int(s.size - s.options.MaxBytes)
		err = LimitError(s.options.MaxBytes, "bytes of text", s.field("MaxBytes"))
	}
	text, ascii := s.decoder.decode(text[:kept+n], kept, err != nil)
	if err == io.EOF && len(text) > 0 && text[len(text)-1] != '\n' {
		text = append(text, '\n')
	}
	s.text, s.pos, s.err = slices.Grow(text, Padding), 0, err
	s.Plain = ascii && IsASCII(text[:kept]) && bytes.IndexByte(text, 0) < 0 && bytes.IndexByte(text, '$') < 0 && bytes.IndexByte(text, '\'') < 0
}
