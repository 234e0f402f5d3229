package rules

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// The language of a theory. The search starts from paths whose steps take any
// relation, and narrows them by conditions, of which a word's relation is one.

// walks lists the ways from an anchor on one side: none, a step, or two.
func (t *theoryTask) walks(side facts.Side) [][]Step {
	walks := [][]Step{nil}
	for _, first := range t.steps[side] {
		walks = append(walks, []Step{first})
		for _, second := range t.steps[side] {
			// Only up a tree and down again leads somewhere else by the same relation.
			turns := first.Relation == second.Relation && first.Up != second.Up
			if (first.Relation == derived.NextWord) == (second.Relation == derived.NextWord) && (!turns || first.Up && first.Relation != derived.NextWord) {
				walks = append(walks, []Step{first, second})
			}
		}
	}
	return walks
}

// alongSentence reports whether a walk goes from neighbour to neighbour.
func alongSentence(walk []Step) bool { return len(walk) > 0 && walk[0].Relation == derived.NextWord }

// allows is the bias on paths. Votes follow the tree where there is one, since the HMM knows the order.
func (t *theoryTask) allows(p Path) bool {
	source, target := len(p.Source), len(p.Target)
	if t.seeded {
		return source+target > 0 && source+target <= mostSteps
	}
	if t.Stage == Correcting { // an annotator's conventions are about a word and its neighbour
		return source+target == 1 || source+target == 2 && (source == 1 || alongSentence(p.Source) || alongSentence(p.Target))
	}
	if t.Stage == Attaching {
		return (source == 0) != (target == 0) && (source+target == 1 || alongSentence(p.Source) || alongSentence(p.Target))
	}
	for _, side := range bothSides {
		if alongSentence(p.Steps(side)) && t.mostlyParsed[side] {
			return false
		}
	}
	return source > 0 && target > 0 && source+target <= mostSteps
}

const differs = `\==`

// start returns a path as a most general clause.
func (p Path) start() ilp.Start {
	head, body := term.Split(p.Rule(Statistics{}).Clause)
	goals, types := term.Conjuncts(body), map[term.Var]string{}
	for _, side := range bothSides {
		steps := p.Steps(side)
		for word := range len(steps) + 1 {
			types[p.variable(side, word)] = string(wordTypes[side])
		}
		if len(steps) == 2 && (steps[0] != steps[1] || !derived.Is(steps[0].Relation)) {
			goals = append(goals, term.New(differs, p.variable(side, 2), p.variable(side, 0)))
		}
	}
	return ilp.Start{Clause: term.New(":-", head, term.Conjunction(goals...)), Types: types}
}

// anchorless is the start of the clauses that speak against the links of a kind
// of word, wherever it stands. Such a word then needs a vote more than others do.
func anchorless() ilp.Start {
	const s, t = term.Var("S"), term.Var("T")
	return ilp.Start{Clause: term.New(facts.Alignment, s, t), Types: map[term.Var]string{s: string(wordTypes[facts.Source]), t: string(wordTypes[facts.Target])}}
}

