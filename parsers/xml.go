package parsers

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	xmlElement = regexp.MustCompile(`^<(!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)([\s>\[/])?`)
	// startTag matches what may follow the name of an element. Its group is empty if the text ends too soon.
	startTag = regexp.MustCompile(`^\s*(?:(/?>|[\w:.-]+\s*=)|[\w:.-]*\s*$)`)
)

// rootOf returns the name of the first element after an XML prolog, and whether that declared anything.
// It is not sure if the text ends too soon.
func rootOf(text []byte) (root string, declared, sure bool) {
	for {
		text = bytes.TrimLeft(text, " \t\r\n")
		var end string
		switch {
		case bytes.HasPrefix(text, []byte("<?")):
			end, declared = "?>", declared || bytes.HasPrefix(text, []byte("<?xml"))
		case bytes.HasPrefix(text, []byte("<!--")):
			end = "-->"
		default:
			match := xmlElement.FindSubmatch(text)
			if match == nil || match[3] == nil || string(match[2]) == "DOCTYPE" {
				return "", declared, len(text) > 0 && (text[0] != '<' || bytes.ContainsAny(text, ">\n"))
			}
			if tag := startTag.FindSubmatch(text[len(match[0])-1:]); match[1] == nil && (tag == nil || tag[1] == nil) {
				return "", declared, tag == nil
			}
			return string(match[2]), declared || match[1] != nil, true
		}
		var closed bool
		if _, text, closed = bytes.Cut(text, []byte(end)); !closed {
			return "", declared, false
		}
	}
}

// xmlRoot returns the root element of a file that is XML, and otherwise "". Text whose first sentence has some markup is not.
func (l *lines) xmlRoot() string {
	for {
		text := l.source.Unread()
		if len(l.ahead) > 0 {
			text = slices.Concat(bytes.Join(l.ahead, []byte("\n")), []byte("\n"), text)
		}
		root, declared, sure := rootOf(text)
		first, _, whole := bytes.Cut(text, []byte("\n"))
		switch isPair := bytes.Contains(first, bars); {
		case root == "tmx" || root == "xliff":
			return root
		case isPair || whole && isBlank(text):
			return ""
		case !sure && len(text) < maxRecordBytes && l.source.Await():
		case declared || slices.Contains([]string{"html", "srcset", "refset", "tstset", "mteval", "cesDoc", "cesAlign", "TEI"}, root):
			return cmp.Or(root, "?")
		default:
			return ""
		}
	}
}

// xmlFile feeds the lines of a file to a decoder, and bounds what one unit may take.
type xmlFile struct {
	*lines
	*xml.Decoder
	format    string // for messages
	pending   []byte
	midLine   bool
	unitBytes int // read since the last unit, with what entities may add
	longest   int // of the declared entities
}

func newXMLFile(l *lines, format string) *xmlFile {
	x := &xmlFile{lines: l, format: format}
	x.Decoder = xml.NewDecoder(x)
	// The lines are UTF-8 by now, whatever the declaration says. The usual entities stand in for those of an external DTD, which is never fetched.
	x.CharsetReader, x.Entity = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }, maps.Clone(xml.HTMLEntity)
	return x
}

// What XML 1.1 allows, and the decoder does not.
var (
	version11         = regexp.MustCompile(`^(\s*<\?xml\s+version\s*=\s*["']1\.)1`)
	controlReferences = regexp.MustCompile(`&#(?:0*(?:[1-8]|1[124-9]|2\d|3[01])|x0*(?i:[1-8bcef]|1[\da-f]));`)
)

// Read implements [io.Reader].
func (x *xmlFile) Read(buffer []byte) (int, error) {
	if len(x.pending) == 0 {
		piece, err := x.piece()
		if err != nil {
			return 0, err
		}
		if bytes.Contains(piece, []byte("<?xml")) {
			piece = version11.ReplaceAll(piece, []byte("${1}0"))
		}
		if bytes.Contains(piece, []byte("&#")) {
			piece = controlReferences.ReplaceAll(piece, []byte(" "))
		}
		if x.pending = bytes.Clone(piece); !x.midLine {
			x.pending = append(x.pending, '\n')
		}
	}
	n := copy(buffer, x.pending)
	x.unitBytes += n + x.longest*bytes.Count(x.pending[:n], []byte("&"))
	if x.pending = x.pending[n:]; x.unitBytes > maxRecordBytes*(1+min(x.longest, 7)) {
		return 0, errLongRecord
	}
	return n, nil
}

func (x *xmlFile) piece() ([]byte, error) {
	if len(x.ahead) > 0 || x.err != nil {
		return x.next()
	}
	if x.midLine {
		x.number-- // it is the same line that is being read
	}
	piece, ended, err := x.source.Piece()
	if err = x.placed(err); err == nil || x.midLine {
		x.number++
	}
	x.midLine = !ended
	return piece, err
}

// nextStart returns the next start tag, at whatever depth.
func (x *xmlFile) nextStart() (xml.StartElement, error) {
	for {
		x.unitBytes = 0
		token, err := x.Token()
		switch token := token.(type) {
		case xml.StartElement:
			return token, nil
		case xml.Directive:
			err = x.declareEntities(token)
		}
		if err != nil {
			return xml.StartElement{}, err
		}
	}
}

var entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')`)

// declareEntities keeps the text of each entity that a document type defines. One may use any that is declared, but not grow large by that.
func (x *xmlFile) declareEntities(doctype []byte) error {
	const longestEntity, deepest = 4096, 8
	open := entityDeclaration.FindAllSubmatch(doctype, -1)
	for range deepest {
		var later [][][]byte
		for _, entity := range open {
			name, value := string(entity[1]), string(entity[2])+string(entity[3])
			text, err := "", error(nil)
			if len(value) <= longestEntity {
				inner := xml.NewDecoder(strings.NewReader("<e>" + value + "</e>"))
				inner.Entity = x.Entity
				_, _ = inner.Token() // the start tag, or the same error again below
				text, err = (&xmlFile{Decoder: inner}).text()
			}
			if max(len(text), len(value)) > longestEntity || len(x.Entity) > len(xml.HTMLEntity)+mostFields {
				return fmt.Errorf("the entity %s is over %d bytes long, or one of over %d", name, longestEntity, mostFields)
			}
			if err != nil {
				later = append(later, entity)
			} else {
				x.Entity[name], x.longest = text, max(x.longest, len(text))
			}
		}
		open = later
	}
	return nil
}

// explain words an error of the decoder.
func (x *xmlFile) explain(err error) error {
	if _, named := errors.AsType[*Error](err); named || err == nil || errors.Is(err, io.EOF) {
		return err
	}
	cause := "cannot read this " + x.format + ": " + err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		if cause = "broken " + x.format + ": " + syntax.Msg + "; export it again"; strings.Contains(syntax.Msg, "character entity") {
			cause = syntax.Msg + ": the file does not declare its text, and no other file is read; put the text in its place"
		}
	}
	return &Error{File: x.name, Line: max(x.number, 1), Cause: cause}
}

func attribute(element xml.StartElement, name string) string {
	for _, each := range element.Attr {
		if each.Name.Local == name {
			return each.Value
		}
	}
	return ""
}

// children visits the child elements of the one that has just started, up to its end. Visit must read each to its end.
func (x *xmlFile) children(visit func(xml.StartElement) error) error {
	for {
		token, err := x.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// text returns the text of the element that has just started, without its codes.
func (x *xmlFile) text() (string, error) { return x.inline(nil) }

// breakingCode matches the formatting codes of HTML and RTF that part words.
var breakingCode = regexp.MustCompile(`(?i)<\/?(br|p|div|li|t[dhr]|h[1-6]|w:(br|tab))\b|\\(par|line|tab|n)\b`)

// inline reads what TMX and XLIFF allow within a sentence. A placeholder parts the words beside it, and a code
// that only formats does not. Any other element keeps its text, and marked, if it is not nil, is told of each as it ends.
func (x *xmlFile) inline(marked func(element xml.StartElement, text string)) (string, error) {
	type opened struct {
		element xml.StartElement
		from    int
	}
	var open []opened
	var text segment
	for {
		token, err := x.Token()
		switch token := token.(type) {
		case xml.CharData:
			text.add(string(token))
		case xml.StartElement:
			switch token.Name.Local {
			case "ph", "x", "bpt", "ept", "it", "ut":
				var code string
				code, err = x.code()
				text.parted = text.parted || token.Name.Local == "ph" || token.Name.Local == "x" || breakingCode.MatchString(code)
			case "cp":
				if r, err := strconv.ParseUint(attribute(token, "hex"), 16, 21); err == nil && !unicode.IsControl(rune(r)) {
					text.add(string(rune(r)))
				}
				text.parted, err = true, x.Skip()
			default:
				open, text.parted = append(open, opened{token, text.Len()}), text.parted || token.Name.Local == "br"
			}
		case xml.EndElement:
			if len(open) == 0 {
				return text.String(), nil
			}
			if last := open[len(open)-1]; marked != nil {
				marked(last.element, text.String()[last.from:])
			}
			open = open[:len(open)-1]
		}
		if err != nil {
			return "", err
		}
	}
}

// code returns the formatting code in the element that has just started. A text of its own within that, such as a footnote, is no part of the sentence.
func (x *xmlFile) code() (string, error) {
	var code strings.Builder
	for {
		token, err := x.Token()
		switch token := token.(type) {
		case xml.CharData:
			code.Write(token)
		case xml.StartElement:
			if err = x.Skip(); token.Name.Local == "sub" && x.lines != nil {
				x.warnOnce(x.number, "the text of a <sub>, such as a footnote, is no part of its sentence, and is left out")
			}
		case xml.EndElement:
			return code.String(), nil
		}
		if err != nil {
			return "", err
		}
	}
}

// segment is the text of a sentence so far.
type segment struct {
	strings.Builder
	parted bool // a placeholder stands at its end
}

func (s *segment) add(text string) {
	last, _ := utf8.DecodeLastRuneInString(s.String())
	first, _ := utf8.DecodeRuneInString(text)
	if s.parted && s.Len() > 0 && !unicode.In(last, unicode.White_Space, unicode.Ps, unicode.Pi) && unicode.In(first, unicode.L, unicode.N, unicode.Ps) {
		s.WriteByte(' ')
	}
	s.WriteString(text)
	s.parted = s.parted && text == ""
}
