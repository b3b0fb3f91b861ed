package text

import (
	"bufio"
	"compress/flate"
	"encoding/binary"
	"io"
)

const (
	history      = 32 << 10 // how far back a match may reach
	longestMatch = 258
	copyUnit     = 16 // a match is copied in pieces of this size, and may spill over
	windowSize   = 3 * history
	// symbolBits is the most that a length and a distance take together.
	symbolBits = 48
)

// An inflater decompresses DEFLATE data (RFC 1951). It accepts what package flate does
// and has its errors, but takes its input by the word and is over twice as fast.
type inflater struct {
	bitReader
	window      [windowSize + longestMatch + copyUnit]byte
	next, end   int  // window[next:end] has not been read yet
	stored      int  // bytes left in a block that is not compressed
	coded, last bool // a compressed block is open; no block follows
	err         error

	lengths, distances huffman
}

func (f *inflater) reset(in *bufio.Reader) {
	f.bitReader = bitReader{in: in}
	f.next, f.end, f.stored, f.coded, f.last, f.err = 0, 0, 0, false, false, nil
}

// Read leaves the input at the byte after the data once it has returned io.EOF.
func (f *inflater) Read(p []byte) (int, error) {
	for f.next == f.end {
		if f.err != nil {
			return 0, f.err
		}
		if f.end >= windowSize {
			copy(f.window[:], f.window[f.end-history:f.end])
			f.next, f.end = history, history
		}
		f.err = f.step()
	}
	n := copy(p, f.window[f.next:f.end])
	f.next += n
	return n, nil
}

func (f *inflater) step() error {
	var valid bool
	switch {
	case f.coded:
		valid = f.decodeSymbols()
	case f.stored > 0:
		valid = f.copyStored()
	case f.last:
		f.release()
		return io.EOF
	default:
		valid = f.openBlock()
	}
	switch {
	case f.count < 0 && f.readErr == io.EOF:
		return io.ErrUnexpectedEOF
	case f.count < 0:
		return f.readErr
	case !valid:
		f.release()
		return flate.CorruptInputError(f.offset)
	}
	return nil
}

func (f *inflater) openBlock() (valid bool) {
	f.last = f.take(1) == 1
	switch f.take(2) {
	case 0:
		f.take(f.count & 7)
		f.stored = f.take(16)
		return f.stored^f.take(16) == 0xffff
	case 1:
		f.coded = true
		return f.lengths.build(fixedLengths, lengthSymbols) && f.distances.build(fixedDistances, distanceSymbols)
	case 2:
		f.coded = true
		return f.readCodes()
	}
	return false
}

// readCodes reads the lengths of a block's two codes, which come in a third.
func (f *inflater) readCodes() (valid bool) {
	literals, distances, given := 257+f.take(5), 1+f.take(5), 4+f.take(4)
	if literals > len(lengthSymbols) || distances > len(distanceSymbols) {
		return false
	}
	order := [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var sizes [320]uint8
	for _, k := range order[:given] {
		sizes[k] = uint8(f.take(3))
	}
	third := &f.lengths
	if !third.build(sizes[:len(order)], lengthSymbols) {
		return false
	}
	for k := 0; k < literals+distances; {
		f.fill()
		s := third.decode(f.bits)
		f.take(s.size())
		size, times := uint8(0), 1
		switch {
		case s&undefined != 0, s.base() == 16 && k == 0:
			return false
		case s.base() < 16:
			size = uint8(s.base())
		case s.base() == 16:
			size, times = sizes[k-1], 3+f.take(2)
		case s.base() == 17:
			times = 3 + f.take(3)
		default:
			times = 11 + f.take(7)
		}
		if k+times > literals+distances {
			return false
		}
		for end := k + times; k < end; k++ {
			sizes[k] = size
		}
	}
	return f.lengths.build(sizes[:literals], lengthSymbols) && f.distances.build(sizes[literals:][:distances], distanceSymbols)
}

func (f *inflater) copyStored() (valid bool) {
	for ; f.stored > 0 && f.end < windowSize; f.stored, f.end = f.stored-1, f.end+1 {
		f.window[f.end] = byte(f.take(8))
		if f.count < 0 {
			return false
		}
	}
	return true
}

// decodeSymbols goes on until the block ends or the window is full.
func (f *inflater) decodeSymbols() (valid bool) {
	bits, count, end := f.bits, f.count, f.end // in registers
	for valid = true; end < windowSize; {
		if f.pos+8 <= len(f.peeked) {
			bits |= binary.LittleEndian.Uint64(f.peeked[f.pos:f.pos+8:f.pos+8]) << (count & 63)
			f.pos += (63 - count) >> 3
			count |= 56
		} else {
			f.bits, f.count = bits, count
			f.fill()
			bits, count = f.bits, f.count
		}
		s := f.lengths.decode(bits)
		if s&literal != 0 && s.size() <= count {
			f.window[end] = byte(s.base())
			bits, count, end = bits>>s.size(), count-s.size(), end+1
			continue
		}
		length := s.value(bits)
		bits, count = bits>>s.size(), count-s.size()
		if s&(literal|endOfBlock|undefined) != 0 {
			f.coded, valid = false, s&endOfBlock != 0
			break
		}
		s = f.distances.decode(bits)
		from := end - s.value(bits)
		bits, count = bits>>s.size(), count-s.size()
		if s&undefined != 0 || from < 0 || count < 0 {
			valid = false
			break
		}
		f.repeat(from, end, end+length)
		end += length
	}
	f.bits, f.count, f.end = bits, count, end
	return valid
}

// repeat fills window[to:end] from an earlier place, which may overlap it.
func (f *inflater) repeat(from, to, end int) {
	for wide := to-from >= copyUnit; wide && to < end; from, to = from+copyUnit, to+copyUnit {
		*(*[copyUnit]byte)(f.window[to : to+copyUnit]) = [copyUnit]byte(f.window[from : from+copyUnit])
	}
	for ; to < end; from, to = from+1, to+1 {
		f.window[to] = f.window[from]
	}
}

// A bitReader takes bits, the lowest first, from the buffer of in.
type bitReader struct {
	in      *bufio.Reader
	peeked  []byte
	pos     int // the bytes of peeked that have gone into bits
	bits    uint64
	count   int   // of the bits; negative once more were taken than the input had
	offset  int64 // of peeked in the data
	readErr error // what follows peeked
}

// fill provides symbolBits, or all that the input has.
func (b *bitReader) fill() {
	for b.count < symbolBits {
		switch {
		case b.pos < len(b.peeked):
			b.bits |= uint64(b.peeked[b.pos]) << b.count
			b.pos, b.count = b.pos+1, b.count+8
		case b.readErr != nil:
			return
		default:
			b.release()
			b.peeked, b.readErr = b.in.Peek(b.in.Size())
		}
	}
}

// release leaves in at the first byte of which no bit has been taken.
func (b *bitReader) release() {
	used, _ := b.in.Discard(b.pos - b.count/8) // they are in its buffer
	b.offset += int64(used)
	b.peeked, b.pos, b.count = nil, 0, b.count%8
	b.bits &= 1<<b.count - 1
}

func (b *bitReader) take(n int) int {
	b.fill()
	v := b.bits & (1<<n - 1)
	b.bits, b.count = b.bits>>n, b.count-n
	return int(v)
}
