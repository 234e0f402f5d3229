// Package asp reads the part of answer set programming that Popper's bias files
// use: facts, and rules whose bodies are atoms. It hands other statements back as text.
package asp

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// Statement is one that is neither a fact nor a plain rule.
type Statement struct {
	Text string // without comments, blanks or its full stop
	Line int
}

// Program is what a text says.
type Program struct {
	// Facts are those that it states or derives, in order. A tuple is a list.
	Facts  []term.Term
	Others []Statement
}

// Find returns the arguments of the facts of a predicate.
func (p *Program) Find(name term.Atom, arity int) (found [][]term.Term) {
	for _, fact := range p.Facts {
		if predicate, _ := term.IndicatorOf(fact); predicate == (term.Indicator{Name: name, Arity: arity}) {
			found = append(found, term.Args(fact))
		}
	}
	return found
}

var (
	comments = regexp.MustCompile(`(?s)"(?:[^"\\\n]|\\.)*"|%\*.*?\*%|%[^\n]*`)
	tokens   = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|:-|\.\.|-?\d+|[\pL\d_']+|\S`)
	name     = regexp.MustCompile(`^_*\p{Ll}`)
	variable = regexp.MustCompile(`^(_*\p{Lu}|_$)`)
)

type rule struct {
	Statement
	heads, body []term.Term
}

// Read never fails: what it does not understand is among the others.
func Read(text string) *Program {
	text = comments.ReplaceAllStringFunc(text, func(found string) string {
		if found[0] == '"' {
			return found
		}
		return strings.Repeat("\n", strings.Count(found, "\n"))
	})
	program := &Program{}
	var rules []rule
	var statement []string
	line, counted := 1, 0
	finish := func() {
		p := parser{rest: statement}
		if r, ok := p.rule(); ok {
			r.Statement = Statement{strings.Join(statement, ""), line}
			rules = append(rules, r)
		} else if len(statement) > 0 {
			program.Others = append(program.Others, Statement{strings.Join(statement, ""), line})
		}
		statement = nil
	}
	for _, at := range tokens.FindAllStringIndex(text, -1) {
		if len(statement) == 0 {
			line, counted = line+strings.Count(text[counted:at[0]], "\n"), at[0]
		}
		if token := text[at[0]:at[1]]; token == "." {
			finish()
		} else {
			statement = append(statement, token)
		}
	}
	finish()
	program.derive(rules)
	slices.SortStableFunc(program.Others, func(a, b Statement) int { return a.Line - b.Line })
	return program
}

// parser reads one statement. Each of its results is a list of alternatives, as a;b and 1..3 give.
type parser struct {
	rest  []string
	depth int
}

// Bounds on what one statement, and all rules, may come to.
const (
	mostDepth        = 20
	mostAlternatives = 10_000
	mostSteps        = 20_000_000
)

func (p *parser) take(token string) bool {
	found := len(p.rest) > 0 && p.rest[0] == token
	if found {
		p.rest = p.rest[1:]
	}
	return found
}

func (p *parser) rule() (r rule, ok bool) {
	if r.heads = p.term(); len(r.heads) == 0 {
		return r, false
	}
	for more := p.take(":-"); more; more = p.take(",") {
		goal := p.term()
		if len(goal) != 1 {
			return r, false
		}
		r.body = append(r.body, goal[0])
	}
	_, callable := term.IndicatorOf(r.heads[0])
	return r, callable && len(p.rest) == 0
}

// term returns nothing if it meets something else.
func (p *parser) term() []term.Term {
	if p.depth++; len(p.rest) == 0 || p.depth > mostDepth {
		return nil
	}
	defer func() { p.depth-- }()
	token := p.rest[0]
	p.rest = p.rest[1:]
	var number, last int64
	switch _, err := fmt.Sscan(token, &number); {
	case token == "(":
		return p.arguments(func(args []term.Term, trailing bool) term.Term {
			if len(args) == 1 && !trailing {
				return args[0]
			}
			return term.List(args...)
		})
	case err == nil && p.take("..") && len(p.rest) > 0:
		var all []term.Term
		_, _ = fmt.Sscan(p.rest[0], &last) // anything else makes an empty range
		for p.rest = p.rest[1:]; number <= last && len(all) < mostAlternatives; number++ {
			all = append(all, term.Int(number))
		}
		return all
	case err == nil:
		return []term.Term{term.Int(number)}
	case token[0] == '"':
		return []term.Term{term.Atom(strings.Trim(token, `"`))}
	case variable.MatchString(token):
		return []term.Term{term.Var(token)}
	case !name.MatchString(token) || token == "not":
		return nil
	case p.take("("):
		return p.arguments(func(args []term.Term, _ bool) term.Term { return term.New(term.Atom(token), args...) })
	}
	return []term.Term{term.Atom(token)}
}

func (p *parser) arguments(build func(args []term.Term, trailingComma bool) term.Term) (all []term.Term) {
	for more := true; more; more = p.take(";") {
		lists, trailing := [][]term.Term{nil}, true
		for trailing && len(p.rest) > 0 && p.rest[0] != ")" {
			var longer [][]term.Term
			for _, choice := range p.term() {
				for _, list := range lists[:min(len(lists), max(0, mostAlternatives-len(longer)))] {
					longer = append(longer, append(slices.Clip(list), choice))
				}
			}
			lists, trailing = longer, p.take(",")
		}
		for _, list := range lists {
			all = append(all, build(list, trailing))
		}
	}
	if !p.take(")") {
		return nil
	}
	return all
}

type bindings map[term.Var]term.Term

// derive applies the rules until they give nothing new. One that needs a predicate which the text lacks is among the others.
func (p *Program) derive(rules []rule) {
	defined, known, steps := map[term.Indicator][]term.Term{}, map[string]bool{}, 0
	for _, r := range rules {
		predicate, _ := term.IndicatorOf(r.heads[0])
		defined[predicate] = []term.Term{}
	}
	var solve func(r rule, body []term.Term, b bindings)
	solve = func(r rule, body []term.Term, b bindings) {
		if len(body) > 0 {
			predicate, _ := term.IndicatorOf(body[0])
			for _, fact := range defined[predicate] {
				if more := maps.Clone(b); steps < mostSteps && more.match(body[0], fact) {
					solve(r, body[1:], more)
				}
				steps += 10
			}
			return
		}
		for _, head := range r.heads {
			fact := b.apply(head)
			text := fact.String()
			if steps += len(text); !known[text] && len(term.Variables(fact)) == 0 {
				predicate, _ := term.IndicatorOf(fact)
				known[text], defined[predicate], p.Facts = true, append(defined[predicate], fact), append(p.Facts, fact)
			}
		}
	}
	for before := -1; before < len(p.Facts) && steps < mostSteps; {
		before = len(p.Facts)
		for _, r := range rules {
			solve(r, r.body, bindings{})
		}
	}
	for _, r := range rules {
		if slices.ContainsFunc(r.body, func(goal term.Term) bool {
			predicate, _ := term.IndicatorOf(goal)
			return defined[predicate] == nil && predicate.Name != "constant"
		}) {
			p.Others = append(p.Others, r.Statement)
		}
	}
}

func (b bindings) match(pattern, fact term.Term) bool {
	switch pattern := pattern.(type) {
	case term.Var:
		if value, ok := b[pattern]; ok {
			return term.Equal(value, fact)
		}
		if pattern != term.Anonymous {
			b[pattern] = fact
		}
		return true
	case *term.Compound:
		args, ok := term.Match(fact, pattern.Name, len(pattern.Args))
		return ok && slices.EqualFunc(pattern.Args, args, b.match)
	}
	return term.Equal(pattern, fact)
}

func (b bindings) apply(t term.Term) term.Term {
	if v, ok := t.(term.Var); ok && b[v] != nil {
		return b[v]
	}
	return source.MapArgs(t, b.apply)
}
