package rules

import (
	"hash/fnv"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/prolog/term"
)

// Equal reports whether two rules are the same but for the names of their
// variables and the order of their goals.
func (r Rule) Equal(other Rule) bool { return patternOf(r).equal(patternOf(other)) }

// SubsumedBy gives for each rule the place of the first other rule that
// θ-subsumes it (Plotkin 1970), and so finds all its links, or -1. Of two rules
// that subsume each other, the earlier one stands. A rule with control
// constructs or built-ins subsumes only its equals.
func (s *Set) SubsumedBy() []int {
	patterns := make([]pattern, len(s.Rules))
	for at, rule := range s.Rules {
		patterns[at] = patternOf(rule)
	}
	places := make([]int, len(patterns))
	for at, specific := range patterns {
		places[at] = -1
		for other := range patterns {
			if general := &patterns[other]; other != at && general.subsumes(&specific) && (other < at || !specific.subsumes(general)) {
				places[at] = other
				break
			}
		}
	}
	return places
}

// pattern is a clause made ready for matching. Its variables are numbered.
type pattern struct {
	head      term.Term
	goals     []term.Term
	variables int
	called    uint64 // a bit for each predicate, by hash
	pure      bool   // all goals are facts or the user's predicates, on flat arguments
}

// numbered stands for a variable. No text reads as it, since its name is not UTF-8.
const numbered term.Atom = "\xff"

func patternOf(rule Rule) pattern {
	p := pattern{pure: true}
	numbers := map[term.Var]term.Term{}
	var number func(term.Term) term.Term
	number = func(t term.Term) term.Term {
		switch t := t.(type) {
		case term.Var:
			if _, seen := numbers[t]; !seen || t == term.Anonymous {
				numbers[t] = term.New(numbered, term.Int(p.variables))
				p.variables++
			}
			return numbers[t]
		case *term.Compound:
			args := make([]term.Term, len(t.Args))
			for at, arg := range t.Args {
				args[at] = number(arg)
			}
			return term.New(t.Name, args...)
		}
		return t
	}
	head, body := term.Split(rule.Clause)
	p.head = number(head)
	for _, goal := range term.Conjuncts(body) {
		predicate, _ := term.IndicatorOf(goal)
		name, hash := string(predicate.Name), fnv.New32a()
		_, _ = hash.Write([]byte(name)) // a hash never fails
		p.called |= 1 << (hash.Sum32() % 64)
		p.pure = p.pure && predicate.Arity == 2 && (facts.IsRelation(name) || facts.IsProperty(name) || name == facts.Anchor || name == differs) &&
			!slices.ContainsFunc(term.Args(goal), func(arg term.Term) bool { return term.Args(arg) != nil })
		p.goals = append(p.goals, number(goal))
	}
	return p
}

func (p pattern) equal(other pattern) bool {
	return p.called == other.called && len(p.goals) == len(other.goals) && p.variables == other.variables && p.mapsInto(&other, true)
}

func (p *pattern) subsumes(other *pattern) bool {
	if p.called&^other.called != 0 {
		return false
	}
	if !p.pure {
		return p.equal(*other)
	}
	return p.mapsInto(other, false)
}

// mostMatches bounds a search that is exponential at worst. Beyond it, two rules count as unrelated.
const mostMatches = 100_000

// mapsInto looks for a substitution that turns the head into the other's, and
// each goal into one of the other's. A renaming is one to one, in variables and goals.
func (p *pattern) mapsInto(other *pattern, renaming bool) bool {
	m := matcher{renaming: renaming, values: make([]term.Term, p.variables), used: make([]bool, len(other.goals))}
	return m.match(p.head, other.head) && m.place(p.goals, other.goals)
}

type matcher struct {
	renaming bool
	values   []term.Term // of each variable, or nil
	trail    []term.Int  // the variables that have a value, in order
	used     []bool      // the other's goals that are taken
	steps    int
}

func (m *matcher) place(goals, into []term.Term) bool {
	if len(goals) == 0 {
		return true
	}
	for at, candidate := range into {
		if m.steps++; m.used[at] || m.steps > mostMatches {
			continue
		}
		mark := len(m.trail)
		if m.used[at] = m.renaming; m.match(goals[0], candidate) && m.place(goals[1:], into) {
			return true
		}
		for _, variable := range m.trail[mark:] {
			m.values[variable] = nil
		}
		m.trail, m.used[at] = m.trail[:mark], false
	}
	return false
}

func (m *matcher) match(general, specific term.Term) bool {
	compound, ok := general.(*term.Compound)
	if !ok {
		return term.Equal(general, specific)
	}
	if compound.Name == numbered {
		return m.bind(compound.Args[0].(term.Int), specific)
	}
	args, ok := term.Match(specific, compound.Name, len(compound.Args))
	return ok && slices.EqualFunc(compound.Args, args, m.match)
}

func (m *matcher) bind(variable term.Int, value term.Term) bool {
	if known := m.values[variable]; known != nil {
		return term.Equal(known, value)
	}
	// Each variable of a pattern is one shared term, so identity tells them apart.
	if _, isVariable := term.Match(value, numbered, 1); m.renaming && (!isVariable || slices.Contains(m.values, value)) {
		return false
	}
	m.values[variable], m.trail = value, append(m.trail, variable)
	return true
}
