// Package maxent is the supervised aligner of Ittycheriah and Roukos (2005).
//
// Each word of one side chooses a state: a word of the other side, or NULL. A
// beam search (search.go) weighs a transition model against an observation
// model, which is a maximum entropy model (fit.go) of the paper's features
// (features.go), smoothed with Model 1.
//
// By default, what the guided aligner finds in a pair gives further features
// (guide.go), and the links are those on which three heads agree: the search in
// each direction, and a model that decides on each link alone.
package maxent

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/work"
)

// Model is a trained maximum entropy aligner.
type Model struct {
	state      state
	weights    map[key][heads]float32
	affixRules map[key]bool
	wordNet    *WordNet
	guided     *guided.Model // nil if it is left out
	hmm        *hmm.Model    // nil unless it stands in for guided
	model1     *ibm1.Model   // nil if β is 1
}

// Train fits a model to the gold of the first pairs of a corpus. The models
// that give it evidence learn from the whole corpus, and never see the gold.
func Train(ctx context.Context, corpus bitext.Corpus, reference bitext.Reference, options Options) (*Model, error) {
	if err := errors.Join(option.Invalid(options.Check()), checkGold(corpus, reference)); err != nil {
		return nil, err
	}
	m := &Model{state: state{Search: options.Search, Without: options.Without, Settings: defaultSettings}}
	if err := m.trainUnsupervised(ctx, corpus, options); err != nil {
		return nil, err
	}
	return m, m.trainSupervised(ctx, corpus, reference, options)
}

func checkGold(corpus bitext.Corpus, reference bitext.Reference) error {
	if err := reference.Check(corpus); err != nil {
		return err
	}
	if !slices.ContainsFunc(reference.Gold, func(gold bitext.Gold) bool { return len(gold.Sure) > 0 }) && len(corpus) > 0 {
		return errors.New("the gold has no sure link to learn from; give the links of some of the first pairs")
	}
	return nil
}

func (m *Model) trainUnsupervised(ctx context.Context, corpus bitext.Corpus, options Options) (err error) {
	if !options.Without.has(Guided) {
		m.guided, err = guided.Train(ctx, corpus, guided.Options{NoRules: options.Without.has(Rules), Threads: options.Threads, Progress: options.Progress})
	} else if !options.Without.has(HMM) {
		standIn := hmm.DefaultOptions()
		standIn.Threads, standIn.Progress = options.Threads, options.Progress
		m.hmm, err = hmm.Train(ctx, corpus, standIn)
	}
	if err == nil && options.Beta < 1 {
		smoothing := ibm1.DefaultOptions()
		smoothing.Threads, smoothing.Progress = options.Threads, options.Progress
		m.model1, err = ibm1.Train(ctx, corpus, smoothing)
	}
	return err
}

func (m *Model) trainSupervised(ctx context.Context, corpus bitext.Corpus, reference bitext.Reference, options Options) error {
	corpus, reference = window.Annotated(corpus, reference)
	numbers, reference := reference.Annotated()
	for at, number := range numbers { // the annotated pairs come first
		corpus[at], corpus[number] = corpus[number], corpus[at]
	}
	m.learnLanguages(corpus, len(reference.Gold), options)
	views := make([]*view, len(reference.Gold))
	err := work.Each(ctx, options.Threads, len(views), func(_, k int) (err error) {
		views[k], err = m.view(ctx, corpus[k])
		return err
	})
	if err != nil {
		return err
	}
	if !options.Without.has(Segmentation) {
		m.state.AffixRules = findAffixRules(views, reference.Gold, options.AffixRules)
	}
	m.affixRules, m.state.Unjudged = setOf(m.state.AffixRules), unjudgedClasses(views, reference.Judged)
	t := trainer{model: m, reference: reference}
	for k, v := range views {
		t.addPair(k, v)
		options.Progress.Report("features", k+1, len(views))
	}
	if m.state.Weights, err = t.fit(ctx, options); err != nil {
		return err
	}
	m.indexWeights()
	if m.wordNet != nil {
		m.wordNet = m.wordNet.restrict(usedSynsets(views))
	}
	return nil
}

func (m *Model) learnLanguages(corpus bitext.Corpus, gold int, options Options) {
	var sentences [2][]bitext.Sentence
	for _, pair := range corpus {
		sentences[source], sentences[target] = append(sentences[source], pair.Source), append(sentences[target], pair.Target)
	}
	for side := range sentences {
		l := newLanguage(sentences[side], gold, &m.state.Settings)
		if l.English = options.WordNet != nil && !options.Without.has(Synsets) && options.WordNet.knows(sentences[side][:gold]); l.English {
			m.wordNet = options.WordNet
		}
		m.state.Languages[side] = l
	}
}

// knows reports whether WordNet has most of the longer words of some sentences.
func (n *WordNet) knows(sentences []bitext.Sentence) bool {
	const longWord = 5
	balance := 0
	for _, sentence := range sentences {
		for _, word := range sentence.Words {
			if len(word) >= longWord {
				balance += 2*min(len(n.lookUp(spelling.Fold(word))), 1) - 1
			}
		}
	}
	return balance > 0
}

func (m *Model) indexWeights() {
	m.weights = make(map[key][heads]float32, len(m.state.Weights))
	for _, w := range m.state.Weights {
		m.weights[w.Key] = w.Values
	}
}

// uses reports whether the model has a head.
func (m *Model) uses(head int) bool {
	direction := m.state.Search.Direction
	return direction == aligners.Both || direction == aligners.Reverse && head == source || direction == aligners.Forward && head == target
}

// isGuided reports whether an unsupervised aligner gives the model features.
func (m *Model) isGuided() bool { return m.guided != nil || m.hmm != nil }

func (m *Model) evidence(ctx context.Context, pair bitext.Pair) (guided.Evidence, error) {
	if m.guided != nil {
		return m.guided.Evidence(ctx, pair)
	}
	posteriors, err := m.hmm.Posteriors(ctx, pair)
	none := aligners.NewMatrix(pair, func(bitext.Link) float32 { return 0 })
	return guided.Evidence{Posteriors: posteriors, Lexical: none, Votes: none}, err
}

func (m *Model) view(ctx context.Context, pair bitext.Pair) (*view, error) {
	v := &view{model: m, pair: pair}
	for side, sentence := range [...]bitext.Sentence{pair.Source, pair.Target} {
		v.words[side] = m.state.Languages[side].prepare(sentence, m.wordNet)
	}
	if !m.isGuided() || pair.Empty() {
		return v, nil
	}
	evidence, err := m.evidence(ctx, pair)
	if err != nil {
		return nil, err
	}
	v.guide = newGuide(v.words, evidence, !m.state.Without.has(Rules), &m.state.Settings)
	return v, nil
}

// smoothing returns the log of Model 1's estimate for a word of a side and a state (section 4).
func (v *view) smoothing(side, word, state int) float64 {
	sentences := [...][]string{v.pair.Source.Words, v.pair.Target.Words}
	emitting := [...]aligners.Direction{source: aligners.Reverse, target: aligners.Forward}
	if state == len(sentences[1-side]) {
		return math.Log(v.model.model1.Probability(emitting[side], "", sentences[side][word]))
	}
	return math.Log(v.model.model1.Probability(emitting[1-side], sentences[side][word], sentences[1-side][state]))
}
