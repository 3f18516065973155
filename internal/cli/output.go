package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/staircase/staircase/internal/fault"
)

// An outputFile is written under a temporary name beside its target, and renamed when whole.
type outputFile struct {
	file   *os.File
	target string // "" for a device or a pipe, which is written directly

	mu     sync.Mutex
	buffer *bufio.Writer
}

func (f *outputFile) Write(p []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.buffer.Write(p)
}

// WriteFile gives path what write writes, whole or not at all: if write or the
// disk fails, or the command is stopped, an older file of that name is left as
// it was. A link is followed, and an older file's permissions are kept. The
// path "-" is standard output. A path that cannot be created is bad input, and
// is reported before write is called.
func (e *Env) WriteFile(path string, write func(io.Writer) error) error {
	switch path {
	case "-", "/dev/stdout", "/dev/fd/1":
		return write(e.console.stdout)
	case "/dev/stderr", "/dev/fd/2":
		return write(e.console.stderr)
	}
	f, err := e.create(path)
	if err != nil {
		return fault.Input("cannot write %s: %w", path, bare(err))
	}
	defer e.discard(f)
	if err := write(f); err != nil {
		return err
	}
	if err := e.commit(f); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, bare(err))
	}
	return nil
}

// CheckFile reports, before long work, whether [Env.WriteFile] could create path.
func (e *Env) CheckFile(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil // opening it would be seen by its reader
	}
	probe := errors.New("probe")
	if err := e.WriteFile(path, func(io.Writer) error { return probe }); !errors.Is(err, probe) {
		return err
	}
	return nil
}

func (e *Env) create(path string) (*outputFile, error) {
	target, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	old, err := os.Stat(path)
	exists := err == nil
	switch {
	case exists && old.IsDir(), os.IsPathSeparator(path[len(path)-1]):
		return nil, errors.New("it is a folder")
	case exists:
		// Opening it also refuses a read-only file, which a rename would replace.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		if !old.Mode().IsRegular() || isDescriptor(target) {
			return &outputFile{file: file, buffer: bufio.NewWriter(file)}, nil
		}
		file.Close()
	}

	e.mu.Lock()
	defer e.mu.Unlock()
	if e.files == nil {
		return nil, os.ErrClosed
	}
	mode := fs.FileMode(0o666)
	if exists {
		mode = old.Mode().Perm()
	}
	folder, _ := filepath.Split(target)
	file, err := os.OpenFile(fmt.Sprintf("%s.%s-%x.tmp", folder, e.name, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	if exists {
		_ = file.Chmod(mode) // undoes the umask; some file systems have no permissions
	}
	f := &outputFile{file: file, target: target, buffer: bufio.NewWriterSize(file, 64<<10)}
	e.files[f] = true
	return f, nil
}

// isDescriptor reports whether path names a file that the shell has already opened.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/")
}

// followLinks returns the file that path leads to, which need not exist.
func followLinks(path string) (string, error) {
	if path == "" {
		return "", errors.New("the name is empty")
	}
	for range 40 {
		next, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next // not Join: ".." after a linked folder must stay
		}
		path = next
	}
	return "", errors.New("too many levels of symbolic links")
}

func (e *Env) commit(f *outputFile) error {
	f.mu.Lock()
	err := f.buffer.Flush()
	f.mu.Unlock()
	if err != nil {
		return err
	}
	if f.target == "" {
		return f.file.Close()
	}
	if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if !e.files[f] {
		return os.ErrClosed
	}
	if err := os.Rename(f.file.Name(), f.target); err != nil {
		return err
	}
	delete(e.files, f)
	return nil
}

// discard removes f unless it has been committed.
func (e *Env) discard(f *outputFile) {
	f.file.Close()
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.files[f] {
		os.Remove(f.file.Name())
		delete(e.files, f)
	}
}

// discardFiles removes every unfinished file and allows no more.
func (e *Env) discardFiles() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for f := range e.files {
		f.file.Close()
		os.Remove(f.file.Name())
	}
	e.files = nil
}

// bare strips the operation and the temporary name from an error of the file system.
func bare(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
