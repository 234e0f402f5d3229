package rules_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// phrase returns a sentence of two words, of which the one at head governs the other.
func phrase(text, relation string, head int) bitext.Sentence {
	tree := make(bitext.Tree, 2)
	tree[head].Head, tree[1-head] = bitext.NoHead, bitext.Node{Rel: relation, Head: head}
	return bitext.Sentence{Words: strings.Fields(text), Tree: tree}
}

var crossed = bitext.Links{{Source: 0, Target: 1}, {Source: 1, Target: 0}}

func ExampleLearn() {
	corpus := bitext.Corpus{
		{Source: phrase("black cat", "amod", 1), Target: phrase("chat noir", "amod", 0)},
		{Source: phrase("red car", "amod", 1), Target: phrase("voiture rouge", "amod", 0)},
	}
	set, err := rules.Learn(context.Background(), corpus, []bitext.Links{crossed, crossed}, rules.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range set.Rules {
		fmt.Println(rule, rule.Correct, rule.Class())
	}
	// Output:
	// alignment(S, T) :- amod(A, S), anchor(A, B), amod(B, T). 2 isomorphic
	// alignment(S, T) :- amod(S, A), anchor(A, B), amod(T, B). 2 isomorphic
}

func learn(t *testing.T, corpus bitext.Corpus, anchors []bitext.Links, options rules.Options) map[string]rules.Statistics {
	t.Helper()
	set, err := rules.Learn(t.Context(), corpus, anchors, options)
	require.NoError(t, err)
	learned := map[string]rules.Statistics{}
	for _, rule := range set.Rules {
		learned[strings.TrimPrefix(rule.String(), "alignment(S, T) :- ")] = rule.Statistics
	}
	return learned
}

// agents has "signed by Paul" and "works at home", each against a French subject
// and verb. Only under the passive is the oblique the subject's translation.
func agents() (corpus bitext.Corpus, anchors []bitext.Links) {
	for k := range 24 {
		pair := bitext.Pair{Source: phrase("verb noun", "obl", 0), Target: phrase("nom verbe", "nsubj", 1)}
		links := crossed
		if k%2 == 0 {
			pair.Source.Tree[0].Feats = "Tense=Past|Voice=Pass"
		} else {
			pair.Source.Words, pair.Source.Tree = append(pair.Source.Words, "subject"), append(pair.Source.Tree, bitext.Node{Rel: "nsubj"})
			links = bitext.Links{{Source: 0, Target: 1}, {Source: 2, Target: 0}}
		}
		corpus, anchors = append(corpus, pair), append(anchors, links)
	}
	return corpus, anchors
}

func TestNegativesCallForAVoiceCondition(t *testing.T) {
	corpus, anchors := agents()
	learned := learn(t, corpus, anchors, rules.Options{MinCoverage: 2})
	assert.Equal(t, rules.Statistics{Correct: 12, Covered: 24}, learned["obl(A, S), anchor(A, B), nsubj(B, T)."])
	assert.Equal(t, rules.Statistics{Correct: 12, Covered: 12}, learned["obl(A, S), anchor(A, B), nsubj(B, T), feat(A, 'Voice=Pass')."])
}

func TestPaperChoosesByPositivesAlone(t *testing.T) {
	corpus, anchors := agents()
	learned := learn(t, corpus, anchors, rules.Options{Paper: true})
	assert.Len(t, learned, 4)
	assert.Equal(t, rules.Statistics{Correct: 12, Covered: 24}, learned["obl(A, S), anchor(A, B), nsubj(B, T)."])
	assert.Empty(t, learn(t, corpus, anchors, rules.Options{Paper: true, First: 18}), "9 examples are below the threshold")
}

func TestGoldDecidesWhatIsNegative(t *testing.T) {
	corpus, anchors := agents()
	var gold bitext.Reference
	for _, links := range anchors[:10] {
		gold.Gold = append(gold.Gold, bitext.Gold{Sure: links, Possible: bitext.NewLinks(slices.Concat(links, crossed))})
	}
	learned := learn(t, corpus, nil, rules.Options{Gold: gold})
	assert.Equal(t, rules.Statistics{Correct: 5, Covered: 5}, learned["obl(A, S), anchor(A, B), nsubj(B, T)."])
}

func TestLearningGivesTheSameBytesOnAnyThreads(t *testing.T) {
	data := testcorpus.Example(t)
	var files []string
	for _, threads := range []int{1, 5} {
		set, err := rules.Learn(t.Context(), data.Corpus, nil, rules.Options{Gold: data.Reference, Threads: threads})
		require.NoError(t, err)
		files = append(files, written(t, set))
	}
	assert.Equal(t, files[0], files[1])
	assert.Equal(t, files[0], written(t, mustParse(t, files[0])))
}

func TestLearnRefusesOrWarns(t *testing.T) {
	corpus, anchors := agents()
	_, err := rules.Learn(t.Context(), testcorpus.Text(t, "a ||| b"), anchors, rules.Options{})
	require.ErrorIs(t, err, rules.ErrNoTrees)
	_, err = rules.Learn(t.Context(), corpus, anchors[:3], rules.Options{})
	require.ErrorContains(t, err, "anchors for 3 pairs")
	_, err = rules.Learn(t.Context(), corpus[:1], []bitext.Links{{{Source: 5}}}, rules.Options{})
	require.ErrorContains(t, err, "pair 0: the link 5-0 is outside")

	var warning error
	assert.Empty(t, learn(t, nil, nil, rules.Options{Warn: func(err error) { warning = err }}))
	assert.ErrorContains(t, warning, "no rule was learned")
}

func TestInventionMergesRulesThatDifferInARelation(t *testing.T) {
	var corpus bitext.Corpus
	for _, relation := range []string{"obj", "obl", "obj", "obl", "obj"} {
		corpus = append(corpus, bitext.Pair{Source: phrase("verb noun", relation, 0), Target: phrase("nom verbe", "nsubj", 1)})
	}
	anchors := slices.Repeat([]bitext.Links{crossed}, len(corpus))
	assert.Len(t, learn(t, corpus, anchors, rules.Options{MinCoverage: 2}), 4)
	options := rules.Options{MinCoverage: 2, Invent: true}
	assert.Equal(t, map[string]rules.Statistics{
		"argument(A, S), anchor(A, B), nsubj(B, T).": {Correct: 5, Covered: 5}, "argument(S, A), anchor(A, B), nsubj(T, B).": {Correct: 5, Covered: 5},
	}, learn(t, corpus, anchors, options))
	set, err := rules.Learn(t.Context(), corpus, anchors, options)
	require.NoError(t, err)
	assert.Contains(t, written(t, set), "argument(X, Y) :- obj(X, Y).\nargument(X, Y) :- obl(X, Y).\n")
}
