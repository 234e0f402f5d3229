package workbench

import (
	"bufio"
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// user works in a folder of their own, with the real program and its example.
type user struct {
	browser
	program, folder string
	corpus          []string
	server          *exec.Cmd
	address         string
}

func (u *user) command(name string, flags ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), u.program, slices.Concat([]string{name}, u.corpus, flags)...)
	cmd.Dir = u.folder
	return cmd
}

// serve starts the server, and opens the first line that it prints.
func (u *user) serve(state string) {
	u.Helper()
	u.server = u.command("serve", "--rules", "theory.pl", "--gold", "gold", "--port", "0")
	output, err := u.server.StdoutPipe()
	require.NoError(u, err)
	require.NoError(u, u.server.Start())
	line, err := bufio.NewReader(output).ReadString('\n')
	require.NoError(u, err)
	require.Regexp(u, `^http://127\.0\.0\.1:\d+/\?token=\w{26}\n$`, line)
	u.address = strings.TrimSpace(line)
	u.openLive(u.address + state)
}

func (u *user) kill() {
	_ = u.server.Process.Kill() // it may be dead already
	_ = u.server.Wait()
}

func (u *user) file(name string) string { return contentOf(u, filepath.Join(u.folder, name)) }

func (u *user) write(name, content string) {
	require.NoError(u, os.WriteFile(filepath.Join(u.folder, name), []byte(content), 0o600))
}

// requireLinksOfAlign holds the links of every pair, as the page has them, to those of the command line.
func (u *user) requireLinksOfAlign(flags ...string) []string {
	u.Helper()
	output, err := u.command("align", flags...).Output()
	require.NoError(u, err)
	want := strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
	shown := evaluate[[]string](u.browser, `Promise.all(Array.from({ length: report.total }, (_, number) => loadLinks(livePair(number))
		.then(() => livePair(number).links.filter((link) => link.state !== "missed").map((link) => link.id).join(" "))))`)
	require.Equal(u, want, shown)
	return want
}

func (b browser) openLive(address string) {
	b.Helper()
	b.open(address)
	b.settle()
}

// until waits for a condition.
func (b browser) until(condition string) {
	b.Helper()
	evaluate[bool](b, fmt.Sprintf(`new Promise((done, fail) => {
		const end = Date.now() + 60000, look = () => (%s ? done(true) : Date.now() > end ? fail(new Error(document.body.innerText.slice(0, 600))) : setTimeout(look, 5));
		look();
	})`, "("+condition+")"))
}

func (b browser) await(selector string) {
	b.Helper()
	b.until(fmt.Sprintf("document.querySelector(%q)", selector))
}

// settle waits until the live page has nothing under way.
func (b browser) settle() {
	b.Helper()
	const idle = `live.fit && !own.trying && !applying && correcting === 0 && !live.job && !main.hasAttribute("aria-busy")`
	b.until(idle)
	evaluate[bool](b, "sync().then(() => true)")
	b.until(idle)
}

// act clicks, and waits for what follows.
func (b browser) act(selector string) {
	b.Helper()
	b.click(selector)
	b.settle()
}

// keys presses each key when the page has done with the one before.
func (b browser) keys(keys string) {
	b.Helper()
	for _, key := range keys {
		b.press(string(key))
		b.settle()
	}
}

func (b browser) control(key string) {
	b.Helper()
	b.do(chromedp.KeyEvent(key, chromedp.KeyModifiers(kb.ModifierCtrl)))
}

// toClause puts the caret at the start of the first line that has a text.
func (b browser) toClause(text string) {
	b.Helper()
	evaluate[bool](b, fmt.Sprintf(`(ruleEditor.goTo(ruleEditor.text.split("\n").findIndex((line) => line.includes(%q)) + 1), true)`, text))
}

func TestLive(t *testing.T) {
	tab, program := newBrowser(t), filepath.Join(t.TempDir(), "hornalign")
	output, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, "../cmd/hornalign").CombinedOutput()
	require.NoError(t, err, string(output))
	for _, test := range []struct {
		name string
		run  func(*user)
	}{
		{"edit", testEdit}, {"errors and completion", testEditor}, {"correct and kill", testCorrectAndKill}, {"matrix", testMatrix}, {"queue and learn", testQueueAndLearn},
		{"propose", testPropose}, {"query", testQuery}, {"runaways", testRunaways}, {"conflicts", testConflicts}, {"refusal", testRefusedPage}, {"figures", testFigures},
	} {
		t.Run(test.name, func(t *testing.T) {
			u := &user{browser: tab.within(t), program: program, folder: t.TempDir()}
			u.corpus = []string{testenv.Repo(t, "examples/en-fr/en.conllu"), testenv.Repo(t, "examples/en-fr/fr.conllu")}
			t.Cleanup(func() {
				u.kill()
				evaluate[bool](u.browser, `(globalThis.takeTheory?.(), true)`) // a draft would keep the tab from leaving
			})
			test.run(u)
		})
	}
}

