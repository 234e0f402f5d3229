package joint

import (
	"slices"
)

// settings are the numbers that turn a model's counts into links. A model holds
// its own, so that a change to [defaultSettings] changes no stored model.
// A "strength" is the number of observations that a prior is worth.
type settings struct {
	Words      wordSettings
	Lexicon    lexiconSettings
	Affinity   affinitySettings
	Jumps      jumpSettings
	Null       nullSettings
	Votes      voteSettings
	Attachment attachmentSettings
	Decision   decisionSettings
	Threshold  thresholdSettings
	Counting   countingSettings
	// UnitCells is the number of candidate links in a corpus of size 1, which some settings follow.
	UnitCells float32
	// The rounds of Model 1, and those of the HMM if the options give none.
	Model1Rounds, Iterations int
}

type wordSettings struct {
	// The letters that the ever shorter stems of a word keep, by its script.
	Stems, HanStems, SyllableStems, AbjadStems [levels - 1]int

	Classes        int
	LeastClustered int64 // a rarer word is clustered by its ending,
	MostClustered  int   // and so is one that has so many commoner ones
	Ending         int   // letters

	// A clitic has at most CliticLetters. It starts one word in CliticWords and at least LeastClitics,
	// each of which is a word without it too, as is one in CliticStarts of all that start so.
	CliticLetters, CliticWords, LeastClitics, CliticStarts int
	// The letters that must be left of a word, to find a clitic and to take it off.
	CliticRest, StrippedRest int

	// The letters of a compound's two parts, and of an ending. With 0 for the tail or the ending, none is found.
	LeastHead, LeastTail, LongestEnding int
	WholeEndings                        int // the commonest words, which are their own endings
	// FrequencyBands are the counts at which a word of some shape becomes another kind of word. 0 is none.
	FrequencyBands [3]int64
	BySound        bool // spellings are compared as they sound, and with vowels where both scripts write them
}

type lexiconSettings struct {
	LeaveOut      float32         // of a pair's own count, when it gave the most
	LeaveOutGuess float32         // of the most that any other pair can have given
	OwnTotal      float32         // the part of a word's links that is taken to be the pair's own
	BackOff       [levels]float32 // the strength of each level's prior, from the word to its shortest stem
	TailBackOff   float32         // likewise for the last part of a compound
	// Two words that each leave their stems less than this weight are looked up by themselves alone.
	StemsFrom  float32
	PriorFloor float32 // the weight that the prior keeps however frequent the word

	CognateWeight float32 // how much likelier the same spelling makes a link
	CognateSlope  float64 // how fast that falls with the cognate score
	CognateRest   float32 // words that leave less to the prior are not compared

	DictionaryWeight float32 // how much likelier an entry makes a link
	DictionaryLevel  int     // of the stems that entries are matched by
}

// The affinities of the traits say partly the same, so each is raised to a power below 1.
type affinitySettings struct {
	PriorPower, AlwaysPower [traits]float64
	Strength, AffixStrength float64
	// TaggedClassPower takes the place of the classes' AlwaysPower where both sides have tags, which say more.
	TaggedClassPower float64
}

type jumpSettings struct {
	FirstDecay                              float64 // before training, a jump weighs its distance from +1 to minus this power
	AllStrength, KindStrength, PairStrength float32
	Floor                                   float32
	FarPositions                            float32 // among which the far jumps are taken to be shared
}

type nullSettings struct {
	Usual, Strength float64
	Trust           float64 // in a word's own rate, against the usual one
	Most            float32
	FertilityPower  int // of a word's chance to be linked, as a factor on the links to it
}

type voteSettings struct {
	LeastAnchor float32 // posterior
	Precision   float32 // a rule with no weight multiplies a link's score by 1 + this times its precision
	WidestShift float32 // of a link's log odds
	MostArcs    int     // of one head, which bounds the work on a flat tree

	// The baseline is the part of its anchors' gain that every link of a pair loses. It rises with
	// the log of the corpus's size: the surer the lexicon, the more a missing vote means.
	UsualBaseline, BaselineGrowth, MostBaseline float32
	MostGain                                    float32 // that one anchor counts with, in log odds

	TakenFloor float32 // what is left of a link to a word that is taken

	// Where votes are summed, or there is no theory: the least anchor, and the factor
	// on a link with no vote, which falls to LeastUnvoted as the corpus grows.
	LeastSummedAnchor, Unvoted, LeastUnvoted float32
}

type attachmentSettings struct {
	// The weights of the cues in a logistic model, with trees and without.
	Trees, Text attachmentCues
	// FreeBelow is the posterior that a word's best link must reach for it to be a host and not free.
	FreeBelow float32
	// What is added to a rule's precision and to the lexical score, before their logs are taken.
	LeastRule, LeastLexical float32
	// The bounds of three cues. That of the size differs without a weighted theory, and on a small corpus.
	MostLexical, MostLength, MostSize, MostPlainSize, MostSmallness float32
}

type decisionSettings struct {
	Passes []passWeights // none if the model has no last stage
	// A link is weighed if its posterior passes the first, or that of one HMM the second. So are the links of
	// the words near one that is linked by less than Settled. Any other has UnweighedOdds, if a clause speaks of it.
	LeastPosterior, LeastOneWay, Settled, UnweighedOdds float32
	// In a corpus of size ScreenedFrom or more, such a word's own HMM must have given the link LeastShare of what it linked.
	ScreenedFrom, LeastShare float32
	// A later pass weighs only the links whose log odds lie between these.
	LeastOdds, MostOdds float32
	Unproposed          float32 // the log odds that an attachment gets if no clause proposes it
	// What the votes on a link, or its attaching clauses, add up to beyond these is added to its log odds after the passes.
	LeastVotes, MostVotes, MostAttaching float32
}

