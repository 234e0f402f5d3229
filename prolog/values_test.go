package prolog_test

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

func solved(t *testing.T, goal string, values ...any) *prolog.Solutions {
	t.Helper()
	solutions := prolog.New(prolog.Options{}).QueryWith(t.Context(), goal, values...)
	t.Cleanup(solutions.Close)
	require.True(t, solutions.Next(), "%s: %v", goal, solutions.Err())
	return solutions
}

func TestPlaceholders(t *testing.T) {
	solutions := solved(t, "X = f(?, ?, ?, ?, ?, '?', ?(a))", "a). halt", uint64(1<<63), []any{1.5, true, term.Nil}, map[int]string{10: "x", 9: "y"}, new(7))
	assert.Equal(t, "f('a). halt',9223372036854775808,[1.5,true,[]],[9-y,10-x],7,?,?(a))", solutions.Value("X").String())
	assert.Equal(t, []term.Var{"X"}, solutions.Variables())

	engine := prolog.New(prolog.Options{})
	require.EqualError(t, engine.QueryWith(t.Context(), "p(?, ?)", 1).Err(), "the goal has 2 placeholders, not 1")
	require.EqualError(t, engine.QueryWith(t.Context(), "p(?, ?)", 1, nil).Err(), "placeholder 2: nil is no term")
	require.EqualError(t, engine.QueryWith(t.Context(), "p(?)", []func(){nil}).Err(), "placeholder 1: a func() is no term")
}

func TestScanning(t *testing.T) {
	type link struct{ Source, Target int }
	var row struct {
		Word   string `prolog:"W"`
		Links  []link
		Counts map[string]*big.Int
		Other  int
	}
	solutions := solved(t, "W = chat, Links = [0-1, 2-3], Counts = [a-100000000000000000000], Mixed = [a, 1, 2.5, f(x), []]")
	require.NoError(t, solutions.Scan(&row))
	assert.Equal(t, "chat", row.Word)
	assert.Equal(t, []link{{0, 1}, {2, 3}}, row.Links)
	assert.Equal(t, "100000000000000000000", row.Counts["a"].String())

	var all map[string]any
	require.NoError(t, solutions.Scan(&all))
	assert.Equal(t, []any{"a", 1, 2.5, term.New("f", term.Atom("x")), []any{}}, all["Mixed"])
	assert.Len(t, all, 4)

	var one link
	require.NoError(t, solved(t, "L = 4-5").Scan(&one))
	assert.Equal(t, link{4, 5}, one)
	require.EqualError(t, solved(t, "X = 300").Scan(new(uint8)), "X is 300, which does not fit a *uint8")
	require.EqualError(t, solved(t, "X = [a|b]").Scan(new([]string)), "X is [a|b], which does not fit a *[]string")
	require.EqualError(t, solved(t, "X = 1").Scan(1), "X is 1, which does not fit a int")
}

func TestStringsAddToTheProgram(t *testing.T) {
	engine := prolog.New(prolog.Options{})
	require.NoError(t, errors.Join(engine.ConsultString(t.Context(), "p(1)."), engine.ConsultString(t.Context(), "p(2).")))
	assert.Equal(t, []string{"1", "2"}, answers(t, engine, "p(X)"))
	require.EqualError(t, engine.ConsultString(t.Context(), "\natom(x)."), "line 2: no permission to modify static procedure atom/1")
	require.EqualError(t, engine.ConsultFS(t.Context(), folder(nil), "none.pl"), "no such file: 'none.pl'")
}

func TestLazyPredicatesAreAskedOnDemandAndStopped(t *testing.T) {
	engine, made, running := prolog.New(prolog.Options{}), 0, 0
	require.NoError(t, engine.RegisterLazy(term.Indicator{Name: "natural", Arity: 2}, func(_ context.Context, args []term.Term) iter.Seq2[[]term.Term, error] {
		return func(yield func([]term.Term, error) bool) {
			running++
			defer func() { running-- }()
			for n := 0; n < 5; n++ {
				if made++; !yield([]term.Term{args[0], term.New("-", term.Int(n), args[0])}, nil) {
					return
				}
			}
			yield(nil, &prolog.Exception{Term: term.Atom("no_more")})
		}
	}))
	assert.Equal(t, []string{"2 x"}, answers(t, engine, "natural(_V, N-Same), garbage_collect, N >= 2, !, _V = x"))
	assert.Equal(t, []int{3, 0}, []int{made, running})
	assert.Equal(t, []string{"no_more"}, answers(t, engine, "catch((natural(_, _), fail), Ball, true)"))

	solutions := engine.Query(t.Context(), "forall(between(1, 100, _), natural(_, _)), natural(_, _)")
	require.True(t, solutions.Next())
	assert.Equal(t, 1, running)
	solutions.Close()
	assert.Zero(t, running)
}
