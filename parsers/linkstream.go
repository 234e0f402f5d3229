package parsers

import (
	"errors"
	"fmt"
	"io"

	"github.com/hornalign/hornalign/bitext"
)

// LinkStream gives the links of a corpus that is streamed, pair by pair. A file
// of "i-j" lines takes flat memory; one of another format is read whole.
type LinkStream struct {
	lines *lines
	whole *LinkFile // nil for "i-j" lines
	taken int       // pairs
}

// NewLinkStream reads any file that [ReadLinks] reads.
func NewLinkStream(input Input, options Options) (*LinkStream, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	s := &LinkStream{lines: l}
	if !isPlainLinks(l.peekPastBlanks()) {
		s.whole, err = readLinks(l)
	}
	return s, err
}

// Next returns the links of the next pair, sure and possible, and holds them to that pair.
func (s *LinkStream) Next(pair bitext.Pair) (bitext.Links, error) {
	if s.whole != nil {
		s.whole.Extend(s.taken + 1)
	}
	links, line, err := s.take()
	if errors.Is(err, io.EOF) {
		return nil, s.wrongLength(s.lines.number+1, fmt.Sprintf("links for %d pairs, but the corpus has more", s.taken))
	}
	if err == nil {
		err = s.lines.checkRecord(line, Record{pair, links})
	}
	if err != nil {
		return nil, s.lines.options.excuse(err)
	}
	return links.Possible, nil
}

// End follows the last pair. It fails if there are links left.
func (s *LinkStream) End() error {
	for pairs := s.taken; ; {
		links, line, err := s.take()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case hasLinks(links):
			return s.wrongLength(line, fmt.Sprintf("the links go on, but the corpus has %d pairs", pairs))
		}
	}
}

func (s *LinkStream) wrongLength(line int, cause string) error {
	return &Error{File: s.lines.name, Line: line, Cause: cause + "; give one line for each pair"}
}

// take returns the next links and their line, or io.EOF.
func (s *LinkStream) take() (links bitext.Gold, line int, err error) {
	if s.whole != nil {
		if s.taken == len(s.whole.Pairs) {
			return links, 0, io.EOF
		}
		s.taken++
		return s.whole.Pairs[s.taken-1], s.whole.lines[s.taken-1], nil
	}
	text, err := s.lines.next()
	if err != nil {
		return links, 0, err
	}
	s.taken++
	if links, err = parseLinks(text, s.lines.options.OneBased); err != nil {
		err = s.lines.fault("%w", err)
	}
	return links, s.lines.number, err
}
