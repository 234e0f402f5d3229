package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog/term"
)

// Checker finds the clauses of a set that can never fire: by their text, and by
// what a corpus has, if it is shown one.
type Checker struct {
	set     *Set
	program []term.Clause
	corpus  inventory
	builtIn map[term.Indicator]bool // what isBuiltInFact has found
}

// NewChecker returns a checker that has seen no pair.
func NewChecker(set *Set) *Checker {
	c := &Checker{set: set, program: set.Clauses(), builtIn: map[term.Indicator]bool{}}
	c.corpus.want(c.program, set.NamedPairs())
	return c
}

// Observe shows the checker the next pair of the corpus. It passes over a malformed one.
func (c *Checker) Observe(pair bitext.Pair) {
	if pair.Check() == nil {
		c.corpus.add(pair)
	}
}

// fault is why a clause never fires.
type fault struct {
	text string
	// lacking is set if nothing is wrong with the clause, and the corpus just lacks this.
	lacking string
}

// Warnings returns a [parsers.Error] for each fault, with its line and the likely
// fix. Measured rules that only ask for what this corpus lacks share one warning.
func (c *Checker) Warnings() (warnings []error) {
	var lacking []string
	firstLine := 0
	for at, clause := range c.program {
		measured := at >= len(c.set.Background) && c.set.Rules[at-len(c.set.Background)].Covered > 0
		for _, f := range c.faultsOf(clause) {
			if f.lacking == "" || !measured {
				warnings = append(warnings, &parsers.Error{File: c.set.Name, Line: clause.Line, Cause: f.text})
			} else if firstLine = cmp.Or(firstLine, clause.Line); !slices.ContainsFunc(lacking, func(s string) bool { return strings.HasPrefix(s, f.lacking+" (") }) {
				lacking = append(lacking, fmt.Sprintf("%s (line %d)", f.lacking, clause.Line))
			}
		}
	}
	if len(lacking) == 0 {
		return warnings
	}
	const shown = 6
	if more := len(lacking) - shown; more > 0 {
		lacking = append(lacking[:shown], fmt.Sprintf("and %d more", more))
	}
	return append(warnings, &parsers.Error{File: c.set.Name, Line: firstLine,
		Cause: "some rules never fire on this corpus, which lacks " + strings.Join(lacking, ", ") + "; they do no harm"})
}

func (c *Checker) faultsOf(clause term.Clause) (faults []fault) {
	head, body := term.Split(clause.Term)
	add := func(f fault) {
		if f.text != "" && !slices.Contains(faults, f) {
			faults = append(faults, f)
		}
	}
	add(c.checkHead(head))
	sides, mixed := sidesOf(head, body)
	add(fault{text: cmp.Or(mixed, contradiction(body, c.isBuiltInFact))})
	for predicate, goal := range source.Goals(body) {
		switch name := string(predicate.Name); {
		case !c.isBuiltInFact(predicate) || name == facts.Anchor || name == derived.NextWord:
		case facts.IsProperty(name):
			add(c.checkProperty(name, term.Args(goal), sides))
		default:
			add(c.checkRelation(name, term.Args(goal), sides))
		}
	}
	for _, word := range namedWords(clause.Term, nil) {
		add(fault{text: c.corpus.checkWord(word)})
	}
	return faults
}

// isBuiltInFact reports whether only the facts of a pair can make a predicate true.
func (c *Checker) isBuiltInFact(predicate term.Indicator) bool {
	is, known := c.builtIn[predicate]
	if !known {
		is = isFact(predicate) && !derived.Defined(c.program, string(predicate.Name)) && !c.isAsserted(predicate)
		c.builtIn[predicate] = is
	}
	return is
}

func (c *Checker) isAsserted(predicate term.Indicator) bool {
	for _, clause := range c.program {
		_, body := term.Split(clause.Term)
		if directive, ok := term.Match(clause.Term, ":-", 1); ok {
			body = directive[0]
		}
		for called, goal := range source.Goals(body) {
			if strings.HasPrefix(string(called.Name), "assert") && derived.Mentions(goal, string(predicate.Name)) {
				return true
			}
		}
	}
	return false
}

