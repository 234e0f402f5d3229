package projector

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// exampleTask returns the example, a third of its gold as anchors, and rules learned from all of it.
func exampleTask(t *testing.T) (bitext.Corpus, []bitext.Links, *rules.Set) {
	t.Helper()
	data, random := testcorpus.Example(t), rand.New(rand.NewPCG(1, 2))
	set, err := rules.Learn(t.Context(), data.Corpus, nil, rules.Options{Gold: data.Reference})
	require.NoError(t, err)
	var anchors []bitext.Links
	for _, gold := range data.Gold {
		anchors = append(anchors, gold.Sure.Filter(func(bitext.Link) bool { return random.IntN(3) == 0 }))
	}
	return data.Corpus, anchors, set
}

// randomRules returns conjunctions of facts that branch, loop back and mix the sides.
func randomRules(t *testing.T) *rules.Set {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(list ...string) string { return list[random.IntN(len(list))] }
	var text strings.Builder
	for range 1500 {
		words, body := []string{"A", "B"}, []string{"anchor(A, B)"}
		for range 1 + random.IntN(4) {
			old, fresh := pick(words...), fmt.Sprint("W", len(words))
			switch relation := pick("det", "det", "nsubj", "obj", "amod", "lacking"); random.IntN(8) {
			case 0:
				body = append(body, fmt.Sprintf(pick("upos(%s, noun)", "feat(%s, 'Number=Plur')", "lemma(%s, le)", "form(%s, 'The')", "det(%s, _)"), old))
			case 1:
				body = append(body, fmt.Sprintf("%s(%s, %s)", relation, old, pick(words...)))
			default:
				words, body = append(words, fresh), append(body, fmt.Sprintf(pick("%s(%s, %s)", "%[1]s(%[3]s, %[2]s)"), relation, old, fresh))
			}
		}
		random.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
		fmt.Fprintf(&text, "%% covers %d of 100\nalignment(%s, %s) :- %s.\n", random.IntN(100), pick(words...), pick(words...), strings.Join(body, ", "))
	}
	set, err := rules.Read(parsers.Input{Name: "random.pl", Reader: strings.NewReader(text.String())}, parsers.Options{})
	require.NoError(t, err)
	return set
}

func TestJoinsEqualTheEngine(t *testing.T) {
	corpus, anchors, learned := exampleTask(t)
	for _, set := range []*rules.Set{learned, randomRules(t)} {
		explain := set == learned // a rule that branches has several proofs, and either may be kept
		compiled, err := New(t.Context(), set, Options{Explain: explain})
		require.NoError(t, err)
		engine, err := New(t.Context(), set, Options{Explain: explain, engineOnly: true})
		require.NoError(t, err)
		assert.Greater(t, len(set.Rules)-len(compiled.program.rules), 40, "rules compiled")
		projected := 0
		for k, pair := range corpus {
			want, err := engine.Project(t.Context(), k, pair, anchors[k])
			require.NoError(t, err)
			got, err := compiled.Project(t.Context(), k, pair, anchors[k])
			require.NoError(t, err)
			require.Equal(t, want, got, "pair %d", k)
			projected += len(got.Links) - len(anchors[k])
		}
		assert.Greater(t, projected, 100)
		assert.Equal(t, rawSolutions(t, engine, corpus, anchors), rawSolutions(t, compiled, corpus, anchors))
	}
}

func rawSolutions(t *testing.T, p *Projector, corpus bitext.Corpus, anchors []bitext.Links) (solutions []string) {
	t.Helper()
	for k, pair := range corpus {
		links, err := p.Raw(t.Context(), k, pair, anchors[k])
		require.NoError(t, err)
		for _, link := range links {
			fact := facts.OfLink(facts.Alignment, k, link)
			solutions = append(solutions, fact.First+"-"+fact.Second)
		}
	}
	return solutions
}

