package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
)

const indexName = "index.tsv"

// An index lists models with their right answers.
type index []indexEntry

type indexEntry struct {
	path string // absolute
	want Answer
	sets []string
}

func readIndex(path string) (index, error) {
	records, err := readTSV(path, "file", "status")
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	entries := make(index, len(records))
	for k, r := range records {
		e := &entries[k]
		e.path = filepath.Join(dir, filepath.FromSlash(r.fields["file"]))
		e.want.Status, e.sets = r.word("status"), []string{r.word("speed")}
		if r.word("paper") == "yes" {
			e.sets = append(e.sets, "paper")
		}
		if !e.want.definite() {
			return nil, fmt.Errorf("%s: the status %q is none of optimal, infeasible and unbounded", r.place, e.want.Status)
		}
		if text := r.fields["objective"]; e.want.Status == optimal {
			e.want.Objective = finite(text)
			if math.IsNaN(e.want.Objective) {
				return nil, fmt.Errorf("%s: the objective %q is not a number", r.place, text)
			}
		}
	}
	return entries, nil
}

// finite returns the number in text, or NaN if there is no finite one.
func finite(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func (x index) byPath(path string) *indexEntry {
	if k := slices.IndexFunc(x, func(e indexEntry) bool { return e.path == path }); k >= 0 {
		return &x[k]
	}
	return nil
}

// byName finds a model that was copied or unpacked elsewhere, if its name is unique.
func (x index) byName(name string) (found *indexEntry) {
	for k := range x {
		if modelName(x[k].path) == name {
			if found != nil {
				return nil
			}
			found = &x[k]
		}
	}
	return found
}

// nearbyIndexes holds the index of each folder looked at, nil where there is none.
type nearbyIndexes map[string]index

// lookup returns the entry for an absolute path from the nearest index that has one.
func (n nearbyIndexes) lookup(path string) (*indexEntry, error) {
	for dir := path; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		x, seen := n[dir]
		if !seen {
			var err error
			x, err = readIndex(filepath.Join(dir, indexName))
			// A file of that name without an index's columns is someone else's.
			if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, errNoColumn) {
				return nil, err
			}
			n[dir] = x
		}
		if e := x.byPath(path); e != nil {
			return e, nil
		}
	}
	return nil, nil
}
