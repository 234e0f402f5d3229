package projector_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

var ban = bitext.Pair{
	Source: bitext.Sentence{Words: strings.Fields("Community bans ivory imports"), Tree: bitext.Tree{
		{Rel: "nsubj", Head: 1}, {Head: bitext.NoHead}, {Rel: "compound", Head: 3}, {Rel: "obj", Head: 1},
	}},
	Target: bitext.Sentence{Words: strings.Fields("Communauté a interdit importations illégales d' ivoire"), Tree: bitext.Tree{
		{Rel: "nsubj", Head: 2}, {Rel: "aux", Head: 2}, {Head: bitext.NoHead}, {Rel: "obj", Head: 2},
		{Rel: "amod", Head: 3}, {Rel: "case", Head: 6}, {Rel: "nmod", Head: 3},
	}},
}

var community = bitext.Links{{Source: 0, Target: 0}}

const banRules = `
alignment(S, T) :- nsubj(S, A), anchor(A, B), nsubj(T, B).
alignment(S, T) :- obj(A, S), anchor(A, B), obj(B, T).
% covers 60 of 100
alignment(S, T) :- compound(A, S), anchor(A, B), amod(B, T).
% covers 9 of 10
alignment(S, T) :- compound(A, S), anchor(A, B), nmod(B, T).
`

func Example() {
	ctx := context.Background()
	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(banRules)}, parsers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := projector.New(ctx, set, projector.Options{})
	if err != nil {
		log.Fatal(err)
	}
	projection, err := p.Project(ctx, 0, ban, community)
	if err != nil {
		log.Fatal(err)
	}
	for _, reason := range projection.Reasons[1:] {
		fmt.Println(reason.Link, "from", reason.Anchor, "by the rule on line", set.Rules[reason.Rule].Line)
	}
	// Output:
	// 1-2 from 0-0 by the rule on line 2
	// 2-6 from 3-3 by the rule on line 7
	// 3-3 from 1-2 by the rule on line 3
}

func read(t *testing.T, text string) *rules.Set {
	t.Helper()
	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(text)}, parsers.Options{})
	require.NoError(t, err)
	return set
}

func project(t *testing.T, text string) (projector.Projection, error) {
	t.Helper()
	p, err := projector.New(t.Context(), read(t, text), projector.Options{Explain: true, InferenceLimit: 50_000})
	if err != nil {
		return projector.Projection{}, err
	}
	return p.Project(t.Context(), 7, ban, community)
}

func TestTheMorePreciseRuleWinsAConflict(t *testing.T) {
	projection, err := project(t, banRules)
	require.NoError(t, err)
	assert.Equal(t, []projector.Loss{{
		Candidate: projector.Candidate{
			Link: bitext.Link{Source: 2, Target: 4}, Rule: 2, Anchor: bitext.Link{Source: 3, Target: 3}, Anchored: true, Round: 3,
			Bindings: []projector.Binding{{"S", term.Atom("s7_2")}, {"T", term.Atom("t7_4")}, {"A", term.Atom("s7_3")}, {"B", term.Atom("t7_3")}},
		},
		To: bitext.Link{Source: 2, Target: 6},
	}}, projection.Lost)

	projection, err = project(t, strings.Replace(banRules, "9 of 10", "5 of 10", 1))
	require.NoError(t, err)
	assert.Equal(t, "0-0 1-2 2-4 3-3", projection.Links.String())
}

func TestRulesWrittenByHand(t *testing.T) {
	for name, c := range map[string]struct{ text, links string }{
		"no rule":                {"", "0-0"},
		"a relation it lacks":    {"alignment(S, T) :- anchor(A, B), (odd(A, S) ; R = odder, call(R, A, S)), nsubj(T, B).", "0-0"},
		"its own anchor's word":  {banRules + "alignment(S, T) :- anchor(S, B), aux(B, T).", "0-0 1-1 1-2 2-6 3-3"},
		"one link by name":       {"alignment(s7_3, t7_3). alignment(s8_1, t8_2).", "0-0 3-3"},
		"no anchor":              {"alignment(S, T) :- form(S, F), form(T, G), sub_atom(F, 0, 3, _, P), sub_atom(G, 0, 3, _, P).", "0-0 2-6 3-3"},
		"more facts in the file": {banRules + "obj(s7_0, s7_0). :- op(200, xfy, to). x to y.", "0-0 1-2 2-6 3-3"},
		"a relation defined":     {"subject(H, D) :- nsubj(H, D). alignment(S, T) :- subject(S, A), anchor(A, B), subject(T, B).", "0-0 1-2"},
		"a cut":                  {"alignment(_, _) :- form(_, bans), !, fail." + banRules, "0-0"},
	} {
		projection, err := project(t, c.text)
		require.NoError(t, err, name)
		assert.Equal(t, c.links, projection.Links.String(), name)
	}
}