func TestRawEqualsSWIProlog(t *testing.T) {
	corpus, anchors, learned := exampleTask(t)
	var factFile, ruleFile bytes.Buffer
	writer := facts.NewWriter(&factFile)
	for k, pair := range corpus {
		require.NoError(t, writer.Write(pair, anchors[k]))
	}
	require.NoError(t, learned.Write(&ruleFile))
	ruleFile.WriteString(`
		alignment(S, T) :- anchor(A, B), below(A, S), below(B, T), upos(S, U), upos(T, U), \+ anchor(S, _).
		alignment(S, T) :- anchor(A, B), (vocative(A, S) ; obl(A, S)), findall(D, obl(B, D), [T]).
		:- table below/2.
		below(H, D) :- below(H, X), below(X, D).
		below(H, D) :- member(R, [obj, nmod, amod]), call(R, H, D).`)
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(dir+"/facts.pl", factFile.Bytes(), 0o600))
	require.NoError(t, os.WriteFile(dir+"/rules.pl", ruleFile.Bytes(), 0o600))
	want := strings.Fields(testenv.SWIProlog(t, "setof(S-T, alignment(S, T), All), forall(member(L, All), writeln(L))", dir+"/facts.pl", dir+"/rules.pl"))

	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: &ruleFile}, parsers.Options{})
	require.NoError(t, err)
	p, err := New(t.Context(), set, Options{})
	require.NoError(t, err)
	assert.Len(t, p.program.rules, 2, "all learned rules are compiled")
	assert.Greater(t, len(want), 200)
	assert.ElementsMatch(t, want, rawSolutions(t, p, corpus, anchors))
}

func TestISOFilesLoadInGNUPrologInEitherOrder(t *testing.T) {
	corpus, anchors, learned := exampleTask(t)
	corpus[0].Target.Words[0] = "zéro\u200b'"
	own, err := rules.Read(parsers.Input{Name: "own.pl", Reader: strings.NewReader(`
		alignment(S, T) :- anchor(A, B), next_word(A, S), next_word(B, T), governs(_, S), \+ reparandum(S, _), \+ flat_foreign(S, _).
		alignment(S, T) :- lemma(T, être), anchor(A, B), cop(B, T), cop(A, S).
		det(none, none).`)}, parsers.Options{})
	require.NoError(t, err)
	learned.Rules, learned.Background = append(learned.Rules, own.Rules...), own.Background

	var factFile, ruleFile bytes.Buffer
	writer := facts.NewISOWriter(&factFile)
	for k, pair := range corpus {
		require.NoError(t, writer.Write(pair, anchors[k]))
	}
	require.NoError(t, learned.WriteISO(&ruleFile, func(err error) { t.Error(err) }))
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(dir+"/facts.pl", factFile.Bytes(), 0o600))
	require.NoError(t, os.WriteFile(dir+"/rules.pl", ruleFile.Bytes(), 0o600))

	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: &ruleFile}, parsers.Options{})
	require.NoError(t, err)
	p, err := New(t.Context(), set, Options{})
	require.NoError(t, err)
	want := rawSolutions(t, p, corpus, anchors)
	require.Greater(t, len(want), 200)
	const goal = "setof(S-T, alignment(S, T), All), (member(L, All), write(link(L)), nl, fail ; halt)"
	for _, files := range [][2]string{{"facts.pl", "rules.pl"}, {"rules.pl", "facts.pl"}} {
		command := exec.CommandContext(t.Context(), testenv.Program(t, "gprolog"), "--consult-file", files[0], "--consult-file", files[1], "--entry-goal", goal)
		command.Dir = dir
		output, err := command.CombinedOutput()
		require.NoError(t, err, string(output))
		assert.NotRegexp(t, "warning|error", string(output))
		var got []string
		for _, match := range regexp.MustCompile(`link\((.*)\)`).FindAllStringSubmatch(string(output), -1) {
			got = append(got, match[1])
		}
		assert.ElementsMatch(t, want, got, files)
	}
}

