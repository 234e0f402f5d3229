package parsers

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// lines gives the lines of any input as composed UTF-8, without their ends.
type lines struct {
	name        string
	options     Options
	splitter    splitter
	compression string
	encoding    encoding.Encoding // that the file or the user named, if any
	converting  bool              // from that encoding, which is not UTF-8
	decoder     *encoding.Decoder // for lines that the splitter gives unconverted
	warned      map[string]bool

	number     int      // of the line that next returned last
	ahead      [][]byte // lines that peek has read
	aheadBytes int
	err        error // what follows the lines ahead

	// With lenient, a line that is not text is returned, and its fault kept in spoiled.
	lenient bool
	spoiled []*Error
}

func openLines(input Input, options Options) (*lines, error) {
	l := &lines{name: input.Name, options: options, warned: map[string]bool{}}
	named, err := namedEncoding(options.Encoding)
	if err != nil {
		return nil, err
	}
	content, compression, err := decompress(bufio.NewReaderSize(&sticky{reader: input.Reader}, bufferSize))
	if l.compression = compression; err != nil {
		return nil, l.readFault(err)
	}
	buffered := bufio.NewReaderSize(&sticky{reader: content}, bufferSize)
	l.encoding, l.splitter.reader = detectEncoding(buffered, named), buffered
	if l.encoding != nil && !extendsASCII(l.encoding) {
		l.converting, l.splitter.reader = true, l.encoding.NewDecoder().Reader(buffered)
	}
	return l, nil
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
	line, err := l.splitter.line()
	switch {
	case err == nil:
		line, l.err = l.clean(line)
	case errors.Is(err, io.EOF):
		l.err = err
	case errors.Is(err, errLongLine):
		l.err = l.fatal("the line is longer than %d MiB; give one sentence a line", MaxLineBytes>>20)
	default:
		l.err = l.readFault(err)
	}
	return line, l.err
}

// clean makes a line composed UTF-8.
func (l *lines) clean(line []byte) (_ []byte, err error) {
	if bytes.IndexByte(line, 0) >= 0 {
		return nil, l.spoil("a zero byte: this is not text; if it is UTF-16, name it")
	}
	if l.decoder == nil && !utf8.Valid(line) {
		switch l.encoding {
		case unicode.UTF8:
			return nil, l.spoil("the line is not valid UTF-8; mend it, or name the file's encoding")
		case nil:
			l.warnOfKind(ErrEncoding, l.reading(), "not UTF-8, so read as Windows-1252 (Latin-1); if that is wrong, name the encoding")
			line = fromWindows1252(line)
		default:
			l.converting, l.decoder = true, l.encoding.NewDecoder()
		}
	}
	if l.decoder != nil {
		if line, err = l.decoder.Bytes(line); err != nil {
			return nil, l.fatal("%v", err)
		}
	}
	if l.converting && bytes.Contains(line, []byte("\ufffd")) {
		l.warnOfKind(ErrEncoding, l.reading(), "some bytes are no character in the file's encoding; name the right one")
	}
	if bytes.IndexByte(line, '\r') >= 0 {
		l.warnOnce(l.reading(), "a carriage return inside the line is read as a space")
		line = bytes.ReplaceAll(line, []byte("\r"), []byte(" "))
	}
	// Files that were joined have marks at later lines too.
	return norm.NFC.Bytes(bytes.TrimPrefix(line, []byte(byteOrderMark))), nil
}

// spoil reports that the line being read is not text. At the first line, the file is not.
func (l *lines) spoil(cause string) error {
	fault := &Error{File: l.name, Line: l.reading(), Cause: cause, Err: ErrEncoding}
	if fault.local = l.lenient && fault.Line > 1; !fault.local {
		return fault
	}
	l.spoiled = append(l.spoiled, fault)
	return nil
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

func (l *lines) readFault(err error) error {
	if l.compression != "" {
		return l.fatal("the %s archive is truncated or damaged (%v); copy it again", l.compression, err)
	}
	return l.fatal("%v", err)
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
	var text strings.Builder
	err = l.each(func(line []byte) error {
		text.Write(line)
		return text.WriteByte('\n')
	})
	return text.String(), err
}
