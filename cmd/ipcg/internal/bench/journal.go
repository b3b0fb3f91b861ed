package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
)

// A journal is JSON lines: a header, then one Run a line. Every later release
// must go on reading each version that was ever written.
const (
	journalFormat  = "ipcg-bench"
	journalVersion = 1
)

type journalHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

func headerLine() []byte {
	line, _ := json.Marshal(journalHeader{journalFormat, journalVersion}) // cannot fail on a string and an int
	return append(line, '\n')
}

// A Journal is a file that runs are added to as they finish.
type Journal struct{ file *os.File }

// ReadJournal returns the runs in a journal.
func ReadJournal(path string) ([]Run, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	runs, _, err := parseJournal(path, data)
	return runs, err
}

// OpenJournal opens or creates a journal to add to, and drops a torn last line.
func OpenJournal(path string) (*Journal, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s cannot be a journal: it is not a regular file", path)
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	_, sound, err := parseJournal(path, data)
	if err == nil && sound < len(data) {
		err = os.Truncate(path, int64(sound))
	}
	if err != nil {
		return nil, err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	if sound == 0 {
		_, err = f.Write(headerLine())
	} else if data[sound-1] != '\n' {
		_, err = f.WriteString("\n")
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return &Journal{f}, nil
}

// parseJournal also returns how many bytes are sound: all but a last line that a crash tore.
func parseJournal(path string, data []byte) (runs []Run, sound int, err error) {
	if bytes.HasPrefix(headerLine(), data) {
		return nil, 0, nil
	}
	number := 0
	for line := range bytes.Lines(data) {
		var r Run
		number++
		switch {
		case number == 1:
			if err := checkHeader(line); err != nil {
				return nil, 0, fmt.Errorf("%s %w", path, err)
			}
		case len(bytes.TrimSpace(line)) == 0 || checkHeader(line) == nil: // journals may be concatenated
		case json.Unmarshal(line, &r) == nil && r.Method != "" && r.Status != "" && r.Seconds > 0:
			runs = append(runs, r)
		case sound+len(line) == len(data):
			return runs, sound, nil
		default:
			return nil, 0, fmt.Errorf("%s:%d: this line is not a run", path, number)
		}
		sound += len(line)
	}
	return runs, sound, nil
}

func checkHeader(line []byte) error {
	var h journalHeader
	if json.Unmarshal(line, &h) != nil || h.Format != journalFormat || h.Version < 1 {
		return errors.New("is not a journal of ipcg bench")
	}
	if h.Version > journalVersion {
		return fmt.Errorf("is a journal of version %d, from a later release; this one reads up to version %d", h.Version, journalVersion)
	}
	return nil
}

// add records a run for good. A nil Journal records nothing.
func (j *Journal) add(r *Run) error {
	if j == nil {
		return nil
	}
	if err := json.NewEncoder(j.file).Encode(r); err != nil {
		return err
	}
	return j.file.Sync()
}

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }
