package inspect

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// sentence reads words of the form "word/relation/head".
func sentence(text string) (s bitext.Sentence) {
	for word := range strings.FieldsSeq(text) {
		parts := append(strings.Split(word, "/"), "root", "-1")
		head, _ := strconv.Atoi(parts[2])
		s.Words, s.Tree = append(s.Words, parts[0]), append(s.Tree, bitext.Node{Rel: parts[1], Head: head})
	}
	return s
}

// scene is one pair, with what is projected on it.
type scene struct{ source, target, anchors, gold, rules string }

func (s scene) inspector(t *testing.T) *Inspector {
	t.Helper()
	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(s.rules)}, parsers.Options{})
	require.NoError(t, err)
	dataset := &Dataset{
		Corpus:  bitext.Corpus{{Source: sentence(s.source), Target: sentence(s.target)}},
		Anchors: testcorpus.Links(t, s.anchors), Reference: bitext.Reference{Gold: testcorpus.Gold(t, s.gold)},
	}
	inspector, err := dataset.InspectProjection(t.Context(), set, nil)
	require.NoError(t, err)
	return inspector
}

const (
	subjects = "alignment(S, T) :- nsubj(A, S), anchor(A, B), nsubj(B, T).\n"
	crossed  = "% covers 1 of 9\nalignment(S, T) :- nsubj(A, S), anchor(A, B), obj(B, T).\n"
	english  = "cats/nsubj/1 chase mice/obj/1"
	french   = "chats/nsubj/1 chassent souris/obj/1"
)

func TestCauses(t *testing.T) {
	for _, test := range []struct {
		scene
		link string
		want *Cause
	}{
		{scene{english, french, "1-1", "0-0 1-1", subjects}, "0-0", nil},
		{scene{english, french, "1-1", "1-0 1-1", ""}, "1-0", severalLinks},
		{scene{english, french, "1-1", "0-2 1-1", subjects + crossed}, "0-2", lostConflict},
		{scene{"cats chase", french, "1-1", "0-0 1-1", subjects}, "0-0", noDependency},
		{scene{english, french, "1-1", "1-1 2-2", subjects}, "2-2", noRule},
		{scene{"a/dep/1 b/dep/2 c/dep/3 d", french, "3-1", "0-0 3-1", subjects}, "0-0", noAnchor},
		{scene{english, french, "1-1", "0-0", ""}, "1-1", wrongAnchor},
		{scene{english, french, "1-1", "0-2", subjects}, "0-0", badStart},
		{scene{"mice/nsubj/2 are/aux:pass/2 chased", french, "2-1", "0-2 2-1", subjects}, "0-0", voiceShift},
		{scene{english, french, "1-1", "1-1", subjects}, "0-0", rephrasing},
		{scene{english, french, "1-1", "0-0 1-1", crossed}, "0-2", generalRule},
		{scene{english, french, "1-1", "0-2 1-1", subjects}, "0-0", differingTrees},
	} {
		c, err := test.inspector(t).Explain(t.Context(), 0)
		require.NoError(t, err)
		assert.Equal(t, test.want, c.finding(testcorpus.Links(t, test.link)[0][0]).Cause, "%+v", test)
	}
}

func TestTheLackingRuleFindsTheLink(t *testing.T) {
	s := scene{english, "souris/obj/1 chassent chats/nsubj/1", "0-2", "0-2 2-0", ""}
	c, err := s.inspector(t).Explain(t.Context(), 0)
	require.NoError(t, err)
	missed := c.finding(bitext.Link{Source: 2, Target: 0})
	path, _ := c.Path(*missed.Nearest, missed.Link)
	s.rules = path.Rule(rules.Statistics{}).String()
	c, err = s.inspector(t).Explain(t.Context(), 0)
	require.NoError(t, err)
	assert.Equal(t, "0-2 2-0", c.Links.String())
}

func TestProofIsByTheRuleThatDecided(t *testing.T) {
	const helper = "near(A, B) :- anchor(A, B).\n% covers 9 of 9\nalignment(S, T) :- near(A, B), nsubj(A, S), nsubj(B, T).\n"
	c, err := scene{english, french, "1-1", "0-0", "% covers 1 of 2\n" + subjects + helper}.inspector(t).Explain(t.Context(), 0)
	require.NoError(t, err)
	reasons := c.finding(bitext.Link{}).Reasons
	require.Len(t, reasons, 2)
	assert.Equal(t, Reason{Rule: 1, Anchor: bitext.Link{Source: 1, Target: 1}, Anchored: true, Round: 1, Weight: 1, Clause: &c.inspector.Rules.Rules[1], Without: -1}, reasons[0])
	prover, err := c.Prover(t.Context())
	require.NoError(t, err)
	proof, err := prover.Prove(t.Context(), reasons[0])
	require.NoError(t, err)
	assert.Equal(t, "alignment(s0_0,t0_0)", proof.Goal.String())
	assert.Equal(t, "near(s0_1,t0_1)", proof.Premises[0].Goal.String())
	assert.Equal(t, "anchor(s0_1,t0_1)", proof.Premises[0].Premises[0].Goal.String())
}

