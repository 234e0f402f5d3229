// Package benchmarks runs the hornalign binary beside eflomal, fast_align and atools.
// The peers, GNU time and Python must be on PATH:
//
//	go test ./benchmarks -bench . -benchtime 3x -timeout 0
package benchmarks

import (
	"bytes"
	"cmp"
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
	"time"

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
	command := exec.Command("go", "build", "-o", binary, testenv.Repo(b, "cmd/hornalign"))
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	log, err := command.CombinedOutput()
	require.NoError(b, err, string(log))
	return binary
}

// run measures a program, whose output is dropped.
func run(b *testing.B, program string, arguments ...string) (c cost) {
	command := exec.Command(testenv.Program(b, "time"), slices.Concat([]string{"-f", "%M", program}, arguments)...)
	var log bytes.Buffer
	command.Stderr = &log
	start := time.Now()
	require.NoError(b, command.Run(), &log)
	c.Seconds = time.Since(start).Seconds()
	lines := strings.Split(strings.TrimSpace(log.String()), "\n") // any warnings come first
	_, err := fmt.Sscan(lines[len(lines)-1], &c.MiB)
	require.NoError(b, err)
	c.MiB /= 1024
	return c
}

func runOurs(b *testing.B, binary string, arguments ...string) cost {
	return run(b, binary, append(arguments, "--threads", "2")...)
}

// runs has the costs of several programs, which take turns so that the machine's moods strike them alike.
type runs map[string][]cost

func (r runs) add(who string, c cost) { r[who] = append(r[who], c) }

// report gives the medians.
func (r runs) report(b *testing.B) {
	for who, costs := range r {
		median := func(of func(cost) float64) float64 {
			slices.SortFunc(costs, func(x, y cost) int { return cmp.Compare(of(x), of(y)) })
			return of(costs[len(costs)/2])
		}
		cost{median(func(c cost) float64 { return c.Seconds }), median(func(c cost) float64 { return c.MiB })}.report(b, who)
	}
}

func runPeer(b *testing.B, peer, text string) (c cost) {
	testenv.Program(b, peer)
	output, err := exec.Command("python3", testenv.Shared(b, "tools/run_peer.py"), peer, text, filepath.Join(b.TempDir(), "links")).Output()
	require.NoError(b, err)
	require.NoError(b, json.Unmarshal(output, &c))
	return c
}

// unpack returns the text of a gzipped corpus, and a plain file that has it.
func unpack(b *testing.B, name string) (text []byte, path string) {
	packed, err := os.ReadFile(testenv.Shared(b, "data/hansards-large/"+name+".en-fr.gz"))
	require.NoError(b, err)
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(b, err)
	text, err = io.ReadAll(reader)
	require.NoError(b, err)
	return text, write(b, text)
}

func write(b *testing.B, content []byte) string {
	path := filepath.Join(b.TempDir(), "text")
	require.NoError(b, os.WriteFile(path, content, 0o600))
	return path
}

func BenchmarkBesidePeers(b *testing.B) {
	binary := build(b)
	compare := func(b *testing.B, text string, ours func(runs)) {
		all := runs{}
		for b.Loop() {
			ours(all)
			for _, peer := range []string{"eflomal", "fast_align"} {
				all.add(peer, runPeer(b, peer, text))
			}
		}
		all.report(b)
	}
	b.Run("hansards-trees", func(b *testing.B) {
		folder := testenv.Shared(b, "data/hansards")
		compare(b, folder+"/en-fr", func(all runs) {
			all.add("train", runOurs(b, binary, "align", folder+"/en.conllu", folder+"/fr.conllu"))
		})
	})
	for _, name := range []string{"50k", "all"} {
		b.Run(name+"-text", func(b *testing.B) {
			text, path := unpack(b, name)
			first, _, _ := bytes.Cut(text, []byte("\n"))
			one, model := write(b, first), filepath.Join(b.TempDir(), "model")
			runOurs(b, binary, "align", path, "--save", model)
			compare(b, path, func(all runs) {
				all.add("train", runOurs(b, binary, "align", path))
				all.add("saved", runOurs(b, binary, "align", path, "--model", model))
				all.add("one-pair", runOurs(b, binary, "align", one, "--model", model))
			})
		})
	}
}

// BenchmarkLineByLine gives the commands that stream the links of the 311,145 pairs.
func BenchmarkLineByLine(b *testing.B) {
	binary, atools, all := build(b), testenv.Program(b, "atools"), runs{}
	_, text := unpack(b, "all")
	forward, reverse := write(b, nil), write(b, nil)
	runOurs(b, binary, "align", text, "--method", "hmm", "--direction", "forward", "-o", forward)
	runOurs(b, binary, "align", text, "--method", "hmm", "--direction", "reverse", "-o", reverse)
	for b.Loop() {
		all.add("atools", run(b, atools, "-i", forward, "-j", reverse, "-c", "grow-diag-final-and"))
		all.add("symmetrize", run(b, binary, "symmetrize", forward, reverse))
		all.add("eval", run(b, binary, "eval", forward, reverse))
		all.add("convert", run(b, binary, "convert", text, "--links", forward, "--to", "jsonl"))
		all.add("lexicon", run(b, binary, "lexicon", text, "--links", forward))
		all.add("phrases", run(b, binary, "phrases", text, "--links", forward))
	}
	all.report(b)
}

// BenchmarkLongestPair gives each method one pair of the greatest length, in which no word comes twice.
func BenchmarkLongestPair(b *testing.B) {
	var words strings.Builder
	for word := range parsers.MaxSentenceWords {
		fmt.Fprint(&words, " ", word)
	}
	binary, text := build(b), write(b, []byte(words.String()+" |||"+words.String()))
	for b.Loop() {
		for _, method := range []string{"guided", "hmm", "ibm1", "diagonal", "cherry-lin", "phrase"} {
			runOurs(b, binary, "align", text, "--method", method).report(b, method)
		}
		runOurs(b, binary, "report", text, "-o", filepath.Join(b.TempDir(), "report.html")).report(b, "report")
	}
}
