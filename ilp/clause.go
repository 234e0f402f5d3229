package ilp

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// Clause is a clause that the learner built.
type Clause struct {
	Head Literal
	Body []Literal
}

// Literal is an instance of a mode, as a rule.
type Literal struct {
	Predicate string
	// Mode is the index of its mode in Task.Modes. It is -1 for one that has none, such as
	// a call of an invented predicate, whose Args are then its variables.
	Mode int
	// Args has what stands in each +, - and # place of the mode, from left to right.
	Args []Arg

	mode *mode
}

// Arg is a variable or a constant.
type Arg struct {
	// Variable numbers the variables of a clause from 0, in order of appearance.
	// It is -1 for a constant.
	Variable int
	// Constant is nil for a variable.
	Constant term.Term

	code join.Arg
}

// literal appends the arguments to space.
func (l *learner) literal(m *mode, codes []join.Arg, space []Arg) Literal {
	for _, code := range codes {
		if code.IsConstant() {
			space = append(space, Arg{Variable: -1, Constant: l.table.Terms()[code.Value(nil)], code: code})
		} else {
			space = append(space, Arg{Variable: int(code), code: code})
		}
	}
	return Literal{Predicate: string(m.predicate.Name), Mode: int(m.number), Args: space, mode: m}
}

// clauseOf takes any clause, whether or not it fits the modes.
func (l *learner) clauseOf(t term.Term) Clause {
	var names []term.Var
	literal := func(goal term.Term) Literal {
		predicate, _ := term.IndicatorOf(goal)
		free := Literal{Predicate: string(predicate.Name), Mode: -1}
		skeleton := mapVariables(goal, func(v term.Var) term.Term {
			number := slices.Index(names, v)
			if number < 0 || v == term.Anonymous {
				number, names = len(names), append(names, v)
			}
			free.Args = append(free.Args, Arg{Variable: number, code: join.Variable(number)})
			return placeVariable(len(free.Args) - 1)
		})
		free.mode = &mode{pattern: pattern{predicate: predicate, skeleton: skeleton}, number: -1, template: -1, recursive: slices.Contains(l.targets, predicate)}
		return free
	}
	head, body := term.Split(t)
	clause := Clause{Head: literal(head)}
	for _, goal := range term.Conjuncts(body) {
		if goal != term.True {
			clause.Body = append(clause.Body, literal(goal))
		}
	}
	return clause
}

// fitsModes tells a clause that was built from the modes.
func (c Clause) fitsModes() bool { return c.Head.Mode >= 0 }

func (l Literal) equal(other Literal) bool {
	return l.mode.template == other.mode.template &&
		slices.EqualFunc(l.Args, other.Args, func(a, b Arg) bool { return a.code == b.code })
}

func (l Literal) appendKey(key []byte) []byte {
	if key = appendKey(key, join.Value(l.mode.template)); l.Mode < 0 {
		key = append(key, l.mode.skeleton.String()...)
	}
	for _, arg := range l.Args {
		key = binary.AppendVarint(key, int64(arg.code))
	}
	return key
}

func (l Literal) codes() []join.Arg {
	codes := make([]join.Arg, len(l.Args))
	for at, arg := range l.Args {
		codes[at] = arg.code
	}
	return codes
}

// Term returns the literal as Prolog, with the variables A, B and so on.
func (l Literal) Term() term.Term { return l.mode.fill(l.terms()) }

func (l Literal) terms() []term.Term {
	terms := make([]term.Term, len(l.Args))
	for at, arg := range l.Args {
		if terms[at] = arg.Constant; arg.Constant == nil {
			terms[at] = variableTerm(arg.Variable)
		}
	}
	return terms
}

// firstVariables spares making the commonest again and again.
var firstVariables = func() (all [16]term.Term) {
	for number := range all {
		all[number] = variableName(number)
	}
	return all
}()

func variableTerm(number int) term.Term {
	if number < len(firstVariables) {
		return firstVariables[number]
	}
	return variableName(number)
}

func variableName(number int) term.Var {
	const letters = 26
	name := string(rune('A' + number%letters))
	if number >= letters {
		name += strconv.Itoa(number / letters)
	}
	return term.Var(name)
}

// text is a key for the clause as it is written.
func (c Clause) text() string {
	key := c.Head.appendKey(make([]byte, 0, 64))
	for _, literal := range c.Body {
		key = literal.appendKey(key)
	}
	return string(key)
}

func (c Clause) length() int { return 1 + len(c.Body) }

func (c Clause) recursive() bool {
	return slices.ContainsFunc(c.Body, func(l Literal) bool { return l.mode.recursive })
}

func (c Clause) callsEngine() bool {
	return !c.fitsModes() || slices.ContainsFunc(c.Body, func(l Literal) bool { return l.mode.relation == nil })
}

// isExample reports whether the clause is a ground fact.
func (c Clause) isExample() bool {
	return len(c.Body) == 0 && !slices.ContainsFunc(c.Head.Args, func(a Arg) bool { return a.Constant == nil })
}

func (c Clause) goals() []term.Term {
	goals := make([]term.Term, len(c.Body))
	for at, literal := range c.Body {
		goals[at] = literal.Term()
	}
	return goals
}

// Term returns Head :- Body, or the head if the body is empty.
func (c Clause) Term() term.Term {
	if len(c.Body) == 0 {
		return c.Head.Term()
	}
	return term.New(":-", c.Head.Term(), term.Conjunction(c.goals()...))
}

// String returns the clause as one line of Prolog, full stop included. A
// variable that occurs once is written _.
func (c Clause) String() string {
	literals := append([]Literal{c.Head}, c.Body...)
	uses := map[int]int{}
	for _, literal := range literals {
		for _, arg := range literal.Args {
			uses[arg.Variable]++
		}
	}
	texts := make([]string, len(literals))
	for at, literal := range literals {
		terms := literal.terms()
		for place, arg := range literal.Args {
			if arg.Constant == nil && uses[arg.Variable] == 1 {
				terms[place] = term.Anonymous
			}
		}
		texts[at] = term.Format(literal.mode.fill(terms), term.Style{Quoted: true, Spaced: true, Priority: 999})
	}
	text := texts[0]
	if len(c.Body) > 0 {
		text += " :- " + strings.Join(texts[1:], ", ")
	}
	if strings.ContainsAny(text[len(text)-1:], `#$&*+-./:<=>?@^~\`) {
		text += " " // or the full stop would be part of the last atom
	}
	return text + "."
}
