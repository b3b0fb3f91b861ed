package mps

import (
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"unicode/utf16"

	"github.com/ipcg/ipcg/internal/testing/listing"
	"github.com/ipcg/ipcg/internal/text"
)

// encode writes text in UTF-16 or UTF-32.
func encode(text string, width int, order binary.AppendByteOrder) string {
	var file []byte
	if width == 2 {
		for _, unit := range utf16.Encode([]rune(text)) {
			file = order.AppendUint16(file, unit)
		}
		return string(file)
	}
	for _, r := range text {
		file = order.AppendUint32(file, uint32(r))
	}
	return string(file)
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const name = "é€𝑥"
	model := strings.ReplaceAll(inputText(t, "second-rhs-set.mps"), "Y", name)
	want := reads(baseWith("Y", name), "line 14: ")
	for _, end := range []string{"\n", "\r\n", "\r", "\u2028", " \f\n"} {
		for _, width := range []int{1, 2, 4} {
			// The comment moves the end of the first chunk over the name and a line end.
			at := strings.Index(model, name)
			for shift := -20; shift < 20; shift++ {
				file := strings.ReplaceAll(strings.Repeat("*", text.ChunkSize/width-at+shift)+"\n"+model, "\n", end)
				if shift%2 == 0 {
					file = "\ufeff" + file
				}
				if width > 1 {
					file = encode(file, width, []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian}[shift>>1&1])
				}
				want.checkText(t, Reader{}, file)
			}
		}
	}
}

func TestSpacingAndCodePage(t *testing.T) {
	model := inputText(t, "fixed.mps")
	for _, blank := range []string{"\u00a0", "\xa0", "\u3000", "\v", " \u200b", strings.Repeat(" ", 31)} {
		reads(baseModel).checkText(t, Reader{}, strings.ReplaceAll(model, " ", blank)+"\x1a\x00")
	}
	reads(baseWith("Y", "€ÿŸ")).checkText(t, Reader{}, strings.ReplaceAll(model, "Y", "\x80\xff\x9f"))
	for _, length := range []int{59, 60, 61, 124, 3 * text.ChunkSize} {
		long := strings.Repeat("y", length)
		reads(baseWith("Y", long)).checkText(t, Reader{}, strings.ReplaceAll(model, "Y", long))
	}
}

func TestGzip(t *testing.T) {
	model := inputText(t, "fixed.mps")
	file := zipped(model)
	for _, good := range []string{zipped(model[:99]) + zipped("") + zipped(model[99:]), file + "\x00\x00\x00", zipped(file)} {
		reads(baseModel).checkText(t, Reader{}, good)
	}
	for length := 2; length < len(file); length++ {
		fails("gzip data is cut short").checkText(t, Reader{}, file[:length])
	}
	damaged := []byte(file)
	damaged[len(damaged)-6]++
	if _, err := Read(strings.NewReader(string(damaged))); !errors.Is(err, gzip.ErrChecksum) {
		t.Errorf("got %v, want a checksum error", err)
	}
	fails("more than 2 times").checkText(t, Reader{}, zipped(zipped(zipped(file))))
	fails("bzip2 data is cut short").checkText(t, Reader{}, inputText(t, "bzip2-no-suffix.mps")[:99])
}

// A bubble fails if a goroutine that started in it is left blocked.
func TestReadAhead(t *testing.T) {
	model := chain(100_000)
	want, err := Read(strings.NewReader(model))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "chain")
	file, faulty := zipped(model), zipped(strings.Replace(model, " x40000 obj", " x40000 bad", 1))
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		for _, o := range []Reader{{Threads: 1}, {Threads: 2}} {
			if p, _, err := o.ReadFile(path); err != nil || listing.Difference(want, p) != "" {
				t.Errorf("%d threads: another model, or the error %v", o.Threads, err)
			}
			fails(`line 220004: row "bad"`).checkText(t, o, faulty)
			fails("cut short").checkText(t, o, file[:len(file)-1])
		}
	})
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for k := range p {
		p[k] = byte(e)
	}
	return len(p), nil
}

func TestLimits(t *testing.T) {
	text := inputText(t, "fixed.mps")
	size := int64(len(text))
	reads(baseModel).checkText(t, Reader{MaxLineLength: 61, MaxRows: 3, MaxColumns: 2, MaxNonzeros: 4, MaxBytes: size}, text)
	fails("line 7: more than the limit of 60 bytes in a line").checkText(t, Reader{MaxLineLength: 60}, text)
	fails("line 5: more than the limit of 2 rows").checkText(t, Reader{MaxRows: 2}, text)
	fails("line 9: more than the limit of 1 columns").checkText(t, Reader{MaxColumns: 1}, text)
	fails("line 10: more than the limit of 3 nonzeros").checkText(t, Reader{MaxNonzeros: 3}, text)
	fails("MaxBytes").checkText(t, Reader{MaxBytes: size - 1}, zipped(text))
	for input, want := range map[endless]string{'x': "MaxLineLength", '\n': "MaxBytes"} {
		p, warnings, err := Reader{MaxBytes: 2 << 20}.Read(input)
		fails(want).check(t, p, warnings, err)
	}
}

func TestWarningsAreBounded(t *testing.T) {
	text := "ROWS\n"
	for k := range 101 {
		text += fmt.Sprintf(" N r%d\n", k)
	}
	_, warnings, err := Reader{}.Read(strings.NewReader(text + "ENDATA"))
	if err != nil || len(warnings) != 5 || !strings.HasSuffix(warnings[4].Message, "(and 95 more like this)") {
		t.Errorf("got %v, %v", warnings, err)
	}
}

func TestSources(t *testing.T) {
	text := inputText(t, "fixed.mps")
	p, warnings, err := Reader{}.Read(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(text))))
	reads(baseModel).check(t, p, warnings, err)

	broken := errors.New("broken")
	for _, before := range []string{"", text, chain(100)} {
		if _, err := Read(io.MultiReader(strings.NewReader(before), iotest.ErrReader(broken))); !errors.Is(err, broken) {
			t.Errorf("got %v, want the source's error", err)
		}
	}
	if _, err := ReadFile(filepath.Join(inputsDir, "absent.mps")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for an absent file", err)
	}
	fails("the input is empty").checkText(t, Reader{}, "")
	for length := 1; length < len(text)-1; length++ {
		if _, err := Read(strings.NewReader(text[:length])); err == nil {
			t.Errorf("the first %d bytes were read as a model", length)
		}
	}
}

func TestNoAllocationPerLine(t *testing.T) {
	text := chain(20_000)
	if count := testing.AllocsPerRun(1, func() { Read(strings.NewReader(text)) }); count > 300 {
		t.Errorf("%v allocations for 60,000 lines", count)
	}
}

func BenchmarkRead(b *testing.B) {
	text := chain(100_000)
	for _, input := range []struct{ name, file string }{{"plain", text}, {"gzip", zipped(text)}} {
		b.Run(input.name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := Read(strings.NewReader(input.file)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
