package workbench

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

var picture = flag.String("picture", "", "write the picture that a test takes for the manual to this `file`")

const someRules = `
% covers 8 of 10
alignment(S, T) :- compound(A, S), anchor(A, B), nmod(B, T).
% covers 90 of 100
alignment(S, T) :- det(A, S), anchor(A, B), det(B, T).
% covers 5 of 5
alignment(S, T) :- det(A, S), anchor(A, B), det(B, T), upos(A, noun).
alignment(S, T) :- form(S, '1998'), form(T, '1998').
`

// exampleReport projects some rules from the sure links of the example's subjects, objects and roots.
func exampleReport(t *testing.T) *Report {
	data := testcorpus.Example(t)
	bench := &inspect.Dataset{Corpus: data.Corpus, Reference: data.Reference}
	for number, gold := range data.Gold {
		bench.Anchors = append(bench.Anchors, gold.Sure.Filter(func(link bitext.Link) bool {
			return slices.Contains([]string{"nsubj", "obj", "root"}, data.Corpus[number].Source.Tree[link.Source].Rel)
		}))
	}
	bench.Corpus = slices.Clone(bench.Corpus)
	bench.Corpus[7].Metadata = &bitext.Metadata{Fields: []bitext.Field{{Name: "id", Value: "H-41"}, {Name: "speaker", Value: "<Ann>"}}}
	bench.Anchors[2] = bitext.NewLinks(append(bench.Anchors[2], bitext.Link{Source: 4, Target: 6}))
	r := projectedReport(t, bench, someRules)
	r.Others = []Method{{"anchors", bench.Anchors}}
	r.Curve = []inspect.Point{{Pairs: 10, Rules: 7}}
	return r
}

// phrases returns a pair in which the last word of each side is the head of the others.
func phrases(source, target []string, relation string) bitext.Pair {
	side := func(words []string) bitext.Sentence {
		tree := slices.Repeat(bitext.Tree{{Head: len(words) - 1, Rel: relation, UPOS: relation}}, len(words))
		tree[len(words)-1].Head = bitext.NoHead
		return bitext.Sentence{Words: words, Tree: tree}
	}
	return bitext.Pair{Source: side(source), Target: side(target)}
}

func TestPage(t *testing.T) {
	shared, example := newBrowser(t), save(t, exampleReport(t))
	for _, test := range []struct {
		name string
		run  func(browser, string)
	}{
		{"clicks", testClicks}, {"keyboard", testKeyboard}, {"search", testSearch}, {"views", testViews},
		{"scripts", testScripts}, {"hostile words", testHostileWords}, {"odd corpora", testOddCorpora}, {"guided", testGuided},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(shared.within(t), example) })
	}
}

func testClicks(b browser, example string) {
	b.open(example)
	b.click("#pair-1")
	assert.Len(b, b.texts("#figure .arc"), 6+9)
	b.click("#figure .word:has(> title):nth-last-of-type(2)") // eau
	assert.Contains(b, b.text("#detail > :first-child h3"), "water – eau")
	assert.Equal(b, "compound(s1_5, s1_4), anchor(s1_5, t1_5), nmod(t1_5, t1_8)", b.text("#proof"))
	assert.Equal(b, []string{"compound", "nmod"}, b.texts("#figure .arc.on"))

	b.click("#link-0-0")
	assert.Contains(b, b.text("#reason h3"), "Rule 3")
	b.click("#reason-1")
	assert.Contains(b, b.text("#reason h3"), "Rule 2")

	b.click("#tab-rules")
	assert.Equal(b, []string{"compound", "nmod"}, b.texts("#rule-1 .edge"))
	assert.Contains(b, b.text("#rule-3"), "subsumed by rule 2")
	b.click("#rule-4")
	assert.Contains(b, b.text("#filter"), "1 pair with rule 4")
	assert.Equal(b, "Pair 10", b.text("#pair-title"))
	assert.Contains(b, b.text("#reason code"), "form(S, '1998')")
	evaluate[bool](b, `new Promise((done) => { addEventListener("hashchange", () => done(true)); history.back(); })`)
	assert.Equal(b, "4 rules", b.text("#rule-count"))
	assert.Equal(b, "rule-4", evaluate[string](b, "document.activeElement.id"), "Back returns to the same rule")
}

