package inspect

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/rules"
)

// Cause is a kind of error, after Ozdowska and Claveau, section 5.4.
type Cause struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Description string `json:"description"`
	Missed      bool   `json:"missed"` // of a missed link, not of a wrong one
}

var (
	forbidden    = &Cause{"forbidden", "Forbidden", "A clause of never_align/2 rules it out.", true}
	outvoted     = &Cause{"outvoted", "Outvoted", "It would be made with no rule at all: the rules speak against it, or for its rivals.", true}
	severalLinks = &Cause{"several-links", "One word, several links", "A word has another link that is right; the gold joins it to a phrase.", true}
	lostConflict = &Cause{"lost-conflict", "Lost a conflict", "A rule leads to it, but one of its words went to another link.", true}
	weakEvidence = &Cause{"weak-evidence", "Weak evidence", "Rules vote for it and its words are free, but its probability stays under the threshold.", true}
	noDependency = &Cause{"no-dependency", "No dependency", "A word has no tree, or neither head nor dependent, so no rule over trees can reach it.", true}
	noRule       = &Cause{"no-rule", "No rule", "An anchor is near, but no rule follows these paths from it.", true}
	noAnchor     = &Cause{"no-anchor", "No anchor near", "No link lies within two steps of both words, so no rule has a place to start.", true}

	required       = &Cause{"required", "Required", "A clause of must_align/2 asks for it.", false}
	wrongAnchor    = &Cause{"wrong-anchor", "Wrong anchor", "It was an anchor; no rule is to blame.", false}
	attachment     = &Cause{"attachment", "Followed another word", "A word with no link of its own took that of the word it leans on.", false}
	badStart       = &Cause{"bad-start", "From a wrong anchor", "The rule started from a link that is itself wrong.", false}
	voiceShift     = &Cause{"voice-shift", "Change of voice", "One side is passive and the other active, so the arguments of the verb trade places.", false}
	rephrasing     = &Cause{"rephrasing", "Rephrasing", "Neither word has a sure link in the gold: the translation is free here.", false}
	statistics     = &Cause{"statistics", "Words and order alone", "It stands without the rules; the counts and the positions of the words chose it.", false}
	generalRule    = &Cause{"general-rule", "Rule too general", "The rule is wrong more often than right.", false}
	differingTrees = &Cause{"trees-differ", "The trees disagree", "A good rule started from a good anchor: a parse is wrong, or the translation is built otherwise.", false}
)

// Causes lists the causes, in the order in which they are tried.
var Causes = []*Cause{
	forbidden, severalLinks, outvoted, lostConflict, weakEvidence, noDependency, noRule, noAnchor,
	required, wrongAnchor, attachment, badStart, voiceShift, rephrasing, statistics, generalRule, differingTrees,
}

const mostSteps = 2 // from an anchor that is near, on each side

// whyNot returns the cause of a missed link, and the nearest anchor if only a rule is lacking.
func (e *Explanation) whyNot(f Finding) (*Cause, *bitext.Link) {
	rightRival := func(other bitext.Link) bool { return sharesWord(other, f.Link) && e.Verdict(other) == Sure }
	_, supported := f.support()
	switch {
	case e.has(f, rules.Never):
		return forbidden, nil
	case f.Verdict == Sure && slices.ContainsFunc(e.Links, rightRival):
		return severalLinks, nil
	case f.Basis == byOpposition:
		return outvoted, nil
	case supported && f.Rival != nil:
		return lostConflict, nil
	case supported:
		return weakEvidence, nil
	case isolated(e.Pair.Source, f.Link.Source) || isolated(e.Pair.Target, f.Link.Target):
		return noDependency, nil
	}
	var nearest *bitext.Link
	least := 2*mostSteps + 1
	for at, anchor := range e.Links {
		if path, ok := e.Path(anchor, f.Link); ok && !sharesWord(anchor, f.Link) && len(path.Source)+len(path.Target) < least {
			nearest, least = &e.Links[at], len(path.Source)+len(path.Target)
		}
	}
	if nearest == nil {
		return noAnchor, nil
	}
	return noRule, nearest
}

