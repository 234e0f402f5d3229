package term

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// SyntaxError tells where text stops being Prolog, and why.
type SyntaxError struct {
	File         string
	Line, Column int
	Cause        string
}

func (e *SyntaxError) Error() string {
	message := fmt.Sprintf("%d:%d: syntax error: %s", e.Line, e.Column, e.Cause)
	if e.File == "" {
		return message
	}
	return e.File + ":" + message
}

// Clause is a term of a program, with what the text said around it.
type Clause struct {
	Term Term
	// Line is where the term starts, from 1.
	Line int
	// Comments are those between the previous clause and this one, each as it
	// was written, with its % or /* */.
	Comments []string
	// Variables are the named ones, in order of appearance. Singletons are
	// those among them that appear once.
	Variables, Singletons []Var
	// Texts are the lists within Term that were written in double quotes.
	Texts []Term
}

// Quotes says what "text" is read as.
type Quotes int

// The values of the flag double_quotes.
const (
	AsCodes Quotes = iota
	AsChars
	AsAtom
	AsString
)

// Reader reads clauses one by one. Its fields may be changed between clauses.
type Reader struct {
	Operators    *Operators
	DoubleQuotes Quotes
	// Conversions replace characters outside quotes, as char_conversion/2 does.
	Conversions map[rune]rune
	// Strict refuses what the standard does, and other systems accept.
	Strict bool
	// Clash, if it is set, is told of a prefix operator whose priority is too high for its place,
	// as in X = \+ a. It returns the error to give, or nil to read on as if it were in parentheses.
	Clash func(error) error
	// Placeholder, if it is set, gives the term that each ? without quotes stands for.
	Placeholder func() Term

	scanner     scanner
	file        string
	endOptional bool
	stopped     bool // by a term that is too deep
	variables   []Var
	texts       []Term
	occurrences map[Var]int
	pending     []Term // arguments and items read so far, innermost last
}

// NewReader reads from input, which errors call file. From a *bufio.Reader it
// takes nothing beyond the full stop of each clause.
func NewReader(input io.Reader, file string, operators *Operators) *Reader {
	buffered, ok := input.(*bufio.Reader)
	if !ok {
		buffered = bufio.NewReader(input)
	}
	return &Reader{Operators: operators, file: file, scanner: scanner{input: buffered, line: 1, column: 1}}
}

// NewTextReader reads from a string, whose last full stop may be left out.
func NewTextReader(text string, operators *Operators) *Reader {
	reader := NewReader(bufio.NewReaderSize(strings.NewReader(text), min(len(text), 4096)), "", operators)
	reader.endOptional = true
	return reader
}

// Parse reads the one term of text, with the standard operators.
func Parse(text string) (Term, error) {
	clause, err := NewTextReader(text, nil).ReadOnly()
	return clause.Term, err
}

// Read returns the next clause. At the end it returns io.EOF, with the last
// comments. After a *SyntaxError, reading goes on from the next full stop,
// unless the term was deeper than MaxDepth.
func (r *Reader) Read() (Clause, error) {
	if r.stopped {
		return Clause{}, io.EOF
	}
	s := &r.scanner
	s.comments, r.variables, r.texts, r.pending = nil, nil, nil, r.pending[:0]
	s.conversions, s.strict = r.Conversions, r.Strict
	clear(r.occurrences)
	s.advance()
	clause := Clause{Line: s.token.line, Comments: s.comments}
	err := io.EOF
	if s.token.kind != endOfInputToken {
		clause.Term, err = r.clause()
	}
	if failure := s.readFailure(); failure != nil {
		return Clause{}, fmt.Errorf("%s:%d: %w", r.file, s.line, failure)
	}
	clause.Variables, clause.Texts = r.variables, r.texts
	for _, v := range r.variables {
		if r.occurrences[v] == 1 {
			clause.Singletons = append(clause.Singletons, v)
		}
	}
	return clause, err
}

// ReadOnly is Read for an input that must hold exactly one clause.
func (r *Reader) ReadOnly() (Clause, error) {
	clause, err := r.Read()
	if errors.Is(err, io.EOF) {
		return clause, r.unexpected("a term")
	}
	if err == nil {
		if r.scanner.advance(); r.scanner.token.kind != endOfInputToken {
			return Clause{}, r.unexpected("nothing after the full stop")
		}
	}
	return clause, err
}

func (r *Reader) clause() (Term, error) {
	next := &r.scanner.token
	t, err := r.parse(place{priority: maxPriority})
	if err == nil && next.kind != endToken && (next.kind != endOfInputToken || !r.endOptional) {
		err = r.unexpected("an operator or a full stop")
	}
	if err != nil {
		for !r.stopped && next.kind != endToken && next.kind != endOfInputToken {
			r.scanner.advance()
		}
		return nil, err
	}
	return t.Term, nil
}

func (r *Reader) fault(cause string) error {
	next := &r.scanner.token
	return &SyntaxError{File: r.file, Line: next.line, Column: next.column, Cause: cause}
}

func (r *Reader) unexpected(wanted string) error {
	next := &r.scanner.token
	found := fmt.Sprintf("`%.40s`", next.text)
	switch next.kind {
	case invalidToken:
		return r.fault(next.text)
	case endToken:
		found = "a full stop"
	case endOfInputToken:
		found = "the end of the text"
	case numberToken:
		found = "a number"
	case nameToken:
		if r.Operators.lookup(Atom(next.text)).infix.Priority > 0 {
			return r.fault("operator priority clash at " + found + ": add parentheses")
		}
	}
	return r.fault("expected " + wanted + ", found " + found)
}
