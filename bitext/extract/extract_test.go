package extract

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// consistent is the definition: a link inside the box, and none that leaves it.
func consistent(links bitext.Links, source, target reach) bool {
	found := false
	for _, link := range links {
		inSource, inTarget := reach{link.Source, link.Source}.within(source), reach{link.Target, link.Target}.within(target)
		if inSource != inTarget {
			return false
		}
		found = found || inSource
	}
	return found
}

func spans(words, longest int) (all []reach) {
	for low := range words {
		for high := low; high < min(words, low+longest); high++ {
			all = append(all, reach{low, high})
		}
	}
	return all
}

func TestPhrasePairsEqualTheirDefinition(t *testing.T) {
	const words, longest = 7, 4
	side := bitext.Sentence{Words: make([]string, words)}
	property.Check(t, func(t *rapid.T) {
		links := property.Links(t, words, words)
		var want, got [][2]reach
		for _, source := range spans(words, longest) {
			for _, target := range spans(words, longest) {
				if consistent(links, source, target) {
					want = append(want, [2]reach{source, target})
				}
			}
		}
		project(bitext.Pair{Source: side, Target: side}, links).phrasePairs(PhraseOptions{MaxLength: longest}, func(source, target []int) {
			got = append(got, [2]reach{{source[0], source[len(source)-1]}, {target[0], target[len(target)-1]}})
		})
		require.ElementsMatch(t, want, got, links)
	})
}

func table(t *testing.T, options PhraseOptions, corpus bitext.Corpus, links ...string) (rows []string) {
	t.Helper()
	phrases, err := Phrases(t.Context(), corpus, testcorpus.Links(t, links...), options)
	require.NoError(t, err)
	for _, phrase := range phrases {
		rows = append(rows, phrase.String())
	}
	return rows
}

// Figure 2 of Ittycheriah and Roukos: one word is "of its relations", and the next is "tense".
func TestRelaxedGap(t *testing.T) {
	const split = "A ||| of its relations ||| 1 1 1 0.037037 ||| 0-0 0-1 0-2 ||| 1 1 1"
	one, two := testcorpus.Text(t, "A B ||| of its tense relations"), testcorpus.Text(t, "A B ||| of its very tense relations")
	assert.NotContains(t, table(t, PhraseOptions{MaxLength: 7}, one, "0-0 0-1 0-3 1-2"), split)
	assert.Contains(t, table(t, PhraseOptions{MaxLength: 7, Gap: 1}, one, "0-0 0-1 0-3 1-2"), split)
	assert.NotContains(t, table(t, PhraseOptions{MaxLength: 7, Gap: 1}, two, "0-0 0-1 0-4 1-2 1-3"), split)
	assert.Contains(t, table(t, PhraseOptions{MaxLength: 7, Gap: 2}, two, "0-0 0-1 0-4 1-2 1-3"), split)
	assert.Len(t, table(t, PhraseOptions{MaxLength: 7, Gap: 1}, one, "0-0 0-1 0-3 1-2 1-3"), 1, "a shared word is no gap")
}

func TestScores(t *testing.T) {
	corpus := testcorpus.Text(t, "a ||| x y", "a ||| z", "b|c ||| x w")
	assert.Equal(t, []string{
		"a ||| x y ||| 1 0.5 0.333333 0.25 ||| 0-0 ||| 1 3 1",
		"a ||| x ||| 0.5 0.5 0.333333 0.5 ||| 0-0 ||| 2 3 1",
		"a ||| z ||| 1 1 0.333333 0.5 ||| 0-0 ||| 1 3 1",
		"b&#124;c ||| x w ||| 1 0.5 0.5 0.5 ||| 0-0 ||| 1 2 1",
		"b&#124;c ||| x ||| 0.5 0.5 0.5 1 ||| 0-0 ||| 2 2 1",
	}, table(t, PhraseOptions{MaxLength: 2}, corpus, "0-0", "0-0", "0-0"))
}

func TestAPhraseTableIsAsMosesNeedsIt(t *testing.T) {
	rows := table(t, PhraseOptions{MaxLength: 3}, testcorpus.Text(t, "a é [X] ||| x } <b>", "a ab ~ ||| x y z"), "0-0 1-1 2-2", "0-0 1-1 2-2")
	assert.True(t, slices.IsSorted(rows), rows)
	assert.Contains(t, rows[0], "&#91;X&#93; ||| &lt;b&gt; ||| ")
	assert.Equal(t, "a b\tc d\t1\t0\t0", Entry{Source: "a\tb", Target: "c\nd", Count: 1}.String())
}

func TestLexicon(t *testing.T) {
	corpus := testcorpus.Text(t, "The cat ||| le chat", "the dog ||| le chien", "the cat ||| la chatte", "the ||| x")
	links := testcorpus.Links(t, "0-0 1-1", "0-0 1-1", "0-0 1-1", "")
	lexicon := func(options LexiconOptions) []Entry {
		entries, err := Lexicon(corpus, links, options)
		require.NoError(t, err)
		return entries
	}
	assert.Equal(t, "[the\tle\t2\t0.5\t1 dog\tchien\t1\t1\t1 cat\tchat\t1\t0.5\t1]", fmt.Sprint(lexicon(LexiconOptions{Top: 1})))
	assert.Len(t, lexicon(LexiconOptions{}), 5)
	assert.Len(t, lexicon(LexiconOptions{MinCount: 2}), 1)
}

func TestSortingOnDiskGivesTheSameTable(t *testing.T) {
	data, options := testcorpus.Example(t), PhraseOptions{MaxLength: 4, Gap: 1}
	var links []bitext.Links
	for _, gold := range data.Gold {
		links = append(links, gold.Possible)
	}
	want, err := Phrases(t.Context(), data.Corpus, links, options)
	require.NoError(t, err)
	require.Greater(t, len(want), 500)

	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	var got []Phrase
	keep := func(row Phrase) error {
		got = append(got, row)
		return nil
	}
	require.NoError(t, whole(data.Corpus, links).phrases(t.Context(), options, 2000, keep))
	assert.Equal(t, want, got)

	require.NoError(t, os.Remove(folder), "nothing is left in it")
	assert.ErrorContains(t, whole(data.Corpus, links).phrases(t.Context(), options, 2000, keep), "set TMPDIR to a folder with room")
}
