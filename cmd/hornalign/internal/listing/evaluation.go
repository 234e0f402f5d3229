package listing

import (
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/parsers/depparse"
)

// Evaluation is an [evaluate.Result].
type Evaluation evaluate.Result

func (e Evaluation) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "AER %.1f on %d pairs: %d links found; the gold has %d sure and %d more possible\n\n",
		e.AER, e.Pairs, e.Found, e.Sure, e.Possible-e.Sure)
	const heading, row = "%-16s %9s %7s %6s", "%-16s %9.1f %7.1f %6.1f"
	fmt.Fprintf(&text, heading+"\n", "", "precision", "recall", "F")
	fmt.Fprintf(&text, row+"\n", "Och and Ney", e.Precision, e.Recall, e.F)
	fmt.Fprintf(&text, row+"\n", "sure links", e.SurePrecision, e.Recall, e.SureF)
	fmt.Fprintf(&text, row+"\n", "possible links", e.Precision, e.PossibleRecall, e.PossibleF)
	part := func(name string, p *evaluate.Part) {
		if p != nil {
			fmt.Fprintf(&text, row+" %6.1f %7d %7d\n", name, p.Precision, p.Recall, p.F, p.AER, p.Found, p.Sure)
		}
	}
	if e.SingleWord != nil {
		fmt.Fprintf(&text, "\n"+heading+" %6s %7s %7s\n", "", "precision", "recall", "F", "AER", "found", "sure")
	}
	part("single-word", e.SingleWord)
	part("multi-word", e.MultiWord)
	part("with null links", e.WithNulls)
	for _, tag := range e.Tags {
		part(tag.Tag, &tag.Part)
	}
	if b := e.Bootstrap; b != nil {
		fmt.Fprintf(&text, "\nAER %.1f against %.1f: difference %+.2f, 95%% interval %+.2f to %+.2f, p = %.4f (%d samples)\n",
			e.AER, b.OtherAER, b.Difference, b.Low, b.High, b.P, b.Samples)
	}
	return text.String()
}

// ParserScores are [depparse.Scores].
type ParserScores depparse.Scores

func (s ParserScores) String() string {
	return fmt.Sprintf(`sentences     %6d
words         %6d
segmentation  %6.2f
UPOS          %6.2f
XPOS          %6.2f
features      %6.2f
lemma         %6.2f
UAS           %6.2f
LAS           %6.2f
full LAS      %6.2f
`, s.Sentences, s.Words, s.Segmentation, s.UPOS, s.XPOS, s.Feats, s.Lemma, s.UAS, s.LAS, s.FullLAS)
}
