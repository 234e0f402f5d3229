package modelfile

import (
	"encoding/binary"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// The items of a list are stored by column: each number that an item has goes to
// the end of the column of its field, in little-endian order. A list or a string
// within an item puts its length in one more column, and a pointer is a list of one or none.

// codec moves values of one type to their columns, and back.
type codec interface {
	put(v reflect.Value)
	// take reports whether the columns held a value. No list in it may be longer than most.
	take(v reflect.Value, most int) bool
}

// columns finds or makes a column, by its name and its type.
type columns func(name, kind string) *section

// place is where a value lies: its field, and how many lists lie between that and it.
type place struct {
	path  string
	depth int
}

func newCodec(t reflect.Type, at place, find columns) codec {
	lengths := func() number {
		at.depth++
		return number{find(at.path+strings.Repeat("#", at.depth), "u32"), 4}
	}
	switch t.Kind() {
	case reflect.Struct, reflect.Array:
		var r record
		for name, index := range members(t) {
			r.places = append(r.places, index)
			r.codecs = append(r.codecs, newCodec(member(reflect.Zero(t), index).Type(), place{path: at.path + "." + name}, find))
		}
		return r
	case reflect.Slice:
		n := lengths()
		return list{n, newItems(t, at, find)}
	case reflect.Pointer:
		n := lengths()
		return optional{n, newCodec(t.Elem(), at, find)}
	case reflect.String:
		return text{lengths(), find(at.path, "utf8")}
	}
	return newNumber(t, at.path, find)
}

// number is a column of numbers of so many bytes.
type number struct {
	*section
	size int
}

func newNumber(t reflect.Type, path string, find columns) number {
	family, size, zero := "u", int(t.Size()), reflect.Zero(t)
	switch {
	case t.Kind() == reflect.Int || t.Kind() == reflect.Uint:
		if size = 8; zero.CanInt() { // whatever the machine
			family = "i"
		}
	case zero.CanInt():
		family = "i"
	case zero.CanFloat():
		family = "f"
	case !zero.CanUint() && t.Kind() != reflect.Bool:
		panic("modelfile: a stored type holds " + t.String())
	}
	return number{find(path, family+strconv.Itoa(8*size)), size}
}

func (n number) putBits(bits uint64) {
	n.data = binary.LittleEndian.AppendUint64(n.data, bits)[:len(n.data)+n.size]
}

func (n number) takeBits() (bits uint64, ok bool) {
	if len(n.data) < n.size {
		return 0, false
	}
	var padded [8]byte
	n.data = n.data[copy(padded[:n.size], n.data):]
	return binary.LittleEndian.Uint64(padded[:]), true
}

func (n number) put(v reflect.Value) {
	switch {
	case v.CanInt():
		n.putBits(uint64(v.Int()))
	case v.CanUint():
		n.putBits(v.Uint())
	case v.Kind() == reflect.Float32:
		n.putBits(uint64(math.Float32bits(float32(v.Float()))))
	case v.Kind() == reflect.Float64:
		n.putBits(math.Float64bits(v.Float()))
	case v.Bool():
		n.putBits(1)
	default:
		n.putBits(0)
	}
}

func (n number) take(v reflect.Value, _ int) bool {
	bits, ok := n.takeBits()
	switch {
	case v.CanInt():
		v.SetInt(int64(bits)) // which keeps the low bytes, and so the sign
	case v.CanUint():
		v.SetUint(bits)
	case v.Kind() == reflect.Float32:
		v.SetFloat(float64(math.Float32frombits(uint32(bits))))
	case v.Kind() == reflect.Float64:
		v.SetFloat(math.Float64frombits(bits))
	default:
		v.SetBool(bits != 0)
	}
	return ok
}

type text struct {
	lengths number
	bytes   *section
}

func (t text) put(v reflect.Value) {
	t.lengths.putBits(uint64(v.Len()))
	t.bytes.data = append(t.bytes.data, v.String()...)
}

func (t text) take(v reflect.Value, _ int) bool {
	length, ok := t.lengths.takeBits()
	if !ok || length > uint64(len(t.bytes.data)) {
		return false
	}
	v.SetString(string(t.bytes.data[:length]))
	t.bytes.data = t.bytes.data[length:]
	return true
}

// record is a struct or an array.
type record struct {
	places []int
	codecs []codec
}

func (r record) put(v reflect.Value) {
	for k, at := range r.places {
		r.codecs[k].put(member(v, at))
	}
}

func (r record) take(v reflect.Value, most int) bool {
	for k, at := range r.places {
		if !r.codecs[k].take(member(v, at), most) {
			return false
		}
	}
	return true
}

// items are those of a list, whose length is kept elsewhere.
type items struct {
	codec
	bytes *section // in place of the codec, for a list of bytes
}

func newItems(slice reflect.Type, at place, find columns) items {
	if slice.Elem() == reflect.TypeFor[byte]() {
		return items{bytes: find(at.path, "u8")}
	}
	return items{codec: newCodec(slice.Elem(), at, find)}
}

func (it items) putAll(v reflect.Value) {
	if it.bytes != nil {
		it.bytes.data = append(it.bytes.data, v.Bytes()...)
		return
	}
	for k := range v.Len() {
		it.put(v.Index(k))
	}
}

// takeAll leaves an empty list nil.
func (it items) takeAll(v reflect.Value, length uint64, most int) bool {
	if it.bytes != nil {
		most = len(it.bytes.data)
	}
	if v.SetZero(); length > uint64(most) {
		return false
	}
	v.Grow(int(length))
	if v.SetLen(int(length)); it.bytes != nil {
		it.bytes.data = it.bytes.data[copy(v.Bytes(), it.bytes.data):]
		return true
	}
	for k := range v.Len() {
		if !it.take(v.Index(k), most) {
			return false
		}
	}
	return true
}

type list struct {
	lengths number
	items   items
}

func (l list) put(v reflect.Value) {
	l.lengths.putBits(uint64(v.Len()))
	l.items.putAll(v)
}

func (l list) take(v reflect.Value, most int) bool {
	length, ok := l.lengths.takeBits()
	return ok && l.items.takeAll(v, length, most)
}

type optional struct {
	lengths number
	item    codec
}

func (o optional) put(v reflect.Value) {
	if v.IsNil() {
		o.lengths.putBits(0)
		return
	}
	o.lengths.putBits(1)
	o.item.put(v.Elem())
}

func (o optional) take(v reflect.Value, most int) bool {
	length, ok := o.lengths.takeBits()
	if v.SetZero(); length != 1 {
		return ok && length == 0
	}
	v.Set(reflect.New(v.Type().Elem()))
	return o.item.take(v.Elem(), most)
}
