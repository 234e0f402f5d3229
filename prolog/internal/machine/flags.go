package machine

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/internal/arith"
	"github.com/hornalign/hornalign/prolog/term"
)

// flags is the state that a fork copies by value.
type flags struct {
	dialect         Dialect
	doubleQuotes    term.Quotes
	strings         bool // the program has asked for strings, so the string_ predicates give them
	iso             bool
	expands         bool // some module has term_expansion/2 or goal_expansion/2
	debug           bool
	converting      bool
	warnOfUnknown   bool
	allowSingletons bool
	seed            rand.PCG // the same at every start, so that runs repeat
}

func (f *flags) generator() *rand.Rand { return rand.New(&f.seed) }

// prologFlag is read-only if it has no set.
type prologFlag struct {
	get func(m *Machine) cell
	set func(m *Machine, value cell) (valid bool)
}

func constantFlag(value term.Term) prologFlag {
	return prologFlag{get: func(m *Machine) cell { return (&importer{Machine: m}).put(value) }}
}

// choiceFlag is a flag whose values are atoms, known by their place.
func choiceFlag(values []string, get func(*Database) int, set func(*Database, int)) prologFlag {
	return prologFlag{
		get: func(m *Machine) cell { return m.atom(values[get(m.db)]) },
		set: func(m *Machine, value cell) bool {
			place := slices.IndexFunc(values, func(name string) bool { return m.atom(name) == value })
			if place >= 0 {
				set(m.db, place)
			}
			return place >= 0
		},
	}
}

// switchFlag is true or false, and may be set by ISO's names too.
func switchFlag(field func(*flags) *bool) prologFlag {
	return choiceFlag([]string{"false", "true", "off", "on"},
		func(db *Database) int { return count(*field(&db.flags)) },
		func(db *Database, place int) { *field(&db.flags) = place%2 == 1 })
}

// isoSwitchFlag is on or off, except in SWI-Prolog's dialect.
func isoSwitchFlag(field func(*flags) *bool) prologFlag {
	flag := switchFlag(field)
	flag.get = func(m *Machine) cell {
		return m.atom([]string{"off", "on", "false", "true"}[count(*field(&m.db.flags))+2*count(m.db.flags.dialect == SWI)])
	}
	return flag
}

// quoteNames are in the order of term.Quotes.
var quoteNames = []string{"codes", "chars", "atom", "string"}

// applyFlags makes a reader follow the flags that bear on syntax.
func (db *Database) applyFlags(reader *term.Reader) {
	reader.DoubleQuotes, reader.Strict, reader.Conversions = db.flags.doubleQuotes, db.flags.iso, nil
	if reader.Clash = func(err error) error { return err }; db.flags.converting {
		reader.Conversions = db.conversions
	}
}

func count(conditions ...bool) int {
	return len(slices.DeleteFunc(conditions, func(holds bool) bool { return !holds }))
}

var prologFlags = map[string]prologFlag{
	"bounded":                   constantFlag(term.Atom("false")),
	"max_integer":               constantFlag(term.Int(math.MaxInt64)),
	"min_integer":               constantFlag(term.Int(math.MinInt64)),
	"max_arity":                 constantFlag(term.Int(maxArity)),
	"max_procedure_arity":       constantFlag(term.Int(maxPredicateArity)),
	"max_integer_bits":          constantFlag(term.Int(arith.MaxBits)),
	"integer_rounding_function": constantFlag(term.Atom("toward_zero")),
	"dialect": {get: func(m *Machine) cell {
		return m.atom(map[bool]string{false: "hornalign", true: "swi"}[m.db.flags.dialect == SWI])
	}},
	"iso":          switchFlag(func(f *flags) *bool { return &f.iso }),
	"occurs_check": choiceFlag([]string{"false"}, func(*Database) int { return 0 }, func(*Database, int) {}),
	"double_quotes": choiceFlag(quoteNames,
		func(db *Database) int { return int(db.flags.doubleQuotes) },
		func(db *Database, place int) { db.setQuotes(term.Quotes(place)) }),
	"debug":           isoSwitchFlag(func(f *flags) *bool { return &f.debug }),
	"char_conversion": switchFlag(func(f *flags) *bool { return &f.converting }),
	"unknown": choiceFlag([]string{"error", "fail", "warning"},
		func(db *Database) int { return count(db.UnknownFails, db.flags.warnOfUnknown) },
		func(db *Database, place int) { db.UnknownFails, db.flags.warnOfUnknown = place > 0, place > 1 }),
	"argv": {
		get: func(m *Machine) cell { return cmp.Or(m.global(m.flagKey(m.atom("argv"))), atomNil) },
		set: func(m *Machine, value cell) bool {
			m.items(value)
			m.setGlobal(m.flagKey(m.atom("argv")), m.storePlain(nil, value))
			return true
		},
	},
	"stack_limit": {
		get: func(m *Machine) cell { return small(m.db.MemoryLimit) },
		set: func(m *Machine, value cell) bool {
			m.expectNoSandbox()
			valid := value.isSmall() && value.integer() >= 1<<20 && value.integer() <= MaxMemoryLimit
			if valid {
				m.db.MemoryLimit = value.integer()
			}
			return valid
		},
	},
}

