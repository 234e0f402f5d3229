package ilp_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// The figures are those of Aleph's own theories: the positives of each clause.
func TestOptionalAlephsExamples(t *testing.T) {
	aleph := os.Getenv("ALEPH")
	if aleph == "" {
		testenv.Optional(t, "set ALEPH to the path of aleph_orig.pl")
	}
	for stem, want := range map[string][]int{
		"trains/train":    {5},
		"recursion/mem":   {12, 10},
		"posonly/animals": {4, 6, 4, 6},
	} {
		task, err := ilp.Load(t.Context(), filepath.Join(filepath.Dir(aleph), "examples", stem), prolog.Options{})
		require.NoError(t, err)
		theory := induce(t, task)
		var covers []int
		for _, rule := range theory.Rules {
			covers = append(covers, rule.Positives)
		}
		assert.Equal(t, want, covers, stem)
		confusion, err := ilp.Evaluate(t.Context(), task, theory)
		require.NoError(t, err)
		assert.Equal(t, ilp.Confusion{TruePositives: len(task.Positives), TrueNegatives: len(task.Negatives)}, confusion, stem)
	}
}

// Aleph's figures are those of the query that each file suggests, or of induce/1 if that needs a person: the examples that its rules class rightly.
func TestOptionalAlephsOneFileExamples(t *testing.T) {
	aleph := os.Getenv("ALEPH")
	if aleph == "" {
		testenv.Optional(t, "set ALEPH to the path of aleph_orig.pl")
	}
	for name, alephs := range map[string]int{
		"abduce": 784, "animals": 20, "features": 10, "good": 10, "interactive_animals": 20, "modes": 10, "numbers_guess": 6, "numbers_ineq": 7, "numbers_line": 4,
		"numbers_miline": 7, "portray_train": 10, "posonly": 20, "recursion": 25, "refine": 10, "train": 10, "weather": 11, "wedge": 6,
	} {
		task, err := ilp.Load(t.Context(), filepath.Join(filepath.Dir(aleph), "examples", name+".pl"), prolog.Options{})
		require.NoError(t, err)
		theory := induce(t, task)
		theory.Rules = slices.DeleteFunc(theory.Rules, func(rule ilp.Rule) bool { return rule.Memorised })
		c, err := ilp.Evaluate(t.Context(), task, theory)
		require.NoError(t, err)
		assert.GreaterOrEqual(t, c.TruePositives+c.TrueNegatives, alephs, name)
		assert.InDelta(t, 0, c.SquaredError, 1e-9, name)
	}
}

// BenchmarkPopper learns each task in the folder POPPER, and counts its errors in SWI-Prolog.
func BenchmarkPopper(b *testing.B) {
	files, _ := filepath.Glob(filepath.Join(os.Getenv("POPPER"), "*", "bk.pl"))
	if os.Getenv("POPPER") == "" {
		testenv.Optional(b, "set POPPER to the path of Popper's folder of examples")
	}
	for _, file := range files {
		b.Run(filepath.Base(filepath.Dir(file)), func(b *testing.B) {
			var task ilp.Task
			var theory ilp.Theory
			var err error
			for b.Loop() {
				task, err = ilp.Load(b.Context(), filepath.Dir(file), prolog.Options{Warn: func(error) {}})
				require.NoError(b, err)
				theory, err = ilp.Induce(b.Context(), task)
				require.NoError(b, err)
			}
			got := inSWI(b, fmt.Sprintf(":- consult(%s).", term.Atom(file)), task, theory)
			require.NotContains(b, got.positives+got.negatives, "?")
			b.ReportMetric(float64(strings.Count(got.positives, "0")+strings.Count(got.negatives, "1")), "errors")
			b.ReportMetric(float64(len(theory.Rules)), "clauses")
		})
	}
}
