package maxent_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/aligners/maxent"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// report gives the AER of a model on the gold pairs after the first so many.
func report(b *testing.B, name string, data testcorpus.Data, first int, fit func() (aligners.Model, error)) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			model, err := fit()
			require.NoError(b, err)
			b.ReportMetric(data.Slice(first, len(data.Gold)).Score(alignAll(b, model, data.Corpus[first:len(data.Gold)])).AER, "AER")
		}
	})
}

func reportMaxent(b *testing.B, name string, data testcorpus.Data, first int, options maxent.Options) {
	report(b, name, data, first, func() (aligners.Model, error) {
		return maxent.Train(b.Context(), data.Corpus, data.Slice(0, first), options)
	})
}

// BenchmarkAblations gives the figures of docs/papers.md for pud-en-ar.
func BenchmarkAblations(b *testing.B) {
	data, paper := testcorpus.Load(b, "pud-en-ar"), maxent.PaperOptions()
	paper.WordNet = systemWordNet(b)
	report(b, "ibm1", data, trainingPairs, func() (aligners.Model, error) { return ibm1.Train(b.Context(), data.Corpus, ibm1.DefaultOptions()) })
	report(b, "hmm", data, trainingPairs, func() (aligners.Model, error) { return hmm.Train(b.Context(), data.Corpus, hmm.DefaultOptions()) })
	reportMaxent(b, "paper", data, trainingPairs, paper)
	for _, part := range maxent.AllParts() {
		switch part {
		case maxent.HMM:
		case maxent.Guided, maxent.Rules:
			reportMaxent(b, "default-without-"+string(part), data, trainingPairs, without(maxent.DefaultOptions(), part))
		default:
			reportMaxent(b, "paper-without-"+string(part), data, trainingPairs, without(paper, part))
		}
	}
	for _, paper.Beta = range []float64{0, 1} {
		reportMaxent(b, fmt.Sprint("paper-beta-", paper.Beta), data, trainingPairs, paper)
	}
}

// BenchmarkCorpora sets maxent beside guided when both have the same gold.
func BenchmarkCorpora(b *testing.B) {
	for _, name := range []string{"pud-en-ar", "pud-en-fr", "pud-en-zh", "xlwa-en-es", "hansards"} {
		data, first := testcorpus.Load(b, name), trainingPairs
		if data.Judged == nil {
			first = 100
		}
		report(b, name+"/guided", data, first, func() (aligners.Model, error) {
			return guided.Train(b.Context(), data.Corpus, guided.Options{Known: aligners.KnownPairs(data.Corpus, data.Slice(0, first))})
		})
		reportMaxent(b, name+"/maxent", data, first, maxent.DefaultOptions())
	}
}

// BenchmarkMoreData gives the paper's method more gold and more text for Model 1, and scores the last 100 gold pairs.
func BenchmarkMoreData(b *testing.B) {
	data := testcorpus.Load(b, "hansards-50k")
	for _, pairs := range []int{len(data.Gold), len(data.Corpus)} {
		for _, gold := range []int{40, 120, len(data.Gold) - 100} {
			report(b, fmt.Sprint(pairs, "-pairs/", gold, "-gold"), data, len(data.Gold)-100, func() (aligners.Model, error) {
				return maxent.Train(b.Context(), data.Corpus[:pairs], data.Slice(0, gold), maxent.PaperOptions())
			})
		}
	}
}
