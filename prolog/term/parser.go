package term

import (
	"fmt"
	"slices"
)

// place describes where a term is being read.
type place struct {
	priority  int  // the highest allowed
	argument  bool // a comma or a bar ends the term
	isOperand bool
	depth     int
}

func (p place) operand(priority int) place {
	return place{min(priority, p.priority), p.argument, true, p.depth + 1}
}

func (p place) inside(argument bool) place { return place{maxPriority, argument, false, p.depth + 1} }

// parsed is a term with the priority of its main operator and its depth.
type parsed struct {
	Term
	priority, height int
}

// parse reads an operand and then as many operators as fit.
func (r *Reader) parse(at place) (parsed, error) {
	if at.depth > MaxDepth {
		return parsed{}, r.tooDeep()
	}
	left, err := r.primary(at)
	for more := true; err == nil && more; {
		if left.height > MaxDepth {
			return parsed{}, r.tooDeep()
		}
		left, more, err = r.extend(left, at)
	}
	return left, err
}

func (r *Reader) tooDeep() error {
	r.stopped = true
	return r.fault(fmt.Sprintf("this term is nested more than %d deep, so reading stops here: use a list", MaxDepth))
}

// extend makes left the operand of the next token, if that is an operator that fits.
func (r *Reader) extend(left parsed, at place) (parsed, bool, error) {
	next := &r.scanner.token
	switch {
	case next.kind == nameToken, next.kind == quotedToken && next.text != "," && next.text != "|":
	case !at.argument && (next.is(",") || next.is("|")):
	default:
		return left, false, nil
	}
	name := Atom(next.text)
	entry := r.Operators.lookup(name)
	operator := entry.infix
	if operator.Priority == 0 {
		operator = entry.postfix
	}
	if operator.Priority == 0 && !r.Strict {
		operator = spare.lookup(name).infix
	}
	if operator.Priority == 0 || operator.Priority > at.priority || left.priority > operator.left() {
		return left, false, nil
	}
	r.scanner.advance()
	if len(operator.Type) == 2 {
		return parsed{New(name, left.Term), operator.Priority, left.height + 1}, true, nil
	}
	right, err := r.parse(at.operand(operator.right()))
	return parsed{New(name, left.Term, right.Term), operator.Priority, max(left.height, right.height) + 1}, true, err
}

func (r *Reader) primary(at place) (parsed, error) {
	var result Term
	switch next := &r.scanner.token; {
	case next.kind == nameToken, next.kind == quotedToken:
		return r.named(at)
	case next.is("("):
		r.scanner.advance()
		return r.enclosed(at, ")")
	case next.is("["):
		return r.list(at)
	case next.is("{"):
		return r.braces(at)
	case next.kind == numberToken:
		result = next.number
	case next.kind == variableToken:
		result = r.variable(Var(next.text))
	case next.kind == stringToken:
		if result = r.DoubleQuotes.convert(next.text); Args(result) != nil {
			r.texts = append(r.texts, result)
		}
	case next.kind == backquotedToken:
		result = AsCodes.convert(next.text)
	default:
		return parsed{}, r.unexpected("a term")
	}
	r.scanner.advance()
	return parsed{Term: result}, nil
}

func (r *Reader) variable(v Var) Var {
	if v == Anonymous {
		return v
	}
	if r.occurrences == nil {
		r.occurrences = map[Var]int{}
	}
	if r.occurrences[v]++; r.occurrences[v] == 1 {
		r.variables = append(r.variables, v)
	}
	return v
}

func (q Quotes) convert(text string) Term {
	switch q {
	case AsAtom:
		return Atom(text)
	case AsString:
		return String(text)
	}
	var items []Term
	for _, r := range text {
		if q == AsChars {
			items = append(items, Atom(r))
		} else {
			items = append(items, Int(r))
		}
	}
	return List(items...)
}

