package term

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Style holds the options of write_term/2. The zero value writes no quotes and
// uses the standard operators.
type Style struct {
	Quoted bool // quote the atoms that need it
	// Portable quotes every atom that is not plain ASCII, and escapes no character beyond that.
	Portable   bool
	Spaced     bool        // put a space after each comma
	IgnoreOps  bool        // write +(1,2), not 1+2
	NumberVars bool        // write '$VAR'(1) as B
	Priority   int         // bracket a term whose operator is above this; 0 means 1200
	MaxDepth   int         // write ... for what lies deeper, or further along a list; 0 means no limit
	Names      map[Var]Var // variables to write under another name
	Operators  *Operators
}

// Format returns t as text.
func Format(t Term, style Style) string {
	w := writer{Style: style}
	w.term(t, cmp.Or(style.Priority, maxPriority))
	return w.text.String()
}

type writer struct {
	Style
	text   strings.Builder
	last   rune
	prefix Atom // the prefix operator just written
	depth  int
}

// emit writes a token, after a space if it would otherwise merge with the last.
func (w *writer) emit(token string) {
	if token == "" {
		return
	}
	first, _ := utf8.DecodeRuneInString(token)
	if w.merges(first) {
		w.text.WriteByte(' ')
	}
	w.text.WriteString(token)
	w.last, _ = utf8.DecodeLastRuneInString(token)
	w.prefix = ""
}

func (w *writer) merges(first rune) bool {
	return isAlphanumeric(w.last) && isAlphanumeric(first) || isSymbol(w.last) && isSymbol(first) ||
		first == '\'' && (w.last == '\'' || isDigit(w.last)) ||
		w.prefix != "" && (first == '(' || first == '{') || w.prefix == "-" && isDigit(first)
}

func (w *writer) atom(name Atom) {
	switch {
	case !w.Quoted:
		w.emit(string(name))
	case w.Portable && utf8.RuneCountInString(string(name)) < len(name):
		w.emit(quoted(string(name), '\'', true))
	default:
		w.emit(name.String())
	}
}

func (w *writer) comma() {
	w.emit(",")
	if w.Spaced {
		w.emit(" ")
	}
}

func (w *writer) term(t Term, priority int) {
	if w.tooDeep(1) {
		w.emit("...")
		return
	}
	switch t := t.(type) {
	case Atom:
		w.atom(t)
	case String:
		if w.Quoted {
			w.emit(t.String())
		} else {
			w.emit(string(t))
		}
	case Var:
		w.emit(string(cmp.Or(w.Names[t], t)))
	case *Compound:
		w.depth++
		w.compound(t, priority)
		w.depth--
	default:
		w.emit(t.String())
	}
}

func (w *writer) tooDeep(further int) bool { return w.MaxDepth > 0 && w.depth+further > w.MaxDepth }

// operand is term, except that an operator standing alone gets brackets.
func (w *writer) operand(t Term, priority int) {
	if name, ok := t.(Atom); ok && w.Operators.lookup(name).priority() > 0 {
		w.emit("(")
		w.atom(name)
		w.emit(")")
		return
	}
	w.term(t, priority)
}

// variableName returns A, B, ... Z, A1, B1 and so on.
func variableName(number int64) Var {
	name := Var(rune('A' + number%26))
	if number >= 26 {
		name += Var(strconv.FormatInt(number/26, 10))
	}
	return name
}

func (w *writer) compound(c *Compound, priority int) {
	if args, ok := Match(c, "$VAR", 1); ok && w.NumberVars {
		if number, ok := args[0].(Int); ok && number >= 0 {
			w.emit(string(variableName(int64(number))))
			return
		}
	}
	switch operator := w.operatorOf(c); {
	case c.Name == Cons && len(c.Args) == 2:
		w.list(c)
	case c.Name == "{}" && len(c.Args) == 1 && !w.IgnoreOps:
		w.emit("{")
		w.term(c.Args[0], maxPriority)
		w.emit("}")
	case operator.Priority > priority:
		w.emit("(")
		w.operation(operator, c.Args)
		w.emit(")")
	case operator.Priority > 0:
		w.operation(operator, c.Args)
	default:
		w.atom(c.Name)
		w.emit("(")
		for i, arg := range c.Args {
			if i > 0 {
				w.comma()
			}
			w.term(arg, argumentPriority)
		}
		w.emit(")")
	}
}

func (w *writer) operatorOf(c *Compound) Operator {
	if w.IgnoreOps || len(c.Args) == 0 || len(c.Args) > 2 {
		return Operator{}
	}
	entry := w.Operators.lookup(c.Name)
	if len(c.Args) == 2 {
		return entry.infix
	}
	if w.Quoted && !c.Name.isBare() { // few systems read a quoted name as a prefix operator
		return entry.postfix
	}
	return cmp.Or(entry.prefix, entry.postfix)
}

func (w *writer) operation(operator Operator, args []Term) {
	if operator.Type[0] == 'f' {
		w.atom(operator.Name)
		w.prefix = operator.Name
		w.operand(args[0], operator.right())
		return
	}
	left := operator.left()
	if inner, ok := args[0].(*Compound); ok && w.operatorOf(inner).Priority == operator.Priority && w.operatorOf(inner).right() == left {
		left-- // or the last operand of that would take this operator for its own
	}
	w.operand(args[0], left)
	if len(args) == 1 {
		w.atom(operator.Name)
		return
	}
	w.infix(operator.Name)
	w.operand(args[1], operator.right())
}

func (w *writer) infix(name Atom) {
	first, _ := utf8.DecodeRuneInString(string(name))
	switch {
	case name == ",":
		w.comma()
	case name == "|":
		w.emit("|")
	case w.merges(first):
		w.emit(" ")
		w.atom(name)
		w.emit(" ")
	default:
		w.atom(name)
	}
}

func (w *writer) list(list Term) {
	w.emit("[")
	for place := 1; ; place++ {
		w.term(Args(list)[0], argumentPriority)
		list = Args(list)[1]
		if _, more := Match(list, Cons, 2); !more {
			break
		}
		if w.tooDeep(place + 1) {
			w.emit("|...]")
			return
		}
		w.comma()
	}
	if list != Nil {
		w.emit("|")
		w.term(list, argumentPriority)
	}
	w.emit("]")
}
