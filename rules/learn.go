package rules

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
)

// Options say how to learn. The zero value gives the best settings that we know.
type Options struct {
	// Paper chooses rules as Ozdowska and Claveau do: from the positive examples
	// of 1,000 pairs, by a coverage threshold of 10, with no conditions. The
	// negatives then serve only to measure them.
	Paper bool
	// Gold, if there is any, gives the examples in place of the anchors, and only
	// its pairs are used.
	Gold bitext.Reference
	// First limits learning to so many pairs. At 0, a long corpus is sampled evenly.
	First int
	// MinCoverage is the fewest positive examples of a rule. At 0 it follows the
	// number of examples.
	MinCoverage int
	Threads     int // 0 means all cores
	// Background, if set, adds the user's predicates, modes and settings. A mode
	// is a step from word to word, or a condition on words; see docs/induce.md.
	Background *ilp.Source
	// Invent merges rules that differ in one relation, by a new predicate over those
	// relations, wherever that makes the file shorter.
	Invent bool
	// Warn receives warnings, such as why nothing was learned. It may be nil.
	Warn func(error)
}

// ErrNoTrees says that a corpus is plain text, on one side at least.
var ErrNoTrees = errors.New("rules need dependency trees on both sides; give two CoNLL-U or CoNLL-X files, or parse the text first")

// CheckTrees returns [ErrNoTrees] if a corpus has words to align, and a side with no tree at all.
func CheckTrees(corpus bitext.Corpus) error {
	if source, target := corpus.Parsed(); source && target || !slices.ContainsFunc(corpus, func(pair bitext.Pair) bool { return !pair.Empty() }) {
		return nil
	}
	return ErrNoTrees
}

// Learn induces rules from a parsed corpus and the anchors of each of its pairs.
// With gold, anchors may be nil: the sure links then serve as anchors too. The
// rules come in the order of their coverage.
func Learn(ctx context.Context, corpus bitext.Corpus, anchors []bitext.Links, options Options) (*Set, error) {
	task, err := newTask(ctx, corpus, anchors, options)
	if err != nil {
		return nil, err
	}
	set := &Set{Name: "learned rules", Background: definitions(options.Background)}
	if len(task.Positives) == 0 {
		options.warn("no rule was learned: no parsed pair of up to %d words a side has a link to learn from; give more pairs, or your own anchors", longestSentence)
		return set, nil
	}
	theory, err := ilp.Enumerate(ctx, task.Task)
	if err != nil {
		return nil, err
	}
	for _, warning := range theory.Warnings {
		options.warn("%s", warning)
	}
	for _, learned := range theory.Rules {
		set.Rules = append(set.Rules, ruleOf(learned))
	}
	if options.Invent {
		if err := set.invent(ctx, task.Task, theory.Rules); err != nil {
			return nil, err
		}
	}
	if len(set.Rules) == 0 {
		options.warn("no rule was learned: none is right on %d of the %d examples, and precise enough; give more pairs, or lower the least coverage",
			task.Settings.MinPositives, len(task.Positives))
	}
	slices.SortFunc(set.Rules, func(a, b Rule) int {
		if order := cmp.Or(cmp.Compare(b.Correct, a.Correct), cmp.Compare(a.Covered, b.Covered)); order != 0 {
			return order
		}
		return strings.Compare(a.String(), b.String())
	})
	return set, nil
}

func (o Options) warn(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Errorf(format, args...))
	}
}

// ruleOf names the variables of a learned path in the usual way.
func ruleOf(learned ilp.Rule) Rule {
	rule := Rule{Clause: learned.Clause.Term(), Statistics: Statistics{learned.Positives, learned.Positives + learned.Negatives}}
	if path, ok := rule.Path(); ok {
		return path.Rule(rule.Statistics)
	}
	rule.Clause = nameHead(rule.Clause)
	return rule
}
