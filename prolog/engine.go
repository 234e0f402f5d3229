// Package prolog is an embedded Prolog: the ISO core, with modules, tabling,
// coroutines, grammars and the usual libraries.
//
// An [Engine] holds a program. Give it clauses with [Engine.Consult] or
// [Engine.Assert], and predicates in Go with [Engine.Register]. Ask it with
// [Engine.Query] and step through the [Solutions], as with database/sql;
// [Engine.QueryWith] takes Go values for ? placeholders. A goal that runs many times is compiled once by [Engine.Prepare].
//
// One goroutine at a time may use an engine. [Engine.Fork] makes a copy for
// another in constant time. Terms are those of the package [term].
package prolog

import (
	"context"
	"io"
	"io/fs"
	"iter"
	"strings"

	"github.com/hornalign/hornalign/prolog/internal/machine"
	"github.com/hornalign/hornalign/prolog/term"
)

// DefaultMemoryLimit is the memory limit, in bytes, unless [Options] gives one.
// On Linux it is lowered to fit a limit on the address space (ulimit -v).
const DefaultMemoryLimit = machine.DefaultMemoryLimit

// Options configure an engine. The zero value has no input, drops all output,
// and sets no limit but that on memory.
type Options struct {
	// Sandbox is for programs that are not trusted: they cannot open or consult
	// files, halt, or raise the memory limit.
	Sandbox bool
	// UnknownFails makes a call of an undefined predicate fail instead of
	// raising an error.
	UnknownFails bool
	// InferenceLimit is how many calls and retries one query or directive may
	// make, over all its solutions. 0 means any number.
	InferenceLimit int64
	// MemoryLimit bounds the bytes of a query's stacks together with the atoms
	// and clauses that queries have made. Past it, a resource error is raised.
	// What is consulted or asserted from Go does not count. At most 8 GiB.
	MemoryLimit int64
	// Input, Output and ErrorOutput are user_input, user_output and user_error.
	// Forks share them.
	Input               io.Reader
	Output, ErrorOutput io.Writer
	// Warn is told of singleton variables, directives that fail, and errors in
	// the files that a query consults.
	Warn func(error)
	// Decode, if it is set, gives consult/1 the text of a file. Otherwise that must be UTF-8.
	Decode func(file io.Reader, name string) (string, error)
	// Dialect says whose conventions programs follow.
	Dialect Dialect
}

// Dialect is one of the constants below. The zero value is the engine's own: ISO's
// terms, and the extensions that most systems have.
type Dialect = machine.Dialect

const (
	// SWI has SWI-Prolog's strings, lists, operators and flags.
	SWI = machine.SWI
	// ISO refuses the syntax and the arguments that the standard refuses.
	ISO = machine.ISO
)

// ErrInferenceLimit ends a query that has used up its inferences. Like the end
// of its context, it cannot be caught by catch/3.
var ErrInferenceLimit = machine.ErrInferenceLimit

// Exception is the error of a query that threw a term and did not catch it. Its
// field Term holds the term.
type Exception = machine.Exception

// Halt is the error of a query that called halt/1. Its field Status holds the
// argument. The engine never ends the process itself.
type Halt = machine.Halt

// Engine is a Prolog program with its operators, flags and streams.
type Engine struct{ db *machine.Database }

// New returns an engine that knows the built-in predicates and the library.
func New(options Options) *Engine { return &Engine{machine.New(machine.Config(options))} }

// Fork returns a copy of the engine. A later change to either does not show in
// the other, and the two may run at the same time. Many goroutines may fork one
// engine at once, provided that nothing else uses it. Open files are not copied.
func (e *Engine) Fork() *Engine { return &Engine{e.db.Fork()} }

// SetInferenceLimit changes [Options].InferenceLimit.
func (e *Engine) SetInferenceLimit(limit int64) { e.db.InferenceLimit = limit }

// Operators returns the engine's own table, which op/3 changes.
func (e *Engine) Operators() *term.Operators { return &e.db.Operators }

