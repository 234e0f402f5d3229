// Package modelfile reads and writes every binary file that hornalign saves.
// docs/models.md defines the format.
//
// A file is a text line "hornalign KIND VERSION", a payload, and a footer with a
// checksum and the length. The payload is a list of named sections (section.go).
// A Go value becomes a section of JSON (document.go) and columns of numbers (column.go).
package modelfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

const (
	header     = "hornalign %s %d\n"
	headerSize = 64 // at most
	footerSize = 12
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Why a file cannot be read.
var (
	ErrDamaged  = errors.New("the model is damaged; copy or train it again")
	ErrNotModel = errors.New("not a hornalign model, or truncated at its start; give a file that hornalign saved")
	ErrNewer    = errors.New("upgrade hornalign")
	ErrKind     = errors.New("give another file")
)

// Format names a kind of file, and a version of it.
type Format struct {
	Kind    string
	Version int
}

func (f Format) header() []byte { return fmt.Appendf(nil, header, f.Kind, f.Version) }

// Write writes a file of this format, whose payload is some parts end to end.
func (f Format) Write(w io.Writer, payload ...[]byte) error {
	checksum, length := uint32(0), 0
	for _, part := range append([][]byte{f.header()}, payload...) {
		if _, err := w.Write(part); err != nil {
			return err
		}
		checksum, length = crc32.Update(checksum, castagnoli, part), length+len(part)
	}
	_, err := w.Write(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint32(nil, checksum), uint64(length)))
	return err
}

// File is a file whose checksum is right. As a reader it gives all of its bytes again.
type File struct {
	Format
	Payload []byte
	*bytes.Reader
	checksum uint32
}

// Open reads a file of any kind. One that is open already is not copied.
func Open(r io.Reader) (*File, error) {
	if file, ok := r.(*File); ok {
		return file, nil
	}
	buffered := bufio.NewReader(r)
	format, err := Peek(buffered)
	if err != nil {
		return nil, err
	}
	whole, err := io.ReadAll(buffered)
	if err != nil {
		return nil, err
	}
	return checked(format, whole, func(end int) (uint32, error) { return crc32.Checksum(whole[:end], castagnoli), nil })
}

// checked holds a file to its footer.
func checked(format Format, whole []byte, checksumTo func(end int) (uint32, error)) (*File, error) {
	start, end := bytes.IndexByte(whole, '\n')+1, len(whole)-footerSize
	if end < start || binary.BigEndian.Uint64(whole[end+4:]) != uint64(end) {
		return nil, fmt.Errorf("its end is truncated or changed: %w", ErrDamaged)
	}
	checksum, err := checksumTo(end)
	if err != nil {
		return nil, err
	} else if binary.BigEndian.Uint32(whole[end:]) != checksum {
		return nil, fmt.Errorf("wrong checksum: %w", ErrDamaged)
	}
	return &File{format, whole[start:end], bytes.NewReader(whole), checksum}, nil
}

// Open reads a file of this kind, and of this version or an earlier one.
func (f Format) Open(r io.Reader) (*File, error) {
	file, open := r.(*File)
	if open {
		return file, f.Accepts(file.Format)
	}
	buffered := bufio.NewReader(r)
	found, err := Peek(buffered)
	if err == nil {
		err = f.Accepts(found) // before the footer, which a later version may change
	}
	if err != nil {
		return nil, err
	}
	return Open(buffered)
}

// Accepts returns why a reader of this format cannot read another, if it cannot.
func (f Format) Accepts(found Format) error {
	switch {
	case found.Kind != f.Kind:
		return fmt.Errorf("this is a %s model, and a %s model is needed; %w", found.Kind, f.Kind, ErrKind)
	case found.Version > f.Version:
		return fmt.Errorf("the model has format version %d, and this hornalign reads up to %d; %w", found.Version, f.Version, ErrNewer)
	}
	return nil
}

// Peek returns the format of the file that r is at the start of, and consumes nothing.
func Peek(r *bufio.Reader) (Format, error) {
	start, err := r.Peek(headerSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return Format{}, err
	}
	var format Format
	_, err = fmt.Sscanf(string(start), header, &format.Kind, &format.Version)
	if err != nil || format.Version < 1 || !bytes.ContainsRune(start, '\n') {
		return Format{}, ErrNotModel
	}
	return format, nil
}

// Damagedf returns [ErrDamaged], with what is wrong.
func Damagedf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", fmt.Sprintf(format, args...), ErrDamaged)
}
