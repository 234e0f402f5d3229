package prolog_test

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/prolog"
)

var programs = flag.Int("programs", 400, "how many random programs the compiler is tried on")

// clauseWriter writes clauses that strain the compiler: many variables and
// arguments, nested branches, waiting goals and collections. Each has a twin
// that call/1 interprets.
type clauseWriter struct {
	*generator
	variables int
	arities   []int // of the predicates so far
}

func (w *clauseWriter) many(count int, separator string, one func() string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = one()
	}
	return strings.Join(parts, separator)
}

func (w *clauseWriter) variable() string { return fmt.Sprint("V", w.IntN(w.variables)) }

func (w *clauseWriter) term(depth int) string {
	inner := func() string { return w.term(depth - 1) }
	switch kind := w.IntN(16); {
	case kind < 2:
		return w.pick("a", "b", "1", "2", "1.5", "100000000000000000000", "[]", "_")
	case kind < 12 || depth == 0:
		return w.variable()
	case kind < 14:
		return "[" + inner() + "|" + inner() + "]"
	}
	return "f(" + w.many([]int{1, 2, 2, 3, 5, 30}[w.IntN(6)], ", ", inner) + ")"
}

// body writes @ where the twin calls a twin.
func (w *clauseWriter) body(depth int) string {
	template := w.pick("P", "P", "P", "V = T", "V = T", "T = T", "!", "fail", "true", "var(V)", "nonvar(V)", "V == T", "V \\== T", "V \\= T", "atomic(T)",
		"member(V, [a, 1])", "garbage_collect", "(integer(V) -> V is 1 + 2 * 3 - 5 ; true)", "V is 1", "2 > 1", "functor(f(T, T), V, V)",
		"(var(V) -> true ; true)", "arg(_, f(T, T), V)", "arg(2, f(T, T), V)", "log(T)", "log(T)", "dif(V, T)", "freeze(V, member(V, [a, 1, b]))")
	if depth > 0 && w.IntN(5) > 0 {
		template = w.pick("(G, G)", "(G, G, G)", "(G, G, G)", "(G ; G)", "(G -> G ; G)", "(G -> G ; G)", "(G *-> G ; G)", "(G -> G)", "\\+ G", "\\+ \\+ G", "once(G)")
	}
	var text strings.Builder
	for _, r := range template {
		switch {
		case r == 'G':
			text.WriteString(w.body(depth - 1))
		case r == 'V':
			text.WriteString(w.variable())
		case r == 'T':
			text.WriteString(w.term(2))
		case r == 'P' && len(w.arities) == 0:
			text.WriteString("true")
		case r == 'P':
			callee := w.IntN(len(w.arities))
			fmt.Fprintf(&text, "@%d(%s)", callee, w.many(w.arities[callee], ", ", func() string { return w.term(1) }))
		default:
			text.WriteRune(r)
		}
	}
	return text.String()
}

func (w *clauseWriter) write() string {
	var text strings.Builder
	for number := range 4 {
		arity := []int{1, 2, 3, 4, 6, 9, 70}[w.IntN(7)]
		arguments := make([]string, arity)
		for i := range arguments {
			arguments[i] = fmt.Sprint("A", i)
		}
		all := strings.Join(arguments, ", ")
		var twins []string
		for range 1 + w.IntN(3) {
			w.variables = []int{3, 8, 20, 60, 400}[w.IntN(5)]
			head, body := w.many(arity, ", ", func() string { return w.term(2) }), w.body(1+w.IntN(4))
			fmt.Fprintf(&text, "compiled%d(%s) :- %s.\n", number, head, strings.ReplaceAll(body, "@", "compiled"))
			twin := fmt.Sprintf("f(%s) = f(%s), %s", all, head, strings.ReplaceAll(body, "@", "twin"))
			twins = append(twins, strings.ReplaceAll(twin, "V", fmt.Sprint("W", len(twins), "_")))
		}
		fmt.Fprintf(&text, "twin%d(%s) :- call((%s)).\npair(compiled%[1]d(%[2]s), twin%[1]d(%[2]s)).\n", number, all, strings.Join(twins, " ; "))
		w.arities = append(w.arities, arity)
	}
	return text.String()
}

const comparison = `
	:- dynamic(logged/1).
	log(T) :- ( acyclic_term(T) -> assertz(logged(T)) ; true ).
	run(Goal, Log) :-
		retractall(logged(_)), Goal =.. [_|Arguments],
		catch(forall(limit(30, Goal), log(Arguments)), error(Formal, _), ( functor(Formal, Name, _), log(Name) )),
		findall(T, logged(T), Log).
	outcome(Same, Length) :- pair(A, B), run(A, Log), run(B, Other), length(Log, Length), ( Log =@= Other -> Same = true ; Same = false ).
`

func TestCompiledClausesAgreeWithInterpretedOnes(t *testing.T) {
	logged := 0
	for seed := range *programs {
		program := (&clauseWriter{generator: newGenerator(seed)}).write()
		solutions := consulted(t, prolog.Options{InferenceLimit: 200_000}, comparison+program).Query(t.Context(), "outcome(Same, Length)")
		for solutions.Next() {
			var same bool
			var length int
			require.NoError(t, solutions.Scan(&same, &length))
			require.True(t, same, "program %d:\n%s", seed, program)
			logged += length
		}
		if !errors.Is(solutions.Err(), prolog.ErrInferenceLimit) {
			require.NoError(t, solutions.Err(), "program %d:\n%s", seed, program)
		}
	}
	assert.Greater(t, logged, 3**programs, "many clauses get somewhere")
}