// Consult adds the clauses of a program and runs its directives. It goes on
// after a bad clause, and returns all the errors, each with the file's name and
// a line. Consulting the same name again replaces what it defined.
func (e *Engine) Consult(ctx context.Context, program io.Reader, file string) error {
	return e.db.Consult(ctx, program, file)
}

// ConsultString is Consult for a program in a string. Unlike a file's, its
// clauses are added to those of an earlier call.
func (e *Engine) ConsultString(ctx context.Context, program string) error {
	return e.db.Consult(ctx, strings.NewReader(program), "")
}

// ConsultFS is Consult for a file of a folder, such as an embed.FS. The files that
// it loads come from that folder too, even in a sandbox.
func (e *Engine) ConsultFS(ctx context.Context, folder fs.FS, file string) error {
	return e.db.ConsultFS(ctx, folder, file)
}

// Load is Consult for clauses that have been read already. A module/2 among them
// makes no module, and a library that the engine lacks is only warned of.
func (e *Engine) Load(ctx context.Context, file string, clauses []term.Clause) error {
	return e.db.Load(ctx, file, func() (term.Clause, error) {
		if len(clauses) == 0 {
			return term.Clause{}, io.EOF
		}
		next := clauses[0]
		clauses = clauses[1:]
		return next, nil
	})
}

// ConsultFiltered is Load for a text. The filter sees each clause as it is read, and
// returns the term to load in its place, or nil. If [Options.Warn] is set, bad clauses
// and directives are only warnings, however many.
func (e *Engine) ConsultFiltered(ctx context.Context, program io.Reader, file string, filter func(term.Clause) (term.Term, error)) error {
	return e.db.ConsultFiltered(ctx, program, file, filter)
}

// Assert adds clauses after those that their predicates have. It stops at the
// first error. Unlike assertz/1, it may add to a predicate that was consulted.
func (e *Engine) Assert(clauses ...term.Term) error { return e.db.Assert(clauses) }

// Clear makes a predicate dynamic and empty.
func (e *Engine) Clear(predicate term.Indicator) error { return e.db.Clear(predicate) }

// Predicate is a predicate written in Go. It returns one row for each solution,
// whose terms are unified with the arguments. An *[Exception] that it returns
// is thrown; any other error ends the query.
type Predicate func(ctx context.Context, args []term.Term) (solutions [][]term.Term, err error)

// Register defines a predicate in Go, in place of any earlier definition.
func (e *Engine) Register(name term.Indicator, predicate Predicate) error {
	return e.db.Register(name, predicate)
}

// LazyPredicate is a [Predicate] that yields one solution at a time, when backtracking
// asks for it. The sequence is stopped once a cut or an error has made the rest needless,
// and at the latest when the query is closed.
type LazyPredicate func(ctx context.Context, args []term.Term) iter.Seq2[[]term.Term, error]

// RegisterLazy is Register for a predicate whose solutions may be costly, or endless.
func (e *Engine) RegisterLazy(name term.Indicator, predicate LazyPredicate) error {
	return e.db.RegisterLazy(name, predicate)
}

// Predicates lists those that the program has defined, declared or imported.
func (e *Engine) Predicates() []term.Indicator { return e.db.Predicates() }

// Clauses returns the clauses of a predicate of the program, in order.
func (e *Engine) Clauses(predicate term.Indicator) ([]term.Term, error) {
	return e.db.Clauses(predicate)
}

// Facts returns the clauses of a predicate that the program has defined or
// declared, if all are facts without variables.
func (e *Engine) Facts(predicate term.Indicator) ([]term.Term, bool) {
	if !e.db.IsGroundFacts(predicate) {
		return nil, false
	}
	facts, err := e.db.Clauses(predicate)
	return facts, err == nil
}

// IsBuiltin tells whether a new engine defines the predicate, in the ISO core
// or in the library.
func IsBuiltin(predicate term.Indicator) bool { return machine.IsBuiltin(predicate) }