const articles = "alignment(S, T) :- anchor(S, B), det(B, T)."

func exampleGold(tb testing.TB) string { return contentOf(tb, testenv.Repo(tb, "examples/en-fr/gold")) }

// testEdit also makes the picture of the README.
func testEdit(u *user) {
	u.write("gold", exampleGold(u))
	u.serve("#view=editor")
	u.toClause(articles)
	u.press("% weight 4 pinned" + kb.Enter + "mis")
	assert.Contains(u, u.text("#saved"), "not saved")
	u.control(kb.Enter)
	u.settle()
	assert.Equal(u, "Saved in theory.pl", u.text("#saved"))
	assert.Contains(u, u.file("theory.pl"), "% weight 4 pinned\nmis"+articles)
	u.requireLinksOfAlign("--rules", "theory.pl")
	assert.Regexp(u, `^AER [\d.]+ [+−][\d.]+ on 60 pairs$`, u.text("#aer"))
	assert.Contains(u, u.text("#lost a:first-child"), "water – l' #1")
	assert.Contains(u, u.text("#clause"), "against")
	if *picture != "" {
		u.do(chromedp.EmulateViewport(1280, 760))
		u.toClause(articles)
		evaluate[bool](u.browser, `(ruleEditor.lines.children[ruleEditor.line + 3].scrollIntoView({ block: "end" }), true)`)
		require.NoError(u, os.WriteFile(*picture, u.screenshot(), 0o644))
	}

	u.act("#lost a:first-child")
	assert.Equal(u, "Pair 1", u.text("#pair-title"))
	assert.Equal(u, []string{"link-4-7"}, each[string](u.browser, "#figure .chosen", "e.id"))
	assert.Contains(u, u.text("#detail > :first-child h3"), "lost")
	u.act("#edit-rule")
	assert.Contains(u, evaluate[string](u.browser, `ruleEditor.text.split("\n")[ruleEditor.line - 1]`), "mis"+articles)

	u.act("#undo")
	assert.NotContains(u, u.file("theory.pl"), "mis"+articles)
	assert.Contains(u, u.text("#gained a:first-child"), "water – l' #1")

	original := u.file("theory.pl")
	u.toClause(articles)
	u.control("/")
	u.settle()
	assert.Equal(u, strings.Replace(original, "\n"+articles, "\n% off: "+articles, 1), u.file("theory.pl"))
	assert.Equal(u, "1 rule fewer.", u.text("#more-rules"))
	u.act(".line input:not(:checked)")
	assert.Equal(u, original, u.file("theory.pl"))
}

func testEditor(u *user) {
	const theory = "alignment(S, T) :-\n    det(A, S), anchor(A, B), % the nouns\n    det(B, T). never_align(S, _) :- form(S, '. %').\n"
	u.write("theory.pl", theory)
	u.serve("#view=editor")
	assert.Equal(u, []string{"det", "anchor", "det", "form"}, u.texts(".code .fact"))
	u.act(".line:first-child input")
	assert.Equal(u, "% off: alignment(S, T) :-\n% off:     det(A, S), anchor(A, B), % the nouns\n% off:     det(B, T).\n never_align(S, _) :- form(S, '. %').\n", u.file("theory.pl"))
	u.act("#undo")

	evaluate[bool](u.browser, "(ruleEditor.goTo(4), true)")
	u.press("ali" + kb.Enter + "S, T) :- nsu")
	assert.Equal(u, "nsubj(Head, Dependent)", u.text(".completions [aria-selected=true]"))
	u.press(kb.Tab + "A, S), upos(A, ve" + kb.Enter + ") anchor(A, T).")
	u.control(kb.Enter)
	u.settle()
	assert.Equal(u, "alignment(S, T) :- nsubj(A, S), upos(A, verb) anchor(A, T).", u.text(".line.failed .code"))
	assert.Equal(u, "anchor", u.text(".faulty"))
	assert.Contains(u, u.text("#problems .failed"), "Line 4:47")
	assert.Equal(u, theory, u.file("theory.pl"))

	u.press(", amodd(T, _), ") // the caret is at the fault
	u.await("#problems .warned")
	assert.Contains(u, u.text("#problems .warned:last-child"), "amod/2")
}

