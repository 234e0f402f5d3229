package parsers

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// Segment says where a pair stands in a file of TMX or XLIFF.
type Segment struct {
	Line int
	// Source and Target are the bytes of each side's content, with its inline elements. A side that is missing has none.
	Source, Target bitext.Span
}

// LocateSegments finds the pairs of TMX or XLIFF that is already UTF-8, so that the file can be edited. It chooses the sides as a [Reader] does.
func LocateSegments(name, text string, options Options) (segments []Segment, err error) {
	file := &pairFile{lines: &lines{name: name, options: options, warned: map[string]bool{}}}
	root, _, _ := rootOf([]byte(text[:min(len(text), maxRecordBytes)]))
	if root != "tmx" && root != "xliff" {
		return nil, file.fatalAtStart("this is neither TMX nor XLIFF; give one of those, or two files: the source with its tags, and the target")
	}
	l := &locator{xmlFile: newXMLFile(file.lines, strings.ToUpper(root))}
	// What the decoder refuses is hidden from it, without moving a byte.
	readable := controlReferences.ReplaceAllStringFunc(version11.ReplaceAllString(text, "${1}0"), func(found string) string { return strings.Repeat(" ", len(found)) })
	decoder := xml.NewDecoder(strings.NewReader(readable))
	decoder.CharsetReader, decoder.Entity, l.Decoder = l.CharsetReader, l.Entity, decoder
	units := &unitReader{file: file, next: l.unit, ahead: unitsAhead}
	for err = units.start(); err == nil; {
		var u unit
		if u, err = units.take(); err != nil {
			break
		}
		var sides [2]bitext.Span
		for side, at := range units.pick(u) {
			if at >= 0 {
				sides[side], units.found[side] = u.variants[at].content, true
			}
		}
		segments = append(segments, Segment{u.line, sides[0], sides[1]})
	}
	if errors.Is(err, io.EOF) {
		return segments, units.checkFound()
	}
	return nil, err
}

// locator gives units whose variants have their places, and no text.
type locator struct {
	*xmlFile
	languages [2]string // that the file names for its source and its target
	pending   []unit
}

func (l *locator) unit() (u unit, err error) {
	for len(l.pending) == 0 {
		start, err := l.nextStart()
		l.number, _ = l.InputPos()
		switch start.Name.Local {
		case "header":
			l.languages[0] = sourceLanguage(start, l.languages[0])
		case "xliff", "file":
			l.languages[0] = cmp.Or(attribute(start, "srcLang"), attribute(start, "source-language"), l.languages[0])
			l.languages[1] = cmp.Or(attribute(start, "trgLang"), attribute(start, "target-language"), l.languages[1])
		case "tu":
			err = l.memoryUnit(start)
		case "trans-unit", "segment":
			err = l.segment()
		case "bin-unit", "matches", "skeleton":
			err = l.Skip()
		}
		if err != nil {
			l.number, _ = l.InputPos()
			return u, l.explain(err)
		}
	}
	u, l.pending = l.pending[0], l.pending[1:]
	return u, nil
}

// content reads the element that has just started. It tells marked, unless that is nil, of each segment that XLIFF 1.2 marks within it.
func (l *locator) content(marked func(id string, content bitext.Span)) (span bitext.Span, err error) {
	span.Start = int(l.InputOffset())
	for depth := 0; depth >= 0 && err == nil; {
		span.End = int(l.InputOffset())
		var token xml.Token
		token, err = l.Token()
		switch token := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if marked == nil || token.Name.Local != "mrk" || attribute(token, "mtype") != "seg" {
				depth++
				continue
			}
			var inner bitext.Span
			inner, err = l.content(nil)
			marked(attribute(token, "mid"), inner)
		}
	}
	return span, err
}

func (l *locator) memoryUnit(start xml.StartElement) error {
	u := unit{source: sourceLanguage(start, l.languages[0]), line: l.number}
	err := l.children(func(child xml.StartElement) error {
		return l.children(func(part xml.StartElement) error {
			content, err := l.content(nil)
			if part.Name.Local == "seg" {
				u.variants = append(u.variants, variant{language: tagOf(attribute(child, "lang")), content: content})
			}
			return err
		})
	})
	l.pending = append(l.pending, u)
	return err
}

func (l *locator) segment() error {
	var whole [2]bitext.Span
	var marks [][2]bitext.Span
	places, matched := map[string]int{}, false
	err := l.children(func(part xml.StartElement) error {
		content, err := l.content(func(id string, content bitext.Span) {
			at, known := places[id]
			if part.Name.Local == "seg-source" {
				places[id], marks = len(marks), append(marks, [2]bitext.Span{content})
			} else if known && part.Name.Local == "target" {
				marks[at][1], matched = content, true
			}
		})
		if side := slices.Index([]string{"source", "target"}, part.Name.Local); side >= 0 {
			whole[side] = content
		}
		return err
	})
	if !matched {
		marks = [][2]bitext.Span{whole}
	}
	for _, sides := range marks {
		u := unit{line: l.number, source: tagOf(cmp.Or(l.languages[0], "source"))}
		u.variants = []variant{{language: u.source, content: sides[0]}, {language: tagOf(cmp.Or(l.languages[1], "target")), content: sides[1]}}
		l.pending = append(l.pending, u)
	}
	return err
}
