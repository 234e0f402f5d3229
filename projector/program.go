package projector

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// numbered is a copy of a kind's predicate that tells which clause gave a
// solution: numbered(Rule, S, T, Variables).
func numbered(kind rules.Kind, args ...term.Term) term.Term {
	return term.New("$"+term.Atom(kind), args...)
}

// program runs the rules that are not compiled.
type program struct {
	set        *rules.Set
	limit      int64
	engine     rules.Sandbox
	defined    map[term.Indicator]bool // by clauses of the rule file
	ownClauses map[term.Indicator][]term.Term
	rules      map[int]interpreted
	kinds      [rules.Correcting + 1][]rules.Kind // of those rules, by stage
	// unnumbered says that a pair's number means nothing to the user.
	unnumbered bool
}

// interpreted is a rule that the engine runs.
type interpreted struct {
	stage     rules.Stage
	variables []term.Var
	anchors   [][2]int // the places, among the variables, of the arguments of each call to anchor/2
}

func newProgram(ctx context.Context, set *rules.Set, limit int64) (*program, error) {
	engine, err := set.Sandbox(ctx, limit)
	if err != nil {
		return nil, err
	}
	p := &program{set: set, limit: limit, engine: engine, defined: map[term.Indicator]bool{}, ownClauses: map[term.Indicator][]term.Term{}, rules: map[int]interpreted{}}
	for _, predicate := range engine.Predicates() {
		clauses, err := engine.Clauses(predicate)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", set.Name, err)
		}
		if kind := rules.Kind(predicate.Name); predicate.Arity == 2 && slices.Contains([]rules.Kind{rules.For, rules.Must, rules.Never}, kind) &&
			len(clauses) != len(slices.DeleteFunc(slices.Clone(set.Rules), func(r rules.Rule) bool { return r.Kind() != kind })) {
			return nil, fmt.Errorf("%s: a directive adds or removes clauses of %s; write each rule as a clause, which may call what the directive builds", set.Name, predicate)
		}
		if len(clauses) > 0 {
			p.defined[predicate], p.ownClauses[predicate] = true, clauses
		}
	}
	for _, rule := range set.Rules {
		_, body := term.Split(rule.Clause)
		for predicate := range source.Goals(body) {
			p.defined[predicate] = p.defined[predicate] || prolog.IsBuiltin(predicate)
		}
	}
	return p, nil
}

// runs reports whether the engine has a rule of a kind.
func (p *program) runs(kind rules.Kind) bool {
	return slices.ContainsFunc(p.kinds[:], func(kinds []rules.Kind) bool { return slices.Contains(kinds, kind) })
}

func hasCut(clause term.Term) bool {
	_, body := term.Split(clause)
	for _, goal := range source.Goals(body) {
		if goal == term.Atom("!") {
			return true
		}
	}
	return false
}

// member is member/2 under a name that no rule file redefines.
const member term.Atom = "$word_in"

// interpret hands the rules of these numbers to the engine.
func (p *program) interpret(numbers []int) error {
	x, rest := term.Var("X"), term.Var("Rest")
	if err := p.engine.Assert(term.New(member, x, term.New(".", x, term.Anonymous)),
		term.New(":-", term.New(member, x, term.New(".", term.Anonymous, rest)), term.New(member, x, rest))); err != nil {
		return err
	}
	for _, number := range numbers {
		head, body := term.Split(p.set.Rules[number].Clause)
		rule := interpreted{stage: p.set.Rules[number].Stage(), variables: term.Variables(p.set.Rules[number].Clause)}
		kind := p.set.Rules[number].Kind()
		if !slices.Contains(p.kinds[rule.stage], kind) {
			p.kinds[rule.stage] = append(p.kinds[rule.stage], kind)
		}
		place := func(argument term.Term) int {
			variable, _ := argument.(term.Var)
			return slices.Index(rule.variables, variable)
		}
		for _, goal := range source.Goals(body) {
			if args, ok := term.Match(goal, facts.Anchor, 2); ok && place(args[0]) >= 0 && place(args[1]) >= 0 {
				rule.anchors = append(rule.anchors, [2]int{place(args[0]), place(args[1])})
			}
		}
		var values []term.Term
		for _, variable := range rule.variables {
			values = append(values, variable)
		}
		p.rules[number] = rule
		head = numbered(kind, term.Int(number), term.Args(head)[0], term.Args(head)[1], term.List(values...))
		if err := p.engine.Assert(term.New(":-", head, body)); err != nil {
			return err
		}
	}
	return nil
}

// query is one round on one pair.
type query struct {
	*program
	number  int
	pair    bitext.Pair
	anchors bitext.Links
	explain bool
	kind    rules.Kind
}

// solve visits the solutions of the rules of one kind.
func (q query) solve(ctx context.Context, visit func(Candidate)) error {
	if q.pair.Empty() {
		return nil
	}
	err := q.run(ctx, term.Var("Rule"), visit)
	if err == nil || ctx.Err() != nil {
		return err
	}
	// The fault does not tell its rule, so try them one by one.
	for rule := range q.set.Rules {
		if alone := q.run(ctx, term.Int(rule), func(Candidate) {}); alone != nil {
			if line := q.set.Rules[rule].Line; line > 0 {
				return q.fault(fmt.Sprintf("%s:%d", q.set.Name, line), alone)
			}
			return q.fault(fmt.Sprintf("%s: rule %d", q.set.Name, rule+1), alone)
		}
	}
	return q.fault(q.set.Name, err)
}

