// Fit writes weights.json: the default weights of the last stage, and of the cues to an attachment.
// It reads the tuning parts of the public corpora that docs/decision.md lists, and starts from no weight.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/joint"
	"github.com/hornalign/hornalign/internal/safefile"
)

const (
	// A model trains with the weights that are then fitted to it, so the two take turns.
	turns = 3
	// strength is the precision of the prior that draws each weight to 0.
	strength = 4
	// usualLinks is the number of sure links in a set whose examples have its own weight.
	usualLinks = 1700
)

func main() {
	var heldOut bool
	cmd := &cobra.Command{
		Use: "fit DATA WEIGHTS.json", Short: "Fit the default weights to the corpora in the folder DATA", Args: cobra.ExactArgs(2), SilenceUsage: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return run(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], heldOut)
		},
	}
	cmd.Flags().BoolVar(&heldOut, "held-out", false, "also score each language by a last stage that was fitted without it")
	if cmd.Execute() != nil {
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer, data, path string, heldOut bool) error {
	var sets []*set
	for _, source := range sources() {
		s, err := source.read(data)
		if err != nil {
			return err
		}
		sets = append(sets, s)
	}
	weights, trained, err := fit(ctx, sets)
	if err == nil {
		err = safefile.Write(ctx, path, weights.Write)
	}
	if err == nil {
		err = report(ctx, out, "fitted", sets, trained)
	}
	for done := []string{always}; heldOut && err == nil; {
		next := slices.IndexFunc(sets, func(s *set) bool { return !slices.Contains(done, s.language) })
		if next < 0 {
			break
		}
		done = append(done, sets[next].language)
		err = holdOut(ctx, out, sets[next].language, sets, trained, weights)
	}
	return err
}

// fit returns the weights, and the models of the last turn, which have them.
func fit(ctx context.Context, sets []*set) (weights joint.Weights, trained []joint.GoldSet, err error) {
	weights = joint.NeutralWeights()
	for turn := range turns {
		if trained, err = train(ctx, sets, weights); err != nil {
			return weights, nil, err
		}
		if turn < turns-1 { // the attaching clauses follow these, so the last models must be trained with them
			if weights, err = joint.FitAttachment(ctx, trained, weights, strength, 0); err != nil {
				return weights, nil, err
			}
		}
		if weights, err = fitLastStage(ctx, trained, weights); err != nil {
			return weights, nil, err
		}
	}
	return weights, trained, nil
}

func fitLastStage(ctx context.Context, trained []joint.GoldSet, weights joint.Weights) (joint.Weights, error) {
	weights.Passes = joint.NeutralWeights().Passes
	return joint.FitLastStage(ctx, trained, weights, strength, 0)
}

func train(ctx context.Context, sets []*set, weights joint.Weights) (trained []joint.GoldSet, _ error) {
	for _, s := range sets {
		model := joint.NewGuided(joint.Config{Guided: true, Rules: true, Direction: aligners.Both, Decoding: aligners.Posterior}, joint.Theory{})
		model.SetWeights(weights)
		if err := aligners.Fit(ctx, model, aligners.InMemory(s.corpus), 0, nil); err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		weight := s.weight * usualLinks / float32(max(s.gold.Count(nil).Sure, 1))
		trained = append(trained, joint.GoldSet{Model: model, Corpus: s.tuning(), Reference: s.gold, Weight: weight})
	}
	return trained, nil
}

// holdOut fits the last stage without one language, and trains that language's models again with it.
func holdOut(ctx context.Context, out io.Writer, language string, sets []*set, trained []joint.GoldSet, weights joint.Weights) error {
	var others []joint.GoldSet
	var held []*set
	for at, s := range sets {
		if s.language == language {
			held = append(held, s)
		} else {
			others = append(others, trained[at])
		}
	}
	weights, err := fitLastStage(ctx, others, weights)
	if err == nil {
		trained, err = train(ctx, held, weights)
	}
	if err != nil {
		return err
	}
	return report(ctx, out, "held out", held, trained)
}

func report(ctx context.Context, out io.Writer, how string, sets []*set, trained []joint.GoldSet) error {
	for at, s := range trained {
		rate, err := errorRate(ctx, s)
		if err == nil {
			_, err = fmt.Fprintf(out, "%-32s %-8s AER %4.1f\n", sets[at].name, how, rate)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func errorRate(ctx context.Context, s joint.GoldSet) (float64, error) {
	links, err := aligners.AlignAll(ctx, s.Model, s.Corpus, 0)
	return s.Score(links).AER, err
}
