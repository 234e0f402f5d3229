package workbench

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// timed runs a statement in the page, and returns the milliseconds until each condition holds and is painted.
func (b browser) timed(statement string, conditions ...string) []float64 {
	b.Helper()
	script := "(async () => { const start = performance.now(), times = []; " + statement + ";"
	for _, condition := range conditions {
		script += fmt.Sprintf("do await new Promise(requestAnimationFrame); while (!(%s)); await new Promise(setTimeout); times.push(performance.now() - start);", condition)
	}
	return evaluate[[]float64](b, script+" return times; })()")
}

// BenchmarkEdit switches off one clause after another on Hansards. It times the estimate of the effect, and the effect after training.
func BenchmarkEdit(b *testing.B) {
	options, tab := optionsIn(b.TempDir()), newBrowser(b)
	require.NoError(b, os.WriteFile(options.Gold, []byte(contentOf(b, testenv.Shared(b, "data/hansards/gold"))), 0o600))
	tab.openLive(listen(b, testcorpus.Load(b, "hansards").Corpus, options).Address() + "#view=editor")
	var estimate, trained float64
	for b.Loop() {
		times := tab.timed(`document.querySelector(".line input:checked").click()`, `byId("estimate")`, `!byId("estimate")`)
		estimate, trained = estimate+times[0], trained+times[1]
		tab.settle()
	}
	b.ReportMetric(estimate/float64(b.N), "estimate-ms")
	b.ReportMetric(trained/float64(b.N), "trained-ms")
}

// BenchmarkOpenPair opens pairs that are far apart among 50,000, so that the list is fetched anew too.
func BenchmarkOpenPair(b *testing.B) {
	corpus, tab := testcorpus.Load(b, "hansards-50k").Corpus, newBrowser(b)
	tab.openLive(listen(b, corpus, optionsIn(b.TempDir())).Address())
	number, total := 0, 0.0
	for b.Loop() {
		number = (number + 7919) % len(corpus)
		total += tab.timed(fmt.Sprintf(`location.hash = "pair=%d"`, number), fmt.Sprintf(`byId("pair-title").textContent === "Pair %d"`, number))[0]
	}
	b.ReportMetric(total/float64(b.N), "open-ms")
}
