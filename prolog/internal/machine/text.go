package machine

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/prolog/term"
)

// spelling is how a list holds characters: as codes, or as atoms of one.
type spelling bool

const (
	asCodes spelling = false
	asChars spelling = true
)

func defineText(d definitions) {
	for suffix, kind := range map[string]spelling{"codes": asCodes, "chars": asChars} {
		d.core("atom_"+suffix, 2, func(m *Machine, args []cell) bool {
			if args[0].isVar() {
				return m.unify(args[0], m.newAtom(m.listText(args[1])))
			}
			return m.unify(args[1], m.spell(m.atomicText(args[0]), kind))
		})
		d.core("number_"+suffix, 2, func(m *Machine, args []cell) bool { return m.spellNumber(args[0], args[1], kind) })
	}
	d.core("char_code", 2, func(m *Machine, args []cell) bool {
		if args[0].isVar() {
			return m.unify(args[0], m.newAtom(string(m.code(args[1]))))
		}
		m.expect(args[1].isVar() || m.isInteger(args[1]), "integer", args[1])
		return m.unify(args[1], small(m.character(args[0])))
	})
	d.core("atom_length", 2, func(m *Machine, args []cell) bool {
		m.expectStrictAtoms(args[0])
		length := utf8.RuneCountInString(m.atomicText(args[0]))
		return args[1].isVar() && m.unify(args[1], small(length)) || m.natural(args[1]) == length
	})
	d.core("atom_concat", 3, asAtoms.concatenate)
	d.core("sub_atom", 5, asAtoms.part)
	d.extra("atomic_list_concat", 3, joinOrSplit)
	d.extra("atom_number", 2, func(m *Machine, args []cell) bool {
		if args[0].isVar() {
			m.expect(m.isNumber(args[1]), "number", args[1])
			return m.unify(args[0], m.newAtom(m.atomicText(args[1])))
		}
		text := m.anyText(args[0])
		number, ok := m.parseNumber(text)
		return ok && text == strings.TrimSpace(text) && m.unify(args[1], number)
	})
	for name, convert := range map[string]func(string) string{"upcase_atom": strings.ToUpper, "downcase_atom": strings.ToLower} {
		d.extra(name, 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.newAtom(convert(m.atomicText(args[0])))) })
	}
	d.core("$text", 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.newAtom(m.anyText(args[0]))) })
	d.core("$in_class", 2, func(m *Machine, args []cell) bool {
		belongs, ok := characterClasses[m.atomText(args[1])]
		if !ok {
			m.domainError("char_type", args[1])
		}
		return belongs(m.character(args[0]))
	})
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
func isIdentifier(r rune) bool   { return isAlphanumeric(r) || r == '_' }

var characterClasses = map[string]func(rune) bool{
	"alnum": isAlphanumeric, "alpha": isIdentifier, "csym": isIdentifier,
	"digit": unicode.IsDigit, "space": unicode.IsSpace, "cntrl": unicode.IsControl,
	"upper": unicode.IsUpper, "lower": unicode.IsLower,
	"csymf":       func(r rune) bool { return unicode.IsLetter(r) || r == '_' },
	"ascii":       func(r rune) bool { return r < utf8.RuneSelf },
	"white":       func(r rune) bool { return r == ' ' || r == '\t' },
	"punct":       func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSymbol(r) },
	"graph":       func(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) },
	"newline":     func(r rune) bool { return r == '\n' },
	"period":      func(r rune) bool { return strings.ContainsRune(".?!", r) },
	"quote":       func(r rune) bool { return strings.ContainsRune("'\"`", r) },
	"paren":       func(r rune) bool { return strings.ContainsRune("()[]{}", r) },
	"print":       unicode.IsPrint,
	"end_of_line": func(r rune) bool { return r == '\n' || r == '\r' },
}

func (m *Machine) atomicText(c cell) string {
	if c.isAtom() {
		return m.db.text(c)
	}
	if m.isString(c) {
		return m.stringText(c)
	}
	m.expect(m.isNumber(c), "atom", c)
	return m.number(c).Term().String()
}

// anyText accepts an atom, a number, a string, or a list of codes or characters.
func (m *Machine) anyText(c cell) string {
	if c == atomNil || m.isCons(c) {
		return m.listText(c)
	}
	return m.atomicText(c)
}

func (m *Machine) listText(list cell) string {
	if m.isString(list) {
		return m.stringText(list)
	}
	var text strings.Builder
	for _, item := range m.items(list) {
		if m.isInteger(item) {
			text.WriteRune(m.code(item))
		} else {
			text.WriteRune(m.character(item))
		}
	}
	return text.String()
}

func (m *Machine) isCharacter(c cell) bool {
	return c.isAtom() && len(m.db.text(c)) <= utf8.UTFMax && utf8.RuneCountInString(m.db.text(c)) == 1
}

func (m *Machine) character(c cell) rune {
	m.expect(m.isCharacter(c), "character", c)
	r, _ := utf8.DecodeRuneInString(m.db.text(c))
	return r
}

func (m *Machine) code(c cell) rune {
	code := m.smallInteger(c)
	if code < 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
		m.representationError("character_code")
	}
	return rune(code)
}

func (m *Machine) letter(r rune, kind spelling) cell {
	if kind == asChars {
		return m.newAtom(string(r))
	}
	return small(r)
}

func (m *Machine) spell(text string, kind spelling) cell {
	m.expectRoom(3 * cellBytes * utf8.RuneCountInString(text))
	letters := make([]cell, 0, len(text))
	for _, r := range text {
		letters = append(letters, m.letter(r, kind))
	}
	return m.list(letters)
}

