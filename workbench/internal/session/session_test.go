package session

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// files returns options with the paths of a new folder, in which the given files exist.
func files(tb testing.TB, contents map[string]string) Options {
	tb.Helper()
	folder := tb.TempDir()
	for name, content := range contents {
		write(tb, filepath.Join(folder, name), content)
	}
	options := Options{Rules: filepath.Join(folder, "rules.pl"), Gold: filepath.Join(folder, "gold")}
	if _, given := contents["judged"]; given {
		options.Judged = filepath.Join(folder, "judged")
	}
	return options
}

func write(tb testing.TB, path, content string) {
	tb.Helper()
	require.NoError(tb, os.WriteFile(path, []byte(content), 0o600))
}

func read(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(content)
}

func open(tb testing.TB, corpus bitext.Corpus, options Options) *Session {
	tb.Helper()
	s, err := Open(tb.Context(), corpus, options)
	require.NoError(tb, err)
	tb.Cleanup(s.Close)
	return s
}

func example(tb testing.TB, contents map[string]string) *Session {
	tb.Helper()
	return open(tb, testcorpus.Example(tb).Corpus, files(tb, contents))
}

func goldText(gold []bitext.Gold) (text string) {
	for _, links := range gold {
		text += linkLine(links, 0) + "\n"
	}
	return text
}

// settled waits for the job, which must succeed.
func (s *Session) settled(tb testing.TB) State {
	tb.Helper()
	s.jobs.Wait()
	state := s.State()
	require.False(tb, state.Notice.Failed, state.Notice.Text)
	return state
}

func (s *Session) edit(tb testing.TB, text string) error {
	return s.Edit(tb.Context(), s.State().Theory.Tag, text)
}

// trainedOnFiles returns the links that the library gives with a session's rule file, and perhaps its gold.
func trainedOnFiles(t *testing.T, s *Session, gold bitext.Reference) []bitext.Links {
	t.Helper()
	set, err := hornalign.Reader{}.Rules(s.Options.Rules)
	require.NoError(t, err)
	model, err := hornalign.Train(t.Context(), "guided", s.Corpus, hornalign.Options{Rules: set, OnlyRules: true, Gold: gold})
	require.NoError(t, err)
	links, err := aligners.AlignAll(t.Context(), model, s.Corpus, 0)
	require.NoError(t, err)
	return links
}

const (
	determiners = "alignment(S, T) :- det(A, S), anchor(A, B), det(B, T).\n"
	noArticles  = "never_align(S, T) :- lemma(S, the), upos(T, det).\n"
)

func TestAnEditIsEstimatedThenTrainedAndCanBeUndone(t *testing.T) {
	s := example(t, nil)
	first := s.State()
	assert.NoFileExists(t, s.Options.Rules, "looking writes nothing")

	unchanged, err := s.estimate(t.Context(), first, &Theory{Text: "another", Set: first.Theory.Set})
	require.NoError(t, err)
	assert.Equal(t, first.Fit.Links, unchanged.Links, "an estimate shows the edit alone")

	require.NoError(t, s.edit(t, first.Theory.Text+noArticles+"must_align(s3_0, t3_4)."))
	assert.Contains(t, read(t, s.Options.Rules), noArticles)
	estimate, err := s.estimate(t.Context(), first, s.State().Theory)
	require.NoError(t, err)
	edited := s.settled(t)
	for _, fit := range []*Fit{estimate, edited.Fit} {
		assert.Equal(t, fit == estimate, fit.Estimate)
		assert.False(t, fit.Links[1].Has(bitext.Link{}), "the – le")
		assert.True(t, fit.Links[3].Has(bitext.Link{Source: 0, Target: 4}))
	}
	assert.True(t, first.Fit.Links[1].Has(bitext.Link{}), "the old fit stays as it was")
	assert.Same(t, first.Fit, edited.Before)
	assert.Equal(t, trainedOnFiles(t, s, bitext.Reference{}), edited.Fit.Links)

	require.NoError(t, s.Undo(t.Context(), edited.Theory.Tag))
	assert.Equal(t, first.Theory.Text, read(t, s.Options.Rules))
	assert.Same(t, first.Fit, s.State().Fit, "with no training")
	require.ErrorContains(t, s.Undo(t.Context(), first.Theory.Tag), "no such change")
	require.NoError(t, s.Redo(t.Context(), first.Theory.Tag))
	assert.Equal(t, edited.Theory.Text, read(t, s.Options.Rules))
}