// named reads what starts with a name: an atom, a compound, a negative number
// or a prefix operator with its operand.
func (r *Reader) named(at place) (parsed, error) {
	next := &r.scanner.token
	name, quoted := Atom(next.text), next.kind == quotedToken
	r.scanner.advance()
	switch {
	case next.is("(") && !next.spaced:
		return r.arguments(name, at)
	case name == "?" && !quoted && r.Placeholder != nil:
		return parsed{Term: r.Placeholder()}, nil
	case name == "-" && next.kind == numberToken && (!next.spaced && !quoted || r.Strict):
		number := negate(next.number)
		r.scanner.advance()
		return parsed{Term: number}, nil
	}
	if !r.Strict && !r.startsOperand() {
		return parsed{Term: name}, nil
	}
	operator := r.Operators.lookup(name).prefix
	applies := r.startsOperand() && (!quoted || r.Strict || !r.atOperator())
	if operator.Priority == 0 && !r.Strict && !r.atOperator() {
		operator = spare.lookup(name).prefix
	}
	switch {
	case operator.Priority > 0 && applies:
	case r.Strict && r.Operators.lookup(name).priority() > 0 && (at.isOperand || r.atOperator()):
		return parsed{}, r.fault(fmt.Sprintf("the operator %s is an operand here: put it in parentheses", name))
	default:
		return parsed{Term: name}, nil
	}
	if operator.Priority > at.priority && (r.Strict || r.Clash != nil) {
		err := r.fault(fmt.Sprintf("operator priority clash at `%s`: add parentheses", name))
		if !r.Strict {
			err = r.Clash(err)
		}
		if err != nil {
			return parsed{}, err
		}
	}
	operand, err := r.parse(at.operand(operator.right()))
	return parsed{New(name, operand.Term), min(operator.Priority, at.priority), operand.height + 1}, err
}

// atOperator tells whether the next token is an infix or a postfix operator.
func (r *Reader) atOperator() bool {
	next := &r.scanner.token
	if next.kind != nameToken && next.kind != quotedToken {
		return false
	}
	entry := r.Operators.lookup(Atom(next.text))
	return entry.infix.Priority > 0 || entry.postfix.Priority > 0
}

func (r *Reader) startsOperand() bool {
	switch next := &r.scanner.token; next.kind {
	case endToken, endOfInputToken:
		return false
	case punctuationToken:
		return next.is("(") || next.is("[") || next.is("{")
	case nameToken:
		entry := r.Operators.lookup(Atom(next.text))
		return entry.infix.Priority == 0 || entry.prefix.Priority > 0 || r.scanner.peekByte(0) == '(' || next.text == "-" && isDigit(r.scanner.peekByte(0))
	}
	return true
}

// arguments reads the arguments of a name, if it has any.
func (r *Reader) arguments(name Atom, at place) (parsed, error) {
	if next := &r.scanner.token; !next.is("(") || next.spaced {
		return parsed{Term: name}, nil
	}
	r.scanner.advance()
	args, height, err := r.sequence(at)
	if err == nil {
		err = r.expect(")", "`,` or `)`")
	}
	return parsed{Term: New(name, args...), height: height + 1}, err
}

// argument reads one of a compound or a list. Outside the standard it may have any priority.
func (r *Reader) argument(at place) (parsed, error) {
	if at = at.inside(true); r.Strict {
		at.priority = argumentPriority
	}
	return r.parse(at)
}

// sequence reads terms between commas, and returns the greatest height.
func (r *Reader) sequence(at place) (terms []Term, height int, err error) {
	start := len(r.pending)
	for {
		item, err := r.argument(at)
		if err != nil {
			return nil, 0, err
		}
		r.pending, height = append(r.pending, item.Term), max(height, item.height)
		if !r.scanner.token.is(",") {
			break
		}
		r.scanner.advance()
	}
	terms = slices.Clone(r.pending[start:])
	r.pending = r.pending[:start]
	return terms, height, nil
}

func (r *Reader) list(at place) (parsed, error) {
	if r.scanner.advance(); r.scanner.token.is("]") {
		r.scanner.advance()
		return r.arguments(Nil, at)
	}
	items, height, err := r.sequence(at)
	tail := parsed{Term: Nil}
	if err == nil && r.scanner.token.is("|") {
		r.scanner.advance()
		tail, err = r.argument(at)
	}
	if err == nil {
		err = r.expect("]", "`,`, `|` or `]`")
	}
	return parsed{Term: chain(Cons, items, tail.Term), height: max(height, tail.height) + 1}, err
}

func (r *Reader) braces(at place) (parsed, error) {
	if r.scanner.advance(); r.scanner.token.is("}") {
		r.scanner.advance()
		return r.arguments("{}", at)
	}
	inner, err := r.enclosed(at, "}")
	return parsed{Term: New("{}", inner.Term), height: inner.height + 1}, err
}

func (r *Reader) enclosed(at place, closing string) (parsed, error) {
	inner, err := r.parse(at.inside(false))
	if err == nil {
		err = r.expect(closing, "an operator or `"+closing+"`")
	}
	return parsed{Term: inner.Term, height: inner.height}, err
}

func (r *Reader) expect(punctuation, wanted string) error {
	if !r.scanner.token.is(punctuation) {
		return r.unexpected(wanted)
	}
	r.scanner.advance()
	return nil
}
