package parsers

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/hornalign/hornalign/bitext"
)

var (
	bars = []byte("|||")
	tab  = []byte("\t")
)

// pairFile reads a file that holds both sides. Its first line that is not
// blank says which format it has.
type pairFile struct {
	*lines
	interner
	read           func() (Record, error)
	hasLinks       bool // some line had links after a second separator
	namesLanguages bool
	byRows         bool // it is a table, or text with bars
}

func (p *pairFile) record() (Record, error) {
	if p.read == nil {
		if err := p.start(); err != nil || p.read == nil {
			return Record{}, cmp.Or(err, p.takeSpoiled())
		}
		if p.options.Languages[0] != "" && !p.namesLanguages {
			p.warnOfKind(ErrNoLanguages, 1, "the file does not name its languages, so there are none to choose; its first side is the source")
		}
	}
	record, err := p.read()
	if err == nil || isLocal(err) {
		err = cmp.Or(p.takeSpoiled(), err)
	}
	return record, err
}

// start finds the way to read the file. Where it cannot yet, it takes one line: a blank one, or a faulty one.
func (p *pairFile) start() (err error) {
	if root := p.xmlRoot(); root != "" {
		return cmp.Or(p.startXML(root), p.refuseColumns("XML"))
	}
	line, ok := p.peek(0)
	if !ok || isBlank(line) && !p.startsAfterBlanks() {
		_, err := p.next()
		return err
	}
	for isBlank(line) {
		_, _ = p.next() // the line that peek returned
		line, _ = p.peek(0)
	}
	format := ""
	switch {
	case p.source.Sheet:
	case isGIZA(line):
		p.read, format = (&gizaReader{file: p}).record, "A3"
	case isJSON(line):
		p.read = p.jsonRecords(line)
		return nil
	case looksLikePO(p.lines):
		p.read, format = (&poReader{file: p}).record, "PO"
	case bytes.Contains(line, bars):
		p.read, format, p.byRows = p.byLine(func(line []byte) (Record, error) { return p.separated(line, bars) }), "text with |||", true
	case p.startsAsCoNLL(line) && p.options.Columns[0] == "":
		if p.options.OneSide {
			p.read = newSide(p.lines).record
			return nil
		}
		return p.fatalAtStart("this is one side in CoNLL format; give two files, source then target")
	}
	if p.read != nil {
		return p.refuseColumns(format)
	}
	if err := p.refuseForeign(); err != nil {
		return err
	}
	if p.read, err = p.table(line); p.read != nil || err != nil {
		p.byRows = true
		return err
	}
	if p.options.OneSide {
		p.read = newSide(p.lines).record
		return nil
	}
	_, _ = p.next() // the line that peek returned
	return p.fault("no separator; write the pair as 'source ||| target', or give the sides as two files")
}

// startsAsCoNLL does not wait for a second line if the first is a plain pair.
func (p *pairFile) startsAsCoNLL(first []byte) bool {
	if !bytes.Contains(first, tab) || conllHeader.Match(first) {
		return looksLikeCoNLL(p.lines)
	}
	// A table may have ids and many columns too, but no head in the seventh.
	cells := bytes.Split(first, tab)
	return conllRow.Match(first) && len(cells) > relColumn && conllHead.Match(cells[headColumn])
}

func (p *pairFile) startXML(root string) error {
	units := &unitReader{file: p, ahead: unitsAhead}
	switch root {
	case "tmx":
		units.next = (&tmxReader{xmlFile: newXMLFile(p.lines, "TMX")}).unit
	case "xliff":
		units.next = (&xliffReader{xmlFile: newXMLFile(p.lines, "XLIFF")}).unit
	default:
		return p.fatalAtStart("XML, but neither TMX nor XLIFF: it starts with <" + root + ">; export it as one of those, or as text")
	}
	p.read, p.namesLanguages, p.lenient = units.record, true, false
	return nil
}

func (l *lines) refuseColumns(format string) error {
	if l.options.Columns[0] == "" {
		return nil
	}
	return &Error{File: l.name, Line: 1, Cause: "this is " + format + ", and no table, so it has no columns to choose"}
}

// startsAfterBlanks says that the file's format is one in which a blank line is
// no pair. It does not wait for input.
func (p *pairFile) startsAfterBlanks() bool {
	if len(p.ahead) == 1 && isBlank(p.source.Unread()) {
		return false
	}
	line := p.peekPastBlanks()
	if line == nil || bytes.Contains(line, bars) || isJSON(line) || startsPlain(line) && !p.source.Sheet {
		return false
	}
	if isGIZA(line) || looksLikePO(p.lines) || p.startsAsCoNLL(line) {
		return true
	}
	if separatorLine.Match(line) {
		return true
	}
	d, rows := p.findDialect(line)
	if d.separator != '\t' || p.source.Sheet {
		return d.separator != 0
	}
	t := newLayout(rows, p.options)
	return t.header.cells != nil || !isPlain(rows) && !t.isOurs()
}

func (l *lines) fatalAtStart(cause string) error {
	return &Error{File: l.name, Line: l.number + 1, Cause: cause}
}

// byLine reads a format of one pair a line, in which a blank line is an empty pair.
func (p *pairFile) byLine(parse func(line []byte) (Record, error)) func() (Record, error) {
	return func() (Record, error) {
		line, err := p.next()
		if err != nil || isBlank(line) {
			return Record{}, err
		}
		return parse(line)
	}
}

func (p *pairFile) separated(line, separator []byte) (record Record, err error) {
	source, rest, found := bytes.Cut(line, separator)
	if !found {
		return Record{}, as(ErrBadPair, p.fault("no separator %q between source and target; add it", separator))
	}
	target, links, third := bytes.Cut(rest, separator)
	if bytes.Equal(separator, bars) {
		source, target = bytes.TrimRight(source, " "), bytes.Trim(target, " ")
	}
	if record.Pair, err = p.pair(source, target); err != nil || !third {
		return record, err
	}
	record.Links, err = parseLinks(links, p.options.OneBased)
	if errors.Is(err, ErrZeroBased) {
		return Record{}, p.fault("%w", err)
	}
	if p.hasLinks = p.hasLinks || len(record.Links.Possible) > 0; err != nil || bytes.Equal(separator, bars) && !p.hasLinks {
		return Record{}, as(ErrBadPair, p.fault("the separator %q comes more than once, and what follows is not links; keep one", separator))
	}
	return record, p.checkRecord(p.number, record)
}

func (p *pairFile) pair(source, target []byte) (pair bitext.Pair, err error) {
	if pair.Source, err = p.sentence(p.lines, source); err == nil {
		pair.Target, err = p.sentence(p.lines, target)
	}
	return pair, err
}
