package hornalign_test

import (
	"errors"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/aligners/cherrylin"
	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/aligners/dictionary"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/aligners/maxent"
	"github.com/hornalign/hornalign/aligners/phrase"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/bitext/extract"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse"
	"github.com/hornalign/hornalign/parsers/external"
	"github.com/hornalign/hornalign/parsers/transfer"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// A Go caller can build what no reader gives. Every public function that takes it must say so, and not panic.

// spoilers each break one rule of a sentence.
var spoilers = map[string]func(*bitext.Sentence){
	"short tree":    func(s *bitext.Sentence) { s.Tree = s.Tree[:2] },
	"empty tree":    func(s *bitext.Sentence) { s.Tree = s.Tree[:0] },
	"long tree":     func(s *bitext.Sentence) { s.Words = s.Words[:2] },
	"no words":      func(s *bitext.Sentence) { s.Words = nil },
	"head too high": func(s *bitext.Sentence) { s.Tree[0].Head = s.Len() },
	"head too low":  func(s *bitext.Sentence) { s.Tree[0].Head = -2 },
	"own head":      func(s *bitext.Sentence) { s.Tree[1].Head = 1 },
	"cycle":         func(s *bitext.Sentence) { s.Tree[0].Head, s.Tree[1].Head = 1, 0 },
	"short spans":   func(s *bitext.Sentence) { s.Surface = &bitext.Surface{Text: "a", Spans: []bitext.Span{{End: 1}}} },
}

// input is a small corpus with links, of which pair 1 may be spoiled.
type input struct {
	corpus bitext.Corpus
	links  []bitext.Links
}

func newInput(t *testing.T) (in input) {
	data := testcorpus.Example(t).Part(0, 6)
	for _, gold := range data.Gold {
		in.links = append(in.links, gold.Sure)
	}
	in.corpus = data.Corpus
	return in
}

func (in input) gold() (reference bitext.Reference) {
	for _, links := range in.links {
		reference.Gold = append(reference.Gold, bitext.Gold{Sure: links, Possible: links})
	}
	return reference
}

func errorOf[T any](_ T, err error) error { return err }

// takingLinks calls each function that takes a corpus with links.
func (in input) takingLinks(t *testing.T) map[string]error {
	ctx, corpus, gold, pair := t.Context(), in.corpus, in.gold(), in.corpus[1]
	set := load(t, fixture(t, "rules", 3)).Rules()
	compiled, err := projector.New(ctx, set, projector.Options{})
	require.NoError(t, err)
	sandbox, err := set.Sandbox(ctx, 1000)
	require.NoError(t, err)
	prover := compiled.Prover(1, pair)
	defer prover.Close()
	_, _, alignFrom := rulebased.AlignFrom(ctx, corpus, in.links, rules.Options{})
	withKnown := hmm.DefaultOptions()
	withKnown.Known = aligners.KnownPairs(corpus, gold)
	dataset := &inspect.Dataset{Corpus: corpus, Reference: gold, Anchors: in.links}
	record := parsers.Record{Pair: pair, Links: gold.Gold[1]}
	assert.Len(t, transfer.Trees(corpus, in.links), len(corpus))
	assert.NotEmpty(t, slices.Collect(facts.Of(1, pair, in.links[1])))
	assert.Positive(t, gold.Score(in.links[:2]).AER)
	assert.GreaterOrEqual(t, aligners.Alignment{Links: in.links[1], Confidence: []float32{1}}.Score(pair), 0.0)
	return map[string]error{
		"Train with gold":     errorOf(hornalign.Train(ctx, "guided", corpus, hornalign.Options{Gold: gold})),
		"TrainOnDisk":         errorOf(hornalign.TrainOnDisk(ctx, t.TempDir(), "hmm", aligners.InMemory(corpus), hornalign.Options{Gold: gold})),
		"guided with known":   errorOf(guided.Train(ctx, corpus, guided.Options{Known: withKnown.Known})),
		"hmm with known":      errorOf(hmm.Train(ctx, corpus, withKnown)),
		"maxent.Train":        errorOf(maxent.Train(ctx, corpus, gold, maxent.DefaultOptions())),
		"rulebased with gold": errorOf(rulebased.Train(ctx, corpus, rulebased.Options{Options: rules.Options{Gold: gold}})),
		"rulebased.AlignFrom": alignFrom,
		"rules.Learn":         errorOf(rules.Learn(ctx, corpus, in.links, rules.Options{})),
		"rules.ExportTask":    rules.ExportTask(ctx, rules.TaskFiles{Background: io.Discard, Positives: io.Discard, Negatives: io.Discard}, corpus, in.links, rules.Options{}),
		"Sandbox.WithPair":    errorOf(sandbox.WithPair(1, pair, in.links[1])),
		"Projector.Project":   errorOf(compiled.Project(ctx, 1, pair, in.links[1])),
		"Projector.Raw":       errorOf(compiled.Raw(ctx, 1, pair, in.links[1])),
		"Projector.Links":     errorOf(compiled.Links(ctx, 0, corpus, in.links, false, 0)),
		"Prover.Solve":        prover.Solve(ctx, rules.Voting, in.links[1], func(*projector.Candidate) {}),
		"facts.Writer":        facts.NewWriter(io.Discard).Write(pair, in.links[1]),
		"parsers.Writer":      (&parsers.Writer{Format: parsers.GIZA, To: io.Discard}).Write(record),
		"aligners.Write":      aligners.Write(io.Discard, parsers.JSONL, corpus[1:2], []aligners.Alignment{{Links: in.links[1]}}),
		"transfer.Records":    transfer.Records([]parsers.Record{record}),
		"extract.Phrases":     errorOf(extract.Phrases(ctx, corpus, in.links, extract.PhraseOptions{MaxLength: 2})),
		"extract.Lexicon":     errorOf(extract.Lexicon(corpus, in.links, extract.LexiconOptions{})),
		"evaluate.Links":      errorOf(evaluate.Links(gold, in.links, evaluate.Options{Corpus: corpus, Breakdown: true})),
		"InspectProjection":   errorOf(dataset.InspectProjection(ctx, set, nil)),
		"Dataset.Survey":      errorOf(dataset.Survey(ctx, set, 1)),
		"Dataset.RuleCurve":   errorOf(dataset.RuleCurve(ctx, rules.Options{}, nil, nil)),
		"Dataset.Compare":     errorOf(dataset.Compare(0)),
	}
}

// takingPairs calls each function that takes pairs or sentences alone.
func (in input) takingPairs(t *testing.T, spoiled bitext.Sentence, models []*hornalign.Model, parser *depparse.Model) map[string]error {
	ctx, corpus, pair := t.Context(), in.corpus, in.corpus[1]
	withDictionary := dictionary.DefaultOptions()
	withDictionary.Dictionary = bitext.Dictionary{{Source: "water", Target: "eau"}}
	rules.NewChecker(&rules.Set{}).Observe(pair)
	assert.Len(t, spoiled.Tokens(), spoiled.Len())
	errs := map[string]error{
		"guided.Train":     errorOf(guided.Train(ctx, corpus, guided.Options{})),
		"hmm.Train":        errorOf(hmm.Train(ctx, corpus, hmm.DefaultOptions())),
		"ibm1.Train":       errorOf(ibm1.Train(ctx, corpus, ibm1.DefaultOptions())),
		"diagonal.Train":   errorOf(diagonal.Train(ctx, corpus, diagonal.DefaultOptions())),
		"cherrylin.Train":  errorOf(cherrylin.Train(ctx, corpus, cherrylin.DefaultOptions())),
		"phrase.Train":     errorOf(phrase.Train(ctx, corpus, phrase.DefaultOptions())),
		"dictionary.Train": errorOf(dictionary.Train(ctx, corpus, withDictionary)),
		"rulebased.Train":  errorOf(rulebased.Train(ctx, corpus, rulebased.DefaultOptions())),
		"anchors.Find":     errorOf(anchors.Find(ctx, corpus, anchors.Options{Paper: true})),
		"parsers.Writer":   (&parsers.Writer{Format: parsers.CoNLLU, To: io.Discard}).Write(parsers.Record{Pair: pair}),
		"depparse.Train":   errorOf(depparse.Train(ctx, []bitext.Sentence{spoiled}, depparse.Options{})),
		"depparse.Parse":   parser.Parse(ctx, []bitext.Sentence{spoiled}, 1),
		"Parser.Evaluate":  errorOf(parser.Evaluate(ctx, []bitext.Sentence{spoiled}, 1)),
		"external.Parse":   external.Command{}.Parse(ctx, []bitext.Sentence{spoiled}),
	}
	for _, model := range models {
		errs[model.Method+" Align"] = errorOf(model.Aligner.Align(ctx, pair))
		switch own := model.Aligner.(type) {
		case *guided.Model:
			errs["guided Evidence"], errs["guided Explain"] = errorOf(own.Evidence(ctx, pair)), errorOf(model.Explain(ctx, pair))
		case *hmm.Model:
			errs["hmm Posteriors"] = errorOf(own.Posteriors(ctx, pair))
		}
	}
	// Counts have no way to refuse a pair, so the model reports it.
	learner := guided.New(guided.Options{})
	for range 2 {
		counts := learner.NewCounts()
		counts.Add(pair)
		learner.Update(counts)
	}
	errs["Counts.Add"] = learner.Save(io.Discard)
	return errs
}

func TestAMalformedSentenceIsAnError(t *testing.T) {
	parser, err := hornalign.Reader{}.Parser("parsers/depparse/testdata/v1.parser")
	require.NoError(t, err)
	var models []*hornalign.Model
	for _, method := range hornalign.Methods() {
		models = append(models, load(t, fixture(t, method.Name, 3)))
	}
	for name, spoil := range spoilers {
		for side := range 2 {
			in := newInput(t)
			spoiled := [...]*bitext.Sentence{&in.corpus[1].Source, &in.corpus[1].Target}[side]
			spoil(spoiled)
			errs := in.takingPairs(t, *spoiled, models, parser)
			maps.Copy(errs, in.takingLinks(t))
			for function, err := range errs {
				assert.True(t, errors.Is(err, bitext.ErrSentence) || spoiled.Len() < 3 && errors.Is(err, bitext.ErrLink), "%s, %s: %v", function, name, err)
			}
		}
	}
}

func TestALinkOutsideItsPairIsAnError(t *testing.T) {
	for _, link := range []bitext.Link{{Source: -1}, {Target: -1}, {Source: 99}, {Target: 99}} {
		in := newInput(t)
		in.links[1] = bitext.NewLinks(append(in.links[1], link))
		for function, err := range in.takingLinks(t) {
			require.ErrorIs(t, err, bitext.ErrLink, "%s, %v", function, link)
		}
	}
}

func TestGoldForMorePairsThanThereAreIsAnError(t *testing.T) {
	data := testcorpus.Example(t)
	corpus := data.Corpus[:3]
	_, err := hornalign.Train(t.Context(), "guided", corpus, hornalign.Options{Gold: data.Reference})
	require.ErrorIs(t, err, bitext.ErrLink)
	_, err = guided.Train(t.Context(), corpus, guided.Options{Known: aligners.KnownPairs(corpus, data.Reference)})
	require.ErrorIs(t, err, bitext.ErrLink)
	at, _ := errors.AsType[*bitext.PairError](err)
	assert.Equal(t, 3, at.Pair)
}

func TestAnUnknownChoiceIsAnError(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus[:3]
	for _, err := range []error{
		errorOf(ibm1.Train(t.Context(), corpus, ibm1.Options{Direction: aligners.Both, Heuristic: "guess"})),
		errorOf(diagonal.Train(t.Context(), corpus, diagonal.Options{Direction: "up"})),
		errorOf(hmm.Train(t.Context(), corpus, hmm.Options{Direction: aligners.Both, Decoding: "greedy"})),
		errorOf(guided.Train(t.Context(), corpus, guided.Options{Iterations: -9})),
		errorOf(anchors.Train(t.Context(), corpus, anchors.Options{First: -1})),
	} {
		require.ErrorAs(t, err, new(*aligners.OptionError))
	}
}
