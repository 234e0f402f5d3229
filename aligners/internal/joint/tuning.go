package joint

import (
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/rules"
)

// These settings steer training alone. What they lead to is stored, so a model need not hold them.

// warmUpNullOdds are those of Model 1.
const warmUpNullOdds = 0.1

// Sampling.
const (
	sampleCells   = 1.5e6 // candidate links in the sample of the early rounds
	warmUpCells   = 6e5   // in that of Model 1
	thoroughCells = 1e6   // in the part of a later round that has both passes
	sampleGrowth  = 3     // from one round to the next
)

// Induction.
const (
	fittingRound    = 2   // the first of the HMM that may fit the theory,
	fittingShare    = 0.3 // if it counts this much of the corpus
	theoryCells     = 5e5 // candidate links in the sample that the theory is fitted to
	mostTheoryCells = 1e6
	unlikely        = 0.03 // a posterior below which a link may be left out of the examples
	// A link that is less expected than this is kept as a negative example by chance, at least leastKept of the time.
	alwaysKept = 0.15
	leastKept  = 0.03
	// The examples are the links of a weaker theory, so the fitted weights of votes are too timid by this factor.
	voteScale      = 1.15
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

// goldStrength is the precision of the prior that holds the last stage to its usual weights, against the user's gold.
const goldStrength = 40

// mostAnnotated bounds the pairs of that gold which the last stage learns from.
const mostAnnotated = 2000

// correctionSearch finds the clauses that mend what the last stage still gets wrong in that gold.
var correctionSearch = ilp.BoostSettings{Searches: []ilp.Search{{Clauses: 60}}, Conditions: 2, Beam: 24, MinGain: 1.2, ConditionCost: 0.5, Shrinkage: 3}
