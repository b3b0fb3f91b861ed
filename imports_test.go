package ipcg_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/ipcg/ipcg"

// layers is the table of docs/architecture.md. A package may import those of its
// own layer and of later ones. A name stands for the folders under it too.
var layers = [][]string{
	{"cmd"}, {"mps"}, {"ipm"}, {"internal/conflict"}, {"internal/driver"}, {"internal/simplex"}, {"internal/kkt"}, {"internal/model"}, {"."},
	{"cg", "chol"}, {"internal/sparse"}, {"csc", "asm"}, {"internal/text"}, {"internal/run"},
}

// forTests may import anything, and nothing else may import them.
var forTests = []string{"internal/testing", "internal/peers", "testdata"}

func within(folder string, places []string) bool {
	return slices.ContainsFunc(places, func(place string) bool { return folder == place || strings.HasPrefix(folder, place+"/") })
}

func layerOf(folder string) int {
	return slices.IndexFunc(layers, func(layer []string) bool { return within(folder, layer) })
}

func TestImportsRunDown(t *testing.T) {
	packages := 0
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		folder := filepath.ToSlash(path)
		if err != nil || !entry.IsDir() || within(folder, forTests) {
			return err
		}
		pkg, err := build.ImportDir(path, 0)
		if err != nil {
			return nil // no Go files
		}
		packages++
		if layerOf(folder) < 0 {
			t.Errorf("%s has no place in the layout", folder)
		}
		for _, imported := range pkg.Imports {
			if rest, ours := strings.CutPrefix(imported, module); ours && layerOf(filepath.ToSlash(filepath.Clean("."+rest))) < layerOf(folder) {
				t.Errorf("%s imports %s", folder, imported)
			}
		}
		return nil
	})
	if err != nil || packages < len(layers) {
		t.Errorf("%d packages were seen: %v", packages, err)
	}
}
