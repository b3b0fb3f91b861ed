package bench

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A record is a line of a tab-separated file, by the names in its first line.
type record struct {
	place  string // file:line
	fields map[string]string
}

var errNoColumn = errors.New("the first line names no column")

func readTSV(path string, required ...string) ([]record, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimPrefix(string(data), "\ufeff"), "\n")
	header := strings.Split(strings.TrimSpace(lines[0]), "\t")
	for _, name := range required {
		if !slices.Contains(header, name) {
			return nil, fmt.Errorf("%s: %w %q", path, errNoColumn, name)
		}
	}
	var records []record
	for k, line := range lines[1:] {
		if strings.TrimSpace(line) == "" {
			continue
		}
		r := record{fmt.Sprintf("%s:%d", path, k+2), map[string]string{}}
		fields := strings.Split(line, "\t")
		for c, field := range fields[:min(len(fields), len(header))] {
			r.fields[header[c]] = strings.TrimSpace(field)
		}
		records = append(records, r)
	}
	return records, nil
}
