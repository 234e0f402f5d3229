package parsers

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

// Format is a way to write records.
type Format string

// The formats. Those of one side write the source.
const (
	Links          Format = "links"    // i-j lines
	Bitext         Format = "bitext"   // source ||| target
	TSV            Format = "tsv"      // source, target and links, and then the Fields of the [Writer]
	CSV            Format = "csv"      // the same under a header, with the id first
	JSONL          Format = "jsonl"    // see JSONRecord
	GIZA           Format = "a3"       // GIZA++'s A3; sure links only
	TMX            Format = "tmx"      // no links
	SharedTask     Format = "wpt"      // the links of the HLT-NAACL 2003 shared task
	SharedTaskText Format = "wpt-text" // one side of it
	Text           Format = "text"     // one side
	CoNLLU         Format = "conllu"   // one side, with its links in MISC
)

// Formats lists the formats.
func Formats() []Format {
	return []Format{Links, SharedTask, TSV, CSV, JSONL, GIZA, Bitext, TMX, Text, SharedTaskText, CoNLLU}
}

// Writer writes records in one format.
type Writer struct {
	Format    Format
	OneBased  bool      // for Links and TSV, which then mark a possible link with "p"
	Languages [2]string // for TMX
	To        io.Writer
	// Fields are those that TSV and CSV get a column for: see [FieldNames].
	Fields []string
	// Warn hears, once for each cause, of what the format cannot hold. It may be nil.
	Warn func(error)

	written int
	buffer  []byte
	warned  map[string]bool
}

// Write writes the next record.
func (w *Writer) Write(record Record) error {
	var placed bitext.Links // other formats write a link as it is, even with no words
	if w.Format == GIZA {
		placed = record.Links.Sure
	}
	if err := record.Pair.Check(placed...); err != nil {
		return &bitext.PairError{Pair: w.written, Err: err}
	}
	w.warnOfLosses(record)
	out := w.start()
	w.written++
	source, target := record.Pair.Source, record.Pair.Target
	switch w.Format {
	case Links:
		out = append(w.appendLinks(out, record.Links), '\n')
	case Bitext:
		out = fmt.Appendf(out, "%s ||| %s\n", joinWords(source), joinWords(target))
	case TSV:
		out = w.appendLinks(fmt.Appendf(out, "%s\t%s\t", joinWords(source), joinWords(target)), record.Links)
		for _, name := range w.Fields {
			out = append(append(out, '\t'), onOneLine(fieldOf(record.Pair, name))...)
		}
		out = append(out, '\n')
	case CSV:
		out = w.appendCSV(out, joinWords(source), joinWords(target), string(w.appendLinks(nil, record.Links)), func(name string) string { return fieldOf(record.Pair, name) })
	case JSONL:
		encoder := json.NewEncoder(w.To)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(NewJSONRecord(record))
	case GIZA:
		out = appendGIZA(out, w.written, record)
	case TMX:
		out = appendTMX(out, w.Languages, record)
	case SharedTask:
		for _, link := range record.Links.Possible {
			out = fmt.Appendf(out, "%04d %d %d %c\n", w.written, link.Source+1, link.Target+1, mark(record.Links, link, "SP"))
		}
	case SharedTaskText:
		out = fmt.Appendf(out, "<s snum=%04d> %s </s>\n", w.written, joinWords(source))
	case Text:
		out = append(append(out, joinWords(source)...), '\n')
	case CoNLLU:
		out = appendCoNLLU(out, w.written, source, record.Links)
	default:
		return fmt.Errorf("unknown format %q", w.Format)
	}
	w.buffer = out
	_, err := w.To.Write(out)
	return err
}

// Close ends the file, and leaves To open.
func (w *Writer) Close() error {
	out := w.start()
	if w.Format == TMX {
		out = append(out, tmxFoot...)
	} else if len(out) == 0 {
		return nil
	}
	_, err := w.To.Write(out)
	return err
}

func (w *Writer) start() []byte {
	if w.Format == TMX && w.written == 0 {
		return fmt.Appendf(nil, tmxHead, escapeXML(w.Languages[0]))
	}
	if w.Format == CSV && w.written == 0 {
		// By the mark a spreadsheet knows UTF-8.
		return w.appendCSV([]byte("\ufeff"), "source", "target", "links", func(name string) string {
			if headingOf(name).role.isText() || headingOf(name).role == linksRole {
				return "other " + name // or it would be read back as one of ours
			}
			return name
		})
	}
	return w.buffer[:0]
}

