package guided_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/modeltest"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func train(t *testing.T, corpus bitext.Corpus, options guided.Options) *guided.Model {
	t.Helper()
	model, err := guided.Train(t.Context(), corpus, options)
	require.NoError(t, err)
	return model
}

func read(t *testing.T, text string) *rules.Set {
	t.Helper()
	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(text)}, parsers.Options{Warn: func(err error) { t.Error(err) }})
	require.NoError(t, err)
	return set
}

func written(t *testing.T, set *rules.Set) string {
	t.Helper()
	var file strings.Builder
	require.NoError(t, set.Write(&file))
	return file.String()
}

func only(set *rules.Set) guided.Options { return guided.Options{Rules: set, OnlyRules: true} }

// columns has the name of each corpus in docs/theory.md.
var columns = map[string]string{"hansards": "Hansards", "pud-en-fr": "French", "pud-en-zh": "Chinese", "pud-en-ar": "Arabic", "xlwa-en-es": "Spanish"}

func TestTheTheoryIsShortAndEarnsItsPlace(t *testing.T) {
	gain, page := 0.0, testenv.Published(t, "docs/theory.md")
	for name, column := range columns {
		data := testcorpus.Load(t, name)
		model := train(t, data.Corpus, guided.Options{})
		theory, aer := read(t, written(t, model.Rules())), modeltest.Score(t, name, model, data).AER
		t.Logf("%s: %d clauses", name, len(theory.Rules))
		page.Cell("The run that induced them", column, aer)
		assert.LessOrEqual(t, len(theory.Rules), 150, name)
		assert.Equal(t, -1, slices.Max(theory.SubsumedBy()), "%s has a redundant clause", name)
		for _, rule := range theory.Rules {
			assert.True(t, rule.Correct > 0 && rule.Weight.Known && rule.Weight.LogOdds > 0, "%s lacks its figures", rule)
		}
		again := modeltest.Score(t, name+" from its file", train(t, data.Corpus, only(theory)), data).AER
		page.Cell("`--rules` with the saved file", column, again)
		assert.InDelta(t, aer, again, 0.4, name)
		unaided := modeltest.Score(t, name+" with no clause", train(t, data.Corpus, only(nil)), data).AER
		page.Cell("`--rules` with an empty file", column, unaided)
		gain += (unaided - aer) / float64(len(columns))
	}
	assert.GreaterOrEqual(t, gain, 1.2)
}

func TestATheoryFromALargerCorpusHelpsATinyOne(t *testing.T) {
	var given, own, unaided float64
	for _, name := range []string{"pud-en-fr", "pud-en-zh", "pud-en-ar"} {
		data := testcorpus.Load(t, name)
		theory, tiny := train(t, data.Corpus[:500], guided.Options{}).Rules(), data.Part(500, 600)
		score := func(row string, options guided.Options) float64 {
			aer := modeltest.Score(t, name, train(t, tiny.Corpus, options), tiny).AER
			testenv.Published(t, "docs/theory.md").Cell(row, columns[name], aer)
			return aer / 3
		}
		given += score("with the theory of pairs 1 to 500", only(theory))
		own += score("with a theory of their own", guided.Options{})
		unaided += score("with an empty file", only(nil))
	}
	assert.Less(t, given, own+0.5)
	assert.Less(t, given, unaided-3)
}

