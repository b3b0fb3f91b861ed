package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

const (
	gzipMagic = "\x1f\x8b"
	// sniffLength covers every signature, of which that of tar lies deepest.
	sniffLength = 512
	// mostLayers allows for a file that a web server compressed once more.
	mostLayers = 2
)

// An Input is a stream that has been decompressed, if its first bytes called for that.
type Input struct {
	*bufio.Reader
	compressed bool
	size       int64 // a guess at the bytes of text, or 0
}

// Unpack starts to read r, which should be in this format. If r is an Input, it is returned.
func Unpack(r io.Reader, format string) (*Input, error) {
	if in, ok := r.(*Input); ok {
		return in, nil
	}
	size, next := expectedSize(r), &layer{src: r}
	for layers := 0; layers <= mostLayers; layers++ {
		in := bufio.NewReaderSize(next, ChunkSize)
		switch head, err := in.Peek(sniffLength); {
		case err != nil && err != io.EOF:
			return nil, err
		case bytes.HasPrefix(head, []byte(gzipMagic)):
			next = &layer{compression: "gzip", src: &gzipMembers{in: in}}
		case len(head) > 3 && string(head[:3]) == "BZh" && IsDigit(head[3]):
			next = &layer{compression: "bzip2", src: paddedBzip2{in, bzip2.NewReader(in)}}
		default:
			return &Input{in, layers > 0, size}, refuseBinary(head, format)
		}
	}
	return nil, fmt.Errorf("the input is compressed more than %d times over", mostLayers)
}

// Start returns the first chunk as a Scanner would decode it, and consumes nothing.
func (in *Input) Start() []byte {
	head, _ := in.Peek(ChunkSize) // an error comes again when the text is read
	return Decode(bytes.Clone(head))
}

// A layer repeats the first error of src for good, and names its compression there.
type layer struct {
	compression string
	src         io.Reader
	err         error
}

func (l *layer) Read(p []byte) (n int, err error) {
	if l.err != nil {
		return 0, l.err
	}
	switch n, err = l.src.Read(p); {
	case err == nil || err == io.EOF || l.compression == "":
		l.err = err
	case errors.Is(err, io.ErrUnexpectedEOF):
		l.err = fmt.Errorf("the %s data is cut short: %w", l.compression, err)
	default:
		l.err = fmt.Errorf("cannot decompress the %s data: %w", l.compression, err)
	}
	return n, l.err
}

// gzipMembers reads gzip members one after the other, each with its checksum
// verified. Unlike gzip.Reader it allows padding after the last one.
type gzipMembers struct {
	in     *bufio.Reader
	member gzip.Reader
	open   bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		if !g.open {
			if magic, err := g.in.Peek(len(gzipMagic)); string(magic) != gzipMagic {
				if err == nil {
					err = io.EOF
				}
				return 0, err
			}
			if err := g.member.Reset(g.in); err != nil {
				return 0, err
			}
			g.member.Multistream(false)
		}
		n, err := g.member.Read(p)
		g.open = err != io.EOF
		if g.open {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
	}
}

// paddedBzip2 allows zeros after the last stream, as block copies leave them.
type paddedBzip2 struct {
	in      *bufio.Reader
	streams io.Reader
}

func (b paddedBzip2) Read(p []byte) (int, error) {
	n, err := b.streams.Read(p)
	if err == errNoFurtherStream && b.onlyZerosLeft() {
		err = io.EOF
	}
	return n, err
}

// errNoFurtherStream is what package bzip2 says of two bytes that follow a whole,
// verified stream and do not start another.
const errNoFurtherStream = bzip2.StructuralError("bad magic value in continuation file")

func (b paddedBzip2) onlyZerosLeft() bool {
	if b.in.UnreadByte() != nil {
		return false
	}
	for {
		if c, err := b.in.ReadByte(); c != 0 || err != nil {
			return err == io.EOF
		}
	}
}

// readChunk fills p, or returns the error that prevented it. Unlike
// io.ReadFull it keeps the end of the input apart from a truncated stream.
func readChunk(r io.Reader, p []byte) (n int, err error) {
	const mostEmptyReads = 100
	for empty := 0; n < len(p) && err == nil; {
		var got int
		got, err = r.Read(p[n:])
		n += got
		if got > 0 {
			empty = 0
		} else if empty++; empty > mostEmptyReads {
			return n, io.ErrNoProgress
		}
	}
	return n, err
}

// expectedSize guesses how many bytes of text a file holds; 0 if it cannot.
func expectedSize(r io.Reader) int64 {
	file, ok := r.(*os.File)
	if !ok {
		return 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	var magic [len(gzipMagic)]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil || string(magic[:]) != gzipMagic {
		return info.Size()
	}
	// A gzip file ends with its size, which is believed as far as is plausible.
	const plausibleRatio = 30
	var size [4]byte
	if _, err := file.ReadAt(size[:], info.Size()-int64(len(size))); err != nil {
		return 0
	}
	return min(int64(binary.LittleEndian.Uint32(size[:])), plausibleRatio*info.Size())
}
