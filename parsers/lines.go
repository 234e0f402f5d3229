package parsers

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hornalign/hornalign/internal/decode"
)

// lines gives the lines of any input as composed UTF-8, without their ends.
type lines struct {
	name    string
	options Options
	source  *decode.Lines
	warned  map[string]bool

	number     int      // of the line that next returned last
	ahead      [][]byte // lines that peek has read
	aheadBytes int
	err        error // what follows the lines ahead

	// With lenient, a line that is not text is returned, and its fault kept in spoiled.
	lenient bool
	spoiled []*Error
}

func openLines(input Input, options Options) (_ *lines, err error) {
	l := &lines{name: input.Name, options: options, warned: map[string]bool{}}
	l.source, err = decode.Open(input.Reader, options.Encoding, func(fault *decode.Fault) { l.warnOfKind(kindOf(fault), l.reading(), fault.Cause) })
	if err != nil {
		return nil, l.placed(err)
	}
	return l, nil
}

// CheckEncoding says whether name can be the Encoding of [Options].
func CheckEncoding(name string) error { return decode.CheckEncoding(name) }

func kindOf(fault *decode.Fault) error {
	if fault.Encoding {
		return ErrEncoding
	}
	return nil
}

// placed gives a fault of the decoder the line that is being read.
func (l *lines) placed(err error) error {
	if fault, ok := errors.AsType[*decode.Fault](err); ok {
		return &Error{File: l.name, Line: l.reading(), Cause: fault.Cause, Err: kindOf(fault)}
	}
	return err
}

// next returns a line, which is good until the next call or peek, or io.EOF.
func (l *lines) next() (line []byte, err error) {
	if len(l.ahead) > 0 {
		line, l.ahead = l.ahead[0], l.ahead[1:]
		l.aheadBytes -= len(line) + lineOverhead
	} else if line, err = l.read(); err != nil {
		return nil, err
	}
	l.number++
	return line, nil
}

// lineOverhead is about what it costs to keep an empty line.
const lineOverhead = 32

// peek returns the line that lies n lines ahead, from 0, if there is one within MaxLineBytes.
func (l *lines) peek(n int) ([]byte, bool) {
	for len(l.ahead) <= n {
		if l.aheadBytes > MaxLineBytes {
			return nil, false
		}
		line, err := l.read()
		if err != nil {
			return nil, false
		}
		l.ahead, l.aheadBytes = append(l.ahead, bytes.Clone(line)), l.aheadBytes+len(line)+lineOverhead
	}
	return l.ahead[n], true
}

// peekPastBlanks returns the next line that is not blank, or nil.
func (l *lines) peekPastBlanks() []byte {
	for n := 0; ; n++ {
		if line, ok := l.peek(n); !ok || !isBlank(line) {
			return line
		}
	}
}

// sample returns the next lines that are not blank, so many at most.
func (l *lines) sample(most int) (sample [][]byte) {
	for n := 0; len(sample) < most; n++ {
		line, ok := l.peek(n)
		if !ok {
			break
		} else if !isBlank(line) {
			sample = append(sample, line)
		}
	}
	return sample
}

// nextHas reports whether the next line holds some ASCII text. It waits for that line only if the input is flowing, or if told to.
func (l *lines) nextHas(text string, wait bool) bool {
	if len(l.ahead) == 0 {
		unread := l.source.Unread()
		if end := bytes.IndexByte(unread, '\n'); end > 0 && !bytes.Contains(unread[:end], []byte(text)) || len(unread) == 0 && !wait && !l.source.Flowing() {
			return false
		}
	}
	line, _ := l.peek(0)
	return bytes.Contains(line, []byte(text))
}

// each visits the remaining lines.
func (l *lines) each(visit func(line []byte) error) error {
	for {
		line, err := l.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(line)
		}
		if err != nil {
			return err
		}
	}
}

func (l *lines) read() ([]byte, error) {
	if l.err != nil {
		return nil, l.err
	}
	line, err := l.source.Next()
	if err == nil {
		return line, nil
	}
	// If the first line is not text, the file is not.
	if fault, ok := errors.AsType[*decode.Fault](err); ok && fault.Spoiled && l.lenient && l.reading() > 1 {
		l.spoiled = append(l.spoiled, &Error{File: l.name, Line: l.reading(), Cause: fault.Cause, Err: ErrEncoding, local: true})
		return nil, nil
	}
	l.err = l.placed(err)
	return nil, l.err
}

// takeSpoiled returns the first fault among the lines that next has returned since the last call.
func (l *lines) takeSpoiled() (first error) {
	for len(l.spoiled) > 0 && l.spoiled[0].Line <= l.number {
		if first == nil {
			first = l.spoiled[0]
		}
		l.spoiled = l.spoiled[1:]
	}
	return first
}

func (l *lines) warnOnce(line int, cause string) { l.warnOfKind(nil, line, cause) }

func (l *lines) warnOfKind(kind error, line int, cause string) {
	if !l.warned[cause] {
		l.warned[cause] = true
		l.options.warn(&Error{File: l.name, Line: line, Cause: cause, Err: kind})
	}
}

// reading returns the number of the line that is being read.
func (l *lines) reading() int { return l.number + len(l.ahead) + 1 }

// fatal reports a fault in the line being read, after which nothing can be read.
func (l *lines) fatal(format string, args ...any) error {
	return &Error{File: l.name, Line: l.reading(), Cause: fmt.Sprintf(format, args...)}
}

// fault reports a fault in the line that next returned last.
func (l *lines) fault(format string, args ...any) error {
	return l.faultAt(l.number, format, args...)
}

func (l *lines) faultAt(line int, format string, args ...any) error {
	cause := fmt.Errorf(format, args...)
	fault := &Error{File: l.name, Line: line, Cause: cause.Error(), local: true}
	if errors.Is(cause, ErrZeroBased) {
		fault.Err = ErrZeroBased
	}
	return fault
}

func isLocal(err error) bool {
	fault, ok := errors.AsType[*Error](err)
	return ok && fault.local
}

// isBlank is true of white space in ASCII, and of the mark with which DOS ends a file.
func isBlank(line []byte) bool {
	for _, b := range line {
		if b != ' ' && (b < '\t' || b > '\r') && b != '\x1a' {
			return false
		}
	}
	return true
}

// ReadText returns a whole file, such as a Prolog program, as UTF-8 with LF line ends.
func ReadText(input Input, options Options) (string, error) {
	l, err := openLines(input, options)
	if err != nil {
		return "", err
	}
	return l.rest()
}

// ReadDocument is [ReadText] for running text in one language. It refuses by name what is not that.
func ReadDocument(input Input, options Options) (string, error) {
	s, err := openSide(input, Options{Encoding: options.Encoding, Warn: options.Warn})
	if err != nil {
		return "", err
	} else if s.conll {
		return "", s.fatalAtStart("this is CoNLL-U; give its text")
	}
	return s.rest()
}

func (l *lines) rest() (string, error) {
	var text strings.Builder
	err := l.each(func(line []byte) error {
		text.Write(line)
		return text.WriteByte('\n')
	})
	return text.String(), err
}
