package joint

import "math"

// The cues of a link as a whole.
const (
	usualCue = iota
	confidenceOddsCue
	confidenceCue
	posteriorCue
	scoreCue
	goodScoreCue
	classCue
	frequencyGapCue
	onePunctuationCue
	bothDiagonalsCue
	inOrderCue
	swappedCue
	nearCue
	attachableCue
	attachingCue
	treesCue
	corpusSizeCue
	largeCorpusCue
	scoreBySizeCue
	largePosteriorCue
	frequentOddsCue
	frequentInOrderCue
	frequentCrossingsCue
	linkCues
)

// The cues of each of its two words.
const (
	rivalLinkCue = iota
	otherLinksCue
	rivalScoreCue
	ownHMMCue
	firstShareCue
	fertilityCue
	groupAfterCue
	groupBeforeCue
	commonHostCue
	leansCue
	affixCue
	longerSideCue
	explainedCue
	largeOwnCue
	contextCue
	headCue
	nullCue // this and the rest are the same for every link of the word
	frequencyCue
	commonCue
	lettersCue
	hyphenCue
	numberCue
	firstWordCue
	punctuationCue
	wordCues
	ownCues = wordCues - nullCue
)

// cueName is what a cue is called in a model file and in an explanation, which adds the cues up by their kinds.
type cueName struct {
	name string
	kind cueKind
}

type cueKind int

// The kinds of cue.
const (
	usualKind cueKind = iota
	posteriorKind
	wordsKind
	neighboursKind
	rivalsKind
	groupKind
	theoryKind
)

// cueNames has those of the link, and then those of a word. A confidence is that of the pass before.
var cueNames = [linkCues + wordCues]cueName{
	usualCue:             {"any link", usualKind},
	confidenceOddsCue:    {"log odds so far", posteriorKind},
	confidenceCue:        {"confidence so far", posteriorKind},
	posteriorCue:         {"log odds by the HMMs", posteriorKind},
	scoreCue:             {"lexical score", wordsKind},
	goodScoreCue:         {"lexical score above chance", wordsKind},
	classCue:             {"affinity of the classes", wordsKind},
	frequencyGapCue:      {"gap in frequency", wordsKind},
	onePunctuationCue:    {"punctuation with a word", wordsKind},
	bothDiagonalsCue:     {"both diagonal neighbours", neighboursKind},
	inOrderCue:           {"nearest links in order", neighboursKind},
	swappedCue:           {"nearest links swapped", neighboursKind},
	nearCue:              {"links within 3 words", neighboursKind},
	attachableCue:        {"could be an attachment", groupKind},
	attachingCue:         {"attaching clauses", theoryKind},
	treesCue:             {"both sides parsed", usualKind},
	corpusSizeCue:        {"size of the corpus", usualKind},
	largeCorpusCue:       {"large corpus", usualKind},
	scoreBySizeCue:       {"lexical score, by size of corpus", wordsKind},
	largePosteriorCue:    {"HMMs in a large corpus", posteriorKind},
	frequentOddsCue:      {"log odds so far, by frequency", posteriorKind},
	frequentInOrderCue:   {"frequent words in order", neighboursKind},
	frequentCrossingsCue: {"frequent words cross links", neighboursKind},

	linkCues + rivalLinkCue:   {"best other link", rivalsKind},
	linkCues + otherLinksCue:  {"all other links", rivalsKind},
	linkCues + rivalScoreCue:  {"best other lexical score", rivalsKind},
	linkCues + ownHMMCue:      {"own HMM", posteriorKind},
	linkCues + firstShareCue:  {"own HMM before the votes", posteriorKind},
	linkCues + fertilityCue:   {"fertility", rivalsKind},
	linkCues + groupAfterCue:  {"next word shares the partner", groupKind},
	linkCues + groupBeforeCue: {"last word shares the partner", groupKind},
	linkCues + commonHostCue:  {"last word shares it and is frequent", groupKind},
	linkCues + leansCue:       {"leans on the word that shares it", groupKind},
	linkCues + affixCue:       {"goes with the partner's ending", groupKind},
	linkCues + longerSideCue:  {"its side is longer", groupKind},
	linkCues + explainedCue:   {"frequent, and partner has a translation", rivalsKind},
	linkCues + largeOwnCue:    {"own HMM in a large corpus", posteriorKind},
	linkCues + punctuationCue: {"punctuation", wordsKind},
	linkCues + contextCue:     {"neighbours suit the partner's ending", wordsKind},
	linkCues + headCue:        {"head shares the partner", groupKind},
	linkCues + nullCue:        {"often unlinked", wordsKind},
	linkCues + frequencyCue:   {"frequency", wordsKind},
	linkCues + commonCue:      {"very frequent", wordsKind},
	linkCues + lettersCue:     {"length", wordsKind},
	linkCues + hyphenCue:      {"hyphen", wordsKind},
	linkCues + numberCue:      {"number", wordsKind},
	linkCues + firstWordCue:   {"first word", wordsKind},
}

