package machine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// maxLoadErrors is when loading gives up: the file is probably not Prolog.
const maxLoadErrors = 20

// loader is one reading of a file.
type loader struct {
	file     string
	line     int
	errors   []error
	later    []term.Clause // the goals of initialization/1
	sections []section     // of conditional compilation, innermost last
}

// Consult loads the clauses of a text and runs its directives.
func (db *Database) Consult(ctx context.Context, input io.Reader, file string) error {
	reader := term.NewReader(input, file, &db.Operators)
	return db.Load(ctx, file, func() (term.Clause, error) {
		db.applyFlags(reader)
		return reader.Read()
	})
}

// Load is Consult for clauses that next returns, until io.EOF.
func (db *Database) Load(ctx context.Context, file string, next func() (term.Clause, error)) error {
	l, outside := &loader{file: file}, db.flags
	db.loading = append(db.loading, l)
	defer func() { // these flags hold to the end of the file
		db.loading = db.loading[:len(db.loading)-1]
		db.flags.doubleQuotes, db.flags.allowSingletons = outside.doubleQuotes, outside.allowSingletons
	}()
	im := importer{Machine: db.acquire(ctx)}
	defer im.Release()
	for {
		clause, err := next()
		if errors.Is(err, io.EOF) || clause.Term == term.Atom("end_of_file") {
			break
		}
		if err == nil {
			l.line = clause.Line
			err = l.locate(im.load(l, clause))
		}
		if !l.survives(err) {
			return errors.Join(l.errors...)
		}
	}
	if len(l.sections) > 0 {
		l.survives(l.locate(misplaced("a :- if has no :- endif")))
	}
	for _, goal := range l.later {
		if l.line = goal.Line; !l.survives(l.locate(db.direct(ctx, l, goal.Term))) {
			break
		}
	}
	return errors.Join(l.errors...)
}

func (l *loader) locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", l.file, l.line, err)
}

// survives notes an error, and tells whether loading goes on after it.
func (l *loader) survives(err error) bool {
	if err == nil {
		return true
	}
	if l.errors = append(l.errors, err); len(l.errors) == maxLoadErrors {
		l.errors = append(l.errors, fmt.Errorf("%s: too many errors: the rest was not read", l.file))
		return false
	}
	return isProgramError(err)
}

// isProgramError is false of a limit, a cancellation, a halt and a failure to read.
func isProgramError(err error) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return !slices.ContainsFunc(joined.Unwrap(), func(err error) bool { return !isProgramError(err) })
	}
	var exception *Exception
	var syntax *term.SyntaxError
	return errors.As(err, &exception) || errors.As(err, &syntax)
}

func (im *importer) load(l *loader, clause term.Clause) (err error) {
	if err := im.ctx.Err(); err != nil {
		return err
	}
	t := clause.Term
	if handled, err := im.conditional(l, t); handled {
		return err
	}
	switch name, _ := term.IndicatorOf(t); name {
	case term.Indicator{Name: ":-", Arity: 1}, term.Indicator{Name: "?-", Arity: 1}:
		goal := term.Args(t)[0]
		if args, ok := term.Match(goal, "initialization", 2); ok && args[1] == term.Atom("main") {
			goal = term.New("initialization", term.New("$main", args[0]))
		}
		if args, ok := term.Match(goal, "initialization", 1); ok {
			l.later = append(l.later, term.Clause{Term: args[0], Line: clause.Line})
			return nil
		}
		return im.db.direct(im.ctx, l, goal)
	case term.Indicator{Name: "-->", Arity: 2}:
		const result = term.Var("the clause") // a name that no text can use
		if t, err = im.db.Once(im.ctx, term.New("$translate_rule", t, result), result); err != nil {
			return err
		}
	}
	im.warnOfSingletons(l, clause)
	return im.try(func() { im.addClause(t, static, im.declared) })
}

