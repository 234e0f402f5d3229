package term

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isAlphanumeric(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || isDigit(r) || r == '_' || 'A' <= r && r <= 'Z'
	}
	return unicode.In(r, unicode.L, unicode.Nd, unicode.Mn, unicode.Mc)
}

func startsVariable(r rune) bool { return r == '_' || unicode.IsUpper(r) }

func isSymbol(r rune) bool {
	if r < utf8.RuneSelf {
		return r > 0 && strings.IndexByte(`+-*/\^<>=~:.?@#&$`, byte(r)) >= 0
	}
	return r != utf8.RuneError && unicode.In(r, unicode.S, unicode.P)
}

func isLayout(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

// The escapes of one letter, and the characters that they stand for.
const (
	escapeLetters = "abfnrtv\\'\"`es"
	escapeValues  = "\a\b\f\n\r\t\v\\'\"`\x1b "
)

// String returns the atom, in quotes if Prolog needs them.
func (a Atom) String() string {
	if a.isBare() {
		return string(a)
	}
	return quoted(string(a), '\'', false)
}

// String returns the text in double quotes.
func (s String) String() string { return quoted(string(s), '"', false) }

func quoted(content string, quote rune, portable bool) string {
	var text strings.Builder
	text.Grow(len(content) + 2)
	text.WriteRune(quote)
	for _, r := range content {
		switch {
		case r == quote || r == '\\' || '\a' <= r && r <= '\r':
			text.WriteByte('\\')
			text.WriteByte(escapeLetters[strings.IndexRune(escapeValues, r)])
		case unicode.IsPrint(r) || portable && r >= utf8.RuneSelf:
			text.WriteRune(r)
		default:
			fmt.Fprintf(&text, `\x%X\`, r)
		}
	}
	text.WriteRune(quote)
	return text.String()
}

// isBare is strict beyond ASCII, where Prolog systems class characters
// differently: only letters go without quotes.
func (a Atom) isBare() bool {
	switch a {
	case Nil, "{}", "!", ";":
		return true
	case "", ".":
		return false
	}
	first, _ := utf8.DecodeRuneInString(string(a))
	if unicode.IsLower(first) || first >= utf8.RuneSelf && unicode.Is(unicode.Lo, first) {
		return !strings.ContainsFunc(string(a), func(r rune) bool {
			return !isAlphanumeric(r) || r >= utf8.RuneSelf && !unicode.In(r, unicode.Ll, unicode.Lu, unicode.Lo)
		})
	}
	return !strings.HasPrefix(string(a), "/*") &&
		!strings.ContainsFunc(string(a), func(r rune) bool { return r >= utf8.RuneSelf || !isSymbol(r) })
}
