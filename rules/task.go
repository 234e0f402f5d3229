package rules

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog/term"
)

const (
	paperCoverage = 10
	// leastPrecision is below a half because a rule is measured on words that have
	// an anchor too, and adds links only where neither has.
	leastPrecision = 0.4
	// leastGain is the rise in precision that earns a rule a condition.
	leastGain = 0.1
)

// learningTask is rule induction as a task for ilp: the facts are the
// background, and the examples are atoms of alignment/2.
type learningTask struct {
	ilp.Task
	language *language
	facts    []term.Term
}

func newTask(ctx context.Context, corpus bitext.Corpus, anchors []bitext.Links, options Options) (*learningTask, error) {
	if err := cmp.Or(options.Gold.Check(corpus), CheckTrees(corpus)); err != nil {
		return nil, err
	}
	sample, err := trainingPairs(corpus, anchors, options)
	if err != nil {
		return nil, err
	}
	task := &learningTask{Task: ilp.Task{Withhold: facts.Anchor}}
	relations := [2]map[string]bool{{}, {}}
	needed := derivedFor(options.Background, nil)
	for _, l := range sample {
		for fact := range facts.Of(l.number, l.pair, l.anchors) {
			if facts.IsRelation(fact.Predicate) {
				word, _ := facts.ParseWord(fact.First)
				relations[word.Side][fact.Predicate] = true
			}
			if options.Background != nil || hasMode(fact) {
				task.facts = append(task.facts, fact.Term())
			}
		}
		task.facts = append(task.facts, derivedFacts(l.number, l.pair, needed)...)
		task.Positives = l.appendExamples(task.Positives, l.positives)
	}
	task.Settings = settings(len(task.Positives), options)
	// One example can suggest a path, but is too little to narrow it by.
	task.language = newLanguage(relations, !options.Paper && task.Settings.MinPositives > 1)
	steps, err := task.language.adopt(options.Background)
	if err != nil {
		return nil, err
	}
	task.Modes, task.Bias = task.language.modes, task.language.judge
	if task.Background, err = newBackground(ctx, options, task.facts); err != nil {
		return nil, err
	}
	for _, l := range sample {
		adjacent, err := l.adjacency(ctx, task.Background, steps)
		if err != nil {
			return nil, err
		}
		task.Negatives = l.appendExamples(task.Negatives, l.negatives(adjacent))
	}
	return task, nil
}

// hasMode reports whether a learned clause may use a fact.
func hasMode(fact facts.Fact) bool {
	return !facts.IsProperty(fact.Predicate) || fact.Predicate == facts.UPOS || fact.Predicate == facts.Feat && isVoice(fact.Second)
}

func isVoice(feature string) bool { return strings.HasPrefix(feature, "Voice=") }

func (l trainingPair) appendExamples(examples []term.Term, links bitext.Links) []term.Term {
	for _, link := range links {
		examples = append(examples, facts.OfLink(facts.Alignment, l.number, link).Term())
	}
	return examples
}

func settings(positives int, options Options) ilp.Settings {
	s := ilp.DefaultSettings()
	s.Layers, s.ClauseLength = mostSteps+2, 1+mostSteps+1+mostConditions
	s.Nodes, s.Noise, s.Threads = math.MaxInt, math.MaxInt, options.Threads
	s.MinPositives, s.MinGain = paperCoverage, leastGain
	if !options.Paper {
		// The paper's 10 for about 1,000 pairs, and 1 for a handful.
		s.MinPositives = max(int(math.Round(math.Sqrt(float64(positives))/10)), 1)
		s.MinAccuracy = leastPrecision
	}
	if options.Background != nil {
		options.Background.Configure(&s)
	}
	s.MinPositives = cmp.Or(options.MinCoverage, s.MinPositives)
	return s
}

// wordTypes are the types of words in modes, by side.
var wordTypes = [...]term.Atom{facts.Source: "s", facts.Target: "t"}

// newLanguage declares the modes for the relations of each side.
func newLanguage(relations [2]map[string]bool, conditions bool) *language {
	l := &language{conditions: conditions}
	declare := func(r role, recall int, predicate string, first, second term.Term) {
		l.roles = append(l.roles, r)
		l.modes = append(l.modes, ilp.Mode{Head: r.kind == headRole, Recall: recall, Literal: term.New(term.Atom(predicate), first, second)})
	}
	in := func(side facts.Side) term.Term { return term.New("+", wordTypes[side]) }
	out := func(side facts.Side) term.Term { return term.New("-", wordTypes[side]) }
	declare(role{kind: headRole}, 1, facts.Alignment, in(facts.Source), in(facts.Target))
	declare(role{kind: anchorRole, to: 1}, 0, facts.Anchor, in(facts.Source), out(facts.Target))
	for _, side := range [...]facts.Side{facts.Source, facts.Target} {
		for _, relation := range slices.Sorted(maps.Keys(relations[side])) {
			declare(role{kind: stepRole, side: side, to: 1}, 0, relation, in(side), out(side))
			declare(role{kind: stepRole, side: side, from: 1}, 1, relation, out(side), in(side))
		}
		if conditions {
			declare(role{kind: tagRole, side: side}, 1, facts.UPOS, in(side), term.New("#", term.Atom("tag")))
			declare(role{kind: voiceRole, side: side}, 0, facts.Feat, in(side), term.New("#", term.Atom("feature")))
		}
	}
	return l
}
