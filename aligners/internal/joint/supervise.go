package joint

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/logistic"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// GoldSet is some pairs with gold links, and a model that was trained on their text.
type GoldSet struct {
	Model  *Model
	Corpus bitext.Corpus
	bitext.Reference
	Weight float32 // of each of its examples
}

// settles reports whether the gold says that a link is right or that it is wrong.
func (s *GoldSet) settles(pair int, link bitext.Link) bool {
	return s.Judges(pair, link) && (s.Gold[pair].Sure.Has(link) || !s.Gold[pair].Possible.Has(link))
}

// example returns one for a link that the gold settles, and otherwise none.
func (s *GoldSet) example(pair int, link bitext.Link, cues []float32) []logistic.Example {
	if !s.settles(pair, link) {
		return nil
	}
	return []logistic.Example{{Cues: slices.Clone(cues), Right: s.Gold[pair].Sure.Has(link), Weight: s.Weight}}
}

// each runs the model on each pair up to the attachments, and returns what read makes of them, in order.
func each[T any](ctx context.Context, s *GoldSet, threads int, read func(pair int, w *workspace) (T, error)) ([]T, error) {
	found := make([]T, len(s.Corpus))
	return found, work.Each(ctx, threads, len(s.Corpus), func(_, pair int) error {
		return s.Model.with(ctx, s.Corpus[pair], func(w *workspace) (err error) {
			found[pair], err = read(pair, w)
			return err
		})
	})
}

// passExamples are the choices that one pass weighs, by their situation.
type passExamples [situations][]logistic.Example

func (s *GoldSet) addExamples(ctx context.Context, all *passExamples, pass, threads int) error {
	byPair, err := each(ctx, s, threads, func(pair int, w *workspace) (examples passExamples, _ error) {
		d := w.startDeciding()
		for earlier := range pass {
			d.pass(earlier, nil)
		}
		d.pass(pass, func(_ int, c *choice, found situation, cues *cueVector) {
			examples[found] = append(examples[found], s.example(pair, c.link(), cues[:found.cues()])...)
		})
		return examples, nil
	})
	for _, examples := range byPair {
		for found := range all {
			all[found] = append(all[found], examples[found]...)
		}
	}
	return err
}

// FitLastStage fits the passes in turn, and gives each model the weights that it returns. The
// prior draws them to those of the given passes, as firmly as strength says.
func FitLastStage(ctx context.Context, sets []GoldSet, prior Weights, strength float64, threads int) (Weights, error) {
	fitted := prior
	fitted.Passes = slices.Clone(prior.Passes)
	for pass := range fitted.Passes {
		var examples passExamples
		for k := range sets {
			sets[k].Model.SetWeights(fitted)
			if err := sets[k].addExamples(ctx, &examples, pass, threads); err != nil {
				return fitted, err
			}
		}
		// The attaching clauses keep their say. In the first pass, the odds so far are those of the HMMs.
		vectors, pinned := prior.Passes[pass].vectors(), []int{attachingCue}
		if pass == 0 {
			pinned = append(pinned, posteriorCue)
		}
		err := work.Each(ctx, threads, len(examples), func(_, found int) error {
			means := vectors[found][:situation(found).cues()]
			copy(means, roundedAll(logistic.Fit(examples[found], logistic.Prior{Means: means, Strength: strength, Pinned: pinned}, means)))
			return nil
		})
		if fitted.Passes[pass] = vectors.named(); err != nil {
			return fitted, err
		}
	}
	for _, set := range sets {
		set.Model.SetWeights(fitted)
	}
	return fitted, nil
}

func roundedAll(weights []float32) []float32 {
	for at, weight := range weights {
		weights[at] = float32(rounded(float64(weight)))
	}
	return weights
}

// FitAttachment replaces the weights of the cues to an attachment, for the pairs with trees and for those without.
func FitAttachment(ctx context.Context, sets []GoldSet, fitted Weights, strength float64, threads int) (Weights, error) {
	var trees, text []logistic.Example
	for k := range sets {
		s := &sets[k]
		byPair, err := each(ctx, s, threads, func(pair int, w *workspace) (examples []logistic.Example, _ error) {
			w.eachHost(func(o candidate, usual bool) {
				if values := w.cues(o); usual {
					examples = append(examples, s.example(pair, w.attachedLink(o), values[:])...)
				}
			})
			return examples, nil
		})
		if err != nil {
			return fitted, err
		}
		if source, target := s.Corpus.Parsed(); source && target {
			trees = append(trees, slices.Concat(byPair...)...)
		} else {
			text = append(text, slices.Concat(byPair...)...)
		}
	}
	var none attachmentCues
	prior := logistic.Prior{Means: none[:], Strength: strength}
	fitted.Trees = attachmentCues(roundedAll(logistic.Fit(trees, prior, none[:])))
	fitted.Text = attachmentCues(roundedAll(logistic.Fit(text, prior, none[:])))
	return fitted, nil
}
