package projector

import (
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// A rule that is a conjunction of facts, around one anchor or none, is compiled
// to a walk that starts at the anchor. Each word that the walk reaches goes into
// the next register. The walks of all rules of a stage share one tree of nodes,
// so that an anchor costs as much as its neighbourhood, however many rules there are.

type (
	register int   // 0 and 1 hold the anchor, if there is one
	symbol   int32 // a relation, or a property with its value; 0 is one that no rule names
)

type operation int32

const (
	toHead      operation = iota // puts the head of a word in the next register
	toDependent                  // puts each dependent there in turn
	toPrevious
	toNext
	toAnySource // puts each word of the side there in turn
	toAnyTarget
	hasProperty
	isSame    // compares a word with the one in the last register
	isNotSame // compares it with the one in the other register
)

// instruction is an operation on the word in a register.
type instruction struct {
	operation   operation
	word, other register
}

// branch is an instruction, and what comes next for each symbol that it may meet.
type branch struct {
	instruction
	next   []*node // by symbol
	always *node   // whatever the symbol
}

type node struct {
	branches []*branch
	proved   []conclusion
}

// conclusion says where the words of a rule are once its body is proved.
type conclusion struct {
	rule           int
	source, target register
	registers      map[term.Var]register
}

type property struct{ predicate, value string }

// walks are the compiled rules of one stage.
type walks struct{ anchored, free node }

// joins are the compiled rules.
type joins struct {
	stages     [rules.Correcting + 1]walks
	relations  map[string]symbol
	properties map[property]symbol
	predicates []string // of the properties
	defined    map[term.Indicator]bool
	// lists has the predicates that the file defines by lists of values, and implied the properties that each listed value gives.
	lists   map[string]wordLists
	implied map[property][]symbol
}

// anySymbol stands in a step that takes any relation, or has no symbol.
const anySymbol symbol = -1

func number[Key comparable](symbols map[Key]symbol, key Key) symbol {
	if symbols[key] == 0 {
		symbols[key] = symbol(len(symbols) + 1)
	}
	return symbols[key]
}

type step struct {
	instruction
	symbol symbol
}

// plan is the walk of one rule.
type plan struct {
	steps     []step
	registers map[term.Var]register
	sides     []facts.Side // by register
}

// add compiles a rule, if it can.
func (j *joins) add(number int, rule rules.Rule) bool {
	head, body := term.Split(rule.Clause)
	left, aligned := term.Conjuncts(body), term.Args(head)
	for _, goal := range left {
		if predicate, ok := term.IndicatorOf(goal); !ok || predicate.Arity != 2 ||
			j.defined[predicate] && j.lists[string(predicate.Name)] == nil && predicate.Name != differs {
			return false
		}
	}
	p, end := plan{registers: map[term.Var]register{}}, &j.stages[rule.Stage()].free
	// Only alignment/2 is asked with its words unknown, when the order of its goals matters.
	known := rule.Kind() != rules.For
	if !comparesBoundWords(left, aligned, known) {
		return false
	}
	if at := slices.IndexFunc(left, func(goal term.Term) bool { return goal.(*term.Compound).Name == facts.Anchor }); at >= 0 {
		if anchor := term.Args(left[at]); !p.bind(anchor[0], facts.Source) || !p.bind(anchor[1], facts.Target) {
			return false
		}
		left, end = slices.Delete(left, at, at+1), &j.stages[rule.Stage()].anchored
	}
	c := conclusion{rule: number, registers: p.registers}
	words, order := [...]*register{facts.Source: &c.source, facts.Target: &c.target}, [...]facts.Side{facts.Source, facts.Target}
	if !mentions(left, aligned[facts.Source]) { // the word that is tested goes first
		order = [...]facts.Side{facts.Target, facts.Source}
	}
	for _, side := range order {
		word := words[side]
		left = j.planAll(&p, left)
		var bound bool
		if *word, bound = p.bound(aligned[side]); !bound {
			if *word = register(len(p.sides)); !known && !mentions(left, aligned[side]) || !p.bind(aligned[side], side) {
				return false
			}
			p.steps = append(p.steps, step{instruction{operation: toAnySource + operation(side)}, anySymbol})
		}
	}
	if len(j.planAll(&p, left)) > 0 || p.sides[c.source] != facts.Source || p.sides[c.target] != facts.Target {
		return false
	}
	for _, step := range p.steps {
		end = end.follow(step)
	}
	end.proved = append(end.proved, c)
	return true
}

const differs = `\==`

// mentions reports whether a named variable is an argument of some goal.
func mentions(goals []term.Term, variable term.Term) bool {
	_, named := variable.(term.Var)
	return named && variable != term.Anonymous && slices.ContainsFunc(goals, func(goal term.Term) bool { return slices.Contains(term.Args(goal), variable) })
}

// comparesBoundWords reports whether each \== comes after the goals that bind its
// arguments, where it means what a join makes of it.
func comparesBoundWords(goals, aligned []term.Term, known bool) bool {
	var before []term.Term
	for _, goal := range goals {
		words, compares := term.Match(goal, differs, 2)
		if !compares {
			before = append(before, goal)
		}
		for _, word := range words {
			if _, named := word.(term.Var); !named || !mentions(before, word) && (!known || !slices.Contains(aligned, word)) {
				return false
			}
		}
	}
	return true
}

// planAll adds the goals that it can to the walk, and returns the others. Tests go first, to end a walk early.
func (j *joins) planAll(p *plan, left []term.Term) []term.Term {
	for {
		at := slices.IndexFunc(left, func(goal term.Term) bool { return j.planTest(p, goal.(*term.Compound)) })
		if at < 0 {
			at = slices.IndexFunc(left, func(goal term.Term) bool { return j.planStep(p, goal.(*term.Compound)) })
		}
		if at < 0 {
			return left
		}
		left = slices.Delete(left, at, at+1)
	}
}

func (p *plan) bound(argument term.Term) (register, bool) {
	variable, _ := argument.(term.Var)
	word, ok := p.registers[variable]
	return word, ok
}

// bind gives the next register to an argument, which must be a new variable.
func (p *plan) bind(argument term.Term, side facts.Side) bool {
	variable, ok := argument.(term.Var)
	if _, bound := p.registers[variable]; !ok || bound {
		return false
	}
	if variable != term.Anonymous {
		p.registers[variable] = register(len(p.sides))
	}
	p.sides = append(p.sides, side)
	return true
}

// planTest adds a goal to the walk, if it tests words that the walk has reached.
func (j *joins) planTest(p *plan, goal *term.Compound) bool {
	name := string(goal.Name)
	first, firstBound := p.bound(goal.Args[0])
	second, secondBound := p.bound(goal.Args[1])
	switch value, isAtom := goal.Args[1].(term.Atom); {
	case name == differs && firstBound && secondBound:
		p.steps = append(p.steps, step{instruction{isNotSame, first, second}, anySymbol})
	case (facts.IsProperty(name) || j.lists[name] != nil) && firstBound && isAtom:
		p.steps = append(p.steps, step{instruction{operation: hasProperty, word: first}, j.property(property{name, string(value)})})
	case goal.Args[0] == term.Anonymous && secondBound:
		return j.planStep(p, goal)
	default:
		return false
	}
	return true
}

// property returns the symbol of a property, and has the walker look for it.
func (j *joins) property(wanted property) symbol {
	if known := j.properties[wanted]; known != 0 {
		return known
	}
	s, sources := number(j.properties, wanted), []property{wanted}
	if lists := j.lists[wanted.predicate]; lists != nil {
		sources = lists[wanted.value]
	}
	for _, source := range sources {
		if !slices.Contains(j.implied[source], s) {
			j.implied[source] = append(j.implied[source], s)
		}
		if !slices.Contains(j.predicates, source.predicate) {
			j.predicates = append(j.predicates, source.predicate)
		}
	}
	return s
}

// planStep adds a goal to the walk, if it is a relation of a word that the walk has reached.
func (j *joins) planStep(p *plan, goal *term.Compound) bool {
	name := string(goal.Name)
	first, firstBound := p.bound(goal.Args[0])
	second, secondBound := p.bound(goal.Args[1])
	if !facts.IsRelation(name) || j.lists[name] != nil {
		return false
	}
	back, forth, relation := toHead, toDependent, anySymbol
	if name == derived.NextWord {
		back, forth = toPrevious, toNext
	} else if name != derived.Governs {
		relation = number(j.relations, name)
	}
	switch {
	case firstBound && secondBound:
		p.bind(term.Anonymous, p.sides[second])
		p.steps = append(p.steps, step{instruction{operation: back, word: second}, relation}, step{instruction{operation: isSame, word: first}, anySymbol})
	case firstBound && p.bind(goal.Args[1], p.sides[first]):
		p.steps = append(p.steps, step{instruction{operation: forth, word: first}, relation})
	case secondBound && p.bind(goal.Args[0], p.sides[second]):
		p.steps = append(p.steps, step{instruction{operation: back, word: second}, relation})
	default:
		return false
	}
	return true
}

// follow returns the node after a step, and makes it if need be.
func (n *node) follow(s step) *node {
	at := slices.IndexFunc(n.branches, func(b *branch) bool { return b.instruction == s.instruction })
	if at < 0 {
		at, n.branches = len(n.branches), append(n.branches, &branch{instruction: s.instruction})
	}
	b := n.branches[at]
	next := &b.always
	if s.symbol != anySymbol {
		for len(b.next) <= int(s.symbol) {
			b.next = append(b.next, nil)
		}
		next = &b.next[s.symbol]
	}
	if *next == nil {
		*next = &node{}
	}
	return *next
}