func TestAnAnchorIsFoundInsideAnotherPredicate(t *testing.T) {
	projection, err := project(t, "near(S, T) :- nsubj(S, A), anchor(A, B), nsubj(T, B).\nalignment(S, T) :- near(S, T).")
	require.NoError(t, err)
	require.Len(t, projection.Reasons, 2)
	assert.True(t, projection.Reasons[1].Anchored)
}

func TestFaultyRulesNameTheirLine(t *testing.T) {
	for text, message := range map[string]string{
		"alignment(S, T) :- anchor(S, T), X is foo + 1, X > 0.": "rules.pl:8: on pair 7",
		"alignment(S, _) :- anchor(S, _).":                      "is not a word",
		"alignment(s7_9, t7_0).":                                "rules.pl:8: on pair 7: the link 9-0 is outside",
		"alignment(S, T) :- anchr(S, T, _).":                    "rules.pl:8: anchr/3 is not defined",
		"alignment(S, T) :- anchor(S, T), halt.":                "rules.pl:8",
		"alignment(S, T) :- anchor(S, T), open(x, write, _).":   "rules.pl:8",
		":- halt.": "rules.pl:8",
		":- dynamic(alignment/2). :- assertz(alignment(a, b)).": "alignment/2",
	} {
		_, err := project(t, banRules+text)
		assert.ErrorContains(t, err, message, text)
	}
}

func TestEndlessRulesMeetTheLimit(t *testing.T) {
	for _, body := range []string{"repeat, anchor(S, T)", "catch(loop, _, true), anchor(S, T)"} {
		_, err := project(t, "loop :- loop.\nalignment(S, T) :- "+body+".")
		require.ErrorIs(t, err, prolog.ErrInferenceLimit)
		require.ErrorContains(t, err, "rules.pl:2: pair 7 takes over 50000 inferences")
	}
}

func TestCompiledRulesMeetTheLimit(t *testing.T) {
	wide := bitext.Sentence{Words: make([]string, 50), Tree: make(bitext.Tree, 50)}
	wide.Tree[0].Head = bitext.NoHead
	p, err := projector.New(t.Context(), read(t, "alignment(S, T) :- anchor(S, T)"+strings.Repeat(", dep(S, _)", 12)+"."), projector.Options{InferenceLimit: 50_000})
	require.NoError(t, err)
	_, err = p.Project(t.Context(), 0, bitext.Pair{Source: wide, Target: wide}, community)
	assert.ErrorIs(t, err, prolog.ErrInferenceLimit)
}

func TestLongAndEmptyPairs(t *testing.T) {
	p, err := projector.New(t.Context(), read(t, "alignment(S, T) :- dep(A, S), anchor(A, B), dep(B, T)."), projector.Options{})
	require.NoError(t, err)
	long := bitext.Sentence{Words: make([]string, 2000), Tree: make(bitext.Tree, 2000)}
	for k := range long.Tree {
		long.Tree[k].Head = k - 1
	}
	projection, err := p.Project(t.Context(), 0, bitext.Pair{Source: long, Target: long}, community)
	require.NoError(t, err)
	assert.Len(t, projection.Links, 2000)

	flat := bitext.Sentence{Words: make([]string, 400), Tree: make(bitext.Tree, 400)}
	flat.Tree[0].Head = bitext.NoHead
	projection, err = p.Project(t.Context(), 0, bitext.Pair{Source: flat, Target: flat}, community)
	require.NoError(t, err)
	assert.Len(t, projection.Links.Filter(func(link bitext.Link) bool { return link.Source == link.Target }), 400, "more candidates than are held at once")

	projection, err = p.Project(t.Context(), 0, bitext.Pair{Source: long}, nil)
	require.NoError(t, err)
	assert.Empty(t, projection.Links)
	_, err = p.Project(t.Context(), 0, bitext.Pair{Source: long}, community)
	assert.ErrorContains(t, err, "pair 0: the link 0-0 is outside")
}
