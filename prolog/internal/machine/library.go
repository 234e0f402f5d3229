package machine

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"io/fs"
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/prolog/term"
)

//go:embed library
var sources embed.FS

// The predicates of this file are protected. So are all whose names start with $.
const coreSource = "core.pl"

// definitions adds the predicates written in Go to the library.
type definitions struct{ db *Database }

// core defines a predicate that programs cannot redefine.
func (d definitions) core(name string, arity int, function native) {
	d.db.replace(atomUser, d.db.functor(name, arity), protected).native = function
}

// extra defines a predicate that a program's own definition replaces.
func (d definitions) extra(name string, arity int, function native) {
	d.db.replace(atomUser, d.db.functor(name, arity), redefinable).native = function
}

// library returns the database that all others are forked from.
var library = sync.OnceValue(newLibrary)

func newLibrary() *Database {
	db := &Database{Operators: *term.StandardOperators(), symbols: known.above(), booting: true, serial: serials.Add(1)}
	db.MemoryLimit = DefaultMemoryLimit
	definitions{db}.core("true", 0, func(*Machine, []cell) bool { return true }) // no instruction calls it, so its number, 0, means none
	db.Warn = func(err error) { panic(err) }
	for _, define := range []func(definitions){
		defineControl, defineTypeTests, defineTerms, defineSorting, defineArithmetic, defineText,
		defineClauses, defineFlags, defineStreams, defineCharacterIO, defineTermIO, defineLoading,
		defineConversions, defineCleanups, defineAssignments, defineAttributes, defineModules, defineTabling, defineStrings,
		defineSystem, defineMessages,
	} {
		define(definitions{db})
	}
	db.calling = &instruction{op: opExecute, predicate: db.identify(atomUser, functorCall)}
	files, _ := fs.Glob(sources, "library/*.pl") // embedded files cannot fail
	for _, file := range files {
		text, _ := sources.ReadFile(file)
		reader := term.NewReader(bytes.NewReader(text), file, nil)
		if err := db.read(context.Background(), &loader{file: path.Base(file), module: atomUser, builtIn: true}, reader); err != nil {
			panic(err)
		}
	}
	db.sealLibrary()
	db.Fork() // leaves nothing for later forks to change
	return db
}

// sealLibrary gives each redefinable predicate a second number, for programs to
// call and replace. The library goes on calling the first.
func (db *Database) sealLibrary() {
	db.builtins = make(map[cell]predicateID, len(db.predicates))
	for _, p := range slices.Clone(db.predicates) {
		switch name := db.text(p.functor); {
		case p.kind == undefined:
			panic("the library calls " + db.describePredicate(p.module, p.functor) + " and does not define it")
		case p.native != nil:
		case p.loadedBy.file == coreSource || name[0] == '$' && len(name) > 1:
			p.kind = protected
		default:
			p.kind = redefinable
		}
		if db.builtins[p.functor] = p.id; p.kind == redefinable {
			db.setPredicate(predicateKey{atomUser, p.functor}, predicateID(len(db.predicates)))
			db.predicates = append(db.predicates, p)
		}
	}
}

func sortedKeys[K cmp.Ordered, V any](table map[K]V) []K { return slices.Sorted(maps.Keys(table)) }
