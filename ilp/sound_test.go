package ilp_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog/term"
)

// verdicts has a character for each example: 1 if it is proved, 0 if it fails, and ? if it does not end or raises an error.
type verdicts struct{ positives, negatives string }

// inSWI runs a theory on a task's examples, after a background.
func inSWI(tb testing.TB, background string, task ilp.Task, theory ilp.Theory) verdicts {
	tb.Helper()
	var text strings.Builder
	fmt.Fprintf(&text, ":- style_check(-singleton), style_check(-discontiguous).\n%s\n", background)
	for _, m := range task.Modes { // what nothing defines is false
		predicate, _ := term.IndicatorOf(m.Literal)
		fmt.Fprintf(&text, ":- (current_predicate(%[1]s) -> true ; catch(dynamic(%[1]s), _, true)).\n", predicate)
	}
	for _, rule := range theory.Rules {
		fmt.Fprintln(&text, rule.Clause)
	}
	for side, examples := range [][]term.Term{task.Positives, task.Negatives} {
		for _, example := range examples {
			fmt.Fprintf(&text, "'an example'(%d, %s).\n", side, example)
		}
	}
	file := filepath.Join(tb.TempDir(), "theory.pl")
	require.NoError(tb, os.WriteFile(file, []byte(text.String()), 0o600))
	const goal = `forall(member(S, [0, 1]), (forall('an example'(S, E), (catch(call_with_inference_limit(once(E), 1000000, R), _, R = inference_limit_exceeded)
		-> (R == inference_limit_exceeded -> write(?) ; write(1)) ; write(0))), nl))`
	output, err := exec.CommandContext(tb.Context(), testenv.Program(tb, "swipl"), "-q", "-g", goal, "-t", "halt", file).Output()
	require.NoError(tb, err)
	lines := strings.Split(string(output), "\n")
	return verdicts{lines[0], lines[1]}
}

// The edges may make cycles, and the examples are the paths with some mislabelled.
func TestEveryTheoryEndsAndKeepsToTheNoiseInSWIProlog(t *testing.T) {
	testenv.Program(t, "swipl")
	recursive := 0
	rapid.Check(t, func(r *rapid.T) {
		const nodes = 6
		var reaches [nodes][nodes]bool
		background := "stuck(N) :- edge(N, M), stuck(M).\nstuck(5).\n:- dynamic(edge/2).\n"
		for range rapid.IntRange(3, 7).Draw(r, "edges") {
			from := rapid.IntRange(0, nodes-2).Draw(r, "from")
			to := (from + rapid.SampledFrom([]int{1, 1, 1, 1, 2, 2, 5}).Draw(r, "step")) % nodes
			reaches[from][to], background = true, background+fmt.Sprintf("edge(%d, %d).\n", from, to)
		}
		examples := map[bool]string{true: "p(0, 1).\n"}
		for at := range nodes * nodes * nodes {
			via, from, to := at/nodes/nodes, at/nodes%nodes, at%nodes
			reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			if via < nodes-1 {
				continue
			}
			if fate := rapid.IntRange(0, 40).Draw(r, "fate"); fate < 30 {
				examples[reaches[from][to] != (fate == 29)] += fmt.Sprintf("p(%d, %d).\n", from, to)
			}
		}
		modes := rapid.Permutation([]string{"modeb(*, p(+n, -n))", "modeb(*, edge(+n, -n))", "modeb(*, edge(-n, +n))", "modeb(1, stuck(+n))"}).Draw(r, "modes")
		noise := rapid.IntRange(0, 1).Draw(r, "noise")
		declarations := fmt.Sprintf(":- modeh(*, p(+n, %sn)), %s, set(noise, %d), set(search, %s), set(nodes, 40), set(inferences, 2000), set(clauselength, 3).\n",
			rapid.SampledFrom([]string{"+", "-"}).Draw(r, "use"), strings.Join(modes, ", "), noise, rapid.SampledFrom([]string{"bf", "bf", "rls", "program"}).Draw(r, "search"))
		task, _ := load(t, declarations+background, examples[true], examples[false])
		theory := induce(t, task)
		got := inSWI(t, background, task, theory)
		require.NotContains(r, got.positives+got.negatives, "?", lines(theory))
		c, err := ilp.Evaluate(t.Context(), task, theory)
		require.NoError(r, err)
		require.Equal(r, []int{strings.Count(got.positives, "1"), strings.Count(got.negatives, "1")}, []int{c.TruePositives, c.FalsePositives}, lines(theory))
		require.LessOrEqual(r, c.FalsePositives, noise*len(theory.Rules), lines(theory))
		for _, rule := range theory.Rules {
			require.LessOrEqual(r, rule.Negatives, noise, lines(theory))
			if slices.ContainsFunc(rule.Clause.Body, func(l ilp.Literal) bool { return l.Predicate == "p" }) {
				recursive++
			}
		}
	})
	assert.Greater(t, recursive, 5)
}

func TestTheOrderOfTheModesCannotMakeATheoryLoop(t *testing.T) {
	task, _ := load(t, `:- mode(*, over(+b, -b)), modeb(*, on(+b, -b)). on(1, 2). on(2, 3). on(3, 4).`,
		"over(1, 2). over(2, 3). over(3, 4). over(1, 3). over(2, 4). over(1, 4).", "over(2, 1). over(3, 3).")
	assert.Equal(t, []string{"3/0 over(A, B) :- on(A, B).", "3/0 over(A, B) :- on(A, C), over(C, B)."}, lines(induce(t, task)))
}

func TestAClauseThatDoesNotEndOnAPositiveIsRefused(t *testing.T) {
	task, _ := load(t, `:- modeh(1, p(+n)), modeb(1, q(+n)), modeb(1, r(+n)), set(minpos, 2). q(1). q(2). q(3). q(4) :- q(4). r(1). r(2).`, "p(1). p(2). p(3). p(4).", "p(5).")
	assert.Equal(t, []string{"2/0 p(A) :- r(A)."}, lines(induce(t, task)))
}

func TestWhatIsMemorised(t *testing.T) {
	memorised := func(theory ilp.Theory) (facts []string) {
		for _, rule := range theory.Rules {
			if rule.Memorised {
				facts = append(facts, rule.Clause.String())
			}
		}
		return facts
	}
	task, _ := load(t, ":- mode(1, even(+n)), modeb(1, +n = s(-n)), set(i, 3), set(nodes, 100).",
		"even(0). even(s(s(0))). even(s(s(s(s(0))))). even(oddly(named)). even(but_also_negative).", "even(s(0)). even(s(s(s(0)))). even(but_also_negative).")
	theory := induce(t, task)
	assert.Equal(t, []string{"even(oddly(named))."}, memorised(theory), "a base case is not")
	assert.Contains(t, lines(theory), "1/0 even(0).")
	assert.Contains(t, strings.Join(theory.Warnings, "\n"), "even(but_also_negative) was left out")
}
