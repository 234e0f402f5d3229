package diagonal_test

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// usual has the switches -d -o -v.
var usual = diagonal.FastAlign{FavorDiagonal: true, OptimizeTension: true, VariationalBayes: true, Iterations: 5, Tension: 4, NullPrior: 0.08, Alpha: 0.01}

func TestAWrittenTableGivesTheSameLinks(t *testing.T) {
	corpus, trained := testcorpus.Example(t).Corpus, usual
	require.NoError(t, trained.Train(t.Context(), corpus, 0))
	var table bytes.Buffer
	require.NoError(t, trained.WriteTable(&table, -1000))
	read := trained
	require.NoError(t, read.ReadTable(parsers.Input{Reader: &table}, parsers.Options{}))
	for _, pair := range corpus {
		want, wantScore := trained.Align(pair)
		got, score := read.Align(pair)
		require.NotEmpty(t, want)
		assert.Equal(t, want, got)
		assert.InDelta(t, wantScore, score, 0.01)
	}
}

func TestOptionalAgreementWithFastAlign(t *testing.T) {
	peer, err := exec.LookPath("fast_align")
	if err != nil {
		testenv.Optional(t, "put fast_align on PATH")
	}
	text, err := exec.Command(peer, "-i", testenv.Shared(t, "data/xlwa-en-es/en-es"), "-d", "-o", "-v").Output()
	require.NoError(t, err)
	theirs := testcorpus.Gold(t, strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")...)
	corpus, model := testcorpus.Load(t, "xlwa-en-es").Corpus, usual
	require.NoError(t, model.Train(t.Context(), corpus, 0))
	var counts bitext.Counts
	for at, pair := range corpus {
		links, _ := model.Align(pair)
		counts.Add(bitext.Compare(theirs[at], bitext.NewLinks(links)))
	}
	testenv.Published(t, "docs/switching.md").Text("shares #% of its links", 200*float64(counts.HitPossible)/float64(counts.Found+counts.Possible))
}

func FuzzReadTable(f *testing.F) {
	f.Add("<eps>\tla\t-1.5\nthe\tla\t-0.1\nthe\tla\t-inf\nhouse maison 0\n")
	pair := bitext.Pair{Source: bitext.Sentence{Words: []string{"the", "house"}}, Target: bitext.Sentence{Words: []string{"la", "maison"}}}
	f.Fuzz(func(t *testing.T, table string) {
		model := usual
		if err := model.ReadTable(parsers.Input{Name: "table", Reader: strings.NewReader(table)}, parsers.Options{}); err != nil {
			require.Regexp(t, `^table:\d+: `, err.Error())
			return
		}
		links, score := model.Align(pair)
		require.NoError(t, pair.Check(links...))
		require.Negative(t, score)
	})
}
