package machine

import (
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

const maxCulpritLength = 200

// describe puts an uncaught term into words.
func (db *Database) describe(ball term.Term) string {
	args, ok := term.Match(ball, "error", 2)
	switch ball {
	case term.Atom("time_limit_exceeded"):
		return "the time limit is exceeded"
	case term.Atom("$aborted"):
		return "execution aborted"
	}
	if !ok {
		return "unhandled exception: " + db.brief(ball)
	}
	message := db.describeError(args[0])
	if context, ok := term.Match(args[1], "context", 2); ok {
		switch context[1].(type) {
		case term.Atom, term.String:
			message += " (" + term.Format(context[1], term.Style{}) + ")"
		}
		if culprit, ok := term.Match(context[0], "/", 2); ok {
			return fmt.Sprintf("%s/%s: %s", culprit[0], culprit[1], message)
		}
	}
	return message
}

func (db *Database) brief(t term.Term) string {
	text := term.Format(t, term.Style{Quoted: true, Operators: &db.Operators})
	if short := fmt.Sprintf("%.*s", maxCulpritLength, text); short != text {
		return short + " ..."
	}
	return text
}

func (db *Database) describeError(formal term.Term) string {
	name, _ := term.IndicatorOf(formal)
	args := term.Args(formal)
	words := func(i int) string { return strings.ReplaceAll(term.Format(args[i], term.Style{}), "_", " ") }
	switch name.String() {
	case "instantiation_error/0":
		return "arguments are not sufficiently instantiated"
	case "uninstantiation_error/1":
		return "expected a variable, found " + db.brief(args[0])
	case "type_error/2", "domain_error/2":
		return fmt.Sprintf("%s: expected %s, found %s", strings.ReplaceAll(string(name.Name), "_", " "), words(0), db.brief(args[1]))
	case "existence_error/2":
		if library, ok := term.Match(args[1], "library", 1); ok {
			return lackingLibrary(term.Format(library[0], term.Style{}))
		}
		if args[0] == term.Atom("matching_rule") {
			return "no rule matches " + db.brief(args[1])
		}
		if args[0] == term.Atom("source_sink") {
			return "no such file: " + db.brief(args[1])
		}
		return fmt.Sprintf("unknown %s %s", words(0), db.brief(args[1]))
	case "permission_error/3":
		if into, ok := term.Match(args[0], "import_into", 1); ok {
			return fmt.Sprintf("%s cannot import %s, as it has that name from another module; give use_module/2 a list", into[0], db.brief(args[2]))
		}
		return fmt.Sprintf("no permission to %s %s %s", words(0), words(1), db.brief(args[2]))
	case "assertion_failed/1":
		return "assertion failed: " + db.brief(args[0])
	case "determinism_error/4":
		return db.brief(args[0]) + map[bool]string{false: " left a choice", true: " failed"}[args[2] == term.Atom("fail")] + ", but is marked as deterministic"
	case "tabling_error/1":
		return `a table depends on itself through \+, findall/3 or the like, so its answers are not defined`
	case "evaluation_error/1":
		return "arithmetic error: " + words(0)
	case "syntax_error/1":
		return "syntax error: " + term.Format(args[0], term.Style{})
	case "format/1", "system_error/1":
		return term.Format(args[0], term.Style{})
	case "representation_error/1":
		if args[0] == term.Atom("acyclic_term") {
			return "a cyclic term cannot be copied, stored or written"
		}
		return "cannot represent: " + words(0)
	case "resource_error/1":
		return "resource error: " + db.describeLimit(words(0))
	}
	return "error: " + db.brief(formal)
}

func (db *Database) describeLimit(resource string) string {
	switch resource {
	case "memory":
		return fmt.Sprintf("the memory limit of %d MiB is reached (is there endless recursion?)", db.MemoryLimit>>20)
	case "term depth":
		return fmt.Sprintf("a term is nested more than %d deep", term.MaxDepth)
	}
	return resource + " is over its limit"
}

func defineMessages(d definitions) {
	d.core("$describe", 2, func(m *Machine, args []cell) bool {
		ball := m.exportForWriting(args[0])
		return m.unify(args[1], m.newString(m.db.describe(ball)+m.db.suggest(ball)))
	})
}
