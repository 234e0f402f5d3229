package prolog_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// answers returns a line of values for each solution.
func answers(tb testing.TB, engine *prolog.Engine, goal string) []string {
	tb.Helper()
	var lines []string
	solutions := engine.Query(tb.Context(), goal)
	for solutions.Next() {
		var values []string
		for _, v := range solutions.Variables() {
			if v[0] != '_' {
				values = append(values, solutions.Value(v).String())
			}
		}
		lines = append(lines, strings.Join(values, " "))
	}
	require.NoError(tb, solutions.Err(), goal)
	return lines
}

func consulted(tb testing.TB, options prolog.Options, program string) *prolog.Engine {
	tb.Helper()
	engine := prolog.New(options)
	require.NoError(tb, engine.Consult(tb.Context(), strings.NewReader(program), "test.pl"))
	return engine
}

// failure returns the error that ends a goal.
func failure(ctx context.Context, engine *prolog.Engine, goal string) error {
	solutions := engine.Query(ctx, goal)
	for solutions.Next() {
		for _, v := range solutions.Variables() {
			solutions.Value(v)
		}
	}
	return solutions.Err()
}

func TestConsultReportsEveryErrorAndKeepsTheRest(t *testing.T) {
	var warnings []string
	engine := prolog.New(prolog.Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	err := engine.Consult(t.Context(), strings.NewReader(`:- initialization((p(X), assertz(seen(X)))).
p(1).
p(2 3).
atom(mine).
:- X is foo.
:- fail.
q(Lonely) :- 3.
p(4).`), "my.pl")
	require.EqualError(t, err, strings.Join([]string{
		"my.pl:3:5: syntax error: expected `,` or `)`, found a number",
		"my.pl:4: no permission to modify static procedure atom/1",
		"my.pl:5: is/2: type error: expected evaluable, found foo/0",
		"my.pl:7: type error: expected callable, found 3",
	}, "\n"))
	assert.Equal(t, []string{"my.pl:6: the directive failed: fail", "my.pl:7: singleton variables: Lonely"}, warnings)
	assert.Equal(t, []string{"1 1", "4 1"}, answers(t, engine, "p(X), seen(Y)"))

	require.NoError(t, engine.Consult(t.Context(), strings.NewReader("p(5)."), "my.pl"))
	require.NoError(t, engine.Consult(t.Context(), strings.NewReader("p(6)."), "other.pl"))
	assert.Equal(t, []string{"5", "6"}, answers(t, engine, "p(X)"), "the same file replaces, another adds")
}

func TestRedefiningTheLibraryLeavesItsOwnCallsAlone(t *testing.T) {
	engine := consulted(t, prolog.Options{}, "early(X) :- append(_, _, X). append(a, b, mine). between(a, b, c).")
	assert.Equal(t, []string{"mine [1,2] c"}, answers(t, engine, "early(X), union([1], [2], U), between(_, _, B)"))
	assert.Equal(t, []string{"[1,2]"}, answers(t, prolog.New(prolog.Options{}), "append([1], [2], L)"))
	assert.True(t, prolog.IsBuiltin(term.Indicator{Name: "append", Arity: 3}))
	assert.False(t, prolog.IsBuiltin(term.Indicator{Name: "early", Arity: 1}))
}

func TestListingTheWholeProgram(t *testing.T) {
	var output strings.Builder
	engine := consulted(t, prolog.Options{Output: &output}, ":- dynamic(seen/1). seen('A'). p(X) :- seen(X).")
	assert.Equal(t, []string{"p 1", "seen 1"}, answers(t, engine, "current_predicate(Name/Arity)"))
	assert.Equal(t, []string{"seen"}, answers(t, engine, "predicate_property(_Head, dynamic), functor(_Head, Name, _)"))
	answers(t, engine, "listing")
	assert.Equal(t, "p(X) :-\n    seen(X).\n\n:- dynamic seen/1.\n\nseen('A').\n\n", output.String())
}

func TestForksAreIndependent(t *testing.T) {
	parent := consulted(t, prolog.Options{}, ":- dynamic(n/2). :- forall(between(1, 50, I), (J is I mod 5, assertz(n(I, J)))).")
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() {
			fork := parent.Fork()
			goal := fmt.Sprintf("aggregate_all(count, n(_, 0), N), retractall(n(_, %d)), assertz(n(atom%d, 9)), op(700, xfx, is_a), n(X, 9)", i, i)
			assert.Equal(t, []string{fmt.Sprintf("10 atom%d", i)}, answers(t, fork, goal))
			assert.Equal(t, []string{"41"}, answers(t, fork.Fork(), "aggregate_all(count, n(_, _), N)"))
		})
	}
	group.Wait()
	assert.Equal(t, []string{"50"}, answers(t, parent, `aggregate_all(count, n(_, _), N), \+ current_op(_, _, is_a)`))

	retracting := parent.Query(t.Context(), "retract(n(_, _))")
	require.True(t, retracting.Next())
	fork := parent.Fork()
	require.True(t, retracting.Next())
	retracting.Close()
	assert.Equal(t, []string{"3"}, answers(t, parent, "once(n(X, _))"))
	assert.Equal(t, []string{"2"}, answers(t, fork, "once(n(X, _))"))
}