// countingSettings steer the rounds that a checkpoint has still to run.
type countingSettings struct {
	DiagonalWidth float32 // the offset from the diagonal, in sentence lengths, that halves a link's prior in Model 1
	// Least is the least posterior that is counted. It rises with the size beyond PrunedFrom, by MostPruning at most.
	Least, PrunedFrom, MostPruning float32
	// Sharpness moves the count of a link from its posterior, at 0, to the square of that.
	Sharpness float32
	Known     float32 // the count of a link that the user gave
	Distinct  bool    // the copies of a pair count as one
	// The last DecidedRounds count the links of the last stage, in a corpus that is smaller than DecidedBelow.
	DecidedRounds int
	DecidedBelow  float32
}

// A link is worth making if its confidence is about half the F of all links, which grows with the corpus. So the
// threshold is Usual up to a corpus of size From, and then rises with the log of the size.
type thresholdSettings struct{ Usual, From, Growth, Most float32 }

// defaultSettings go into each new model. They are the same for every corpus; docs/aligning.md says how they were chosen.
var defaultSettings = settings{
	Words: wordSettings{
		Stems: [...]int{7, 5, 3}, HanStems: [...]int{1, 1, 1}, SyllableStems: [...]int{3, 2, 1}, AbjadStems: [...]int{5, 4, 3},
		Classes: 36, LeastClustered: 6, MostClustered: 1000, Ending: 2,
		CliticLetters: 3, CliticWords: 100, LeastClitics: 10, CliticStarts: 4, CliticRest: 3, StrippedRest: 2,
		LeastHead: 3, LeastTail: 4, LongestEnding: 3, WholeEndings: 40, FrequencyBands: [...]int64{2, 5, 25}, BySound: true,
	},
	Lexicon: lexiconSettings{
		LeaveOut: 0.995, LeaveOutGuess: 0.3, OwnTotal: 0.5, BackOff: [...]float32{70, 30, 4, 6}, TailBackOff: 10, StemsFrom: 0.02, PriorFloor: 0.01,
		CognateWeight: 150000, CognateSlope: 20, CognateRest: 1e-5, DictionaryWeight: 100, DictionaryLevel: 1,
	},
	Affinity: affinitySettings{
		PriorPower:  [traits]float64{tagTrait: 0.5, relationTrait: 0.3, classTrait: 0.6, shapeTrait: 0.6},
		AlwaysPower: [traits]float64{tagTrait: 0.3, relationTrait: 0.2, classTrait: 0.3},
		Strength:    3, AffixStrength: 5, TaggedClassPower: 0.1,
	},
	Jumps: jumpSettings{FirstDecay: 1.5, AllStrength: 10, KindStrength: 20, PairStrength: 100, Floor: 0.002, FarPositions: 20},
	Null:  nullSettings{Usual: 0.15, Strength: 10, Trust: 0.8, Most: 0.95, FertilityPower: 3},
	Votes: voteSettings{
		LeastAnchor: 0.15, Precision: 10, WidestShift: 16, MostArcs: 64,
		UsualBaseline: 0.3, BaselineGrowth: 0.15, MostBaseline: 0.6, MostGain: 4, TakenFloor: 0.2,
		LeastSummedAnchor: 0.3, Unvoted: 0.35, LeastUnvoted: 0.2,
	},
	Attachment: attachmentSettings{
		FreeBelow: 0.3, LeastRule: 0.05, LeastLexical: 0.05,
		MostLexical: 4, MostLength: 0.5, MostSize: 2, MostPlainSize: 3, MostSmallness: 1,
	},
	Decision:  decisionSettings{LeastPosterior: 0.04, LeastOneWay: 0.1, Settled: 0.5, UnweighedOdds: -6, ScreenedFrom: 8, LeastShare: 0.1, LeastOdds: -3, MostOdds: 3.5, Unproposed: -2, LeastVotes: -6, MostVotes: 10, MostAttaching: 4},
	Counting:  countingSettings{DiagonalWidth: 0.4, Least: 0.007, PrunedFrom: 0.9, MostPruning: 15, Sharpness: 0.8, Known: 2, Distinct: true, DecidedRounds: 3, DecidedBelow: 2},
	Threshold: thresholdSettings{Usual: 0.4, From: 1.5, Growth: 0.12, Most: 0.5},
	UnitCells: 5e5, // about 1,000 pairs of news text

	Model1Rounds: 3, Iterations: 4,
}

// posteriorThreshold is that of a model with no last stage, whose confidences are more timid.
var posteriorThreshold = thresholdSettings{Usual: 0.3, From: 3, Growth: 0.1, Most: 0.5}

// usable reports whether the settings that size or index something are within their bounds.
func (s *settings) usable() bool {
	w := &s.Words
	counts := slices.Concat(w.Stems[:], w.HanStems[:], w.SyllableStems[:], w.AbjadStems[:],
		[]int{w.Classes, w.Ending, w.CliticWords, w.CliticRest, s.Votes.MostArcs, s.Model1Rounds, s.Iterations})
	for _, pass := range s.Decision.Passes {
		if !pass.known() {
			return false
		}
	}
	return slices.Min(counts) > 0 && w.WholeEndings >= 0 && w.WholeEndings < endingKinds-2 && s.Null.FertilityPower < categories && w.Classes < edge-1 && s.Lexicon.DictionaryLevel >= 0 && s.Lexicon.DictionaryLevel < levels &&
		s.Votes.WidestShift >= 0 && s.Votes.WidestShift <= tabulatedShift
}
