package parsers

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/bitext"
)

// xliffReader reads XLIFF 1.2 and 2. Each segment is a pair.
type xliffReader struct {
	*xmlFile
	languages [2]string
	original  string // the name of the file that the units come from
	pending   []unit
}

func (x *xliffReader) unit() (u unit, err error) {
	for len(x.pending) == 0 {
		start, err := x.nextStart()
		switch start.Name.Local {
		case "xliff":
			x.languages = [2]string{attribute(start, "srcLang"), attribute(start, "trgLang")}
		case "file":
			x.original = attribute(start, "original")
			x.languages = [2]string{cmp.Or(attribute(start, "source-language"), x.languages[0]), cmp.Or(attribute(start, "target-language"), x.languages[1])}
		case "trans-unit", "unit":
			err = x.readUnit(start)
		case "internal-file", "skeleton", "bin-unit":
			err = x.skipLarge()
		}
		if err != nil {
			return u, x.explain(err)
		}
	}
	u, x.pending = x.pending[0], x.pending[1:]
	return u, nil
}

// skipLarge passes over an element that may hold the whole of the original document.
func (x *xliffReader) skipLarge() error {
	const most = 128 << 20
	x.unitBytes = -most
	return x.Skip()
}

// xliffSegment is a source and its target, which may be missing.
type xliffSegment struct {
	id, state string
	sides     [2]variant
}

// xliffUnit is a unit as it is read.
type xliffUnit struct {
	whole    xliffSegment   // in version 1
	segments []xliffSegment // in version 2, or those that version 1 marks in its source
	targets  map[string]string
	notes    fields
}

func (x *xliffReader) readUnit(start xml.StartElement) error {
	line, read := x.number, xliffUnit{targets: map[string]string{}}
	if err := x.children(func(child xml.StartElement) error { return x.readPart(&read, child) }); err != nil {
		return err
	}
	if start.Name.Local == "trans-unit" {
		read.matchMarks()
	}
	for _, segment := range read.segments {
		u, id := unit{line: line}, attribute(start, "id")
		if len(read.segments) > 1 {
			id += "/" + cmp.Or(segment.id, strconv.Itoa(len(x.pending)+1))
		}
		u.fields.add(bitext.IDField, id)
		u.fields.add("name", cmp.Or(attribute(start, "resname"), attribute(start, "name")))
		u.fields.add("file", x.original)
		u.fields.add("state", segment.state)
		u.fields = append(u.fields, read.notes...)
		for side, v := range segment.sides {
			// The file's own codes come first, so that a unit cannot change sides.
			u.variants = append(u.variants, variant{language: tagOf(cmp.Or(x.languages[side], v.language, [...]string{"source", "target"}[side])), text: v.text})
		}
		u.source = u.variants[0].language
		x.pending = append(x.pending, u)
	}
	return nil
}

func (x *xliffReader) readPart(read *xliffUnit, part xml.StartElement) (err error) {
	isSegment := func(mark xml.StartElement) bool { return mark.Name.Local == "mrk" && attribute(mark, "mtype") == "seg" }
	switch part.Name.Local {
	case "source":
		return x.readSide(&read.whole, part, nil)
	case "target":
		return x.readSide(&read.whole, part, func(mark xml.StartElement, text string) {
			if isSegment(mark) {
				read.targets[attribute(mark, "mid")] = text
			}
		})
	case "seg-source":
		_, err = x.inline(func(mark xml.StartElement, text string) {
			if isSegment(mark) {
				read.segments = append(read.segments, xliffSegment{id: attribute(mark, "mid"), sides: [2]variant{{text: text}}})
			}
		})
	case "segment":
		segment := xliffSegment{id: attribute(part, "id"), state: attribute(part, "state")}
		err = x.children(func(side xml.StartElement) error { return x.readSide(&segment, side, nil) })
		read.segments = append(read.segments, segment)
	case "note", "notes":
		var text string
		text, err = x.text()
		read.notes.add("note", text)
	default: // such as the suggestions of a translation memory, which have sources and targets too
		err = x.Skip()
	}
	return err
}

func (x *xliffReader) readSide(segment *xliffSegment, element xml.StartElement, marked func(xml.StartElement, string)) error {
	text, err := x.inline(marked)
	if side := slices.Index([]string{"source", "target"}, element.Name.Local); side >= 0 {
		segment.sides[side], segment.state = variant{language: attribute(element, "lang"), text: text}, cmp.Or(attribute(element, "state"), segment.state)
	}
	return err
}

// matchMarks gives each marked segment its target. If the two sides are not marked alike, the unit stays whole.
func (u *xliffUnit) matchMarks() {
	matched := 0
	for at := range u.segments {
		segment := &u.segments[at]
		text, marked := u.targets[segment.id]
		if segment.state, segment.sides[0].language, segment.sides[1] = u.whole.state, u.whole.sides[0].language, (variant{language: u.whole.sides[1].language, text: text}); marked {
			matched++
		}
	}
	if matched == 0 || matched < len(u.targets) {
		u.segments = []xliffSegment{u.whole}
	}
}
