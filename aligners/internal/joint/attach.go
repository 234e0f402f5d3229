package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// The HMMs agree on links that are one to one. A word that they leave without
// one, such as an article that the other language does without, may share the
// link of its host. The attaching clauses say which words may be its host. The last stage
// takes their weights as a cue; a model without one adds them to the cues here, which also label
// the examples that those clauses are induced from. A model with no theory, or whose
// votes are summed, tries the words next to it in the sentence or in the tree.

// Attachment is a link that a word takes over from its host.
type Attachment struct {
	Link, Host bitext.Link
	Confidence float32
}

// The cues to an attachment.
const (
	always      = iota
	hostIsNext  // in the sentence
	hostIsLast  // the word before
	hostIsNear  // the next but one, and the word between is free too
	hostIsHead  // in the tree
	hostIsChild // likewise
	ruleCue     // the log precision of the rule for that step in the tree
	leanCue     // the word leans towards its host
	lexicalCue  // the log of the link's lexical score
	oneWayCue   // where the word goes in its own HMM, if not to null
	jointCue    // the link's posterior
	rivalCue    // a word beside the partner is free too, and might be the translation
	partnerCue  // the log odds that the partner translates nothing
	lengthCue   // the log ratio of this sentence's length to the other's
	sizeCue     // how far the corpus is from middling in size: in a tiny one a free word is often just unknown, in a large one it translates nothing
	cues
)

type attachmentCues [cues]float32

func linkOf(side, word, partner int) bitext.Link {
	if side == source {
		return bitext.Link{Source: word, Target: partner}
	}
	return bitext.Link{Source: partner, Target: word}
}

func cell(grid *trellis.Grid, link bitext.Link) *float32 { return grid.At(link.Source, link.Target) }

// The partner of a word that is free, and of punctuation, which is neither free nor a host.
const (
	free        = -1
	punctuation = -2
)

// findPartners notes the best link of each word.
func (w *workspace) findPartners() {
	for side, tokens := range w.tokens {
		w.partners[side] = w.partners[side][:0]
		for range tokens {
			w.partners[side] = append(w.partners[side], free)
		}
	}
	for _, c := range w.linksFrom(w.settings.Attachment.FreeBelow) {
		i, j := int(c.Row), int(c.Column)
		posterior := *w.links.At(i, j)
		if old := w.partners[source][i]; old == free || posterior > *w.links.At(i, old) {
			w.partners[source][i] = j
		}
		if old := w.partners[target][j]; old == free || posterior > *w.links.At(old, j) {
			w.partners[target][j] = i
		}
	}
	for side, tokens := range w.tokens {
		for word := range tokens {
			if tokens[word].shape == punctuationShape {
				w.partners[side][word] = punctuation
			}
		}
	}
}

// candidate is a host that a free word might attach to.
type candidate struct {
	side, word, host int
	arc              bool // one is the other's head
}

func (w *workspace) attachedLink(o candidate) bitext.Link {
	return linkOf(o.side, o.word, w.partners[o.side][o.host])
}

func (w *workspace) hostLink(o candidate) bitext.Link {
	return linkOf(o.side, o.host, w.partners[o.side][o.host])
}

// eachHost visits each free word with each host that is an arc or at most two words away. Usual are
// those across an arc, those beside it, and the next but one if the word between is free too.
func (w *workspace) eachHost(visit func(o candidate, usual bool)) {
	for side, partners := range w.partners {
		for word, partner := range partners {
			if partner != free {
				continue
			}
			first, end := max(word-2, 0), min(word+3, len(partners))
			if w.parsed {
				first, end = 0, len(partners)
			}
			for host := first; host < end; host++ {
				if o := (candidate{side, word, host, w.parsed && w.joined(side, word, host)}); partners[host] >= 0 && (o.arc || max(host-word, word-host) <= 2) {
					visit(o, o.arc || host == word-1 || host == word+1 || host == word+2 && partners[word+1] == free)
				}
			}
		}
	}
}

// joined reports whether an arc of a known relation joins two words.
func (w *workspace) joined(side, a, b int) bool {
	depends := func(word, head int) bool {
		return int(w.tokens[side][word].head) == head && w.tokens[side][word].traits[relationTrait] != 0
	}
	return depends(a, b) || depends(b, a)
}

// candidateOf returns what an attaching vote speaks of, and whether that is a free word and its host's best link.
func (w *workspace) candidateOf(v *vote) (candidate, bool) {
	o, partner := candidate{side: source, word: v.link().Source, host: v.anchor().Source}, v.link().Target
	if v.link().Source == v.anchor().Source {
		o, partner = candidate{side: target, word: v.link().Target, host: v.anchor().Target}, v.link().Source
	}
	return o, v.anchored && w.partners[o.side][o.word] == free && w.partners[o.side][o.host] == partner
}

func (w *workspace) isCandidate(v *vote) bool {
	_, ok := w.candidateOf(v)
	return ok
}

// clausesOn sums the weights of the attaching clauses that speak of a candidate.
func (w *workspace) clausesOn(o candidate) (sum float32) {
	host := w.hostLink(o)
	w.attaching.of(w.attachedLink(o), func(v *vote) {
		if v.anchor() == host && w.active(v) {
			sum += w.theory.weights[v.rule]
		}
	})
	return sum
}

// oneWay returns the share of a word's links that its own HMM gave to a partner in the first pass.
func (w *workspace) oneWay(side, word, partner int) float32 {
	row, total := w.first[side].Row(word), float32(1e-9)
	for _, posterior := range row {
		total += posterior
	}
	return row[partner] / total
}

