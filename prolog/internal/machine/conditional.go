package machine

import (
	"fmt"

	"github.com/hornalign/hornalign/prolog/term"
)

// section is the state of an open :- if.
type section uint8

const (
	taking  section = iota // this branch is loaded
	seeking                // no branch has been taken yet
	passed                 // a branch was taken, or the whole section is skipped
)

func (l *loader) skipping() bool {
	return len(l.sections) > 0 && l.sections[len(l.sections)-1] != taking
}

// conditional obeys the directives if, elif, else and endif. It tells whether
// the clause was one of them or lies in a branch that is not taken.
func (im *importer) conditional(l *loader, clause term.Term) (bool, error) {
	directive, ok := term.Match(clause, ":-", 1)
	if !ok {
		return l.skipping(), nil
	}
	condition := term.Term(term.True)
	if args := term.Args(directive[0]); len(args) > 0 {
		condition = args[0]
	}
	name, _ := term.IndicatorOf(directive[0])
	switch name.String() {
	case "if/1":
		state := seeking
		if l.skipping() {
			state = passed
		}
		l.sections = append(l.sections, state)
	case "elif/1", "else/0", "endif/0":
		if len(l.sections) == 0 {
			return true, misplaced(fmt.Sprintf(":- %s has no :- if before it", name.Name))
		}
	default:
		return l.skipping(), nil
	}
	state := &l.sections[len(l.sections)-1]
	switch {
	case name.Name == "endif":
		l.sections = l.sections[:len(l.sections)-1]
	case *state == seeking:
		result, err := im.db.Once(im.ctx, im.db.inModule(l, condition), term.True)
		if result != nil {
			*state = taking
		}
		return true, err
	default:
		*state = passed
	}
	return true, nil
}

func misplaced(cause string) error {
	return &Exception{Term: term.New("error", term.New("syntax_error", term.Atom(cause)), term.Anonymous)}
}
