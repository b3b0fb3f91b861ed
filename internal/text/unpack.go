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

// unpack returns the text in r, decompressed if its first bytes call for that.
func unpack(r io.Reader, format string) (text io.Reader, compressed bool, err error) {
	for layers := 0; layers <= mostLayers; layers++ {
		// Reads of a whole chunk bypass this buffer.
		in := bufio.NewReaderSize(r, 8<<10)
		head, err := in.Peek(sniffLength)
		if err != nil && err != io.EOF {
			return nil, false, err
		}
		switch {
		case bytes.HasPrefix(head, []byte(gzipMagic)):
			r = &decompressor{"gzip", &gzipMembers{in: bufio.NewReaderSize(in, 32<<10)}}
		case len(head) > 3 && string(head[:3]) == "BZh" && IsDigit(head[3]):
			r = &decompressor{"bzip2", newPaddedBzip2(in)}
		default:
			return in, layers > 0, refuseBinary(head, format)
		}
	}
	return nil, false, fmt.Errorf("the input is compressed more than %d times over", mostLayers)
}

// A decompressor names its format in the errors of src.
type decompressor struct {
	format string
	src    io.Reader
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.src.Read(p)
	switch {
	case err == nil || err == io.EOF:
		return n, err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return n, fmt.Errorf("the %s data is cut short: %w", d.format, err)
	}
	return n, fmt.Errorf("cannot decompress the %s data: %w", d.format, err)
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
	ended   bool
}

func newPaddedBzip2(in *bufio.Reader) *paddedBzip2 {
	return &paddedBzip2{in: in, streams: bzip2.NewReader(in)}
}

func (b *paddedBzip2) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	n, err := b.streams.Read(p)
	if err == errNoFurtherStream && b.onlyZerosLeft() {
		b.ended, err = true, io.EOF
	}
	return n, err
}

// errNoFurtherStream is what package bzip2 says of two bytes that follow a whole,
// verified stream and do not start another.
const errNoFurtherStream = bzip2.StructuralError("bad magic value in continuation file")

func (b *paddedBzip2) onlyZerosLeft() bool {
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

// ExpectedSize guesses how many bytes of text a file holds; 0 if it cannot.
func ExpectedSize(file *os.File) int64 {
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
