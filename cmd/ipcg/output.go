package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// An output is a file that a flag asks for. It is checked before the work and
// written after it, so that a run that dies in between leaves nothing behind.
type output struct {
	flag, path string

	// check sets these. With neither stream nor target, path is a pipe or device.
	stream *os.File    // standard output or error, if path leads there
	target string      // the regular file that path leads to, past all links
	info   fs.FileInfo // nil if nothing is there yet
}

func (o *output) define(fs *flag.FlagSet, name string) {
	o.flag = name
	bind(fs, name, fileName, &o.path)
}

// prefix names the flag, if the output has one, with a separator after it.
func (o *output) prefix(separator string) string {
	if o.flag == "" {
		return ""
	}
	return "-" + o.flag + separator
}

func (o *output) wanted() bool { return o.path != "" }

// checkOutputs makes sure that each wanted output can be written, and would
// destroy neither an input nor another output.
func checkOutputs(outputs []*output, inputs []string) error {
	for k, o := range outputs {
		if !o.wanted() {
			continue
		}
		if err := o.check(); err != nil {
			return o.failure(err)
		}
		for _, input := range inputs {
			if o.target != "" && os.SameFile(o.info, statInput(input)) {
				return usagef("%s%s would overwrite the input", o.prefix(" "), o.path)
			}
		}
		for _, earlier := range outputs[:k] {
			if o.collides(earlier) {
				return usagef("-%s and -%s name the same file, %s", earlier.flag, o.flag, o.path)
			}
		}
	}
	return nil
}

// statInput returns nil for an input that is not there, which its reader will report.
func statInput(path string) fs.FileInfo {
	info, _ := os.Stat(path)
	if path == "-" {
		info, _ = os.Stdin.Stat()
	}
	return info
}

func (o *output) collides(p *output) bool {
	if o.target == "" {
		return o.stream != nil && o.stream == p.stream
	}
	return o.target == p.target || os.SameFile(o.info, p.info)
}

func (o *output) check() (err error) {
	if o.path == "-" {
		o.stream = os.Stdout
		return nil
	}
	o.info, err = os.Stat(o.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case o.info.IsDir():
		return errors.New("it is a directory")
	default:
		o.stream = standardStream(o.path, o.info)
		if o.stream != nil {
			return nil
		}
		if err := checkWritable(o.path, o.info); err != nil || !o.info.Mode().IsRegular() {
			return err
		}
	}
	o.target, err = followLinks(o.path)
	if err != nil {
		return err
	}
	defer temporary.remove()
	_, err = temporary.create(filepath.Dir(o.target))
	return err
}

// standardStream recognises /dev/stdout and its like. If the shell has sent
// the stream to a file, replacing that file would lose what else is printed.
func standardStream(path string, info fs.FileInfo) *os.File {
	if path == os.DevNull {
		return nil
	}
	streams := []*os.File{os.Stdout, os.Stderr}
	if path == os.Stderr.Name() {
		streams = streams[1:] // both may lead to one terminal
	}
	for _, stream := range streams {
		if s, err := stream.Stat(); err == nil && os.SameFile(info, s) {
			return stream
		}
	}
	return nil
}

func checkWritable(path string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o222 == 0 {
		return fs.ErrPermission
	}
	if info.Mode()&fs.ModeNamedPipe != 0 {
		return nil // opening would wait for a reader, and closing would end its input
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return f.Close()
}

// followLinks returns the absolute path that a write to path would reach,
// whether or not a file is there. The caller's Stat has ruled out a loop.
func followLinks(path string) (string, error) {
	dir, name := filepath.Split(path)
	dir, err := filepath.EvalSymlinks(dir + ".")
	if err != nil {
		return "", err
	}
	path = filepath.Join(dir, name)
	link, err := os.Readlink(path)
	if err != nil {
		return absolute(path)
	}
	if !filepath.IsAbs(link) {
		link = dir + string(filepath.Separator) + link // Join would resolve ".." before the links
	}
	return followLinks(link)
}

// absolute is filepath.Abs without the links that the working directory's name may hold.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	dir, err := os.Getwd()
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return filepath.Join(dir, path), err
}

// write fills the output, if it is wanted. A regular file appears whole or not at all.
func (o *output) write(fill func(io.Writer) error) (err error) {
	switch {
	case !o.wanted():
	case o.stream != nil:
		err = buffered(o.stream, fill)
	case o.target != "":
		err = o.replace(fill)
	default:
		var f *os.File
		f, err = os.OpenFile(o.path, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(buffered(f, fill), f.Close())
		}
	}
	if err != nil {
		return o.failure(err)
	}
	return nil
}

func (o *output) replace(fill func(io.Writer) error) error {
	defer temporary.remove()
	f, err := temporary.create(filepath.Dir(o.target))
	if err != nil {
		return err
	}
	if o.info != nil {
		_ = f.Chmod(o.info.Mode().Perm()) // not every file system has permissions
	}
	if err := errors.Join(buffered(f, fill), f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), o.target)
}

// buffered reports a failed write even if fill does not look for one.
func buffered(w io.Writer, fill func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, 1<<16)
	if err := fill(b); err != nil {
		return err
	}
	return b.Flush()
}

// failure words err in terms of the user's path rather than a temporary one.
func (o *output) failure(err error) error {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("%scannot write %s: %w", o.prefix(": "), o.path, err)
}
