package phrase

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/modeltest"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// parsed reads words of the form word/lemma/tag/relation/head.
func parsed(t *testing.T, text string) (sentence bitext.Sentence) {
	t.Helper()
	for word := range strings.FieldsSeq(text) {
		fields := strings.Split(word, "/")
		head, err := strconv.Atoi(fields[4])
		require.NoError(t, err)
		sentence.Words = append(sentence.Words, fields[0])
		sentence.Tree = append(sentence.Tree, bitext.Node{Lemma: fields[1], UPOS: fields[2], Rel: fields[3], Head: head})
	}
	return sentence
}

const (
	haveBrought = "we/we/PRON/nsubj/2 have/have/AUX/aux/2 brought/bring/VERB/root/-1"
	hemosTraido = "hemos/haber/AUX/aux/1 traído/traer/VERB/root/-1"
)

func TestVerbGroupsAreClassedByTheirHead(t *testing.T) {
	s := selector{VerbGroups: true, Form: onetoone.VerbLemmas}
	want := []unit{{[]int{0, 1, 2}, 2, "bring"}}
	assert.Equal(t, want, s.units(parsed(t, haveBrought)))
	assert.Equal(t, want, s.units(parsed(t, "will/will/AUX/aux/2 we/we/PRON/nsubj/2 bring/bring/VERB/root/-1")))
	assert.Equal(t, []unit{{[]int{0, 1}, 1, "traer"}}, s.units(parsed(t, hemosTraido)))

	// The example of a group with a gap in section 6.
	split := parsed(t, "i/i/PRON/nsubj/3 will/will/AUX/aux/3 probably/probably/ADV/advmod/3 leave/leave/VERB/root/-1")
	assert.Len(t, s.units(split), 4)
	s.Gaps = true
	assert.Equal(t, []unit{{[]int{2}, 2, "probably"}, {[]int{0, 1, 3}, 3, "leave"}}, s.units(split))
}

func TestExpressions(t *testing.T) {
	corpus := testcorpus.Text(t, "x ||| a lo mejor , sin embargo", "x ||| A lo mejor , sin duda", "x ||| lo mejor")
	assert.Equal(t, []string{"lo mejor", "sin embargo"}, expressionList([]string{" Sin  embargo\r", "", "duda"}, 1, corpus, targetOf))
	s := selector{Expressions: expressionList(nil, 10, corpus, targetOf)}
	assert.Equal(t, []unit{{[]int{0, 1}, noHead, "a lo"}, {[]int{0, 1, 2}, noHead, "a lo mejor"}, {[]int{1, 2}, noHead, "lo mejor"}},
		s.expressions(corpus[0].Target))
}

// As in table 1, an idiom is better evidence than any of its words.
func TestIdiomsAreLinkedWhole(t *testing.T) {
	corpus := testcorpus.Text(t, "please come ||| ven por favor", "wait please ||| espera por favor", "maybe ||| a lo mejor",
		"by train ||| por tren", "a favour ||| un favor", "best ||| mejor", "maybe not ||| a lo mejor no")
	options := PaperOptions()
	options.Stage, options.TargetIdioms = Phrases, []string{"por favor", "a lo mejor", "por tren"}
	model, err := Train(t.Context(), corpus, options)
	require.NoError(t, err)
	assert.InDelta(t, 1, model.phrases.phi2[classPair{"please", "por favor"}], 1e-6)
	assert.Less(t, model.phrases.phi2[classPair{"please", "por"}], float32(0.7))
	links := modeltest.Links(t, model, corpus)
	assert.Equal(t, "0-1 0-2", links[0].String())
	assert.Equal(t, "0-0 0-1 0-2", links[6].String())
	assert.Empty(t, links[3], "seen only once")

	corpus = append(corpus, testcorpus.Text(t, "please ||| sí")...)
	options.PhraseCost = -10 * math.Log10(0.9)
	model, err = Train(t.Context(), corpus, options)
	require.NoError(t, err)
	assert.Empty(t, modeltest.Links(t, model, corpus)[0], "below the threshold")
}

func TestInnerLinks(t *testing.T) {
	rules := selector{VerbGroups: true, NounGroups: true, Gaps: true, Form: onetoone.VerbLemmas, settings: onetoone.DefaultSettings}
	l := linker{source: rules, target: rules, phi2: map[classPair]float32{{"bring", "traer"}: 1, {"leaders", "lideres"}: 1}}
	l.source.Common, l.target.Common, l.target.Surplus = []functionWord{{"aux", "have"}}, []functionWord{{"aux", "haber"}, {"det", "el"}}, []string{"det"}
	const losLideres = "los/el/DET/det/1 líderes/líder/NOUN/root/-1"
	for _, c := range []struct {
		inner                InnerLinks
		source, target, want string
	}{
		{AllLinks, haveBrought, hemosTraido, "0-0 0-1 1-0 1-1 2-0 2-1"},
		{ByRole, haveBrought, hemosTraido, "1-0 2-1"},
		{ByRole, "leaders/leader/NOUN/root/-1", losLideres, "0-0 0-1"},
		{ByRole, "leaders/leader/NOUN/root/-1", "otros/otro/DET/det/1 líderes/líder/NOUN/root/-1", "0-1"},
		{ByRole, "leaders/leader/NOUN/root/-1 leaders/leader/NOUN/conj/0", losLideres, ""},
		{ByRole, "our/we/PRON/nmod:poss/1 leaders/leader/NOUN/root/-1", losLideres, "1-1"},
	} {
		l.inner = c.inner
		links := modeltest.Links(t, &Model{phrases: l}, bitext.Corpus{{Source: parsed(t, c.source), Target: parsed(t, c.target)}})
		assert.Equal(t, c.want, slices.Concat(links...).String(), c.source)
	}
}
