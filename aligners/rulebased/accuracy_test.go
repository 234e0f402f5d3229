package rulebased_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// anchored is a corpus with its anchors. The tests take the steps of Train one by
// one, so as to find anchors once; TestTrainTakesTheThreeSteps holds the two equal.
type anchored struct {
	testcorpus.Data
	anchors []bitext.Links
}

func withAnchors(tb testing.TB, data testcorpus.Data, paper bool) anchored {
	tb.Helper()
	links, err := anchors.Find(tb.Context(), data.Corpus, anchors.Options{Paper: paper})
	require.NoError(tb, err)
	return anchored{data, links}
}

func (a anchored) learn(tb testing.TB, options rules.Options) *rules.Set {
	tb.Helper()
	set, err := rules.Learn(tb.Context(), a.Corpus, a.anchors, options)
	require.NoError(tb, err)
	return set
}

// project returns the links of the pairs that have gold.
func (a anchored) project(t *testing.T, set *rules.Set) (links []bitext.Links) {
	t.Helper()
	p, err := projector.New(t.Context(), set, projector.Options{})
	require.NoError(t, err)
	for k := range a.Gold {
		projection, err := p.Project(t.Context(), k, a.Corpus[k], a.anchors[k])
		require.NoError(t, err)
		links = append(links, projection.Links)
	}
	return links
}

// hold holds a set of rules to its row of docs/rules.md.
func (a anchored) hold(t *testing.T, row string, set *rules.Set) {
	t.Helper()
	scores, page := a.Score(a.project(t, set)), testenv.Published(t, "docs/rules.md")
	for column, measured := range map[string]float64{"Number": float64(len(set.Rules)), "AER": scores.AER, "Precision": scores.Precision, "Sure F": scores.SureF} {
		page.Cell(row, column, measured)
	}
}

func assertPapersKinds(t *testing.T, set *rules.Set) {
	t.Helper()
	var clauses []string
	for _, rule := range set.Rules {
		clauses = append(clauses, rule.String())
	}
	for _, relations := range [][2]string{{"amod", "amod"}, {"obj", "obj"}, {"nsubj", "nsubj"}, {"compound", "nmod"}} {
		assert.Contains(t, clauses, "alignment(S, T) :- "+relations[0]+"(A, S), anchor(A, B), "+relations[1]+"(B, T).")
	}
}

func TestTrainTakesTheThreeSteps(t *testing.T) {
	for _, paper := range []bool{false, true} {
		example := withAnchors(t, testcorpus.Example(t), paper)
		model, err := rulebased.Train(t.Context(), example.Corpus, rulebased.Options{Options: rules.Options{Paper: paper}})
		require.NoError(t, err)
		links, err := aligners.AlignAll(t.Context(), model, example.Corpus, 0)
		require.NoError(t, err)
		assert.Equal(t, example.project(t, example.learn(t, rules.Options{Paper: paper})), links)
		if !paper {
			assertPapersKinds(t, model.Rules())
		}
	}
}

func TestAccuracyOfThePaper(t *testing.T) {
	hansards := withAnchors(t, testcorpus.Load(t, "hansards"), true)
	perPair := float64(len(slices.Concat(hansards.anchors...))) / float64(len(hansards.Corpus))
	hansards.hold(t, fmt.Sprintf("Hansards | paper, %.1f a pair | none", perPair), &rules.Set{})
	set := hansards.learn(t, rules.Options{Paper: true})
	assertPapersKinds(t, set)
	hansards.hold(t, "Hansards | paper | paper", set)
	c := hansards.Count(hansards.project(t, set))
	testenv.Published(t, "docs/papers.md").Text("If those are marked as possible, the sure-link F is #", 200*float64(c.HitSure)/float64(c.Sure+c.Found-(c.HitPossible-c.HitSure)))

	pud := withAnchors(t, testcorpus.Load(t, "pud-en-fr"), true)
	pud.hold(t, "PUD | paper | none", &rules.Set{})
	pud.hold(t, "PUD | paper | paper", pud.learn(t, rules.Options{Paper: true}))
	pud.hold(t, "PUD | paper | default, from the first 10 pairs", pud.learn(t, rules.Options{First: 10}))
}

func TestAccuracyOfTheDefaults(t *testing.T) {
	hansards, pud := withAnchors(t, testcorpus.Load(t, "hansards"), false), withAnchors(t, testcorpus.Load(t, "pud-en-fr"), false)
	hansardsRules, pudRules := hansards.learn(t, rules.Options{}), pud.learn(t, rules.Options{})
	assertPapersKinds(t, hansardsRules)
	hansards.hold(t, "Hansards | default | none", &rules.Set{})
	hansards.hold(t, "Hansards | default | default", hansardsRules)
	hansards.hold(t, "Hansards | default | learned on PUD", pudRules)
	pud.hold(t, "PUD | default | none", &rules.Set{})
	pud.hold(t, "PUD | default | default", pudRules)
	pud.hold(t, "PUD | default | learned on Hansards", hansardsRules)
	pud.hold(t, "PUD | default | from the first 10 pairs", pud.learn(t, rules.Options{First: 10}))
}

// BenchmarkLearn induces rules from 1,000 pairs whose anchors are known.
func BenchmarkLearn(b *testing.B) {
	for _, name := range []string{"hansards", "pud-en-fr"} {
		data := withAnchors(b, testcorpus.Load(b, name), false)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				data.learn(b, rules.Options{First: 1000})
			}
		})
	}
}