// The votes that the model weighs must be just what SWI-Prolog proves from the saved file and the same anchors.
func TestSWIPrologFindsTheVotes(t *testing.T) {
	parsed := testcorpus.Load(t, "pud-en-fr")
	for name, data := range map[string]testcorpus.Data{"trees": parsed, "text": parsed.TextOnly()} {
		model := train(t, data.Corpus[:400], guided.Options{})
		theory := model.Rules()
		prover, err := projector.New(t.Context(), theory, projector.Options{})
		require.NoError(t, err)
		var factFile bytes.Buffer
		writer, votes := facts.NewWriter(&factFile), map[string]bool{}
		note := func(rule, pair int, link bitext.Link) {
			fact := facts.OfLink("", pair, link)
			votes[fmt.Sprintf("%d-%s-%s", rule, fact.First, fact.Second)] = true
		}
		for k, pair := range data.Corpus[:12] {
			e, err := model.Explain(t.Context(), pair)
			require.NoError(t, err)
			require.NoError(t, writer.Write(pair, e.Anchors[rules.Voting]))
			for _, vote := range e.Reasons {
				if theory.Rules[vote.Rule].Stage() == rules.Voting {
					note(vote.Rule, k, vote.Link)
				}
			}
			// The model asks the attaching rules later, from other anchors.
			require.NoError(t, prover.Solutions(t.Context(), k, pair, e.Anchors[rules.Voting], func(c projector.Candidate) { note(c.Rule, k, c.Link) }))
		}
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(dir+"/facts.pl", factFile.Bytes(), 0o600))
		require.NoError(t, os.WriteFile(dir+"/theory.pl", []byte(written(t, theory)), 0o600))
		var numbers []string
		places := map[rules.Kind]int{}
		for number, rule := range theory.Rules {
			places[rule.Kind()]++
			numbers = append(numbers, fmt.Sprintf("%d-%s-%d", number, rule.Kind(), places[rule.Kind()]))
		}
		const goal = `forall((member(N-Kind-Place, [%s]), Head =.. [Kind, S, T], nth_clause(Head, Place, Ref), clause(Head, Body, Ref),
			( Kind == alignment -> true ; form(S, _), atom_concat(s, X, S), atomic_list_concat([P, _], '_', X), form(T, _), atom_concat(t, Y, T), atomic_list_concat([P, _], '_', Y) ),
			call(Body)), writeln(N-S-T))`
		proved := map[string]bool{}
		for line := range strings.FieldsSeq(testenv.SWIProlog(t, fmt.Sprintf(goal, strings.Join(numbers, ", ")), dir+"/facts.pl", dir+"/theory.pl")) {
			proved[line] = true
		}
		assert.Greater(t, len(votes), 2000, name)
		assert.True(t, assert.ObjectsAreEqual(proved, votes), "%s: SWI-Prolog has %d solutions, and the model %d", name, len(proved), len(votes))
	}
}

func TestAnExplanationIsTrue(t *testing.T) {
	corpus := testcorpus.Load(t, "pud-en-zh").Corpus[:300]
	model := train(t, corpus, guided.Options{Rules: read(t, "never_align(S, _) :- lemma(S, of).")})
	theory, corpus := model.Rules(), corpus[:10]
	var explained []*guided.Explanation
	for _, pair := range corpus {
		e, err := model.Explain(t.Context(), pair)
		require.NoError(t, err)
		alignment, err := model.Align(t.Context(), pair)
		require.NoError(t, err)
		assert.Equal(t, alignment, e.Alignment)
		explained = append(explained, e)
		for _, link := range e.Links {
			shifts := float32(0)
			for _, vote := range e.Reasons {
				if vote.Link == link && theory.Rules[vote.Rule].Stage() == rules.Voting {
					shifts += vote.Shift
				}
			}
			a := e.Account(link)
			if math.Abs(float64(shifts+a.Baseline)) < 16 {
				assert.InDelta(t, shifts, a.Rules, 0.01)
			}
			assert.Less(t, a.Normaliser, float32(3.5), "a score is shared out, not raised much")
		}
	}
	// What it says of a rule's absence is what a model without the rule does.
	decided := 0
	for rule := range theory.Rules {
		require.NoError(t, model.SetRules(t.Context(), &rules.Set{Rules: slices.Delete(slices.Clone(theory.Rules), rule, rule+1)}))
		for k, links := range modeltest.Links(t, model, corpus) {
			e := explained[k]
			common := bitext.Compare(bitext.Gold{Sure: e.Links}, links)
			assert.Equal(t, common.Found+common.Sure-2*common.HitSure, e.Decided[rule], "rule %d, pair %d", rule, k)
			decided += e.Decided[rule]
			for _, vote := range e.Reasons {
				if vote.Rule == rule {
					assert.Equal(t, links.Has(vote.Link), vote.Without >= e.Threshold, "rule %d, pair %d, link %s", rule, k, vote.Link)
				}
			}
		}
	}
	assert.Greater(t, decided, 50)
	require.NoError(t, model.SetRules(t.Context(), &rules.Set{}))
	for k, links := range modeltest.Links(t, model, corpus) {
		for _, link := range slices.Concat(links, explained[k].Links) {
			assert.Equal(t, links.Has(link), explained[k].Account(link).Unaided >= explained[k].Threshold)
		}
	}
}

func TestCountsAreThePriorOfAWeight(t *testing.T) {
	const wrong = "alignment(S, T) :- nsubj(A, S), anchor(A, B), punct(B, T)."
	weightAfter := func(figures string) float64 {
		theory := train(t, testcorpus.Example(t).Corpus, only(read(t, figures+"\n"+wrong))).Rules()
		require.Len(t, theory.Rules, 1)
		return theory.Rules[0].Weight.LogOdds
	}
	assert.Less(t, weightAfter("% covers 1 of 2; weight 3"), 1.5)
	assert.Less(t, weightAfter(""), 0.5)
	assert.InDelta(t, 3, weightAfter("% covers 5000 of 10000; weight 3"), 0.1)
	assert.InDelta(t, 3, weightAfter("% covers 1 of 2; weight 3; pinned"), 0)
}