func (w *workspace) cues(o candidate) (c attachmentCues) {
	side, word, host := o.side, o.word, o.host
	partner := w.partners[side][host]
	link, bounds := linkOf(side, word, partner), &w.settings.Attachment
	c[always] = 1
	switch host - word {
	case 1:
		c[hostIsNext] = 1
	case -1:
		c[hostIsLast] = 1
	case 2:
		c[hostIsNear] = 1
	}
	if o.arc && int(w.tokens[side][word].head) == host {
		c[hostIsHead] = 1
	} else if o.arc {
		c[hostIsChild] = 1
	}
	if signature := w.tokens[side][word].signature; signature != unknown {
		if c[leanCue] = w.model.languages[side].leans[signature]; host < word {
			c[leanCue] *= -1
		}
	}
	c[lexicalCue] = min(logOf(bounds.LeastLexical+*cell(&w.given[1-side], link)), bounds.MostLexical)
	c[oneWayCue] = squareRoot(w.oneWay(side, word, partner))
	c[jointCue] = squareRoot(*cell(&w.links, link))
	c[rivalCue] = w.rival(1-side, partner)
	c[partnerCue] = logOf(w.hmm[1-side].Null[partner])
	c[lengthCue] = min(logOf(float32(len(w.tokens[side]))/float32(len(w.tokens[1-side]))), bounds.MostLength)
	largest := bounds.MostPlainSize
	if w.theory.weighted() {
		largest = bounds.MostSize
	}
	c[sizeCue] = max(min(logOf(w.model.state.size()), largest), min(-logOf(w.model.state.size()), bounds.MostSmallness))
	return c
}

func logOf(x float32) float32 { return float32(math.Log(float64(x))) }

// rival returns how free the freest of a word's dependents is, or with no tree the word before it.
func (w *workspace) rival(side, word int) (freest float32) {
	consider := func(other int) {
		if other >= 0 && w.partners[side][other] != punctuation {
			freest = max(freest, 1-w.taken[side][other])
		}
	}
	if !w.parsed {
		consider(word - 1)
		return freest
	}
	for other := range w.tokens[side] {
		if token := &w.tokens[side][other]; int(token.head) == word && token.traits[relationTrait] != 0 {
			consider(other)
		}
	}
	return freest
}

func (w *workspace) cueWeights() *attachmentCues {
	if w.parsed {
		return &w.settings.Attachment.Trees
	}
	return &w.settings.Attachment.Text
}

func (c *attachmentCues) weigh(weights *attachmentCues) (logOdds float32) {
	for cue, value := range c {
		logOdds += float32(value * weights[cue])
	}
	return logOdds
}

// evidence returns the log odds of an attachment by the cues that no clause can state.
func (w *workspace) evidence(c *attachmentCues) float32 {
	fromWords := *c
	clear(fromWords[:leanCue])
	return w.settings.Attachment.Trees[always] + fromWords.weigh(w.cueWeights())
}

func probabilityOf(logOdds float32) float32 { return float32(1 / (1 + math.Exp(-float64(logOdds)))) }

// attach finds the hosts that each free word might attach to.
func (w *workspace) attach(ctx context.Context) error {
	w.candidates = w.candidates[:0]
	w.findPartners()
	if err := w.collectVotes(ctx, rules.Attaching, &w.attaching); err != nil {
		return err
	}
	w.findCandidates()
	return nil
}

// chooseHosts finds the likeliest attachment of each of those words.
func (w *workspace) chooseHosts() {
	w.attached = w.attached[:0]
	for k, o := range w.candidates {
		found := Attachment{Link: w.attachedLink(o), Host: w.hostLink(o)}
		found.Confidence = min(probabilityOf(w.oddsOf(o)), *cell(&w.links, found.Host))
		if k == 0 || o.side != w.candidates[k-1].side || o.word != w.candidates[k-1].word {
			w.attached = append(w.attached, found)
		} else if best := &w.attached[len(w.attached)-1]; found.Confidence > best.Confidence {
			*best = found
		}
	}
}

// findCandidates lists the candidates, word by word.
func (w *workspace) findCandidates() {
	if !w.theory.weighted() {
		w.eachHost(func(o candidate, usual bool) {
			if usual {
				w.candidates = append(w.candidates, o)
			}
		})
		return
	}
	for k := range w.attaching.votes {
		v := &w.attaching.votes[k]
		if o, ok := w.candidateOf(v); ok && w.active(v) && w.theory.weights[v.rule] > 0 {
			w.candidates = append(w.candidates, o)
		}
	}
	slices.SortFunc(w.candidates, func(a, b candidate) int { return cmp.Or(a.side-b.side, a.word-b.word, a.host-b.host) })
	w.candidates = slices.Compact(w.candidates)
}

// oddsOf returns the log odds of a candidate.
func (w *workspace) oddsOf(o candidate) float32 {
	values := w.cues(o)
	if w.theory.weighted() {
		return w.evidence(&values) + w.clausesOn(o)
	}
	if o.arc {
		values[ruleCue] = logOf(w.settings.Attachment.LeastRule + w.clausesOn(o))
	}
	return values.weigh(w.cueWeights())
}

// structureOf returns the part of those log odds that clauses state, or would if there were any.
func (w *workspace) structureOf(o candidate) float32 {
	if w.theory.weighted() {
		return w.clausesOn(o)
	}
	values := w.cues(o)
	return values.weigh(w.cueWeights()) - w.evidence(&values)
}
