package ilp_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog/term"
)

// numbersTask asks which of the numbers below 1,200 are good, by their remainders. Each is good with some probability.
func numbersTask(probability func(n int) float32) ilp.WeightedTask {
	task := ilp.WeightedTask{
		Atoms:  ilp.Table{Predicate: "good", Types: []string{"n"}},
		Starts: []ilp.Start{{Clause: term.New("good", term.Var("N")), Types: map[term.Var]string{"N": "n"}}},
		Settings: ilp.BoostSettings{
			Searches: []ilp.Search{{Clauses: 3}, {Clauses: 6}}, Conditions: 2, Beam: 16, MinGain: 2, ConditionCost: 1, Shrinkage: 0.01,
		},
	}
	for n := range 1200 {
		p := probability(n)
		task.Atoms.Cells, task.Examples = append(task.Atoms.Cells, ilp.Value(n)), append(task.Examples, ilp.Example{Positive: p, Negative: 1 - p})
	}
	for _, divisor := range []ilp.Value{2, 3, 4, 5} {
		task.Conditions = append(task.Conditions, ilp.Condition{
			Mode:      ilp.Mode{Literal: term.New(term.Atom(fmt.Sprint("mod", divisor)), term.New("+", term.Atom("n")), term.New("#", term.Atom("r")))},
			Answers:   func(inputs, answers []ilp.Value) ([]ilp.Value, error) { return append(answers, inputs[0]%divisor), nil },
			Constants: func(answer ilp.Value) []term.Term { return []term.Term{term.Int(answer)} },
		})
	}
	return task
}

func where(holds func(n int) bool, p float32) func(int) float32 {
	return func(n int) float32 {
		if holds(n) {
			return p
		}
		return 0.5
	}
}

func weights(t *testing.T, task ilp.WeightedTask) map[string]float64 {
	t.Helper()
	theory, err := ilp.Boost(t.Context(), task)
	require.NoError(t, err)
	found := map[string]float64{}
	for _, clause := range theory.Induced {
		found[fmt.Sprint(clause.Conditions)] = clause.Weight
	}
	return found
}

func even(n int) bool { return n%2 == 0 }

func TestAClauseIsChosenByWhatItAdds(t *testing.T) {
	// The multiples of 4 are as precise as the even numbers, and add nothing to them.
	assert.InDeltaMapValues(t, map[string]float64{"[mod2(N,0)]": math.Log(9)}, weights(t, numbersTask(where(even, 0.9))), 0.05)

	explained := numbersTask(where(even, 0.9))
	for n := 0; n < len(explained.Examples); n += 2 {
		explained.Examples[n].Offset = float32(math.Log(9))
	}
	assert.Empty(t, weights(t, explained), "the offsets say it all")
}

func TestAClauseMaySpeakAgainst(t *testing.T) {
	task := numbersTask(where(func(n int) bool { return n%15 == 7 }, 0.05))
	assert.InDeltaMapValues(t, map[string]float64{"[mod3(N,1) mod5(N,2)]": -math.Log(19)}, weights(t, task), 0.1)
	for at := range task.Settings.Searches {
		task.Settings.Searches[at].MinAccuracyAgainst = 0.99
	}
	assert.NotContains(t, weights(t, task), "[mod3(N,1) mod5(N,2)]")
}

func TestTwoConditionsThatAreUselessAloneAreFound(t *testing.T) {
	task := numbersTask(func(n int) float32 { return [2][3]float32{{0.9, 0.1, 0.5}, {0.1, 0.9, 0.5}}[n%2][n%3] })
	found := weights(t, task)
	assert.Len(t, found, 4)
	assert.InDelta(t, math.Log(9), found["[mod2(N,1) mod3(N,1)]"], 0.05)
}

func TestAGivenClauseStaysAndFollowsItsPrior(t *testing.T) {
	var cover []ilp.Covered
	for n := int32(0); n < 1200; n += 2 {
		cover = append(cover, ilp.Covered{Example: n, Degree: 1})
	}
	for strength, want := range map[float64]float64{0.01: math.Log(9), 1e6: 1, math.Inf(1): 1} {
		task := numbersTask(where(even, 0.9))
		task.Given, task.Settings.Searches = []ilp.GivenClause{{Cover: cover, Weight: 1, Strength: strength}}, nil
		theory, err := ilp.Boost(t.Context(), task)
		require.NoError(t, err)
		assert.InDelta(t, want, theory.Given[0].Weight, 0.05)
		assert.InDelta(t, 540, theory.Given[0].Positives, 0.01)
	}
}

func TestAStartJoinsFactsByTheirDegree(t *testing.T) {
	// A number is good if it has a successor, and the more so the surer that fact is.
	task := numbersTask(func(n int) float32 { return [...]float32{0.9, 0.75, 0.5}[n%3] })
	next := ilp.Table{Predicate: "next", Types: []string{"n", "n"}}
	for n := ilp.Value(0); n < 1199; n++ {
		if n%3 < 2 {
			next.Cells, next.Degrees = append(next.Cells, n, n+1), append(next.Degrees, 1/float32(1+n%3))
		}
	}
	clause, err := term.Parse(`good(N) :- next(N, M), N \== M`)
	require.NoError(t, err)
	task.Facts, task.Starts = []ilp.Table{next}, []ilp.Start{{Clause: clause, Types: map[term.Var]string{"N": "n", "M": "n"}}}
	for _, threads := range []int{1, 3} {
		task.Settings.Threads = threads
		assert.InDeltaMapValues(t, map[string]float64{"[]": math.Log(9)}, weights(t, task), 0.05)
	}
}

func TestAMalformedWeightedTaskIsAnError(t *testing.T) {
	for message, spoil := range map[string]func(*ilp.WeightedTask){
		"1200 atoms for 5 examples": func(task *ilp.WeightedTask) { task.Examples = task.Examples[:5] },
		"the table of p":            func(task *ilp.WeightedTask) { task.Facts = []ilp.Table{{Predicate: "p"}} },
		"given clause 0":            func(task *ilp.WeightedTask) { task.Given = []ilp.GivenClause{{Cover: []ilp.Covered{{Example: 1200}}}} },
		"no table has that":         func(task *ilp.WeightedTask) { task.Starts[0].Types = nil },
		"it has an output": func(task *ilp.WeightedTask) {
			task.Conditions[0].Mode.Literal = term.New("p", term.New("-", term.Atom("n")))
		},
	} {
		task := numbersTask(where(even, 0.9))
		spoil(&task)
		_, err := ilp.Boost(t.Context(), task)
		require.ErrorContains(t, err, message)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ilp.Boost(cancelled, numbersTask(where(even, 0.9)))
	require.ErrorIs(t, err, context.Canceled)
}
