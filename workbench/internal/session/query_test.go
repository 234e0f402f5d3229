package session

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// answers returns those of the first pair that has any, after its number.
func answers(t *testing.T, s *Session, goal string) (found []string, err error) {
	query, err := s.NewQuery(t.Context(), s.State(), goal)
	if err != nil {
		return nil, err
	}
	err = query.Each(t.Context(), 0, func(number int, answers []Answer) bool {
		found = append(found, fmt.Sprint("#", number))
		for _, answer := range answers {
			for _, value := range answer {
				found = append(found, value.Text)
			}
		}
		return false
	})
	return append(found, query.Warnings...), err
}

func TestQueries(t *testing.T) {
	s := example(t, map[string]string{
		"rules.pl": determiners + ":- op(700, xfx, is_a).\nWord is_a Tag :- upos(Word, Tag).\n",
		"gold":     "\n0-0 1?1 2-5\n",
	})
	for goal, want := range map[string][]string{
		"form(S, water), link(S, T), T is_a noun":                {"#1", "water", "eau"},
		"?- sure(S, _T), \\+ link(S, _T).":                       {"#1", "presented"},
		"possible(S, T), \\+ sure(S, T)":                         {"#1", "minister", "ministre"},
		"wrong(S, _), next_word(S, _N), form(_N, policy)":        {"#1", "water"},
		"form(_S, water), confidence(_S, _, _C), _C > 0.9":       {"#1"},
		"findall(x, source(_), _All), length(_All, N), X = f(N)": {"#0", fmt.Sprint(s.Corpus[0].Source.Len()), fmt.Sprintf("f(%d)", s.Corpus[0].Source.Len())},
		"alignment(s1_0, T), member(_, [1, 2])":                  {"#1", "La"},
		"X = s0_99":                                              {"#0", "s0_99", "there is no word s0_99: the source of pair 0 has 7 words, counted from 0"},
	} {
		found, err := answers(t, s, goal)
		require.NoError(t, err, goal)
		assert.Equal(t, want, found, goal)
	}
	warnings, err := answers(t, s, "link(S, _), dett(S, _)")
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "det/2")
}

func TestAQueryStaysInItsSandbox(t *testing.T) {
	s := open(t, testcorpus.Text(t, "a ||| x"), files(t, map[string]string{"rules.pl": ""}))
	escape := filepath.Join(t.TempDir(), "escape")
	for goal, want := range map[string]string{
		"open('" + filepath.ToSlash(escape) + "', write, _)":   "permission",
		"consult('" + filepath.ToSlash(s.Options.Rules) + "')": "permission",
		"halt":                  "permission",
		"repeat, fail":          "may never end",
		"between(1, inf, N)":    "ask for less",
		"length(_, 1000000000)": "memory",
		"X = f(X)":              "cyclic",
		"nothing(X, X, X)":      "nothing/3 is not defined",
		"link(S, ":              "1:",
		"X is foo + 1":          "on pair 0",
	} {
		_, err := answers(t, s, goal)
		require.ErrorContains(t, err, want, goal)
	}
	assert.NoFileExists(t, escape)
}

func TestTheConcordancePrefersTheUsersLinks(t *testing.T) {
	corpus := testcorpus.Text(t, "Not a ||| ne a pas", "not b ||| Non b", "c not ||| c non", "not d ||| d")
	s := open(t, corpus, files(t, map[string]string{"rules.pl": "", "gold": "0-0 0-2 1-1\n0-0\n1-1\n1-0\n"}))
	assert.Equal(t, []Translation{
		{"non", []Occurrence{{1, 0, []int{0}}, {2, 1, []int{1}}}},
		{"ne … pas", []Occurrence{{0, 0, []int{0, 2}}}},
		{"", []Occurrence{{3, 0, nil}}},
	}, s.Concordance(s.State(), facts.Source, "NOT"))
	assert.Equal(t, []Translation{{"not", []Occurrence{{0, 2, []int{0}}}}}, s.Concordance(s.State(), facts.Target, "pas"))
}

func TestSearch(t *testing.T) {
	s := &Session{Corpus: append(testcorpus.Example(t).Corpus[:3:3], testcorpus.Text(t, "old house ||| 老 房子")...)}
	for text, want := range map[string][]int{"PRESENTE water": {1}, "compound": {1}, "#2": {2}, "老房": {3}, "ouse": {}, " ": {0, 1, 2, 3}} {
		assert.Equal(t, want, s.Search(inspect.First(4), text), text)
	}
}
