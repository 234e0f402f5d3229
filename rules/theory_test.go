package rules_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func readTheory(t *testing.T, text string) *rules.Set {
	t.Helper()
	set, err := rules.Read(parsers.Input{Name: "r.pl", Reader: strings.NewReader(text)}, parsers.Options{})
	require.NoError(t, err)
	return set
}

func TestWeightsAreRead(t *testing.T) {
	for comments, want := range map[string]rules.Weight{
		"% covers 3 of 4 (0.75); isomorphic":                {},
		"% covers 3 of 4 (0.75); isomorphic; weight 1.25":   {LogOdds: 1.25, Known: true},
		"% covers 3 of 4; weight 2; pinned":                 {LogOdds: 2, Known: true, Pinned: true},
		"% weight -0.5 (pinned)":                            {LogOdds: -0.5, Known: true, Pinned: true},
		"% weight: 7\n% covers 3 of 4; weight 2":            {LogOdds: 7, Known: true},
		"% covers 3 of 4; weight 2\n% pinned":               {LogOdds: 2, Known: true, Pinned: true},
		"% covers 3 of 4; weight 2; correction":             {LogOdds: 2, Known: true, Correction: true},
		"% weight 2 pinned correction":                      {LogOdds: 2, Known: true, Pinned: true, Correction: true},
		"% correction":                                      {},
		"% The weight 3 was pinned by mistake.":             {},
		"% weight 2 pinned\n% must_align(S, T) :- x(S, T).": {},
	} {
		assert.Equal(t, want, readTheory(t, comments+"\nalignment(S, T) :- anchor(S, T).").Rules[0].Weight, comments)
	}
}

func TestATheoryFileIsWrittenAsItWasRead(t *testing.T) {
	file, err := os.ReadFile("testdata/theory.pl")
	require.NoError(t, err)
	set := readTheory(t, string(file))
	assert.Equal(t, string(file), written(t, set))
	var got []string
	for _, rule := range set.Rules {
		got = append(got, string(rule.Kind())+" "+[...]string{"votes", "attaches", "constrains"}[rule.Stage()]+": "+rule.Gloss())
	}
	assert.Equal(t, []string{
		"alignment votes: Align the head of the anchor with the head (a verb) of its translation.",
		"misalignment votes: Hesitate to align a source word with a target word (as determiner, like “le”).",
		"alignment votes: Align the determiner of the anchor with the determiner of the head of its translation.",
		"alignment attaches: Align the anchor with the word before its translation, if the added word has no counterpart.",
		"must_align constrains: Always align a source word (a form of “speaker”) with a target word (a form of “orateur”).",
		"never_align constrains: Never align a source word (a determiner) with a target word (a verb).",
	}, got)
	assert.Len(t, set.Background, 3, "the definitions of governs/2 and next_word/2 are not the user's")

	changed := readTheory(t, strings.Replace(string(file), "Step = 1", "Step = 2", 1))
	assert.Len(t, changed.Background, 4)
	assert.NotContains(t, written(t, changed), "Step = 1")
}

// The learner counts coverage by joins of its own. The projector must find the same.
func TestInducedRulesCoverWhatTheySay(t *testing.T) {
	example := testcorpus.Example(t)
	for _, data := range []testcorpus.Data{example, example.TextOnly()} {
		var sample []rules.Observation
		for k, pair := range data.Corpus {
			o := rules.Observation{Pair: pair, Anchors: data.Gold[k].Sure}
			for i := range pair.Source.Len() {
				for j := range pair.Target.Len() {
					link, x := bitext.Link{Source: i, Target: j}, ilp.Example{Negative: 1, Offset: -2}
					if o.Anchors.Has(link) {
						o.Degrees, x = append(o.Degrees, 1), ilp.Example{Positive: 1, Offset: -2}
					}
					o.Links, o.Examples = append(o.Links, link), append(o.Examples, x)
				}
			}
			sample = append(sample, o)
		}
		induced, err := rules.Induce(t.Context(), sample, rules.Induction{
			Classes:  []rules.WordClass{{Forms: []string{"the", "The", "a"}}},
			Settings: ilp.BoostSettings{Searches: []ilp.Search{{Clauses: 20}, {Clauses: 40}}, Conditions: 2, Beam: 8, MinGain: 1, Shrinkage: 1},
		})
		require.NoError(t, err)
		require.Greater(t, len(induced.Rules), 20)
		p, err := projector.New(t.Context(), readTheory(t, written(t, &induced.Set)), projector.Options{})
		require.NoError(t, err)
		counted := make([]rules.Statistics, len(induced.Rules))
		for k, o := range sample {
			covers, prover := make([]bitext.Links, len(counted)), p.Prover(k, o.Pair)
			require.NoError(t, prover.Solve(t.Context(), rules.Voting, o.Anchors, func(c *projector.Candidate) { covers[c.Rule] = append(covers[c.Rule], c.Link) }))
			prover.Close()
			for rule, links := range covers {
				links = bitext.NewLinks(links)
				counted[rule].Covered += len(links)
				counted[rule].Correct += len(links.Filter(func(link bitext.Link) bool { return o.Anchors.Has(link) == (induced.Rules[rule].Kind() == rules.For) }))
			}
		}
		for at, rule := range induced.Rules {
			assert.Equal(t, counted[at], rule.Statistics, rule.String())
		}
	}
}