func isolated(sentence bitext.Sentence, word int) bool {
	return !sentence.Parsed() || sentence.Tree[word].Head == bitext.NoHead &&
		!slices.ContainsFunc(sentence.Tree, func(node bitext.Node) bool { return node.Head == word })
}

func (e *Explanation) whyWrong(f Finding) *Cause {
	reason, ruled := f.support()
	if f.Basis.StandsUnaided() {
		reason, ruled = Reason{}, false
	}
	switch {
	case e.has(f, rules.Must):
		return required
	case f.State == Anchor:
		return wrongAnchor
	case f.Host != nil:
		return attachment
	case reason.Anchored && e.Verdict(reason.Anchor) == Wrong:
		return badStart
	case reason.Anchored && e.shiftsVoice(reason):
		return voiceShift
	case !slices.ContainsFunc(e.Gold().Sure, func(other bitext.Link) bool { return sharesWord(other, f.Link) }):
		return rephrasing
	case !ruled:
		return statistics
	case e.inspector.Rules.Rules[reason.Rule].Precision() < 0.5:
		return generalRule
	}
	return differingTrees
}

// shiftsVoice reports whether a rule goes between a verb and an argument on both sides, and just one verb is passive.
func (e *Explanation) shiftsVoice(r Reason) bool {
	source, sourceOK := voice(e.Pair.Source, r.Anchor.Source, r.Link.Source)
	target, targetOK := voice(e.Pair.Target, r.Anchor.Target, r.Link.Target)
	return sourceOK && targetOK && source != target
}

// voice tells whether a verb is passive, if one of two words is an argument of the other.
func voice(sentence bitext.Sentence, from, to int) (passive, ok bool) {
	hops, _ := route(sentence, from, to)
	if len(hops) != 1 {
		return false, false
	}
	argument := sentence.Tree[hops[0].dependent]
	relation, _, _ := strings.Cut(argument.Rel, ":")
	marksPassive := func(node bitext.Node) bool { return node.Head == argument.Head && strings.HasSuffix(node.Rel, ":pass") }
	return strings.Contains(sentence.Tree[argument.Head].Feats, "Voice=Pass") || slices.ContainsFunc(sentence.Tree, marksPassive),
		relation == "nsubj" || relation == "obj" || relation == "obl"
}

// hop crosses the arc of a dependent.
type hop struct {
	dependent int
	up        bool
}

// route returns the way through a tree between two words, if they are near.
func route(sentence bitext.Sentence, from, to int) (hops []hop, ok bool) {
	if !sentence.Parsed() {
		return nil, false
	}
	for ; from != bitext.NoHead && len(hops) <= mostSteps; from = sentence.Tree[from].Head {
		var down []hop
		for word := to; word != bitext.NoHead && len(hops)+len(down) <= mostSteps; word = sentence.Tree[word].Head {
			if word == from {
				return append(hops, down...), true
			}
			down = slices.Insert(down, 0, hop{word, false})
		}
		hops = append(hops, hop{from, true})
	}
	return nil, false
}

// Path returns the rule that would lead from an anchor to a link, if the anchor is near.
func (e *Explanation) Path(anchor, link bitext.Link) (rules.Path, bool) {
	if !e.Pair.Contains(anchor) || !e.Pair.Contains(link) {
		return rules.Path{}, false
	}
	steps := func(sentence bitext.Sentence, from, to int) (steps []rules.Step, ok bool) {
		hops, ok := route(sentence, from, to)
		for _, hop := range hops {
			steps = append(steps, rules.Step{Relation: facts.Relation(sentence.Tree[hop.dependent].Rel), Up: hop.up})
		}
		return steps, ok
	}
	source, sourceOK := steps(e.Pair.Source, anchor.Source, link.Source)
	target, targetOK := steps(e.Pair.Target, anchor.Target, link.Target)
	return rules.Path{Source: source, Target: target}, sourceOK && targetOK
}
