package prolog_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// againstSWI reports the seconds that a goal takes in each system, by that
// system's own clock, so that starting and loading the files do not count.
func againstSWI(b *testing.B, goal string, files ...string) {
	b.Helper()
	timed := "statistics(walltime, [Start, _]), " + goal + ", statistics(walltime, [End, _]), Time is End - Start, write(Time)"
	seconds := func(output string) float64 {
		milliseconds, err := strconv.Atoi(strings.TrimSpace(output))
		require.NoError(b, err)
		return (time.Duration(milliseconds) * time.Millisecond).Seconds()
	}
	var ours, theirs float64
	for b.Loop() {
		ours += seconds(runOurs(b, timed, files...))
		theirs += seconds(runSWI(b, timed, files...))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours/float64(b.N), "s")
	b.ReportMetric(theirs/float64(b.N), "swipl-s")
	b.ReportMetric(ours/theirs, "x-swipl")
}

func BenchmarkAgainstSWI(b *testing.B) {
	for _, name := range []string{"nrev", "queens", "tak", "zebra", "fib"} {
		b.Run(name, func(b *testing.B) { againstSWI(b, "bench", "testdata/bench/"+name+".pl") })
	}
	b.Run("load", func(b *testing.B) { againstSWI(b, "consult('"+writeFacts(b)+"')") })
	b.Run("join", func(b *testing.B) { againstSWI(b, "bench", writeFacts(b), "testdata/bench/join.pl") })
}

func writeFacts(b *testing.B) string {
	b.Helper()
	corpus := testcorpus.Load(b, "pud-en-fr").Corpus
	links, err := anchors.Find(b.Context(), corpus, anchors.Options{Paper: true})
	require.NoError(b, err)
	file, err := os.Create(filepath.Join(b.TempDir(), "facts.pl"))
	require.NoError(b, err)
	writer := facts.NewWriter(file)
	for k, pair := range corpus {
		require.NoError(b, writer.Write(pair, links[k]))
	}
	require.NoError(b, writer.Close())
	require.NoError(b, file.Close())
	return filepath.ToSlash(file.Name())
}
