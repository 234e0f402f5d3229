// Package listing turns what the library finds into records, which go out
// as JSON, as CSV, or as text for a terminal.
package listing

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
)

// WordLink is a link with its words.
type WordLink struct {
	Link   string `json:"link"` // as in "3-4"
	Source string `json:"source"`
	Target string `json:"target"`
}

func wordLink(pair bitext.Pair, link bitext.Link) WordLink {
	return WordLink{link.String(), pair.Source.Words[link.Source], pair.Target.Words[link.Target]}
}

func optionalLink(pair bitext.Pair, link *bitext.Link) *WordLink {
	if link == nil {
		return nil
	}
	return new(wordLink(pair, *link))
}

func anchorOf(pair bitext.Pair, reason inspect.Reason) *WordLink {
	if !reason.Anchored {
		return nil
	}
	return new(wordLink(pair, reason.Anchor))
}

func (l WordLink) words() string { return isolate(l.Source) + " – " + isolate(l.Target) }

func (l WordLink) String() string { return l.Link + " " + l.words() }

// The marks around text whose direction must not spread to its neighbours.
const isolateStart, isolateEnd = "\u2068", "\u2069"

// isolate keeps right-to-left words from reordering the rest of a line.
func isolate(text string) string {
	text = printable(text)
	if strings.ContainsFunc(text, func(r rune) bool {
		return unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Nko)
	}) {
		return isolateStart + text + isolateEnd
	}
	return text
}

// printable spells out the characters that a terminal would obey.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// runningText joins words, with no space beside Chinese or Japanese.
func runningText(words []string) string {
	unspaced := func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) || r >= 0x3000 && r <= 0x303f || r >= 0xff00 && r <= 0xffef
	}
	var text []rune
	for _, word := range words {
		letters := []rune(word)
		if len(text) > 0 && len(letters) > 0 && !unspaced(text[len(text)-1]) && !unspaced(letters[0]) {
			text = append(text, ' ')
		}
		text = append(text, letters...)
	}
	return string(text)
}

// cells measures as a Western terminal does, whatever the locale, so that the output is the same everywhere.
var (
	cells     = runewidth.Condition{StrictEmojiNeutral: true}
	unisolate = strings.NewReplacer(isolateStart, "", isolateEnd, "")
)

// page is text under construction.
type page struct{ strings.Builder }

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// table writes rows in columns. Layout has "l" or "r" for each column: the side that it keeps to.
func (p *page) table(indent, layout string, rows [][]string) {
	widths := make([]int, len(layout))
	width := func(cell string) int { return cells.StringWidth(unisolate.Replace(cell)) }
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], width(cell))
		}
	}
	for _, row := range rows {
		var padded []string
		for column, cell := range row {
			switch padding := strings.Repeat(" ", widths[column]-width(cell)); {
			case widths[column] == 0:
			case layout[column] == 'r':
				padded = append(padded, padding+cell)
			default:
				padded = append(padded, cell+padding)
			}
		}
		p.line("%s", strings.TrimRight(indent+strings.Join(padded, "  "), " "))
	}
}

func counted(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", number, noun)
}

var scoreHeadings = []string{"precision", "recall", "F", "AER", "sure F"}

func scoreCells(s bitext.Scores) (cells []string) {
	for _, score := range [...]float64{s.Precision, s.Recall, s.F, s.AER, s.SureF} {
		cells = append(cells, fmt.Sprintf("%.1f", score))
	}
	return cells
}

// Curve is the points of a learning curve.
type Curve []inspect.Point

func (c Curve) String() string {
	rows := [][]string{append([]string{"pairs", "rules"}, scoreHeadings...)}
	for _, point := range c {
		rows = append(rows, append([]string{fmt.Sprint(point.Pairs), fmt.Sprint(point.Rules)}, scoreCells(point.Scores)...))
	}
	var p page
	p.table("", "rrrrrrr", rows)
	return p.String()
}
