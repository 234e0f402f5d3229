// Package source helps to write and inspect the Prolog of fact and rule files.
package source

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// EncodingDirective makes SWI-Prolog read UTF-8 in any locale.
const EncodingDirective = ":- encoding(utf8).\n"

// Declaration returns a directive, such as dynamic/1, for some predicate indicators.
func Declaration(directive string, indicators []term.Term) string {
	return declaration(directive, indicators, term.Style{Quoted: true})
}

// ISO is a style that any standard Prolog reads.
var ISO = func() term.Style {
	operators := term.StandardOperators()
	for _, operator := range operators.All() {
		if operator.Priority == 1150 || slices.Contains([]term.Atom{"=>", "*->", "|", "=@=", `\=@=`, ":", "xor"}, operator.Name) {
			_ = operators.Add(0, operator.Type, operator.Name) // each can be removed
		}
	}
	return term.Style{Quoted: true, Portable: true, Spaced: true, Operators: operators}
}()

// SharedDeclarations returns the directives of ISO Prolog that let several files add to
// some predicates. Without them, a file that names one empties it.
func SharedDeclarations(indicators []term.Term) (text string) {
	for _, directive := range [...]string{"dynamic", "multifile", "discontiguous"} {
		text += declaration(directive, indicators, ISO)
	}
	return text
}

func declaration(directive string, indicators []term.Term, style term.Style) string {
	const width = 96
	var text strings.Builder
	line := ":- " + directive + "(("
	for k, indicator := range indicators {
		name := term.Format(indicator, style)
		if k > 0 && len(line)+len(name) > width {
			text.WriteString(line + ",\n")
			line = "   "
		} else if k > 0 {
			line += ", "
		}
		line += name
	}
	return text.String() + line + ")).\n"
}

// MapArgs returns a compound term with each argument changed, and any other term as it is.
func MapArgs(t term.Term, change func(term.Term) term.Term) term.Term {
	c, ok := t.(*term.Compound)
	if !ok {
		return t
	}
	args := make([]term.Term, len(c.Args))
	for at, arg := range c.Args {
		args[at] = change(arg)
	}
	return term.New(c.Name, args...)
}