// checkHead catches a rule that nothing calls because its head is misspelled.
func (c *Checker) checkHead(head term.Term) fault {
	predicate, _ := term.IndicatorOf(head)
	var names []string
	for _, kind := range kinds {
		if names = append(names, string(kind)); kind.indicator() == predicate {
			return fault{}
		}
	}
	meant := nearest(string(predicate.Name), slices.Values(names))
	if meant == "" || slices.ContainsFunc(c.program, func(clause term.Clause) bool {
		_, body := term.Split(clause.Term)
		return derived.Mentions(body, string(predicate.Name))
	}) {
		return fault{}
	}
	return fault{text: fmt.Sprintf("nothing calls %s, so this clause never fires; did you mean %s(S, T)?", predicate, meant)}
}

// sides has the side of each variable that is known to be a word.
type sides map[term.Term]facts.Side

// of returns the sides that a word may be on.
func (s sides) of(word term.Term) []facts.Side {
	if side, known := s[word]; known {
		return []facts.Side{side}
	}
	return bothSides[:]
}

var sideNames = [...]string{facts.Source: "source", facts.Target: "target"}

// place puts a word on a side, and reports false if it is on the other already.
func (s sides) place(word term.Term, side facts.Side) bool {
	if atom, ok := word.(term.Atom); ok {
		if named, ok := facts.ParseWord(string(atom)); ok {
			s[word] = named.Side
		}
	} else if _, ok := word.(term.Var); !ok || word == term.Anonymous {
		return true
	}
	if _, known := s[word]; !known {
		s[word] = side
	}
	return s[word] == side
}

// sidesOf follows the head, the anchors and the relations of a conjunction, and says if they disagree.
func sidesOf(head, body term.Term) (found sides, mixed string) {
	found = sides{}
	place := func(word term.Term, side facts.Side) {
		if !found.place(word, side) && mixed == "" {
			mixed = fmt.Sprintf("%s would have to be on both sides, so this clause never fires; "+
				"the source word comes first in the head and in anchor/2, and a relation stays on one side", word)
		}
	}
	goals := term.Conjuncts(body)
	for at, goal := range append([]term.Term{head}, goals...) {
		if predicate, _ := term.IndicatorOf(goal); predicate.Arity == 2 && (predicate.Name == facts.Anchor || at == 0 && slices.Contains(kinds, Kind(predicate.Name))) {
			place(term.Args(goal)[0], facts.Source)
			place(term.Args(goal)[1], facts.Target)
		}
	}
	for range goals {
		for _, goal := range goals {
			if predicate, _ := term.IndicatorOf(goal); predicate.Arity == 2 && (isUniversal(string(predicate.Name)) || derived.Is(string(predicate.Name))) {
				for at, word := range term.Args(goal) {
					if side, known := found[word]; known {
						place(term.Args(goal)[1-at], side)
					}
				}
			}
		}
	}
	return found, mixed
}

// contradiction finds two goals of a conjunction that no word meets at once.
func contradiction(body term.Term, isFact func(term.Indicator) bool) string {
	type attribute struct {
		word term.Var
		name string
	}
	type claim struct {
		value term.Atom
		goal  term.Term
	}
	claims := map[attribute]claim{}
	for _, goal := range term.Conjuncts(body) {
		predicate, _ := term.IndicatorOf(goal)
		if name := string(predicate.Name); !isFact(predicate) || name == facts.Feat || name == facts.Anchor || derived.Is(name) {
			continue
		}
		args := term.Args(goal)
		key, value := attribute{name: "relation"}, predicate.Name
		key.word, _ = args[1].(term.Var)
		if facts.IsProperty(string(predicate.Name)) {
			key.word, _ = args[0].(term.Var)
			value, _ = args[1].(term.Atom)
			key.name = string(predicate.Name)
		}
		if key.word == "" || key.word == term.Anonymous || value == "" {
			continue
		}
		if earlier, made := claims[key]; made && earlier.value != value {
			return fmt.Sprintf("a word has one %s, so %s and %s never hold together; for either, write ( … ; … )", key.name, shown(earlier.goal), shown(goal))
		}
		claims[key] = claim{value, goal}
	}
	return ""
}

func shown(goal term.Term) string { return term.Format(goal, term.Style{Quoted: true, Spaced: true}) }
