package aligners_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestScore(t *testing.T) {
	for text, want := range map[string]float64{
		"ab cd ||| ef gh":             0.8,
		"Ab cd ||| ab cd":             0, // a copy
		"ab cd ||| ab gh":             0.8,
		"12 . ||| 12 .":               0.8,
		"ab cd ef gh ij kl ||| mn op": 0.4 * (4.0 / 9) * (4.0 / 9), // a third of one side is linked, and all of the other
	} {
		alignment := aligners.Alignment{Links: testcorpus.Links(t, "0-0 1-1")[0], Confidence: []float32{0.8, 0.8}}
		assert.InDelta(t, want, alignment.Score(testcorpus.Text(t, text)[0]), 1e-6, text)
	}
}

// spoiled returns a corpus in which some pairs are no translations, and says what is wrong with each.
func spoiled(corpus bitext.Corpus) (noisy bitext.Corpus, faults []string) {
	for k, pair := range corpus {
		fault := map[int]string{0: "Shuffled", 1: "Truncated", 2: "Copied"}[k%20]
		switch fault {
		case "Shuffled":
			pair.Target = corpus[(k+len(corpus)/2)%len(corpus)].Target
		case "Truncated":
			pair.Target.Words = pair.Target.Words[:max(pair.Target.Len()/2, 1)]
		case "Copied":
			pair.Target = pair.Source
		}
		if noisy, faults = append(noisy, pair), append(faults, fault); k%100 == 3 {
			pair.Target = corpus[(k+len(corpus)/3)%len(corpus)].Target
			noisy, faults = append(noisy, slices.Repeat(bitext.Corpus{pair}, 10)...), append(faults, slices.Repeat([]string{"Wrong, ten times over"}, 10)...)
		}
	}
	return noisy, faults
}

func TestTheScoreIsAFilter(t *testing.T) {
	for name, row := range map[string]string{"hansards": "Hansards", "xlwa-en-et": "English–Estonian", "pud-en-zh": "English–Chinese"} {
		corpus, faults := spoiled(testcorpus.Load(t, name).TextOnly().Corpus)
		model, scores := fit(t, guided.New(guided.Options{}), corpus), map[string][]float64{}
		for k, pair := range corpus {
			alignment, err := model.Align(t.Context(), pair)
			require.NoError(t, err)
			scores[faults[k]] = append(scores[faults[k]], alignment.Score(pair))
		}
		good := scores[""]
		delete(scores, "")
		for fault, bad := range scores {
			area := 0.0 // the chance that a good pair outscores a bad one
			for _, b := range bad {
				for _, g := range good {
					area += map[bool]float64{true: 1}[g > b] + map[bool]float64{true: 0.5}[g == b]
				}
			}
			testenv.Published(t, "docs/aligning.md").Cell(row, fault, 100*area/float64(len(good)*len(bad)))
		}
	}
}
