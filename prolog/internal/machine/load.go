package machine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// maxLoadErrors is when loading gives up: the file is probably not Prolog.
const maxLoadErrors = 20

// loader is one reading of a file.
type loader struct {
	file   string
	line   int
	module cell // that the clauses go to
	// defines is the module that the file declares, or none.
	defines cell
	// plain is set for clauses that the host has read, in which module/2 makes no module.
	plain    bool
	builtIn  bool // the file is part of the library
	errors   []error
	later    []term.Clause // the goals of initialization/1
	sections []section     // of conditional compilation, innermost last
	texts    textCheck
	// filter, if set, sees each clause first, and faults of the program go to warn.
	filter Filter
	warn   func(error)
}

// Filter returns the term to load in place of a clause, or nil for none.
type Filter = func(term.Clause) (term.Term, error)

// Consult loads the clauses of a text and runs its directives. If it is a module's, all
// its predicates can be called from user, unless the dialect is SWI-Prolog's.
func (db *Database) Consult(ctx context.Context, input io.Reader, file string) error {
	l := &loader{file: file, module: atomUser}
	db.noteFile(l, atomUser)
	err := db.read(ctx, l, term.NewReader(input, file, &db.Operators))
	if l.defines == none || !isProgramError(err) && err != nil {
		return err
	}
	return errors.Join(err, db.outside(func(m *Machine) {
		m.importExports(atomUser, l.defines)
		for _, p := range db.predicates {
			if p.module == l.defines && p.isUsers() && db.flags.dialect != SWI && db.libraryPredicate(p.functor) == nil {
				m.importAs(atomUser, p.functor, p.module, p.functor, true)
			}
		}
	}))
}

// Load is Consult for clauses that next returns, until io.EOF. They all go to the module user.
func (db *Database) Load(ctx context.Context, file string, next func() (term.Clause, error)) error {
	return db.load(ctx, &loader{file: file, module: atomUser, plain: true}, next)
}

// ConsultFiltered is Load for a text, whose faults are warnings if anything hears those.
func (db *Database) ConsultFiltered(ctx context.Context, input io.Reader, file string, filter Filter) error {
	l := &loader{file: file, module: atomUser, plain: true, filter: filter, warn: db.Warn}
	return db.read(ctx, l, term.NewReader(input, file, &db.Operators))
}

func (db *Database) read(ctx context.Context, l *loader, reader *term.Reader) error {
	return db.load(ctx, l, func() (term.Clause, error) {
		if !l.builtIn {
			db.readProgram(reader)
		}
		return reader.Read()
	})
}

const endOfFile = term.Atom("end_of_file")

