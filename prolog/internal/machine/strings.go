package machine

import (
	"strings"
	"unicode/utf8"

	"github.com/hornalign/hornalign/prolog/internal/stream"
)

// newText returns what the string_ predicates give: a string once the program
// has asked for those, and otherwise an atom.
func (m *Machine) newText(text string) cell {
	if m.db.flags.strings {
		return m.newString(text)
	}
	return m.newAtom(text)
}

// textType is how a family of built-ins takes and gives text.
type textType struct {
	take func(*Machine, cell) string
	give func(*Machine, string) cell
}

var (
	asAtoms   = textType{(*Machine).atomicText, (*Machine).newAtom}
	asStrings = textType{(*Machine).anyText, (*Machine).newText}
)

// is unifies a variable with a text, and compares any other term with it.
func (t textType) is(m *Machine, c cell, text string) bool {
	if c = m.deref(c); c.isVar() {
		return m.unify(c, t.give(m, text))
	}
	return t.take(m, c) == text
}

func defineStrings(d definitions) {
	d.extra("string", 1, func(m *Machine, args []cell) bool { return m.isString(args[0]) })
	d.core("$string", 2, func(m *Machine, args []cell) bool { return asStrings.is(m, args[1], m.anyText(args[0])) })
	d.extra("string_concat", 3, asStrings.concatenate)
	d.extra("sub_string", 5, asStrings.part)
	d.extra("string_length", 2, func(m *Machine, args []cell) bool {
		return m.unify(args[1], small(utf8.RuneCountInString(m.anyText(args[0]))))
	})
	for suffix, kind := range map[string]spelling{"codes": asCodes, "chars": asChars} {
		d.extra("string_"+suffix, 2, func(m *Machine, args []cell) bool {
			if args[0].isVar() {
				return m.unify(args[0], m.newText(m.anyText(args[1])))
			}
			return m.unify(args[1], m.spell(m.anyText(args[0]), kind))
		})
	}
	for name, convert := range map[string]func(string) string{"string_upper": strings.ToUpper, "string_lower": strings.ToLower} {
		d.extra(name, 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.newText(convert(m.anyText(args[0])))) })
	}
	d.extra("string_code", 3, func(m *Machine, args []cell) bool {
		index, text := m.natural(args[0]), newLetters(m.anyText(args[1]))
		if index < 1 || index > text.count() {
			return false
		}
		code, _ := utf8.DecodeRuneInString(text.part(index-1, 1))
		return m.unify(args[2], small(code))
	})
	d.extra("split_string", 4, splitString)
	d.core("$join", 2, func(m *Machine, args []cell) bool {
		var text strings.Builder
		for _, item := range m.items(args[0]) {
			text.WriteString(m.anyText(item))
			m.expectRoom(text.Len())
		}
		return m.unify(args[1], m.newText(text.String()))
	})
	d.extra("open_string", 2, func(m *Machine, args []cell) bool {
		text := m.anyText(args[0])
		m.charge(len(text) + capturedStreamBytes)
		return m.unify(args[1], m.streamTerm(m.db.Streams().OpenText(text, len(text)+capturedStreamBytes)))
	})
	// '$read_until'(+Stream, +Ends, +Most, -End, -Codes) reads up to a character of Ends, or Most characters.
	onStream(d.core, "$read_until", 4, input, textual, func(m *Machine, s *stream.Stream, args []cell) bool {
		ends, most, end := m.anyText(args[0]), m.natural(args[1]), rune(-1)
		var text []byte
		for range most {
			code := m.readCode(s, false)
			if code < 0 || strings.ContainsRune(ends, code) {
				end = code
				break
			}
			text = utf8.AppendRune(text, code)
			m.expectRoom(len(text))
		}
		return m.unify(args[2], small(end)) && m.unify(args[3], m.newString(string(text)))
	})
}

func splitString(m *Machine, args []cell) bool {
	separators, padding := m.anyText(args[1]), m.anyText(args[2])
	text := strings.Trim(m.anyText(args[0]), padding)
	runs := strings.Trim(separators, padding) == "" // then separators in a row count as one
	var parts []cell
	for more := true; more; {
		if runs {
			text = strings.TrimLeft(text, separators)
		}
		end := strings.IndexAny(text, separators)
		if more = end >= 0; !more {
			end = len(text)
		}
		parts = append(parts, m.newText(strings.Trim(text[:end], padding)))
		m.expectRoom(3 * cellBytes * len(parts))
		_, width := utf8.DecodeRuneInString(text[end:])
		text = text[end+width:]
	}
	return m.unify(args[3], m.list(parts))
}
