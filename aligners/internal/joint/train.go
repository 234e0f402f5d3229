package joint

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// The lists of names that the first round counts, each followed by the target's.
const (
	wordList     = 0
	tagList      = 2
	relationList = 4
)

// The tables of a round.
const (
	linkTable = iota
	rightTable
	coveredTable
	bigramTable // and the target's
	tables      = bigramTable + 2
)

// The vectors of a round.
const (
	jumpVector     = 0                       // and the target's
	nullVector     = 2                       // and the target's
	affinityVector = 4                       // and the other traits'
	affixVector    = affinityVector + traits // if the model has a last stage
)

// wordCounts are those of the first round.
type wordCounts struct {
	*tally.Counts
	trees bool
}

func (m *Model) newWordCounts() wordCounts {
	tables := 0
	if m.state.Settings.Counting.Distinct {
		tables++
	}
	return wordCounts{tally.NewCounts(0, tables, 1), m.state.Config.Guided}
}

func (c wordCounts) Add(pair bitext.Pair) {
	for _, piece := range window.Pieces(pair) {
		c.Vectors[0][0] += tally.Amount(piece.Source.Len() * piece.Target.Len())
		if len(c.Tables) > 0 {
			c.Tables[0].Add(tally.Entry{Key: textKey(piece.Pair), Sum: 1})
			c.trim()
		}
	}
	for side, sentence := range [...]bitext.Sentence{pair.Source, pair.Target} {
		side := uint8(side)
		for i, form := range sentence.Words {
			word := tally.Name{List: wordList + side, Text: form}
			if c.trees && i < len(sentence.Tree) { // a malformed pair is reported in the next round
				node := &sentence.Tree[i]
				word.Note = node.Lemma
				c.label(tagList+side, node.UPOS)
				c.label(relationList+side, node.Rel)
			}
			c.Names.Add(word, 1)
		}
	}
}

func (c wordCounts) label(list uint8, label string) {
	if label != "" {
		c.Names.Add(tally.Name{List: list, Text: label}, 1)
	}
}

// counts are those of every later round.
type counts struct {
	*tally.Counts
	*workspace
	round
	counters  [2]trellis.Counter
	jumps     [2]jumpCounts // until they are settled in their vectors
	hasty     bool          // the pair at hand is outside the thorough share
	sample    sample
	annotated sample // the known pairs, in the last round
	err       error  // the first that Add met
}

// mostReserved bounds the room that each worker's table of links starts with, which spares it growing by steps.
const mostReserved = 1 << 17

// NewCounts returns empty counts for the next round.
func (m *Model) NewCounts() aligners.Counts {
	if m.state.Round == 0 {
		return m.newWordCounts()
	}
	c := &counts{Counts: m.emptyCounts(), workspace: m.newWorkspace(), round: m.nextRound(), sample: sample{}, annotated: sample{}}
	c.Tables[linkTable].Reserve(min(len(m.state.Links), mostReserved) / 3)
	for side := range c.counters {
		c.counters[side] = func(word int, jumps *trellis.Weights) { c.addJumps(side, word, jumps) }
	}
	return c
}

func (m *Model) emptyCounts() *tally.Counts {
	vectors := []int{0, 0, nullCells(&m.languages[source]), nullCells(&m.languages[target])}
	vectors = append(vectors, slices.Repeat([]int{categories * categories}, traits)...)
	if m.decides() {
		vectors = append(vectors, affixCells)
	}
	return tally.NewCounts(m.state.Round, tables, vectors...)
}

func (c *counts) Add(pair bitext.Pair) {
	if c.err == nil {
		c.err = pair.Check()
	}
	if c.err == nil {
		c.err = c.AddContext(context.Background(), pair)
	}
}

// AddContext is Add for a caller that wants to hear at once of a clause that fails.
func (c *counts) AddContext(ctx context.Context, pair bitext.Pair) error {
	if c.model.err != nil {
		return c.model.err
	}
	if !window.IsLong(pair) {
		return c.add(ctx, pair)
	}
	for _, piece := range window.Pieces(pair) {
		if err := c.add(ctx, piece.Pair); err != nil {
			return err
		}
	}
	return nil
}