// word selects one in the drawing of a pair. Those of the target follow those of the source.
func word(position int) string { return fmt.Sprintf("#figure g:nth-child(%d of .word)", position+1) }

func testCorrectAndKill(u *user) {
	u.serve("#pair=1")
	links := testcorpus.Links(u, u.requireLinksOfAlign("--rules", u.savedTheory())...)
	target := len(testcorpus.Example(u).Corpus[1].Source.Words)
	u.act("#correct")
	u.act("#link-0-0 .reach")
	u.act(word(2))
	u.act(word(target + 0))
	u.act("#pen-possible")
	u.act(word(target + 1))
	u.act(word(0))
	assert.Equal(u, "Saved in gold", u.text("#saved"))
	assert.Equal(u, "begun", u.text("#stage"))
	late := `takeRows({ pairs: [{ number: 1, annotation: { stage: "" } }], version: live.version - 1 })[0].stage`
	assert.Equal(u, "begun", evaluate[string](u.browser, late), "a late reply changes nothing")

	// A key that comes when a change is saved, and before the pair is fetched again, was once refused as a conflict.
	assert.Empty(u, evaluate[string](u.browser, `(async () => {
		await annotate(livePair(1), (links) => annotationOf(links, "done"));
		return (await annotate(livePair(1), (links) => annotationOf(links, "begun")))?.message ?? "";
	})()`))
	u.settle()

	// By the keyboard alone, and without waiting for the page.
	u.keys("j")
	u.press(kb.ArrowDown + "s" + kb.ArrowRight + "p" + kb.ArrowRight + " u" + "d")
	u.settle()
	assert.Equal(u, "Pair 3", u.text("#pair-title"))
	u.keys("d")
	u.kill()
	u.await("#notices .failed")

	kept := func(number int) string {
		return links[number].Filter(func(link bitext.Link) bool { return link != bitext.Link{} }).String()
	}
	assert.Equal(u, append([]bitext.Gold{{}}, testcorpus.Gold(u, "0?1 2-0 "+kept(1), "0?1 "+kept(2), links[3].String())...),
		testcorpus.Gold(u, strings.Split(strings.TrimSuffix(u.file("gold"), "\n"), "\n")...))
	u.serve("#pair=1&correct=yes")
	assert.Equal(u, "2 done, 1 begun", u.text("#progress-count"))
	assert.Equal(u, []string{"link-0-0 dropped", "link-0-1 maybe", "link-2-0 added"}, each[string](u.browser, "#figure .link:not(.sure)", "`${e.id} ${e.classList[1]}`"))
	u.act("#clear-pair")
	assert.True(u, strings.HasPrefix(u.file("gold"), "\n\n0?1"))
}

// savedTheory saves the induced theory as it is, and returns its name.
func (u *user) savedTheory() string {
	u.act("#tab-editor")
	u.act("#apply")
	u.act("#tab-pairs")
	return "theory.pl"
}

func testMatrix(u *user) {
	u.write("text", "one two three ||| أ ب ت ث\n")
	u.corpus = []string{"text"}
	u.write("gold", "0-0\n")
	u.serve("#mode=matrix&correct=yes")
	box := evaluate[[]float64](u.browser, "((box) => [box.left, box.bottom])(cells.getBoundingClientRect())")
	u.do(chromedp.MouseClickXY(box[0]+5, box[1]-5))
	u.settle()
	assert.Equal(u, "0-0 2-3\n", u.file("gold"), "the first column is the last word")
	u.keys(kb.ArrowRight + "p")
	u.act("#link-0-0")
	assert.Equal(u, "2?2 2-3\n", u.file("gold"))
}

func testQueueAndLearn(u *user) {
	u.serve("")
	u.keys("q")
	queue := each[string](u.browser, ".pair-item", "e.id")
	assert.NotEqual(u, "pair-0", queue[0])
	u.keys("dd")
	assert.Equal(u, queue, each[string](u.browser, ".pair-item", "e.id"), "it keeps its order")
	assert.Equal(u, queue[2:3], each[string](u.browser, ".pair-item[aria-current]", "e.id"))
	u.act("#show-corrected")
	assert.ElementsMatch(u, queue[:2], each[string](u.browser, ".pair-item", "e.id"))

	u.write("gold", strings.Join(strings.SplitAfter(exampleGold(u), "\n")[:20], ""))
	u.settle()
	u.act("#learn")
	assert.Contains(u, u.text("#aer"), "20 pairs that it has learned from")
	u.act("#tab-editor")
	assert.Equal(u, "hornalign align CORPUS --rules theory.pl --gold gold", u.text("#command"))
	u.act("#undo")
	u.requireLinksOfAlign("--rules", "theory.pl")
}

