package maxent

// settings are the numbers, other than the options and the weights, that decide a model's links.
// A model holds its own. What each feature is, and its scale, belongs to the format version.
type settings struct {
	// Where both directions are used: the least confidence of a link, and the share of the model of single links in it.
	Threshold float32
	LinkShare float64

	LongestAffix, ShortestStem int // letters

	// KernelDecay is λ, the price of each letter that a subsequence spans. The others are the similarities of each match.
	KernelDecay, SomeMatch, GoodMatch float64

	LeastPosterior float64 // of a link that is weighed for its own sake
	Likely         float64 // the posterior of a link whose neighbours are weighed too
	Faint          float64 // the posterior below which a link is no evidence for others
	Taken          float64 // how much of a word other links must have for it to count as linked
	MostArcs       int     // of one head, which bounds the work on a flat tree
	// Levels are the edges of the bins of a probability.
	Levels [4]float64
}

var defaultSettings = settings{
	Threshold: 0.42, LinkShare: 0.5, LongestAffix: 3, ShortestStem: 3, KernelDecay: 0.7, SomeMatch: 0.5, GoodMatch: 0.65,
	LeastPosterior: 0.0002, Likely: 0.25, Faint: 0.05, Taken: 0.4, MostArcs: 12, Levels: [...]float64{0.05, 0.25, 0.5, 0.85},
}

// version1Settings are those of every model of format version 1, which holds none. They never change.
var version1Settings = settings{0.42, 0.5, 3, 3, 0.7, 0.5, 0.65, 0.0002, 0.25, 0.05, 0.4, 12, [...]float64{0.05, 0.25, 0.5, 0.85}}

// usable reports whether a link outside the pair, whose posterior is 0, stays below every bound.
func (s *settings) usable() bool { return s.Faint > 0 && s.Likely > 0 && s.ShortestStem > 0 }
