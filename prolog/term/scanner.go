package term

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

const endOfInput rune = -1

type tokenKind uint8

const (
	invalidToken tokenKind = iota // text holds the cause
	nameToken
	quotedToken
	variableToken
	numberToken
	stringToken
	backquotedToken
	punctuationToken
	endToken // the full stop
	endOfInputToken
)

type token struct {
	kind         tokenKind
	spaced       bool // layout comes before it
	text         string
	number       Term
	line, column int
}

func (t *token) is(punctuation string) bool {
	return t.kind == punctuationToken && t.text == punctuation
}

// scanner splits text into tokens. It takes nothing from its input beyond the
// token that it returns, so a stream can go on from there.
type scanner struct {
	input        *bufio.Reader
	failure      error // the first error of input, io.EOF included
	line, column int
	text         []byte
	comments     []string
	token        token
	conversions  map[rune]rune // nil within quotes
	strict       bool
}

func (s *scanner) convert(r rune) rune {
	if s.conversions != nil {
		if other, ok := s.conversions[r]; ok {
			return other
		}
	}
	return r
}

// verbatim stops converting characters, and returns the table for resume.
func (s *scanner) verbatim() (conversions map[rune]rune) {
	conversions, s.conversions = s.conversions, nil
	return conversions
}

func (s *scanner) resume(conversions map[rune]rune) { s.conversions = conversions }

// peekByte returns the byte at an offset from the next one, converted if it is
// a whole character.
func (s *scanner) peekByte(offset int) rune {
	r := s.rawByte(offset)
	if r < utf8.RuneSelf {
		return s.convert(r)
	}
	return r
}

func (s *scanner) rawByte(offset int) rune {
	if s.failure != nil && s.input.Buffered() <= offset {
		return endOfInput
	}
	bytes, err := s.input.Peek(offset + 1)
	if err != nil {
		s.failure = err
		return endOfInput
	}
	return rune(bytes[offset])
}

func (s *scanner) peek() rune {
	if r := s.rawByte(0); r < utf8.RuneSelf {
		return s.convert(r)
	}
	r, _, _ := s.input.ReadRune() // a byte is waiting
	_ = s.input.UnreadRune()
	return s.convert(r)
}

func (s *scanner) take() rune {
	if s.rawByte(0) == endOfInput {
		return endOfInput
	}
	r, _, _ := s.input.ReadRune() // a byte is waiting
	s.column++
	if r == '\n' {
		s.line, s.column = s.line+1, 1
	}
	return s.convert(r)
}

// takeWhile adds characters to s.text. It never passes the end of a line.
func (s *scanner) takeWhile(belongs func(rune) bool) {
	for {
		waiting, _ := s.input.Peek(s.input.Buffered())
		if s.conversions != nil {
			waiting = nil // each character goes through take
		}
		n := 0
		for n < len(waiting) && waiting[n] < utf8.RuneSelf && belongs(rune(waiting[n])) {
			n++
		}
		s.text = append(s.text, waiting[:n]...)
		s.column += n
		stopped := n < len(waiting) && waiting[n] < utf8.RuneSelf
		_, _ = s.input.Discard(n)
		if stopped {
			return
		}
		if r := s.peek(); r == endOfInput || !belongs(r) {
			return
		}
		s.text = utf8.AppendRune(s.text, s.take())
	}
}

// advance puts the next token in s.token.
func (s *scanner) advance() {
	s.token = token{}
	if err := s.scan(); err != nil {
		s.token.kind, s.token.text = invalidToken, err.Error()
	}
}

func (s *scanner) scan() error {
	for {
		s.token.line, s.token.column, s.text = s.line, s.column, s.text[:0]
		switch r := s.peek(); {
		case isLayout(r):
			s.take()
		case r == '%':
			s.takeWhile(func(r rune) bool { return r != '\n' })
			s.comments = append(s.comments, strings.TrimRight(string(s.text), "\r"))
		case r == '/' && s.peekByte(1) == '*':
			if err := s.blockComment(); err != nil {
				return err
			}
		default:
			return s.scanToken(r)
		}
		s.token.spaced = true
	}
}

