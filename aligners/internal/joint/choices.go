package joint

import "github.com/hornalign/hornalign/bitext"

// choice is a link that the last stage weighs. Any other has no chance.
type choice struct {
	ends       [2]int
	confidence float32
	logOdds    float32 // by the cues
	byClauses  float32 // what is added to those
	// The cues that no pass changes.
	posteriorOdds, score, class float32
	sides                       [2]choiceEnd
	attachable                  bool    // a word with no link would share that of a word near it
	attaching                   float32 // what the attaching clauses then say
}

// choiceEnd has such cues of one of its words.
type choiceEnd struct {
	oneWay, firstShare float32
	// How well the partner's ending goes with the word, if that leads or follows a group, and with the word's neighbours.
	leading, following, context float32
}

func (c *choice) link() bitext.Link {
	return bitext.Link{Source: c.ends[source], Target: c.ends[target]}
}

// markChoices leaves in marks the links that are to be weighed.
func (d *decider) markChoices() {
	s, marks := &d.settings.Decision, &d.marks
	markLikely := func(side int) {
		marks.Reset(&d.first[side])
		marks.SetAbove(&d.first[side], s.LeastOneWay)
		marks.SetAbove(&d.hmm[side].Posterior, s.LeastOneWay)
	}
	markLikely(target)
	d.cells = marks.Cells(d.cells)
	markLikely(source)
	for _, c := range d.cells {
		marks.Set(int(c.Column), int(c.Row))
	}
	marks.SetAbove(&d.links, s.LeastPosterior)
	mark := func(link bitext.Link) { marks.Set(link.Source, link.Target) }
	for _, o := range d.candidates {
		mark(d.attachedLink(o))
	}
	leastShare := s.LeastShare * indicator(d.model.state.size() >= s.ScreenedFrom)
	for side, words := range d.words {
		for word := range words {
			if d.taken[side][word] >= s.Settled {
				continue
			}
			first, least := d.first[side].Row(word), leastShare*words[word].emitted
			if partner := words[word].scores.partner; first[partner] >= least {
				mark(linkOf(side, word, partner))
			}
			for _, partner := range d.partners[side][max(word-2, 0):min(word+3, len(words))] {
				if partner >= 0 && first[partner] >= least {
					mark(linkOf(side, word, partner))
				}
			}
		}
	}
}

// addAttachments notes what the clauses say of each link that could be one. Their silence speaks against it.
func (d *decider) addAttachments() {
	d.eachHost(func(o candidate, _ bool) {
		if c := d.choiceOf(d.attachedLink(o)); c != nil {
			c.attachable, c.attaching = true, d.settings.Decision.Unproposed
		}
	})
	var last *choice
	for _, o := range d.candidates {
		c, weight := d.choiceOf(d.attachedLink(o)), d.structureOf(o)
		if c == last { // a word may have two hosts with one partner
			weight = max(weight, c.attaching)
		}
		c.attachable, c.attaching, last = true, weight, c
	}
}

func (d *decider) describeChoice(c *choice, i, j int) {
	c.ends, c.confidence = [2]int{i, j}, min(*d.links.At(i, j), 1)
	c.posteriorOdds = logOddsOf(c.confidence)
	c.score = min(roughLog(0.01+geometricMean(*d.given[source].At(i, j), *d.given[target].At(i, j))), 8) / 3
	e, f := &d.tokens[source][i], &d.tokens[target][j]
	c.class = roughLog(d.model.affinities[classTrait][e.traits[classTrait]][f.traits[classTrait]].prior)
	d.describeEnd(&c.sides[source], source, i, j, e.ending, f.ending)
	d.describeEnd(&c.sides[target], target, j, i, f.ending, e.ending)
}

func (d *decider) describeEnd(end *choiceEnd, side, word, partner int, own, ending category) {
	state, affixes := &d.words[side][word], d.model.affixes
	end.oneWay, end.firstShare = squareRoot(*d.hmm[side].Posterior.At(word, partner)), squareRoot(*d.first[side].At(word, partner)/state.emitted)
	end.leading, end.following = affixes[affixCell(side, before, own, ending)], affixes[affixCell(side, after, own, ending)]
	end.context = affixes[affixCell(side, before, state.beside[before], ending)] + affixes[affixCell(side, after, state.beside[after], ending)]
}
