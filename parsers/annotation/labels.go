package annotation

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// ErrMarkup is the fault of a source that was read for its labels, and has tags.
var ErrMarkup = errors.New("the source has inline tags")

// ReadLabels reads a labelled source: BIO columns, CoNLL-U with labels in MISC, or JSON Lines with spans. The target
// has a sentence a line, or is CoNLL-U. Its lines are raw if the options say so, or if the source's are.
func ReadLabels(source, target parsers.Input, options parsers.Options) (*File, error) {
	from, sourceErr := read(source, options)
	into, targetErr := read(target, options)
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return nil, err
	}
	if jsonStart.MatchString(from.Text) {
		return readJSON(from, into)
	}
	return readColumns(from, into)
}

// labelTag matches the tag of a word that is in a span.
var labelTag = regexp.MustCompile(`^([BIESLU])[-_](\S+)$|^([BI])$`)

const outside = "O"

// scheme is a way to tag the words of a span: the letters for the only, the first and the last. Any other has I.
type scheme struct {
	only, first, last string
	// sparing says that a span starts with I too, unless one of the same label ends just before it, as in IOB1.
	sparing bool
	joint   string // between the letter and the label
}

// schemeOf tells the scheme of some sentences' tags.
func schemeOf(sentences [][]string) scheme {
	s, starts, bare := scheme{only: "B", first: "B", last: "I", joint: "-"}, 0, 0
	for _, tags := range sentences {
		for at, tag := range tags {
			if !labelTag.MatchString(tag) {
				continue
			}
			if len(tag) > 1 {
				s.joint = tag[1:2]
			}
			switch tag[0] {
			case 'S', 'E':
				s.only, s.last = "S", "E"
			case 'U', 'L':
				s.only, s.last = "U", "L"
			}
			if at == 0 || !labelTag.MatchString(tags[at-1]) {
				starts, bare = starts+1, bare+strings.Count(tag[:1], "I")
			}
		}
	}
	s.sparing = 2*bare > starts && s.last == "I"
	return s
}

// marksOf reads the tags of a sentence, in any scheme.
func marksOf(tags []string, sentence bitext.Sentence) (marks []Mark) {
	open := false
	for word, tag := range tags {
		match := labelTag.FindStringSubmatch(tag)
		if match == nil {
			open = false
			continue
		}
		if span := sentence.Surface.Spans[word]; open && strings.ContainsAny(tag[:1], "IEL") && marks[len(marks)-1].Name == match[2] {
			marks[len(marks)-1].End = span.End
		} else {
			marks = append(marks, Mark{Span: span, Name: match[2], Parent: None, After: None})
		}
		open = strings.ContainsAny(tag[:1], "BI")
	}
	return marks
}

// tags returns that of each word of a unit's target.
func (s scheme) tags(unit Unit, places []Place) []string {
	tags := slices.Repeat([]string{outside}, unit.Target.Len())
	for at, place := range places {
		words, label := wordsAt(unit.Target, place.Span), strings.TrimSuffix(s.joint+unit.Marks[at].Name, s.joint)
		for word := words.Start; place.Found && word < words.End; word++ {
			switch tags[word] = "I" + label; {
			case words.End-words.Start == 1:
				tags[word] = s.only + label
			case word == words.Start:
				tags[word] = s.first + label
			case word == words.End-1:
				tags[word] = s.last + label
			}
		}
	}
	for word, tag := range tags {
		if s.sparing && tag[0] == 'B' && (word == 0 || tags[word-1] == outside || tags[word-1][1:] != tag[1:]) {
			tags[word] = "I" + tag[1:]
		}
	}
	return tags
}

// lineTarget is the translation of a labelled sentence, from a line.
type lineTarget struct {
	line
	raw bool
}

func (t lineTarget) sentence() bitext.Sentence {
	if t.raw {
		return plainOf(t.text).sentence()
	}
	return sentenceOf(splitWords(t.text))
}

// words returns those of the sentence as the file has them.
func (t lineTarget) words(sentence bitext.Sentence) (words []string) {
	if !t.raw || sentence.Raw() {
		return splitWords(t.text)
	}
	p := plainOf(t.text)
	for _, span := range sentence.Surface.Spans {
		words = append(words, t.text[p.origin(span.Start):p.origin(span.End)])
	}
	return words
}

func writeLines(w io.Writer, lines []string) error {
	_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
	return err
}
