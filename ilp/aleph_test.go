package ilp_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog"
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