func TestRulesThatNeverFireDrawWarnings(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	const path = "alignment(S, T) :- det(A, S), anchor(A, B), det(B, T), "
	for text, want := range map[string]string{
		path + "upos(S, det), feat(T, 'Number=Sing'), lemma(T, le), form(S, 'The'), governs(_, A), next_word(S, _).": "",
		path + "own(S, T).\nown(S, T) :- anchor(S, T).":                                                              "",
		path + "made(S, T).\n:- assertz(made(a, b)).":                                                                "",
		path + "(upos(S, det) ; upos(S, pron)).":                                                                     "",
		"near(A, B) :- nsbuj(A, B).\n" + path + "near(A, _).":                                                        "r.pl:1: nsbuj/2 is not a relation of the corpus, so it never holds; did you mean nsubj/2?",
		path + `\+ nsubj_pas(_, A).`:                                                                                 "did you mean nsubj_pass/2?",
		path + "lema(S, the).":                                                                                       "did you mean lemma/2?",
		path + "vocative(A, _).":                                                                                     "no word of the source has the relation vocative",
		path + "root(_, A).":                                                                                         `write \+ governs(_, Word)`,
		path + "upos(A, nuon).":                                                                                      "there is no such tag; write upos(A, noun)",
		path + `upos(A, "NOUN").`:                                                                                    "write upos(A, noun)",
		path + "form(A, 1998).":                                                                                      "write form(A, '1998')",
		path + "feat(A, 'Number'='Sing').":                                                                           "write feat(A, 'Number=Sing')",
		path + "feat(A, sing).":                                                                                      "did you mean feat(A, 'Number=Sing')?",
		path + "lemma(S, 'The').":                                                                                    "did you mean lemma(S, the)?",
		path + "lemma(A, gowernment).":                                                                               "did you mean lemma(A, government)?",
		path + "lemma(S, le).":                                                                                       "the other side has it",
		path + "upos(S, det), upos(S, pron).":                                                                        "a word has one upos",
		path + "amod(A, S).":                                                                                         "a word has one relation, so det(A, S) and amod(A, S) never hold together",
		"alignment(S, T) :- det(A, S), anchor(B, A), det(B, T).":                                                     "would have to be on both sides",
		"must_algn(S, T) :- anchor(S, T).":                                                                           "did you mean must_align(S, T)?",
		"must_align(s60_0, t60_0).":                                                                                  "there is no word s60_0: the corpus has 60 pairs",
		"must_align(s0_0, t0_30).":                                                                                   "the target of pair 0 has 8 words",
		"\n% covers 1 of 2\n" + path + "vocative(A, _), lemma(A, zebra).":                                            "r.pl:3: some rules never fire on this corpus, which lacks vocative/2 (line 3), lemma(A, zebra) (line 3)",
		"% covers 1 of 2\nalignment(S, T) :- dett(A, S), anchor(A, B), det(B, T).":                                   "did you mean det/2?",
	} {
		checker := rules.NewChecker(readTheory(t, text))
		for _, pair := range corpus {
			checker.Observe(pair)
		}
		if warnings := checker.Warnings(); want == "" {
			assert.Empty(t, warnings, text)
		} else if assert.NotEmpty(t, warnings, text) {
			assert.ErrorContains(t, warnings[0], want)
		}
	}
	assert.Empty(t, rules.NewChecker(readTheory(t, path+"vocative(A, _), obl_npmod(A, _), lemma(A, zebra).")).Warnings(), "some corpus may have these")
}
