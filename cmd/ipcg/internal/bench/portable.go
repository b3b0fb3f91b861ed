package bench

import (
	"cmp"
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
	constant           float64
	copied             map[string]bool // by path, for each copy that was tried
}

// first returns the file to try first.
func (s *source) first(ctx context.Context, noGzip bool) string {
	if !s.examined && s.self != "" {
		var info struct {
			Sense    string
			Constant float64
			Warnings []string
		}
		out, err := exec.CommandContext(ctx, s.self, "info", "-json", "-relax", s.path).Output()
		readable := err == nil && json.Unmarshal(out, &info) == nil
		s.examined, s.maximize, s.constant = true, info.Sense == "maximize", info.Constant
		s.doubtful = readable && (s.maximize || len(info.Warnings) > 0 || !isUsualMPS(s.path))
	}
	if s.doubtful || noGzip && isCompressed(s.path) {
		return cmp.Or(s.plain(ctx, noGzip), s.path)
	}
	return s.path
}

// plain returns a copy in MPS with short names, or nothing. It is compressed if the
// model is and the peer allows, so that reading it is like work.
func (s *source) plain(ctx context.Context, noGzip bool) string {
	path := filepath.Join(s.dir, "model.mps")
	if isCompressed(s.path) && !noGzip {
		path += ".gz"
	}
	if _, tried := s.copied[path]; !tried && s.self != "" {
		s.copied[path] = exec.CommandContext(ctx, s.self, "convert", "-relax", "-names=false", s.path, path).Run() == nil
	}
	if !s.copied[path] {
		return ""
	}
	return path
}

const gzipMagic, bzip2Magic = "\x1f\x8b", "BZh"

func isCompressed(path string) bool {
	head := start(path)
	return strings.HasPrefix(head, gzipMagic) || strings.HasPrefix(head, bzip2Magic)
}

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
