package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/internal/testenv"
)

func TestAPointOfTheCurveIsLearnProjectEval(t *testing.T) {
	hornalign := func(args ...string) []byte {
		command := exec.CommandContext(t.Context(), "hornalign", args...)
		command.Dir = testenv.Repo(t, "examples/en-fr")
		output, err := command.Output()
		require.NoError(t, err, args)
		return output
	}
	var points []inspect.Point
	require.NoError(t, json.Unmarshal(hornalign("curve", "en.conllu", "fr.conllu", "--gold", "gold", "--sizes", "0,5", "--json"), &points))
	require.Len(t, points, 2)
	assert.Greater(t, points[1].Recall, points[0].Recall)

	rules, links := filepath.Join(t.TempDir(), "rules.pl"), filepath.Join(t.TempDir(), "links")
	hornalign("learn", "en.conllu", "fr.conllu", "--first", "5", "-o", rules)
	hornalign("project", "en.conllu", "fr.conllu", "--rules", rules, "-o", links)
	var stepwise inspect.Point
	require.NoError(t, json.Unmarshal(hornalign("eval", "gold", links, "--json"), &stepwise.Scores))
	assert.InDelta(t, stepwise.AER, points[1].AER, 0.01)
	assert.InDelta(t, stepwise.Recall, points[1].Recall, 0.01)
}