func testKeyboard(b browser, example string) {
	b.open(example)
	b.press("jjk" + kb.ArrowRight + kb.ArrowRight)
	assert.Equal(b, []string{"link-1-1"}, each[string](b, "#figure .chosen", "e.id"))
	b.press("m" + kb.ArrowLeft + kb.ArrowLeft)
	assert.Equal(b, []string{"link-6-9"}, each[string](b, ".matrix .chosen", "e.id"))
	b.press(kb.Escape)
	assert.Empty(b, b.texts("#figure .chosen"))

	b.do(chromedp.Focus("#save"))
	b.press(kb.Tab + kb.Tab + kb.Enter)
	assert.Equal(b, "link-1-1", evaluate[string](b, "document.activeElement.id"))
	assert.Contains(b, b.text("#detail"), "minister – ministre")
	b.press("2?")
	assert.Equal(b, "rules", b.text("#tabs [aria-current]"))
	assert.Len(b, b.texts("dialog[open]"), 1)
}

func testSearch(b browser, example string) {
	b.open(example)
	b.press("/PRESENTE water" + kb.Enter)
	assert.Equal(b, []string{"pair-1"}, each[string](b, ".pair-item", "e.id"))
	b.press(kb.Escape + "/#12" + kb.Enter)
	assert.Equal(b, "Pair 12", b.text("#pair-title"))
	b.press(kb.Escape + "/h-41" + kb.Enter)
	assert.Equal(b, []string{"H-41"}, b.texts(".pair-item .id"))
	assert.Equal(b, []string{"id H-41", "speaker <Ann>"}, b.texts("#fields > span"))
	b.press("2/determiner noun")
	assert.Equal(b, []string{"rule-3"}, each[string](b, ".rule", "e.id"))
}

func testViews(b browser, example string) {
	b.open(example + "#view=rules&sort=precision&class=isomorphic")
	assert.Equal(b, []string{"rule-3", "rule-2"}, each[string](b, ".rule", "e.id"))
	b.click("#tab-errors")
	b.click("#cause-wrong-anchor")
	assert.Equal(b, "Pair 2", b.text("#pair-title"))
	looks := each[string](b, "#figure .link", `getComputedStyle(e.querySelector(".line")).strokeDasharray + e.querySelector(".mark")?.tagName`)
	assert.Len(b, slices.Compact(slices.Sorted(slices.Values(looks))), 4, "each kind of link has a look of its own, colour aside")
	b.click("#tab-methods")
	assert.Equal(b, []string{"rules", "anchors"}, b.texts("#scores tbody th"))
	assert.Len(b, b.texts(".methods .trees"), 2)
	b.click("#tab-curve")
	assert.Equal(b, 640, evaluate[int](b, "curve.decode().then(() => curve.naturalWidth)"))
}

func testScripts(b browser, _ string) {
	english := strings.Fields("the old house")
	address := save(b, projectedReport(b, &inspect.Dataset{
		Corpus:  bitext.Corpus{phrases(english, strings.Fields("في البيت القديم"), "dep"), phrases(english, strings.Fields("那 座 老 房子"), "dep")},
		Anchors: testcorpus.Links(b, "2-1", "2-3"),
	}, ""))
	ascending := func(selector string) (source, target bool) {
		lefts := each[float64](b, selector, "e.getBoundingClientRect().left")
		return slices.IsSorted(lefts[:3]), slices.IsSorted(lefts[3:])
	}
	b.open(address)
	assert.Equal(b, []string{"ltr", "rtl"}, each[string](b, "#sentences .running", "getComputedStyle(e).direction"))
	source, target := ascending("#figure .form")
	assert.True(b, source && !target, "Arabic runs right to left")
	b.click("#parallel")
	_, target = ascending("#figure .form")
	assert.True(b, target)

	b.press("j")
	assert.Equal(b, "那座老房子", b.text("#sentences :lang(zh)"))
	edges := each[[2]float64](b, "#figure .form:lang(zh)", "[e.getBoundingClientRect().left, e.getBoundingClientRect().right]")
	for at := 1; at < 4; at++ {
		assert.Greater(b, edges[at][0], edges[at-1][1], "the words of the tree stand apart")
	}
	b.open(address + "#q=老房")
	assert.Equal(b, []string{"pair-1"}, each[string](b, ".pair-item", "e.id"))
}

