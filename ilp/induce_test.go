package ilp_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// load reads a task from the texts of its three files.
func load(t *testing.T, background, positives, negatives string) (task ilp.Task, warnings []string) {
	t.Helper()
	stem := filepath.Join(t.TempDir(), "task")
	for extension, text := range map[string]string{".b": background, ".f": positives, ".n": negatives} {
		require.NoError(t, os.WriteFile(stem+extension, []byte(text), 0o600))
	}
	task, err := ilp.Load(t.Context(), stem, prolog.Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	require.NoError(t, err)
	return task, warnings
}

func induce(t *testing.T, task ilp.Task) ilp.Theory {
	t.Helper()
	theory, err := ilp.Induce(t.Context(), task)
	require.NoError(t, err)
	return theory
}

func lines(theory ilp.Theory) (lines []string) {
	for _, rule := range theory.Rules {
		lines = append(lines, fmt.Sprintf("%d/%d %s", rule.Positives, rule.Negatives, rule.Clause))
	}
	return lines
}

func TestInduce(t *testing.T) {
	// wide covers 6 positives and 2 negatives; narrow covers 3 and none.
	const (
		noisy = `:- modeh(1, p(+n)). :- modeb(1, wide(+n)). :- modeb(1, narrow(+n)). :- set(minpos, 2).
			wide(N) :- N =< 8. narrow(N) :- N =< 3. `
		six, rest    = "p(1). p(2). p(3). p(4). p(5). p(6).", "p(7). p(8). p(9). p(10). p(11). p(12)."
		wide, narrow = "6/2 p(A) :- wide(A).", "3/0 p(A) :- narrow(A)."
		steps        = `:- modeh(1, p(+t)). :- modeb(1, next(+t, -t)). :- modeb(1, end(+t)).
			next(a, b). next(b, c). next(d, e). next(e, f). next(x, y). next(y, z). end(c). end(f). `
		owners = ":- modeh(1, p(+t)). has(a, 1). has(a, 2). has(b, 3). has(b, 2). "
	)
	for name, c := range map[string]struct {
		background, positives, negatives string
		want                             []string
	}{
		"no noise":    {noisy, six, rest, []string{narrow}},
		"noise":       {noisy + ":- set(noise, 2).", six, rest, []string{wide}},
		"minacc":      {noisy + ":- set(noise, 2), set(minacc, 0.8).", six, rest, []string{narrow}},
		"minpos":      {noisy + ":- set(minpos, 4).", six, rest, nil},
		"compression": {noisy + ":- set(noise, 2), set(evalfn, compression).", six, rest, []string{wide}},
		"laplace":     {noisy + ":- set(noise, 2), set(evalfn, laplace).", six, rest, []string{narrow}},
		"small m":     {noisy + ":- set(noise, 2), set(evalfn, mestimate), set(m, 1).", six, rest, []string{narrow}},
		"large m":     {noisy + ":- set(noise, 2), set(evalfn, mestimate), set(m, 100).", six, rest, []string{wide}},
		"prune":       {noisy + ":- set(noise, 2). prune((_ :- wide(_))).", six, rest, []string{narrow}},
		"a constraint refuses a clause but not its refinements": {
			noisy + "false :- hypothesis(_, narrow(_), _).", six, rest, []string{"3/0 p(A) :- wide(A), narrow(A)."},
		},
		"a constraint may call the target": {
			noisy + ":- set(noise, 2). false :- p(8).", six, rest, []string{narrow},
		},
		"two layers":   {steps, "p(a). p(d).", "p(x).", []string{"1/0 p(a).", "1/0 p(d)."}},
		"three layers": {steps + ":- set(i, 3).", "p(a). p(d).", "p(x).", []string{"2/0 p(A) :- next(A, B), next(B, C), end(C)."}},
		"clauselength": {steps + ":- set(i, 3), set(clauselength, 3), set(minpos, 2).", "p(a). p(d).", "p(x).", nil},
		"recall 1":     {owners + ":- modeb(1, has(+t, #n)).", "p(a). p(b).", "p(x).", []string{"1/0 p(a).", "1/0 p(b)."}},
		"recall 2":     {owners + ":- modeb(2, has(+t, #n)).", "p(a). p(b).", "p(x).", []string{"2/0 p(A) :- has(A, 2)."}},
		"negation": {
			":- modeh(1, p(+t)). :- modeb(1, not(q(+t))). q(x).", "p(a). p(b).", "p(x).", []string{"2/0 p(A) :- not(q(A))."},
		},
		"places inside terms": {
			":- modeh(1, p(box(+t))). :- modeb(1, tag(+t, is(#kind))). tag(a, is(k)). tag(b, is(k)). tag(x, k).",
			"p(box(a)). p(box(b)).", "p(box(x)).", []string{"2/0 p(box(A)) :- tag(A, is(k))."},
		},
		"determinations keep two targets apart": {
			`:- modeh(1, p(+t)), modeh(1, q(+t)), modeb(1, r(+t)), modeb(1, s(+t)).
			:- determination(p/1, s/1), determination(q/1, r/1). r(a). r(b). s(a). s(b).`,
			"p(a). p(b). q(a). q(b).", "p(x). q(x).", []string{"2/0 p(A) :- s(A).", "2/0 q(A) :- r(A)."},
		},
		"recursion whose first seed comes before the base case": {
			":- mode(*, last(+list, +item)). :- mode(1, +list = [-item|-list]). :- mode(1, +list = [+item]). :- set(i, 3), set(clauselength, 3).",
			"last([a,b,c,d], d). last([b,c,d], d). last([c,d], d). last([d], d). last([e], e). last([f,f,g,e], e).",
			"last([a,b], a). last([a,b,c], b). last([], a). last([a], b).",
			[]string{"2/0 last(A, B) :- A=[B].", "4/0 last(A, B) :- A=[_|D], last(D, B)."},
		},
		"recursion whose base case is a fact": {
			":- mode(1, even(+n)). :- modeb(1, +n = s(-n)). :- set(i, 3).",
			"even(s(s(s(s(0))))). even(s(s(0))). even(0). even(s(s(s(s(s(s(0))))))).",
			"even(s(0)). even(s(s(s(0)))). even(s(s(s(s(s(0)))))).",
			[]string{"1/0 even(0).", "3/0 even(A) :- A=s(B), B=s(C), even(C)."},
		},
		"examples do not prove each other in a circle": {
			":- mode(1, p(+t, +t)). :- set(minpos, 2).", "p(a, b). p(b, a). p(c, d). p(d, c).", "p(a, c).", nil,
		},
	} {
		t.Run(name, func(t *testing.T) {
			task, warnings := load(t, c.background, c.positives, c.negatives)
			assert.Empty(t, warnings)
			theory := induce(t, task)
			assert.Equal(t, c.want, lines(theory))
			assert.Equal(t, !strings.Contains(strings.Join(c.want, ""), ":-"), len(theory.Reasons) > 0)
		})
	}
}

func TestStrategiesRefineInDifferentOrders(t *testing.T) {
	// Negatives covered: good 2, poor 2, any 5; good and poor 1. No clause is good enough.
	task, _ := load(t, `:- modeh(1, p(+n)). :- modeb(1, poor(+n)). :- modeb(1, good(+n)). :- modeb(1, any(+n)).
		good(N) :- N < 7. poor(N) :- N > 0, N < 10. any(_).`,
		"p(1). p(2).", "p(0). p(5). p(9). p(10). p(12).")
	for strategy, want := range map[ilp.Strategy]string{
		ilp.BreadthFirst: "; poor; good; any; poor good; poor any; good any",
		ilp.DepthFirst:   "; poor; poor good; poor any; good; good any; any",
		ilp.BestFirst:    "; poor; poor good; good; poor any; good any; any",
	} {
		var refined []string
		task.Settings.Search = strategy
		task.Bias = func(clause ilp.Clause) ilp.Verdict {
			var names []string
			for _, literal := range clause.Body[:max(len(clause.Body)-1, 0)] {
				names = append(names, literal.Predicate)
			}
			refined = append(refined, strings.Join(names, " "))
			return ilp.Complete
		}
		_, err := ilp.Induce(t.Context(), task)
		require.NoError(t, err)
		assert.Equal(t, want, strings.Join(slices.Compact(refined)[:7], "; "), strategy)
	}
}

func TestEverySearchIsBounded(t *testing.T) {
	task, _ := load(t, `:- modeh(1, p(+n)). :- modeb(1, loops(+n)). :- modeb(*, above(+n, #n)). :- modeb(1, breaks(+n)).
		:- set(nodes, 2), set(i, 1), set(inferences, 5000).
		loops(N) :- loops(N). breaks(N) :- N > zero. above(N, M) :- between(N, inf, M).`, "p(1). p(2).", "p(0).")
	theory := induce(t, task)
	assert.LessOrEqual(t, theory.Clauses, 2*2)
	warnings := strings.Join(theory.Warnings, "\n")
	assert.Contains(t, warnings, "given up after 5000 inferences")
	assert.Contains(t, warnings, "the background raised an error")
	assert.Contains(t, warnings, "stopped at nodes = 2")
	assert.Contains(t, warnings, "only the first 1000 answers of above/2")
}

func TestCancellation(t *testing.T) {
	task := graphTask(t, 1, true)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	task.Bias = func(clause ilp.Clause) ilp.Verdict {
		if len(clause.Body) == 2 {
			cancel()
		}
		return ilp.Complete
	}
	_, err := ilp.Enumerate(ctx, task)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestBadTasks(t *testing.T) {
	for want, spoil := range map[string]func(*ilp.Task){
		"start from DefaultSettings": func(task *ilp.Task) { task.Settings = ilp.Settings{} },
		"no head mode":               func(task *ilp.Task) { task.Modes = task.Modes[1:] },
		"cannot be a mode":           func(task *ilp.Task) { task.Modes[1] = ilp.Mode{} },
		"cannot be an example":       func(task *ilp.Task) { task.Positives[0] = term.Var("X") },
	} {
		task, _ := load(t, twoCars, "p(t).", "")
		spoil(&task)
		_, err := ilp.Induce(t.Context(), task)
		assert.ErrorContains(t, err, want)
	}
}

func TestCrossValidationDoesNotSeeTheTestFold(t *testing.T) {
	// q explains three positives; the fourth can only be memorised.
	task, _ := load(t, ":- modeh(1, p(+t)). :- modeb(1, q(+t)). q(a). q(b). q(c).", "p(a). p(b). p(c). p(d).", "p(x). p(y).")
	training, err := ilp.Evaluate(t.Context(), task, induce(t, task))
	require.NoError(t, err)
	assert.Equal(t, ilp.Confusion{TruePositives: 4, TrueNegatives: 2}, training)
	held, err := ilp.CrossValidate(t.Context(), task, 4)
	require.NoError(t, err)
	assert.Equal(t, ilp.Confusion{TruePositives: 3, FalseNegatives: 1, TrueNegatives: 2}, held)
}