func (m *Machine) warnOfSingletons(l *loader, clause term.Clause) {
	var names []string
	for _, v := range clause.Singletons {
		if !m.db.flags.allowSingletons && !strings.HasPrefix(string(v), "_") {
			names = append(names, string(v))
		}
	}
	if len(names) > 0 {
		m.db.warn(l.locate(errors.New("singleton variables: " + strings.Join(names, ", "))))
	}
}

// direct runs a directive.
func (db *Database) direct(ctx context.Context, l *loader, goal term.Term) error {
	result, err := db.Once(ctx, goal, term.True)
	if err == nil && result == nil {
		db.warn(l.locate(fmt.Errorf("the directive failed: %.200s", goal)))
	}
	return err
}

// declared is extensible, except that a file being loaded again first loses
// what it defined the last time.
func (m *Machine) declared(functor cell, kind predicateKind) *predicate {
	p := m.extensible(functor, kind)
	if len(m.db.loading) == 0 {
		return p
	}
	switch l := m.db.loading[len(m.db.loading)-1]; {
	case p.loadedBy == nil && p.all.count() == 0:
		p.loadedBy = l
	case p.loadedBy != nil && p.loadedBy != l && p.loadedBy.file == l.file && l.file != "":
		p = m.wipe(functor, kind)
		p.loadedBy = l
	}
	return p
}

func defineLoading(d definitions) {
	d.extra("consult", 1, func(m *Machine, args []cell) bool {
		m.expectNoSandbox()
		names := []cell{args[0]}
		if _, tail := m.measure(args[0]); tail == atomNil {
			names = m.items(args[0])
		}
		for _, name := range names {
			m.consultFile(name)
		}
		return true
	})
}

func (m *Machine) consultFile(name cell) {
	path := m.sourcePath(name)
	if slices.ContainsFunc(m.db.loading, func(l *loader) bool { return filepath.Clean(l.file) == path }) {
		return // it is being loaded, so files may name each other
	}
	file, err := os.Open(path)
	m.checkOpened(err, name)
	defer file.Close()
	program := io.Reader(file)
	if m.db.Decode != nil {
		text, err := m.db.Decode(file, path)
		if program = strings.NewReader(text); err != nil {
			abort(err)
		}
	}
	switch err := m.db.Consult(m.ctx, program, path); {
	case err == nil:
	case !isProgramError(err):
		abort(err)
	case len(m.db.loading) > 0:
		outer := m.db.loading[len(m.db.loading)-1]
		outer.errors = append(outer.errors, err)
	default:
		m.db.warn(err)
	}
}

// sourcePath looks beside the file being loaded, then in the working directory,
// first with .pl added.
func (m *Machine) sourcePath(name cell) string {
	path := m.pathText(name, 0)
	candidates := []string{path}
	if n := len(m.db.loading); n > 0 && !filepath.IsAbs(path) {
		candidates = []string{filepath.Join(filepath.Dir(m.db.loading[n-1].file), path), path}
	}
	for _, candidate := range candidates {
		for _, suffix := range []string{".pl", ""} {
			if info, err := os.Stat(candidate + suffix); err == nil && !info.IsDir() {
				return filepath.Clean(candidate + suffix)
			}
		}
	}
	return path
}

// pathText accepts text, and folder/file written as a term.
func (m *Machine) pathText(name cell, depth int) string {
	m.checkDepth(depth, name)
	if m.functorOf(name) == functorSlash {
		return m.pathText(m.arg(name, 0), depth+1) + "/" + m.anyText(m.arg(name, 1))
	}
	if m.isCompound(name) && !m.isCons(name) {
		m.domainError("source_sink", name)
	}
	return m.anyText(name)
}

// TextReader reads a text under the database's operators and flags.
func (db *Database) TextReader(text string) *term.Reader {
	reader := term.NewTextReader(text, &db.Operators)
	db.applyFlags(reader)
	return reader
}
