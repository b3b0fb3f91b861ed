package bench

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Model is a file to solve.
type Model struct {
	Path   string // absolute
	name   string
	digest string // tells two files of one name apart, wherever they are moved
	want   Answer // zero if no index lists it
}

func (m *Model) ranIn(r *Run) bool { return r.Model == m.name && r.Digest == m.digest }

// Collect returns the given files, and the MPS and LP files under the given folders.
// Answers come from the index at indexPath or, if that is empty, from an
// index.tsv beside or above each model. Any sets keep only the models that
// the index puts in one of them.
func Collect(paths []string, indexPath string, sets []string) (models []Model, err error) {
	files, err := expand(paths)
	if err != nil {
		return nil, err
	}
	lookup := nearbyIndexes{}.lookup
	if indexPath != "" {
		x, err := readIndex(indexPath)
		if err != nil {
			return nil, err
		}
		lookup = func(path string) (*indexEntry, error) { return cmp.Or(x.byPath(path), x.byName(modelName(path))), nil }
	}
	for _, file := range files {
		e, err := lookup(file)
		if err != nil {
			return nil, err
		}
		e = cmp.Or(e, new(indexEntry))
		if len(sets) > 0 && !slices.ContainsFunc(e.sets, func(s string) bool { return slices.Contains(sets, s) }) {
			continue
		}
		m := Model{Path: file, name: modelName(file), want: e.want}
		m.digest, err = digest(file)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(models, func(o Model) bool { return o.name == m.name && o.digest == m.digest }) {
			models = append(models, m)
		}
	}
	if len(models) == 0 {
		return nil, fmt.Errorf("no index puts any of these %d models in the set %s", len(files), strings.Join(sets, " or "))
	}
	return models, nil
}

func expand(paths []string) (files []string, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		root, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			files = append(files, root)
			continue
		}
		before := len(files)
		err = fs.WalkDir(os.DirFS(root), ".", func(name string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() && isModel(name) {
				files = append(files, filepath.Join(root, name))
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s holds no .mps or .lp file, plain or with .gz or .bz2 after that", path)
		}
	}
	return files, nil
}

func modelName(path string) string {
	return trimSuffixes(filepath.Base(path), ".gz", ".bz2", ".mps", ".lp")
}

func isModel(path string) bool {
	return modelName(path) != trimSuffixes(filepath.Base(path), ".gz", ".bz2")
}

func trimSuffixes(name string, suffixes ...string) string {
	for _, suffix := range suffixes {
		if ext := filepath.Ext(name); strings.EqualFold(ext, suffix) {
			name = strings.TrimSuffix(name, ext)
		}
	}
	return name
}

// digest returns a file's length and checksum.
func digest(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file, so it cannot be read once for each run", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	sum := crc32.NewIEEE()
	n, err := io.Copy(sum, f)
	return fmt.Sprintf("%d-%08x", n, sum.Sum32()), err
}

// Select returns the runs on the given models, in the models' order.
func Select(runs []Run, models []Model) (kept []Run) {
	for _, m := range models {
		for _, r := range runs {
			if m.ranIn(&r) {
				r.Want = cmp.Or(m.want, r.Want)
				kept = append(kept, r)
			}
		}
	}
	return kept
}