func TestConstraintsAreObeyed(t *testing.T) {
	data := testcorpus.Example(t)
	set := read(t, `
		must_align(S, T) :- upos(S, verb), upos(T, aux).
		never_align(S, T) :- upos(S, Tag), \+ upos(T, Tag), lemma(T, être).
		never_align(S, _) :- upos(S, punct).`)
	model := train(t, data.Corpus, guided.Options{Rules: set, Known: aligners.KnownPairs(data.Corpus, data.Slice(0, 10))})
	required := 0
	for k, links := range modeltest.Links(t, model, data.Corpus) {
		for i, source := range data.Corpus[k].Source.Tree {
			for j, target := range data.Corpus[k].Target.Tree {
				made := links.Has(bitext.Link{Source: i, Target: j})
				if source.UPOS == "PUNCT" || source.UPOS != target.UPOS && target.Lemma == "être" {
					assert.False(t, made, "pair %d, %d-%d", k, i, j)
				} else if source.UPOS == "VERB" && target.UPOS == "AUX" {
					assert.True(t, made, "pair %d, %d-%d", k, i, j)
					required++
				}
			}
		}
	}
	assert.Greater(t, required, 5)
}

func TestABackgroundGivesStepsConditionsAndBias(t *testing.T) {
	induce := func(text string) string {
		background, err := ilp.ReadSource(strings.NewReader(text), "background.pl")
		require.NoError(t, err)
		return written(t, train(t, testcorpus.Example(t).Corpus, guided.Options{Background: background}).Rules())
	}
	assert.Regexp(t, `(?m)^alignment.*same_tag\(S, T\)`, induce(":- modeb(1, same_tag(+s, +t)).\nsame_tag(S, T) :- upos(S, U), upos(T, U)."))
	assert.Regexp(t, `(?m)^alignment.*modifier\(both, A, S\).*modifier\(both, B, T\)`,
		induce(":- modeb(*, modifier(both, +word, -word)).\nmodifier(both, H, D) :- governs(H, D), upos(H, noun), (upos(D, noun) ; upos(D, adj))."))
	const usesDet = `(?m)^\w*alignment.*\bdet\(`
	assert.Regexp(t, usesDet, induce(""))
	assert.NotRegexp(t, usesDet, induce("prune((_ :- Body)) :- has_det(Body).\nhas_det(det(_, _)).\nhas_det((A, B)) :- has_det(A) ; has_det(B)."))
	assert.NotRegexp(t, `(?m)^\w*alignment.*governs`, induce("governs(A, B) :- conj(A, B)."), "the user's own governs/2 means something else")
}

func TestAFaultyClauseIsReportedHoweverTheModelIsTrained(t *testing.T) {
	corpus, options := testcorpus.Example(t).Corpus, only(read(t, "\nalignment(S, T) :- anchor(S, T), _ is foo + 1."))
	_, err := guided.Train(t.Context(), corpus, options)
	require.ErrorContains(t, err, "rules.pl:2: ")

	model := guided.New(options) // by the methods that cannot return an error
	for done, total := model.Rounds(); done < total; done++ {
		counts := model.NewCounts()
		counts.Add(corpus[0])
		model.Update(counts)
	}
	_, err = model.Align(t.Context(), corpus[0])
	require.ErrorContains(t, err, "rules.pl:2: ")
	require.ErrorContains(t, model.Save(&bytes.Buffer{}), "rules.pl:2: ")

	good := train(t, corpus, guided.Options{})
	before := modeltest.Links(t, good, corpus)
	require.Error(t, good.SetRules(t.Context(), read(t, "alignment(S, T) :- undefined(S, T, _).")))
	assert.Equal(t, before, modeltest.Links(t, good, corpus))
}

// In a flat tree every word is two steps from every other.
func TestAFlatTreeOfAThousandWordsIsAligned(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	var flat bitext.Sentence
	for word := range 1000 {
		flat.Words, flat.Tree = append(flat.Words, fmt.Sprint(word)), append(flat.Tree, bitext.Node{UPOS: "NOUN", Rel: "det"})
	}
	flat.Tree[0].Head = bitext.NoHead
	links := modeltest.Links(t, train(t, corpus, guided.Options{}), bitext.Corpus{{Source: flat, Target: flat}})
	assert.Len(t, links[0], 1000)
}
