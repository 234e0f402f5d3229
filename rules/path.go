package rules

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
)

// Step follows one dependency.
type Step struct {
	Relation string // a predicate, as facts.Relation gives it
	Up       bool   // from a dependent to its head
}

// Condition asks for a property of one word of a path.
type Condition struct {
	Side      facts.Side
	Word      int    // the number of steps from the anchor
	Predicate string // facts.UPOS, facts.Feat, facts.Lemma or facts.Form
	Value     string
}

// Path is a rule that leads from the two words of an anchor to the two words
// that it aligns.
type Path struct {
	Source, Target []Step // from the anchor
	Conditions     []Condition
}

// Steps returns the steps of one side.
func (p Path) Steps(side facts.Side) []Step {
	if side == facts.Source {
		return p.Source
	}
	return p.Target
}

// variable names a word: S and T are aligned, A and B are the anchor, and X and Y lie between.
func (p Path) variable(side facts.Side, word int) term.Var {
	switch word {
	case len(p.Steps(side)):
		return [...]term.Var{"S", "T"}[side]
	case 0:
		return [...]term.Var{"A", "B"}[side]
	case 1:
		return [...]term.Var{"X", "Y"}[side]
	}
	return term.Var([...]string{"X", "Y"}[side] + strconv.Itoa(word))
}

func (p Path) literals(side facts.Side) []term.Term {
	var literals []term.Term
	for word, step := range p.Steps(side) {
		head, dependent := p.variable(side, word), p.variable(side, word+1)
		if step.Up {
			head, dependent = dependent, head
		}
		literals = append(literals, term.New(term.Atom(step.Relation), head, dependent))
	}
	return literals
}

// Rule returns the path as a clause. Its body runs from S through the anchor to
// T, so that any Prolog proves it without a cross product.
func (p Path) Rule(statistics Statistics) Rule {
	body := p.literals(facts.Source)
	slices.Reverse(body)
	body = append(body, term.New(facts.Anchor, p.variable(facts.Source, 0), p.variable(facts.Target, 0)))
	body = append(body, p.literals(facts.Target)...)
	for _, c := range slices.SortedFunc(slices.Values(p.Conditions), compareConditions) {
		body = append(body, term.New(term.Atom(c.Predicate), p.variable(c.Side, c.Word), term.Atom(c.Value)))
	}
	head := term.New(facts.Alignment, term.Var("S"), term.Var("T"))
	return Rule{Clause: term.New(":-", head, term.Conjunction(body...)), Statistics: statistics}
}

func compareConditions(a, b Condition) int {
	return cmp.Or(cmp.Compare(a.Side, b.Side), cmp.Compare(a.Word, b.Word), cmp.Compare(a.Predicate, b.Predicate), cmp.Compare(a.Value, b.Value))
}

// literal is a goal of two arguments, the first a variable.
type literal struct {
	predicate string
	first     term.Var
	second    term.Var  // of a relation or the anchor
	value     term.Atom // of a property
}

func literalOf(goal term.Term) (literal, bool) {
	compound, ok := goal.(*term.Compound)
	if !ok || len(compound.Args) != 2 {
		return literal{}, false
	}
	l := literal{predicate: string(compound.Name)}
	if l.first, ok = compound.Args[0].(term.Var); !ok || l.first == term.Anonymous {
		return l, false
	}
	if facts.IsProperty(l.predicate) {
		l.value, ok = compound.Args[1].(term.Atom)
		return l, ok
	}
	l.second, ok = compound.Args[1].(term.Var)
	return l, ok && l.second != term.Anonymous && l.second != l.first
}

// Path returns the rule as a path, if it is one, whatever the order of its
// literals and the names of its variables.
func (r Rule) Path() (Path, bool) {
	head, body := term.Split(r.Clause)
	return pathOf(head, term.Conjuncts(body), nil)
}

// outline is the path of a rule that may say more than a [Path] holds, as those of a theory do.
type outline struct {
	Path
	anchored bool // if not, it has no steps, and its conditions are on the aligned words
}