func (db *Database) load(ctx context.Context, l *loader, next func() (term.Clause, error)) error {
	outside := db.flags
	db.abolishTables()
	db.loading = append(db.loading, l)
	defer func() { // these flags hold to the end of the file
		db.loading = db.loading[:len(db.loading)-1]
		db.flags.doubleQuotes, db.flags.allowSingletons = outside.doubleQuotes, outside.allowSingletons
	}()
	im := importer{Machine: db.acquire(ctx)}
	defer im.Release()
	for ended := false; !ended; {
		clause, err := next()
		if ended = errors.Is(err, io.EOF) || clause.Term == endOfFile; ended {
			clause, err = term.Clause{Term: endOfFile, Line: l.line}, nil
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
	db.checkExports(l)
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
	if l.file == "" {
		return fmt.Errorf("line %d: %w", l.line, err)
	}
	return fmt.Errorf("%s:%d: %w", l.file, l.line, err)
}

// loader returns nil if no file is being loaded.
func (db *Database) loader() *loader {
	if len(db.loading) == 0 {
		return nil
	}
	return db.loading[len(db.loading)-1]
}

// locate adds the place that loading has reached, if any.
func (db *Database) locate(err error) error {
	if l := db.loader(); l != nil {
		return l.locate(err)
	}
	return err
}

// survives notes an error, and tells whether loading goes on after it.
func (l *loader) survives(err error) bool {
	if err == nil {
		return true
	}
	if l.warn != nil && isProgramError(err) {
		l.warn(err)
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
	if handled, err := im.conditional(l, clause.Term); handled {
		return err
	}
	if l.filter != nil && clause.Term != endOfFile {
		if clause.Term, err = l.filter(clause); clause.Term == nil || err != nil {
			return err
		}
	}
	if !l.builtIn {
		im.db.checkTexts(&l.texts, clause, l.locate)
	}
	if !isDirective(clause.Term) {
		im.warnOfSingletons(l, clause)
	}
	if _, isGrammar := term.Match(clause.Term, "-->", 2); !isGrammar && (!im.db.flags.expands || l.builtIn) {
		return im.take(l, clause.Term)
	}
	expanded, err := im.db.expand(im.ctx, l, clause.Term)
	for _, t := range expanded {
		err = errors.Join(err, im.take(l, t))
	}
	return err
}

func isDirective(t term.Term) bool {
	c, ok := t.(*term.Compound)
	return ok && len(c.Args) == 1 && (c.Name == ":-" || c.Name == "?-")
}

// expand returns what term_expansion/2, grammar rules and goal_expansion/2 make of
// a term. Its variables keep their names.
func (db *Database) expand(ctx context.Context, l *loader, t term.Term) ([]term.Term, error) {
	const clauses = term.Var("the clauses") // a name that no text can use
	names := term.Variables(t)
	variables := make([]term.Term, len(names))
	for i, name := range names {
		variables[i] = name
	}
	goal := term.New("$expand", term.Atom(db.text(l.module)), t, clauses)
	if l.builtIn {
		goal = term.New("$expand_grammar", term.List(t), clauses)
	}
	result, err := db.Once(ctx, goal, term.New("-", clauses, term.List(variables...)))
	if result == nil {
		return nil, err
	}
	values, _ := term.Items(term.Args(result)[1])
	original := map[term.Var]term.Var{}
	for i, value := range values {
		if v, ok := value.(term.Var); ok {
			original[v] = names[i]
		}
	}
	expanded, _ := term.Items(renamed(term.Args(result)[0], original))
	return expanded, nil
}

// renamed changes a term that nothing else shares.
func renamed(t term.Term, names map[term.Var]term.Var) term.Term {
	for pending := []*term.Term{&t}; len(pending) > 0; {
		place := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v, ok := (*place).(term.Var); ok && names[v] != "" {
			*place = names[v]
		}
		for i := range term.Args(*place) {
			pending = append(pending, &term.Args(*place)[i])
		}
	}
	return t
}

// take adds a clause, or obeys a directive.
func (im *importer) take(l *loader, t term.Term) error {
	if t == endOfFile {
		return nil
	}
	if !isDirective(t) {
		return im.try(func() {
			at := source{module: l.module, line: l.line}
			if !l.builtIn {
				at.file = im.atom(l.file)
			}
			im.addClause(t, at, static, im.declared)
		})
	}
	goal := term.Args(t)[0]
	if args, ok := term.Match(goal, "module", 2); ok && !l.plain && l.defines == none {
		if err := im.try(func() { im.startModule(l, im.put(args[0])) }); err != nil {
			return err
		}
		goal = term.New("$export_all", args[0], args[1])
	}
	if args, ok := term.Match(goal, "initialization", 2); ok && args[1] == term.Atom("main") {
		goal = term.New("initialization", term.New("$main", args[0]))
	} else if ok && args[1] == term.Atom("after_load") {
		goal = term.New("initialization", args[0])
	}
	if args, ok := term.Match(goal, "initialization", 1); ok {
		l.later = append(l.later, term.Clause{Term: args[0], Line: l.line})
		return nil
	}
	return im.db.direct(im.ctx, l, goal)
}

func (m *Machine) startModule(l *loader, name cell) {
	m.atomText(name)
	if other := m.db.modules[name].file; other != "" && !sameFile(other, l.file) {
		m.raise("permission_error", m.atom("redefine"), m.atom("module"), name)
	}
	m.db.setModule(name, module{file: l.file})
	l.module, l.defines = name, name
	m.db.noteFile(l, none)
}

func (db *Database) checkExports(l *loader) {
	for _, functor := range db.modules[l.defines].exports {
		if db.lookup(l.defines, functor) == nil {
			db.warn(fmt.Errorf("%s: %s is exported, but not defined", l.file, db.describePredicate(atomUser, functor)))
		}
	}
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

// inModule returns a goal for the module that is being loaded.
func (db *Database) inModule(l *loader, goal term.Term) term.Term {
	if l.module == atomUser {
		return goal
	}
	return term.New(":", term.Atom(db.text(l.module)), goal)
}

// direct runs a directive.
func (db *Database) direct(ctx context.Context, l *loader, goal term.Term) error {
	result, err := db.Once(ctx, db.inModule(l, goal), term.True)
	if err == nil && result == nil {
		db.warn(l.locate(fmt.Errorf("the directive failed: %.200s", goal)))
	}
	return err
}

// declared is extensible, except that a file being loaded again first loses
// what it defined the last time.
func (m *Machine) declared(name, functor cell, kind predicateKind) *predicate {
	p := m.extensible(name, functor, kind)
	switch l := m.db.loader(); {
	case l == nil || p.loadedBy == l:
	case p.loadedBy == nil && p.all.count() == 0:
		p.loadedBy = l
	case p.loadedBy != nil && p.loadedBy.file == l.file && l.file != "":
		p = m.wipe(p.module, functor, kind)
		p.loadedBy = l
	}
	return p
}
