package rules_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// export returns the stem of the task.
func export(tb testing.TB, corpus bitext.Corpus, anchors []bitext.Links, options rules.Options) string {
	tb.Helper()
	var b, f, n strings.Builder
	require.NoError(tb, rules.ExportTask(tb.Context(), rules.TaskFiles{Background: &b, Positives: &f, Negatives: &n}, corpus, anchors, options))
	stem := filepath.Join(tb.TempDir(), "alignment")
	for extension, text := range map[string]string{".b": b.String(), ".f": f.String(), ".n": n.String()} {
		require.NoError(tb, os.WriteFile(stem+extension, []byte(text), 0o600))
	}
	return stem
}

// The bias in Prolog and the bias in Go allow the same paths.
func TestTheExportedTaskHasTheRulesOfLearn(t *testing.T) {
	example := testcorpus.Example(t)
	options := rules.Options{Paper: true, MinCoverage: 2, Gold: bitext.Reference{Gold: example.Gold}}
	task, err := ilp.Load(t.Context(), export(t, example.Corpus, nil, options), prolog.Options{Warn: func(err error) { t.Error(err) }})
	require.NoError(t, err)
	theory, err := ilp.Enumerate(t.Context(), task)
	require.NoError(t, err)
	assert.Empty(t, theory.Warnings)
	got := map[string]rules.Statistics{}
	for _, rule := range theory.Rules {
		path, ok := rules.Rule{Clause: rule.Clause.Term()}.Path()
		require.True(t, ok, "%s", rule.Clause)
		got[strings.TrimPrefix(path.Rule(rules.Statistics{}).String(), "alignment(S, T) :- ")] = rules.Statistics{Correct: rule.Positives, Covered: rule.Positives + rule.Negatives}
	}
	require.Greater(t, len(got), 20)
	assert.Equal(t, learn(t, example.Corpus, nil, options), got)
}

// findAleph returns what makes the command that runs Aleph's induce on an exported task.
func findAleph(tb testing.TB) func(ctx context.Context, stem string) *exec.Cmd {
	tb.Helper()
	if os.Getenv("ALEPH") == "" {
		testenv.Optional(tb, "set ALEPH to the path of aleph_orig.pl")
	}
	aleph, err := filepath.Abs(os.Getenv("ALEPH"))
	require.NoError(tb, err)
	swipl := testenv.Program(tb, "swipl")
	return func(ctx context.Context, stem string) *exec.Cmd {
		// At verbosity 0 Aleph does not print each clause that it tries.
		command := exec.CommandContext(ctx, swipl, "-q", "-g", "read_all(alignment), set(verbosity, 0), induce", "-t", "halt", aleph)
		command.Dir = filepath.Dir(stem)
		return command
	}
}

func TestOptionalAlephRunsTheExportedTask(t *testing.T) {
	aleph, example := findAleph(t), testcorpus.Example(t)
	stem := export(t, example.Corpus, nil, rules.Options{MinCoverage: 5, Gold: bitext.Reference{Gold: example.Gold[:20]}})
	output, err := aleph(t.Context(), stem).CombinedOutput()
	require.NoError(t, err)
	assert.NotContains(t, string(output), "Warning")
	assert.Regexp(t, `(?s)\[theory\].*det\(C,A\), anchor\(C,D\), det\(D,B\)\.`, string(output))
}

// BenchmarkAgainstAleph times learning on pud-en-fr, anchors included, and then
// Aleph's induce on the exported task. ALEPH is the path of aleph_orig.pl. Aleph
// is stopped at 100 times our time, or after the duration ALEPH_LIMIT.
func BenchmarkAgainstAleph(b *testing.B) {
	aleph, corpus := findAleph(b), testcorpus.Load(b, "pud-en-fr").Corpus
	var links []bitext.Links
	var err error
	for b.Loop() {
		links, err = anchors.Find(b.Context(), corpus, anchors.Options{})
		require.NoError(b, err)
		_, err = rules.Learn(b.Context(), corpus, links, rules.Options{})
		require.NoError(b, err)
	}
	ours := b.Elapsed() / time.Duration(b.N)
	limit := 100 * ours
	if text := os.Getenv("ALEPH_LIMIT"); text != "" {
		limit, err = time.ParseDuration(text)
		require.NoError(b, err)
	}
	stem := export(b, corpus, links, rules.Options{})
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	command := aleph(ctx, stem)
	start := time.Now()
	output, err := command.Output()
	theirs := time.Since(start)
	if ctx.Err() == nil {
		require.NoError(b, err)
		require.Contains(b, string(output), "[Training set summary]")
	} else {
		require.Contains(b, string(output), "[select example]", "Aleph was stopped before it had read the task: raise ALEPH_LIMIT")
		b.Logf("Aleph was stopped in search %d, so its time and the ratio are lower bounds", strings.Count(string(output), "[select example]"))
	}
	b.ReportMetric(theirs.Seconds(), "aleph-s")
	b.ReportMetric(command.ProcessState.UserTime().Seconds(), "aleph-cpu-s")
	b.ReportMetric(float64(theirs)/float64(ours), "times-faster")
}
