package prolog_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

const loops = `
	count([], 0).
	count([_|Rest], N) :- count(Rest, M), N is M + 1.

	% Each turn makes garbage, a choice that is cut, and a binding on the trail.
	churn(0, State, State) :- !.
	churn(N, s(Sum, _), State) :-
		catch(member(X, [1.0, 2.0]), _, true), X > 1, !,
		Next is Sum + X, M is N - 1, churn(M, s(Next, [N, _]), State).

	deeper :- deeper, true, true(_).
	longer(List) :- longer([x|List]).
	wider :- ( wider ; true ).
	forever :- forever.
	double(Atom) :- atom_concat(Atom, Atom, Twice), double(Twice).
	nest(0, Term, Term) :- !.
	nest(N, Inner, Term) :- M is N - 1, nest(M, Inner + 1, Term).
	negate(0, Goal, Goal) :- !.
	negate(N, Inner, Goal) :- M is N - 1, negate(M, \+ Inner, Goal).
	shared(0, x) :- !.
	shared(N, f(T, T)) :- M is N - 1, shared(M, T).
`

func TestAMillionItems(t *testing.T) {
	engine := consulted(t, prolog.Options{}, loops)
	assert.Equal(t, []string{"1000000 500000500000"}, answers(t, engine, `
		numlist(1, 1000000, _L), count(_L, N), assertz(big(_L)), big(_M), _L == _M,
		findall(_X, member(_X, _M), _Found), msort(_Found, _L), sum_list(_L, Sum)`))
	assert.Equal(t, []string{""}, answers(t, engine, "nest(1000000, x, _A), copy_term(_A, _B), _A = _B, ground(_B)"))
}

func TestLongLoopsRunInLittleMemory(t *testing.T) {
	engine := consulted(t, prolog.Options{MemoryLimit: 2 << 20}, loops)
	assert.Equal(t, []string{"a 600000.0", "b 600000.0"}, answers(t, engine, "member(X, [a, b]), churn(300000, s(0, _), s(Sum, _))"))
	assert.Equal(t, []string{"100000"}, answers(t, engine, `assertz(n(0)),
		forall(between(1, 100000, _), (retract(n(_I)), _J is _I + 1, asserta(n(_J)))), n(N)`))
}

func TestRunawaysRaiseAResourceError(t *testing.T) {
	for _, goal := range []string{
		"deeper", "longer([])", "wider", "double(a)", "findall(x, repeat, _)", "length(_, 1000000000)", "functor(_, f, 100000000)",
		"repeat, assertz(f(x)), fail", "between(1, inf, _N), atom_number(_, _N), fail", "shared(60, _T), copy_term(_T, _)",
		"shared(60, _T), assertz(f(_T))", "with_output_to(atom(_), (repeat, write(words), fail))",
	} {
		engine := consulted(t, prolog.Options{MemoryLimit: 2 << 20}, loops)
		require.ErrorContains(t, failure(t.Context(), engine, goal), "resource error: the memory limit of 2 MiB is reached (is there endless recursion?)", goal)
		engine = consulted(t, prolog.Options{MemoryLimit: 2 << 20, Sandbox: true}, loops)
		assert.Equal(t, []string{"memory"}, answers(t, engine, "catch(("+goal+"), error(resource_error(R), _), true)"), goal)
	}
}

func TestTermsBeyondTheLimits(t *testing.T) {
	engine := consulted(t, prolog.Options{}, loops)
	for goal, want := range map[string]string{
		"nest(100005, 0, _T), write(_T)":               "a term is nested more than 100000 deep",
		"nest(100005, 0, _T), _ is _T":                 "a term is nested more than 100000 deep",
		"nest(100005, 0, _T), assertz(f(_T))":          "a term is nested more than 100000 deep",
		"negate(100005, true, _G), assertz((p :- _G))": "a term is nested more than 100000 deep",
		"X = f(X)":                    "a cyclic term cannot be copied, stored or written",
		"_X = [a|_X], assertz(f(_X))": "a cyclic term",
		"_X = [a|_X], length(_X, _)":  "a cyclic term",
		"_X = (true, _X), _X":         "a cyclic term",
		"_X = 1 + _X, _ is _X":        "a cyclic term",
		"_ is 7 ** (10 ** 9)":         "integer size is over its limit",
		"_ is 2 ** (2 ** 40)":         "integer size is over its limit",
		"_ is 1 << (1 << 100)":        "integer size is over its limit",
	} {
		require.ErrorContains(t, failure(t.Context(), engine, goal), want, goal)
	}
}

