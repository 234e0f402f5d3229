package sentences

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/parsers"
)

// shape is how many sentences a bead has on each side.
type shape [2]int

const longest = 5

var (
	commonShapes = []shape{{1, 1}, {1, 2}, {2, 1}}
	shapes       = slices.Concat(commonShapes, []shape{{2, 2}, {1, 3}, {3, 1}, {2, 3}, {3, 2}, {1, 4}, {4, 1}, {3, 3}, {1, longest}, {longest, 1}})
)

// No bead is worth trying that scores less than hopeless, or whose shape and lengths alone score less than farFetched.
const hopeless, farFetched = -15, -8

// The scores are logs of odds. They were chosen on the first half of an article of Text+Berg, and on bitexts whose sentences were joined and dropped at random.
const (
	perSentence   = 1.2 // against each more than two in a bead
	manyToMany    = 0.5 // and against several on both sides
	afterPause    = 1.0 // for one that follows a colon or the like
	sameEnding    = 0.5
	sameParagraph = 1.5
	// wordWeight allows for the two directions, which say much the same.
	wordWeight = 0.5

	inGap       = 0.8 // against each sentence with no counterpart
	openGap     = 3.5 // and against the first of a run
	gapLetters  = 0.3 // the more so, the longer it is
	gapFragment = 1.0 // and less so if it ends with no mark

	// The log of the ratio of a bead's lengths spreads by usualSpread, and more if they are short; by chance, over chanceSpread.
	usualSpread  = 0.08
	shortSpread  = 1.5
	chanceSpread = 2.0
	firstSpread  = 1.3 // the factor on it until it has been measured
	outlier      = 2.5
	outlierSlope = 1.5
)

// ending is how a sentence ends.
type ending uint8

const (
	fragment ending = iota // with no mark
	stop
	pause // a colon or a semicolon
	question
	exclamation
)

func endingOf(s Sentence) ending {
	for _, word := range slices.Backward(s.Words) {
		switch last, _ := utf8.DecodeLastRuneInString(word); {
		case strings.ContainsRune("?？؟", last):
			return question
		case strings.ContainsRune("!！", last):
			return exclamation
		case strings.ContainsRune(":;,：；，", last):
			return pause
		case unicode.Is(unicode.Sentence_Terminal, last) || last == '…':
			return stop
		case !unicode.IsPunct(last):
			return fragment
		}
	}
	return fragment
}

// A sentence counts as so many letters longer, since the ratio of two short ones says little.
const padding = 5

// deviation returns the log of the ratio of two lengths, and how far from 0 that usually is.
func (c *collection) deviation(letters [2]float64) (deviation, scale float64) {
	from, into := float64(letters[source]*math.Sqrt(c.ratio))+padding, letters[target]/math.Sqrt(c.ratio)+padding
	return math.Abs(math.Log(into / from)), math.Sqrt(usualSpread*usualSpread + 2*shortSpread/(from+into))
}

func (c *collection) estimateLengths(beads [][2]float64) {
	const before = 10 // beads' worth of what was assumed
	var letters [2]float64
	for _, bead := range beads {
		letters[source], letters[target] = letters[source]+bead[source], letters[target]+bead[target]
	}
	if len(beads) < before || min(letters[source], letters[target]) == 0 {
		return
	}
	c.ratio, c.spread = letters[target]/letters[source], before
	for _, bead := range beads {
		deviation, scale := c.deviation(bead)
		c.spread += deviation / scale
	}
	c.spread /= float64(len(beads) + before)
}

// lengthScore has a Laplace distribution for the deviation, with a longer tail for free translations.
func (c *collection) lengthScore(letters [2]float64) float64 {
	deviation, scale := c.deviation(letters)
	scale *= c.spread
	return max(math.Log(chanceSpread/(2*scale))-deviation/scale, -outlier-float64(outlierSlope*deviation))
}

// found has a bit for each telling term of two sentences that has a partner in the other.
type found [2]uint64

// beadScore weighs the bead that starts with two sentences. It is minus infinity for one that leaves the band.
func (g *grid) beadScore(first [2]int, s shape) float64 {
	var letters [2]float64
	var words [2]int
	var last [2]*sentence
	score := -perSentence * float64(s[source]+s[target]-2)
	for side := range s {
		for at := range s[side] {
			last[side] = &g.sides[side][first[side]+at]
			letters[side], words[side] = letters[side]+float64(last[side].letters), words[side]+last[side].Len()
			if at < s[side]-1 && last[side].ending == pause {
				score += afterPause
			}
			if at < s[side]-1 && last[side].EndsParagraph && g.paragraphs {
				score -= sameParagraph
			}
		}
	}
	if score += g.lengthScore(letters); score < farFetched || max(words[source], words[target]) > parsers.MaxSentenceWords || min(words[source], words[target]) == 0 {
		return math.Inf(-1)
	}
	var masks [2][longest]uint64
	for i := range s[source] {
		for j := range s[target] {
			at := g.index(first[source]+i, first[target]+j)
			if at < 0 {
				return math.Inf(-1)
			}
			masks[source][i] |= g.found[at][source]
			masks[target][j] |= g.found[at][target]
		}
	}
	var byWords float32
	for side := range s {
		size, terms := sizeOf(words[1-side]), g.languages[side].terms
		for at := range s[side] {
			own := &g.sides[side][first[side]+at]
			byWords += own.absent[size]
			for mask := masks[side][at]; mask != 0; mask &= mask - 1 {
				byWords += terms[own.telling[bits.TrailingZeros64(mask)]].gain[size]
			}
		}
	}
	if min(s[source], s[target]) > 1 {
		score -= manyToMany
	}
	if last[source].ending != last[target].ending {
		score -= sameEnding
	}
	if last[source].EndsParagraph != last[target].EndsParagraph && g.paragraphs {
		score -= sameParagraph
	}
	return score + float64(wordWeight*float64(byWords))
}

// skipScores weighs leaving a sentence without a counterpart. Headings and captions often are, and such sentences come in runs.
func skipScores(s *sentence) (skipping scores) {
	if s.Len() == 0 {
		return skipping
	}
	opening := -openGap - float64(gapLetters*math.Log(float64(s.letters+padding)/50))
	if s.ending == fragment {
		opening += gapFragment
	}
	return scores{afterPair: min(opening, 0) - inGap, afterGap: -inGap}
}
