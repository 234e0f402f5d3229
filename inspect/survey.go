package inspect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Profile is a rule, and how it fares on a corpus.
type Profile struct {
	rules.Rule
	Number     int // in its set, from 1
	SubsumedBy int // the number of a more general rule, or 0
	// Proposed counts the links that the rule leads to in one step from the
	// anchors; the gold speaks of Judged of them, and bears it out on Right.
	Proposed, Judged, Right int
	// Decided counts the links that would be gained or lost without the rule, or in a projection those that it made.
	Decided  int
	Examples []Example // the clearest first
}

// GoldPrecision returns the share of the judged links that are right, or -1 if none was judged.
func (p Profile) GoldPrecision() float64 {
	if p.Judged == 0 {
		return -1
	}
	return float64(p.Right) / float64(p.Judged)
}

// Example is a place where a rule applies.
type Example struct {
	Reason
	Number  int
	Pair    bitext.Pair
	Verdict Verdict
	flaws   int
}

// words is the same for examples that would read the same.
func (e Example) words() string {
	return strings.ToLower(e.Pair.Source.Words[e.Link.Source] + "\n" + e.Pair.Target.Words[e.Link.Target])
}

// compare prefers a link that is right and was made, and then a short pair. Among
// equals each rule has an order of its own, so that not all show the first pair.
func (e Example) compare(other Example) int {
	const shortEnough = 24
	length := func(pair bitext.Pair) int { return max(pair.Source.Len()+pair.Target.Len(), shortEnough) }
	tieBreak := func(number int) uint32 { return uint32(number+1) * uint32(2*e.Rule+1) * 0x9e3779b1 }
	return cmp.Or(cmp.Compare(e.flaws, other.flaws), cmp.Compare(length(e.Pair), length(other.Pair)), cmp.Compare(tieBreak(e.Number), tieBreak(other.Number)))
}

// Survey gathers the profile of each rule of a set.
type Survey struct {
	Profiles []Profile
	examples int
}

// NewSurvey returns a survey of no pair, which will keep so many examples of each rule.
func NewSurvey(set *rules.Set, examples int) *Survey {
	s := &Survey{examples: examples}
	for at, general := range set.SubsumedBy() {
		s.Profiles = append(s.Profiles, Profile{Rule: set.Rules[at], Number: at + 1, SubsumedBy: general + 1})
	}
	return s
}

// Add counts the links that each rule proposes in a pair, which must have been aligned by the same set. Shown says whether examples may come from it.
func (s *Survey) Add(e *Explanation, shown bool) {
	for rule, links := range e.decided {
		s.Profiles[rule].Decided += links
	}
	counted := map[int]bitext.Link{} // the last link of each rule
	for _, reason := range e.reasons {
		profile, verdict := &s.Profiles[reason.Rule], e.Verdict(reason.Link)
		if last, ok := counted[reason.Rule]; reason.Round <= 1 && (!ok || last != reason.Link) {
			counted[reason.Rule] = reason.Link
			profile.Proposed++
			profile.Judged += count(verdict != Unjudged)
			profile.Right += count(verdict != Unjudged && verdict.Right() != reason.Against)
		}
		if shown {
			badAnchor := reason.Anchored && (e.Verdict(reason.Anchor) == Wrong || !e.Links.Has(reason.Anchor))
			made := e.Links.Has(reason.Link)
			flaws := 4*count(verdict != Unjudged && verdict.Right() == reason.Against) + 8*count(made == reason.Against) + count(badAnchor)
			if e.weighed != nil { // a link that the rule decides says most
				flaws += 2 * count(reason.Without < 0 || (reason.Without >= e.weighed.Threshold) == made)
			}
			profile.offer(Example{reason, e.Number, e.Pair, verdict, flaws}, s.examples)
		}
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// offer keeps an example if it is among the best, and no better one has the same words.
func (p *Profile) offer(example Example, most int) {
	at := len(p.Examples)
	for at > 0 && example.compare(p.Examples[at-1]) < 0 {
		at--
	}
	same := func(other Example) bool { return other.words() == example.words() }
	if at >= most || slices.ContainsFunc(p.Examples[:at], same) {
		return
	}
	p.Examples = slices.Insert(slices.DeleteFunc(p.Examples, same), at, example)
	p.Examples = p.Examples[:min(len(p.Examples), most)]
}

// Order is a way to sort profiles.
type Order string

// The orders. All but the first put the highest first.
const (
	InFile      Order = "file"
	ByCoverage  Order = "coverage"
	ByPrecision Order = "precision"
	ByGold      Order = "gold"
	ByDecided   Order = "decided"
)

// Selection picks and sorts profiles. The zero value keeps them all as they are.
type Selection struct {
	Class          rules.Class
	Match          string // a text that the clause or the gloss has, in any case
	LeastCoverage  int
	LeastPrecision float64
	Subsumed       *bool // keep only the rules that are subsumed, or only those that are not
	Order          Order
	Most           int
}

// Apply returns the chosen profiles.
func (s Selection) Apply(profiles []Profile) []Profile {
	chosen := slices.DeleteFunc(slices.Clone(profiles), func(p Profile) bool {
		return s.Class != "" && p.Class() != s.Class || p.Correct < s.LeastCoverage || p.Precision() < s.LeastPrecision ||
			s.Subsumed != nil && *s.Subsumed != (p.SubsumedBy > 0) ||
			!strings.Contains(strings.ToLower(p.String()+"\n"+p.Gloss()), strings.ToLower(s.Match))
	})
	slices.SortStableFunc(chosen, func(a, b Profile) int {
		switch s.Order {
		case ByCoverage:
			return cmp.Compare(b.Correct, a.Correct)
		case ByPrecision:
			return cmp.Compare(b.Precision(), a.Precision())
		case ByDecided:
			return cmp.Compare(b.Decided, a.Decided)
		case ByGold:
			return cmp.Or(cmp.Compare(b.GoldPrecision(), a.GoldPrecision()), cmp.Compare(b.Judged, a.Judged))
		}
		return 0
	})
	if s.Most > 0 && len(chosen) > s.Most {
		return chosen[:s.Most]
	}
	return chosen
}

// Summary describes a whole set of rules.
type Summary struct {
	Rules    int                 `json:"rules"`
	Classes  map[rules.Class]int `json:"classes"`
	Subsumed int                 `json:"subsumed"`
	// The share of isomorphic rules, from 0 to 1: by their number, and by their coverage.
	IsomorphicShare    float64 `json:"isomorphic_share"`
	IsomorphicCoverage float64 `json:"isomorphic_coverage"`
}

// Summary counts the rules by class.
func (s *Survey) Summary() Summary {
	summary := Summary{Rules: len(s.Profiles), Classes: map[rules.Class]int{}}
	coverage, total := map[rules.Class]int{}, 0
	for _, profile := range s.Profiles {
		class := profile.Class()
		summary.Classes[class]++
		if profile.Kind() == rules.For {
			coverage[class], total = coverage[class]+profile.Correct, total+profile.Correct
		}
		summary.Subsumed += count(profile.SubsumedBy > 0)
	}
	summary.IsomorphicShare = float64(summary.Classes[rules.Isomorphic]) / float64(max(summary.Rules, 1))
	summary.IsomorphicCoverage = float64(coverage[rules.Isomorphic]) / float64(max(total, 1))
	return summary
}
