package parsers

import (
	"errors"
	"fmt"
	"io"
	"slices"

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
	if !isPlainLinks(l.start()) {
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

// Zip visits the links of two streams pair by pair, with no corpus to hold them to. If the two are
// one stream, its lines take turns. Without a second, each pair's other links are empty.
func (s *LinkStream) Zip(other *LinkStream, visit func(first, second bitext.Gold) error) error {
	streams := slices.DeleteFunc([]*LinkStream{s, other}, func(stream *LinkStream) bool { return stream == nil })
	for pairs, skipped := 0, new(skips); ; pairs++ {
		var links [2]bitext.Gold
		var ended []*LinkStream
		for at, stream := range streams {
			var err error
			if links[at], _, err = stream.take(); errors.Is(err, io.EOF) {
				ended = append(ended, stream)
			} else if err = skipped.excuse(stream.lines.options, err); err != nil {
				return err
			}
			skipped.good = skipped.good || hasLinks(links[at])
		}
		if len(ended) == len(streams) {
			return ignoringEOF(skipped.excuse(s.lines.options, io.EOF))
		}
		if len(ended) > 0 && (ended[0].whole == nil || !ended[0].whole.numbered) {
			return &Error{File: ended[0].lines.name, Line: ended[0].lines.number + 1,
				Cause: fmt.Sprintf("it has links for %d pairs, and the other file for more; give two alignments of one corpus", pairs)}
		}
		if err := visit(links[0], links[1]); err != nil {
			return err
		}
	}
}

func ignoringEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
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
