package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// temporary is the one temporary file that the process may have at a time.
// The signal handler removes it before a forced exit.
var temporary temporaryFile

type temporaryFile struct {
	mu   sync.Mutex
	file *os.File
}

// create differs from os.CreateTemp in leaving the permissions to the umask.
func (t *temporaryFile) create(dir string) (f *os.File, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	name := filepath.Join(dir, fmt.Sprintf(".ipcg-%016x.tmp", rand.Uint64()))
	t.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return t.file, err
}

// remove deletes the file, unless it has been renamed.
func (t *temporaryFile) remove() {
	t.abandon()
	t.mu.Unlock()
}

// abandon deletes the file and keeps the lock, so that no other can be made.
func (t *temporaryFile) abandon() {
	t.mu.Lock()
	if t.file != nil {
		t.file.Close()
		os.Remove(t.file.Name())
		t.file = nil
	}
}
