package prolog_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// warned returns options that gather the warnings.
func warned(options prolog.Options) (prolog.Options, *[]string) {
	var warnings []string
	options.Warn = func(err error) { warnings = append(warnings, err.Error()) }
	return options, &warnings
}

func folder(files map[string]string) fstest.MapFS {
	result := fstest.MapFS{}
	for name, text := range files {
		result[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return result
}

func TestErrorsNameTheirClause(t *testing.T) {
	engine := consulted(t, prolog.Options{}, `:- module(m, [inline/1]).
		inline(X) :- Y is X + 1, fine(Y).
		last(X) :- atom_length(X, _).
		in_library(X) :- succ(X, _).
		in_closure :- maplist(inline, [1, a]).
		in_findall :- findall(X, nowhere(X), _).
		passed_on :- setup_call_cleanup(true, last(_), true).
		fine(_) :- append([], [], _).
		afterwards :- catch((fine(1), _ is a), other, true), true.
		parent(a, b).`)
	for goal, want := range map[string]string{
		"inline(a)":                     "is/2: type error: expected evaluable, found a/0, in m:inline/1 at test.pl:2",
		"m:last(_)":                     "atom_length/2: arguments are not sufficiently instantiated, in m:last/1 at test.pl:3",
		"in_library(a)":                 "type error: expected integer, found a, in m:in_library/1 at test.pl:4",
		"in_closure":                    "is/2: type error: expected evaluable, found a/0, in m:inline/1 at test.pl:2",
		"in_findall":                    "unknown procedure m:nowhere/1, in m:in_findall/0 at test.pl:6",
		"passed_on":                     "atom_length/2: arguments are not sufficiently instantiated, in m:last/1 at test.pl:3",
		"afterwards":                    "is/2: type error: expected evaluable, found a/0, in m:afterwards/0 at test.pl:9",
		"fine(1), _ is a":               "is/2: type error: expected evaluable, found a/0",
		"call((fine(1), _ is b, true))": "is/2: type error: expected evaluable, found b/0",
		"parent(_)":                     "unknown procedure parent/1; did you mean m:parent/2?",
		"lnegth(_, _)":                  "unknown procedure lnegth/2; did you mean length/2?",
		"blanks(_, _)":                  "unknown procedure blanks/2; it is in library(dcg/basics): load that with use_module/1",
		"zzzzzz":                        "unknown procedure zzzzzz/0",
	} {
		require.EqualError(t, failure(t.Context(), engine, goal), want, goal)
	}
}

func TestModuleErrors(t *testing.T) {
	options, warnings := warned(prolog.Options{Sandbox: true})
	engine := prolog.New(options)
	err := engine.ConsultFS(t.Context(), folder(map[string]string{
		"src/main.pl": ":- use_module(a).\n:- use_module(b).\n:- use_module(library(clpfd)).\nown(main).",
		"src/a.pl":    ":- module(a, [p/1, own/1, lost/0]). :- use_module(b, [q/1]). p(X) :- q(X). own(a). private.",
		"src/b.pl":    ":- module(b, [p/1, q/1]). :- use_module(a, []). p(b). q(b).",
	}), "src/main.pl")
	require.EqualError(t, err, "src/main.pl:2: user cannot import b:p/1, as it has that name from another module; give use_module/2 a list\n"+
		"src/main.pl:3: library(clpfd) is not available; the manual lists those that are")
	assert.Equal(t, []string{"src/a.pl: lost/0 is exported, but not defined", "src/main.pl:4: own/1 takes the place of the imported a:own/1"}, *warnings)
	assert.Equal(t, []string{"b main"}, answers(t, engine, "p(X), own(Y)"))
	require.EqualError(t, failure(t.Context(), engine, "private"), "unknown procedure private/0; did you mean a:private/0?")
	require.ErrorContains(t, failure(t.Context(), engine, "consult('src/a.pl')"), "sandboxed", "the folder is gone")
}

// Programs for the engine that had one module call what theirs does not export.
func TestAModuleThatTheHostLoadsIsOpen(t *testing.T) {
	const program = ":- module(m, []). :- dynamic(fact/1). main(X) :- fact(X)."
	engine := consulted(t, prolog.Options{}, program)
	require.NoError(t, engine.Assert(term.New("fact", term.Int(1))))
	assert.Equal(t, []string{"1"}, answers(t, engine, "main(X)"))
	require.ErrorContains(t, failure(t.Context(), consulted(t, prolog.Options{Dialect: prolog.SWI}, program), "fact(_)"), "unknown procedure")
}

func TestNewNamesAndOperatorsLeaveOldProgramsAlone(t *testing.T) {
	options, warnings := warned(prolog.Options{})
	engine := consulted(t, options, `
		dif(mine, mine). string(mine). table(mine). option(a, b). $ . when(now, here).
		:- op(800, xfx, =>). rain => wet.
		half(N, X) :- X is 2.0 ** -N.
		cut_by_dollar(X) :- member(X, [1, 2]), $ .
		:- meta_predicate(show(0, -)). show(Goal, Goal).`)
	assert.Equal(t, []string{"mine mine mine here wet 0.5 true"}, answers(t, engine, "dif(A, _), string(B), table(C), when(_, D), (rain => E), half(1, F), show(true, G)"))
	assert.Equal(t, []string{"1", "2"}, answers(t, engine, "cut_by_dollar(X)"))
	assert.Equal(t, []string{"as(a,b) $ - 1 $(a)"}, answers(t, engine, "X = as(a, b), Y = $ - 1, Z = $(a)"))
	assert.Equal(t, []string{""}, answers(t, engine, `\+ retract(debug(_))`))
	assert.Equal(t, []string{"test.pl:4:30: syntax error: operator priority clash at `-`: add parentheses"}, *warnings)
}

func TestStringsFollowTheFlag(t *testing.T) {
	const program = `first(X) :- split_string("a,b", ",", "", [X|_]).` + "\n" + `is_a(X) :- X == "a".`
	options, warnings := warned(prolog.Options{})
	assert.Equal(t, []string{"a"}, answers(t, consulted(t, options, program), `first(X), \+ is_a(X)`))
	require.Len(t, *warnings, 1)
	assert.Contains(t, (*warnings)[0], `test.pl:2: "text" is a list of codes here, and never equals the atom that split_string gives`)

	*warnings = nil
	assert.Equal(t, []string{`"a"`}, answers(t, consulted(t, options, ":- set_prolog_flag(double_quotes, string).\n"+program), "first(X), is_a(X)"))
	consulted(t, options, `p(X) :- split_string("a", ",", "", X), format("~w", [X]). q(X) :- atom_codes(X, "a").`)
	assert.Empty(t, *warnings)
}

func TestTheISODialect(t *testing.T) {
	strict, lenient := prolog.New(prolog.Options{Dialect: prolog.ISO}), prolog.New(prolog.Options{})
	for _, goal := range []string{
		"_ = f(a :- b)", "_ = (- = -)", `_ = '\e'`, "_ = 1_000", "_ = 1e10", `_ = '\x41'`, "_ = 'a\tb'", "_ = (a as b)",
		"arg(_, f(a), _)", "atom_length(1, _)", `\+ current_prolog_flag(none, _)`, "_^true",
	} {
		require.Error(t, failure(t.Context(), strict, goal), goal)
		assert.Len(t, answers(t, lenient, goal), 1, goal)
	}
	require.ErrorContains(t, failure(t.Context(), lenient, `term_to_atom(_, 'X = \\+ a')`), "priority clash")
	assert.Equal(t, []string{"off"}, answers(t, lenient, "current_prolog_flag(debug, X), current_prolog_flag(debug, false)"))
}

func TestTablesKeepToTheLimitsAndFollowTheHost(t *testing.T) {
	const program = `
		:- table path/2, endless/1, liar/0, counted/1.
		path(X, Y) :- path(X, Z), edge(Z, Y).
		path(X, Y) :- edge(X, Y).
		edge(a, b).
		endless(0). endless(N) :- endless(M), N is M + 1.
		liar :- \+ liar.
		counted(N) :- findall(x, counted(_), All), length(All, N).`
	engine := consulted(t, prolog.Options{InferenceLimit: 10_000}, program)
	assert.Equal(t, []string{"b"}, answers(t, engine, "path(a, X)"))
	fork := engine.Fork()
	require.NoError(t, fork.Assert(term.New("edge", term.Atom("b"), term.Atom("a"))))
	assert.Equal(t, []string{"b", "a"}, answers(t, fork, "path(a, X)"))
	assert.Equal(t, []string{"b"}, answers(t, engine, "path(a, X)"))
	for range 2 { // a table that was cut off is not taken for complete
		require.ErrorIs(t, failure(t.Context(), engine, "endless(_)"), prolog.ErrInferenceLimit)
		require.ErrorContains(t, failure(t.Context(), engine, "liar"), "a table depends on itself")
		require.ErrorContains(t, failure(t.Context(), engine, "counted(_)"), "a table depends on itself")
	}
	engine = consulted(t, prolog.Options{MemoryLimit: 2 << 20}, program)
	require.ErrorContains(t, failure(t.Context(), engine, "endless(_)"), "memory limit")
	assert.Equal(t, []string{"b"}, answers(t, engine, "path(a, X)"))
}

func TestAssignmentsInALoopNeedLittleMemory(t *testing.T) {
	engine := consulted(t, prolog.Options{MemoryLimit: 4 << 20}, `
		count(0, _) :- !.
		count(N, T) :- setarg(1, T, n(N)), b_setval(v, N), dif(X, a), X = b, M is N - 1, count(M, T).`)
	assert.Equal(t, []string{"f(n(1))", "f(0)"}, answers(t, engine, "T = f(0), (count(200000, T) ; true)"))
}

func TestMessages(t *testing.T) {
	var errors strings.Builder
	engine := consulted(t, prolog.Options{ErrorOutput: &errors}, `
		:- multifile(prolog:message//1).
		prolog:message(mine(X)) --> ['Mine: ~w'-[X], nl, 'more'].
		message_hook(quiet, _, _).`)
	answers(t, engine, `print_message(error, format("x ~w", [1])), print_message(warning, mine(2)), print_message(error, quiet),
		catch(atom_length(_, _), E, print_message(error, E)), print_message(informational, odd(1)), print_message(silent, odd(2))`)
	assert.Equal(t, "ERROR: x 1\nWarning: Mine: 2\nWarning: more\nERROR: atom_length/2: arguments are not sufficiently instantiated\n% Unknown message: odd(1)\n", errors.String())
}

func TestUnitTests(t *testing.T) {
	var errors strings.Builder
	engine := consulted(t, prolog.Options{ErrorOutput: &errors}, `double(X, Y) :- Y is 2 * X.
		:- begin_tests(good).
		test(plain) :- double(1, 2).
		test(value, Y == 4) :- double(2, Y).
		test(each, [forall(member(X, [1, 2])), true(Y > X)]) :- double(X, Y).
		test(all, all(X == [1, 2])) :- member(X, [1, 2]).
		test(set, set(X == [1, 2])) :- member(X, [2, 1, 2]).
		test(error, error(type_error(_, _))) :- double(a, _).
		test(fails, [setup(assertz(made)), cleanup(retract(made)), fail]) :- \+ made.
		test(later, blocked(why)) :- fail.
		:- end_tests(good).
		:- begin_tests(bad).
		test(value, true(Y =:= 5)) :- double(2, Y).
		test(choice) :- member(_, [1, 2]).
		test(throws, throws(ball)) :- true.
		test(asserts) :- assertion(1 > 2).
		:- end_tests(bad).`)
	assert.Len(t, answers(t, engine, "run_tests(good)"), 1)
	assert.Empty(t, answers(t, engine, "run_tests(bad)"))
	assert.Equal(t, `% 1 blocked
% All 8 tests passed
ERROR: test.pl:13: test bad:value: wrong answer: 4=:=5 does not hold
Warning: test.pl:14: test bad:choice: succeeded with a choice left
ERROR: test.pl:15: test bad:throws: did not raise ball
ERROR: test.pl:16: test bad:asserts: assertion failed: 1>2
ERROR: 3 failed, 1 passed
`, errors.String())
}

func TestMakeLoadsWhatHasChanged(t *testing.T) {
	file := filepath.Join(t.TempDir(), "m.pl")
	require.NoError(t, os.WriteFile(file, []byte(":- module(m, [p/1]). p(X) :- old(X). old(1)."), 0o600))
	engine := prolog.New(prolog.Options{})
	assert.Equal(t, []string{"1"}, answers(t, engine, "use_module("+term.Atom(file).String()+"), make, p(X)"))
	require.NoError(t, os.WriteFile(file, []byte(":- module(m, [p/1, q/1]). p(2). q(3)."), 0o600))
	require.NoError(t, os.Chtimes(file, time.Time{}, time.Now().Add(time.Hour)))
	assert.Equal(t, []string{"2 3"}, answers(t, engine, `make, p(X), q(Y), \+ current_predicate(m:old/1)`))
}

func TestClausesTooLargeToCompile(t *testing.T) {
	engine := prolog.New(prolog.Options{})
	assert.Equal(t, []string{"1 x", "1 x"}, answers(t, engine, `length(_Vs, 300), _Head =.. [wide, _N|_Vs],
		assertz((_Head :- member(_N, [1, 2]), !, maplist(=(x), _Vs))), assertz((other(_N, _Last) :- _Head, last(_Vs, _Last))),
		member(_, [a, b]), other(N, Last)`))
}
