package joint

import (
	"context"
	"math"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/model1"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// workspace holds one pair while the model works on it.
type workspace struct {
	model    *Model
	settings *settings // the model's
	tokens   [2][]token
	owner    uint32
	chains   [2][]chain
	search   lexiconSearch
	columns  []column
	nullOdds [2][]float32 // by word: the odds that it translates nothing
	pair     bitext.Pair
	parsed   bool // both sides have trees, and the model follows them

	// These grids have a row for each source word and a column for each target word.
	given   [2]trellis.Grid // the lexical score of the other side's word, given this side's
	links   trellis.Grid    // the geometric mean of the two posteriors
	support trellis.Grid    // the factor by which the clauses change a link's score
	unvoted float32         // that factor where no clause speaks

	// turned has transposes: those of given[source] and of the links, and room for others.
	turned struct{ given, links, support trellis.Grid }
	marks  trellis.Marks
	cells  []trellis.Cell
	sums   []float32

	hmm        [2]trellis.Trellis // by the side that is emitted
	taken      [2][]float32       // how much of each word is linked
	first      [2]trellis.Grid    // the posteriors of the first pass
	prior      [2]trellis.Grid    // posteriors by position alone
	partners   [2][]int
	candidates []candidate
	attached   []Attachment
	decider    decider

	theory                                      *theory
	provers                                     [2]projector.Prover // of the pair, and of the pair with thinned trees
	proving                                     [2]bool
	voting, attaching, constraining, correcting voteTable
	ablated                                     int // a rule that is left out, noRule or allRules
}

const (
	noRule   = -1
	allRules = -2
)

func (m *Model) newWorkspace() *workspace { return &workspace{model: m, settings: &m.state.Settings} }

func (w *workspace) load(pair bitext.Pair) {
	m := w.model
	w.lookUpWords([...]bitext.Sentence{pair.Source, pair.Target})
	w.pair, w.owner, w.theory, w.ablated = pair, fingerprint(w.tokens), m.theory, noRule
	w.parsed = w.theory != nil && pair.Source.Parsed() && pair.Target.Parsed()
	w.voting.votes, w.attaching.votes, w.constraining.votes = w.voting.votes[:0], w.attaching.votes[:0], w.constraining.votes[:0]
	w.correcting.votes, w.correcting.anchors = w.correcting.votes[:0], w.correcting.anchors[:0]
	w.voting.anchors, w.constraining.anchors, w.attached = w.voting.anchors[:0], w.constraining.anchors[:0], w.attached[:0]
}

// warmUp finds the posteriors of Model 1 with a prior for the diagonal.
func (w *workspace) warmUp() {
	for side, tokens := range w.tokens {
		w.hmm[side].Reset(len(tokens), len(w.tokens[1-side]))
	}
	w.emit()
	for side := range w.hmm {
		posterior, translation := &w.hmm[side].Posterior, &w.hmm[side].Emit
		for word := range posterior.Rows {
			model1.Cauchy(posterior.Row(word), word, posterior.Rows, w.settings.Counting.DiagonalWidth)
			model1.Posteriors(posterior.Row(word), translation.Row(word), warmUpNullOdds*float32(posterior.Columns))
		}
	}
	w.agree()
}

// firstPass runs the two HMMs on the words and their order.
func (w *workspace) firstPass(counters [2]trellis.Counter) {
	m := w.model
	for side, tokens := range w.tokens {
		hmm := &w.hmm[side]
		hmm.Reset(len(tokens), len(w.tokens[1-side]))
		copy(hmm.Null, w.nullOdds[side])
		for word := range len(tokens) + 1 {
			hmm.SetJumps(word, m.jumps[side].before(tokens, word))
		}
	}
	w.emit()
	w.run(counters)
	if m.state.Config.Guided {
		w.first[source].Copy(&w.hmm[source].Posterior)
		w.first[target].Copy(&w.hmm[target].Posterior)
	}
}

// consult asks the theory what follows from the current links.
func (w *workspace) consult(ctx context.Context) error {
	if w.theory == nil {
		return nil
	}
	if w.theory.speaksAt(rules.Constraining) {
		if err := w.collectVotes(ctx, rules.Constraining, &w.constraining); err != nil {
			return err
		}
		w.obey()
		w.addUpLinks()
	}
	return w.collectVotes(ctx, rules.Voting, &w.voting)
}

// secondPass runs the HMMs again, with the evidence of the first pass's links.
func (w *workspace) secondPass(counters [2]trellis.Counter) {
	w.weigh()
	w.emitAgain()
	w.run(counters)
}

func (w *workspace) run(counters [2]trellis.Counter) {
	switch config := &w.model.state.Config; {
	case !config.emits(target):
		w.hmm[source].Infer(counters[source])
	case !config.emits(source):
		w.hmm[target].Infer(counters[target])
	default:
		trellis.InferBoth(&w.hmm, counters)
	}
	w.agree()
}

func (w *workspace) emit() {
	w.hmm[source].Emit.Copy(&w.given[target])
	w.turned.given.Transpose(&w.given[source])
	w.hmm[target].Emit.Copy(&w.turned.given)
}

// emitAgain weighs each link by the votes of the rules, and by how free its
// words are of other links: an HMM alone lets any number of words share one.
func (w *workspace) emitAgain() {
	floor := w.settings.Votes.TakenFloor
	w.turned.support.Transpose(&w.support)
	w.hmm[source].Emit.Reweigh(&w.given[target], &w.support, &w.links, w.taken[target], floor)
	w.hmm[target].Emit.Reweigh(&w.turned.given, &w.turned.support, &w.turned.links, w.taken[source], floor)
}

// fertility is the factor on a link for the other links of a word, given how much of it all links take.
func fertility(link, taken, floor float32) float32 { return floor + max(1+link-taken, 0) }

func squareRoot(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func geometricMean(a, b float32) float32 { return squareRoot(a * b) }

// agree joins the two posteriors.
func (w *workspace) agree() {
	switch w.model.state.Config.Direction {
	case aligners.Both:
		w.links.Transpose(&w.hmm[target].Posterior)
		w.links.GeometricMean(&w.hmm[source].Posterior)
	case aligners.Reverse:
		w.links.Copy(&w.hmm[source].Posterior)
	default:
		w.links.Transpose(&w.hmm[target].Posterior)
	}
	w.addUpLinks()
}

// addUpLinks finds how much of each word is linked, and leaves the transpose of the links for emitAgain.
func (w *workspace) addUpLinks() {
	w.turned.links.Transpose(&w.links)
	w.taken[source], w.taken[target] = w.turned.links.ColumnSums(w.taken[source], 0), w.links.ColumnSums(w.taken[target], 0)
}

// linksFrom lists the links that have some posterior or more. The list is good until the next call.
func (w *workspace) linksFrom(least float32) []trellis.Cell {
	w.marks.Reset(&w.links)
	w.marks.SetAtLeast(&w.links, least)
	w.cells = w.marks.Cells(w.cells)
	return w.cells
}
