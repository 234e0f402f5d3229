package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// invocation is a command line without its corpus.
type invocation struct {
	args []string
	// printsLinks says that the output is one line of links for each pair.
	printsLinks bool
	// mayRefuse lists the awkward corpora that lack what the command needs.
	mayRefuse []string
}

func invocations() []invocation {
	all := []invocation{
		{strings.Fields("anchors"), true, nil},
		{strings.Fields("anchors --preset paper"), true, nil},
		{strings.Fields("project --rules rules.pl"), true, []string{"text"}},
		{strings.Fields("project --rules rules.pl --anchors links"), true, []string{"text"}},
		{strings.Fields("convert --links links"), true, nil},
		{strings.Fields("facts"), false, nil},
		{strings.Fields("learn"), false, []string{"text"}},
		{strings.Fields("learn --preset paper"), false, []string{"text"}},
		{strings.Fields("rules show rules.pl"), false, []string{"text"}},
		{strings.Fields("explain --pair 0"), false, []string{"text", "empty"}},
		{strings.Fields("curve --gold gold"), false, []string{"text", "empty"}},
		{strings.Fields("report"), false, []string{"text"}},
		{strings.Fields("phrases --links links"), false, nil},
		{strings.Fields("lexicon --links links"), false, nil},
		{strings.Fields("compare --gold gold"), false, []string{"empty"}},
	}
	for _, method := range hornalign.Methods() {
		run := invocation{args: []string{"align", "--method", method.Name, "--save", "model"}, printsLinks: true}
		if method.Supervised {
			run.args, run.mayRefuse = append(run.args, "--gold", "gold"), []string{"empty"}
		}
		switch method.Name {
		case "dictionary":
			run.args = append(run.args, "--dictionary", "dictionary")
		case "rules":
			run.mayRefuse = []string{"text"}
		}
		all = append(all, run)
	}
	return all
}

// joined makes one sentence of many words from the sentences of a side, over and over.
func joined(words int, sentence func(k int) bitext.Sentence) (long bitext.Sentence) {
	root := bitext.NoHead
	for k := 0; long.Len() < words; k++ {
		start, part := long.Len(), sentence(k)
		for _, node := range part.Tree {
			switch {
			case node.Head != bitext.NoHead:
				node.Head += start
			case root == bitext.NoHead:
				root = len(long.Tree)
			default:
				node.Head, node.Rel = root, "parataxis"
			}
			long.Tree = append(long.Tree, node)
		}
		long.Words = append(long.Words, part.Words...)
	}
	return long
}

// cycled counts up to n, and then repeats the second half, so that some words come only once.
func cycled(k, n int) int {
	if k < n {
		return k
	}
	return n/2 + k%(n/2)
}

// awkwardCorpora have gold for all pairs but the long ones, which come last.
func awkwardCorpora(t *testing.T) map[string]testcorpus.Data {
	t.Helper()
	example := testcorpus.Example(t)
	gaps := testcorpus.Data{Corpus: slices.Clone(example.Corpus), Reference: bitext.Reference{Gold: slices.Clone(example.Gold)}}
	gaps.Corpus[0].Source, gaps.Corpus[7].Target, gaps.Corpus[8], gaps.Corpus[59] = bitext.Sentence{}, bitext.Sentence{}, bitext.Pair{}, bitext.Pair{}
	for _, k := range []int{0, 7, 8, 59} {
		gaps.Gold[k] = bitext.Gold{}
	}
	// Only one side of a pair is long, since the cost is the product of the two.
	const many, few = 2000, 100
	long, pairs := example, example.Corpus
	for _, words := range [][2]int{{many, few}, {few, many}} {
		long.Corpus = append(slices.Clip(long.Corpus), bitext.Pair{
			Source: joined(words[0], func(k int) bitext.Sentence { return pairs[cycled(k, len(pairs))].Source }),
			Target: joined(words[1], func(k int) bitext.Sentence { return pairs[cycled(k, len(pairs))].Target }),
		})
	}
	return map[string]testcorpus.Data{"gaps": gaps, "text": gaps.TextOnly(), "long": long, "empty": {}}
}

