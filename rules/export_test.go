package rules_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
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
		command := exec.CommandContext(ctx, swipl, "-q", "-g", "read_all("+filepath.Base(stem)+"), set(verbosity, 0), induce", "-t", "halt", aleph)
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

// BenchmarkAgainstAleph times induce on one thread, and then Aleph's on the same files, loading included. The
// tasks are that of the first 50 pairs of pud-en-fr, and those whose stems are listed in ALEPH_TASKS.
func BenchmarkAgainstAleph(b *testing.B) {
	aleph, corpus := findAleph(b), testcorpus.Load(b, "pud-en-fr").Corpus
	links, err := anchors.Find(b.Context(), corpus, anchors.Options{})
	require.NoError(b, err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, stem := range append(filepath.SplitList(os.Getenv("ALEPH_TASKS")), export(b, corpus, links, rules.Options{First: 50})) {
		b.Run(filepath.Base(stem), func(b *testing.B) {
			runtime.GOMAXPROCS(1)
			for b.Loop() {
				task, err := ilp.Load(b.Context(), stem, prolog.Options{Warn: func(error) {}})
				require.NoError(b, err)
				task.Settings.Threads = 1
				_, err = ilp.Induce(b.Context(), task)
				require.NoError(b, err)
			}
			start := time.Now()
			output, err := aleph(b.Context(), stem).Output()
			require.NoError(b, err)
			require.Contains(b, string(output), "[Training set summary]")
			b.ReportMetric(time.Since(start).Seconds(), "aleph-s")
			b.ReportMetric(float64(time.Since(start))*float64(b.N)/float64(b.Elapsed()), "times-faster")
		})
	}
}
