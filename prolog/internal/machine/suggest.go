package machine

import (
	"bytes"
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// suggest names the predicates that are near the one that an error calls unknown.
func (db *Database) suggest(ball term.Term) string {
	const most = 4
	wanted, ok := unknownProcedure(ball)
	if !ok {
		return ""
	}
	type candidate struct {
		text     string
		distance int
	}
	var near []candidate
	for _, p := range db.predicates {
		name := db.text(p.functor)
		if p.kind <= linked || strings.HasPrefix(name, "$") {
			continue
		}
		allowed := 0
		if p.functor.arity() == wanted.Arity {
			allowed = min(2, (len(wanted.Name)+1)/4)
		}
		if distance := editDistance(strings.ToLower(name), strings.ToLower(string(wanted.Name)), allowed); distance <= allowed {
			near = append(near, candidate{db.describePredicate(p.module, p.functor), 2*distance + count(!p.isUsers())})
		}
	}
	slices.SortFunc(near, func(a, b candidate) int { return cmp.Or(a.distance-b.distance, cmp.Compare(a.text, b.text)) })
	var names []string
	for _, c := range slices.Compact(near) {
		if len(names) < most && c.distance <= near[0].distance+1 {
			names = append(names, c.text)
		}
	}
	if library := libraryExporting(wanted); library != "" {
		return "; it is in library(" + library + "): load that with use_module/1"
	}
	if len(names) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(names, " or ") + "?"
}

func unknownProcedure(ball term.Term) (term.Indicator, bool) {
	args, ok := term.Match(ball, "error", 2)
	if ok {
		args, ok = term.Match(args[0], "existence_error", 2)
	}
	if !ok || args[0] != term.Atom("procedure") {
		return term.Indicator{}, false
	}
	if qualified, ok := term.Match(args[1], ":", 2); ok {
		args = qualified
	}
	if args, ok = term.Match(args[1], "/", 2); !ok {
		return term.Indicator{}, false
	}
	name, isAtom := args[0].(term.Atom)
	arity, _ := args[1].(term.Int)
	return term.Indicator{Name: name, Arity: int(arity)}, isAtom
}

// editDistance counts the letters to add, drop, change or swap. Above a bound, it is not exact.
func editDistance(a, b string, bound int) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || bound == 0 {
		return max(len(a), len(b))
	}
	best := min(editDistance(a[1:], b, bound-1), editDistance(a, b[1:], bound-1), editDistance(a[1:], b[1:], bound-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		best = min(best, editDistance(a[2:], b[2:], bound-1))
	}
	return best + 1
}

// libraryExporting returns the module of the library that has a predicate, or "".
func libraryExporting(wanted term.Indicator) (found string) {
	grammar := term.New("//", wanted.Name, term.Int(wanted.Arity-2))
	_ = fs.WalkDir(sources, "library/modules", func(file string, entry fs.DirEntry, _ error) error { // embedded files cannot fail
		if text, _ := sources.ReadFile(file); !entry.IsDir() {
			header, _ := term.NewReader(bytes.NewReader(text), file, nil).Read()
			if anyPart(func(t term.Term) bool { return term.Equal(t, wanted.Term()) || term.Equal(t, grammar) }, header.Term) {
				found = strings.TrimSuffix(strings.TrimPrefix(file, "library/modules/"), ".pl")
			}
		}
		return nil
	})
	return found
}
