package prolog_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog"
)

// suite returns the folder that a variable of the environment names.
func suite(tb testing.TB, variable, what string) string {
	tb.Helper()
	if os.Getenv(variable) == "" {
		testenv.Optional(tb, "set "+variable+" to "+what)
	}
	return os.Getenv(variable)
}

// BenchmarkSuite compares the CPU time of whole processes, each program repeated as
// often as the suite says, which takes SWI-Prolog a second or so.
func BenchmarkSuite(b *testing.B) {
	folder := suite(b, "PROLOG_BENCH", "a copy of github.com/SWI-Prolog/bench")
	binary := filepath.Join(b.TempDir(), "hornalign")
	require.NoError(b, exec.CommandContext(b.Context(), "go", "build", "-o", binary, "../cmd/hornalign").Run())
	seconds := func(name string, args ...string) float64 {
		command := exec.CommandContext(b.Context(), name, args...)
		output, err := command.CombinedOutput()
		require.NoError(b, err, string(output))
		return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	}
	list, err := os.ReadFile(filepath.Join(folder, "programs.pl"))
	require.NoError(b, err)
	var logs, worst, count float64
	var table strings.Builder
	for b.Loop() {
		for _, match := range regexp.MustCompile(`(?m)^program\((\w+),\s*(\d+)\)`).FindAllStringSubmatch(string(list), -1) {
			if match[1] == "queens_clpfd" {
				continue
			}
			file, goal := filepath.Join(folder, "programs", match[1]+".pl"), "forall(between(1, "+match[2]+", _), top)"
			ratio := seconds(binary, "prolog", file, "-g", goal) / seconds(testenv.Program(b, "swipl"), "-O", "-q", "-f", "none", "-g", goal, "-t", "halt", file)
			logs, worst, count = logs+math.Log(ratio), max(worst, ratio), count+1
			fmt.Fprintf(&table, "%s %.2f; ", match[1], ratio)
		}
	}
	b.Log(table.String())
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(math.Exp(logs/count), "x-swipl")
	b.ReportMetric(worst, "worst-x-swipl")
}

// TestINRIASuite runs the files at the top of the suite's folder.
func TestINRIASuite(t *testing.T) {
	t.Chdir(suite(t, "INRIA_SUITE", "test/inriasuite in a copy of github.com/drt24/gnuprologjava"))
	program, err := os.ReadFile("inriasuite.pl")
	require.NoError(t, err)
	for flag, most := range map[string]int{"false": 8, "true": 2} {
		counts := strings.Fields(answers(t, consulted(t, prolog.Options{}, string(program)), `findall(_F, clause(file(_F), true), _Files),
			set_prolog_flag(iso, `+flag+`), once(test_all(_Files)),
			aggregate_all(r(sum(_T), sum(_W)), score(_, total(_T), wrong(_W)), r(Total, Wrong))`)[0])
		t.Logf("with the flag iso %s, %s of %s fail", flag, counts[1], counts[0])
		wrong, err := strconv.Atoi(counts[1])
		require.NoError(t, err)
		assert.LessOrEqual(t, wrong, most)
		assert.Equal(t, "430", counts[0])
	}
}
