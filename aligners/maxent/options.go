package maxent

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
)

// Part is a part of the method that can be left out.
type Part string

// The paper's five types of feature, the two terms of its transition model, and
// what is added to the paper: the evidence of the guided aligner, the rules, and
// the posteriors of the HMM, which are used where guided is not.
const (
	Lexical      Part = "lexical"
	Segmentation Part = "segmentation"
	Synsets      Part = "wordnet"
	Spelling     Part = "spelling"
	Dynamic      Part = "dynamic"
	Frontier     Part = "frontier"
	StateVisits  Part = "state-visits"
	Guided       Part = "guided"
	Rules        Part = "rules"
	HMM          Part = "hmm"
)

// Parts is a set of parts.
type Parts []Part

// AllParts lists every part.
func AllParts() Parts {
	return Parts{Lexical, Segmentation, Synsets, Spelling, Dynamic, Frontier, StateVisits, Guided, Rules, HMM}
}

func (ps Parts) has(part Part) bool { return slices.Contains(ps, part) }

// Search says how a pair is aligned.
type Search struct {
	// Direction is Reverse if the target words are the states, so that a source
	// word has at most one link. Both averages the two directions and a model of single links.
	Direction aligners.Direction
	// Alpha is the weight of the transition model against the observation model.
	Alpha float64
	// Beta is the weight of the maximum entropy model against Model 1.
	Beta float64
	// ZeroDistance is the paper's a, which is added to the length of each transition.
	ZeroDistance float64
	Beam         int
	// MergeHistory is over how many words two paths must agree to be merged.
	MergeHistory int
	// Threshold is the least confidence of a link. At 0, it is the usual one for
	// both directions, and none for one.
	Threshold float32
}

// Options say how to train. Start from [DefaultOptions] or [PaperOptions].
type Options struct {
	Search
	Without Parts
	WordNet *WordNet // may be nil
	// AffixRules is how many pairings of a stop word and an affix are features.
	AffixRules int
	// Scaling fits by improved iterative scaling, not L-BFGS. It applies only to the
	// paper's features: without [Guided] and [HMM].
	Scaling    bool
	Iterations int
	// Variance is that of the Gaussian prior on each weight; +Inf is no prior.
	Variance float64
	Threads  int
	Progress aligners.Progress
}

// PaperOptions returns the settings of the paper, for English as the source.
func PaperOptions() Options {
	return Options{
		Search:  Search{Direction: aligners.Reverse, Alpha: 0.5, Beta: 0.9, ZeroDistance: 1, Beam: 100, MergeHistory: 30},
		Without: Parts{Guided, HMM}, AffixRules: 71, Scaling: true, Iterations: 10, Variance: math.Inf(1),
	}
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{
		Search:     Search{Direction: aligners.Both, Alpha: 0.4, Beta: 1, ZeroDistance: 1, Beam: 30, MergeHistory: 30},
		AffixRules: 71, Iterations: 40, Variance: 0.5,
	}
}

func (s Search) check() error {
	switch {
	case !slices.Contains([]aligners.Direction{aligners.Both, aligners.Forward, aligners.Reverse}, s.Direction):
		return fmt.Errorf("there is no direction %q", s.Direction)
	case !(s.Alpha >= 0 && s.Alpha <= 1 && s.Beta >= 0 && s.Beta <= 1):
		return errors.New("alpha and beta must be from 0 to 1")
	case !(s.ZeroDistance > 0) || math.IsInf(s.ZeroDistance, 1):
		return errors.New("the zero distance must be a number above 0")
	case s.Beam > 1<<24:
		return errors.New("the beam is too wide to fit in memory")
	case s.Beam < 1 || s.MergeHistory < 1:
		return errors.New("the beam and the merge history must be at least 1")
	}
	return nil
}

// Check says what is wrong with the options, if anything.
func (o Options) Check() error {
	for _, part := range o.Without {
		if !AllParts().has(part) {
			return fmt.Errorf("there is no part %q to leave out; choose from %v", part, AllParts())
		}
	}
	if !(o.Variance > 0) || o.Iterations < 1 || o.AffixRules < 0 {
		return errors.New("the variance and the iterations must be above 0, and the affix rules at least 0")
	}
	return o.check()
}
