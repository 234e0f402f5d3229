package ilp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
)

const (
	pets = `:- modeh(1, p(+t)), modeb(1, big(+t)), modeb(*, owns(+t, -pet)), modeb(1, cat(+pet)), modeb(1, black(+pet)).
		big(a). big(b). big(x). owns(a, 1). owns(b, 2). owns(c, 3). owns(x, 4). owns(x, 5). owns(y, 6).
		cat(1). cat(2). cat(3). cat(4). black(1). black(2). black(3). black(5). `
	owners, others = "p(a). p(b). p(c).", "p(x). p(y)."
	blackCat       = "3/0 p(A) :- owns(A, B), cat(B), black(B)."
)

func TestAlephsMethods(t *testing.T) {
	const kinds = `:- modeh(1, kind(+t, -k)), modeb(1, wet(+t)), modeb(*, part(+t, -p)), modeb(1, long(+p)), set(lookahead, 2), set(minpos, 2).
		wet(a). wet(b). part(a, 1). part(c, 2). part(c, 3). part(d, 4). part(e, 5). part(f, 6). long(1). long(3). long(4). `
	const sorted = "kind(a, fish). kind(b, fish). kind(c, bird). kind(d, bird). kind(e, worm). kind(f, worm)."
	const line = `fit([[X1, X2|_], _], [[Y1, Y2|_], _], Slope) :- !, Slope is (Y2 - Y1) // (X2 - X1). fit(X, Y, Slope) :- integer(Slope), Y is Slope * X. `
	for name, c := range map[string]struct {
		background, positives, negatives string
		want                             []string
	}{
		"lazy evaluation": {
			":- modeh(1, p(+x, +y)), modeb(1, fit(+x, +y, #n)), lazy_evaluate(fit/3), positive_only(fit/3). " + line,
			"p(1, 2). p(3, 6). p(4, 8).", "p(2, 5).", []string{"3/0 p(A, B) :- fit(A, B, 2)."},
		},
		"a lazy literal sees the negatives, and variables of the body": {
			`:- modeh(1, p(+t)), modeb(1, size(+t, -n)), modeb(1, over(+n, #n)), lazy_evaluate(over/2).
			over([_, Ns], Most) :- !, max_list(Ns, Most). over(N, Most) :- N > Most. size(a, 9). size(b, 7). size(x, 4). size(y, 2).`,
			"p(a). p(b).", others, []string{"2/0 p(A) :- size(A, B), over(B, 4)."},
		},
		"refine/2": {
			pets + `:- set(refine, user). refine(false, p(_)). refine(p(X), (p(X) :- owns(X, _))).
			refine((p(X) :- owns(X, Y)), (p(X) :- owns(X, Y), \+ (owns(X, Z), Z \== Y), cat(Y))).`,
			owners, others, []string{`3/0 p(A) :- owns(A, B), \+ (owns(A, C), C\==B), cat(B).`},
		},
		"cost/3": {
			pets + `:- set(evalfn, user), set(noise, 1), set(minpos, 2). cost((_ :- Body), [P, _, L], Cost) :- ( Body = big(_) -> Cost = -100 ; Cost is L - P ).`,
			owners, others, []string{"2/1 p(A) :- big(A)."},
		},
		"minscore":               {pets + ":- set(minscore, 4), set(minpos, 2).", owners, others, nil},
		"minscore, if it is met": {pets + ":- set(minscore, 3).", owners, others, []string{blackCat}},
		"the first seed": {
			":- modeh(1, p(+t)), modeb(1, q(+t)), modeb(1, r(+t)), set(minpos, 2). q(a). q(b). r(b). r(c). r(d).", "p(a). p(b). p(c). p(d).", others,
			[]string{"2/0 p(A) :- q(A).", "3/0 p(A) :- r(A)."},
		},
		"samplesize": {
			":- modeh(1, p(+t)), modeb(1, q(+t)), modeb(1, r(+t)), set(minpos, 2), set(samplesize, 4). q(a). q(b). r(b). r(c). r(d).", "p(a). p(b). p(c). p(d).", others,
			[]string{"3/0 p(A) :- r(A)."},
		},
		"gsat":   {pets + ":- set(search, rls).", owners, others, []string{blackCat}},
		"wsat":   {pets + ":- set(search, rls), set(rls_type, wsat).", owners, others, []string{blackCat}},
		"anneal": {pets + ":- set(search, rls), set(rls_type, anneal).", owners, others, []string{blackCat}},
		"rrr":    {pets + ":- set(search, rls), set(rls_type, rrr).", owners, others, []string{blackCat}},
		"scs":    {pets + ":- set(search, scs).", owners, others, []string{blackCat}},
		"abduction": {
			`:- modeh(1, flies(+t)), modeh(1, bird(+t)), modeb(1, feathered(+t)), abducible(bird/1), set(abduce, true).
			flies(X) :- bird(X), \+ heavy(X). feathered(a). feathered(b). feathered(x). heavy(x).`,
			"flies(a). flies(b).", "flies(x). flies(y).", []string{"2/0 bird(A) :- feathered(A)."},
		},
		"a variable in a positive": {":- modeh(1, p(+t, #u)), modeh(1, p(+t, +u)), modeb(1, q(+t)). q(a). q(b).", "p(a, _). p(b, _). p(c, X).", "p(x, y).", []string{"2/0 p(A, _) :- q(A).", "1/0 p(c, _)."}},
		"no instance of a negative is covered": {
			":- modeh(1, p(+t, +u)), modeb(1, q(+u)), modeb(1, r(+t)). q(1). r(a). r(b).", "p(a, 1). p(b, 1).", "p(x, _).", []string{"2/0 p(A, _) :- r(A)."},
		},
		"a tree": {kinds + ":- set(tree_type, classification).", sorted, "", []string{
			"2/0 kind(A, fish) :- wet(A).", `2/0 kind(A, bird) :- part(A, B), long(B), \+wet(A).`, `2/0 kind(A, worm) :- \+wet(A), \+ (part(A, B), long(B)).`,
		}},
		"mingain": {kinds + ":- set(tree_type, classification), set(mingain, 1).", sorted, "", []string{"2/0 kind(_, fish)."}},
		"a split that changes no class is pruned": {
			kinds + ":- set(tree_type, classification), set(prune_tree, true), set(lookahead, 1).", "kind(a, x). kind(b, y). kind(c, x). kind(d, x). kind(e, x). kind(f, x).", "", []string{"5/0 kind(_, x)."},
		},
		"a regression tree": {kinds + ":- set(tree_type, regression), set(mingain, 1).", "kind(a, 1). kind(b, 2). kind(c, 9). kind(d, 9).", "", []string{
			"2/0 kind(A, 1.5) :- wet(A).", `2/0 kind(A, 9.0) :- \+wet(A).`,
		}},
		"a model tree": {
			":- modeh(1, f(+x, -y)), modeb(1, small(+x)), modeb(1, fit(+x, -y, #n)), model(fit/3), set(tree_type, model), set(minpos, 2). small(X) :- X < 3. " + line,
			"f(1, 2). f(2, 4). f(3, 15). f(4, 20).", "", []string{"2/0 f(A, B) :- small(A), fit(A, B, 2).", `2/0 f(A, B) :- \+small(A), fit(A, B, 5).`},
		},
		"constraints": {
			":- modeh(1, false), modeb(*, day(-d)), modeb(1, sky(+d, #s)), modeb(1, dry(+d)), set(clauselength, 4). day(1). day(2). day(3). sky(1, blue). sky(2, grey). sky(3, blue). dry(1).",
			"", "", []string{"0/0 false :- day(A), sky(A, blue), sky(A, grey).", "0/0 false :- day(A), sky(A, grey), dry(A)."},
		},
		"declarations may be computed, and the background may have a set/2 of its own": {
			"declare(P) :- G =.. [P, +t], modeb(1, G). :- modeh(1, p(+t)), forall(member(P, [r, q]), declare(P)), N is 1 + 1, set(clauselength, N), set(nodes, +inf), set(minpos, 0)." +
				" set(a, 1). set(b, 1). q(X) :- set(X, _), setting(clauselength, 2). r(x).", "p(a). p(b).", others, []string{"2/0 p(A) :- q(A)."},
		},
	} {
		t.Run(name, func(t *testing.T) {
			task, warnings := load(t, c.background, c.positives, c.negatives)
			assert.Empty(t, warnings)
			assert.Equal(t, c.want, lines(induce(t, task)))
		})
	}
}

