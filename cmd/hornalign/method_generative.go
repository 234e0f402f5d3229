package main

import (
	"cmp"
	"context"
	"io"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
)

// inRounds completes a method that has start.
func inRounds(m method) method {
	m.shared = append(m.shared, "iterations", "threshold")
	m.train = func(ctx context.Context, t training) (aligners.Model, error) {
		learner, err := m.start(t)
		if err != nil {
			return nil, err
		}
		return learner, aligners.Fit(ctx, learner, aligners.InMemory(t.corpus), t.threads, t.progress.Rounds())
	}
	return m
}

// rounds returns --iterations and --threshold, each 0 if it was not given.
func (t training) rounds() (iterations int, threshold float32) {
	if t.iterations != nil {
		iterations = *t.iterations
	}
	if t.threshold != nil {
		threshold = max(float32(*t.threshold), math.SmallestNonzeroFloat32)
	}
	return iterations, threshold
}

func (t training) knownPairs() []aligners.Known {
	return aligners.KnownPairs(t.corpus, bitext.Reference{Gold: t.gold, Judged: t.judged})
}

func guidedMethod() method {
	options := guided.DefaultOptions()
	flags := pflag.NewFlagSet("guided", pflag.ContinueOnError)
	flags.BoolVar(&options.NoRules, "no-rules", false, "induce and use no rules")
	return inRounds(method{
		name: "guided", summary: "two HMMs in agreement, guided by a theory of weighted clauses",
		hasRules: true, flags: flags, shared: append([]string{"gold", "dictionary"}, theoryFlagNames...),
		start: func(t training) (learner aligners.Learner, err error) {
			options.Iterations, options.Threshold = t.rounds()
			options.Known = t.knownPairs()
			options.Dictionary, err = t.readDictionary()
			return cmp.Or(t.theory, &theoryFlags{}).start(t.cmd, options), err
		},
		load: func(r io.Reader) (aligners.Model, error) { return guided.Load(r) },
	})
}

// generativeMethods returns the classic models, which share some flags.
func generativeMethods() []method {
	classic, options := ibm1.DefaultOptions(), hmm.DefaultOptions()
	var both, hmmOnly, ibmOnly cobra.Command // holders of flags
	addChoiceFlag(&both, &options.Direction, "direction", "forward gives each target word at most one link",
		aligners.Both, aligners.Forward, aligners.Reverse)
	addChoiceFlag(&hmmOnly, &options.Decoding, "decoding", "how links are picked", aligners.Posterior, aligners.MaxPosterior, aligners.Viterbi)
	addChoiceFlag(&ibmOnly, &classic.Heuristic, "heuristic", "how to merge the two directions", symmetrize.Heuristics()...)
	hmmOnly.Flags().AddFlagSet(both.Flags())
	ibmOnly.Flags().AddFlagSet(both.Flags())
	ibmMethod := func(name, summary string, start func(ibm1.Options) *ibm1.Model, load func(io.Reader) (*ibm1.Model, error)) method {
		return inRounds(method{
			name: name, summary: summary, flags: ibmOnly.Flags(),
			start: func(t training) (aligners.Learner, error) {
				classic.Direction = options.Direction
				classic.Iterations, classic.Threshold = t.rounds()
				return start(classic), nil
			},
			load: func(r io.Reader) (aligners.Model, error) { return load(r) },
		})
	}
	return []method{
		ibmMethod("ibm1", "IBM Model 1", ibm1.New, ibm1.Load),
		ibmMethod("diagonal", "the model of fast_align", diagonal.New, diagonal.Load),
		inRounds(method{
			name: "hmm", summary: "the HMM, in one direction or in both by agreement",
			flags: hmmOnly.Flags(), shared: []string{"gold", "dictionary"},
			start: func(t training) (learner aligners.Learner, err error) {
				options.Iterations, options.Threshold = t.rounds()
				options.Known = t.knownPairs()
				options.Dictionary, err = t.readDictionary()
				return hmm.New(options), err
			},
			load: func(r io.Reader) (aligners.Model, error) { return hmm.Load(r) },
		}),
	}
}
