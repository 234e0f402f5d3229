package decode

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// mostVerbatimBytes bounds a file that is held whole.
const mostVerbatimBytes = 256 << 20

// Verbatim is a whole file in UTF-8, with its line ends and its accents as they were, so that it can be written back.
type Verbatim struct {
	Text     string
	mark     string
	encoding encoding.Encoding // nil for UTF-8
}

// Rest reads all of a file that has just been opened. After a fault, it returns the text before that.
func (l *Lines) Rest() (Verbatim, error) {
	if l.Sheet {
		return Verbatim{}, &Fault{Cause: "this is a spreadsheet; save its text, a segment a line"}
	}
	content, err := io.ReadAll(io.LimitReader(l.splitter.reader, mostVerbatimBytes+1))
	if err != nil {
		return Verbatim{}, readFault(l.compression, err)
	} else if len(content) > mostVerbatimBytes {
		return Verbatim{}, &Fault{Cause: fmt.Sprintf("the file has over %d MiB; split it", mostVerbatimBytes>>20)}
	}
	var text strings.Builder
	for line := range bytes.Lines(content) {
		if line, err = l.convert(line); err != nil {
			return Verbatim{Text: text.String()}, err
		}
		text.Write(line)
	}
	v := Verbatim{Text: text.String()}
	switch {
	case l.mark == byteOrderMark:
		v.mark = l.mark
	case l.mark == "\xfe\xff":
		v.encoding = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case strings.HasPrefix(l.mark, "\x00"):
		v.encoding = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case l.converting:
		v.encoding = l.encoding
	case !utf8.Valid(content):
		// If only some of it is Windows-1252, all is written as UTF-8.
		if again, err := charmap.Windows1252.NewEncoder().String(v.Text); err == nil && again == string(content) {
			v.encoding = charmap.Windows1252
		}
	}
	return v, nil
}

// Write writes other text as the file was written. A character that its encoding lacks becomes a reference, as in XML.
func (v Verbatim) Write(w io.Writer, text string) (err error) {
	if v.encoding != nil {
		if text, err = encoding.HTMLEscapeUnsupported(v.encoding.NewEncoder()).String(text); err != nil {
			return err
		}
	}
	_, err = io.WriteString(w, v.mark+text)
	return err
}
