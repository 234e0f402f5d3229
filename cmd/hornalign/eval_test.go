package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestEvalAgreesWithTheReferenceScorer(t *testing.T) {
	python, scorer := testenv.Program(t, "python3"), testenv.Shared(t, "tools/score.py")
	scores := func(program string, args ...string) (values map[string]float64) {
		printed, err := exec.Command(program, args...).Output()
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(printed, &values))
		return values
	}
	for name, flags := range map[string][]string{
		"hansards":  {"--first", "300"},
		"pud-en-fr": {"--judged", testenv.Shared(t, "data/pud-en-fr/judged")},
	} {
		var diagonal strings.Builder
		for _, pair := range testcorpus.Load(t, name).Corpus {
			for i := range pair.Source.Len() {
				diagonal.WriteString(bitext.Link{Source: i, Target: i * pair.Target.Len() / pair.Source.Len()}.String() + " ")
			}
			diagonal.WriteString("\n")
		}
		links := filepath.Join(t.TempDir(), "links")
		require.NoError(t, os.WriteFile(links, []byte(diagonal.String()), 0o600))
		args := append([]string{testenv.Shared(t, "data/"+name+"/gold"), links, "--json"}, flags...)
		ours, theirs := scores("hornalign", append([]string{"eval"}, args...)...), scores(python, append([]string{scorer}, args...)...)
		require.Len(t, theirs, 5)
		for key, value := range theirs {
			require.InDelta(t, value, ours[key], 1e-9, "%s of %s", key, name)
		}
	}
}
