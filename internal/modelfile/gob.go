package modelfile

import (
	"bytes"
	"encoding/gob"
	"io"
)

// Encode writes a file whose payload is a value in Go's gob encoding. The value
// must hold no map, as the order of one changes from run to run.
func (f Format) Encode(w io.Writer, value any) error {
	var payload bytes.Buffer
	if err := Marshal(&payload, value); err != nil {
		return err
	}
	return f.Write(w, payload.Bytes())
}

// Decode reads what Encode wrote into the value that a pointer points to.
func (f Format) Decode(r io.Reader, pointer any) error {
	payload, _, err := f.Read(r)
	if err != nil {
		return err
	}
	return Unmarshal(payload, pointer)
}

// Marshal writes a value as Encode does, for a payload that has other parts before it.
func Marshal(payload io.Writer, value any) error { return gob.NewEncoder(payload).Encode(value) }

// Unmarshal undoes Marshal.
func Unmarshal(payload []byte, pointer any) error {
	if gob.NewDecoder(bytes.NewReader(payload)).Decode(pointer) != nil {
		return ErrDamaged
	}
	return nil
}

// FixTypes is called from init with each kind of payload. Gob numbers types in
// the order in which a process first meets them, so without this the bytes of a
// file would depend on what was encoded before it.
func FixTypes(payload any) {
	if err := gob.NewEncoder(io.Discard).Encode(payload); err != nil {
		panic(err)
	}
}