func (s *scanner) blockComment() error {
	for n := 0; n < len("/**/") || string(s.text[n-2:]) != "*/"; n = len(s.text) {
		r := s.take()
		if r == endOfInput {
			return errors.New("this comment has no closing */")
		}
		s.text = utf8.AppendRune(s.text, r)
	}
	s.comments = append(s.comments, string(s.text))
	return nil
}

func (s *scanner) scanToken(r rune) error {
	const singles = "()[]{},|!;"
	t := &s.token
	switch single := strings.IndexRune(singles, r); {
	case r == endOfInput:
		t.kind = endOfInputToken
	case single >= 0:
		s.take()
		t.kind, t.text = punctuationToken, singles[single:single+1]
		if r == '!' || r == ';' {
			t.kind = nameToken
		}
	case isDigit(r):
		t.kind = numberToken
		return s.number()
	case isAlphanumeric(r):
		s.takeWhile(isAlphanumeric)
		t.kind, t.text = nameToken, string(s.text)
		if startsVariable(r) {
			t.kind = variableToken
		}
	case r == '\'':
		return s.quoted(quotedToken)
	case r == '"':
		return s.quoted(stringToken)
	case r == '`':
		return s.quoted(backquotedToken)
	case isSymbol(r):
		s.takeWhile(isSymbol)
		t.kind, t.text = nameToken, string(s.text)
		if next := s.peek(); t.text == "." && (next == endOfInput || next == '%' || isLayout(next)) {
			t.kind = endToken
		}
	default:
		return fmt.Errorf("illegal character %q", s.take())
	}
	return nil
}

func (s *scanner) quoted(kind tokenKind) error {
	quote := s.take()
	defer s.resume(s.verbatim())
	var fault error
	for {
		start := len(s.text)
		s.takeWhile(func(r rune) bool { return r != quote && r != '\\' && r != '\n' })
		if s.strict && slices.ContainsFunc(s.text[start:], func(b byte) bool { return b < ' ' }) {
			fault = errNotStandard("a tab or a control character within quotes")
		}
		switch r := s.take(); {
		case r == endOfInput || r == '\n':
			return fmt.Errorf(`the closing %c is missing from this line (write a line break as \n)`, quote)
		case r == quote && s.peek() != quote:
			s.token.kind, s.token.text = kind, string(s.text)
			return fault
		case r == quote:
			s.text = append(s.text, byte(s.take()))
		case s.peek() == '\n' || s.peek() == '\r' && s.peekByte(1) == '\n':
			if s.take() == '\r' {
				s.take()
			}
		default:
			value, err := s.escape()
			if fault == nil {
				fault = err
			}
			s.text = utf8.AppendRune(s.text, value)
		}
	}
}

// escape reads what follows a backslash.
func (s *scanner) escape() (rune, error) {
	if digitValue(s.peek()) < 8 {
		return s.characterCode(8, 0)
	}
	letter := s.take()
	if s.strict && strings.ContainsRune("uUes", letter) {
		return 0, errNotStandard(`the escape \` + string(letter))
	}
	switch letter {
	case 'x':
		return s.characterCode(16, 0)
	case 'u':
		return s.characterCode(16, 4)
	case 'U':
		return s.characterCode(16, 8)
	}
	if i := strings.IndexRune(escapeLetters, letter); i >= 0 {
		return rune(escapeValues[i]), nil
	}
	return 0, fmt.Errorf(`unknown escape \%c (write a backslash as \\)`, letter)
}

// characterCode reads so many digits or, if width is 0, all of them and the
// backslash that may close them.
func (s *scanner) characterCode(base, width int) (rune, error) {
	code, count := 0, 0
	for ; digitValue(s.peek()) < base && (width == 0 || count < width); count++ {
		code = min(code*base+digitValue(s.take()), utf8.MaxRune+1)
	}
	if width == 0 && s.peek() == '\\' {
		s.take()
	} else if s.strict {
		return 0, errNotStandard("a character code without its closing backslash")
	}
	if count < max(width, 1) || !utf8.ValidRune(rune(code)) {
		return 0, errors.New("this escape is not the code of a character")
	}
	return rune(code), nil
}

// readFailure is the error of the input, unless that merely ended.
func (s *scanner) readFailure() error {
	if errors.Is(s.failure, io.EOF) {
		return nil
	}
	return s.failure
}

func errNotStandard(what string) error { return errors.New(what + " is not standard Prolog") }
