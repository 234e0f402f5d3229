package sentences

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/segment"
	"github.com/hornalign/hornalign/parsers"
)

// Beads is the format of lines such as "[3, 4]:[3]", which count sentences from 0.
const Beads parsers.Format = "beads"

// Formats lists those that a [Writer] has.
func Formats() []parsers.Format {
	return []parsers.Format{parsers.Bitext, parsers.TSV, parsers.JSONL, Beads}
}

// Writer writes a line for each bead. One with no counterpart has an empty side.
type Writer struct {
	To      io.Writer
	Format  parsers.Format
	written bool
}

// jsonBead is a line of JSON Lines.
type jsonBead struct {
	Source          string      `json:"source"`
	Target          string      `json:"target"`
	Score           json.Number `json:"score"`
	Document        string      `json:"document,omitempty"`
	SourceSentences []int       `json:"source_sentences"`
	TargetSentences []int       `json:"target_sentences"`
}

// Write writes the beads of a document, whose name may be "". In the format [Beads], a blank line parts it from the one before.
func (w *Writer) Write(name string, d Document, beads []Bead) (err error) {
	if w.Format == Beads && w.written {
		_, err = fmt.Fprintln(w.To)
	}
	w.written = true
	table, encoder := parsers.Writer{To: w.To, Format: w.Format, Fields: []string{"score"}}, json.NewEncoder(w.To)
	if encoder.SetEscapeHTML(false); name != "" {
		table.Fields = append(table.Fields, "document")
	}
	for _, bead := range beads {
		if err != nil {
			break
		} else if min(bead.Source.Start, bead.Target.Start) < 0 || bead.Source.End > len(d.Source) || bead.Target.End > len(d.Target) {
			return fmt.Errorf("the bead %v is not within its document", bead)
		}
		line := jsonBead{Score: json.Number(strconv.FormatFloat(float64(bead.Score), 'f', 3, 32)), Document: name}
		line.Source, line.SourceSentences = textOf(d.Source, bead.Source)
		line.Target, line.TargetSentences = textOf(d.Target, bead.Target)
		switch w.Format {
		case Beads:
			_, err = fmt.Fprintln(w.To, strings.ReplaceAll(fmt.Sprintf("%d:%d", line.SourceSentences, line.TargetSentences), " ", ", "))
		case parsers.JSONL:
			err = encoder.Encode(line)
		default:
			fields := []bitext.Field{{Name: "score", Value: string(line.Score)}, {Name: "document", Value: name}}
			err = table.Write(parsers.Record{Pair: bitext.Pair{Source: spaced(line.Source), Target: spaced(line.Target), Metadata: &bitext.Metadata{Fields: fields}}})
		}
	}
	return err
}

func textOf(sentences []Sentence, span bitext.Span) (string, []int) {
	texts, numbers := []string{}, []int{}
	for at := span.Start; at < span.End; at++ {
		text := strings.Join(sentences[at].Words, " ")
		if surface := sentences[at].Surface; surface != nil {
			text = strings.TrimSpace(surface.Text)
		}
		texts, numbers = append(texts, text), append(numbers, at)
	}
	return segment.Join(texts), numbers
}

func spaced(text string) bitext.Sentence {
	return bitext.Sentence{Words: strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\t' })}
}
