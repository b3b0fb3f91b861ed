package text

import (
	"bytes"
	"errors"
	"strings"
)

// signatures are the first bytes of formats that are mistaken for model files.
var signatures = [...]struct {
	offset      int
	magic, what string
}{
	{0, "PK\x03\x04", "a zip archive (or a spreadsheet), not %s: extract the model first"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive, not %s: extract the model first"},
	{0, "Rar!\x1a\x07", "a RAR archive, not %s: extract the model first"},
	{257, "ustar\x00", "a tar archive, not %s: extract the model first"},
	{257, "ustar  \x00", "a tar archive, not %s: extract the model first"},
	{0, "\xfd7zXZ\x00", "compressed with xz" + otherCompression},
	{0, "\x5d\x00\x00", "compressed with lzma" + otherCompression},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd" + otherCompression},
	{0, "\x04\x22\x4d\x18", "compressed with lz4" + otherCompression},
	{0, "\x1f\x9d", "compressed with Unix compress (.Z)" + otherCompression},
	{0, "\xd0\xcf\x11\xe0", "a Microsoft Office document, not %s"},
	{0, "%PDF-", "a PDF document, not %s"},
	{0, "MATLAB 5.0", "a MATLAB file, not %s"},
	{0, "\x89HDF", "an HDF5 file, not %s"},
}

const otherCompression = ": decompress it first, or use gzip or bzip2"

// refuseBinary returns an error if head is the start of a known binary format,
// and so not of the wanted one.
func refuseBinary(head []byte, wanted string) error {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return errors.New("the input is " + strings.Replace(s.what, "%s", wanted, 1))
		}
	}
	return nil
}