func outlineOf(head term.Term, goals []term.Term) (outline, bool) {
	var rest []term.Term
	var properties []literal
	for _, goal := range goals {
		predicate, _ := term.IndicatorOf(goal)
		if predicate.Arity != 2 {
			return outline{}, false
		}
		args, name := term.Args(goal), string(predicate.Name)
		first, _ := args[0].(term.Var)
		second, _ := args[1].(term.Var)
		switch value, isAtom := args[1].(term.Atom); {
		case name == differs && !slices.Equal(args, term.Args(head)):
		case first == term.Anonymous && facts.IsRelation(name) && !derived.Is(name):
			properties = append(properties, literal{predicate: string(relationOf), first: second, value: predicate.Name})
		case isAtom && slices.Contains(classPredicates[:], name):
			properties = append(properties, literal{predicate: name, first: first, value: value})
		default:
			rest = append(rest, goal)
		}
	}
	aligned := slices.Clone(term.Args(head))
	anchored := slices.ContainsFunc(rest, func(goal term.Term) bool { return goal.(*term.Compound).Name == facts.Anchor })
	if !anchored && len(aligned) == 2 {
		for side, word := range aligned {
			if word == term.Anonymous {
				aligned[side] = term.Var(" " + wordTypes[side]) // no variable of the rule has that name
			}
		}
		head, rest = term.New(facts.Alignment, aligned...), append(rest, term.New(facts.Anchor, aligned...))
	}
	path, ok := pathOf(head, rest, properties)
	return outline{path, anchored}, ok
}

func (r Rule) outline() (outline, bool) {
	head, body := term.Split(r.Clause)
	return outlineOf(head, term.Conjuncts(body))
}

// pathOf reads a path from some goals, and from properties that were read before.
func pathOf(head term.Term, goals []term.Term, properties []literal) (Path, bool) {
	aligned, ok := literalOf(head)
	if !ok {
		return Path{}, false
	}
	var anchors, relations []literal
	for _, goal := range goals {
		switch l, ok := literalOf(goal); {
		case ok && l.predicate == facts.Anchor:
			anchors = append(anchors, l)
		case ok && facts.IsProperty(l.predicate):
			properties = append(properties, l)
		case ok && facts.IsRelation(l.predicate):
			relations = append(relations, l)
		default:
			return Path{}, false
		}
	}
	if len(anchors) != 1 {
		return Path{}, false
	}
	w := walker{left: relations, words: map[term.Var]Condition{}}
	source, sourceOK := w.walk(facts.Source, anchors[0].first, aligned.first)
	target, targetOK := w.walk(facts.Target, anchors[0].second, aligned.second)
	if !sourceOK || !targetOK || len(w.left) > 0 {
		return Path{}, false
	}
	path := Path{Source: source, Target: target}
	for _, property := range properties {
		condition, known := w.words[property.first]
		if !known {
			return Path{}, false
		}
		condition.Predicate, condition.Value = property.predicate, string(property.value)
		path.Conditions = append(path.Conditions, condition)
	}
	slices.SortFunc(path.Conditions, compareConditions)
	return path, true
}

// walker uses up the relations of a clause.
type walker struct {
	left  []literal
	words map[term.Var]Condition // the side and place of each word that was reached
}

func (w *walker) walk(side facts.Side, from, to term.Var) (steps []Step, ok bool) {
	for {
		if _, seen := w.words[from]; seen {
			return nil, false
		}
		w.words[from] = Condition{Side: side, Word: len(steps)}
		if from == to {
			return steps, true
		}
		at := slices.IndexFunc(w.left, func(l literal) bool { return l.first == from || l.second == from })
		if at < 0 {
			return nil, false
		}
		next := w.left[at]
		step := Step{Relation: next.predicate, Up: next.second == from}
		if from = next.second; step.Up {
			from = next.first
		}
		steps, w.left = append(steps, step), slices.Delete(w.left, at, at+1)
	}
}
