package decode

import (
	"bytes"
	"errors"
	"io"
)

var errLongLine = errors.New("the line is too long")

// lineEnd is the byte that ends the lines of a file.
type lineEnd int

const (
	unknownEnd lineEnd = iota
	endLF              // or CRLF; a lone CR is then no line end
	endCR              // LF and CRLF end a line too
)

// splitter cuts a stream into lines, and reads no further than it must.
type splitter struct {
	reader  io.Reader
	buffer  []byte
	unread  []byte // the part of buffer that holds later lines
	err     error  // what follows the unread bytes
	end     lineEnd
	afterCR bool
	filled  bool // the last read got much, as from a file and not from a person
}

// line returns a line without its end, good until the next call, or io.EOF.
func (s *splitter) line() ([]byte, error) {
	for searched := 0; ; searched = s.fill() {
		if s.afterCR && len(s.unread) > 0 {
			s.unread, s.afterCR = bytes.TrimPrefix(s.unread, []byte("\n")), false
		}
		end := s.findEnd(searched)
		if end > MaxLineBytes || end < 0 && len(s.unread) > MaxLineBytes {
			return nil, errLongLine
		}
		if end >= 0 {
			line := s.unread[:end]
			s.unread, s.afterCR = s.unread[end+1:], s.unread[end] == '\r'
			return bytes.TrimRight(line, "\r"), nil
		}
		if s.err != nil {
			line := s.unread
			if s.unread = nil; len(line) == 0 || !errors.Is(s.err, io.EOF) {
				return nil, s.err
			}
			return bytes.TrimRight(line, "\r"), nil
		}
	}
}

// piece is line, but cuts a long line after a >. It says whether the line has ended.
func (s *splitter) piece() (_ []byte, ended bool, _ error) {
	for len(s.unread) < bufferSize && s.err == nil && bytes.IndexByte(s.unread, '\n') < 0 {
		s.fill()
	}
	start := s.unread[:min(len(s.unread), bufferSize)]
	if cut := bytes.LastIndexByte(start, '>') + 1; len(start) == bufferSize && cut > 0 && !bytes.ContainsAny(start, "\r\n") {
		s.unread, s.afterCR = s.unread[cut:], false
		return start[:cut], false, nil
	}
	line, err := s.line()
	return line, true, err
}

// findEnd returns the place of the next line end in the unread bytes, or -1.
func (s *splitter) findEnd(from int) int {
	rest := s.unread[from:]
	if s.end == unknownEnd {
		s.end = guessLineEnd(rest)
	}
	var at int
	if s.end == endLF {
		at = bytes.IndexByte(rest, '\n')
	} else {
		at = bytes.IndexAny(rest, "\r\n")
	}
	if at < 0 {
		return -1
	}
	return from + at
}

// guessLineEnd goes by the majority, so that a stray CR does not shift later lines.
func guessLineEnd(text []byte) lineEnd {
	feeds, lone := bytes.Count(text, []byte("\n")), 0
	for run := range bytes.SplitSeq(text, []byte("\n")) {
		lone += bytes.Count(bytes.TrimRight(run, "\r"), []byte("\r"))
	}
	switch {
	case lone > 2*feeds:
		return endCR
	case feeds > 0:
		return endLF
	}
	return unknownEnd
}

// fill reads more, and returns how many unread bytes there were before.
func (s *splitter) fill() int {
	before := len(s.unread)
	if cap(s.unread)-before < bufferSize/2 {
		if len(s.buffer) < before+bufferSize {
			s.buffer = make([]byte, 2*before+bufferSize)
		}
		s.unread = append(s.buffer[:0], s.unread...)
	}
	var n int
	n, s.err = s.reader.Read(s.unread[before:cap(s.unread)])
	s.unread, s.filled = s.unread[:before+n], n >= bufferSize/2
	return before
}
