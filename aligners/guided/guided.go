// Package guided is the default aligner: two HMMs trained by agreement, guided
// by a short theory of weighted clauses.
//
// Halfway through training the current links become weighted examples, from
// which package ilp induces the theory. Package projector solves its clauses from
// the links of a first pass, and a second pass weighs their votes with the words
// and their order. The user may give clauses beside the induced ones, or in their
// place. A side with no trees has word classes in place of tags. A last stage decides
// each link by a sum of named cues, and learns from the known pairs how their annotator links.
package guided

import (
	"context"
	"io"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/joint"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/rules"
)

// Options say how to train. The zero value has the best settings that we know.
type Options struct {
	// NoRules trains a model with no theory, which ignores Rules, OnlyRules and Background.
	NoRules bool
	// Threshold is the least confidence of a link; 0 is the usual one.
	Threshold float32
	// Iterations is the number of rounds after those of Model 1; 0 is the usual number.
	Iterations int
	Dictionary bitext.Dictionary // a prior on translations
	Known      []aligners.Known
	Threads    int
	Progress   aligners.Progress
	// Rules are the user's clauses. None is pruned. Each one's weight is learned,
	// unless it is pinned, with its statistics as the prior.
	Rules *rules.Set
	// OnlyRules induces no clause beside them.
	OnlyRules bool
	// Background adds the user's predicates and modes to the induction, as in [rules.Options].
	Background *ilp.Source
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options { return Options{} }

// Model is a rule-guided aligner.
type Model struct {
	aligners.Learner
	model *joint.Model
}

// New returns an untrained model, for [aligners.Fit], which reports any fault in the user's clauses.
func New(options Options) *Model {
	var theory joint.Theory
	if !options.NoRules {
		theory = joint.Theory{Given: options.Rules, Closed: options.OnlyRules, Background: options.Background}
	}
	model := joint.NewGuided(joint.Config{
		Guided: true, Rules: !options.NoRules, Direction: aligners.Both, Decoding: aligners.Posterior,
		Threshold: options.Threshold, Iterations: options.Iterations, Dictionary: options.Dictionary, Known: options.Known,
	}, theory)
	return &Model{model, model}
}

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	model := New(options)
	for number, pair := range corpus {
		model.Number(number, pair)
	}
	return model, aligners.Fit(ctx, model, aligners.InMemory(corpus), options.Threads, options.Progress.Rounds())
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) {
	model, err := joint.Load(r, true)
	if err != nil {
		return nil, err
	}
	return &Model{model, model}, nil
}

// Evidence is what a model weighed in one pair.
type Evidence = joint.Evidence

// Reason is what one rule says of one Link: the rule's place (Rule), its Clause and its Weight; its
// Anchor, if it is Anchored; whether it speaks Against the link; the log of the factor by which it moves
// that (Shift); the link's confidence Without it; and in a projection the Round.
type Reason = joint.Reason

// Attachment is a link that a function word takes over from the word that it leans on.
type Attachment = joint.Attachment

// Evidence returns what the model weighs in a pair.
func (m *Model) Evidence(ctx context.Context, pair bitext.Pair) (Evidence, error) {
	return m.model.Evidence(ctx, pair)
}

// Explanation says how far each kind of evidence moved the links of one pair.
type Explanation = joint.Explanation

// Account is the part of each kind of evidence in one link.
type Account = joint.Account

// Decision is the last stage's account of a link, by the kinds of its cues.
type Decision = joint.Decision

// Cue is what one named piece of evidence adds to the log odds of a link.
type Cue = joint.Cue

// Explain aligns a pair, and then again without each rule that speaks in it.
func (m *Model) Explain(ctx context.Context, pair bitext.Pair) (*Explanation, error) {
	return m.model.Explain(ctx, pair)
}

// Rules returns the model's theory: the user's clauses, and then the induced ones under their headings.
func (m *Model) Rules() *rules.Set { return m.model.Rules() }

// SetRules replaces the theory of a trained model, and trains nothing. A rule
// without a weight gets one by its precision. No other call may be under way.
func (m *Model) SetRules(ctx context.Context, set *rules.Set) error {
	return m.model.SetRules(ctx, set)
}

// Trial returns a copy on which to try other rules or another threshold, while this model is in
// use. It shares the tables, so it costs nothing. It aligns a known pair as it does any other.
func (m *Model) Trial() *Model {
	trial := m.model.Trial()
	return &Model{trial, trial}
}

// Corrections induces clauses of the stage [rules.Correcting] from the errors that the model makes on the annotated
// pairs of a corpus, as training with gold does unless it has OnlyRules. None repeats a correction of beside.
func (m *Model) Corrections(ctx context.Context, corpus bitext.Corpus, gold bitext.Reference, beside *rules.Set, threads int) (*rules.Set, error) {
	return m.model.Corrections(ctx, corpus, gold, beside, threads)
}

// Number tells the model the place of a pair in the corpus, as [Train] does. It
// matters only where a clause names a word, as in must_align(s12_3, t12_4): the
// model then remembers that pair by its words. No other call may be under way.
func (m *Model) Number(number int, pair bitext.Pair) { m.model.Number(number, pair) }

// UpdateContext is what [aligners.Update] calls.
func (m *Model) UpdateContext(ctx context.Context, counts aligners.Counts, threads int) error {
	return m.model.UpdateContext(ctx, counts, threads)
}

// SameTraining reports whether another model, at whatever round, was started with the same options.
func (m *Model) SameTraining(other aligners.Learner) bool {
	same, ok := other.(*Model)
	return ok && m.model.SameTraining(same.model)
}

// Updated returns a model that has also learned from a corpus, and from the links that are known of
// some of its pairs. It does not need the corpus of this one, which stays as it is. Pairs that this one has
// counted are passed over, unless they are known. The word classes and the theory stay, but for corrections.
func (m *Model) Updated(ctx context.Context, corpus aligners.Batches, known []aligners.Known, threads int, progress aligners.Progress) (*Model, error) {
	model, err := m.model.Updated(ctx, corpus, known, threads, progress)
	if err != nil {
		return nil, err
	}
	return &Model{model, model}, nil
}

// Threshold returns the least confidence of a link.
func (m *Model) Threshold() float32 { return m.model.Threshold() }

// SetThreshold sets the least confidence of a link. No other call may be under way.
func (m *Model) SetThreshold(threshold float32) { m.model.SetThreshold(threshold) }

// Knows reports whether the model has met a word of one side, in any case.
func (m *Model) Knows(side facts.Side, word string) bool { return m.model.Knows(side, word) }