// rule words a clause in the facts: governs(A, S) with S a subject is nsubj(A, S).
func (t *theoryTask) rule(clause ilp.WeightedClause) Rule {
	head, body := term.Split(t.Starts[clause.Start].Clause)
	goals, relations := term.Conjuncts(body), map[term.Term]term.Atom{}
	for _, condition := range clause.Conditions {
		if args, ok := term.Match(condition, relationOf, 2); ok {
			relations[args[0]] = args[1].(term.Atom)
			at := slices.IndexFunc(goals, func(goal term.Term) bool {
				words, ok := term.Match(goal, derived.Governs, 2)
				return ok && words[1] == args[0]
			})
			if at >= 0 {
				goals[at] = term.New(relations[args[0]], term.Args(goals[at])...)
				continue
			}
			condition = term.New(relations[args[0]], term.Anonymous, args[0])
		}
		goals = append(goals, condition)
	}
	for at, goal := range goals {
		goals[at] = t.user.spell(goal)
	}
	// Two words with different relations differ without saying.
	goals = slices.DeleteFunc(goals, func(goal term.Term) bool {
		words, ok := term.Match(goal, differs, 2)
		return ok && relations[words[0]] != "" && relations[words[1]] != "" && relations[words[0]] != relations[words[1]]
	})
	body = term.Conjunction(goals...)
	head = source.MapArgs(head, func(word term.Term) term.Term {
		if !slices.Contains(term.Variables(body), word.(term.Var)) {
			return term.Anonymous
		}
		return word
	})
	right := clause.Positives
	if clause.Weight < 0 {
		head, right = term.New(term.Atom(Against), term.Args(head)...), clause.Negatives
	}
	return Rule{
		Clause:     term.New(":-", head, body),
		Statistics: Statistics{int(math.Round(right)), int(math.Round(clause.Positives + clause.Negatives))},
		Weight:     Weight{LogOdds: math.Abs(clause.Weight), Known: true, Correction: t.Stage == Correcting},
	}
}

// clauseKey tells the clauses of one search apart.
type clauseKey struct {
	start      int
	conditions *term.Term
}

func (t *theoryTask) patternOf(clause ilp.WeightedClause) pattern {
	key := clauseKey{start: clause.Start}
	if len(clause.Conditions) > 0 {
		key.conditions = &clause.Conditions[0]
	}
	if _, known := t.patterns[key]; !known || key.conditions == nil {
		t.patterns[key] = patternOf(t.rule(clause))
	}
	return t.patterns[key]
}

// admits refuses a clause that is outside the language, that subsumes another or
// is subsumed, or that would mean something else beside the user's definitions.
func (t *theoryTask) admits(ctx context.Context, clause ilp.WeightedClause, chosen []ilp.WeightedClause) (bool, error) {
	rule := t.rule(clause)
	if _, body := term.Split(t.Starts[clause.Start].Clause); len(term.Conjuncts(body)) == 0 && (clause.Weight > 0 || len(clause.Conditions) == 0) {
		return false, nil
	}
	// A dependent attaches by what it is, so that the user can see which do, and change that.
	if t.Stage == Attaching && attachesAnyDependent(rule) {
		return false, nil
	}
	for _, name := range t.taken {
		if derived.Mentions(rule.Clause, name) {
			return false, nil
		}
	}
	p := patternOf(rule)
	overlaps := func(other pattern) bool { return p.subsumes(&other) || other.subsumes(&p) }
	if slices.ContainsFunc(t.beside, overlaps) || slices.ContainsFunc(chosen, func(other ilp.WeightedClause) bool { return overlaps(t.patternOf(other)) }) {
		return false, nil
	}
	return t.user.admits(ctx, rule)
}

// attachesAnyDependent reports whether a rule adds a dependent of its anchor, and asks nothing of that word.
func attachesAnyDependent(rule Rule) bool {
	path, _ := rule.outline()
	return slices.ContainsFunc(bothSides[:], func(side facts.Side) bool {
		return slices.Equal(path.Steps(side), []Step{{Relation: derived.Governs}}) &&
			!slices.ContainsFunc(path.Conditions, func(c Condition) bool { return c.Side == side && c.Word == 1 })
	})
}

// findTaken notes the names of the language that the theory so far defines in another way.
func (t *theoryTask) findTaken() {
	others := slices.DeleteFunc(slices.Clone(t.Beside.Background), func(clause term.Clause) bool {
		return slices.ContainsFunc(t.classes, func(class namedClass) bool { return term.Equal(class.definition().Term, clause.Term) })
	})
	for _, name := range [...]string{derived.Governs, derived.NextWord, classPredicates[facts.Source], classPredicates[facts.Target]} {
		if derived.Defined(others, name) {
			t.taken = append(t.taken, name)
		}
	}
}
