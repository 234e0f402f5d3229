package modelfile

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Version is that of every kind of file that has sections. Earlier versions have Go's gob encoding.
const Version = 3

// Current returns the format in which a kind of file is written.
func Current(kind string) Format { return Format{kind, Version} }

// section is a line "NAME TYPE BYTES", so many bytes, and a line end.
type section struct {
	name, kind string
	data       []byte
}

func (s *section) parts() [][]byte {
	return [][]byte{fmt.Appendf(nil, "%s %s %d\n", s.name, s.kind, len(s.data)), s.data, {'\n'}}
}

func splitSections(payload []byte) (map[string]*section, error) {
	sections := map[string]*section{}
	for len(payload) > 0 {
		line, rest, _ := bytes.Cut(payload, []byte{'\n'})
		fields := strings.SplitN(string(line), " ", 3)
		size, err := strconv.Atoi(fields[len(fields)-1])
		if err != nil || len(fields) != 3 || size < 0 || size >= len(rest) || rest[size] != '\n' || sections[fields[0]] != nil {
			return nil, Damagedf("%.40q does not start a new section of its length", line)
		}
		sections[fields[0]], payload = &section{fields[0], fields[1], rest[:size]}, rest[size+1:]
	}
	return sections, nil
}

// mainDocument names the value that a kind of file is for. A file may hold others beside it.
const mainDocument = "model"

// Save writes a value as a file of the current version.
func Save[T any](w io.Writer, kind string, value *T) error {
	payload, err := Marshal(mainDocument, value)
	if err != nil {
		return err
	}
	return Current(kind).Write(w, payload...)
}

// Load reads a file of any version into a value. What the file does not mention
// stays as it is, so the value should come with the settings of version 1.
func Load[T any](r io.Reader, kind string, value *T) error {
	file, err := Current(kind).Open(r)
	if err != nil {
		return err
	}
	if file.Version < Version {
		// Gob matches fields by name, so a value's fields keep the names that they had then.
		if gob.NewDecoder(bytes.NewReader(file.Payload)).Decode(value) != nil {
			return ErrDamaged
		}
		return nil
	}
	return LoadExcept(file, value)
}

// LoadExcept is [Load] for a file of the current version. It leaves empty the lists whose paths start with any of some texts.
func LoadExcept[T any](file *File, value *T, skipped ...string) error {
	found, err := Unmarshal(file.Payload, mainDocument, value, skipped...)
	if err == nil && !found {
		return Damagedf("it has no section %q", mainDocument)
	}
	return err
}

// Nested returns the bytes that save writes, for a file that holds another. It keeps the first error in err.
func Nested(save func(io.Writer) error, err *error) []byte {
	var file bytes.Buffer
	if *err == nil {
		*err = save(&file)
	}
	return file.Bytes()
}
