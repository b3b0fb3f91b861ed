package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ipcg/ipcg/internal/text"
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
	in := csv.NewReader(bytes.NewReader(text.Decode(data)))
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