func TestARegressionTreeIsScoredByItsError(t *testing.T) {
	task, _ := load(t, ":- modeh(1, f(+t, -n)), set(tree_type, regression).", "f(a, 1). f(b, 5).", "")
	c, err := ilp.Evaluate(t.Context(), task, induce(t, task))
	require.NoError(t, err)
	assert.Equal(t, ilp.Confusion{TruePositives: 2, Numeric: true, SquaredError: 8}, c)
}

func TestFeaturesDifferInWhatTheyCover(t *testing.T) {
	task, _ := load(t, pets+":- set(noise, 1), set(max_features, 3).", owners, others)
	theory, err := ilp.Enumerate(t.Context(), task)
	require.NoError(t, err)
	var table strings.Builder
	require.NoError(t, ilp.WriteFeatures(t.Context(), &table, task, theory))
	assert.Equal(t, `example,"p(A) :- owns(A, B), cat(B), black(B).","p(A) :- owns(A, B), cat(B).",p(A) :- big(A).,class
p(a),1,1,1,positive
p(b),1,1,1,positive
p(c),1,1,0,positive
p(x),0,1,1,negative
p(y),0,0,0,negative
`, table.String())
}

func TestModesAreInferredFromDeterminations(t *testing.T) {
	task, warnings := load(t, `:- determination(p/1, owns/2), determination(p/1, colour/2). owns(a, 1). owns(b, 2). owns(x, 3). colour(1, red). colour(2, red). colour(3, blue).`, "p(a). p(b).", "p(x).")
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "modeh(*, p(+type1)), modeb(*, colour(+type2, #type3)), modeb(*, owns(+type1, -type2))")
	assert.Equal(t, []string{"2/0 p(A) :- owns(A, B), colour(B, red)."}, lines(induce(t, task)))
}

