package depparse

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

// treeScore is minus infinity unless heads, in which a root is its own head, are a tree.
func treeScore(scores [][]float32, heads []int) float64 {
	total, roots := 0.0, 0
	for i, head := range heads {
		if total += float64(scores[i][head]); head == i {
			roots++
		}
		at := i
		for range heads {
			at = heads[at]
		}
		if heads[at] != at || roots > 1 {
			return math.Inf(-1)
		}
	}
	return total
}

func TestBestTreeEqualsExhaustiveSearch(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "words")
		scores, heads := make([][]float32, n), make([]int, n)
		for i := range n * n {
			scores[i/n] = append(scores[i/n], float32(property.Below(t, 20, "score")))
		}
		want := math.Inf(-1)
		for code := range int(math.Pow(float64(n), float64(n))) {
			for i := range heads {
				heads[i], code = code%n, code/n
			}
			want = max(want, treeScore(scores, heads))
		}
		for i, head := range bestTree(n, func(i int) []float32 { return scores[i] }) {
			if heads[i] = head; head == bitext.NoHead {
				heads[i] = i
			}
		}
		require.InDelta(t, want, treeScore(scores, heads), 0, "%v", scores)
	})
}

func TestRewriter(t *testing.T) {
	var examples []example
	for _, e := range [][3]string{
		{"VERB", "gemacht", "machen"}, {"VERB", "saw", "see"}, {"NOUN", "saw", "saw"}, {"NOUN", "cities", "city"},
		{"NOUN", "cats", "cat"}, {"NOUN", "movie", "movie"}, {"NOUN", "étés", "été"}, {"PROPN", "Alps", "Alp"},
	} {
		examples = append(examples, example{[]string{e[0]}, e[1], e[2]})
	}
	r := learnRewriter(examples)
	for _, c := range [][3]string{
		{"VERB", "Saw", "see"}, {"NOUN", "saw", "saw"}, {"VERB", "gelacht", "lachen"}, {"NOUN", "Parties", "party"},
		{"NOUN", "movies", "movie"}, {"NOUN", "ETES", "été"}, {"PROPN", "Smiths", "Smith"}, {"X", "Foo", "Foo"}, {"PROPN", "s", "s"},
	} {
		require.Equal(t, c[2], r.rewrite(c[1], c[0]), c)
	}
}

func TestScoresFollowTheSharedTask(t *testing.T) {
	want := bitext.Tree{{UPOS: "PRON", Head: 1, Rel: "nsubj:pass"}, {Lemma: "go", UPOS: "VERB", Head: -1, Rel: "root"}, {Lemma: ".", UPOS: "PUNCT", Head: 1, Rel: "punct"}}
	got := bitext.Tree{{Lemma: "it", UPOS: "PRON", Head: 1, Rel: "nsubj"}, {Lemma: "gone", UPOS: "ADJ", Feats: "A=B", Head: -1, Rel: "root"}, {Lemma: ".", UPOS: "X", Head: 0, Rel: "punct"}}
	require.Equal(t, Scores{UPOS: 1, XPOS: 3, Feats: 2, Lemma: 2, UAS: 2, LAS: 2, FullLAS: 1}, scoreTrees([]bitext.Sentence{{Tree: want}}, []bitext.Sentence{{Tree: got}}))

	cut, _ := bitext.Locate("a bc", []bitext.Token{{Form: "a", Words: []string{"a"}}, {Form: "bc", Words: []string{"b", "c"}}})
	require.InDelta(t, 40, scoreSegmentation([]bitext.Sentence{{Words: []string{"a", "bc"}}}, []bitext.Sentence{cut}), 1e-9)
}