var endless = []string{
	"forever", "repeat, fail", "repeat, catch(forever, _, true), fail", "_G = call(_G), _G", "between(1, inf, _), fail",
	"repeat, call_cleanup(repeat, forever), !", "repeat, format('~@', [between(1, 100, 0)]), fail", "repeat, once(call_cleanup(repeat, true)), fail",
}

func TestInferenceLimitCannotBeCaught(t *testing.T) {
	engine := consulted(t, prolog.Options{InferenceLimit: 1000}, loops+"p :- q, q. q.")
	for _, goal := range endless {
		require.ErrorIs(t, failure(t.Context(), engine, goal), prolog.ErrInferenceLimit, goal)
	}
	require.EqualError(t, engine.Consult(t.Context(), strings.NewReader("\n:- forever."), "f.pl"), "f.pl:2: inference limit exceeded")
	engine.SetInferenceLimit(3)
	require.NoError(t, failure(t.Context(), engine, "p"))
	engine.SetInferenceLimit(2)
	require.ErrorIs(t, failure(t.Context(), engine, "p"), prolog.ErrInferenceLimit)
}

func TestContextStopsARunningQuery(t *testing.T) {
	for _, goal := range endless {
		ctx, cancel := context.WithCancel(t.Context())
		engine := consulted(t, prolog.Options{}, loops)
		require.NoError(t, engine.Register(term.Indicator{Name: "cancel"}, func(context.Context, []term.Term) ([][]term.Term, error) {
			cancel()
			return [][]term.Term{{}}, nil
		}))
		require.ErrorIs(t, failure(ctx, engine, "cancel, "+goal), context.Canceled, goal)
	}
}

func TestSandbox(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file.pl")
	require.NoError(t, os.WriteFile(path, []byte("kept."), 0o600))
	file := term.Atom(path).String()
	engine := prolog.New(prolog.Options{Sandbox: true}).Fork()
	for _, goal := range []string{
		"open(" + file + ", write, _)", "consult(" + file + ")", "[" + file + "]", "use_module(" + file + ")",
		"halt", "call(halt, 1)", "set_prolog_flag(stack_limit, 2000000000)",
	} {
		require.ErrorContains(t, failure(t.Context(), engine, goal), "no permission to call sandboxed procedure", goal)
	}
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "kept.", string(content))

	var halt *prolog.Halt
	require.ErrorAs(t, failure(t.Context(), prolog.New(prolog.Options{}), "catch(halt(3), _, true)"), &halt)
	assert.Equal(t, 3, halt.Status)
}

// Whatever its arguments, a built-in succeeds, fails or raises an error: it never panics.
func TestBuiltinsTakeAnyArguments(t *testing.T) {
	options := prolog.Options{Sandbox: true, InferenceLimit: 300, MemoryLimit: 1 << 20}
	values := []string{
		"_", "X", "a", "''", "[]", "0", "1", "3", "-1", "1.5", "100000000000000000000", "1152921504606846975", "f(X, b)", "[a, X]", "[a|_]",
		`"ab"`, "a/1", "[1-a]", "(true, !)", "'~w~*c'", "user_output", "user_input", "'$stream'(1)", "'$count'(X)", "(@<)",
	}
	random := newGenerator(0)
	names := answers(t, prolog.New(prolog.Options{}), "'$predicates'(_, _All), member(Name/Arity, _All)")
	require.Greater(t, len(names), 300)
	for _, line := range names {
		var name string
		var arity int
		_, err := fmt.Sscan(line, &name, &arity)
		require.NoError(t, err)
		for range min(1+40*arity*arity, 200) {
			goal := "call((" + name + ")"
			for range arity {
				goal += ", " + random.pick(values...)
			}
			require.NotPanics(t, func() { _ = failure(t.Context(), prolog.New(options), "catch("+goal+"), _, true), \\+ \\+ true") }, goal)
		}
	}
}
