package mps

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// signatures are the first bytes of formats that are mistaken for MPS files.
var signatures = [...]struct {
	offset      int
	magic, what string
}{
	{0, "PK\x03\x04", "a zip archive (or a spreadsheet), not MPS: extract the model first"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive, not MPS: extract the model first"},
	{0, "Rar!\x1a\x07", "a RAR archive, not MPS: extract the model first"},
	{257, "ustar\x00", "a tar archive, not MPS: extract the model first"},
	{257, "ustar  \x00", "a tar archive, not MPS: extract the model first"},
	{0, "\xfd7zXZ\x00", "compressed with xz" + otherCompression},
	{0, "\x5d\x00\x00", "compressed with lzma" + otherCompression},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd" + otherCompression},
	{0, "\x04\x22\x4d\x18", "compressed with lz4" + otherCompression},
	{0, "\x1f\x9d", "compressed with Unix compress (.Z)" + otherCompression},
	{0, "\xd0\xcf\x11\xe0", "a Microsoft Office document, not MPS"},
	{0, "%PDF-", "a PDF document, not MPS"},
	{0, "MATLAB 5.0", "a MATLAB file, not MPS"},
	{0, "\x89HDF", "an HDF5 file, not MPS"},
}

const otherCompression = ": decompress it first, or use gzip or bzip2"

// refuseBinary returns an error if head is the start of a known binary format.
func refuseBinary(head []byte) error {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return fmt.Errorf("the input is %s", s.what)
		}
	}
	return nil
}

// refuseText returns the error for a line that stands where the first section should.
func refuseText(r *record) error {
	if format := textFormat(r); format != "" {
		return fmt.Errorf("the input looks like %s, not MPS", format)
	}
	if isPackedHeader(r) {
		return errors.New("the input looks like Netlib's compressed MPS: expand it with Netlib's emps first")
	}
	return fmt.Errorf("want a section header such as NAME or ROWS, found %v: this may not be an MPS file", quoted(r.from(0)))
}

// textFormat names the format that starts with the line r, if it is a known one.
func textFormat(r *record) string {
	line, word := strings.ToLower(string(r.from(0))), strings.ToLower(string(r.field(0)))
	_, isSense := senseOf(r.field(0))
	label, _, labelled := strings.Cut(line, ":")
	_, isSenseLabel := senseOf([]byte(strings.TrimSpace(label)))
	switch {
	case strings.HasPrefix(line, "%%matrixmarket"):
		return "a Matrix Market file"
	case strings.HasPrefix(line, `{\rtf`):
		return "an RTF document"
	case line[0] == '{' || word == "[" || strings.HasPrefix(line, "[{"):
		return "JSON"
	case line[0] == '<':
		return "XML or HTML"
	case strings.HasPrefix(line, "version https://git-lfs"):
		return "a Git LFS pointer"
	case labelled && isSenseLabel:
		return "lp_solve's LP format"
	case line[0] == '\\' || isSense:
		return "the CPLEX LP format"
	case strings.HasPrefix(line, "/*") || strings.HasPrefix(line, "//"):
		return "lp_solve's LP format or a MathProg model"
	case len(word) == 2 && (word[0] == 'g' || word[0] == 'b') && isDigit(word[1]):
		return "AMPL's NL format"
	case word == "var" || word == "param" || word == "set":
		return "an AMPL or MathProg model"
	case word == "c" || word == "p":
		return "the DIMACS format"
	case line == "ver":
		return "the conic benchmark format (CBF)"
	}
	return ""
}

// isPackedHeader reports whether r is the eight counts that follow NAME in
// Netlib's own compression.
func isPackedHeader(r *record) bool {
	return r.fields() == 8 && len(bytes.Trim(r.text, "0123456789 ")) == 0
}
