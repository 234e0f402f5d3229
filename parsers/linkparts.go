package parsers

import (
	"errors"
	"io"
	"slices"
)

// LinkParts reads what [ReadLinks] reads, a part at a time. A file of "i-j" lines then takes
// flat memory; one of another format is read whole.
type LinkParts struct {
	lines *lines
	rest  *LinkFile // holds no pairs for "i-j" lines
	plain bool
}

// NewLinkParts starts on a file.
func NewLinkParts(input Input, options Options) (*LinkParts, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	p := &LinkParts{lines: l, rest: &LinkFile{Name: l.name, options: l.options}, plain: isPlainLinks(l.peekPastBlanks())}
	if !p.plain {
		p.rest, err = readLinks(l)
	}
	return p, err
}

// Next returns the links of so many more pairs, or of fewer at the end. With last, it returns all that are left.
// [LinkFile.Check] holds a part to the same pairs of the corpus.
func (p *LinkParts) Next(pairs int, last bool) (*LinkFile, error) {
	rest := p.rest
	for p.plain && (last || len(rest.Pairs) < pairs) {
		line, err := p.lines.next()
		if err == nil {
			err = rest.addPlain(p.lines, line)
		}
		if p.plain = err == nil; p.plain {
			continue
		}
		if rest.skips.good = rest.skips.good || slices.ContainsFunc(rest.Pairs, hasLinks); !errors.Is(err, io.EOF) {
			return nil, err
		} else if err := ignoringEOF(rest.skips.excuse(rest.options, err)); err != nil {
			return nil, err
		}
	}
	part, taken := *rest, len(rest.Pairs)
	if part.unfinished = !last; !last {
		taken = min(pairs, taken)
	}
	part.Pairs, part.lines, rest.Pairs, rest.lines = rest.Pairs[:taken:taken], rest.lines[:taken:taken], rest.Pairs[taken:], rest.lines[taken:]
	if rest.before += taken; rest.numbered {
		rest.before += max(pairs-taken, 0)
	}
	rest.skips.good = rest.skips.good || slices.ContainsFunc(part.Pairs, hasLinks)
	return &part, nil
}