func (c *counts) add(ctx context.Context, pair bitext.Pair) error {
	if pair.Empty() {
		return nil
	}
	if c.Round == 1 && c.model.state.Config.Guided && inShare(pair, c.read) {
		c.load(pair)
		c.addBigrams()
	}
	if !c.samples(pair) && !c.isKnown(pair) {
		return nil
	}
	defer c.release()
	if c.load(pair); c.model.updating.skips(c.owner) {
		return nil
	}
	if c.last && c.model.decides() && c.knownAs(pair) != nil && max(pair.Source.Len(), pair.Target.Len()) <= longestObserved {
		o := newObserved(pair)
		c.annotated[o.Hash] = o
	}
	c.score()
	switch c.hasty = !inShare(pair, c.thorough) && c.knownAs(pair) == nil; {
	case c.passes == 0:
		c.warmUp()
	case c.hasty:
		c.firstPass([2]trellis.Counter{})
		c.addNulls()
	case c.passes == 1:
		c.firstPass(c.counters)
		c.addNulls()
	default:
		return c.addGuided(ctx)
	}
	c.fix()
	c.addLinks()
	return nil
}

// addGuided counts a pair after both passes of the HMMs, and does the round's task on it.
func (c *counts) addGuided(ctx context.Context) error {
	c.firstPass([2]trellis.Counter{})
	if err := c.consult(ctx); err != nil {
		return err
	}
	var o *observed
	sampled := c.inSample(c.pair)
	if sampled && c.task == fitting {
		o = c.observe()
	}
	c.secondPass(c.counters)
	if sampled || c.decides {
		if err := c.attach(ctx); err != nil {
			return err
		}
	}
	if o != nil {
		c.addAttachingExamples(o)
	}
	c.addNulls()
	if o != nil {
		c.fix()
		c.addVotingExamples(o)
		c.sample[o.Hash] = o
	}
	if !c.decides {
		c.fix()
		c.addLinks()
	}
	measured := sampled && c.task == measuring
	if measured || c.decides {
		if err := c.conclude(ctx, nil); err != nil {
			return err
		}
	}
	if c.decides {
		c.addLinks()
	}
	if measured {
		c.addCoverage()
	}
	return nil
}

func (c *counts) isKnown(pair bitext.Pair) bool {
	if len(c.model.known) == 0 {
		return false
	}
	c.load(pair)
	return c.knownAs(pair) != nil
}

func (c *counts) addJumps(side, word int, jumps *trellis.Weights) {
	cells := c.jumps[side].of(jumpContext(kindsAround(c.tokens[side], word)))
	for width, count := range jumps {
		cells[width] += tally.Of(count)
	}
}

// jumpCounts has those of the few contexts that occur, close together.
type jumpCounts struct {
	places   [categories * categories]uint16 // 1 + that in contexts
	contexts [][trellis.Widths]tally.Amount
}

func (j *jumpCounts) of(context int) *[trellis.Widths]tally.Amount {
	if j.places[context] == 0 {
		j.contexts = append(j.contexts, [trellis.Widths]tally.Amount{})
		j.places[context] = uint16(len(j.contexts))
	}
	return &j.contexts[j.places[context]-1]
}

// addTo adds the counts of each context to the cells that cellsOf gives for it.
func (j *jumpCounts) addTo(cellsOf func(context int) *[trellis.Widths]tally.Amount) {
	for context, place := range &j.places {
		if place > 0 {
			cells := cellsOf(context)
			for width, amount := range &j.contexts[place-1] {
				cells[width] += amount
			}
		}
	}
}

// settleJumps moves the jumps to their vectors, which are empty until then.
func (c *counts) settleJumps() {
	for side := range c.jumps {
		vector, jumps := &c.Vectors[jumpVector+side], &c.jumps[side]
		if len(*vector) == 0 {
			*vector = make(tally.Vector, jumpCells)
		}
		jumps.addTo(func(context int) *[trellis.Widths]tally.Amount {
			return (*[trellis.Widths]tally.Amount)((*vector)[context*trellis.Widths:])
		})
		*jumps = jumpCounts{}
	}
}

func (c *counts) addNulls() {
	for side, tokens := range c.tokens {
		cells := c.Vectors[nullVector+side]
		for word := range tokens {
			var linked float32
			for _, posterior := range c.hmm[side].Posterior.Row(word) {
				linked += posterior
			}
			unlinked := tally.Of(max(1-linked, 0))
			cells[2*int(tokens[word].kind)] += unlinked
			cells[2*int(tokens[word].kind)+1] += tally.One
			if stem := tokens[word].stems[0]; stem != unknown {
				cells[2*(categories+stem)] += unlinked
				cells[2*(categories+stem)+1] += tally.One
			}
		}
	}
}

