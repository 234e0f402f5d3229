package dictionary

// tuning has the numbers, other than the [Settings], that decide a model's links. A model holds its own.
type tuning struct {
	LongestGap   int     // how many words may part a separated phrase
	LeastCognate float64 // the score from which two words count as forms of one

	// Completion.
	LeastScore      float64 // of a link between two free words
	Likely          float32 // the posterior of a link that may share a word with another
	LeastAttachment float32
	// The weight of the similarity, against the posterior. A word of ShortWord letters or fewer matches by chance.
	LongWordWeight, ShortWordWeight float64
	ShortWord                       int
	// How many words from the likely links halve that weight, and the most that are counted.
	HalvingDistance float64
	Farthest        int
	// Reach is how far a link may be extended over the words of a candidate.
	Reach int
}

var defaultTuning = tuning{
	LongestGap: 5, LeastCognate: 0.7, LeastScore: 0.35, Likely: 0.5, LeastAttachment: 0.25,
	LongWordWeight: 1.5, ShortWordWeight: 0.15, ShortWord: 3, HalvingDistance: 3, Farthest: 50, Reach: 2,
}

// version1Tuning is that of every model of format version 1, which holds none. It never changes.
var version1Tuning = tuning{5, 0.7, 0.35, 0.5, 0.25, 1.5, 0.15, 3, 3, 50, 2}