// awkwardFolder writes the files that the invocations name.
func awkwardFolder(t *testing.T, data testcorpus.Data) string {
	t.Helper()
	side := parsers.Text
	if parsed, _ := data.Corpus.Parsed(); parsed {
		side = parsers.CoNLLU
	}
	files := map[string]string{
		"rules.pl":   "alignment(S, T) :- amod(A, S), amod(B, T), anchor(A, B).\n",
		"dictionary": "water\teau\nreport\trapport\n",
	}
	for name, format := range map[string]parsers.Format{"source": side, "target": side, "links": parsers.Links, "gold": parsers.Links} {
		var text strings.Builder
		writer := parsers.Writer{Format: format, To: &text}
		for k, pair := range data.Corpus {
			record := parsers.Record{Pair: pair}
			switch {
			case name == "target":
				record = record.Reversed()
			case format == parsers.Links && k < len(data.Gold):
				record.Links = data.Gold[k]
			case name == "gold":
				continue
			case name == "links":
				record.Links.Possible = bitext.Links{{Source: 0, Target: 0}}
			}
			require.NoError(t, writer.Write(record))
		}
		files[name] = text.String()
	}
	folder := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

// outcome is what a run left behind.
type outcome struct {
	status                int
	stderr, output, model string
}

func (i invocation) run(t *testing.T, folder string, flags ...string) outcome {
	t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), "hornalign", slices.Concat(i.args, flags, []string{"source", "target", "-o", "output"})...)
	command.Dir, command.Stderr = folder, &stderr
	require.NoError(t, command.Start())
	_ = command.Wait() // the status tells
	output, _ := os.ReadFile(filepath.Join(folder, "output"))
	model, _ := os.ReadFile(filepath.Join(folder, "model"))
	return outcome{command.ProcessState.ExitCode(), stderr.String(), string(output), string(model)}
}

func assertOneLineOfLinksForEachPair(t *testing.T, output string, corpus bitext.Corpus) {
	t.Helper()
	require.Equal(t, len(corpus), strings.Count(output, "\n"), "lines out equal lines in")
	file, err := parsers.ReadLinks(parsers.Input{Name: "output", Reader: strings.NewReader(output)}, parsers.Options{})
	require.NoError(t, err)
	require.NoError(t, file.Check(corpus, true))
	if last := len(corpus) - 1; last >= 0 && !corpus[last].Empty() {
		assert.NotEmpty(t, file.Pairs[last].Possible, "the long pair is aligned, not dropped")
	}
}

func TestEveryCommandTakesAwkwardCorpora(t *testing.T) {
	for name, data := range awkwardCorpora(t) {
		for _, invocation := range invocations() {
			if name == "long" && slices.Contains([]string{"compare", "curve", "report"}, invocation.args[0]) {
				continue // these run the methods again, each of which has its own turn
			}
			t.Run(name+"/"+strings.Join(invocation.args, " "), func(t *testing.T) {
				t.Parallel()
				folder := awkwardFolder(t, data)
				command, _, err := newRootCommand().Find(invocation.args)
				require.NoError(t, err)
				var threads []string
				if command.Flags().Lookup("threads") != nil {
					threads = []string{"--threads", "3"}
				}
				first := invocation.run(t, folder, threads...)
				if first.status == 1 && slices.Contains(invocation.mayRefuse, name) {
					assert.Regexp(t, `(?m)^hornalign: .*(tree|pair|gold)`, first.stderr, "a refusal says what is lacking")
					return
				}
				require.Zero(t, first.status, first.stderr)
				if invocation.printsLinks {
					assertOneLineOfLinksForEachPair(t, first.output, data.Corpus)
				}
				if name == "gaps" && threads != nil && command.Name() != "compare" { // compare prints times
					assert.Equal(t, first, invocation.run(t, folder, "--threads", "1"), "the same bytes on one thread")
				}
			})
		}
	}
}
