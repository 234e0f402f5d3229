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
	read     func() (Record, error)
	hasLinks bool // some line had links after a second separator
}

func (p *pairFile) record() (Record, error) {
	if p.read == nil {
		line, ok := p.peek(0)
		switch {
		case !ok || isBlank(line) && !p.startsAfterBlanks():
			_, err := p.next()
			return Record{}, cmp.Or(err, p.takeSpoiled())
		case isBlank(line):
			for blank := true; blank; blank = isBlank(line) {
				_, _ = p.next() // the line that peek returned
				line, _ = p.peek(0)
			}
			return p.record()
		case isGIZA(line):
			p.read = p.gizaRecord
		case isTMX(line):
			p.read = newTMXReader(p).record
		case isJSON(line):
			p.read = p.byLine(p.jsonRecord)
		case bytes.Contains(line, bars):
			p.read = p.byLine(func(line []byte) (Record, error) { return p.separated(line, bars) })
		case bytes.Contains(line, tab) && !conllRow.Match(line):
			p.read = p.byLine(func(line []byte) (Record, error) { return p.separated(line, tab) })
		case p.options.OneSide:
			p.read = newSide(p.lines).record
		case looksLikeCoNLL(p.lines):
			return Record{}, p.fatalAtStart("this is one side in CoNLL format; give two files, source then target")
		default:
			_, _ = p.next() // the line that peek returned
			return Record{}, p.fault("no separator; write the pair as 'source ||| target', or give the sides as two files")
		}
	}
	record, err := p.read()
	if err == nil || isLocal(err) {
		err = cmp.Or(p.takeSpoiled(), err)
	}
	return record, err
}

// startsAfterBlanks says that the file's format is one in which a blank line is
// no pair. It does not wait for input.
func (p *pairFile) startsAfterBlanks() bool {
	if len(p.ahead) == 1 && isBlank(p.splitter.unread) {
		return false
	}
	line := p.peekPastBlanks()
	return isGIZA(line) || isTMX(line) || marksSentence(line) || conllRow.Match(line)
}

func (p *pairFile) fatalAtStart(cause string) error {
	return &Error{File: p.name, Line: p.number + 1, Cause: cause}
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
