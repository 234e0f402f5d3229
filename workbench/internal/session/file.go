package session

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/hornalign/hornalign/internal/safefile"
	"github.com/hornalign/hornalign/parsers"
)

// file is one of the user's files, as it was last read or written.
type file struct {
	path   string
	data   []byte
	exists bool
}

func openFile(path string) (*file, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return &file{path: path}, nil
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is no ordinary file, so your work could not be saved in it; name another", path)
	}
	data, err := os.ReadFile(path)
	return &file{path, data, true}, err
}

func (f *file) input() parsers.Input {
	return parsers.Input{Name: f.path, Reader: bytes.NewReader(f.data)}
}

// reread returns the file as it is now, which is f itself if that has not changed.
func (f *file) reread() (*file, error) {
	now, err := openFile(f.path)
	if err == nil && now.exists == f.exists && bytes.Equal(now.data, f.data) {
		return f, nil
	}
	return now, err
}

// replace writes the file whole, unless it has changed since it was read. It ends even if the request for it does not.
func (f *file) replace(data []byte) (*file, error) {
	err := safefile.WriteUnless(context.Background(), f.path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}, func() error {
		now, err := f.reread()
		if err == nil && now != f {
			return fmt.Errorf("it %w", ErrConflict)
		}
		return err
	})
	if err != nil {
		return f, err
	}
	return &file{f.path, data, true}, nil
}

// newline returns the line end that the file uses.
func (f *file) newline() string {
	if bytes.Contains(f.data, []byte("\r\n")) {
		return "\r\n"
	}
	return "\n"
}
