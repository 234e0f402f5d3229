package rules_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

func parseRules(text string) (*rules.Set, error) {
	return rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(text)}, parsers.Options{})
}

func mustParse(t *testing.T, text string) *rules.Set {
	t.Helper()
	set, err := parseRules(text)
	require.NoError(t, err)
	return set
}

func written(t *testing.T, set *rules.Set) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, set.Write(&text))
	return text.String()
}

func TestVersion1Fixture(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.pl")
	require.NoError(t, err)
	set := mustParse(t, string(text))
	var statistics []rules.Statistics
	for _, rule := range set.Rules {
		statistics = append(statistics, rule.Statistics)
	}
	assert.Equal(t, []rules.Statistics{{20, 21}, {15, 16}, {2, 3}, {4, 4}, {}}, statistics)
	assert.Equal(t, 12, set.Rules[1].Line)
	assert.Equal(t, string(text), written(t, set))
}

func TestAnyPrologSurvivesARoundTrip(t *testing.T) {
	set := mustParse(t, `:- op(700, xfx, ~>).
		:- set_prolog_flag(double_quotes, atom).
		A ~> B :- nmod(A, B), \+ case(B, _).
		word --> [x].
		alignment(S, T) :- (A ~> S -> true ; S = A), anchor(A, T), lemma(T, "été"), X = (a :- b), X \== + .
		alignment(s0_1, t0_2).`)
	text := written(t, set)
	assert.Contains(t, text, ":- encoding(utf8).\n")
	assert.Contains(t, text, ":- dynamic((case/2, nmod/2)).\n")
	again := mustParse(t, text)
	require.Len(t, again.Rules, 2)
	for k, rule := range set.Rules {
		assert.True(t, term.Equal(rule.Clause, again.Rules[k].Clause), rule)
	}
	assert.Equal(t, text, written(t, again))
}

func TestStatisticsStayWithTheirRule(t *testing.T) {
	set := mustParse(t, `
		% covers 9 of 10 (0.90)
		% alignment(S, T) :- obj(A, S), anchor(A, B), obj(B, T).
		alignment(S, T) :- det(A, S), anchor(A, B), det(B, T).
		% covers 3 of 4
		% A note below the statistics.
		alignment(S, T) :- cc(A, S), anchor(A, B), cc(B, T).`)
	assert.Zero(t, set.Rules[0].Statistics)
	assert.Equal(t, rules.Statistics{Correct: 3, Covered: 4}, set.Rules[1].Statistics)
}

func TestFaultsNameTheirLine(t *testing.T) {
	for text, message := range map[string]string{
		"a.\nalignment(S, T) :- obj(A, S) anchor(A, T).": "rules.pl:2:",
		"\nalignment(S, T, U).":                          "rules.pl:2: this defines alignment/3",
		"% covers 5 of 3\nalignment(a, b).":              "rules.pl:2: a rule cannot cover 5 of 3",
		"3 :- a.":                                        "rules.pl:1: 3 cannot be the head",
		":- op(700, xfx, 3).":                            "rules.pl:1: 3 cannot be an operator",
	} {
		_, err := parseRules(text)
		assert.ErrorContains(t, err, message)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("% a note\n% covers 9 of 10\nalignment(S, T) :- det(A, S), anchor(A, B), det(B, T).\n")
	f.Add("% weight -1.5\nalignment(S, T) :- form(S, 'the'), next_word(S, A), anchor(A, T).\nnever_align(S, _) :- upos(S, punct).\n")
	f.Add(":- op(700, xfx, likes), set_prolog_flag(double_quotes, atom).\n:- dynamic(a/1).\na likes \"b\".\nmust_align(S, T) :- ( S likes T ; \\+ a(S) ).\n")
	f.Fuzz(func(t *testing.T, text string) {
		set, err := parseRules(text)
		if err != nil {
			require.Regexp(t, `^rules.pl:\d+`, err.Error())
			return
		}
		again := mustParse(t, written(t, set))
		require.Len(t, again.Rules, len(set.Rules))
		for at, rule := range set.Rules {
			require.Equal(t, rule.String(), again.Rules[at].String())
			require.NotEmpty(t, rule.Gloss())
		}
	})
}
