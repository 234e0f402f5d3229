package joint

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// The last round keeps the pairs whose links the user gave. The finished model then aligns them as if
// it did not know those links, and learns from its errors: first the weights of the last stage, then clauses.

func (m *Model) learnConventions(ctx context.Context, annotated []*observed, threads int) error {
	set, w := GoldSet{Model: m, Weight: 1}, m.newWorkspace()
	for _, o := range annotated[:min(len(annotated), mostAnnotated)] {
		if err := o.Pair.Check(); err != nil {
			return err
		}
		w.load(o.Pair)
		known := w.knownAs(o.Pair)
		if known == nil {
			return errors.New("the counts have the gold of another training; count again")
		}
		judged := bitext.Judged{Source: places(o.Pair.Source), Target: places(o.Pair.Target)}
		if known.Judged != nil {
			judged = *known.Judged
		}
		gold := bitext.Gold{Sure: bitext.NewLinks(slices.Clone(known.Links)), Possible: bitext.NewLinks(slices.Concat(known.Links, known.Doubtful))}
		set.Corpus, set.Gold, set.Judged = append(set.Corpus, o.Pair), append(set.Gold, gold), append(set.Judged, judged)
	}
	s := &m.state.Settings
	s.Decision.LeastShare = 0 // the user may link what the HMMs never would
	prior := Weights{Trees: s.Attachment.Trees, Text: s.Attachment.Text, Passes: s.Decision.Passes}
	if _, err := FitLastStage(ctx, []GoldSet{set}, prior, goldStrength, threads); err != nil || m.theory == nil || m.state.Theory.Closed {
		return err
	}
	theory := m.Rules()
	induced, err := m.induceCorrections(ctx, &set, theory, threads)
	if err != nil {
		return err
	}
	theory.Rules, theory.Background = append(theory.Rules, induced.Rules...), append(theory.Background, induced.Background...)
	m.state.Theory.hold(theory)
	return m.compile(ctx)
}

// Corrections induces clauses from the errors that the model makes on the annotated pairs of a corpus.
func (m *Model) Corrections(ctx context.Context, corpus bitext.Corpus, gold bitext.Reference, beside *rules.Set, threads int) (*rules.Set, error) {
	if err := cmp.Or(m.ready(), gold.Check(corpus)); err != nil {
		return nil, err
	}
	if !m.decides() {
		return nil, errors.New("the model has no last stage to correct; train it again")
	}
	set := GoldSet{Model: m}
	numbers, annotated := gold.Annotated()
	for at, number := range numbers {
		if pair := corpus[number]; len(set.Corpus) < mostAnnotated && !pair.Empty() && max(pair.Source.Len(), pair.Target.Len()) <= longestObserved {
			one := annotated.Slice(at, at+1)
			set.Corpus, set.Gold, set.Judged = append(set.Corpus, pair), append(set.Gold, one.Gold...), append(set.Judged, one.Judged...)
		}
	}
	return m.induceCorrections(ctx, &set, beside, threads)
}

func places(sentence bitext.Sentence) []int {
	all := make([]int, sentence.Len())
	for word := range all {
		all[word] = word
	}
	return all
}

// induceCorrections has an example for each link that the last stage weighs, with its log odds as the offset.
func (m *Model) induceCorrections(ctx context.Context, set *GoldSet, beside *rules.Set, threads int) (*rules.Set, error) {
	sample, err := each(ctx, set, threads, func(pair int, w *workspace) (rules.Observation, error) {
		if err := w.decide(ctx, nil); err != nil {
			return rules.Observation{}, err
		}
		var e examples
		for k := range w.decider.choices {
			c := &w.decider.choices[k]
			if c.confidence >= likely {
				e.Anchors = append(e.Anchors, c.link())
			}
			if set.settles(pair, c.link()) {
				e.add(c.link(), indicator(set.Gold[pair].Sure.Has(c.link())), 1, c.logOdds+c.byClauses)
			}
		}
		for link := range w.decider.unweighed {
			if set.settles(pair, link) && w.decider.isNearLink(link) {
				e.add(link, indicator(set.Gold[pair].Sure.Has(link)), 1, w.settings.Decision.UnweighedOdds)
			}
		}
		return rules.Observation{Pair: w.pair, Anchors: e.Anchors, Degrees: slices.Repeat([]float32{1}, len(e.Anchors)), Links: e.Links, Examples: e.Examples}, nil
	})
	if err != nil {
		return nil, err
	}
	settings := correctionSearch
	settings.Threads = threads
	induced, err := rules.Induce(ctx, sample, rules.Induction{Stage: rules.Correcting, Beside: beside, Classes: m.wordClasses(), Settings: settings})
	for at := range induced.Rules {
		induced.Rules[at].Weight.LogOdds = rounded(induced.Rules[at].Weight.LogOdds)
	}
	return &induced.Set, err
}

// unweighed visits the links that are no choices.
func (d *decider) unweighed(visit func(bitext.Link) bool) {
	next := d.choices
	for i := range d.links.Rows {
		for j := range d.links.Columns {
			if len(next) > 0 && next[0].ends == [2]int{i, j} {
				next = next[1:]
			} else if !visit(bitext.Link{Source: i, Target: j}) {
				return
			}
		}
	}
}

// isNearLink reports whether a likely link is at most two words from this one on both sides, or
// has its partner and the head of its word. A clause that is to add links is judged by those too.
func (d *decider) isNearLink(link bitext.Link) bool {
	ends := [2]int{link.Source, link.Target}
	for side, word := range ends {
		words := d.words[side]
		if head := d.tokens[side][word].head; head != bitext.NoHead && words[head].first >= likely && words[head].partner == ends[1-side] {
			return true
		}
		for _, other := range words[max(word-2, 0):min(word+3, len(words))] {
			if other.first >= likely && max(other.partner-ends[1-side], ends[1-side]-other.partner) <= 2 {
				return true
			}
		}
	}
	return false
}
