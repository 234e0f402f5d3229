package aligners

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// scoredRecord is a line of JSON.
type scoredRecord struct {
	parsers.JSONRecord
	Confidence []float64 `json:"confidence"`
	Score      float64   `json:"score"`
}

// Write writes a line for each pair: its links or, in [parsers.JSONL], also its words,
// the confidence of each link and the score of the pair.
func Write(w io.Writer, format parsers.Format, corpus bitext.Corpus, alignments []Alignment) error {
	if format != parsers.Links && format != parsers.JSONL {
		return &OptionError{"format", fmt.Errorf("alignments are written as %s or %s, not %q", parsers.Links, parsers.JSONL, format)}
	}
	if len(alignments) != len(corpus) {
		return fmt.Errorf("%w: there are %d alignments for %d pairs", bitext.ErrLink, len(alignments), len(corpus))
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	var line []byte
	for k, alignment := range alignments {
		var err error
		if format == parsers.Links {
			line = append(alignment.Links.Append(line[:0]), '\n')
			_, err = w.Write(line)
		} else if err = corpus[k].Check(alignment.Links...); err == nil {
			err = encoder.Encode(newScoredRecord(corpus[k], alignment))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func newScoredRecord(pair bitext.Pair, alignment Alignment) scoredRecord {
	round := func(p float64) float64 { return math.Round(p*1e4) / 1e4 }
	record := scoredRecord{
		JSONRecord: parsers.NewJSONRecord(parsers.Record{Pair: pair, Links: bitext.Gold{Sure: alignment.Links, Possible: alignment.Links}}),
		Confidence: []float64{}, Score: round(alignment.Score(pair)),
	}
	for _, confidence := range alignment.Confidence {
		record.Confidence = append(record.Confidence, round(float64(confidence)))
	}
	return record
}
