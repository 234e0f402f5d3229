package external_test

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/external"
)

// TestMain makes the test binary a parser when it is run as "mock BEHAVIOUR".
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "mock" {
		mock(os.Args[2])
		return
	}
	os.Exit(m.Run())
}

func printTree(words ...string) {
	for i, word := range words {
		fmt.Printf("%d\t%s\t_\tX\t_\t_\t%d\tdep\t_\t_\n", i+1, strings.ReplaceAll(word, "\u00a0", " "), i)
	}
	fmt.Println()
}

// mock misbehaves on a line that starts with "bad".
func mock(behaviour string) {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		words := strings.Split(lines.Text(), " ")
		if words[0] != "bad" {
			printTree(words...)
			continue
		}
		switch behaviour {
		case "split":
			printTree(words[:1]...)
			printTree(words[1:]...)
		case "join":
			lines.Scan()
			printTree(append(words, strings.Fields(lines.Text())...)...)
		case "retokenise":
			printTree("bad", "is", "n't")
		case "forest":
			fmt.Print("1\tbad\t_\t_\t_\t_\t0\troot\t_\t_\n2\tisn't\t_\t_\t_\t_\t0\troot\t_\t_\n\n")
		case "cycle":
			fmt.Print("1\tbad\t_\t_\t_\t_\t2\tdep\t_\t_\n2\tisn't\t_\t_\t_\t_\t1\tdep\t_\t_\n\n")
		case "die":
			fmt.Print("1\tbad\t_\t_\t_\t_\t0\troot\t_\t_\n2\tis")
			fmt.Fprintln(os.Stderr, "out of memory")
			os.Exit(3)
		case "quit":
			return
		case "hang":
			time.Sleep(time.Minute)
		case "wrapper":
			child := exec.Command(os.Args[0], "mock", "hang")
			child.Stdin, child.Stdout = strings.NewReader("bad\n"), os.Stdout
			_ = child.Run()
		case "endless":
			for {
				printTree(words...)
			}
		}
	}
}

func command(behaviour string) external.Command {
	return external.Command{Args: []string{os.Args[0], "mock", behaviour}}
}

func sentences(lines ...string) (all []bitext.Sentence) {
	for _, line := range lines {
		all = append(all, bitext.Sentence{Words: strings.Fields(line)})
	}
	return all
}

func TestEveryLineGetsItsTree(t *testing.T) {
	// More text than a pipe holds, so reading and writing must overlap.
	asked := slices.Repeat(sentences("", "$(echo a) `b` ; c > 'd", "# e", ""), 5000)
	asked = append(asked, bitext.Sentence{Words: []string{"10 000", "new\nline"}})
	parsed := slices.Clone(asked)
	require.NoError(t, command("").Parse(t.Context(), parsed))
	for k, sentence := range parsed {
		require.Equal(t, asked[k].Words, sentence.Words)
		require.Len(t, sentence.Tree, sentence.Len())
	}
	require.Equal(t, bitext.Node{UPOS: "X", Head: 0, Rel: "dep"}, parsed[2].Tree[1])
}

func TestRawTextMayBeTokenised(t *testing.T) {
	raw := func(text string) []bitext.Sentence {
		return []bitext.Sentence{{Words: strings.Fields(text), Surface: &bitext.Surface{Text: text}}}
	}
	parsed := raw(" bad  isn't")
	require.NoError(t, command("retokenise").Parse(t.Context(), parsed))
	require.Equal(t, []string{"bad", "is", "n't"}, parsed[0].Words)
	require.Equal(t, []bitext.Span{{Start: 1, End: 4}, {Start: 6, End: 8}, {Start: 8, End: 11}}, parsed[0].Surface.Spans)
	require.ErrorContains(t, command("retokenise").Parse(t.Context(), raw("bad isn’t")), "changed the text of sentence 1")
	require.ErrorContains(t, command("split").Parse(t.Context(), raw("bad one")), "split sentence 1")
}

func TestFaultsAreNamed(t *testing.T) {
	const sentence = `sentence 3 ("bad isn't")`
	for behaviour, want := range map[string]string{
		"split":      "split " + sentence + ` after "bad"`,
		"join":       "joined " + sentence,
		"drop":       "dropped " + sentence,
		"retokenise": `re-tokenised sentence 3: "isn't" became "is n't"`,
		"forest":     "left 2 words of " + sentence + " without a head",
		"cycle":      "wrote faulty CoNLL-U at " + sentence,
		"die":        "died (exit status 3) at " + sentence + "\nits last messages:\n  out of memory",
		"quit":       "dropped a sentence: its output ends at " + sentence,
	} {
		asked := sentences("good one", "", "bad isn't", "last one")
		require.ErrorContains(t, command(behaviour).Parse(t.Context(), asked), want)
		require.False(t, asked[0].Parsed(), "a failure changes nothing")
	}
	require.ErrorContains(t, command("endless").Parse(t.Context(), sentences("bad")), "more trees")
	require.ErrorContains(t, external.Command{Args: []string{"./missing"}}.Parse(t.Context(), sentences("a")), "cannot start")
}

func TestOneBadTreeMayBeSkipped(t *testing.T) {
	for behaviour, inStep := range map[string]bool{"forest": true, "cycle": true, "retokenise": true, "split": false, "drop": false} {
		var skipped []error
		lenient := command(behaviour)
		lenient.Skip = func(fault error) { skipped = append(skipped, fault) }
		asked := sentences("good one", "", "bad isn't", "last one")
		err := lenient.Parse(t.Context(), asked)
		if !inStep {
			require.Error(t, err, behaviour)
			continue
		}
		require.NoError(t, err, behaviour)
		require.Len(t, skipped, 1, behaviour)
		require.ErrorContains(t, skipped[0], "sentence 3")
		require.Equal(t, []int{2, 0, 0, 2}, []int{len(asked[0].Tree), asked[1].Len(), asked[2].Len(), len(asked[3].Tree)}, behaviour)
		require.ErrorContains(t, lenient.Parse(t.Context(), sentences("bad isn't", "bad isn't")), "no tree without a fault", behaviour)
	}
}

func TestAHungParserIsStopped(t *testing.T) {
	for _, behaviour := range []string{"hang", "wrapper"} {
		hung := command(behaviour)
		hung.Timeout = 300 * time.Millisecond
		require.ErrorContains(t, hung.Parse(t.Context(), sentences("bad")), `hung for 300ms at sentence 1 ("bad")`)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	require.ErrorIs(t, command("hang").Parse(ctx, sentences("bad")), context.DeadlineExceeded)
}

func TestSplit(t *testing.T) {
	args, err := external.Split(` C:\bin\udpipe  --x="a b" 'it"s' '' $HOME|* `)
	require.NoError(t, err)
	require.Equal(t, []string{`C:\bin\udpipe`, "--x=a b", `it"s`, "", "$HOME|*"}, args)
	_, err = external.Split(`a "b`)
	require.ErrorContains(t, err, "not closed")
	_, err = external.Split(" ")
	require.ErrorContains(t, err, "empty")
}