func fieldOf(pair bitext.Pair, name string) string {
	if at := slices.IndexFunc(pair.Fields(), func(field bitext.Field) bool { return field.Name == name }); at >= 0 {
		return pair.Fields()[at].Value
	}
	return ""
}

// appendCSV writes a row. One with nothing in it has quotes, by which it is told from an empty row.
func (w *Writer) appendCSV(out []byte, source, target, links string, field func(name string) string) []byte {
	cells := []string{source, target, links}
	for _, name := range w.Fields {
		if name == bitext.IDField {
			cells = slices.Insert(cells, 0, field(name))
		} else {
			cells = append(cells, field(name))
		}
	}
	empty := strings.Join(cells, "") == ""
	for at, cell := range cells {
		if _, err := strconv.ParseFloat(cell, 64); err != nil {
			cell = InertCell(onOneLine(cell))
		}
		if cells[at] = cell; empty || strings.ContainsAny(cell, `",;`) {
			cells[at] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return append(append(out, strings.Join(cells, ",")...), '\n')
}

func (w *Writer) warnOfLosses(record Record) {
	warn := func(cause string) {
		if w.warned == nil {
			w.warned = map[string]bool{}
		}
		if w.Warn != nil && !w.warned[cause] {
			w.warned[cause] = true
			w.Warn(&bitext.PairError{Pair: w.written, Err: errors.New(cause)})
		}
	}
	words := record.Pair.Source.Words
	switch w.Format {
	case Bitext, TSV, GIZA:
		words = slices.Concat(words, record.Pair.Target.Words)
	case Text, SharedTaskText:
	default:
		return
	}
	if slices.ContainsFunc(words, func(word string) bool {
		return strings.ContainsFunc(word, unicode.IsSpace) || strings.ContainsFunc(word, isBreaking)
	}) {
		warn("a word has a space in it, which is written as a no-break space; programs such as eflomal split there too, and would count other positions than ours")
	}
	if w.Format != GIZA {
		return
	}
	if turned := record.Links.Sure.Reversed(); len(slices.CompactFunc(slices.Clone(turned), func(a, b bitext.Link) bool { return a.Source == b.Source })) < len(turned) {
		warn("a target word has several links, and A3 is meant to give it one; programs such as giza2bal.pl keep only the last, so give them links of one direction")
	}
	if len(record.Links.Possible) > len(record.Links.Sure) {
		warn("A3 cannot hold a possible link, so those are left out")
	}
}

// mark returns the first of two marks for a sure link, and the second for a possible one.
func mark(links bitext.Gold, link bitext.Link, marks string) byte {
	if links.Sure.Has(link) {
		return marks[0]
	}
	return marks[1]
}

func (w *Writer) appendLinks(out []byte, links bitext.Gold) []byte {
	base, marks := 0, "-?"
	if w.OneBased {
		base, marks = 1, "-p"
	}
	for k, link := range links.Possible {
		if k > 0 {
			out = append(out, ' ')
		}
		out = fmt.Appendf(out, "%d%c%d", link.Source+base, mark(links, link, marks), link.Target+base)
	}
	return out
}

// unbroken keeps a word one word in text: spaces become no-break spaces, and
// the separator broken bars.
func unbroken(word string) string {
	return strings.ReplaceAll(strings.ReplaceAll(onOneLine(word), " ", "\u00a0"), "|||", "¦¦¦")
}

// isBreaking is true of what some program takes for the end of a cell, a line or a file.
func isBreaking(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }

func onOneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if isBreaking(r) {
			return ' '
		}
		return r
	}, text)
}

func joinWords(sentence bitext.Sentence) string {
	words := make([]string, sentence.Len())
	for i, word := range sentence.Words {
		words[i] = cmp.Or(unbroken(word), "_")
	}
	return strings.Join(words, " ")
}

// InertCell returns a cell of a table that no spreadsheet runs as a formula: one that looks like one gets an apostrophe in front.
func InertCell(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
