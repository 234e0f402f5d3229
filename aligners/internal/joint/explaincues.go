package joint

import (
	"cmp"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Decision is the last stage's account of a link. Its parts add up to the link's log odds.
type Decision struct {
	// Weighed is false for a link that had too little for it to be weighed, and in a model with no last stage.
	Weighed bool

	Usual      float32 // for a link in its situation, in a corpus of this size
	Posteriors float32 // of the two HMMs, which include the votes
	Words      float32 // their counts, frequencies and shapes
	Neighbours float32 // the links around it
	Rivals     float32 // the other links of its two words
	Group      float32 // the words that share its partner
	Clauses    float32 // those that attach, and those that correct
}

// Cue is what one named piece of evidence adds to the log odds of a link.
type Cue struct {
	Name    string
	LogOdds float32
}

// decided is what the pass that last weighed a link saw of it.
type decided struct {
	cues      [len(cueNames)]float32 // each times its weight
	byClauses float32
	host      *bitext.Link
}

// noteCues returns a visitor that keeps the accounts.
func (e *Explanation) noteCues(w *workspace) cueVisitor {
	e.decided = map[bitext.Link]*decided{}
	return func(pass int, c *choice, found situation, cues *cueVector) {
		note := &decided{}
		for at, value := range cues[:found.cues()] {
			cue := at
			if at >= len(cueNames) {
				cue -= wordCues
			}
			note.cues[cue] += float32(value * w.model.weights[pass][found][at])
		}
		if earlier := e.decided[c.link()]; earlier != nil {
			note.inherit(earlier)
		}
		if _, side := w.decider.joiner(c); found == joining {
			note.host = new(linkOf(side, w.decider.words[1-side][c.ends[1-side]].partner, c.ends[1-side]))
		}
		e.decided[c.link()] = note
	}
}

// inherit credits what the odds of the pass before add to the cues that made those odds.
func (d *decided) inherit(earlier *decided) {
	var sum float32
	for _, logOdds := range earlier.cues {
		sum += logOdds
	}
	if absolute(sum) < 0.01 {
		return
	}
	share := d.cues[confidenceOddsCue] / sum
	d.cues[confidenceOddsCue] = 0
	for cue, logOdds := range earlier.cues {
		d.cues[cue] += float32(share * logOdds)
	}
}

// noteClauses adds what the clauses did after the passes.
func (e *Explanation) noteClauses(d *decider) {
	for k := range d.choices {
		e.decided[d.choices[k].link()].byClauses = d.choices[k].byClauses
	}
	for link, c := range d.unlisted {
		e.decided[link] = &decided{byClauses: c.byClauses}
		e.decided[link].cues[usualCue] = c.logOdds
	}
}

func (d *decided) decision() Decision {
	sum := Decision{Weighed: true, Clauses: d.byClauses}
	parts := [...]*float32{
		usualKind: &sum.Usual, posteriorKind: &sum.Posteriors, wordsKind: &sum.Words, neighboursKind: &sum.Neighbours,
		rivalsKind: &sum.Rivals, groupKind: &sum.Group, theoryKind: &sum.Clauses,
	}
	for cue, logOdds := range d.cues {
		*parts[cueNames[cue].kind] += logOdds
	}
	return sum
}

// Cues returns those that the last stage added up for a link, the weightiest first.
func (e *Explanation) Cues(link bitext.Link) (cues []Cue) {
	d := e.decided[link]
	if d == nil {
		return nil
	}
	for cue, logOdds := range d.cues {
		cues = append(cues, Cue{cueNames[cue].name, logOdds})
	}
	cues = slices.DeleteFunc(append(cues, Cue{"clauses after the passes", d.byClauses}), func(cue Cue) bool { return cue.LogOdds == 0 })
	slices.SortStableFunc(cues, func(a, b Cue) int { return cmp.Compare(absolute(b.LogOdds), absolute(a.LogOdds)) })
	return cues
}