// idleFlags are flags of other systems that may be set, and change nothing.
var idleFlags = strings.Fields(`
	answer_write_options autoload character_escapes color_term debug_on_error debugger_write_options discontiguous_warnings encoding
	gc generate_debug_info last_call_optimisation optimise optimise_unify redefine_warnings single_var_warnings table_space
	toplevel_print_anon toplevel_print_options verbose verbose_load`)

// flagKey is the global variable that holds a flag of the program's own.
func (m *Machine) flagKey(name cell) cell { return m.newAtom("$prolog_flag_" + m.atomText(name)) }

func setFlag(m *Machine, args []cell) bool {
	value, name := m.bound(args[1]), m.atomText(args[0])
	switch flag, ok := prologFlags[name]; {
	case !ok && (m.db.flags.dialect == SWI || slices.Contains(idleFlags, name) || m.db.globals[m.flagKey(args[0])] != nil):
		m.setGlobal(m.flagKey(args[0]), m.storePlain(nil, value))
	case !ok:
		m.domainError("prolog_flag", args[0])
	case flag.set == nil:
		m.permissionError("modify", "flag", args[0])
	case !flag.set(m, value):
		m.domainError("flag_value", m.structure(functorPlus, args[0], value))
	}
	return true
}

func currentFlag(m *Machine, args []cell) bool {
	if args[0].isVar() {
		var pairs []cell
		for _, name := range sortedKeys(prologFlags) {
			pairs = append(pairs, m.structure(functorMinus, m.atom(name), prologFlags[name].get(m)))
		}
		return m.among(m.structure(functorMinus, args...), pairs)
	}
	if flag, ok := prologFlags[m.atomText(args[0])]; ok {
		value := flag.get(m)
		return m.unify(args[1], value) || args[1] == atomFalse && value == m.atom("off") || args[1] == atomTrue && value == m.atom("on")
	}
	value := m.global(m.flagKey(args[0]))
	if value == none && m.db.flags.iso {
		m.domainError("prolog_flag", args[0])
	}
	return value != none && m.unify(args[1], value)
}

// Dialect says whose conventions a program follows.
type Dialect uint8

// They are documented in the package prolog.
const (
	Default Dialect = iota
	SWI
	ISO
)

var swiOperators = []term.Operator{
	{Priority: 1, Type: "fx", Name: "$"}, {Priority: 700, Type: "xfx", Name: "as"}, {Priority: 800, Type: "xfx", Name: ":="},
	{Priority: 1150, Type: "fx", Name: "public"}, {Priority: 1150, Type: "fx", Name: "module_transparent"},
	{Priority: 1150, Type: "fx", Name: "thread_local"}, {Priority: 1150, Type: "fx", Name: "volatile"},
}

func (db *Database) setDialect(dialect Dialect) {
	if db.flags.dialect, db.flags.iso = dialect, dialect == ISO; dialect == SWI {
		db.setQuotes(term.AsString)
		for _, operator := range swiOperators {
			_ = db.Operators.Add(operator.Priority, operator.Type, operator.Name) // each is valid
		}
	}
}

func (db *Database) setQuotes(quotes term.Quotes) {
	db.flags.doubleQuotes, db.flags.strings = quotes, db.flags.strings || quotes == term.AsString
}

// GoalReader reads a text under the database's operators and flags.
func (db *Database) GoalReader(text string) *term.Reader {
	reader := term.NewTextReader(text, &db.Operators)
	db.readProgram(reader)
	return reader
}

// readProgram is applyFlags for the text of a program, not its data. One that is
// written for this engine may rely on X = \+ a, so that is only warned of.
func (db *Database) readProgram(reader *term.Reader) {
	if db.applyFlags(reader); db.flags.dialect == Default {
		reader.Clash = func(err error) error {
			db.warn(err)
			return nil
		}
	}
}

func defineFlags(d definitions) {
	d.core("set_prolog_flag", 2, setFlag)
	d.core("current_prolog_flag", 2, currentFlag)
	d.core("op", 3, defineOperators)
	d.core("current_op", 3, currentOperators)
	d.core("$warn_of_singletons", 1, func(m *Machine, args []cell) bool {
		m.db.flags.allowSingletons = !m.boolean(args[0])
		return true
	})
	d.core("$seed", 1, func(m *Machine, args []cell) bool {
		m.db.flags.seed.Seed(uint64(m.smallInteger(args[0])), 0)
		return true
	})
}
