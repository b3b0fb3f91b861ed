package mps

import (
	"encoding/binary"
	"os"

	"github.com/ipcg/ipcg/internal/buf"
)

// roomFor returns s with capacity for n more elements. It doubles where append
// would add a quarter and clear the rest: that copies less, and capacity that is
// never touched costs no memory.
func roomFor[T any](s []T, n int) []T {
	if n += len(s); n > cap(s) {
		return append(buf.Exact[T](max(n, 2*cap(s), 64))[:0], s...)
	}
	return s
}

func push[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = roomFor(s, 1)
	}
	return append(s, v)
}

// expectedSize guesses how many bytes of text a file holds; 0 if it cannot.
func expectedSize(file *os.File) int64 {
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

// sampleEntries is the number of entries from which the rest is extrapolated.
const sampleEntries = 1 << 13

// reserveColumns sizes the arrays of COLUMNS as if the section went on to the
// end of the input the way it began. Growing them step by step would touch twice
// the memory, and page faults are much of the time of reading.
func (p *parser) reserveColumns() {
	t, offset := &p.columns, p.offset()
	factor := float64(p.expectedSize-offset) / float64(max(offset-t.startOffset, sampleEntries))
	more := func(length, limit int) int { return int(max(0, min(float64(length)*factor, float64(limit)))) }
	// Past this, doubling has few steps left, and a wrong guess would be costly.
	const most = 1 << 25
	entries, columns := more(len(t.idx), most), more(len(t.cost), most/4)
	t.idx, t.val = roomFor(t.idx, entries), roomFor(t.val, entries)
	t.cost, t.flags, t.ptr = roomFor(t.cost, columns), roomFor(t.flags, columns), roomFor(t.ptr, columns)
	t.names.ends, t.names.text = roomFor(t.names.ends, columns), roomFor(t.names.text, more(len(t.names.text), most))
}
