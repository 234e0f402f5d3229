package ilp_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog"
)

func loadFolder(t *testing.T, background, examples, bias string) (task ilp.Task, warnings []string) {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{"bk.pl": background, "exs.pl": examples, "bias.pl": bias} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	task, err := ilp.Load(t.Context(), folder, prolog.Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	require.NoError(t, err)
	task.Settings.Nodes = 500
	return task, warnings
}

const (
	listBackground = `head([H|_], H). tail([_|T], T). empty([]). zero(0). cons(H, T, [H|T]). next(A, B) :- B is A + 1.
		even(A) :- A mod 2 =:= 0. odd(A) :- A mod 2 =:= 1.`
	listBias = `enable_recursion. head_pred(f, 2). direction(f, (in, out)).
		body_pred(P, 1) :- test(P). type(P, (item,)) :- test(P). direction(P, (in,)) :- test(P). test(even; odd).
		body_pred(head, 2). type(head, (list, item)). direction(head, (in, out)).
		body_pred(tail, 2). type(tail, (list, list)). direction(tail, (in, out)).
		body_pred(next, 2). type(next, (item, item)). direction(next, (in, out)).
		body_pred(cons, 3). type(cons, (item, list, list)). direction(cons, (in, in, out)).
		body_pred(empty, 1). type(empty, (list,)). direction(empty, (out,)).
		body_pred(zero, 1). type(zero, (item,)). direction(zero, (out,)). `
)

// listExamples gives each of some random lists its own answer, and another's as a negative.
func listExamples(seed uint64, count int, answer func([]int) string) (text string) {
	source, last := rand.New(rand.NewPCG(seed, 1)), answer([]int{2, 1})
	for range count {
		list := make([]int, 3+source.IntN(12))
		for at := range list {
			list[at] = source.IntN(50)
		}
		if text += fmt.Sprintf("pos(f(%s, %s)).\n", listOf(list), answer(list)); answer(list) != last {
			text += fmt.Sprintf("neg(f(%s, %s)).\n", listOf(list), last)
		}
		last = answer(list)
	}
	return text
}

func listOf(items []int) string { return strings.ReplaceAll(fmt.Sprint(items), " ", ",") }

func TestRecursiveProgramsFromAFewLongExamples(t *testing.T) {
	for name, c := range map[string]struct {
		kind   string
		answer func([]int) string
		size   int
	}{
		"length":           {"item", func(l []int) string { return fmt.Sprint(len(l)) }, 7},
		"last":             {"item", func(l []int) string { return fmt.Sprint(l[len(l)-1]) }, 7},
		"all but the last": {"list", func(l []int) string { return listOf(l[:len(l)-1]) }, 8},
		"the odd ones": {"list", func(l []int) string {
			return listOf(slices.DeleteFunc(slices.Clone(l), func(n int) bool { return n%2 == 0 }))
		}, 13},
	} {
		t.Run(name, func(t *testing.T) {
			bias := listBias + "type(f, (list, " + c.kind + "))."
			task, warnings := loadFolder(t, listBackground, listExamples(1, 8, c.answer), bias)
			assert.Empty(t, warnings)
			theory, size := induce(t, task), 0
			for _, rule := range theory.Rules {
				size += 1 + len(rule.Clause.Body)
			}
			assert.Equal(t, c.size, size, lines(theory))
			unseen, _ := loadFolder(t, listBackground, listExamples(2, 40, c.answer), bias)
			assert.Equal(t, verdicts{strings.Repeat("1", len(unseen.Positives)), strings.Repeat("0", len(unseen.Negatives))}, inSWI(t, listBackground, unseen, theory))
		})
	}
}

// shelves has positives with a red book beside a thick one, or with a green thin one. Every so many labels are wrong.
func shelves(t *testing.T, wrong int) ilp.Task {
	t.Helper()
	source := rand.New(rand.NewPCG(3, 3))
	var background, examples strings.Builder
	for shelf := range 200 {
		holds, wasRed := false, false
		for book := 4 * shelf; book < 4*shelf+4; book++ {
			colour, isThick := []string{"red", "green", "blue", "grey", "white"}[source.IntN(5)], source.IntN(2) == 0
			fmt.Fprintf(&background, "has(s%d, %d). %s(%d). %s(%d).\n", shelf, book, colour, book, map[bool]string{true: "thick", false: "thin"}[isThick], book)
			if book%4 > 0 {
				fmt.Fprintf(&background, "beside(%d, %d).\n", book-1, book)
			}
			holds, wasRed = holds || wasRed && isThick || colour == "green" && !isThick, colour == "red"
		}
		fmt.Fprintf(&examples, "%s(f(s%d)).\n", map[bool]string{true: "pos", false: "neg"}[holds != (shelf%wrong == wrong-1)], shelf)
	}
	task, warnings := loadFolder(t, background.String(), examples.String(), `head_pred(f, 1). type(f, (shelf,)). body_pred(has, 2). type(has, (shelf, book)).
		body_pred(beside, 2). type(beside, (book, book)). look(red; green; blue; grey; white; thick; thin). body_pred(P, 1) :- look(P). type(P, (book,)) :- look(P).
		:- clause(C), #count{V : var_type(C, V, shelf)} != 1.`)
	assert.Empty(t, warnings)
	task.Settings.Nodes = 150
	return task
}

func predicatesOf(theory ilp.Theory) (bodies []string) {
	for _, rule := range theory.Rules {
		var names []string
		for _, literal := range rule.Clause.Body {
			names = append(names, literal.Predicate)
		}
		slices.Sort(names)
		bodies = append(bodies, strings.Join(names, " "))
	}
	return bodies
}

func TestNoiseIsLeftUnexplained(t *testing.T) {
	for _, wrong := range []int{1000, 10} {
		task := shelves(t, wrong)
		task.Settings.Threads = 1
		theory := induce(t, task)
		assert.ElementsMatch(t, []string{"beside has red thick", "green has thin"}, predicatesOf(theory), wrong)
		task.Settings.Threads = 3
		assert.Equal(t, lines(theory), lines(induce(t, task)))
	}
}

func TestAStoppedSearchGivesItsBestSoFar(t *testing.T) {
	stopAfter := func(task ilp.Task, reports int) ilp.Theory {
		stop := make(chan struct{})
		task.Stop, task.Progress = stop, func(string, int, int) {
			if reports--; reports == 0 {
				close(stop)
				time.Sleep(100 * time.Millisecond)
			}
		}
		theory := induce(t, task)
		assert.Contains(t, theory.Warnings, "the search was stopped early: this is the best theory so far")
		return theory
	}
	task := shelves(t, 10)
	task.Settings.Nodes = 1 << 30
	assert.Contains(t, predicatesOf(stopAfter(task, 300)), "green has thin")
	task, _ = load(t, ":- modeh(1, p(+t)), modeb(1, q(+t)), modeb(1, r(+t)). q(a). q(b). r(c). r(d).", "p(a). p(b). p(c). p(d).", "p(x).")
	assert.Equal(t, []string{"2/0 p(A) :- q(A)."}, lines(stopAfter(task, 2)))
}

func TestInvention(t *testing.T) {
	task, _ := loadFolder(t, "rail(1, 2). rail(2, 3). road(3, 4). road(4, 5). rail(5, 6).",
		"pos(two(A, B)) :- between(1, 4, A), B is A + 2. neg(two(1, 2)). neg(two(3, 4)). neg(two(1, 4)). neg(two(2, 5)). neg(two(1, 6)). neg(two(4, 5)).",
		"enable_pi. max_body(2). head_pred(two, 2). body_pred(rail, 2). body_pred(road, 2).")
	assert.Equal(t, []string{"4/0 two(A, B) :- inv1(A, C), inv1(C, B).", "3/0 inv1(A, B) :- rail(A, B).", "3/0 inv1(A, B) :- road(A, B)."}, lines(induce(t, task)))

	task, _ = loadFolder(t, "up(A, B) :- B is A + 1.", "pos(f(0, 9)). pos(f(3, 12)). neg(f(0, 3)).",
		"enable_pi. max_body(3). max_vars(4). head_pred(f, 2). body_pred(up, 2). direction(f, (in, out)). direction(up, (in, out)).")
	assert.Equal(t, []string{"2/0 f(A, B) :- inv1(A, C), inv1(C, D), inv1(D, B).", "2/0 inv1(A, B) :- up(A, C), up(C, D), up(D, B)."}, lines(induce(t, task)))
}

func TestAnyTaskMayAskForAWholeProgram(t *testing.T) {
	const declarations = `:- modeh(1, kind(+t, #kind)), modeb(*, legs(+t, #n)), modeb(1, barks(+t)), set(search, program), set(nodes, 50).
		legs(a, 2). legs(b, 2). legs(c, 4). legs(d, 4). barks(c). barks(d). `
	positives, negatives := "kind(a, bird). kind(b, bird). kind(c, dog). kind(d, dog).", "kind(a, dog). kind(c, bird)."
	task, _ := load(t, declarations+"prune((_ :- legs(_, 4))).", positives, negatives)
	assert.ElementsMatch(t, []string{"2/0 kind(A, bird) :- legs(A, 2).", "2/0 kind(A, dog) :- barks(A)."}, lines(induce(t, task)))
}

func TestCoveringFallsBackOnAProgramThatEnds(t *testing.T) {
	task, _ := load(t, ":- mode(1, below(+n, +n)), modeb(1, succ(+n, -n)).", "below(3, 4). below(0, 1). below(1, 6). below(2, 9). below(4, 8).", "below(5, 2). below(3, 3).")
	theory := induce(t, task)
	assert.Equal(t, []string{"2/0 below(A, B) :- succ(A, B).", "3/0 below(A, B) :- succ(C, B), below(A, C)."}, lines(theory))
	assert.Contains(t, strings.Join(theory.Warnings, ""), "from its output to its input")
}
