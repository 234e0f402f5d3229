package joint

import (
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/rules"
)

// The settings, other than the weights in attach.go. They are the same for
// every corpus; docs/aligning.md says how they were chosen. A "strength" is the
// number of observations that a prior is worth. A saved model holds counts, and
// these turn them into probabilities, so a change here changes its links.

// The lexicon.
const (
	leaveOut      = 0.995 // of a pair's own count, when it gave the most
	leaveOutGuess = 0.3   // of the most that any other pair can have given
	ownTotal      = 0.5   // the part of a word's links that is taken to be the pair's own
	priorFloor    = 0.002 // the weight that the prior keeps however frequent the word

	cognateWeight = 12000 // how much likelier the same spelling makes a link
	cognateSlope  = 12    // how fast that falls with the cognate score
	cognateRest   = 1e-5  // words that leave less to the prior are not compared

	dictionaryWeight = 1000 // how much likelier an entry makes a link
)

// backOffStrength is that of each level's prior, from the word to its shortest stem.
var backOffStrength = [levels]float32{16, 8, 4, 2}

// The affinities of the traits say partly the same, so each is raised to a power below 1.
var (
	priorPower  = [traits]float64{tagTrait: 0.5, relationTrait: 0.3, classTrait: 0.5, shapeTrait: 0.6}
	alwaysPower = [traits]float64{tagTrait: 0.3, relationTrait: 0.2, classTrait: 0.1}
)

const affinityStrength = 3

// Word classes.
const (
	wordClasses    = 30
	leastClustered = 4 // a rarer word is clustered by its ending
)

// Jumps and null.
const (
	firstJumpDecay   = 1.5 // before training, a jump weighs its distance from +1 to minus this power
	allJumpStrength  = 10
	kindJumpStrength = 30
	pairJumpStrength = 200
	jumpFloor        = 0.002

	usualNull    = 0.15
	nullStrength = 10
	nullTrust    = 0.8 // in a word's own rate, against the usual one
)

// The votes, and the second pass.
const (
	leastAnchor = 0.15 // posterior
	voteWeight  = 10   // a rule with no weight multiplies a link's score by 1 + voteWeight·precision
	widestShift = 16   // of a link's log odds

	// The part of its anchors' gain that every link of a pair loses. It rises with the
	// log of the corpus's size: the surer the lexicon, the more a missing vote means.
	usualHandicap  = 0.3
	handicapGrowth = 0.15
	mostHandicap   = 0.6
	mostGain       = 4 // that one anchor counts with, in log odds

	takenFloor = 0.2 // what is left of a link to a word that is taken
)

// Induction.
const (
	fittingRound    = 2   // the first of the HMM that may fit the theory,
	fittingShare    = 0.3 // if it counts this much of the corpus
	theoryCells     = 5e5 // candidate links in the sample that the theory is fitted to
	mostTheoryCells = 1e6
	// A link that is less expected than this is kept as a negative example by chance, at least leastKept of the time.
	alwaysKept = 0.15
	leastKept  = 0.03
	// The examples are the links of a weaker theory, so the fitted weights of votes are too timid by this factor.
	boldness       = 1.15
	leastPrecision = 0.03 // of an induced rule, as measured in the end
	tolerance      = 0.7  // the part of the weight that its counts claim which a clause must earn, to keep its own
	leastStrength  = 1    // of the prior on a user's weight
	classWords     = 400  // the commonest words of a side, which its word classes may list
)

// noClause is an accuracy that none reaches.
const noClause = 2

// searches has the settings of each stage, for a sample of full size. Together they induce 150 clauses at most.
var searches = [...]ilp.BoostSettings{
	rules.Voting: {
		Searches: []ilp.Search{
			// Precise clauses over relations alone go first, or general ones would leave them nothing to explain.
			{Clauses: 30, Undiscounted: true, MinAccuracy: 0.5, MinAccuracyAgainst: noClause},
			{Clauses: 85, MinAccuracy: 0.15, MinAccuracyAgainst: 0.9},
			{Clauses: 110, MinAccuracy: 0.15, MinAccuracyAgainst: 0.9},
		},
		Conditions: 2, Beam: 12, MinGain: 2, ConditionCost: 1, Shrinkage: 6,
	},
	rules.Attaching: {
		Searches:   []ilp.Search{{Clauses: 25, MinAccuracyAgainst: noClause}, {Clauses: 40, MinAccuracyAgainst: noClause}},
		Conditions: 1, Beam: 24, MinGain: 1, ConditionCost: 0.5, Shrinkage: 0.5,
	},
}

// Model 1.
const (
	warmUpRounds   = 3
	diagonalWidth  = 0.2 // the offset from the diagonal, in sentence lengths, that halves a link's prior
	warmUpNullOdds = 0.1
)

// Training and decoding.
const (
	usualIterations = 4
	sampleCells     = 1.5e6 // candidate links in the sample of the early rounds
	sampleGrowth    = 3     // from one round to the next
	leastCounted    = 0.03  // posterior, in a small corpus
	usualThreshold  = 0.3   // in a small corpus
)
