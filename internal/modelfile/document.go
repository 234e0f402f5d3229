package modelfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A value is stored as a document: a section of JSON that has its shape and its
// single values, and in which a list is just its length. The items of the lists
// follow as columns. The name of a field is its Go name in snake case, unless a
// tag `model:"name"` gives another, or "-" for none.

// Marshal returns the sections of a value, in parts. It may hold structs, arrays,
// slices, pointers, strings, booleans and numbers.
func Marshal[T any](name string, value *T) ([][]byte, error) {
	var e encoder
	if err := e.value(name, reflect.ValueOf(value).Elem()); err != nil {
		return nil, err
	}
	var indented bytes.Buffer
	if err := json.Indent(&indented, e.json, "", " "); err != nil {
		return nil, err
	}
	parts := (&section{name, "json", indented.Bytes()}).parts()
	for _, column := range e.columns {
		if len(column.data) > 0 {
			parts = append(parts, column.parts()...)
		}
	}
	return parts, nil
}

// Unmarshal reads the document of this name, if a payload has it. Skipped is as in [LoadExcept].
func Unmarshal[T any](payload []byte, name string, value *T, skipped ...string) (found bool, err error) {
	sections, err := splitSections(payload)
	if err != nil || sections[name] == nil {
		return false, err
	}
	d := decoder{sections: sections, size: len(payload), skipped: skipped}
	if err := d.value(name, sections[name].data, reflect.ValueOf(value).Elem()); err != nil {
		return true, err
	}
	for _, other := range slices.Sorted(maps.Keys(sections)) {
		if strings.HasPrefix(other, name+".") && len(sections[other].data) > 0 && !d.skips(other) {
			return true, Damagedf("the section %s has more than the model needs", other)
		}
	}
	return true, nil
}

// FromJSON reads the JSON of a document that has no list.
func FromJSON[T any](text []byte, value *T) error {
	return new(decoder).value(mainDocument, text, reflect.ValueOf(value).Elem())
}

// snakeCase starts a word at each capital that follows a small letter or a digit.
func snakeCase(name string) string {
	var words strings.Builder
	for at, letter := range name {
		if at > 0 && unicode.IsUpper(letter) && !unicode.IsUpper(rune(name[at-1])) {
			words.WriteByte('_')
		}
		words.WriteRune(unicode.ToLower(letter))
	}
	return words.String()
}

// members lists the stored fields of a struct, or the items of an array, by name and place.
func members(t reflect.Type) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for at := 0; t.Kind() == reflect.Array && at < t.Len(); at++ {
			if !yield(strconv.Itoa(at), at) {
				return
			}
		}
		for at := 0; t.Kind() == reflect.Struct && at < t.NumField(); at++ {
			field := t.Field(at)
			name, tagged := field.Tag.Lookup("model")
			if !tagged {
				name = snakeCase(field.Name)
			}
			if field.IsExported() && name != "-" && !yield(name, at) {
				return
			}
		}
	}
}

func member(v reflect.Value, at int) reflect.Value {
	if v.Kind() == reflect.Array {
		return v.Index(at)
	}
	return v.Field(at)
}

type encoder struct {
	json    []byte
	columns []*section
}

func (e *encoder) value(path string, v reflect.Value) error {
	switch v.Kind() {
	case reflect.Struct, reflect.Array:
		return e.compound(path, v)
	case reflect.Slice:
		e.json = strconv.AppendInt(e.json, int64(v.Len()), 10)
		newItems(v.Type(), place{path: path}, e.column).putAll(v)
		return nil
	case reflect.Pointer:
		if !v.IsNil() {
			return e.value(path, v.Elem())
		}
	}
	text, err := json.Marshal(v.Interface())
	if err != nil {
		return fmt.Errorf("cannot store %s: %w", path, err)
	}
	e.json = append(e.json, text...)
	return nil
}

func (e *encoder) compound(path string, v reflect.Value) error {
	brackets, separator := "[]", ""
	if v.Kind() == reflect.Struct {
		brackets = "{}"
	}
	e.json = append(e.json, brackets[0])
	for name, at := range members(v.Type()) {
		if e.json, separator = append(e.json, separator...), ","; v.Kind() == reflect.Struct {
			e.json = append(strconv.AppendQuote(e.json, name), ':')
		}
		if err := e.value(path+"."+name, member(v, at)); err != nil {
			return err
		}
	}
	e.json = append(e.json, brackets[1])
	return nil
}

func (e *encoder) column(name, kind string) *section {
	e.columns = append(e.columns, &section{name: name, kind: kind})
	return e.columns[len(e.columns)-1]
}

type decoder struct {
	sections map[string]*section
	skipped  []string // see LoadExcept
	size     int      // of the payload, which no list can be longer than
}

func (d *decoder) skips(path string) bool {
	return slices.ContainsFunc(d.skipped, func(start string) bool { return strings.HasPrefix(path, start) })
}

func (d *decoder) value(path string, text json.RawMessage, v reflect.Value) error {
	switch v.Kind() {
	case reflect.Struct, reflect.Array:
		return d.compound(path, text, v)
	case reflect.Slice:
		if d.skips(path) {
			return nil
		}
		var length uint32
		if json.Unmarshal(text, &length) != nil || !newItems(v.Type(), place{path: path}, d.column).takeAll(v, uint64(length), d.size) {
			return Damagedf("the columns of %s do not hold %.20s items", path, text)
		}
		return nil
	case reflect.Pointer:
		if string(text) == "null" {
			v.SetZero()
			return nil
		}
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		return d.value(path, text, v.Elem())
	}
	if json.Unmarshal(text, v.Addr().Interface()) != nil {
		return Damagedf("%s cannot be %.20s", path, text)
	}
	return nil
}

func (d *decoder) compound(path string, text json.RawMessage, v reflect.Value) error {
	given := map[string]json.RawMessage{}
	if v.Kind() == reflect.Array {
		var items []json.RawMessage
		if json.Unmarshal(text, &items) != nil || len(items) != v.Len() {
			return Damagedf("%s is not an array of %d", path, v.Len())
		}
		for at, item := range items {
			given[strconv.Itoa(at)] = item
		}
	} else if json.Unmarshal(text, &given) != nil {
		return Damagedf("%s is not an object", path)
	}
	for name, at := range members(v.Type()) {
		if item, ok := given[name]; ok {
			if err := d.value(path+"."+name, item, member(v, at)); err != nil {
				return err
			}
			delete(given, name)
		}
	}
	if len(given) > 0 {
		return Damagedf("%s has no member %.40q", path, slices.Min(slices.Collect(maps.Keys(given))))
	}
	return nil
}

// column returns an empty column for one that is missing or of another type.
func (d *decoder) column(name, kind string) *section {
	if found := d.sections[name]; found != nil && found.kind == kind {
		return found
	}
	return &section{}
}
