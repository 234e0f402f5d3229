package parsers

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// fields gathers the metadata of a pair.
type fields []bitext.Field

// mostFields bounds those of one pair.
const mostFields = 1000

// add leaves out an empty value, and joins those of one name.
func (f *fields) add(name, value string) {
	if value = strings.TrimSpace(value); value == "" || len(*f) >= mostFields {
		return
	}
	if at := slices.IndexFunc(*f, func(field bitext.Field) bool { return field.Name == name }); at >= 0 {
		(*f)[at] = bitext.Field{Name: name, Value: (*f)[at].Value + "; " + value}
	} else {
		*f = append(*f, bitext.Field{Name: name, Value: value})
	}
}

func (f *fields) addJSON(name string, value json.RawMessage) {
	var text string
	if json.Unmarshal(value, &text) == nil { // or null
		f.add(name, text)
		return
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, value) // it has been read once
	before := len(*f)
	if f.add(name, compact.String()); len(*f) > before {
		(*f)[before].JSON = true
	}
}

func (f fields) metadata() *bitext.Metadata {
	if len(f) == 0 {
		return nil
	}
	return &bitext.Metadata{Fields: f}
}

func jsonValue(field bitext.Field) json.RawMessage {
	if field.JSON && json.Valid([]byte(field.Value)) {
		return json.RawMessage(field.Value)
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(field.Value) // any string can be
	return bytes.TrimSpace(text.Bytes())
}

// FieldNames lists the names of the fields that some records have: the id, and the others as they first occur.
func FieldNames(records []Record) (names []string) {
	seen := map[string]bool{}
	for _, record := range records {
		for _, field := range record.Pair.Fields() {
			switch {
			case seen[field.Name]:
			case field.Name == bitext.IDField:
				names = slices.Insert(names, 0, field.Name)
			default:
				names = append(names, field.Name)
			}
			seen[field.Name] = true
		}
	}
	return names
}