func testPropose(u *user) {
	u.write("gold", exampleGold(u))
	u.serve("#view=errors")
	u.act(".cause.missed:first-of-type .chips a:first-child")
	number, link := evaluate[int](u.browser, "Number(currentState().pair)"), evaluate[string](u.browser, "currentState().link")
	assert.Equal(u, "Mend by a rule", u.text("#propose"))
	u.click("#propose")
	u.await("#accept-0")
	clause := u.texts(".proposal code")[0]
	assert.Regexp(u, `^Also mends \d+ links? of your gold`, u.texts(".proposal .mends summary")[0])
	u.act("#accept-0")
	assert.True(u, strings.HasSuffix(u.file("theory.pl"), "; correction\n"+clause+"\n"))
	assert.Contains(u, strings.Fields(u.requireLinksOfAlign("--rules", "theory.pl")[number]), link)
	assert.Equal(u, []string{"link-" + link}, each[string](u.browser, "#figure .chosen.gained", "e.id"))
}

func testQuery(u *user) {
	u.serve("#view=query")
	u.click("#goal")
	u.press("form(S, water), compound(_, S), link(S, T), upos(T, noun), X = '=1+1'")
	u.control(kb.Enter)
	u.await(".hit")
	assert.Equal(u, []string{"water", "eau"}, u.texts(".hit:first-child mark"))
	hits := len(u.texts(".hit"))
	assert.Equal(u, fmt.Sprintf("%d answers in %[1]d of 60 pairs", hits), u.text("#answer-count"))

	evaluate[bool](u.browser, `(download = (text) => { globalThis.downloaded = text; }, true)`)
	u.click("#export")
	u.until("globalThis.downloaded")
	rows, err := csv.NewReader(strings.NewReader(evaluate[string](u.browser, "downloaded.slice(1)"))).ReadAll()
	require.NoError(u, err)
	require.Len(u, rows, 1+hits)
	assert.Equal(u, []string{"pair", "S", "S_position", "T", "T_position", "X", "X_position", "source", "target"}, rows[0])
	assert.Equal(u, []string{"1", "water", "4", "eau", "8", "'=1+1", ""}, rows[1][:7])

	u.act(".hit:first-child .running:first-child mark a")
	assert.Equal(u, "de l' eau", u.text(".translation:nth-child(2) bdi"))
	u.act(".translation:nth-child(2)")
	assert.Equal(u, []string{"de", "l'", "eau", "de", "l'", "eau"}, u.texts(".running:nth-child(2) mark"))
	u.act(".hit:first-child .number")
	assert.Contains(u, u.text("#detail > :first-child h3"), "water – de")

	u.openLive(u.address + "#view=query&goal=source(S)")
	u.await(".hit")
	u.click("#more-answers")
	u.until(`document.querySelectorAll(".hit").length === 60`)
}

func testRunaways(u *user) {
	const slow = "between(1, 5000000, N), N < 0"
	u.write("theory.pl", articles+"\n")
	u.serve("#view=query")
	u.click("#goal")
	u.press(slow)
	u.click("#run")
	u.click("#stop-query")
	u.await("#query-problems .warned")
	assert.Equal(u, "Stopped.", u.text("#query-problems"))

	u.act("#tab-editor")
	evaluate[bool](u.browser, "(ruleEditor.goTo(2), true)")
	u.press("alignment(S, T) :- " + slow + ", anchor(S, T).")
	u.click("#apply")
	u.act("#stop")
	assert.Equal(u, articles+"\n", u.file("theory.pl"))
	assert.Contains(u, u.text("#saved"), "not saved")

	// One that another program has saved.
	u.click("#revert")
	u.write("theory.pl", "alignment(S, T) :- "+slow+", anchor(S, T).\n")
	u.await("#job:not([hidden])")
	u.act("#stop")
	u.act("#undo")
	assert.Equal(u, articles+"\n", u.file("theory.pl"))
}