func TestStatementSeesTheCurrentFacts(t *testing.T) {
	engine := consulted(t, prolog.Options{UnknownFails: true}, "grand(A, C) :- head(A, B), head(B, C).")
	statement, err := engine.Prepare(term.New("grand", term.Var("A"), term.Var("C")), "A")
	require.NoError(t, err)
	head := term.Indicator{Name: "head", Arity: 2}
	holds := func() bool {
		ok, err := statement.Holds(t.Context(), term.Atom("a"))
		require.NoError(t, err)
		return ok
	}
	assert.False(t, holds())

	heads := []term.Term{term.New("head", term.Atom("a"), term.Int(1)), term.New("head", term.Int(1), term.Float(0.5))}
	require.NoError(t, engine.Assert(heads...))
	solutions := statement.Query(t.Context(), term.Atom("a"))
	require.True(t, solutions.Next())
	var value float64
	require.NoError(t, solutions.Scan(&value))
	assert.InDelta(t, 0.5, value, 0)
	require.EqualError(t, solutions.Scan(new(int)), "C is 0.5, which does not fit a *int")
	assert.False(t, solutions.More())
	solutions.Close()

	facts, ground := engine.Facts(head)
	assert.True(t, ground)
	assert.Equal(t, heads, facts)
	_, ground = engine.Facts(term.Indicator{Name: "grand", Arity: 2})
	assert.False(t, ground)

	require.NoError(t, engine.Clear(head))
	assert.False(t, holds())
	_, err = statement.Holds(t.Context())
	require.EqualError(t, err, "the statement takes 1 arguments, not 0")
}

func TestIndexesLeaveNoChoice(t *testing.T) {
	engine := consulted(t, prolog.Options{}, ":- forall(between(1, 100, I), (J is -I, assertz(t(k, I, f(J))))).")
	for _, goal := range []string{"t(k, 7, _)", "append([1, 2], [3], _)", "member(_, [1])", "catch(true, _, true)", "between(1, 1, _)"} {
		solutions := engine.Query(t.Context(), goal)
		require.True(t, solutions.Next(), goal)
		assert.False(t, solutions.More(), goal)
		solutions.Close()
	}
}

func TestErrorOfAGoPredicateCannotBeCaught(t *testing.T) {
	engine, broken := prolog.New(prolog.Options{}), errors.New("broken")
	require.NoError(t, engine.Register(term.Indicator{Name: "p"}, func(context.Context, []term.Term) ([][]term.Term, error) {
		return nil, broken
	}))
	assert.ErrorIs(t, failure(t.Context(), engine, "catch(p, _, true)"), broken)
}

func TestExplain(t *testing.T) {
	engine := consulted(t, prolog.Options{}, `q(1). q(2). q(3). r(1). s(X) :- q(X), \+ r(X), !. p(X) :- ( s(X) -> X > 0 ; true ).`)
	proof, err := engine.Explain(t.Context(), term.New("p", term.Var("X")))
	require.NoError(t, err)
	two := term.Int(2)
	assert.Equal(t, &prolog.Proof{Goal: term.New("p", two), Premises: []*prolog.Proof{
		{Goal: term.New("s", two), Premises: []*prolog.Proof{{Goal: term.New("q", two)}, {Goal: term.New(`\+`, term.New("r", two))}}},
		{Goal: term.New(">", two, term.Int(0))},
	}}, proof)

	proof, err = engine.Explain(t.Context(), term.New("r", two))
	require.NoError(t, err)
	assert.Nil(t, proof)
}

func TestFiles(t *testing.T) {
	engine := consulted(t, prolog.Options{}, "file("+term.Atom(filepath.Join(t.TempDir(), "f.pl")).String()+").")
	for _, step := range []struct{ goal, want string }{
		{`open(_F, write, _S), format(_S, '~q.~n', [f('é', _)]), put_char(_S, x), close(_S), X = written`, "written"},
		{`open(_F, append, _S), set_output(_S), write('(Y, Y, Z).'), close(_S), current_output(_O), stream_property(_O, alias(A))`, "user_output"},
		{`open(_F, read, _, [alias(in)]), read(in, f(A, _)), get_char(in, N), peek_char(in, C)`, `é '\n' x`},
		{`stream_property(in, position(_P)), read_term(in, _, [singletons([S = _])]), read(in, E), stream_property(in, end_of_stream(W)),
		  set_stream_position(in, _P), get_code(in, C), close(in)`, "'Z' end_of_file past 120"},
		{`open(_F, write, _S, [type(binary)]), put_byte(_S, 200), close(_S), open(_F, read, _T, [type(binary), eof_action(error)]),
		  get_byte(_T, A), at_end_of_stream(_T), get_byte(_T, B), catch(get_byte(_T, _), error(permission_error(_, C, _), _), true),
		  catch(get_char(_T, _), error(permission_error(_, D, _), _), close(_T))`, "200 -1 past_end_of_stream binary_stream"},
		{`atom_concat(_F, missing, _M), catch(open(_M, read, _), error(existence_error(K, _), _), true)`, "source_sink"},
	} {
		assert.Equal(t, []string{step.want}, answers(t, engine, "file(_F), "+step.goal), step.goal)
	}
}

// Here the engine follows ISO, and SWI-Prolog does not.
func TestWhereISODiffersFromSWI(t *testing.T) {
	engine := prolog.New(prolog.Options{})
	assert.Equal(t, []string{"[97] '.'"}, answers(t, engine, `X = "a", functor(X, Name, _), atom([])`))
	assert.Equal(t, []string{"type_error(float,2)"}, answers(t, engine, "catch(_ is 2 ^ -1, error(E, _), true)"))
	assert.Equal(t, []string{"abc 3 'B'"}, answers(t, engine, `string_concat("a", bc, S), string_length(S, N), sub_string(S, 1, 1, _, _B), string_upper(_B, U)`))
}
