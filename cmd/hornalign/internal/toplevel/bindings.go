package toplevel

import (
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

const (
	// shownDepth is how deep, or how far along a list, an answer is printed.
	shownDepth = 100
	// operandOfEquals is the priority of what stands right of =.
	operandOfEquals = 699
	goalPriority    = 999
)

// describeBindings prints an answer: a list of Name = Value, and one of the goals that still wait. It leaves out
// the names that start with _, and the variables that are still free.
func describeBindings(answer term.Term, operators *term.Operators) string {
	bindings, _ := term.Items(term.Args(answer)[0])
	waiting, _ := term.Items(term.Args(answer)[1])
	names := map[term.Var]term.Var{}
	for _, binding := range bindings {
		name, value := nameAndValue(binding)
		if v, free := value.(term.Var); free && (names[v] == "" || name[0] != '_') {
			names[v] = name
		}
	}
	unnamed := 0
	for _, v := range term.Variables(answer) {
		if names[v] == "" {
			names[v] = "_" + term.Var(term.New("$VAR", term.Int(unnamed)).String())
			unnamed++
		}
	}
	style := term.Style{
		Quoted: true, Spaced: true, NumberVars: true, Priority: operandOfEquals,
		MaxDepth: shownDepth, Names: names, Operators: operators,
	}
	var lines []string
	for _, binding := range bindings {
		name, value := nameAndValue(binding)
		if text := term.Format(value, style); name[0] != '_' && text != string(name) {
			lines = append(lines, string(name)+" = "+text)
		}
	}
	style.Priority = goalPriority
	for _, goal := range waiting {
		lines = append(lines, term.Format(goal, style))
	}
	if len(lines) == 0 {
		return "true"
	}
	return strings.Join(lines, ",\n")
}

func nameAndValue(binding term.Term) (term.Var, term.Term) {
	args := term.Args(binding)
	return term.Var(args[0].(term.Atom)), args[1]
}
