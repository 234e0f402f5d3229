// Package decode gives the lines of any text file as composed UTF-8. It tells the
// compression, the encoding and the line ends from the content. Every reader of text goes through it.
package decode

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

// MaxLineBytes is the length of the longest line.
const MaxLineBytes = 16 << 20

// Fault is what is wrong with the line that is being read, or as a warning what is doubtful.
type Fault struct {
	Cause string
	// Encoding says that naming the encoding might mend it, and Spoiled that the next line can still be read.
	Encoding, Spoiled bool
}

func (f *Fault) Error() string { return f.Cause }

// Lines reads one file.
type Lines struct {
	// Sheet says that the file is a spreadsheet. Each line is then a row, with tabs between its cells and no quoting.
	Sheet bool

	warn        func(*Fault)
	splitter    splitter
	compression string
	encoding    encoding.Encoding // that the file or the user named, if any
	converting  bool              // from that encoding, which is not UTF-8
	mark        string            // the byte-order mark that the file starts with
	decoder     *encoding.Decoder // for lines that the splitter gives unconverted
}

// Open starts to read. The encoding, which may be "", is that of a file that is not Unicode. Warn may hear the same many times.
func Open(r io.Reader, encodingName string, warn func(*Fault)) (*Lines, error) {
	l := &Lines{warn: warn}
	named, err := namedEncoding(encodingName)
	if err != nil {
		return nil, err
	}
	content, compression, err := decompress(bufio.NewReaderSize(&sticky{reader: r}, bufferSize))
	if l.compression = compression; err != nil {
		return nil, readFault(compression, err)
	}
	buffered := bufio.NewReaderSize(&sticky{reader: content}, bufferSize)
	if l.Sheet = startsWith(buffered, zipStart); l.Sheet {
		l.splitter.reader, err = readSheet(buffered, warn)
		return l, err
	}
	if startsWith(buffered, officeStart) {
		return nil, &Fault{Cause: "this is an older Office file, or one with a password; save it as xlsx or as text"}
	}
	for _, mark := range [...]string{byteOrderMark, "\xff\xfe", "\xfe\xff", "\x00\x00\xfe\xff"} {
		if startsWith(buffered, mark) {
			l.mark = mark
		}
	}
	l.encoding, l.splitter.reader = detectEncoding(buffered, named), buffered
	if l.encoding != nil && !extendsASCII(l.encoding) {
		l.converting, l.splitter.reader = true, l.encoding.NewDecoder().Reader(buffered)
	}
	return l, nil
}

// Next returns a line without its end, which is good until the next call. Its error is io.EOF or a [*Fault].
func (l *Lines) Next() ([]byte, error) { return l.clean(l.splitter.line()) }

// Piece is Next for XML, whose lines may have any length. It says whether a line has ended.
func (l *Lines) Piece() (piece []byte, ended bool, err error) {
	piece, ended, err = l.splitter.piece()
	piece, err = l.clean(piece, err)
	return piece, ended, err
}

// Unread returns what has arrived of the later lines, before it is cleaned.
func (l *Lines) Unread() []byte { return l.splitter.unread }

// Await waits for more of that, and reports whether it may have come.
func (l *Lines) Await() bool {
	if l.splitter.err != nil {
		return false
	}
	l.splitter.fill()
	return true
}

// Flowing reports whether the input comes in bulk, so that nobody waits for an answer before sending more.
func (l *Lines) Flowing() bool {
	return l.splitter.filled || l.compression != "" || l.converting || l.Sheet
}

// clean makes a line composed UTF-8.
func (l *Lines) clean(line []byte, err error) ([]byte, error) {
	switch {
	case errors.Is(err, io.EOF):
		return nil, err
	case errors.Is(err, errLongLine):
		return nil, &Fault{Cause: fmt.Sprintf("the line is longer than %d MiB; give one sentence or clause a line", MaxLineBytes>>20)}
	case err != nil:
		return nil, readFault(l.compression, err)
	}
	if line, err = l.convert(line); err != nil {
		return nil, err
	}
	if bytes.IndexByte(line, '\r') >= 0 {
		l.warn(&Fault{Cause: "a carriage return inside the line is read as a space"})
		line = bytes.ReplaceAll(line, []byte("\r"), []byte(" "))
	}
	// Files that were joined have marks at later lines too.
	return norm.NFC.Bytes(bytes.TrimPrefix(line, []byte(byteOrderMark))), nil
}

// convert makes a line UTF-8.
func (l *Lines) convert(line []byte) (_ []byte, err error) {
	if bytes.IndexByte(line, 0) >= 0 {
		return nil, &Fault{"a zero byte: this is not text; if it is UTF-16, name it", true, true}
	}
	if l.decoder == nil && !utf8.Valid(line) {
		switch l.encoding {
		case unicode.UTF8:
			return nil, &Fault{"the line is not valid UTF-8; mend it, or name the file's encoding", true, true}
		case nil:
			l.warn(&Fault{Cause: "not UTF-8, so read as Windows-1252 (Latin-1); if that is wrong, name the encoding", Encoding: true})
			line = fromWindows1252(line)
		default:
			l.converting, l.decoder = true, l.encoding.NewDecoder()
		}
	}
	if l.decoder != nil {
		if line, err = l.decoder.Bytes(line); err != nil {
			return nil, &Fault{Cause: err.Error()}
		}
	}
	if l.converting && bytes.Contains(line, []byte("\ufffd")) {
		l.warn(&Fault{Cause: "some bytes are no character in the file's encoding; name the right one", Encoding: true})
	}
	return line, nil
}

// Text returns a whole file with LF line ends. Its errors and warnings start with the name and the line. Warn may be nil.
func Text(r io.Reader, name string, warn func(error)) (string, error) {
	number, warned := 1, map[string]bool{}
	placed := func(err error) error { return fmt.Errorf("%s:%d: %w", name, number, err) }
	l, err := Open(r, "", func(fault *Fault) {
		if warn != nil && !warned[fault.Cause] {
			warned[fault.Cause] = true
			warn(placed(fault))
		}
	})
	if err != nil {
		return "", placed(err)
	}
	for text := new(strings.Builder); ; number++ {
		line, err := l.Next()
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		} else if err != nil {
			return "", placed(err)
		}
		text.Write(line)
		text.WriteByte('\n')
	}
}