func TestEveryBadClauseIsReported(t *testing.T) {
	task, warnings := load(t, pets+strings.Repeat("\nbad(a b).", 30)+"\n:- stray.\n:- modeb(0, big(+t)).", owners+"\np(d e).\n42.", others)
	require.Len(t, warnings, 34)
	assert.Contains(t, warnings[29], "task.b:33:")
	assert.Contains(t, warnings[30], "task.b:34: unknown procedure stray/0")
	assert.Contains(t, warnings[31], "task.b:35: the recall")
	assert.Contains(t, warnings[33], "task.f:3: 42 cannot be an example")
	assert.Equal(t, []string{blackCat}, lines(induce(t, task)))
}

func TestTheComparisonsOfCLPFDRunBothWays(t *testing.T) {
	task, warnings := load(t, ":- use_module(library(clpfd)).\n:- modeh(1, p(+t)).\ndouble(X, Y) :- X #> 0, Y #= 2*X + 1.", "p(a).", "")
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "task.b:1: library(clpfd) is missing")
	for goal, holds := range map[string]bool{
		"double(3, Y), Y == 7": true, "double(X, 7), X == 3": true, "double(_, 8)": false, "double(_, -1)": false,
		"double(X, Y), Y = 5, X == 2": true, "X*X #= 4, X = 3": false, "X #\\= 2, X = 2": false,
	} {
		solutions := task.Background.Query(t.Context(), goal)
		assert.Equal(t, holds, solutions.Next(), goal)
		require.NoError(t, solutions.Err())
		solutions.Close()
	}
}
