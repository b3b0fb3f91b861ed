package bench

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A source is the files from which peers read one model. They read fewer dialects than
// ipcg does, and some wrongly; so where there is doubt they get a plain copy.
//
// Other processes read the model, since a child's peak memory counts from its parent's.
type source struct {
	self, path, dir string

	examined           bool
	doubtful, maximize bool
	copied             bool
	copy               string // empty if none can be made
}

// first returns the file to try first.
func (s *source) first(ctx context.Context) string {
	if !s.examined && s.self != "" {
		var info struct {
			Sense    string
			Warnings []string
		}
		out, err := exec.CommandContext(ctx, s.self, "info", "-json", "-relax", s.path).Output()
		readable := err == nil && json.Unmarshal(out, &info) == nil
		s.examined, s.maximize = true, info.Sense == "maximize"
		s.doubtful = readable && (s.maximize || len(info.Warnings) > 0 || !isUsualMPS(s.path))
	}
	if s.doubtful && s.plain(ctx) != "" {
		return s.copy
	}
	return s.path
}

// plain returns a copy in MPS with short names, or nothing. It is compressed if the
// model is, so that reading it is like work.
func (s *source) plain(ctx context.Context) string {
	if !s.copied && s.self != "" {
		s.copied, s.copy = true, filepath.Join(s.dir, "model.mps")
		if head := start(s.path); strings.HasPrefix(head, gzipMagic) || strings.HasPrefix(head, bzip2Magic) {
			s.copy += ".gz"
		}
		if exec.CommandContext(ctx, s.self, "convert", "-relax", "-names=false", s.path, s.copy).Run() != nil {
			s.copy = ""
		}
	}
	return s.copy
}

const gzipMagic, bzip2Magic = "\x1f\x8b", "BZh"

// isUsualMPS reports whether a file starts as its name says, by which peers go.
func isUsualMPS(path string) bool {
	head := start(path)
	return strings.HasSuffix(path, ".mps.gz") && strings.HasPrefix(head, gzipMagic) ||
		strings.HasSuffix(path, ".mps") && (strings.HasPrefix(head, "NAME") || strings.HasPrefix(head, "*"))
}

// start returns the first few bytes of a file.
func start(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len("NAME"))))
	return string(head)
}
