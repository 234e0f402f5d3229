package modelfile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"unsafe"
)

// A file may also hold the tables that follow from its model, byte for byte as they lie in
// memory, so that nothing is rebuilt when it is read. They are only a cache: a reader that
// cannot use them builds its own. Their section ends with a seal, which is the checksum of the
// file up to there. So tables are not used beside a model that something else has changed.

const (
	tablesSection = "tables"
	lineSize      = 64 // each table starts at a multiple of it in the file
	sealSize      = 4
)

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// Tables is being either written or read. One function lists the tables for both.
type Tables struct {
	reading, short bool
	parts          [][]byte
	data           []byte
	size           int // so far
}

// Table writes some items, or points them at those of the file. Their type must have no pointer and no padding.
func Table[T any](t *Tables, items *[]T) {
	const countSize = 8
	itemSize, padding := int(unsafe.Sizeof(*new(T))), -(t.size+countSize)&(lineSize-1)
	if !t.reading {
		data := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*items))), len(*items)*itemSize)
		t.parts = append(t.parts, binary.LittleEndian.AppendUint64(make([]byte, padding), uint64(len(data))), data)
		t.size += padding + countSize + len(data)
		return
	}
	*items = nil
	start := t.size + padding + countSize
	if t.short = t.short || start > len(t.data); t.short {
		return
	}
	length := binary.LittleEndian.Uint64(t.data[start-countSize:])
	if t.short = length > uint64(len(t.data)-start) || length%uint64(itemSize) != 0; !t.short && length > 0 {
		*items = unsafe.Slice((*T)(unsafe.Pointer(&t.data[start])), int(length)/itemSize)
	}
	t.size = start + int(length)
}

// Single is Table for one item.
func Single[T any](t *Tables, item *T) {
	items := []T{*item}
	if Table(t, &items); t.reading && len(items) == 1 {
		*item = items[0]
	} else if t.reading {
		t.short = true
	}
}

// SaveWithTables is [Save] with the tables that list names. Their layout has a version of its own.
func SaveWithTables[T any](w io.Writer, kind string, value *T, layout uint32, list func(*Tables)) error {
	if !littleEndian {
		return Save(w, kind, value)
	}
	payload, err := Marshal(mainDocument, value)
	if err != nil {
		return err
	}
	var t Tables
	Single(&t, &layout)
	list(&t)
	// The data has a line of bytes more than the tables. Its first byte says how many of those come before them.
	format := Current(kind)
	payload = append(payload, fmt.Appendf(nil, "%s u8 %d\n", tablesSection, lineSize+t.size+sealSize))
	offset := len(format.header())
	for _, part := range payload {
		offset += len(part)
	}
	before := make([]byte, lineSize-offset%lineSize)
	before[0] = byte(len(before))
	payload = append(append(append(payload, before), t.parts...), make([]byte, lineSize-len(before)))
	seal := crc32.Checksum(format.header(), castagnoli)
	for _, part := range payload {
		seal = crc32.Update(seal, castagnoli, part)
	}
	return format.Write(w, append(payload, binary.BigEndian.AppendUint32(nil, seal), []byte{'\n'})...)
}

// ReadTables points the tables that list names at the file, and reports whether it has them all, in this layout.
func (f *File) ReadTables(layout uint32, list func(*Tables)) bool {
	sections, _ := splitSections(f.Payload) // any fault is reported when the model is read
	found := sections[tablesSection]
	if found == nil || len(found.data) < lineSize+sealSize || found.data[0] > lineSize || !littleEndian {
		return false
	}
	// If the seal is right, the checksum of the file follows from it and what comes after it.
	sealed := f.Payload[cap(f.Payload)-cap(found.data)+len(found.data)-sealSize:]
	t := Tables{reading: true, data: found.data[found.data[0]:]}
	if crc32.Update(binary.BigEndian.Uint32(sealed), castagnoli, sealed) != f.checksum || uintptr(unsafe.Pointer(&t.data[0]))%8 != 0 {
		return false
	}
	var stored uint32
	if Single(&t, &stored); stored != layout {
		return false
	}
	list(&t)
	return !t.short
}