func testConflicts(u *user) {
	u.write("theory.pl", articles+"\n")
	u.serve("#view=editor")
	u.write("theory.pl", "% first\n")
	u.until(`ruleEditor.text === "% first\n"`)
	assert.Contains(u, u.text("#notices"), "changed by another program")

	u.click("#rule-text")
	u.press("% mine")
	u.write("theory.pl", "% second\n")
	u.act("#apply")
	assert.Equal(u, "% second\n", u.file("theory.pl"))
	assert.Contains(u, u.text("#conflict"), "not saved")
	u.act("#keep-mine")
	assert.Equal(u, "% first\n% mine\n", u.file("theory.pl"))
	u.act("#undo")
	assert.Equal(u, "% second\n", u.file("theory.pl"))

	// A second tab saves a pair that this one still shows as it was.
	u.openLive(u.address + "#correct=yes&link=0-0")
	evaluate[bool](u.browser, `(clearTimeout(sync.timer), call("annotate", { ...livePair(0).packed.annotation, stage: "done", sure: [[1, 2]] }).then(() => true))`)
	u.keys("s")
	assert.Equal(u, "1-2\n", u.file("gold"))
	assert.Equal(u, "Not saved", u.text("#saved"))
	assert.Contains(u, u.text("#notices .failed"), "pair 0 was changed by another program or in another tab")
	assert.Equal(u, []string{"link-1-2"}, each[string](u.browser, "#figure .added", "e.id"))
}

func testRefusedPage(u *user) {
	u.serve("")
	bare, token, _ := strings.Cut(u.address, "?")
	u.open(bare)
	assert.Contains(u, u.text("body"), "Refused: open the whole address")

	// Another page that has somehow got the token.
	u.write("other.html", "<title>another page</title>")
	u.open("file://" + filepath.ToSlash(filepath.Join(u.folder, "other.html")))
	evaluate[bool](u.browser, fmt.Sprintf(`fetch(%q, { method: "POST", mode: "no-cors", body: '{"tag": " ", "stage": "done", "sure": [[0, 0]]}' }).then(() => true, () => true)`, bare+"api/annotate?"+token))
	assert.NoFileExists(u, filepath.Join(u.folder, "gold"))
}

// testFigures goes through the views that the live page shares with a report.
func testFigures(u *user) {
	u.serve("#view=rules&find=compound(A, S)")
	assert.Regexp(u, `decides \d+`, u.texts(".rule .figures")[0])
	u.act(".rule:first-child")
	assert.Contains(u, u.text("#reason"), "compound(A, S)")
	u.act("#switch-off")
	assert.Contains(u, u.file("theory.pl"), "% off: alignment(S, T) :- compound(A, S)")
	u.act("#show-all")
	u.press("/PRESENTE water" + kb.Enter)
	u.settle()
	assert.Equal(u, []string{"pair-1"}, each[string](u.browser, ".pair-item", "e.id"))
}

func TestLiveWordsStayText(t *testing.T) {
	words := []string{"<script>", "</script>", "<img/src=x>", "'); halt.", "__proto__", "constructor"}
	options, b := optionsIn(t.TempDir()), newBrowser(t)
	options.Title = "</title><img/src=x>"
	require.NoError(t, os.WriteFile(options.Rules, []byte("% <img/src=x>\nmust_align(S, T) :- form(S, '<img/src=x>'), form(T, '</script>').\n"), 0o600))
	corpus := append(bitext.Corpus{phrases(words, words, "</script>")}, testcorpus.Text(t, "one side ||| ")...)
	address := listen(t, corpus, options).Address()
	for state, awaited := range map[string]string{
		"#link=2-1&correct=yes": "#reason", "#view=editor": ".code", "#view=rules": ".rule", "#view=words&word=<img/src=x>": ".hit",
		"#view=query&goal=form(S,X)": ".hit", "#view=query&goal=throw('<img/src=x>')": "#query-problems .failed", "#pair=1&correct=yes&mode=matrix&link=9-9": "#figure",
	} {
		b.openLive(address + state)
		b.await(awaited)
		assert.Contains(t, b.text("main"), "<", state)
		assert.Empty(t, b.texts("main script, img, #notices p"), state)
	}
	b.openLive(address + "#link=0-5")
	b.press("r")
	b.await("#accept-0")
	b.act("#accept-0")
	assert.Contains(t, b.texts("#figure .gained title"), "0-5 <script> – constructor: gained")

	b.openLive(listen(t, nil, optionsIn(t.TempDir())).Address())
	b.keys("qcdj234561")
	assert.Equal(t, "No pair to show.", b.text(".empty"))
}
