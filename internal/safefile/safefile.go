// Package safefile writes a file whole or not at all.
//
// The content goes to a hidden file beside the destination, which takes the
// destination's name only once it is complete and on disk.
package safefile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces the file at path with what write writes, which is buffered. If
// anything fails, or ctx ends first, the file stays as it was. A symbolic link
// is followed and permissions are kept. A device or a pipe is written in place.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	return WriteUnless(ctx, path, write, func() error { return nil })
}

// WriteUnless is Write, but asks at the last moment whether anything speaks against replacing the file.
func WriteUnless(ctx context.Context, path string, write func(io.Writer) error, objection func() error) error {
	if isStream(path) {
		return writeInPlace(path, write)
	}
	file, destination, err := createDraft(path)
	if err != nil {
		return failure(path, err)
	}
	discard := func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}
	defer discard()
	// The program may exit on an interrupt while write is still busy.
	defer context.AfterFunc(ctx, discard)()

	if err = fill(path, file, write); err == nil {
		err = failure(path, commit(ctx, file, destination, objection))
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// Check says whether Write could start, so that a long run need not fail at its end.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	file, _, err := createDraft(path)
	if err != nil {
		return failure(path, err)
	}
	return failure(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

func isStream(path string) bool {
	if path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(fill(path, file, write), failure(path, file.Close()))
}

// createDraft creates the hidden file, and returns the name that it is to take.
func createDraft(path string) (file *os.File, destination string, err error) {
	destination = followLinks(path)
	old, err := os.Stat(destination)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, "", err
	case old.IsDir():
		return nil, "", errors.New("it is a folder; name a file")
	case old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only; name another file")
	}
	folder, _ := filepath.Split(destination)
	name := fmt.Sprintf("%s.hornalign-%016x.tmp", folder, rand.Uint64())
	if file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return file, destination, err
}

// followLinks also follows a link to a file that does not exist yet.
func followLinks(path string) string {
	const longestChain = 40
	for range longestChain {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}

func fill(path string, file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(named{path, file}, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

func commit(ctx context.Context, file *os.File, destination string, objection func() error) error {
	if err := errors.Join(file.Sync(), file.Close(), ctx.Err(), objection()); err != nil {
		return err
	}
	return os.Rename(file.Name(), destination)
}

// named reports a draft's errors under the name that the user knows.
type named struct {
	path string
	file *os.File
}

func (n named) Write(data []byte) (int, error) {
	written, err := n.file.Write(data)
	return written, failure(n.path, err)
}

func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
