package term

import (
	"cmp"
	"strings"
)

const indentStep = 4

// Portray lays a clause out as listing/1 does: one goal a line, variables
// named A, B and so on, and at the end a full stop and a line break.
func Portray(clause Term, operators *Operators) string { return PortrayNamed(clause, operators, nil) }

// PortrayNamed is Portray with names for some of the variables.
func PortrayNamed(clause Term, operators *Operators, names map[Var]Var) string {
	w := writer{Style: Style{Quoted: true, Spaced: true, NumberVars: true, Operators: operators, Names: portrayedNames(clause, names)}}
	head, body := Split(clause)
	neck := " :-"
	if rule, ok := Match(clause, "=>", 2); ok && operators.lookup("=>").infix.Priority == maxPriority {
		head, body, neck = rule[0], rule[1], " =>"
	}
	if directive, ok := Match(clause, ":-", 1); ok {
		w.emit(":- ")
		w.body(directive[0], len(":- "))
	} else if body == True && neck == " :-" {
		w.operand(head, maxPriority)
	} else {
		w.operand(head, maxPriority-1)
		w.emit(neck)
		w.newLine(indentStep)
		w.body(body, indentStep)
	}
	w.emit(".\n")
	return w.text.String()
}

func portrayedNames(clause Term, given map[Var]Var) map[Var]Var {
	occurrences := map[Var]int{}
	eachVariable(clause, func(v Var) { occurrences[v]++ })
	names := map[Var]Var{}
	taken := map[Var]bool{}
	for _, name := range given {
		taken[name] = true
	}
	var next int64
	for _, v := range Variables(clause) {
		if names[v] = cmp.Or(given[v], Anonymous); given[v] == "" && occurrences[v] > 1 {
			for taken[variableName(next)] {
				next++
			}
			names[v] = variableName(next)
			next++
		}
	}
	return names
}

func (w *writer) newLine(indent int) {
	const deepest = 80 // keeps the text linear in the size of the clause
	w.emit("\n" + strings.Repeat(" ", min(indent, deepest)))
}

func (w *writer) body(goal Term, indent int) {
	switch name, _ := IndicatorOf(goal); name {
	case Indicator{",", 2}:
		w.body(Args(goal)[0], indent)
		w.emit(",")
		w.newLine(indent)
		w.body(Args(goal)[1], indent)
	case Indicator{";", 2}, Indicator{"->", 2}, Indicator{"*->", 2}:
		w.emit("(   ")
		for args, more := Match(goal, ";", 2); more; args, more = Match(goal, ";", 2) {
			w.branch(args[0], indent)
			w.newLine(indent)
			w.emit(";   ")
			goal = args[1]
		}
		w.branch(goal, indent)
		w.newLine(indent)
		w.emit(")")
	case Indicator{`\+`, 1}:
		w.emit(`\+ `)
		w.operand(Args(goal)[0], w.Operators.lookup(`\+`).prefix.Priority)
	default:
		w.operand(goal, argumentPriority)
	}
}

func (w *writer) branch(goal Term, indent int) {
	if name, _ := IndicatorOf(goal); name == (Indicator{"->", 2}) || name == (Indicator{"*->", 2}) {
		w.body(Args(goal)[0], indent+indentStep)
		w.newLine(indent)
		w.emit(string(name.Name) + strings.Repeat(" ", indentStep-len(name.Name)))
		goal = Args(goal)[1]
	}
	w.body(goal, indent+indentStep)
}
