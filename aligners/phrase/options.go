package phrase

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/internal/assoc"
)

// Cost is a φ² or a probability x, given as -10·log10(x). Lower is better.
type Cost = float64

func scoreOf(cost Cost) float64 { return math.Pow(10, -cost/10) }

// Stage says which of the two stages run.
type Stage string

// The stages.
const (
	Both    Stage = "both"
	Phrases Stage = "phrases" // the phrase links alone
	Words   Stage = "words"   // the one-to-one aligner alone
)

// InnerLinks says how the words of two linked phrases are linked.
type InnerLinks string

// The kinds of inner links.
const (
	// AllLinks links every word to every word.
	AllLinks InnerLinks = "all"
	// ByRole links head to head and function words by their relation. Those
	// that are left over go with the heads.
	ByRole InnerLinks = "roles"
)

// Options say how to train. Start from [DefaultOptions] or [PaperOptions].
type Options struct {
	Stage Stage

	// VerbGroups and NounGroups select a head with its function words. They need trees.
	VerbGroups, NounGroups bool
	// SourceIdioms and TargetIdioms are expressions with spaces between their words.
	SourceIdioms, TargetIdioms []string
	// Ngrams is how many of each side's most frequent bigrams and trigrams are selected.
	Ngrams int
	// PhraseCost is the greatest cost of a phrase link's φ².
	PhraseCost Cost
	InnerLinks InnerLinks

	// MScores is the greatest cost of a word link in each phase of training.
	MScores    []Cost
	Iterations int  // of each phase
	NullCost   Cost // of a null link in the initial alignment
	Window     int  // furthest that a word link lies from the diagonal; 0 for 100 words
	Beam       int
	Cohesion   bool
	// Plain selects only groups without gaps, counts whole words other than
	// verbs, and uses the word aligner without our refinements.
	Plain bool

	Threads  int // 0 means all cores
	Progress aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{
		Stage: Both, VerbGroups: true, NounGroups: true, Ngrams: 100, PhraseCost: 10, InnerLinks: ByRole,
		MScores: []Cost{15}, Iterations: 3, NullCost: 10, Beam: 4, Cohesion: true,
	}
}

// PaperOptions returns the method as its paper describes it. The paper's lists of idioms are not included.
func PaperOptions() Options {
	return Options{
		Stage: Both, VerbGroups: true, PhraseCost: 10, InnerLinks: AllLinks,
		MScores: []Cost{30, 6}, Iterations: 3, NullCost: 15, Window: 8, Beam: 4, Cohesion: true, Plain: true,
	}
}

// Check reports an option that is out of range.
func (o Options) Check() error {
	bad := func(cost Cost) bool { return !(cost >= 0 && cost <= 100) }
	switch {
	case o.Stage != Both && o.Stage != Phrases && o.Stage != Words:
		return fmt.Errorf("no stage is called %q", o.Stage)
	case o.InnerLinks != AllLinks && o.InnerLinks != ByRole:
		return fmt.Errorf("no kind of inner links is called %q", o.InnerLinks)
	case len(o.MScores) == 0 || o.Iterations < 1:
		return errors.New("training needs at least one mscore and one iteration")
	case slices.ContainsFunc(o.MScores, bad) || bad(o.PhraseCost) || bad(o.NullCost):
		return errors.New("a cost is -10·log10 of a score; give one from 0 to 100")
	case o.Ngrams < 0:
		return errors.New("the number of n-grams cannot be negative; give 0 for none")
	}
	return o.wordAligner().Check()
}

// wordAligner returns the settings of the second stage (de Gispert et al., 2.2.3 and 5).
func (o Options) wordAligner() onetoone.Options {
	settings := onetoone.Refined()
	if o.Plain {
		settings = onetoone.Plain()
		settings.Counting, settings.PhiCounting, settings.MinPhi = assoc.Minimum, assoc.Minimum, scoreOf(o.MScores[0])
	}
	settings.Adjacency, settings.Dependency = true, !o.Plain
	settings.Beam, settings.Window, settings.Cohesion = o.Beam, o.Window, o.Cohesion
	settings.InitialNull = scoreOf(o.NullCost)
	for _, mscore := range o.MScores {
		settings.Floors = append(settings.Floors, slices.Repeat([]float64{scoreOf(mscore)}, o.Iterations)...)
	}
	settings.Threads, settings.Progress = o.Threads, o.Progress
	return settings
}