func TestSurveyCountsEachLinkOnceARule(t *testing.T) {
	const heads = "alignment(S, T) :- amod(S, A), anchor(A, B), amod(T, B).\n"
	inspector := scene{"big/amod/2 red/amod/2 car", "grosse/amod/1 voiture rouge/amod/1", "0-0 1-2", "0-0 1-2 2-1",
		heads + "alignment(S, T) :- amod(X, S), amod(X, A), anchor(A, B), amod(Y, B), amod(Y, T).\n"}.inspector(t)
	survey, err := inspector.Survey(t.Context(), inspector.Rules, 3)
	require.NoError(t, err)
	counts := func(p Profile) []int { return []int{p.Proposed, p.Judged, p.Right, len(p.Examples)} }
	assert.Equal(t, []int{1, 1, 1, 1}, counts(survey.Profiles[0]), "two anchors lead to one link")
	assert.Equal(t, []int{4, 4, 2, 3}, counts(survey.Profiles[1]))
	assert.Equal(t, Wrong, survey.Profiles[1].Examples[2].Verdict, "right examples come first")
}

// The votes of guided come from compiled clauses; the engine must prove each from the clause that is shown.
func TestGuidedIsExplainedAsItAligns(t *testing.T) {
	data := testcorpus.Example(t)
	model, err := guided.Train(t.Context(), data.Corpus, guided.DefaultOptions())
	require.NoError(t, err)
	links, err := aligners.AlignAll(t.Context(), model, data.Corpus, 0)
	require.NoError(t, err)
	proved, errors := 0, 0
	inspector, err := (&Dataset{Corpus: data.Corpus, Reference: data.Reference}).Inspect(t.Context(), model)
	require.NoError(t, err)
	require.NoError(t, inspector.Each(t.Context(), First(len(data.Corpus)), func(c *Explanation) {
		assert.Equal(t, links[c.Number], c.Links)
		prover, err := c.Prover(t.Context())
		require.NoError(t, err)
		for _, finding := range c.Findings() {
			errors += count(finding.Cause != nil)
			for _, reason := range finding.Reasons {
				proof, err := prover.Prove(t.Context(), reason)
				require.NoError(t, err)
				require.NotNil(t, proof, "pair %d: %+v", c.Number, reason)
				var goals []string
				for _, premise := range proof.Premises {
					goals = append(goals, premise.Goal.String())
				}
				assert.Equal(t, reason.Anchored, slices.Contains(goals, facts.OfLink(facts.Anchor, c.Number, reason.Anchor).Term().String()))
				proved++
			}
		}
	}))
	assert.Greater(t, proved, 500)
	counts := data.Count(links)
	assert.Equal(t, counts.Found-counts.HitPossible+counts.Sure-counts.HitSure, errors, "every error has one cause")
}

func TestBasesAndCausesOfGuided(t *testing.T) {
	data := testcorpus.Example(t)
	model, err := guided.Train(t.Context(), data.Corpus, guided.DefaultOptions())
	require.NoError(t, err)
	// Pair 1 is "The minister presented the water policy ." and "La ministre a présenté la politique de l' eau ."
	for _, test := range []struct {
		rules, link string
		basis       *Basis
		cause       *Cause
	}{
		{"", "1-1", byWords, nil},
		{"", "3-4", byPosition, nil},
		{"never_align(S, _) :- lemma(S, water).", "4-8", byConstraint, forbidden},
		{"must_align(S, T) :- lemma(S, water), lemma(T, ministre).", "4-1", byConstraint, required},
		{"% weight 30\nmisalignment(S, _) :- lemma(S, water).", "4-8", byOpposition, outvoted},
		{"% weight 16\nalignment(S, T) :- lemma(S, water), lemma(T, de).", "4-6", byRule, differingTrees},
		{"% weight 9\nalignment(S, T) :- anchor(S, B), det(B, T).", "4-7", byAttachment, attachment},
	} {
		set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(test.rules)}, parsers.Options{})
		require.NoError(t, err)
		require.NoError(t, model.SetRules(t.Context(), set))
		gold := bitext.Gold{Sure: data.Gold[1].Sure, Possible: data.Gold[1].Sure}
		inspector, err := (&Dataset{Corpus: data.Corpus[1:2], Reference: bitext.Reference{Gold: []bitext.Gold{gold}}}).Inspect(t.Context(), model)
		require.NoError(t, err)
		c, err := inspector.Explain(t.Context(), 0)
		require.NoError(t, err)
		finding := c.finding(testcorpus.Links(t, test.link)[0][0])
		assert.Equal(t, test.basis, finding.Basis, test.rules)
		assert.Equal(t, test.cause, finding.Cause, test.rules)
	}
}

func TestUsualSizes(t *testing.T) {
	assert.Equal(t, []int{1, 3, 10, 30, 100, 300, 1000}, sizesUpTo(1000))
	assert.Equal(t, []int{1, 3, 10, 30}, sizesUpTo(30))
	assert.Equal(t, []int{0}, sizesUpTo(0))
}
