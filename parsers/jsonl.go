package parsers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/bitext"
)

var jsonStart = regexp.MustCompile(`^\s*\{\s*"[^"\s]+"\s*:`)

// isJSON is also true of a broken object, unless it could be a pair of sentences.
func isJSON(line []byte) bool {
	return jsonStart.Match(line) && (json.Valid(line) || !bytes.Contains(line, bars) && !bytes.Contains(line, tab))
}

// JSONRecord is a line of JSON Lines. Source and Target may also be read from
// tokenised strings.
type JSONRecord struct {
	// ID and Fields are the pair's metadata. Any other key that is read becomes a field too.
	ID     json.RawMessage            `json:"id,omitempty"`
	Fields map[string]json.RawMessage `json:"fields,omitempty"`

	Source   jsonWords  `json:"source"`
	Target   jsonWords  `json:"target"`
	Links    []jsonLink `json:"links"`
	Possible []jsonLink `json:"possible,omitempty"`

	// Where the raw text is known, the offsets give the characters of each word in it.
	SourceText    string   `json:"source_text,omitempty"`
	TargetText    string   `json:"target_text,omitempty"`
	SourceOffsets [][2]int `json:"source_offsets,omitzero"`
	TargetOffsets [][2]int `json:"target_offsets,omitzero"`
}

type jsonLink [2]int

func (l *jsonLink) UnmarshalJSON(data []byte) error {
	var ends []int32
	if json.Unmarshal(data, &ends) != nil || len(ends) != 2 || min(ends[0], ends[1]) < 0 {
		return fmt.Errorf("%.40s is not a link such as [0, 1]", data)
	}
	*l = jsonLink{int(ends[0]), int(ends[1])}
	return nil
}

type jsonWords []string

func (w *jsonWords) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) != nil {
		return json.Unmarshal(data, (*[]string)(w))
	}
	*w = jsonWords{}
	for word := range bytes.FieldsFuncSeq([]byte(text), isSpace) {
		*w = append(*w, string(word))
	}
	return nil
}

// NewJSONRecord prepares a record for encoding/json.
func NewJSONRecord(record Record) JSONRecord {
	line := JSONRecord{
		Source: append(jsonWords{}, record.Pair.Source.Words...),
		Target: append(jsonWords{}, record.Pair.Target.Words...),
		Links:  []jsonLink{},
	}
	for _, field := range record.Pair.Fields() {
		if field.Name == bitext.IDField {
			line.ID = jsonValue(field)
			continue
		}
		if line.Fields == nil {
			line.Fields = map[string]json.RawMessage{}
		}
		line.Fields[field.Name] = jsonValue(field)
	}
	line.SourceText, line.SourceOffsets = offsets(record.Pair.Source)
	line.TargetText, line.TargetOffsets = offsets(record.Pair.Target)
	for _, link := range record.Links.Possible {
		if record.Links.Sure.Has(link) {
			line.Links = append(line.Links, [2]int{link.Source, link.Target})
		} else {
			line.Possible = append(line.Possible, [2]int{link.Source, link.Target})
		}
	}
	return line
}

func offsets(sentence bitext.Sentence) (text string, spans [][2]int) {
	if sentence.Surface == nil {
		return "", nil
	}
	spans = [][2]int{}
	for _, span := range sentence.Surface.Spans {
		spans = append(spans, [2]int{span.Start, span.End})
	}
	return sentence.Surface.Text, spans
}

// member is a key of a JSON object, with its value.
type member struct {
	key   string
	value json.RawMessage
}

// object has its members in the order of the file.
type object []member

func (o *object) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if start, _ := decoder.Token(); start != json.Delim('{') {
		return fmt.Errorf("%.40s is no object", data)
	}
	for decoder.More() && len(*o) < mostFields {
		token, _ := decoder.Token() // it has been checked, so this is a key, and a value follows
		key, _ := token.(string)
		m := member{key: key}
		_ = decoder.Decode(&m.value)
		*o = append(*o, m)
	}
	return nil
}

// get finds a key in any case, as encoding/json does.
func (o object) get(key string) json.RawMessage {
	if at := slices.IndexFunc(o, func(m member) bool { return strings.EqualFold(m.key, key) }); at >= 0 {
		return o[at].value
	}
	return nil
}

// fields returns all that is not read otherwise. The confidences and the score of an earlier alignment are not kept.
func (o object) fields(read ...string) (own fields) {
	if o.get("confidence") != nil && o.get("links") != nil {
		read = append(read, "confidence", "score")
	}
	for _, m := range o {
		var nested object
		switch {
		case slices.ContainsFunc(read, func(key string) bool { return strings.EqualFold(key, m.key) }):
		case m.key == "fields" && json.Unmarshal(m.value, &nested) == nil:
			for _, inner := range nested {
				own.addJSON(inner.key, inner.value)
			}
		default:
			own.addJSON(m.key, m.value)
		}
	}
	return own
}

