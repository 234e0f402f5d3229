package machine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/prolog/term"
)

// textCheck finds a slip that would be silent: without a string type, "text" is a
// list of codes, which never equals the atom that a string_ predicate gives.
type textCheck struct {
	giver    term.Atom // the first such predicate that was called
	compared error     // the warning about the first text that was compared
	done     bool
}

// givesText has the arguments in which predicates give text.
var givesText = map[term.Indicator][]int{
	{Name: "split_string", Arity: 4}: {3}, {Name: "string_concat", Arity: 3}: {0, 1, 2}, {Name: "sub_string", Arity: 5}: {4},
	{Name: "string_upper", Arity: 2}: {1}, {Name: "string_lower", Arity: 2}: {1}, {Name: "atom_string", Arity: 2}: {1},
	{Name: "number_string", Arity: 2}: {1}, {Name: "term_string", Arity: 2}: {1}, {Name: "text_to_string", Arity: 2}: {1},
	{Name: "string_codes", Arity: 2}: {0}, {Name: "string_chars", Arity: 2}: {0}, {Name: "string_to_atom", Arity: 2}: {0},
	{Name: "read_line_to_string", Arity: 2}: {1}, {Name: "read_string", Arity: 3}: {2}, {Name: "read_string", Arity: 5}: {4},
	{Name: "read_file_to_string", Arity: 3}: {1}, {Name: "string_lines", Arity: 2}: {0, 1}, {Name: "atomics_to_string", Arity: 2}: {1},
	{Name: "string", Arity: 1}: {0}, // as the sink of format/3 and with_output_to/2
}

var comparesTerms = []term.Atom{"=", `\=`, "==", `\==`, "member", "memberchk", "dif", "split_string", "string_upper", "string_lower"}

// CheckTexts warns if a goal compares a list of codes with what may be an atom.
func (db *Database) CheckTexts(goal term.Clause) {
	goal.Term = term.New(":-", goal.Term)
	db.checkTexts(&textCheck{}, goal, func(err error) error { return err })
}

func (db *Database) checkTexts(check *textCheck, clause term.Clause, locate func(error) error) {
	if check.done || db.flags.strings {
		return
	}
	holdsText := func(terms ...term.Term) bool {
		return len(clause.Texts) > 0 && anyPart(func(t term.Term) bool { return slices.Contains(clause.Texts, t) }, terms...)
	}
	head, body := term.Split(clause.Term)
	if name, _ := term.IndicatorOf(head); isDirective(head) || name.Name == "-->" || name.Name == "=>" {
		head, body = term.True, head
	}
	compares := holdsText(term.Args(head)...)
	anyPart(func(t term.Term) bool {
		name, _ := term.IndicatorOf(t)
		args := term.Args(t)
		if check.giver == "" && slices.ContainsFunc(givesText[name], func(i int) bool { return len(term.Variables(args[i])) > 0 }) {
			check.giver = name.Name
		}
		if slices.Contains(comparesTerms, name.Name) {
			if places, gives := givesText[name]; gives {
				args, check.giver = args[places[0]:], name.Name
			}
			compares = compares || holdsText(args...)
		}
		return false
	}, body)
	if compares && check.compared == nil {
		check.compared = locate(errors.New(`"text" is a list of codes here`))
	}
	if check.done = check.giver != "" && check.compared != nil; check.done {
		db.warn(fmt.Errorf("%w, and never equals the atom that %s gives; for strings, set the flag double_quotes to string, or use the dialect swi",
			check.compared, check.giver))
	}
}

// anyPart tells whether a test holds of some compound within the terms.
func anyPart(test func(term.Term) bool, terms ...term.Term) bool {
	for len(terms) > 0 {
		c, ok := terms[0].(*term.Compound)
		switch {
		case !ok:
			terms = terms[1:]
		case test(c):
			return true
		case len(terms) == 1:
			terms = c.Args
		case anyPart(test, c.Args...):
			return true
		default:
			terms = terms[1:]
		}
	}
	return false
}