// situation is how a link stands among the others of its two words. Each has its own weights.
type situation int

const (
	unrivalled situation = iota // neither word has a better link
	joining                     // one word has, and the other would join that group
	outdone                     // both have
	situations
)

// cueVector has the cues of a link and the sums of those of its two words.
// In a link that is joining, the cues of the word that is joined come apart, after those.
// Zeros fill it up to a multiple of 4.
type cueVector [(linkCues + 2*wordCues + 3) &^ 3]float32

func (s situation) cues() int {
	if s == joining {
		return linkCues + 2*wordCues
	}
	return linkCues + wordCues
}

func indicator(holds bool) float32 {
	var bits uint32 // a choice between integers takes no branch
	if holds {
		bits = 127 << 23
	}
	return math.Float32frombits(bits)
}

func absolute(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// roughLog is the natural log of a positive number, within 0.002.
func roughLog(x float32) float32 {
	bits := math.Float32bits(x)
	m := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
	return float32(float32(int32(bits>>23)-127)*math.Ln2) + float32(m*(0.98662+float32(m*(-0.40753+float32(m*0.11406)))))
}

// logOddsOf stays within about 5 of 0.
func logOddsOf(p float32) float32 { return roughLog((p + 0.005) / (max(1-p, 0) + 0.005)) }

// joiner returns the situation of a link, and the side of the word that has the weaker other link.
func (d *decider) joiner(c *choice) (situation, int) {
	side, rivals := source, [2]float32{d.words[source][c.ends[source]].rivalOf(c.ends[target]), d.words[target][c.ends[target]].rivalOf(c.ends[source])}
	if rivals[source] > rivals[target] {
		side = target
	}
	switch least := max(c.confidence, d.settings.Attachment.FreeBelow); {
	case rivals[1-side] <= least:
		return unrivalled, side
	case rivals[side] <= least:
		return joining, side
	}
	return outdone, side
}

// cuesOf fills in the cues of a link. The divisors only bring them to a like range.
func (d *decider) cuesOf(c *choice, v *cueVector) situation {
	i, j, p := c.ends[source], c.ends[target], c.confidence
	e, f := &d.tokens[source][i], &d.tokens[target][j]
	row, column, at := &d.words[source][i], &d.words[target][j], d.place(i, j)
	clear(v[linkCues:])
	v[usualCue], v[confidenceOddsCue], v[confidenceCue] = 1, logOddsOf(p), p
	v[posteriorCue] = c.posteriorOdds
	v[scoreCue], v[goodScoreCue] = c.score, max(c.score, 0)
	v[classCue] = c.class
	v[frequencyGapCue] = absolute(row.cues[frequencyCue-nullCue] - column.cues[frequencyCue-nullCue])
	v[onePunctuationCue] = indicator((e.shape == punctuationShape) != (f.shape == punctuationShape))
	v[bothDiagonalsCue] = d.grid[at-d.stride-1] * d.grid[at+d.stride+1]
	v[inOrderCue] = d.grid[d.place(row.linked[before], column.linked[before])] + d.grid[d.place(row.linked[after], column.linked[after])]
	v[swappedCue] = d.grid[d.place(row.linked[before], column.linked[after])] + d.grid[d.place(row.linked[after], column.linked[before])]
	v[nearCue] = squareRoot(d.around(i, j, 3, p))
	v[attachableCue], v[attachingCue] = indicator(c.attachable), c.attaching
	v[treesCue] = indicator(d.parsed)
	v[corpusSizeCue], v[largeCorpusCue] = d.size, d.large
	v[scoreBySizeCue], v[largePosteriorCue] = d.size*v[goodScoreCue], d.large*c.posteriorOdds
	common := row.cues[commonCue-nullCue] + column.cues[commonCue-nullCue]
	v[frequentOddsCue], v[frequentInOrderCue], v[frequentCrossingsCue] = common*v[confidenceOddsCue]/4, common*v[inOrderCue], common*roughLog(1+d.crossing(i, j))

	found, side := d.joiner(c)
	second := linkCues
	if found == joining {
		second += wordCues
	}
	d.addWordCues((*[wordCues]float32)(v[linkCues:]), c, side)
	d.addWordCues((*[wordCues]float32)(v[second:]), c, 1-side)
	return found
}

func (d *decider) addWordCues(v *[wordCues]float32, c *choice, side int) {
	word, partner := c.ends[side], c.ends[1-side]
	words, t, at, step := d.words[side], &d.tokens[side][word], d.place(c.ends[source], c.ends[target]), 1
	if side == source {
		step = d.stride
	}
	own := &words[word]
	v[rivalLinkCue] += own.rivalOf(partner)
	v[otherLinksCue] += min(own.sum-c.confidence, 2)
	v[rivalScoreCue] += own.scores.rivalOf(partner)
	end := &c.sides[side]
	v[ownHMMCue] += end.oneWay
	v[largeOwnCue] += float32(end.oneWay * d.large)
	v[explainedCue] += float32(own.cues[frequencyCue-nullCue] * d.words[1-side][partner].scores.rivalOf(word))
	v[firstShareCue] += end.firstShare
	v[fertilityCue] += own.fertility

	grid, free := d.grid, (*[2*margin + 1]float32)(d.free[side][word:])
	last, next := grid[at-step], grid[at+step]
	groupBefore := along(last, grid[at-2*step], grid[at-3*step], grid[at-4*step], free[margin-1], free[margin-2], free[margin-3])
	groupAfter := along(next, grid[at+2*step], grid[at+3*step], grid[at+4*step], free[margin+1], free[margin+2], free[margin+3])
	v[groupBeforeCue] += groupBefore
	v[groupAfterCue] += groupAfter
	v[leansCue] += float32(own.lean * (groupAfter - groupBefore))
	v[affixCue] += float32(end.leading*next) + float32(end.following*last)
	v[commonHostCue] += float32(last * words[max(word-1, 0)].cues[frequencyCue-nullCue])
	v[contextCue] += end.context
	if t.head >= 0 {
		v[headCue] += d.grid[at+(int(t.head)-word)*step]
	}
	v[longerSideCue] += d.longer[side]
	for cue := range own.cues {
		v[nullCue+cue] += own.cues[cue]
	}
}

// along sums the confidences of four words in a row. A group goes on past each as far as that is free.
func along(a, b, c, d, freeA, freeB, freeC float32) float32 {
	const least = 0.05
	toC := float32(freeA * freeB)
	toD := float32(toC * freeC)
	return a + float32(b*freeA*indicator(freeA > least)) + float32(c*toC*indicator(toC > least)) + float32(d*toD*indicator(toD > least))
}
