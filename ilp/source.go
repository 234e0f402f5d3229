package ilp

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/internal/decode"
	"github.com/hornalign/hornalign/prolog/term"
)

// Source is a background file in Aleph's format, with its declarations set
// apart from its Prolog.
type Source struct {
	// Modes carry the determinations, if the file has any.
	Modes []Mode
	// Programs are the files that it consults, and last the file itself.
	Programs []Program
	// Warnings name what the file asks for that will have no effect.
	Warnings []string

	assignments []func(*Settings) error
}

// Configure applies the file's set/2 directives.
func (s *Source) Configure(settings *Settings) {
	for _, assign := range s.assignments {
		_ = assign(settings) // a bad one changes nothing, and was reported when it was read
	}
}

// Program is the clauses and plain directives of one file. A constraint,
// false :- Body, has become aleph_false :- Body.
type Program struct {
	File    string
	Clauses []term.Clause
}

// ReadSource reads a background file, and the files that it consults, which it
// looks for beside file.
func ReadSource(input io.Reader, file string) (*Source, error) {
	r := newSourceReader(new(DefaultSettings()))
	if err := r.read(input, file); err != nil {
		return nil, err
	}
	r.determine()
	return &r.Source, nil
}

type sourceReader struct {
	Source
	settings       *Settings
	known          map[string]setting // those that have an effect
	operators      *term.Operators
	quotes         term.Quotes
	withhold       string
	decode         func(io.Reader, string) (string, error) // may be nil
	files          []string
	position       string   // file:line of the clause being read
	positions      []string // and that of each mode
	determinations map[term.Indicator][]term.Indicator
}

func newSourceReader(settings *Settings) *sourceReader {
	return &sourceReader{settings: settings, known: settings.fields(), operators: modeOperators(), determinations: map[term.Indicator][]term.Indicator{}}
}

func (r *sourceReader) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, r.position+": "+fmt.Sprintf(format, args...))
}

// each calls do for every clause of a file, and puts its place before an error.
func (r *sourceReader) each(input io.Reader, file string, do func(term.Clause) error) error {
	reader := term.NewReader(input, file, r.operators)
	for {
		reader.DoubleQuotes = r.quotes
		clause, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := do(clause); err != nil {
			return fmt.Errorf("%s:%d: %w", file, clause.Line, err)
		}
	}
}

func (r *sourceReader) read(input io.Reader, file string) error {
	r.files = append(r.files, filepath.Clean(file))
	program := Program{File: file}
	err := r.each(input, file, func(clause term.Clause) error {
		if args, ok := term.Match(clause.Term, ":-", 1); ok {
			r.position = fmt.Sprintf("%s:%d", file, clause.Line)
			var plain []term.Term
			for _, goal := range term.Conjuncts(args[0]) {
				if ours, err := r.declare(goal, file); err != nil {
					return err
				} else if !ours {
					plain = append(plain, goal)
				}
			}
			if len(plain) == 0 {
				return nil
			}
			clause.Term = term.New(":-", term.Conjunction(plain...))
		} else if head, body := term.Split(clause.Term); head == term.Atom("false") {
			clause.Term = term.New(":-", constraintPredicate.Name, body)
		}
		program.Clauses = append(program.Clauses, clause)
		return nil
	})
	r.Programs = append(r.Programs, program)
	return err
}

// declare carries out a directive, and reports whether it is only for the learner.
func (r *sourceReader) declare(goal term.Term, file string) (ours bool, err error) {
	args := term.Args(goal)
	switch signatureOf(goal) {
	case "modeh/2":
		return true, r.addMode(true, args)
	case "modeb/2":
		return true, r.addMode(false, args)
	case "mode/2":
		if err := r.addMode(true, args); err != nil {
			return true, err
		}
		return true, r.addMode(false, args)
	case "determination/2":
		return true, r.addDetermination(args[0], args[1])
	case "set/2", "aleph_set/2":
		return true, r.set(args[0], args[1])
	case "./2":
		return true, r.consult(goal, file)
	case "consult/1", "ensure_loaded/1", "include/1":
		_, library := term.Match(args[0], "library", 1)
		if library {
			return false, nil
		}
		return true, r.consult(args[0], file)
	case "style_check/1":
		return true, nil
	case "noset/1", "lazy_evaluate/1", "commutative/1", "symmetric/1", "positive_only/1", "abducible/1", "model/1", "random/2":
		r.warn("the declaration %s is not supported, and has no effect", signatureOf(goal))
		return true, nil
	case "op/3":
		r.addOperators(args)
	case "set_prolog_flag/2":
		quotes := map[term.Term]term.Quotes{term.Atom("chars"): term.AsChars, term.Atom("atom"): term.AsAtom, term.Atom("string"): term.AsString}
		if args[0] == term.Atom("double_quotes") {
			r.quotes = quotes[args[1]]
		}
	}
	return false, nil
}