func TestAFaultyTheoryIsNotSaved(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": determiners})
	escape := filepath.Join(t.TempDir(), "escape")
	for text, want := range map[string]Problem{
		"alignment(S, T) :- det(S T).":                           {Line: 2, Column: 26, Message: "expected"},
		"\nalignment(S, T) :- helper(S, T, 1).":                  {Line: 3, Message: "helper/3 is not defined"},
		"loop :- loop.\nalignment(S, T) :- anchor(S, T), loop.":  {Message: "may never end"},
		":- open('" + filepath.ToSlash(escape) + "', write, _).": {Line: 2, Message: "permission"},
		":- halt.": {Line: 2, Message: "permission"},
	} {
		err := s.edit(t, determiners+text)
		require.Error(t, err, text)
		problem := s.Problems(err)[0]
		assert.Contains(t, problem.Message, want.Message)
		if want.Line > 0 {
			assert.Equal(t, [2]int{want.Line, want.Column}, [2]int{problem.Line, problem.Column}, text)
		}
		assert.Equal(t, determiners, read(t, s.Options.Rules))
	}
	assert.NoFileExists(t, escape)

	warnings := s.Check(t.Context(), determiners+"alignment(S, T) :- dett(S, A), anchor(A, T).")
	require.Len(t, warnings, 1)
	assert.True(t, warnings[0].Warning && warnings[0].Line == 2 && strings.Contains(warnings[0].Message, "det/2"), warnings)
}

func TestASlowTheoryCanBeGivenUp(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": determiners})
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(100*time.Millisecond, cancel).Stop()
	err := s.Edit(ctx, s.State().Theory.Tag, "alignment(S, T) :- between(1, 5000000, N), N < 0, anchor(S, T).")
	require.ErrorIs(t, err, context.Canceled)
	require.NotErrorIs(t, err, prolog.ErrInferenceLimit)
	assert.Equal(t, determiners, read(t, s.Options.Rules))
}

func TestAnotherProgramsRulesAreNeverOverwritten(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": strings.ReplaceAll(determiners, "\n", "\r\n")})
	stale := s.State().Theory.Tag
	require.NoError(t, s.edit(t, determiners+determiners))
	assert.Equal(t, 2, strings.Count(read(t, s.Options.Rules), "\r\n"), "its line ends are kept")
	require.ErrorIs(t, s.Edit(t.Context(), stale, ""), ErrConflict, "a second tab")

	write(t, s.Options.Rules, noArticles)
	require.ErrorIs(t, s.edit(t, ""), ErrConflict)
	assert.Equal(t, noArticles, read(t, s.Options.Rules))
	assert.Equal(t, trainedOnFiles(t, s, bitext.Reference{}), s.settled(t).Fit.Links, "the change is taken up")

	fit := s.State().Fit
	write(t, s.Options.Rules, "broken(")
	s.Refresh(t.Context())
	state := s.State()
	assert.True(t, state.Notice.Failed)
	assert.Equal(t, "broken(\n", state.Theory.Text)
	assert.Same(t, fit, state.Fit)
	require.NoError(t, s.Undo(t.Context(), state.Theory.Tag))
	assert.Equal(t, noArticles, read(t, s.Options.Rules))

	// A change between the last look and the renaming.
	seen, err := openFile(s.Options.Rules)
	require.NoError(t, err)
	write(t, s.Options.Rules, determiners)
	_, err = seen.replace([]byte("mine"))
	require.ErrorIs(t, err, ErrConflict)
	assert.Equal(t, determiners, read(t, s.Options.Rules))
}

