package ilp

import (
	"fmt"
	"strconv"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// Mode declares a literal that a clause may hold.
type Mode struct {
	// Head tells a modeh from a modeb.
	Head bool
	// Recall is the most answers, for given inputs, that enter a bottom clause.
	// 0, written *, means all.
	Recall int
	// Literal has +type for an input variable, -type for an output variable and
	// #type for a constant, at any depth.
	Literal term.Term
	// Targets, if not empty, are the only predicates whose clauses may use this
	// body mode: its determinations.
	Targets []term.Indicator
}

// ParseMode reads a declaration such as "modeb(*, parent(+person, -person))".
func ParseMode(text string) (Mode, error) {
	declaration, err := term.NewTextReader(text, modeOperators()).ReadOnly()
	if err != nil {
		return Mode{}, fmt.Errorf("mode %q: %w", text, err)
	}
	for _, name := range []term.Atom{"modeh", "modeb"} {
		if args, ok := term.Match(declaration.Term, name, 2); ok {
			return newMode(name == "modeh", args[0], args[1])
		}
	}
	return Mode{}, fmt.Errorf("mode %q: write modeh(Recall, Literal) or modeb(Recall, Literal)", text)
}

// modeOperators returns the standard operators and #.
func modeOperators() *term.Operators {
	operators := term.StandardOperators()
	_ = operators.Add(500, "fy", "#") // a fixed, valid definition
	return operators
}

func newMode(head bool, recall, literal term.Term) (Mode, error) {
	m := Mode{Head: head, Literal: literal}
	if n, ok := recall.(term.Int); ok && n > 0 {
		m.Recall = int(n)
	} else if recall != term.Atom("*") {
		return m, fmt.Errorf("the recall of %s is %s: give a whole number from 1, or *", literal, recall)
	}
	_, err := newPattern(literal)
	return m, err
}

// Places returns the +type, -type and #type terms of the literal, from left to right.
func (m Mode) Places() []*term.Compound {
	p, _ := newPattern(m.Literal)
	places := make([]*term.Compound, len(p.places))
	for at, place := range p.places {
		places[at] = &term.Compound{Name: term.Atom(place.use), Args: []term.Term{place.kind}}
	}
	return places
}

// Fill returns the literal with other terms, one for each of its places.
func (m Mode) Fill(terms []term.Term) term.Term {
	p, _ := newPattern(m.Literal)
	return p.fill(terms)
}

func (m Mode) predicate() term.Indicator {
	predicate, _ := term.IndicatorOf(m.Literal)
	return predicate
}

// String returns the declaration as Prolog.
func (m Mode) String() string {
	name, recall := "modeb", "*"
	if m.Head {
		name = "modeh"
	}
	if m.Recall > 0 {
		recall = strconv.Itoa(m.Recall)
	}
	style := term.Style{Quoted: true, Spaced: true, Operators: modeOperators(), Priority: 999}
	return fmt.Sprintf("%s(%s, %s)", name, recall, term.Format(m.Literal, style))
}

// use is what a mode does with one of its places.
type use term.Atom

const (
	input    use = "+"
	output   use = "-"
	constant use = "#"
)

type place struct {
	use  use
	kind term.Term
}

// pattern is the literal of a mode, taken apart.
type pattern struct {
	predicate term.Indicator
	skeleton  term.Term // the literal with a variable in each place
	places    []place   // from left to right
	// The numbers of the places, by use.
	inputs, outputs, constants []int
}

func newPattern(literal term.Term) (pattern, error) {
	var p pattern
	var ok bool
	if p.predicate, ok = term.IndicatorOf(literal); !ok || !oracle.IsGround(literal) {
		return p, fmt.Errorf("%v cannot be a mode: write a literal without variables, as in parent(+person, -person)", literal)
	}
	p.skeleton = source.MapArgs(literal, p.hollow)
	return p, nil
}

func placeVariable(at int) term.Var { return term.Var("P" + strconv.Itoa(at)) }

// hollow notes the places in t, and returns t with variables in them.
func (p *pattern) hollow(t term.Term) term.Term {
	c, ok := t.(*term.Compound)
	if !ok || len(c.Args) != 1 {
		return source.MapArgs(t, p.hollow)
	}
	at := len(p.places)
	switch use(c.Name) {
	case input:
		p.inputs = append(p.inputs, at)
	case output:
		p.outputs = append(p.outputs, at)
	case constant:
		p.constants = append(p.constants, at)
	default:
		return source.MapArgs(t, p.hollow)
	}
	p.places = append(p.places, place{use(c.Name), c.Args[0]})
	return placeVariable(at)
}

// fill returns the literal with the terms in its places.
func (p *pattern) fill(terms []term.Term) term.Term {
	return mapVariables(p.skeleton, func(term.Var) (t term.Term) {
		t, terms = terms[0], terms[1:]
		return t
	})
}

// match appends what t has in the places of the skeleton, if it fits.
func match(skeleton, t term.Term, terms []term.Term) ([]term.Term, bool) {
	switch skeleton := skeleton.(type) {
	case term.Var:
		return append(terms, t), true
	case *term.Compound:
		args, ok := term.Match(t, skeleton.Name, len(skeleton.Args))
		for at := 0; ok && at < len(args); at++ {
			terms, ok = match(skeleton.Args[at], args[at], terms)
		}
		return terms, ok
	}
	return terms, term.Equal(skeleton, t)
}

// mapVariables replaces each variable of a term, from left to right.
func mapVariables(t term.Term, change func(term.Var) term.Term) term.Term {
	if v, ok := t.(term.Var); ok {
		return change(v)
	}
	return source.MapArgs(t, func(arg term.Term) term.Term { return mapVariables(arg, change) })
}
