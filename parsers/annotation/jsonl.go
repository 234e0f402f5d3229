package annotation

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
)

var jsonStart = regexp.MustCompile(`^\s*\{\s*"[^"]*"\s*:`)

// The keys that the tools for labelling use.
var (
	spanKeys  = []string{"spans", "entities", "ents", "labels", "label", "annotations"}
	tagKeys   = []string{"ner_tags", "tags", "labels", "ner"}
	startKeys = []string{"start", "start_offset", "start_char", "begin"}
	endKeys   = []string{"end", "end_offset", "end_char"}
	// staleKeys speak of the source's tokens, beside spans that count characters.
	staleKeys = []string{"tokens", "token_start", "token_end", "sents"}
)

type object map[string]json.RawMessage

// list returns the first of some keys whose value is a list, and its items.
func (o object) list(keys ...string) (string, []json.RawMessage) {
	for _, key := range keys {
		var items []json.RawMessage
		if json.Unmarshal(o[key], &items) == nil && items != nil {
			return key, items
		}
	}
	return "", nil
}

func (o object) first(keys []string) string {
	return keys[max(slices.IndexFunc(keys, func(key string) bool { return o[key] != nil }), 0)]
}

func (o object) dropStale() {
	for _, key := range staleKeys {
		delete(o, key)
	}
}

func encode[T string | int | object | []string | []json.RawMessage](value T) json.RawMessage {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // what is not a string or a number has been read as JSON
	return bytes.TrimSpace(text.Bytes())
}

// jsonSpan is an object, or a list of the start, the end and the label.
type jsonSpan struct {
	bitext.Span
	members object
	items   []json.RawMessage
}

func readSpan(text json.RawMessage) (s jsonSpan, label string, _ error) {
	var start, end, name json.RawMessage
	if json.Unmarshal(text, &s.items) == nil && len(s.items) > 2 {
		start, end, name = s.items[0], s.items[1], s.items[2]
	} else if json.Unmarshal(text, &s.members) == nil {
		start, end, name = s.members[s.members.first(startKeys)], s.members[s.members.first(endKeys)], s.members[s.members.first([]string{"label", "type", "entity"})]
	}
	if cmp.Or(json.Unmarshal(start, &s.Start), json.Unmarshal(end, &s.End)) != nil {
		return s, "", fmt.Errorf(`%.40s is no span; write {"start": 0, "end": 4, "label": "PER"}`, text)
	}
	return s, strings.Trim(string(name), `"`), nil
}

// moved returns the span as it is at another place, which has some text.
func (s jsonSpan) moved(place bitext.Span, text string) json.RawMessage {
	if s.members == nil {
		return encode(slices.Concat([]json.RawMessage{encode(place.Start), encode(place.End)}, s.items[2:]))
	}
	s.members.dropStale()
	s.members[s.members.first(startKeys)], s.members[s.members.first(endKeys)] = encode(place.Start), encode(place.End)
	for _, key := range [...]string{"text", "word"} {
		if s.members[key] != nil {
			s.members[key] = encode(text)
		}
	}
	return encode(s.members)
}

// jsonLine is a text with spans that count its characters, or tokens with a tag for each.
type jsonLine struct {
	members object
	key     string     // of the spans or the tags
	spans   []jsonSpan // by mark
	tags    []string
	target  lineTarget
}

func (l *jsonLine) read(text string, raw bool) (unit Unit, err error) {
	l.target.raw = true
	if isBlank(text) {
		return Unit{Pair: bitext.Pair{Source: sentenceOf(nil)}}, nil
	}
	if err := json.Unmarshal([]byte(text), &l.members); err != nil {
		return unit, fmt.Errorf("%w; each line must be an object", err)
	}
	var tokens []string
	if key, _ := l.members.list(tagKeys...); json.Unmarshal(l.members["tokens"], &tokens) == nil && key != "" {
		if json.Unmarshal(l.members[key], &l.tags) != nil || len(l.tags) != len(tokens) || slices.Contains(tokens, "") ||
			slices.ContainsFunc(l.tags, func(tag string) bool { return tag != outside && !labelTag.MatchString(tag) }) {
			return unit, fmt.Errorf("%q must have a tag such as O or B-PER for each token, and no token may be empty; write the tags by name", key)
		}
		l.key, l.target.raw, unit.Source = key, raw, sentenceOf(tokens)
		unit.Marks = marksOf(l.tags, unit.Source)
		return unit, nil
	}
	if json.Unmarshal(l.members["text"], &text) != nil {
		return unit, errors.New(`each line needs "text" and "spans", or "tokens" and "tags"; rename its keys`)
	}
	return l.readSpans(text)
}