func testHostileWords(b browser, _ string) {
	words := []string{"<script>", "</script>", "</svg>", "'); halt.", "<img/src=x>", "<!--", "__proto__", "\u2028&amp;\v"}
	r := projectedReport(b, &inspect.Dataset{
		Corpus: bitext.Corpus{phrases(words, words, "</svg>")}, Anchors: testcorpus.Links(b, "7-7"), Reference: bitext.Reference{Gold: testcorpus.Gold(b, "0-0 1-1")},
	}, "alignment(S, T) :- rel___svg_(A, S), anchor(A, B), rel___svg_(B, T), form(S, "+term.Atom(words[3]).String()+"), form(T, '</script>').")
	r.Title, r.Others = "</title><script>", []Method{{"<img/src=x>", r.Inspector.Anchors}}
	address := save(b, r)
	b.open(address + "#link=3-1")
	assert.Equal(b, slices.Concat(words, words), b.texts("#figure .form"))
	assert.Contains(b, b.text("#proof"), `form(s0_3, '\'); halt.')`)
	assert.Equal(b, "</title><script> · hornalign", evaluate[string](b, "document.title"))
	saved := evaluate[[]string](b, `[...new DOMParser().parseFromString(standalone(figure.firstChild), "image/svg+xml").querySelectorAll(".form")].map((e) => e.textContent)`)
	inXML := append(slices.Clone(words[:7]), "\u2028&amp;\ufffd")
	assert.Equal(b, slices.Concat(inXML, inXML), saved)
	for _, keys := range []string{"m", "2", "3", "4"} {
		b.press(keys)
		assert.Contains(b, b.text("main"), "</script>")
		assert.Empty(b, b.texts("main script, img"))
	}
}

func testOddCorpora(b browser, _ string) {
	long := strings.Fields(strings.Repeat("word ", 2000))
	corpus := append(testcorpus.Text(b, "plain text ||| ", "plain ||| texte"), phrases(long, long[:2], "dep"))
	b.open(save(b, projectedReport(b, &inspect.Dataset{Corpus: corpus, Anchors: testcorpus.Links(b, "", "0-0", "0-0")}, someRules)) + "#pair=none&link=9-9&view=x")
	b.press("m" + kb.ArrowRight + "mj" + kb.ArrowRight)
	assert.Contains(b, b.text("#reason"), "An anchor")
	b.press("j")
	assert.Len(b, b.texts("#figure .form"), 2002)

	b.open(save(b, projectedReport(b, &inspect.Dataset{}, "")))
	b.press("j" + kb.ArrowRight + "23451")
	assert.Equal(b, "No pair to show.", b.text(".empty"))
}

// testGuided also makes the picture of the manual.
func testGuided(b browser, _ string) {
	b.open(save(b, guidedReport(b, testcorpus.Example(b))) + "#pair=1&link=4-8")
	assert.Contains(b, b.text("#basis"), "The words alone")
	assert.Regexp(b, `^words.×\d+, position.×[\d.]+, rules.×\d+$`, b.text("#moved"))
	assert.Regexp(b, `^posteriors.×[\d.]+, words.[×÷][\d.]+, other links.`, b.text("#decided"))
	b.click("#reason-0")
	assert.Contains(b, b.text("#reason"), "compound(A, S), anchor(A, B), nmod(B, T)")
	assert.Regexp(b, `^Moves it ×[\d.]+\. Without this rule the link stands \((0\.9\d|1\.00)\)\.$`, b.text("#effect"))
	assert.Subset(b, b.texts("#detail dt"), []string{"probability", "forward", "with no rule"})
	if *picture != "" {
		b.do(chromedp.EmulateViewport(1280, 900))
		require.NoError(b, os.WriteFile(*picture, b.screenshot(), 0o644))
	}
	b.press("m")
	assert.GreaterOrEqual(b, len(b.texts("#figure .posterior")), 7)

	b.open(save(b, guidedReport(b, testcorpus.Example(b).TextOnly())) + "#view=rules&sort=decided")
	assert.Contains(b, b.texts(".rule .edge"), "next_word")
	assert.Regexp(b, `weight [\d.]+.*decides [1-9]`, b.texts(".rule .figures")[0])
}