func (m *Machine) parseNumber(text string) (cell, bool) {
	t, ok := term.ParseNumber(text)
	if !ok {
		return none, false
	}
	im := importer{Machine: m}
	return im.put(t), true
}

func (m *Machine) spellNumber(number, list cell, kind spelling) bool {
	if !number.isVar() {
		m.expect(m.isNumber(number), "number", number)
		if !m.isGround(list) {
			return m.unify(list, m.spell(m.atomicText(number), kind))
		}
	}
	parsed, ok := m.parseNumber(m.listText(list))
	if !ok {
		if kind == asChars && !m.isString(list) && slices.ContainsFunc(m.items(list), cell.isAtom) {
			for _, item := range m.items(list) {
				m.character(item)
			}
		}
		m.raise("syntax_error", m.atom("illegal_number"))
	}
	return m.unify(number, parsed)
}

// expectStrictAtoms refuses a number for an atom, under the flag iso.
func (m *Machine) expectStrictAtoms(args ...cell) {
	for _, arg := range args {
		if m.db.flags.iso && !arg.isVar() {
			m.atomText(arg)
		}
	}
}

func (t textType) concatenate(m *Machine, args []cell) bool {
	m.expectStrictAtoms(args...)
	if !args[0].isVar() && !args[1].isVar() {
		return t.is(m, args[2], t.take(m, args[0])+t.take(m, args[1]))
	}
	whole := t.take(m, args[2])
	if !args[0].isVar() {
		rest, ok := strings.CutPrefix(whole, t.take(m, args[0]))
		return ok && m.unify(args[1], t.give(m, rest))
	}
	if !args[1].isVar() {
		rest, ok := strings.CutSuffix(whole, t.take(m, args[1]))
		return ok && m.unify(args[0], t.give(m, rest))
	}
	split := 0
	return m.solutions(func(args []cell) (ok, more bool) {
		ok = m.unify(args[0], t.give(m, whole[:split])) && m.unify(args[1], t.give(m, whole[split:]))
		_, width := utf8.DecodeRuneInString(whole[split:])
		split += width
		return ok, width > 0
	})
}

// letters is a text that can be cut by the number of a character.
type letters struct {
	text    string
	offsets []int // nil if each character is one byte
}

func newLetters(text string) letters {
	l := letters{text: text}
	if count := utf8.RuneCountInString(text); count < len(text) {
		l.offsets = make([]int, 0, count+1)
		for offset := range text {
			l.offsets = append(l.offsets, offset)
		}
		l.offsets = append(l.offsets, len(text))
	}
	return l
}

func (l letters) count() int {
	if l.offsets == nil {
		return len(l.text)
	}
	return len(l.offsets) - 1
}

func (l letters) part(start, length int) string {
	if l.offsets == nil {
		return l.text[start : start+length]
	}
	return l.text[l.offsets[start]:l.offsets[start+length]]
}

// part is sub_atom(Atom, Before, Length, After, Sub).
func (t textType) part(m *Machine, args []cell) bool {
	m.expectStrictAtoms(args[0], args[4])
	whole := newLetters(t.take(m, args[0]))
	given := func(c cell) int {
		if c.isVar() {
			return -1
		}
		return m.natural(c)
	}
	before, length, after := given(args[1]), given(args[2]), given(args[3])
	wanted, isWanted := "", !args[4].isVar()
	if isWanted {
		wanted = t.take(m, args[4])
		length = utf8.RuneCountInString(wanted)
	}
	start, lastStart := 0, whole.count()-max(length, 0)-max(after, 0)
	if before >= 0 {
		start, lastStart = before, min(before, lastStart)
	} else if length >= 0 && after >= 0 {
		start = max(0, lastStart)
	}
	seek := func() bool {
		for isWanted && start <= lastStart && whole.part(start, length) != wanted {
			start++
		}
		return start <= lastStart
	}
	size := 0
	return seek() && m.solutions(func(args []cell) (ok, more bool) {
		if length >= 0 {
			size = length
		} else if after >= 0 {
			size = whole.count() - start - after
		}
		ok = m.unify(args[1], small(start)) && m.unify(args[2], small(size)) && m.unify(args[3], small(whole.count()-start-size)) &&
			(isWanted || m.unify(args[4], t.give(m, whole.part(start, size))))
		if size++; length >= 0 || after >= 0 || start+size > whole.count() {
			start, size = start+1, 0
		}
		return ok, seek()
	})
}

// joinOrSplit is atomic_list_concat(Parts, Separator, Atom).
func joinOrSplit(m *Machine, args []cell) bool {
	separator := m.atomicText(args[1])
	if m.isGround(args[0]) {
		var parts []string
		size := 0
		for i, item := range m.items(args[0]) {
			parts = append(parts, m.atomicText(item))
			size += len(parts[i]) + len(separator)
			m.expectRoom(size)
		}
		return m.isString(args[2]) && m.stringText(args[2]) == strings.Join(parts, separator) || m.unify(args[2], m.newAtom(strings.Join(parts, separator)))
	}
	whole := m.atomicText(args[2])
	if separator == "" {
		m.domainError("non_empty_atom", args[1])
	}
	m.expectRoom(3 * cellBytes * strings.Count(whole, separator))
	var parts []cell
	for part := range strings.SplitSeq(whole, separator) {
		parts = append(parts, m.newAtom(part))
	}
	return m.unify(args[0], m.list(parts))
}
