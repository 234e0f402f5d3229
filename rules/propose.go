package rules

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
)

// Mending says what [Propose] looks for.
type Mending struct {
	// Link is the one to mend, among those of the first observation.
	Link bitext.Link
	// Shift is what that takes, in log odds: above 0 to make the link, below 0 to drop it.
	Shift float64
	// Beside is the theory so far. It may be nil.
	Beside  *Set
	Most    int // rules to return
	Threads int // 0 means all cores
}

// Propose finds rules of the stage [Correcting] that each mend one link, by [ilp.Mend], the best first.
// A link of the sample is made if the offset of its example is 0 or more. Unlike
// those of [Induce], these rules may name any word.
func Propose(ctx context.Context, sample []Observation, mending Mending) (proposed []Rule, err error) {
	if err := check(sample); err != nil {
		return nil, err
	}
	if len(sample) == 0 || !slices.Contains(sample[0].Links, mending.Link) {
		return nil, fmt.Errorf("the first observation has no example for the link %s", mending.Link)
	}
	t := &theoryTask{Induction: Induction{Stage: Correcting, Beside: cmp.Or(mending.Beside, &Set{})}, sample: sample, seeded: true}
	t.WeightedTask.Settings = ilp.BoostSettings{Conditions: 3, Beam: 3, ConditionCost: 0.15, Threads: mending.Threads}
	t.Admits = func(clause ilp.WeightedClause, _ []ilp.WeightedClause) (bool, error) {
		rule := t.rule(clause)
		head, body := term.Split(rule.Clause)
		anyWord := rule.Kind() == For && slices.Contains(term.Args(head), term.Term(term.Anonymous)) // a link needs both its words
		return !anyWord && len(term.Conjuncts(body)) > 0 && !slices.ContainsFunc(t.taken, func(name string) bool { return derived.Mentions(body, name) }), nil
	}
	t.addExamples()
	if err := t.addLanguage(ctx); err != nil {
		return nil, err
	}
	clauses, err := ilp.Mend(ctx, t.WeightedTask, slices.Index(sample[0].Links, mending.Link), mending.Shift, mending.Most)
	for _, clause := range clauses {
		proposed = append(proposed, t.rule(clause))
	}
	return proposed, err
}