// addLinks counts each link. With both directions, its count lies
// between the geometric mean of the two posteriors and their product.
func (c *counts) addLinks() {
	both, sharpness := c.model.state.Config.Direction == aligners.Both, c.settings.Counting.Sharpness
	copies, weight := c.model.copiesOf(c.pair), float32(1)
	if c.knownAs(c.pair) != nil {
		weight = c.settings.Counting.Known
	}
	affixes := c.passes > 0 && !c.hasty && len(c.Vectors) > affixVector
	cells := c.linksFrom(c.least)
	for _, at := range cells {
		c.Tables[linkTable].Prefetch(tally.KeyOf(max(c.tokens[source][at.Row].id, 0), max(c.tokens[target][at.Column].id, 0)))
	}
	for _, at := range cells {
		i, j := int(at.Row), int(at.Column)
		e, link := &c.tokens[source][i], *c.links.At(i, j)
		if both {
			link *= 1 - sharpness + float32(sharpness*link)
		}
		f, own := &c.tokens[target][j], tally.Of(link*weight)
		amount := own
		if copies > 1 {
			amount /= copies
			own = amount * copies
		}
		if e.id != unknown && f.id != unknown {
			c.Tables[linkTable].Add(tally.Entry{Key: tally.KeyOf(e.id, f.id), Sum: amount, Largest: tally.ShareOf(own, c.owner)})
		}
		if affixes && link > c.settings.Votes.LeastAnchor {
			c.addAffixes([2]int{i, j}, amount)
		}
		for trait := range traits {
			c.Vectors[affinityVector+trait][int(e.traits[trait])*categories+int(f.traits[trait])] += amount
		}
	}
}

// Update ends a round. A fault is reported when the model is next used.
func (m *Model) Update(all aligners.Counts) { _ = m.UpdateContext(context.Background(), all, 0) }

// UpdateContext ends a round, and fits the theory if the round was to observe.
func (m *Model) UpdateContext(ctx context.Context, all aligners.Counts, threads int) error {
	c, _ := all.(*counts)
	if c != nil && m.err == nil {
		m.err = c.err
	}
	tallied := tally.CountsOf(all)
	if c == nil {
		m.startWith(tallied)
	} else {
		c.settleJumps()
		c.workspace = nil
		m.keepCounts(tallied)
	}
	if m.err == nil && c != nil {
		m.err = m.updateTheory(ctx, c, threads)
		c.sample = nil
	}
	tallied.Tables = nil
	m.state.Round++
	if m.estimate(); m.finished {
		m.state.Repeats, m.repeats = nil, tally.Table{}
	}
	if m.err == nil && c != nil && len(c.annotated) > 0 {
		m.err = m.learnConventions(ctx, c.annotated.sorted(), threads)
	}
	return m.err
}

func (m *Model) updateTheory(ctx context.Context, c *counts, threads int) error {
	switch {
	case c.task == measuring:
		return m.countCoverage(ctx, c.Counts)
	case c.task != fitting || len(c.sample) == 0 && m.theory.summed: // counts of format version 1 have no sample
		return nil
	}
	return m.fit(ctx, c.sample.sorted(), threads)
}

// startWith ends the first round.
func (m *Model) startWith(tallied *tally.Counts) {
	s := &m.state
	s.Cells, s.Repeats = int64(tallied.Vectors[0][0]), repeatsOf(tallied, mostDistinct)
	for side := range uint8(2) {
		s.Languages[side] = savedLanguage{Words: tallied.Names.Listed(wordList + side), Tags: tallied.Names.Listed(tagList + side), Relations: tallied.Names.Listed(relationList + side)}
	}
	tallied.Names, tallied.Tables = tally.Names{}, nil
	m.numberWords()
	empty := counts{Counts: m.emptyCounts()}
	empty.settleJumps()
	m.keepCounts(empty.Counts)
}

// keepCounts puts those of a round in the state, and frees the memory of all that they outdate.
func (m *Model) keepCounts(tallied *tally.Counts) {
	s := &m.state
	if s.Round == 1 && s.Config.Guided {
		inParallel(len(m.languages), func(side int) {
			s.Languages[side].Classes = cluster(m.languages[side].signatures.Len(), s.Settings.Words.Classes, &tallied.Tables[bigramTable+side])
			s.Languages[side].Leans = leans(m.languages[side].wordTypes, &tallied.Tables[bigramTable+side])
		})
	}
	if m.updating != nil {
		m.updating.addEarlier(tallied)
	}
	m.lexicon, s.Links = nil, nil // their memory is free for the next
	s.Links = tallied.Tables[linkTable].Drain()
	for side := range s.Jumps {
		s.Jumps[side], s.Nulls[side] = tallied.Vectors[jumpVector+side].Sparse(), tallied.Vectors[nullVector+side].Sparse()
	}
	for trait := range s.Affinities {
		s.Affinities[trait] = tallied.Vectors[affinityVector+trait].Sparse()
	}
	if len(tallied.Vectors) > affixVector {
		s.Affixes = tallied.Vectors[affixVector].Sparse()
	}
	tallied.Vectors = nil
}
