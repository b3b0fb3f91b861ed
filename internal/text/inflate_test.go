package text

import (
	"bufio"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
)

// deflated returns text with repeats, runs and rare bytes, compressed at a level.
func deflated(rng *rand.Rand, lines, level int) []byte {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, level)
	for range lines {
		fmt.Fprintf(w, "    x%d %*d %c\n", rng.IntN(50), rng.IntN(20)*rng.IntN(20), rng.IntN(1000), int(rng.ExpFloat64()*12))
		if rng.IntN(2000) == 0 {
			w.Flush()
		}
	}
	w.Close()
	return packed.Bytes()
}

// agreesWithFlate compares the text, the kind of error, and the input that is left.
func agreesWithFlate(t *testing.T, packed []byte, buffer int) {
	theirs, ours := bytes.NewReader(packed), bufio.NewReaderSize(bytes.NewReader(packed), buffer)
	want, wantErr := io.ReadAll(flate.NewReader(theirs))
	var f inflater
	f.reset(ours)
	got, err := io.ReadAll(&f)
	left, _ := io.ReadAll(ours)
	// Package flate looks a few bits ahead, so near the end it may stop a symbol sooner.
	if wantErr == io.ErrUnexpectedEOF && err != nil && bytes.HasPrefix(got, want) {
		return
	}
	corrupt := new(flate.CorruptInputError)
	if !bytes.Equal(got, want) || errors.As(err, corrupt) != errors.As(wantErr, corrupt) || wantErr == nil && (err != nil || len(left) != theirs.Len()) {
		t.Fatalf("%d bytes and %v, want %d and %v", len(got), err, len(want), wantErr)
	}
}

func TestInflaterAgreesWithFlate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, level := range []int{flate.HuffmanOnly, flate.NoCompression, flate.BestSpeed, flate.DefaultCompression} {
		for _, lines := range []int{0, 1, 40, 5000} {
			packed := append(deflated(rng, lines, level), "what follows"...)
			agreesWithFlate(t, packed, 16)
			agreesWithFlate(t, packed, 4096)
			for range 3000 / (10 + lines/10) {
				at := rng.IntN(len(packed))
				agreesWithFlate(t, packed[:at], 64)
				damaged := bytes.Clone(packed)
				damaged[at] ^= 1 << rng.IntN(8)
				agreesWithFlate(t, damaged, 64)
			}
		}
	}
}

func FuzzInflater(f *testing.F) {
	for _, lines := range []int{1, 40} {
		f.Add(deflated(rand.New(rand.NewPCG(1, 2)), lines, flate.DefaultCompression))
	}
	f.Fuzz(func(t *testing.T, packed []byte) { agreesWithFlate(t, packed, 32) })
}