func (r *sourceReader) addMode(head bool, args []term.Term) error {
	m, err := newMode(head, args[0], args[1])
	if err == nil {
		r.Modes, r.positions = append(r.Modes, m), append(r.positions, r.position)
	}
	return err
}

func (r *sourceReader) addDetermination(target, body term.Term) error {
	var predicates [2]term.Indicator
	for at, t := range []term.Term{target, body} {
		var ok bool
		if predicates[at], ok = indicatorIn(t); !ok {
			return fmt.Errorf("%s is not Name/Arity: write a determination as determination(target/2, helper/1)", t)
		}
	}
	r.determinations[predicates[1]] = append(r.determinations[predicates[1]], predicates[0])
	return nil
}

// indicatorIn reads Name/Arity.
func indicatorIn(t term.Term) (term.Indicator, bool) {
	args, ok := term.Match(t, "/", 2)
	if !ok {
		return term.Indicator{}, false
	}
	name, named := args[0].(term.Atom)
	arity, counted := args[1].(term.Int)
	const mostArguments = 1 << 16
	return term.Indicator{Name: name, Arity: int(arity)}, named && counted && arity >= 0 && arity < mostArguments
}

// set warns of a setting, or a named choice, that Aleph may have and we lack.
func (r *sourceReader) set(name, value term.Term) error {
	if atom, ok := value.(term.Atom); ok && name == term.Atom("withhold") {
		r.withhold = string(atom)
		return nil
	}
	field, known := r.known[name.String()]
	if !known {
		r.warn("the setting %s is not supported, and has no effect", name)
		return nil
	}
	assign := func(settings *Settings) error { return settings.Set(name.String(), value) }
	r.assignments = append(r.assignments, assign)
	err := assign(r.settings)
	if _, named := value.(term.Atom); err != nil && named && field.isChoice {
		r.warn("%s %s is not supported, so it stays %s: give %s", name, value, field.get(), field.want)
		return nil
	}
	return err
}

// addOperators lets the rest of the file use the operators of an op/3. The
// engine runs the directive too, and reports any fault in it.
func (r *sourceReader) addOperators(args []term.Term) {
	priority, _ := args[0].(term.Int)
	for _, name := range oneOrMany(args[2]) {
		if name, ok := name.(term.Atom); ok {
			_ = r.operators.Add(int(priority), args[1].String(), name)
		}
	}
}

func oneOrMany(t term.Term) []term.Term {
	if items, ok := term.Items(t); ok {
		return items
	}
	return []term.Term{t}
}

func (r *sourceReader) consult(names term.Term, from string) error {
	for _, name := range oneOrMany(names) {
		if _, isLibrary := term.Match(name, "library", 1); isLibrary {
			continue // the engine has loaded those that it has
		}
		path, err := sourceFile(name, from)
		if err == nil && !slices.Contains(r.files, path) {
			err = r.withFile(path, r.read)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// sourceFile returns the path of a file that another consults.
func sourceFile(name term.Term, from string) (string, error) {
	text, ok := pathIn(name)
	if !ok {
		return "", fmt.Errorf("cannot consult %s: give a file name in single quotes", name)
	}
	path := beside(from, text)
	if _, err := os.Stat(path + ".pl"); err == nil {
		path += ".pl"
	}
	return path, nil
}

func pathIn(name term.Term) (string, bool) {
	if args, ok := term.Match(name, "/", 2); ok {
		folder, first := pathIn(args[0])
		file, second := pathIn(args[1])
		return filepath.Join(folder, file), first && second
	}
	if text, ok := name.(term.String); ok {
		return string(text), true
	}
	atom, ok := name.(term.Atom)
	return string(atom), ok
}

func beside(file, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(file), path)
}

func (r *sourceReader) withFile(path string, read func(io.Reader, string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	decoded := r.decode
	if decoded == nil {
		decoded = decoder(func(warning error) { r.Warnings = append(r.Warnings, warning.Error()) })
	}
	text, err := decoded(file, path)
	if err != nil {
		return err
	}
	if strings.HasPrefix(text, "#") && !strings.HasSuffix(path, "bias.pl") { // SWI-Prolog skips such a first line
		text = "%" + text[1:]
	}
	return read(strings.NewReader(text), path)
}

// decoder reads a file in any usual encoding and compression.
func decoder(warn func(error)) func(io.Reader, string) (string, error) {
	return func(file io.Reader, name string) (string, error) { return decode.Text(file, name, warn) }
}

// determine gives the body modes their targets, and drops those that have none.
// A file without determinations keeps them all.
func (r *sourceReader) determine() {
	var modes []Mode
	var positions []string
	for at, m := range r.Modes {
		r.position = r.positions[at]
		if !m.Head && len(r.determinations) > 0 {
			if m.Targets = r.determinations[m.predicate()]; m.Targets == nil {
				r.warn("%s has a modeb but no determination, so no clause will use it", m.predicate())
				continue
			}
		}
		modes, positions = append(modes, m), append(positions, r.position)
	}
	r.Modes, r.positions = modes, positions
}