func (l *jsonLine) readSpans(text string) (unit Unit, _ error) {
	source, items := plainOf(text), []json.RawMessage(nil)
	var starts []int // of the characters as they are written
	for at := range text + " " {
		starts = append(starts, at)
	}
	l.key, items = l.members.list(spanKeys...)
	unit.Source = source.sentence()
	for _, item := range items[:min(len(items), mostMarks+1)] {
		span, label, err := readSpan(item)
		if err == nil && (span.Start < 0 || span.End <= span.Start || span.End >= len(starts)) {
			err = fmt.Errorf("the span from %d to %d is empty, or not within the %d characters of the text; count characters from 0", span.Start, span.End, len(starts)-1)
		}
		if err != nil {
			return unit, err
		}
		mark := Mark{Span: bitext.Span{Start: source.character(starts[span.Start]), End: source.character(starts[span.End])}, Name: label, Parent: None, After: None}
		at := slices.IndexFunc(unit.Marks, func(other Mark) bool { return cmp.Or(mark.Start-other.Start, other.End-mark.End) < 0 })
		if at < 0 {
			at = len(unit.Marks)
		}
		unit.Marks, l.spans = slices.Insert(unit.Marks, at, mark), slices.Insert(l.spans, at, span)
	}
	return unit, nil
}

// written keeps the source's other keys.
func (l *jsonLine) written(unit Unit, places []Place, tagging scheme) string {
	if l.members == nil {
		l.members = object{}
	}
	if l.members["text"] != nil || l.target.raw && l.tags == nil {
		l.members["text"] = encode(l.target.text)
	}
	if l.key != "" && l.tags != nil {
		l.members["tokens"], l.members[l.key] = encode(append([]string{}, l.target.words(unit.Target)...)), encode(append([]string{}, tagging.tags(unit, places)...))
		return string(encode(l.members))
	}
	target, order, spans := plainOf(l.target.text), make([]int, len(places)), []json.RawMessage{}
	for at := range order {
		order[at] = at
	}
	slices.SortStableFunc(order, func(a, b int) int { return places[a].Start - places[b].Start })
	for _, at := range order {
		if start, end := target.origin(places[at].Start), target.origin(places[at].End); places[at].Found && start < end {
			characters := bitext.Span{Start: utf8.RuneCountInString(l.target.text[:start]), End: utf8.RuneCountInString(l.target.text[:end])}
			spans = append(spans, l.spans[at].moved(characters, l.target.text[start:end]))
		}
	}
	if l.members.dropStale(); l.key != "" {
		l.members[l.key] = encode(spans)
	}
	return string(encode(l.members))
}

func readJSON(from, into *file) (*File, error) {
	sources, targets, err := pairLines(from, into)
	if err != nil {
		return nil, err
	}
	if jsonStart.MatchString(into.Text) && json.Valid([]byte(targets[0].text)) {
		return nil, into.fault(1, "this is JSON; give the target as text, a sentence a line")
	}
	f, lines := &File{Name: from.name}, make([]jsonLine, len(sources))
	var tags [][]string
	for at := range lines {
		l := &lines[at]
		l.target.line = targets[at]
		unit, fault := l.read(sources[at].text, into.options.Raw)
		if unit.Target, unit.Line = l.target.sentence(), at+1; fault != nil {
			*l = jsonLine{target: l.target}
		}
		if err := f.add(from, unit, fault); err != nil {
			return nil, err
		}
		tags = append(tags, l.tags)
	}
	f.write = func(w io.Writer, places [][]Place) error {
		var written []string
		tagging := schemeOf(tags)
		for at := range lines {
			written = append(written, lines[at].written(f.Units[at], places[at], tagging))
		}
		return writeLines(w, written)
	}
	return f, nil
}
