package bench

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf16"
)

// A record is a line of a tab-separated file, by the names in its first line,
// which are in lower case.
type record struct {
	place  string // file:line
	fields map[string]string
}

// word returns a field whose case means nothing.
func (r record) word(column string) string { return strings.ToLower(r.fields[column]) }

var errNoColumn = errors.New("the first line, cut at its tabs, names no column")

func readTSV(path string, required ...string) ([]record, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	in := csv.NewReader(strings.NewReader(plainText(data)))
	in.Comma, in.FieldsPerRecord, in.LazyQuotes = '\t', -1, true
	header, _ := in.Read() // an empty file has no columns
	for c, name := range header {
		header[c] = strings.ToLower(strings.TrimSpace(name))
	}
	for _, name := range required {
		if !slices.Contains(header, name) {
			return nil, fmt.Errorf("%s: %w %q", path, errNoColumn, name)
		}
	}
	var records []record
	for {
		fields, err := in.Read()
		if err == io.EOF {
			return records, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		line, _ := in.FieldPos(0)
		r, whole := record{fmt.Sprintf("%s:%d", path, line), map[string]string{}}, strings.Join(fields, "")
		// A stray quote would otherwise swallow the lines after it.
		if strings.Contains(whole, "\n") {
			return nil, fmt.Errorf("%s: a quote is not closed within the line", r.place)
		}
		if strings.TrimSpace(whole) == "" {
			continue
		}
		for c, field := range fields[:min(len(fields), len(header))] {
			r.fields[header[c]] = strings.TrimSpace(field)
		}
		records = append(records, r)
	}
}

// plainText undoes what spreadsheets do to a text file: a byte order mark,
// UTF-16 after one, and CR in line ends.
func plainText(data []byte) string {
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 2 && order.Uint16(data) == '\ufeff' {
			units := make([]uint16, len(data)/2)
			for k := range units {
				units[k] = order.Uint16(data[2*k:])
			}
			data = []byte(string(utf16.Decode(units)))
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(bytes.TrimPrefix(data, []byte("\ufeff"))))
}
