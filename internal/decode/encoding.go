package decode

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	bufferSize    = 64 << 10
	byteOrderMark = "\ufeff"
)

// sticky repeats its reader's first error, which a look ahead would swallow.
type sticky struct {
	reader io.Reader
	err    error
}

func (s *sticky) Read(buffer []byte) (n int, _ error) {
	if s.err == nil {
		n, s.err = s.reader.Read(buffer)
	}
	return n, s.err
}

// startsWith waits for no more input than it takes to tell, so that a short
// line from a pipe is answered at once.
func startsWith(r *bufio.Reader, prefix string) bool {
	for n := 1; n <= len(prefix); n++ {
		if start, _ := r.Peek(n); string(start) != prefix[:n] {
			return false
		}
	}
	return true
}

// CheckEncoding says whether [Open] knows an encoding.
func CheckEncoding(name string) error {
	_, err := namedEncoding(name)
	return err
}

func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le, latin1 or windows-1252", name)
}

// extendsASCII says whether a file can be cut into lines before it is decoded.
func extendsASCII(e encoding.Encoding) bool {
	const probe = "a\n\x1b(B" // ISO 2022 would swallow the escape
	decoded, err := e.NewDecoder().String(probe)
	return err == nil && decoded == probe
}

// declaredEncoding matches the start of XML, or the header of a PO file.
var declaredEncoding = regexp.MustCompile(`^(?:<\?xml[^>]*\sencoding=["']([^"']+)|(?:#.*\n|\s)*msgid ""\s+msgstr (?:".*"\s+)*?"Content-Type:.*charset=([\w-]+))`)

// detectEncoding goes by a byte-order mark, then by the zero bytes of ASCII in
// UTF-16, then by the user's word, then by what the file declares.
func detectEncoding(r *bufio.Reader, named encoding.Encoding) encoding.Encoding {
	switch {
	case startsWith(r, byteOrderMark):
		_, _ = r.Discard(len(byteOrderMark)) // these bytes are buffered
		return unicode.UTF8
	case startsWith(r, "\xff\xfe\x00\x00"), startsWith(r, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith(r, "\xff\xfe"), startsWith(r, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	const sample = 1024
	if first, _ := r.Peek(1); !isBlank(first) {
		if start, _ := r.Peek(2); bytes.IndexByte(start, 0) >= 0 {
			_, _ = r.Peek(sample) // worth waiting for
		}
	}
	start, _ := r.Peek(min(r.Buffered(), sample))
	var zeros [2]int
	for at, b := range start {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch many := len(start)/32 + 1; {
	case bytes.Contains(start, []byte{0, 0, 0}):
	case zeros[1] > many && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > many && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	start, _ = r.Peek(r.Buffered())
	if match := declaredEncoding.FindSubmatch(start); match != nil && named == nil {
		// A file that was saved again often keeps a declaration of Unicode.
		if declared, err := namedEncoding(string(match[1]) + string(match[2])); err == nil && declared != unicode.UTF8 && extendsASCII(declared) {
			return declared
		}
	}
	return named
}

// fromWindows1252 decodes a line that is not UTF-8. If most of it is, only the stray bytes are decoded.
func fromWindows1252(line []byte) (decoded []byte) {
	lead := 0 // of the characters in UTF-8 over the stray bytes
	for _, r := range string(line) {
		if r == utf8.RuneError {
			lead--
		} else if r >= utf8.RuneSelf {
			lead++
		}
	}
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if size == 1 || lead <= 0 {
			r, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		decoded, line = utf8.AppendRune(decoded, r), line[size:]
	}
	return decoded
}
