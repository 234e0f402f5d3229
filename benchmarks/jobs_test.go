package benchmarks

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func BenchmarkJobs(b *testing.B) {
	binary, data := build(b), testenv.Shared(b, "data")
	for b.Loop() {
		runOurs(b, binary, "transfer", data+"/entities-en-es/source.bio", data+"/entities-en-es/target.txt").report(b, "entities")
		for _, set := range []string{"markup-en-fr", "markup-en-ja"} {
			runOurs(b, binary, "transfer", "--markup", filepath.Join(data, set, "source.txt"), filepath.Join(data, set, "target.txt")).report(b, set)
		}
		runOurs(b, binary, "sentences", data+"/documents-de-fr/de.txt", data+"/documents-de-fr/fr.txt", "--lines").report(b, "documents")
	}
}

// BenchmarkBook pairs the sentences of a book with a chapter missing, and of one four times as long.
func BenchmarkBook(b *testing.B) {
	binary, folder := build(b), b.TempDir()
	text, _ := unpack(b, "all")
	for _, size := range []int{30_000, 120_000} {
		source, target, gold := testcorpus.Book(strings.Split(string(text), "\n")[:size])
		require.NoError(b, os.WriteFile(folder+"/en", []byte(source), 0o600))
		require.NoError(b, os.WriteFile(folder+"/fr", []byte(target), 0o600))
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				runOurs(b, binary, "sentences", folder+"/en", folder+"/fr", "--format", "beads", "-o", folder+"/beads").report(b, "sentences")
			}
			found, err := os.ReadFile(folder + "/beads")
			require.NoError(b, err)
			b.ReportMetric(testcorpus.F1(testcorpus.Beads(gold), testcorpus.Beads(string(found)), 0, size+1), "F1")
		})
	}
}