func (q query) fault(place string, err error) error {
	if errors.Is(err, prolog.ErrInferenceLimit) {
		return fmt.Errorf("%s: %s: %w", place, q.overLimit(q.number, q.pair), err)
	}
	return fmt.Errorf("%s: on %s: %w", place, q.name(q.number, q.pair), err)
}

// name returns what a message calls a pair.
func (p *program) name(number int, pair bitext.Pair) string {
	if !p.unnumbered {
		return fmt.Sprintf("pair %d", number)
	}
	const shown = 8
	return fmt.Sprintf("the pair that starts %q", strings.Join(pair.Source.Words[:min(pair.Source.Len(), shown)], " "))
}

func (p *program) overLimit(number int, pair bitext.Pair) string {
	text := fmt.Sprintf("%s takes over %d inferences, so a rule may never end; mend it", p.name(number, pair), p.limit)
	if p.unnumbered {
		return text
	}
	return text + ", or raise the limit"
}

// words returns a goal that binds a variable to each word of a side.
func (q query) words(variable term.Var, side facts.Side) term.Term {
	var atoms []term.Term
	for position := range side.Of(q.pair).Words {
		atoms = append(atoms, term.Atom(facts.Word{Side: side, Pair: q.number, Position: position}.String()))
	}
	return term.New(member, variable, term.List(atoms...))
}

func (q query) run(ctx context.Context, rule term.Term, visit func(Candidate)) error {
	engine, err := q.engine.WithPair(q.number, q.pair, q.anchors)
	if err != nil {
		return err
	}
	const s, t, values = term.Var("S"), term.Var("T"), term.Var("Values")
	goal := numbered(q.kind, rule, s, t, values)
	if q.kind != rules.For { // these judge a link, so they may leave a word unbound, or negate on it
		goal = term.Conjunction(q.words(s, facts.Source), q.words(t, facts.Target), goal)
	}
	solutions := engine.Solve(ctx, goal)
	defer solutions.Close()
	type proof struct {
		link, anchor bitext.Link
		rule         int
	}
	seen := map[proof]bool{}
	for solutions.Next() {
		number, given := rule.(term.Int)
		if !given {
			number = solutions.Value(rule.(term.Var)).(term.Int)
		}
		link, ok, err := q.link(solutions.Value(s), solutions.Value(t))
		if err != nil {
			return err
		}
		if c := q.candidate(link, int(number), solutions.Value(values)); ok && !seen[proof{link, c.Anchor, c.Rule}] {
			seen[proof{link, c.Anchor, c.Rule}] = true
			visit(c)
		}
	}
	return solutions.Err()
}

// link returns the link between two terms, if they are a source word and a target word of the pair.
func (q query) link(first, second term.Term) (link bitext.Link, ok bool, err error) {
	var words [2]facts.Word
	for k, argument := range [...]term.Term{first, second} {
		atom, _ := argument.(term.Atom)
		if words[k], ok = facts.ParseWord(string(atom)); !ok {
			return link, false, fmt.Errorf("the rule proves %s, and %s is not a word; bind both arguments to words", term.New(facts.Alignment, first, second), argument)
		}
	}
	if words[0].Side != facts.Source || words[1].Side != facts.Target || words[0].Pair != q.number || words[1].Pair != q.number {
		return link, false, nil
	}
	link = bitext.Link{Source: words[0].Position, Target: words[1].Position}
	return link, true, q.within(link)
}

// within refuses a link outside the pair, which is known to be well formed.
func (q query) within(link bitext.Link) error {
	if q.pair.Contains(link) {
		return nil
	}
	return q.pair.Check(link)
}

// anchor returns the anchor between two terms, if there is one.
func (q query) anchor(first, second term.Term) (bitext.Link, bool) {
	link, ok, err := q.link(first, second)
	return link, ok && err == nil && q.anchors.Has(link)
}

func (q query) candidate(link bitext.Link, number int, list term.Term) Candidate {
	c, rule := Candidate{Link: link, Rule: number}, q.rules[number]
	values, _ := term.Items(list)
	for _, places := range rule.anchors {
		if anchor, ok := q.anchor(values[places[0]], values[places[1]]); ok {
			c.Anchor, c.Anchored = anchor, true
			break
		}
	}
	if q.explain {
		for k, variable := range rule.variables {
			c.Bindings = append(c.Bindings, Binding{variable, values[k]})
		}
	}
	return c
}

// findAnchor looks in the proof of a candidate for an anchor that its rule reached through another predicate.
func (q query) findAnchor(ctx context.Context, c *Candidate) error {
	engine, err := q.engine.WithPair(q.number, q.pair, q.anchors)
	if err != nil {
		return err
	}
	link := facts.OfLink(facts.Alignment, q.number, c.Link)
	root, err := engine.Explain(ctx, numbered(q.set.Rules[c.Rule].Kind(), term.Int(c.Rule), term.Atom(link.First), term.Atom(link.Second), term.Anonymous))
	if err != nil || root == nil {
		return err
	}
	for left := root.Premises; len(left) > 0; left = append(left[1:], left[0].Premises...) {
		if args, ok := term.Match(left[0].Goal, facts.Anchor, 2); ok {
			if anchor, ok := q.anchor(args[0], args[1]); ok {
				c.Anchor, c.Anchored = anchor, true
				break
			}
		}
	}
	return nil
}
