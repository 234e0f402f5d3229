package dictionary_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/dictionary"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// BenchmarkAblations gives the figures of docs/papers.md.
func BenchmarkAblations(b *testing.B) {
	data := testcorpus.Load(b, "xlwa-en-es")
	for _, row := range []struct {
		name   string
		change func(*dictionary.Options)
	}{
		{"default", func(*dictionary.Options) {}},
		{"no-phrases", func(o *dictionary.Options) { o.NoPhrases = true }},
		{"no-cognates", func(o *dictionary.Options) { o.NoCognates = true }},
		{"no-completion", func(o *dictionary.Options) { o.NoCompletion = true }},
		{"base-hmm", func(o *dictionary.Options) { o.Base = dictionary.HMM }},
		{"paper", func(o *dictionary.Options) { o.Settings, o.Base = dictionary.PaperOptions().Settings, dictionary.HMM }},
	} {
		for _, apertium := range []string{"eng-spa", ""} {
			b.Run(row.name+"/apertium="+apertium, func(b *testing.B) {
				options := spanishOptions(b, apertium)
				row.change(&options)
				for b.Loop() {
					refined, revised := score(b, data, options)
					b.ReportMetric(refined, "refined")
					b.ReportMetric(revised, "AER")
				}
			})
		}
	}
}

// BenchmarkByKindOfLink sets the paper's method beside the refined links, on single words and on groups.
func BenchmarkByKindOfLink(b *testing.B) {
	data, options := testcorpus.Load(b, "xlwa-en-es"), spanishOptions(b, "")
	options.Settings, options.Base = dictionary.PaperOptions().Settings, dictionary.HMM
	for b.Loop() {
		refined, revised := bothLinks(b, data, options)
		for name, links := range map[string][]bitext.Links{"refined": refined, "revised": revised} {
			result, err := evaluate.Links(data.Reference, links, evaluate.Options{Breakdown: true})
			require.NoError(b, err)
			b.ReportMetric(result.SingleWord.AER, name+"-single")
			b.ReportMetric(result.MultiWord.AER, name+"-multi")
		}
	}
}
