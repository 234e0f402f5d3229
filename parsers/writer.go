package parsers

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// Format is a way to write records.
type Format string

// The formats. Those of one side write the source.
const (
	Links          Format = "links"    // i-j lines
	Bitext         Format = "bitext"   // source ||| target
	TSV            Format = "tsv"      // source, target and links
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
	return []Format{Links, SharedTask, TSV, JSONL, GIZA, Bitext, TMX, Text, SharedTaskText, CoNLLU}
}

// Writer writes records in one format.
type Writer struct {
	Format    Format
	OneBased  bool      // for Links and TSV, which then mark a possible link with "p"
	Languages [2]string // for TMX
	To        io.Writer

	written int
	buffer  []byte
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
	out := w.start()
	w.written++
	source, target := record.Pair.Source, record.Pair.Target
	switch w.Format {
	case Links:
		out = append(w.appendLinks(out, record.Links), '\n')
	case Bitext:
		out = fmt.Appendf(out, "%s ||| %s\n", joinWords(source), joinWords(target))
	case TSV:
		out = append(w.appendLinks(fmt.Appendf(out, "%s\t%s\t", joinWords(source), joinWords(target)), record.Links), '\n')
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
	if w.Format != TMX {
		return nil
	}
	_, err := w.To.Write(append(w.start(), tmxFoot...))
	return err
}

func (w *Writer) start() []byte {
	if w.Format == TMX && w.written == 0 {
		return fmt.Appendf(nil, tmxHead, escapeXML(w.Languages[0]))
	}
	return w.buffer[:0]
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
var unbroken = strings.NewReplacer(" ", "\u00a0", "\t", "\u00a0", "\n", "\u00a0", "\r", "\u00a0", "|||", "¦¦¦")

func joinWords(sentence bitext.Sentence) string {
	words := make([]string, sentence.Len())
	for i, word := range sentence.Words {
		words[i] = cmp.Or(unbroken.Replace(word), "_")
	}
	return strings.Join(words, " ")
}

func appendCoNLLU(out []byte, number int, sentence bitext.Sentence, links bitext.Gold) []byte {
	var joined strings.Builder
	var rows []byte
	i := 0
	for _, token := range sentence.Tokens() {
		spacing := ""
		if token.Tight {
			spacing = noSpace
		}
		if len(token.Words) > 1 {
			rows = fmt.Appendf(rows, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s\n", i+1, i+len(token.Words), token.Form, cmp.Or(spacing, "_"))
			spacing = ""
		}
		for range token.Words {
			rows = appendRow(rows, sentence, i, spacing, links)
			i++
		}
		if joined.WriteString(token.Form); !sentence.Parsed() || !strings.Contains(sentence.Tree[i-1].Misc, noSpace) {
			joined.WriteByte(' ')
		}
	}
	text := joined.String()
	if sentence.Surface != nil {
		text = sentence.Surface.Text
	}
	return fmt.Appendf(out, "# sent_id = %d\n%s%s\n%s\n", number, textComment, oneLine.Replace(strings.TrimSpace(text)), rows)
}

var oneLine = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

func appendRow(row []byte, sentence bitext.Sentence, i int, spacing string, links bitext.Gold) []byte {
	node, head := bitext.Node{}, "_"
	if sentence.Parsed() {
		node = sentence.Tree[i]
	}
	if node.Head != bitext.NoHead && sentence.Parsed() || node.Rel != "" {
		head = strconv.Itoa(node.Head + 1)
	}
	if !strings.Contains(node.Misc, spacing) {
		node.Misc = strings.TrimPrefix(node.Misc+"|"+spacing, "|")
	}
	if len(links.Possible) > 0 || strings.Contains(node.Misc, "Align") {
		node.Misc = withLinks(node.Misc, i, links)
	}
	row = strconv.AppendInt(row, int64(i+1), 10)
	for _, cell := range [...]string{sentence.Words[i], node.Lemma, node.UPOS, node.XPOS, node.Feats, head, node.Rel, "", node.Misc} {
		row = append(append(row, '\t'), cmp.Or(cell, "_")...)
	}
	return append(row, '\n')
}

// InertCell returns a cell of a table that no spreadsheet runs as a formula: one that looks like one gets an apostrophe in front.
func InertCell(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