// randomTheory returns clauses of every kind, in the language of a theory and a little beyond.
func randomTheory(t *testing.T) *rules.Set {
	t.Helper()
	random := rand.New(rand.NewPCG(5, 6))
	pick := func(list ...string) string { return list[random.IntN(len(list))] }
	var text strings.Builder
	text.WriteString(`
		listed(W, small) :- form(W, F), memberchk(F, [the, 'The', le, la]).
		listed(W, small) :- upos(W, U), memberchk(U, [det, adp]).
		listed(W, other) :- lemma(W, L), memberchk(L, [be, de]).
	`)
	for range 400 {
		ends, body := [2]string{"A", "B"}, []string{"anchor(A, B)"}
		if random.IntN(5) == 0 {
			ends, body = [2]string{"S", "T"}, []string{pick("upos(S, verb)", "lemma(S, be)"), pick("upos(T, aux)", "det(_, T)")}
		}
		words := ends[:]
		for range random.IntN(4) {
			side, fresh := random.IntN(2), fmt.Sprint("W", len(body))
			body = append(body, fmt.Sprintf(pick("%s(%s, %s)", "%[1]s(%[3]s, %[2]s)"), pick("governs", "next_word", "det"), ends[side], fresh))
			words, ends[side] = append(slices.Clone(words), fresh), fresh
		}
		for range random.IntN(3) {
			body = append(body, fmt.Sprintf(pick("listed(%[1]s, small)", "listed(%[1]s, other)", "nsubj(_, %[1]s)", `%s \== %s`, "next_word(%s, %s)", "governs(%s, %s)"), pick(words...), pick(words...)))
		}
		if random.IntN(8) == 0 {
			random.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
		}
		kind := pick("alignment", "misalignment", "must_align", "never_align")
		if kind != "alignment" && random.IntN(8) == 0 {
			ends[random.IntN(2)] = "_"
		}
		if random.IntN(4) == 0 {
			text.WriteString("% weight 1; correction\n")
		}
		fmt.Fprintf(&text, "%s(%s, %s) :- %s.\n", kind, ends[0], ends[1], strings.Join(body, ", "))
	}
	set, err := rules.Read(parsers.Input{Name: "random.pl", Reader: strings.NewReader(text.String())}, parsers.Options{})
	require.NoError(t, err)
	return set
}

type solution struct {
	link, anchor bitext.Link
	rule         int
}

func solutions(t *testing.T, p *Projector, stage rules.Stage, k int, pair bitext.Pair, anchors bitext.Links) map[solution]bool {
	t.Helper()
	found, prover := map[solution]bool{}, p.Prover(k, pair)
	defer prover.Close()
	require.NoError(t, prover.Solve(t.Context(), stage, anchors, func(c *Candidate) { found[solution{c.Link, c.Anchor, c.Rule}] = true }))
	return found
}

func TestEveryStageEqualsTheEngine(t *testing.T) {
	corpus, anchors, _ := exampleTask(t)
	set := randomTheory(t)
	compiled, err := New(t.Context(), set, Options{})
	require.NoError(t, err)
	engine, err := New(t.Context(), set, Options{engineOnly: true})
	require.NoError(t, err)
	assert.Less(t, len(compiled.program.rules), len(set.Rules)/8, "rules left to the engine")
	for stage := range rules.Correcting + 1 {
		found := 0
		for k := range corpus[:15] {
			want := solutions(t, engine, stage, k, corpus[k], anchors[k])
			require.True(t, maps.Equal(want, solutions(t, compiled, stage, k, corpus[k], anchors[k])), "stage %d, pair %d", stage, k)
			found += len(want)
		}
		assert.Greater(t, found, 200, "stage %d", stage)
	}
}

func TestAStencilEqualsTheEngine(t *testing.T) {
	data, random := testcorpus.Example(t).TextOnly(), rand.New(rand.NewPCG(7, 8))
	pick := func(list ...string) string { return list[random.IntN(len(list))] }
	var text strings.Builder
	text.WriteString("small(W) :- form(W, F), memberchk(F, [the, 'The', le, la, '.']).\n")
	for range 180 {
		ends, body := [2]string{"A", "B"}, []string{"anchor(A, B)"}
		for range 1 + random.IntN(2) {
			side, fresh := random.IntN(2), fmt.Sprint("W", len(body))
			body = append(body, fmt.Sprintf(pick("next_word(%s, %s)", "next_word(%[2]s, %[1]s)"), ends[side], fresh))
			if ends[side] = fresh; random.IntN(2) == 0 {
				body = append(body, fmt.Sprintf(pick("small(%s)", "form(%s, the)", "form(%s, de)"), fresh))
			}
		}
		fmt.Fprintf(&text, "alignment(%s, %s) :- %s.\n", pick("A", ends[0]), ends[1], strings.Join(body, ", "))
	}
	set, err := rules.Read(parsers.Input{Name: "random.pl", Reader: strings.NewReader(text.String())}, parsers.Options{})
	require.NoError(t, err)
	compiled, err := New(t.Context(), set, Options{})
	require.NoError(t, err)
	engine, err := New(t.Context(), set, Options{engineOnly: true})
	require.NoError(t, err)
	require.NotNil(t, compiled.joins.layOut().roots[rules.Voting].stencil)
	for k, pair := range data.Corpus[:15] {
		want := solutions(t, engine, rules.Voting, k, pair, data.Gold[k].Sure)
		require.NotEmpty(t, want)
		require.True(t, maps.Equal(want, solutions(t, compiled, rules.Voting, k, pair, data.Gold[k].Sure)), "pair %d", k)
	}
}