func TestLearning(t *testing.T) {
	data := testcorpus.Load(t, "wpt-ro-en")
	const taught = 100
	s := open(t, data.Corpus, files(t, map[string]string{"gold": goldText(data.Gold[:taught])}))
	first := s.State()

	require.NoError(t, s.Learn(t.Context(), first.Theory.Tag))
	s.Stop()
	assert.Same(t, first.Fit, s.settled(t).Fit)
	assert.NoFileExists(t, s.Options.Rules, "a job that is stopped changes nothing")

	require.NoError(t, s.Learn(t.Context(), first.Theory.Tag))
	learned, rest := s.settled(t), data.Slice(taught, len(data.Gold))
	assert.Less(t, rest.Score(learned.Fit.Links[taught:]).AER, rest.Score(first.Fit.Links[taught:]).AER-0.5)
	assert.Contains(t, read(t, s.Options.Rules), strings.TrimPrefix(first.Theory.Text, ":- encoding(utf8).\n"))
	assert.Equal(t, trainedOnFiles(t, s, learned.Gold.Reference)[taught:], learned.Fit.Links[taught:])
	assert.Positive(t, data.Slice(0, taught).Score(learned.Fit.Links).AER, "its errors on the taught pairs still show")

	// A correction that the user switches off does not come back.
	correction := learned.Theory.Set.Rules[len(first.Theory.Set.Rules)]
	require.True(t, correction.Weight.Correction)
	require.NoError(t, s.edit(t, strings.Replace(learned.Theory.Text, "correction\n"+correction.String(), "correction\n% off: "+correction.String(), 1)))
	require.NoError(t, s.Learn(t.Context(), s.State().Theory.Tag))
	for _, rule := range s.settled(t).Theory.Set.Rules {
		assert.False(t, rule.Weight.Correction && rule.Equal(correction))
	}
}

func TestEveryProposalMendsItsLinkAsItSays(t *testing.T) {
	data := testcorpus.Load(t, "kftt-ja-en")
	s := open(t, data.Corpus, files(t, map[string]string{"gold": goldText(data.Gold[:30])}))
	state := s.State()
	// The second is of a word that stands once, and that no anchor is near.
	wrong := state.Fit.Links[0].Filter(func(link bitext.Link) bool { return !data.Gold[0].Possible.Has(link) })[0]
	for number, link := range map[int]bitext.Link{0: wrong, 13: {Source: 27, Target: 15}} {
		proposals, pairs, err := s.Propose(t.Context(), state, number, link)
		require.NoError(t, err)
		assert.Equal(t, len(data.Corpus), pairs)
		for _, proposal := range proposals {
			added, err := s.readRules(proposal.Text, nil)
			require.NoError(t, err)
			set := state.Fit.Model.Rules()
			set.Rules = append(set.Rules, added.Rules...)
			fit, err := s.try(t.Context(), state.Fit, set, state.Gold.Annotated)
			require.NoError(t, err)
			assert.Equal(t, data.Gold[number].Sure.Has(link), fit.Links[number].Has(link))
			errors := func(fit *Fit) int {
				c := state.Gold.Reference.Count(fit.Links)
				return c.Found - c.HitPossible + c.Sure - c.HitSure
			}
			assert.Equal(t, errors(state.Fit)-1-len(proposal.Mended)+len(proposal.Broken), errors(fit), proposal.Text)
		}
	}
}

func TestNoClauseIsProposedAgainstAConstraint(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": noArticles})
	_, _, err := s.Propose(t.Context(), s.State(), 1, bitext.Link{})
	assert.ErrorContains(t, err, "never_align/2")
}
