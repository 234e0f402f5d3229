package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/bitext"
)

var (
	poKeyword = regexp.MustCompile(`^\s*(msgctxt|msgid_plural|msgid|msgstr(?:\[\d{1,2}\])?)\s*(".*)`)
	poString  = regexp.MustCompile(`^\s*"((?:[^"\\]|\\.)*)"\s*$`)
	poEscape  = regexp.MustCompile(`\\(?:[0-7]{1,3}|x[0-9a-fA-F]{1,2}|.)`)
)

// looksLikePO reports whether the first line that is no comment starts a message of gettext.
func looksLikePO(l *lines) bool {
	for n := 0; ; n++ {
		line, ok := l.peek(n)
		if !ok || n == 0 && (bytes.Contains(line, bars) || bytes.Contains(line, tab)) && !poKeyword.Match(line) {
			return false
		}
		if !isBlank(line) && line[0] != '#' {
			match := poKeyword.FindSubmatch(line)
			return match != nil && poString.Match(match[2])
		}
	}
}

// poMessage is an entry of a PO file.
type poMessage struct {
	texts  map[string][]byte // by keyword
	fields fields
	fuzzy  bool
	line   int
}

// poReader gives a pair for each message, and a second for its plural.
type poReader struct {
	file   *pairFile
	plural *poMessage
}

func (r *poReader) record() (Record, error) {
	if m := r.plural; m != nil {
		r.plural = nil
		return r.pair(m, "msgid_plural", "msgstr[1]")
	}
	for {
		m, err := r.message()
		if err != nil {
			return Record{}, err
		}
		if _, inContext := m.texts["msgctxt"]; len(m.texts["msgid"]) == 0 && !inContext {
			continue // the header
		}
		m.fields.add("context", string(m.texts["msgctxt"]))
		if _, has := m.texts["msgid_plural"]; !has {
			return r.pair(m, "msgid", "msgstr")
		}
		if _, has := m.texts["msgstr[1]"]; has { // a language may have just one form
			r.plural = m
		}
		return r.pair(m, "msgid", "msgstr[0]")
	}
}

func (r *poReader) pair(m *poMessage, source, target string) (Record, error) {
	text := func(keyword string) []byte {
		return norm.NFC.Bytes([]byte(unwrapped.Replace(strings.ToValidUTF8(string(m.texts[keyword]), "\ufffd"))))
	}
	translation, own := text(target), slices.Clone(m.fields)
	if m.fuzzy && len(translation) > 0 {
		r.file.warnOnce(m.line, "a fuzzy translation is a guess that gettext does not use, so its pair is read with no target; remove the flag from those that are right")
		own.add("fuzzy", string(translation))
		translation = nil
	}
	pair, err := r.file.pair(text(source), translation)
	pair.Metadata = own.metadata()
	return Record{Pair: pair}, err
}

// message reads an entry. After a fault it reads on to the entry's end.
func (r *poReader) message() (m *poMessage, fault error) {
	m = &poMessage{texts: map[string][]byte{}}
	keyword, size := "", 0
	for {
		line, more := r.file.peek(0)
		match := poKeyword.FindSubmatch(line)
		line = bytes.TrimSpace(line)
		translated := strings.HasPrefix(keyword, "msgstr")
		if keyword != "" && !more || translated && (bytes.HasPrefix(line, []byte("#")) || match != nil && !bytes.HasPrefix(match[1], []byte("msgstr"))) {
			if _, has := m.texts["msgid"]; fault == nil && (!translated || !has) {
				fault = as(ErrBadPair, r.file.faultAt(m.line, "the message needs a msgid and a msgstr; mend it"))
			}
			return m, fault
		}
		if _, err := r.file.next(); errors.Is(err, io.EOF) && fault != nil {
			return nil, fault
		} else if err != nil {
			return nil, err
		}
		switch {
		case isBlank(line):
			continue
		case line[0] == '#':
			m.addComment(string(line))
			continue
		case match != nil:
			keyword, line, m.line = string(match[1]), match[2], cmp.Or(m.line, r.file.number)
		}
		text := poString.FindSubmatch(line)
		_, repeated := m.texts[keyword]
		switch size += len(line); {
		case fault != nil:
		case size > maxRecordBytes:
			fault = r.file.fault("%v", errLongRecord)
		case text == nil || keyword == "" || match != nil && repeated:
			fault = as(ErrBadPair, r.file.fault("not a line of PO: a comment, or msgid or msgstr and a string in quotes, is due; mend it"))
		default:
			m.texts[keyword] = append(m.texts[keyword], poEscape.ReplaceAllFunc(text[1], unescapePO)...)
		}
	}
}

func (m *poMessage) addComment(line string) {
	const longest = 1000 // references may go on for pages
	mark, text, _ := strings.Cut(line, " ")
	switch name := map[string]string{"#:": "reference", "#.": "comment", "#": "note"}[mark]; {
	case strings.HasPrefix(mark, "#~"): // what stood above belongs to an obsolete message
		m.fields, m.fuzzy = nil, false
	case strings.HasPrefix(mark, "#,"):
		m.fuzzy = m.fuzzy || strings.Contains(line, "fuzzy")
	case name != "" && !slices.ContainsFunc(m.fields, func(f bitext.Field) bool { return f.Name == name && len(f.Value) > longest }):
		m.fields.add(name, text)
	}
}

func unescapePO(escape []byte) []byte {
	digits, base := escape[1:], 8
	if escape[1] == 'x' {
		digits, base = escape[2:], 16
	}
	if value, err := strconv.ParseUint(string(digits), base, 8); err == nil {
		return []byte{max(byte(value), ' ')}
	}
	if bytes.ContainsAny(escape[1:], "ntrabfv") {
		return []byte(" ")
	}
	return escape[1:]
}
