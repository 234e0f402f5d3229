package machine

import (
	"io"
	"io/fs"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/hornalign/hornalign/prolog/internal/stream"
	"github.com/hornalign/hornalign/prolog/term"
)

// Config is documented as prolog.Options, which has the same fields.
type Config struct {
	Sandbox             bool
	UnknownFails        bool
	InferenceLimit      int64
	MemoryLimit         int64
	Input               io.Reader
	Output, ErrorOutput io.Writer
	Warn                func(error)
	Decode              func(file io.Reader, name string) (string, error)
	Dialect             Dialect
}

// Database holds a program, with its atoms, operators, flags and streams.
type Database struct {
	Config
	Operators term.Operators

	*symbols
	predicates []*predicate
	calling    *instruction         // calls the goal in the first register
	builtins   map[cell]predicateID // the library's own, whatever a program defines
	// These two are never changed, only replaced.
	modules map[cell]module
	files   map[string]loadedFile
	// folder, while it is set, is where files are loaded from in place of the disk.
	folder fs.FS
	tables tableSpace
	serial uint64 // tells it from every other database
	// owner marks the predicates that may change in place. After a fork it is
	// nil on both sides, and whichever writes first makes a copy.
	owner      *owner
	generation generation
	// charged counts the bytes of the atoms, clauses and global variables that
	// running programs made.
	charged     int64
	globals     map[cell]block
	flags       flags
	conversions map[rune]rune // of char_conversion/2
	streams     *stream.Table // made on first use
	loading     []*loader
	booting     bool // the library is being loaded
	forking     sync.Mutex
}

type owner struct{ _ byte }

var serials atomic.Uint64

var (
	functorTermExpansion = known.functor("term_expansion", 2)
	functorGoalExpansion = known.functor("goal_expansion", 2)
)

// predicateID is a place in Database.predicates. Compiled calls hold these.
type predicateID int32

// New returns a database that holds the built-in predicates and the library.
func New(config Config) *Database {
	db := library().Fork()
	db.Config = config
	db.setDialect(config.Dialect)
	if db.MemoryLimit = min(config.MemoryLimit, MaxMemoryLimit); db.MemoryLimit <= 0 {
		db.MemoryLimit = defaultMemoryLimit(addressSpace())
	}
	return db
}

// Fork returns an independent copy, in constant time. Goroutines may fork one
// database at once, as long as nothing else uses it.
func (db *Database) Fork() *Database {
	db.forking.Lock()
	defer db.forking.Unlock()
	if db.size() > 0 {
		db.symbols = db.sealed().above()
	}
	db.owner = nil
	return &Database{
		Config: db.Config, Operators: db.Operators, symbols: db.below.above(), predicates: db.predicates,
		generation: db.generation, charged: db.charged - db.tableBytesCharged(), globals: maps.Clone(db.globals), flags: db.flags,
		conversions: maps.Clone(db.conversions), builtins: db.builtins, calling: db.calling, modules: db.modules, files: db.files, serial: serials.Add(1),
	}
}

// own makes the table of predicates safe to change.
func (db *Database) own() {
	if db.owner == nil {
		db.owner = new(owner)
		db.predicates = append(make([]*predicate, 0, len(db.predicates)+32), db.predicates...)
	}
}

// identify numbers a predicate, which need not be defined yet.
func (db *Database) identify(name, functor cell) predicateID {
	key := predicateKey{name, functor}
	if id, ok := db.findPredicate(key); ok {
		return id
	}
	var stub declaration
	if name != atomUser {
		stub = declaration{kind: linked, link: db.inherited(name, functor)}
		if p := db.predicates[stub.link]; p.kind == protected && p.meta == nil {
			return stub.link
		}
	}
	id := predicateID(len(db.predicates))
	db.own()
	db.predicates = append(db.predicates, &predicate{module: name, functor: functor, id: id, declaration: stub})
	db.setPredicate(key, id)
	return id
}

// replace gives a predicate that is not protected a new, empty definition.
func (db *Database) replace(name, functor cell, kind predicateKind) *predicate {
	id := db.identify(name, functor)
	db.own()
	db.flags.expands = db.flags.expands || functor == functorTermExpansion || functor == functorGoalExpansion
	db.predicates[id] = &predicate{
		module: name, functor: functor, id: id, declaration: declaration{kind: kind}, owner: db.owner,
		indexes: make([]atomic.Pointer[index], functor.arity()),
	}
	return db.predicates[id]
}

// writable returns the present definition of one of the program's predicates,
// which no other database shares.
func (db *Database) writable(p *predicate) *predicate {
	shared := db.predicates[p.id]
	if db.owner != nil && shared.owner == db.owner {
		return shared
	}
	private := db.replace(p.module, p.functor, shared.kind)
	private.declaration = shared.declaration
	for c := range shared.all.living() {
		private.add(private.copyOf(c), false)
	}
	return private
}

// erase removes a clause of p. Calls that began earlier still see it.
func (db *Database) erase(p *predicate, c *clause) {
	if current := db.writable(p); current != p {
		if p, c = current, current.all.find(c.order); c == nil {
			return
		}
	}
	if c.erased == never {
		db.generation++
		c.erased = db.generation
		db.charged -= int64(c.charged)
		p.remove(c)
	}
}

// Flush writes out what the streams hold back.
func (db *Database) Flush() error {
	if db.streams == nil {
		return nil
	}
	return db.streams.Flush()
}

// Streams returns the open streams.
func (db *Database) Streams() *stream.Table {
	if db.streams == nil {
		db.streams = stream.NewTable(db.Input, db.Output, db.ErrorOutput, db.MemoryLimit/4)
	}
	return db.streams
}

func (db *Database) warn(err error) {
	if db.Warn != nil {
		_ = db.Flush() // keeps the order of output; a failure shows again at the next flush
		db.Warn(err)
	}
}
