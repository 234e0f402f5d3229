// Package annotation reads a source with labels or inline tags, beside its translation, and
// writes that translation with them. Package spans says where they go.
package annotation

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/decode"
	"github.com/hornalign/hornalign/parsers"
)

// None stands for no mark.
const None = -1

// Mark is a labelled span, an element, or a tag that stands alone.
type Mark struct {
	// Span is its characters in the text of the source. That of a lone tag is empty.
	bitext.Span
	Name string // the label, or the tag as it is written
	// Tag says that it must be in the target, even if its words have no translation.
	Tag bool
	// Parent is the element that holds a tag, and After a lone tag that it must not come before. Each is an earlier mark, or [None].
	Parent, After int
}

// Unit is a sentence with its marks, and its translation. Each side has a [bitext.Surface], and is raw unless its file gives its words.
type Unit struct {
	bitext.Pair
	Marks []Mark // one that holds another comes before it
	Line  int    // in the source's file
}

// Place is the characters of the target's text that a mark goes to.
type Place struct {
	bitext.Span
	Found bool // if not, a label is left out, and an element is written empty
}

// File is a source and its translation.
type File struct {
	Name  string // of the source
	Units []Unit
	write func(io.Writer, [][]Place) error
}

// Write writes the translation in the format of the source, given a place for each mark of each unit. Any side that was raw must have its words by then.
func (f *File) Write(w io.Writer, places [][]Place) error {
	for at, unit := range f.Units {
		if at >= len(places) || len(places[at]) != len(unit.Marks) {
			return fmt.Errorf("unit %d does not have a place for each of its marks", at)
		}
	}
	return f.write(w, places)
}

// mostMarks bounds those of one unit.
const mostMarks = 500

// file is the whole of an input.
type file struct {
	decode.Verbatim
	name    string
	options parsers.Options
}

func read(input parsers.Input, options parsers.Options) (*file, error) {
	f, warned := &file{name: input.Name, options: options}, false
	placed := func(err error) error {
		fault, ok := errors.AsType[*decode.Fault](err)
		if !ok {
			return err
		}
		placed := &parsers.Error{File: f.name, Line: 1 + strings.Count(f.Text, "\n"), Cause: fault.Cause}
		if fault.Encoding {
			placed.Err = parsers.ErrEncoding
		}
		return placed
	}
	lines, err := decode.Open(input.Reader, options.Encoding, func(fault *decode.Fault) {
		if !warned {
			f.warn(placed(fault))
		}
		warned = true
	})
	if err == nil {
		f.Verbatim, err = lines.Rest()
	}
	return f, placed(err)
}

func (f *file) warn(err error) {
	if f.options.Warn != nil {
		f.options.Warn(err)
	}
}

func (f *file) fault(line int, format string, args ...any) *parsers.Error {
	return &parsers.Error{File: f.name, Line: line, Cause: fmt.Sprintf(format, args...)}
}

// excuse returns the fault of one unit, or only warns of it if such may be skipped.
func (f *file) excuse(line int, cause error) error {
	fault := f.fault(line, "%v", cause)
	if !f.options.SkipBad {
		fault.Err = parsers.ErrBadPair
		return fault
	}
	f.warn(fault)
	return nil
}

// line is the bytes of one, without its end.
type line struct {
	bitext.Span
	text string
}

var lineEnd = regexp.MustCompile(`\r*\n|\r`)

func (f *file) lines() (lines []line) {
	start, feeds := 0, strings.Contains(f.Text, "\n")
	add := func(end int) { lines = append(lines, line{bitext.Span{Start: start, End: end}, f.Text[start:end]}) }
	for _, end := range lineEnd.FindAllStringIndex(f.Text, -1) {
		if !feeds || f.Text[end[1]-1] == '\n' {
			add(end[0])
			start = end[1]
		}
	}
	if start < len(f.Text) {
		add(len(f.Text))
	}
	return lines
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

// linesFor returns a line for each of so many units of another file. Blank ones at the end need none.
func (f *file) linesFor(units int, other *file) ([]line, error) {
	lines := f.lines()
	for len(lines) > units && isBlank(lines[len(lines)-1].text) {
		lines = lines[:len(lines)-1]
	}
	if len(lines) != units {
		return nil, f.fault(min(len(lines), units)+1, "it has %d lines, and %s has %d sentences; give one line for each", len(lines), other.name, units)
	}
	return lines, nil
}

// pairLines returns as many lines of each of two files.
func pairLines(from, into *file) (sources, targets []line, err error) {
	sources = from.lines()
	for have := len(into.lines()); len(sources) > have && isBlank(sources[len(sources)-1].text); {
		sources = sources[:len(sources)-1]
	}
	targets, err = into.linesFor(len(sources), from)
	return sources, targets, err
}

// edit is text to put in at some byte of a file.
type edit struct {
	at   int
	text string
}

// writeEdited writes the file with some edits, which are in order.
func (f *file) writeEdited(w io.Writer, edits []edit) error {
	var text strings.Builder
	done := 0
	for _, e := range edits {
		text.WriteString(f.Text[done:e.at])
		text.WriteString(e.text)
		done = e.at
	}
	text.WriteString(f.Text[done:])
	return f.Write(w, text.String())
}

func checkSize(unit Unit) error {
	const mostCharacters = 20 * parsers.MaxSentenceWords
	for _, sentence := range [...]bitext.Sentence{unit.Source, unit.Target} {
		if sentence.Len() > parsers.MaxSentenceWords || utf8.RuneCountInString(sentence.Surface.Text) > mostCharacters {
			return fmt.Errorf("the sentence or its translation has over %d words or %d characters; split it", parsers.MaxSentenceWords, mostCharacters)
		}
	}
	if len(unit.Marks) > mostMarks {
		return fmt.Errorf("the sentence has over %d spans or tags; split it", mostMarks)
	}
	return nil
}

// add adds a unit. One that is faulty, and may be skipped, loses its source.
func (f *File) add(source *file, unit Unit, fault error) error {
	if fault == nil {
		fault = checkSize(unit)
	}
	if fault != nil {
		unit.Source, unit.Marks = sentenceOf(nil), nil
		fault = source.excuse(unit.Line, fault)
	}
	f.Units = append(f.Units, unit)
	return fault
}
