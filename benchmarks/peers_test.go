// Package benchmarks runs the hornalign binary beside eflomal and fast_align.
// The peers, GNU time and Python must be on PATH:
//
//	go test ./benchmarks -bench . -benchtime 1x
package benchmarks

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
)

// cost is the wall time and the peak memory of a run.
type cost struct {
	Seconds float64 `json:"seconds"`
	MiB     float64 `json:"peak_mib"`
}

func (c cost) report(b *testing.B, who string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(c.Seconds, who+"-s")
	b.ReportMetric(c.MiB, who+"-MiB")
}

func build(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "hornalign")
	log, err := exec.Command("go", "build", "-o", binary, testenv.Repo(b, "cmd/hornalign")).CombinedOutput()
	require.NoError(b, err, string(log))
	return binary
}

func runOurs(b *testing.B, binary string, arguments ...string) (c cost) {
	command := exec.Command(testenv.Program(b, "time"), slices.Concat([]string{"-f", "%e %M", binary}, arguments, []string{"--threads", "2"})...)
	var log bytes.Buffer
	command.Stderr = &log
	require.NoError(b, command.Run(), &log)
	lines := strings.Split(strings.TrimSpace(log.String()), "\n") // any warnings come first
	_, err := fmt.Sscan(lines[len(lines)-1], &c.Seconds, &c.MiB)
	require.NoError(b, err)
	c.MiB /= 1024
	return c
}

func runPeer(b *testing.B, peer, text string) (c cost) {
	testenv.Program(b, peer)
	output, err := exec.Command("python3", testenv.Shared(b, "tools/run_peer.py"), peer, text, filepath.Join(b.TempDir(), "links")).Output()
	require.NoError(b, err)
	require.NoError(b, json.Unmarshal(output, &c))
	return c
}

// unpack writes so many copies of a gzipped corpus into one plain file.
func unpack(b *testing.B, name string, copies int) string {
	packed, err := os.ReadFile(testenv.Shared(b, "data/hansards-large/"+name))
	require.NoError(b, err)
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(b, err)
	text, err := io.ReadAll(reader)
	require.NoError(b, err)
	path := filepath.Join(b.TempDir(), "text")
	require.NoError(b, os.WriteFile(path, bytes.Repeat(text, copies), 0o600))
	return path
}

func BenchmarkBesidePeers(b *testing.B) {
	binary := build(b)
	compare := func(b *testing.B, text string, corpus ...string) {
		for b.Loop() {
			ours := runOurs(b, binary, append([]string{"align"}, corpus...)...)
			ours.report(b, "hornalign")
			for _, peer := range []string{"eflomal", "fast_align"} {
				theirs := runPeer(b, peer, text)
				theirs.report(b, peer)
				b.ReportMetric(theirs.Seconds/ours.Seconds, peer+"/hornalign")
			}
		}
	}
	b.Run("hansards-trees", func(b *testing.B) {
		folder := testenv.Shared(b, "data/hansards")
		compare(b, folder+"/en-fr", folder+"/en.conllu", folder+"/fr.conllu")
	})
	for _, name := range []string{"50k", "all"} {
		b.Run(name+"-text", func(b *testing.B) {
			text := unpack(b, name+".en-fr.gz", 1)
			compare(b, text, text)
		})
	}
}

// BenchmarkThreeMillion trains on ten copies of the 311,145 pairs, on disk, and
// then aligns them with the saved model.
func BenchmarkThreeMillion(b *testing.B) {
	binary, text, model := build(b), unpack(b, "all.en-fr.gz", 10), filepath.Join(b.TempDir(), "model")
	for b.Loop() {
		runOurs(b, binary, "align", text, "--on-disk", "--save", model).report(b, "train")
		runOurs(b, binary, "align", text, "--model", model).report(b, "stream")
	}
}

// BenchmarkLongestPair gives each method one pair of the greatest length, in which no word comes twice.
func BenchmarkLongestPair(b *testing.B) {
	var words strings.Builder
	for word := range parsers.MaxSentenceWords {
		fmt.Fprint(&words, " ", word)
	}
	binary, text := build(b), filepath.Join(b.TempDir(), "text")
	require.NoError(b, os.WriteFile(text, []byte(words.String()+" |||"+words.String()), 0o600))
	for b.Loop() {
		for _, method := range []string{"guided", "hmm", "ibm1", "diagonal", "cherry-lin", "phrase"} {
			runOurs(b, binary, "align", text, "--method", method).report(b, method)
		}
		runOurs(b, binary, "report", text, "-o", filepath.Join(b.TempDir(), "report.html")).report(b, "report")
	}
}
