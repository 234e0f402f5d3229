package annotation

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// markup is a file whose targets are to get the tags of their sources.
type markup struct {
	File
	source, target *file
	translation    bool       // the file is TMX or XLIFF
	segments       []untagged // by unit
	kept           []int      // the lines of the targets that have tags of their own
}

// untagged is what it takes to put tags into one target.
type untagged struct {
	content bitext.Span // its bytes
	ends    []string    // the end tag of each mark
}

// ReadMarkup reads a source with inline XML or HTML tags, and a translation without them, each a segment a line.
// It writes the bytes of that translation, with the tags put in.
func ReadMarkup(source, target parsers.Input, options parsers.Options) (*File, error) {
	from, sourceErr := read(source, options)
	into, targetErr := read(target, options)
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return nil, err
	}
	if _, err := parsers.LocateSegments(from.name, from.Text, parsers.Options{}); err == nil {
		return nil, from.fault(1, "this is TMX or XLIFF, which holds both sides; give it alone")
	}
	sources, targets, err := pairLines(from, into)
	m := &markup{source: from, target: into}
	for at := 0; at < len(sources) && err == nil; at++ {
		err = m.addSegment(parsers.Segment{Line: at + 1, Source: sources[at].Span, Target: targets[at].Span})
	}
	return m.finish(err)
}

// ReadMemory reads TMX or XLIFF. It writes the bytes of that file, with the tags of each source put into its target.
func ReadMemory(input parsers.Input, options parsers.Options) (*File, error) {
	both, err := read(input, options)
	if err != nil {
		return nil, err
	}
	segments, err := parsers.LocateSegments(both.name, both.Text, options)
	m := &markup{source: both, target: both, translation: true}
	for at := 0; at < len(segments) && err == nil; at++ {
		err = m.addSegment(segments[at])
	}
	return m.finish(err)
}

func (m *markup) addSegment(segment parsers.Segment) error {
	const mostBytes = 256 << 10
	if max(segment.Source.End-segment.Source.Start, segment.Target.End-segment.Target.Start) > mostBytes {
		m.segments = append(m.segments, untagged{})
		return m.add(m.source, Unit{Pair: bitext.Pair{Target: sentenceOf(nil)}, Line: segment.Line}, fmt.Errorf("the segment takes over %d KiB; split it", mostBytes>>10))
	}
	source, target := scan(m.source.Text, segment.Source, m.translation), scan(m.target.Text, segment.Target, m.translation)
	unit := Unit{Pair: bitext.Pair{Source: source.sentence(), Target: target.sentence()}, Line: segment.Line}
	var ends []string
	var err error
	switch {
	case len(source.tags) == 0:
	case len(target.tags) > 0:
		m.kept = append(m.kept, segment.Line)
	case m.translation && unit.Target.Len() == 0 && (unit.Source.Len() > 0 || segment.Target.Start == segment.Target.End):
		m.source.warn(m.source.fault(segment.Line, "the segment has no translation to put its tags in"))
	default:
		unit.Marks, ends, err = source.marks()
	}
	m.segments = append(m.segments, untagged{segment.Target, ends})
	return m.add(m.source, unit, err)
}

func (m *markup) finish(err error) (*File, error) {
	if err != nil {
		return nil, err
	}
	if len(m.kept) > 0 {
		m.target.warn(m.target.fault(m.kept[0], "a target that has tags already is left as it is; of those there are %d", len(m.kept)))
	}
	m.Name = m.source.name
	m.write = func(w io.Writer, places [][]Place) error {
		var edits []edit
		for at, segment := range m.segments {
			if marks := m.Units[at].Marks; len(marks) > 0 {
				i := inserter{marks: marks, places: places[at], ends: segment.ends, target: scan(m.target.Text, segment.content, m.translation)}
				i.insertWithin(None, bitext.Span{End: len(i.target.origins)})
				edits = append(edits, i.edits...)
			}
		}
		slices.SortStableFunc(edits, func(a, b edit) int { return a.at - b.at }) // marked segments may stand in any order
		return m.target.writeEdited(w, edits)
	}
	return &m.File, nil
}

// inserter puts the tags of one source into its target. Whatever places it is given, they nest.
type inserter struct {
	marks  []Mark
	places []Place
	ends   []string
	target *tagged
	edits  []edit
}

// insertWithin does so for the children of an element, which has some characters.
func (i *inserter) insertWithin(parent int, room bitext.Span) {
	var children []int
	for at := parent + 1; at < len(i.marks); at++ {
		if i.marks[at].Parent == parent {
			children = append(children, at)
		}
	}
	placeOf := func(mark int) bitext.Span {
		if !i.places[mark].Found {
			return bitext.Span{Start: room.End, End: room.End}
		}
		return i.places[mark].Span
	}
	slices.SortStableFunc(children, func(a, b int) int { return cmp.Or(placeOf(a).Start-placeOf(b).Start, placeOf(a).End-placeOf(b).End) })
	for _, child := range children {
		own := bitext.Span{Start: min(max(placeOf(child).Start, room.Start), room.End)}
		own.End = min(max(placeOf(child).End, own.Start), room.End)
		if i.insert(own.Start, i.marks[child].Name); i.ends[child] != "" {
			i.insertWithin(child, own)
			i.insert(own.End, i.ends[child])
			room.Start = own.End
		} else {
			room.Start = own.Start
		}
	}
}

func (i *inserter) insert(character int, tag string) {
	at := i.target.origin(character)
	for _, data := range i.target.data {
		if at >= data.Start && at <= data.End {
			tag = closeData + tag + openData
		}
	}
	i.edits = append(i.edits, edit{at, tag})
}