// jsonRecords returns the way to read JSON Lines, by the keys of the first. Options.Columns may name two others.
func (p *pairFile) jsonRecords(first []byte) func() (Record, error) {
	var keys, translation object
	_ = json.Unmarshal(first, &keys) // reading the line will say what is wrong with it
	if p.namesLanguages = p.options.Columns[0] == "" && json.Unmarshal(keys.get("translation"), &translation) == nil; p.namesLanguages {
		return (&unitReader{file: p, next: p.translationUnit, ahead: 1}).record
	}
	sides := [2]string{"source", "target"}
	switch languages := p.options.Languages; {
	case p.options.Columns[0] != "":
		sides = p.options.Columns
	case languages[0] != "" && keys.get(languages[0]) != nil && keys.get(languages[1]) != nil:
		sides, p.namesLanguages = languages, true
	case keys.get(sides[0]) == nil && keys.get(sides[1]) == nil && languages[0] == "":
		sides = keys.plainSides(sides)
	}
	return p.byLine(func(line []byte) (Record, error) { return p.jsonRecord(line, sides) })
}

// plainSides returns the keys of the source and the target, such as src and tgt, or else those of just two languages, if there are such.
func (o object) plainSides(otherwise [2]string) [2]string {
	keys := map[role][]string{}
	for _, m := range o {
		keys[headingOf(m.key).role] = append(keys[headingOf(m.key).role], m.key)
	}
	switch {
	case len(keys[sourceRole]) == 1 && len(keys[targetRole]) == 1:
		return [2]string{keys[sourceRole][0], keys[targetRole][0]}
	case len(keys[languageRole]) == 2:
		return [2]string(keys[languageRole])
	}
	return otherwise
}

// translationUnit reads a line such as {"translation": {"en": "a house", "fr": "une maison"}}.
func (p *pairFile) translationUnit() (u unit, err error) {
	line, err := p.next()
	if u.line = p.number; err != nil || isBlank(line) {
		return u, err
	}
	var keys, translation object
	if len(line) > maxRecordBytes {
		err = errLongRecord
	} else if err = json.Unmarshal(line, &keys); err == nil {
		err = json.Unmarshal(keys.get("translation"), &translation)
	}
	var lists struct{ Language, Translation []string } // as corpora of many languages have it
	if translation.get("language") != nil && json.Unmarshal(keys.get("translation"), &lists) == nil && len(lists.Language) == len(lists.Translation) {
		translation = nil
		for at, text := range lists.Translation {
			u.variants = append(u.variants, variant{language: tagOf(lists.Language[at]), text: text})
		}
	}
	for _, m := range translation {
		v := variant{language: tagOf(m.key)}
		err = cmp.Or(err, json.Unmarshal(m.value, &v.text))
		u.variants = append(u.variants, v)
	}
	if err != nil {
		return unit{}, as(ErrBadPair, p.fault(`%v; each line must have a "translation" with a text for each language`, err))
	}
	u.fields = keys.fields("translation")
	return u, nil
}

func (p *pairFile) jsonRecord(line []byte, sides [2]string) (record Record, err error) {
	if len(line) > maxRecordBytes {
		return Record{}, p.fault("%v", errLongRecord)
	}
	var keys object
	var links JSONRecord
	var words [2]jsonWords
	err = json.Unmarshal(line, &keys)
	for _, part := range [...]struct {
		key  string
		into json.Unmarshaler
	}{{sides[0], &words[0]}, {sides[1], &words[1]}, {"links", (*jsonLinks)(&links.Links)}, {"possible", (*jsonLinks)(&links.Possible)}} {
		if value := keys.get(part.key); value != nil && err == nil {
			err = part.into.UnmarshalJSON(value)
		}
	}
	if err == nil && (words[0] == nil || words[1] == nil) {
		var names []string
		for _, m := range keys {
			names = append(names, m.key)
		}
		return Record{}, as(ErrColumns, p.fault("a key is missing: each line must have %q and %q, and this has %.20q; rename two, or choose them", sides[0], sides[1], names))
	} else if err != nil {
		return Record{}, p.fault(`%v; each line must be an object with %q and %q`, err, sides[0], sides[1])
	}
	record.Links = links.links()
	record.Pair.Metadata = keys.fields(sides[0], sides[1], "links", "possible", "source_text", "target_text", "source_offsets", "target_offsets").metadata()
	for side, sentence := range [...]*bitext.Sentence{&record.Pair.Source, &record.Pair.Target} {
		var text string
		switch {
		case len(words[side]) > MaxSentenceWords:
			return Record{}, tooLong(p.lines)
		case p.options.Raw && json.Unmarshal(keys.get(sides[side]), &text) == nil:
			if *sentence, err = rawSentence(p.lines, text); err != nil {
				return Record{}, err
			}
		default:
			sentence.Words = p.composed(words[side])
		}
	}
	return record, p.checkRecord(p.number, record)
}

type jsonLinks []jsonLink

func (l *jsonLinks) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, (*[]jsonLink)(l)) }

// composed normalises again what escapes have hidden from the line reader.
func (p *pairFile) composed(words jsonWords) (composed []string) {
	for _, word := range words {
		composed = append(composed, cmp.Or(p.intern(norm.NFC.Bytes([]byte(word))), "_"))
	}
	return composed
}

func (r JSONRecord) links() (links bitext.Gold) {
	for k, link := range append(r.Links, r.Possible...) {
		addLink(&links, bitext.Link{Source: link[0], Target: link[1]}, k < len(r.Links))
	}
	sortLinks(&links)
	return links
}
