package joint

import (
	"context"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Clauses have the last word. Their weights are added to the log odds that the passes leave.

// overrule lets clauses count in full where they go beyond what induction writes, which is all that the
// weights of the cues have met: heavy ones, and those against an attachment. The cues could otherwise undo them.
func (d *decider) overrule() {
	if !d.theory.weighted() {
		return
	}
	s := &d.settings.Decision
	for k := range d.choices {
		c := &d.choices[k]
		votes := roughLog(max(*cell(&d.support, c.link()), faintest))
		if excess := votes - min(max(votes, s.LeastVotes), s.MostVotes) + max(c.attaching-s.MostAttaching, 0); excess != 0 {
			d.shift(c.link(), excess)
		}
	}
	for k := range d.attaching.votes {
		if v := &d.attaching.votes[k]; d.theory.weights[v.rule] < 0 && d.active(v) && d.isCandidate(v) {
			d.shift(v.link(), d.theory.weights[v.rule])
		}
	}
}

// correct hands shift the weight of each correcting clause. Their anchors are the links that are likelier than not.
func (w *workspace) correct(ctx context.Context, shift func(bitext.Link, float32)) error {
	if !w.theory.speaksAt(rules.Correcting) {
		return nil
	}
	if err := w.collectVotes(ctx, rules.Correcting, &w.correcting); err != nil {
		return err
	}
	for k := range w.correcting.votes {
		if v := &w.correcting.votes[k]; w.active(v) {
			shift(v.link(), w.theory.weights[v.rule])
		}
	}
	return nil
}

// shiftConfidence moves the log odds of a link in a model that has no last stage.
func (w *workspace) shiftConfidence(link bitext.Link, by float32) {
	confidence := cell(&w.links, link)
	*confidence = sigmoid(logOddsOf(*confidence) + by)
}

// shift moves the log odds of a link, which becomes a choice if it was none.
func (d *decider) shift(link bitext.Link, by float32) {
	c := d.choiceOf(link)
	if c == nil {
		c = d.unlisted[link]
	}
	if c == nil {
		if d.unlisted == nil {
			d.unlisted = map[bitext.Link]*choice{}
		}
		c = &choice{ends: [2]int{link.Source, link.Target}, logOdds: d.settings.Decision.UnweighedOdds}
		d.unlisted[link] = c
	}
	c.byClauses += by
	*cell(&d.links, link) = sigmoid(c.logOdds + c.byClauses)
}

// choiceOf returns nil for a link that the passes do not weigh.
func (d *decider) choiceOf(link bitext.Link) *choice {
	if at := int(*cell(&d.places, link)); at > 0 {
		return &d.choices[at-1]
	}
	return nil
}
