package ilp_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
)

// missedNumbers are those with the remainders 1 by 3 and 2 by 5. A weight of 2 would turn every number.
func missedNumbers() ilp.WeightedTask {
	task := numbersTask(func(n int) float32 {
		if n%3 == 1 && n%5 == 2 {
			return 1
		}
		return 0
	})
	for n := range task.Examples {
		task.Examples[n].Offset = -1
	}
	return task
}

func mended(t *testing.T, task ilp.WeightedTask, seed int, weight float64) (clauses []string) {
	t.Helper()
	found, err := ilp.Mend(t.Context(), task, seed, weight, 3)
	require.NoError(t, err)
	for _, clause := range found {
		clauses = append(clauses, fmt.Sprint(clause.Conditions, clause.Gain))
	}
	return clauses
}

func TestMendGivesAlternativesThatAllCoverTheSeed(t *testing.T) {
	// 80 numbers are mended; of the 60 of the second clause, 20 are.
	want := []string{"[mod3(N,1) mod5(N,2)] 78", "[mod4(N,3) mod5(N,2)] -22", "[mod2(N,1) mod5(N,2)] -42"}
	task := missedNumbers()
	assert.Equal(t, want, mended(t, task, 7, 2))
	task.Settings.Threads = 1
	assert.Equal(t, want, mended(t, task, 7, 2))
	assert.Equal(t, "[mod4(N,0) mod5(N,0)] -62", mended(t, task, 0, 2)[0], "a clause that would gain more is no use to this seed")
}

func TestMendCountsOnlyWhatTheWeightTurns(t *testing.T) {
	task := missedNumbers()
	for n := range task.Examples {
		if n%3 != 1 {
			task.Examples[n].Offset = -5
		}
	}
	assert.Equal(t, "[mod5(N,2)] 79", mended(t, task, 7, 2)[0])
	assert.Equal(t, "[mod3(N,1) mod5(N,2)] 78", mended(t, task, 7, 6)[0])

	// A refused clause does not hide a longer one that turns the same.
	task.Admits = func(clause ilp.WeightedClause, _ []ilp.WeightedClause) (bool, error) {
		return len(clause.Conditions) == 2, nil
	}
	assert.Equal(t, "[mod3(N,1) mod5(N,2)] 78", mended(t, task, 7, 2)[0])

	_, err := ilp.Mend(t.Context(), task, len(task.Examples), 2, 3)
	assert.ErrorContains(t, err, "there is no example 1200")
}
