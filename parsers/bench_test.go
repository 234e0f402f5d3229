package parsers_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func benchmarkRead(b *testing.B, pairs int, names ...string) {
	b.ReportAllocs()
	for b.Loop() {
		var inputs []parsers.Input
		for _, name := range names {
			inputs = append(inputs, testcorpus.Open(b, testenv.Shared(b, "data/hansards-large/"+name)))
		}
		corpus, err := parsers.ReadCorpus(inputs, parsers.Options{})
		require.NoError(b, err)
		require.Len(b, corpus, pairs)
	}
}

func BenchmarkReadText(b *testing.B) { benchmarkRead(b, 311145, "all.en-fr.gz") }
func BenchmarkReadParsed(b *testing.B) {
	benchmarkRead(b, 50000, "50k.en.conllu.gz", "50k.fr.conllu.gz")
}
