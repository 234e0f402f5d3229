package join_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

const values, variables = 5, 4

func termOf(name string, args []join.Arg) term.Term {
	var terms []term.Term
	for _, arg := range args {
		if arg.IsConstant() {
			terms = append(terms, term.Int(arg.Value(nil)))
		} else {
			terms = append(terms, term.Var(fmt.Sprint("V", arg)))
		}
	}
	return term.New(term.Atom(name), terms...)
}

// drawRelation also asserts its rows, as facts of the name.
func drawRelation(t *rapid.T, engine *prolog.Engine, name string, arity int) *join.Relation {
	var cells []join.Value
	for range property.Below(t, 12, "rows") {
		var row []join.Arg
		for range arity {
			cells = append(cells, join.Value(property.Below(t, values, "value")))
			row = append(row, join.Constant(cells[len(cells)-1]))
		}
		require.NoError(t, engine.Assert(termOf(name, row)))
	}
	return join.NewRelation(arity, cells)
}

func TestQueriesHaveTheSolutionsOfTheEngine(t *testing.T) {
	solved := 0
	base := prolog.New(prolog.Options{UnknownFails: true})
	property.Check(t, func(t *rapid.T) {
		engine, first := base.Fork(), join.Value(property.Below(t, values+1, "value"))
		conjuncts := []term.Term{termOf("=", []join.Arg{join.Variable(0), join.Constant(first)})}
		used := []int{0}
		var goals []join.Goal
		for number := range property.Below(t, 4, "goals") {
			name, arity := fmt.Sprint("r", number), 1+property.Below(t, 3, "arity")
			goal := join.Goal{Relation: drawRelation(t, engine, name, arity)}
			for range arity {
				arg := join.Constant(join.Value(property.Below(t, values+1, "value")))
				if property.Below(t, 5, "constant") < 4 {
					arg = join.Variable(property.Below(t, variables, "variable"))
					used = append(used, int(arg))
				}
				goal.Args = append(goal.Args, arg)
			}
			conjuncts = append(conjuncts, termOf(name, goal.Args))
			if property.Below(t, 3, "except") == 2 {
				goal.Except = slices.Repeat([]join.Arg{join.Variable(0)}, arity)
				conjuncts = append(conjuncts, term.New(`\==`, termOf(name, goal.Args), termOf(name, goal.Except)))
			}
			goals = append(goals, goal)
		}
		var want, got []string
		solutions := engine.Solve(t.Context(), term.Conjunction(conjuncts...))
		for solutions.Next() {
			want = append(want, describe(used, func(v int) string { return solutions.Value(term.Var(fmt.Sprint("V", v))).String() }))
		}
		require.NoError(t, solutions.Err())

		query := join.Compile(goals, 1)
		bindings := make([]join.Value, query.Variables())
		bindings[0] = first
		query.Each(bindings, func() bool {
			got = append(got, describe(used, func(v int) string { return fmt.Sprint(bindings[v]) }))
			return true
		})
		require.ElementsMatch(t, want, got, "%s", term.Conjunction(conjuncts...))
		require.Equal(t, len(want) > 0, query.Holds(bindings))
		solved += min(len(want), len(goals), 1)
	})
	assert.Greater(t, solved, 50, "too few of the random queries have solutions")
}

func describe(used []int, value func(int) string) (text string) {
	for _, variable := range used {
		text += value(variable) + " "
	}
	return text
}
