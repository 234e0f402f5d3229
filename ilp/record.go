package ilp

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// record is what happened in the searches, kept to tell the user.
type record struct {
	clauses            int
	refined            int // the clauses that have a body
	cutShort           int // the searches that ran out of nodes
	violations         int
	lowScores, unsound int
	stopped            bool // by the time limit, or by the user
	pruned             atomic.Int64
	closest            *node // the most accurate clause that was not accurate enough

	mutex    sync.Mutex
	warnings []string
}

// warn keeps the first few warnings in alphabetical order, which does not
// depend on the order in which workers give them.
func (r *record) warn(message string) {
	const most = 5
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if at, found := slices.BinarySearch(r.warnings, message); !found {
		r.warnings = slices.Insert(r.warnings, at, message)
		r.warnings = r.warnings[:min(len(r.warnings), most)]
	}
}

func (r *record) noteInaccurate(n *node) {
	if r.closest == nil || n.label.accuracy() > r.closest.label.accuracy() {
		r.closest = n
	}
}

func (l *learner) report(rules []Rule) Theory {
	theory := Theory{Rules: rules, Clauses: l.record.clauses, Warnings: l.record.warnings}
	for s := range random {
		misfits := l.all(s).without(l.usable(s))
		if len(misfits) > 0 {
			theory.Warnings = append(theory.Warnings, fmt.Sprintf("%s examples that fit no head mode were not used: %d, such as %s",
				s, len(misfits), l.examples[s][misfits[0]]))
		}
	}
	if l.record.stopped {
		theory.Warnings = append(theory.Warnings, "the search was stopped early: this is the best theory so far")
	}
	if l.record.cutShort > 0 {
		theory.Warnings = append(theory.Warnings, fmt.Sprintf("searches that stopped at nodes = %d: %d; raise it to look further",
			l.Nodes, l.record.cutShort))
	}
	if !slices.ContainsFunc(rules, func(rule Rule) bool { return !rule.Memorised && !rule.Clause.isExample() }) {
		theory.Reasons = l.reasons()
	}
	return theory
}

// reasons says why no clause was kept.
func (l *learner) reasons() []string {
	r, positives := &l.record, len(l.examples[positive])
	pruned := r.pruned.Load()
	switch {
	case positives == 0:
		return []string{"there are no positive examples"}
	case positives < l.MinPositives:
		return []string{fmt.Sprintf("minpos is %d, but the number of positive examples is %d", l.MinPositives, positives)}
	case l.record.stopped:
		return []string{"the search was stopped before it had found a clause"}
	case l.Search == WholeProgram:
		return []string{fmt.Sprintf("no clause that was found within clauselength = %d and noise = %s is worth its length", l.ClauseLength, l.byName()["noise"].get())}
	case r.clauses == 0 && pruned == 0:
		return []string{"no positive example fits a head mode: check the name and arity in modeh"}
	}
	var reasons []string
	add := func(format string, args ...any) { reasons = append(reasons, fmt.Sprintf(format, args...)) }
	if r.refined == 0 && pruned == 0 && r.closest != nil {
		add("no clause got a body: check that clauselength is over 1, that each modeb has a determination and a definition, and that its + types are those of the head")
	}
	if n := r.closest; n != nil {
		add("the most accurate clause that was refused covers %d positive and %d negative examples, with noise = %d and minacc = %g: %s",
			n.label.positives, n.label.negatives, l.Noise, l.MinAccuracy, n.clause)
	}
	if pruned > 0 {
		add("clauses that prune/1 cut: %d", pruned)
	}
	if r.violations > 0 {
		add("clauses that a constraint refused: %d", r.violations)
	}
	if r.lowScores > 0 {
		add("clauses that scored under minscore = %g: %d", l.minScore, r.lowScores)
	}
	if r.unsound > 0 {
		add("clauses with which the theory would not end on some example, or would pass the noise: %d", r.unsound)
	}
	add("no other clause within clauselength = %d and i = %d covers %d or more positives and scores above a single example",
		l.ClauseLength, l.Layers, max(l.MinPositives, 2))
	return reasons
}
