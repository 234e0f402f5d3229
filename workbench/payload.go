package workbench

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/internal/vocabulary"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// payload is the data of the page, which page/data.js reads. What there is much
// of is packed as flat lists of numbers, with probabilities in hundredths,
// and factors as their logs in tenths.
type payload struct {
	GoldPairs     int              `json:"goldPairs"`
	Probabilistic bool             `json:"probabilistic"`
	Votes         bool             `json:"votes"`
	Strings       []string         `json:"strings"`
	Rules         []packedRule     `json:"rules"`
	Causes        []packedCause    `json:"causes"`
	Bases         []*inspect.Basis `json:"bases"`
	Threshold     float64          `json:"threshold"`
	Methods       []packedMethod   `json:"methods"`
	Curve         *packedCurve     `json:"curve,omitempty"`
	Pairs         []packedPair     `json:"pairs"`
}

// numbers is a flat list of records.
type numbers []int

// none stands for a missing head, link, rule or cause.
const none = -1

type packedPair struct {
	Number int `json:"number"`
	// Fields has the name and the value of each, as places among the strings.
	Fields numbers `json:"fields,omitempty"`
	// Source and Target have for each word: form, lemma, tag and relation, as places among the strings; head.
	Source numbers `json:"source"`
	Target numbers `json:"target"`
	// Each of Links has: source, target; state; verdict; cause; probability, forward,
	// reverse; the source and target of its rival, or of its host if it was made;
	// where rules vote, also: basis; the factors of the words, the position and the rules; probability with no rule;
	// the factors of the last stage: posteriors, words, other links, group, clauses.
	// Then for each reason: rule, the source and target of the anchor; its weight, or where
	// rules vote its factor and the probability without it.
	Links []numbers `json:"links"`
	// Baseline is the factor on every link of the pair.
	Baseline int `json:"baseline,omitempty"`
	// Posteriors has for each likely cell: source, target, posterior.
	Posteriors numbers `json:"posteriors"`
	// Possible has for each gold link that is not sure: source, target.
	Possible numbers `json:"possible"`
	// Each of Others has for each link of a method after the first: source, target, verdict.
	Others []numbers `json:"others"`
}

var (
	states   = []inspect.State{inspect.Found, inspect.Anchor, inspect.Missed}
	verdicts = []inspect.Verdict{inspect.Unjudged, inspect.Sure, inspect.Possible, inspect.Wrong}
)

type packedRule struct {
	Clause     string      `json:"clause"`
	Gloss      string      `json:"gloss"`
	Class      rules.Class `json:"class"`
	Correct    int         `json:"correct"`
	Covered    int         `json:"covered"`
	Kind       rules.Kind  `json:"kind"`
	Attaches   bool        `json:"attaches,omitempty"`
	Weight     *float64    `json:"weight,omitempty"`
	Line       int         `json:"line,omitempty"` // in the editor
	Decided    int         `json:"decided"`
	Right      int         `json:"right"`
	Judged     int         `json:"judged"`
	SubsumedBy int         `json:"subsumedBy,omitempty"`
	Path       *packedPath `json:"path,omitempty"`
	// Example is a pair's number, then the source and target of a link and of its anchor.
	Example numbers `json:"example,omitempty"`
}

type packedPath struct {
	Source     []packedStep      `json:"source"`
	Target     []packedStep      `json:"target"`
	Conditions []packedCondition `json:"conditions"`
}

type packedStep struct {
	Relation string `json:"relation"`
	Up       bool   `json:"up"`
}

type packedCondition struct {
	Side      string `json:"side"`
	Word      int    `json:"word"`
	Predicate string `json:"predicate"`
	Value     string `json:"value"`
	Atom      string `json:"atom"` // the value as Prolog writes it
}

type packedCause struct {
	*inspect.Cause
	Count int `json:"count"`
}

type packedMethod struct {
	Name   string        `json:"name"`
	Scores bitext.Scores `json:"scores"`
	Links  int           `json:"links"`
	// Agreement is the F of its links against those of the first method.
	Agreement float64 `json:"agreement"`
}

type packedCurve struct {
	Image  string          `json:"image"` // a data address
	Points []inspect.Point `json:"points"`
}

// packer packs pairs.
type packer struct {
	strings vocabulary.Of[string]
	shown   []int // for each rule, how many of its reasons were packed
}

func (p *packer) place(text string) int { return int(p.strings.Add(text)) }

func (p *packer) sentence(s bitext.Sentence) numbers {
	packed := make(numbers, 0, 5*s.Len())
	for at, word := range s.Words {
		node := bitext.Node{Head: none}
		if s.Parsed() {
			node = s.Tree[at]
		}
		packed = append(packed, p.place(word), p.place(node.Lemma), p.place(node.UPOS), p.place(node.Rel), node.Head)
	}
	return packed
}

// words packs a pair with no links.
func (p *packer) words(number int, pair bitext.Pair) packedPair {
	packed := packedPair{Number: number, Source: p.sentence(pair.Source), Target: p.sentence(pair.Target)}
	for _, field := range pair.Fields() {
		packed.Fields = append(packed.Fields, p.place(field.Name), p.place(field.Value))
	}
	return packed
}

func hundredths(value float64) int { return int(math.Round(100 * value)) }

func tenths(value float32) int { return int(math.Round(10 * float64(value))) }

func ends(link *bitext.Link) numbers {
	if link == nil {
		return numbers{none, none}
	}
	return numbers{link.Source, link.Target}
}

// A link keeps its strongest reasons, and those of a rule that has been seen too seldom.
const strongestReasons, leastShown = 3, 12

func (p *packer) link(f inspect.Finding) numbers {
	var evidence inspect.Evidence
	if f.Evidence != nil {
		evidence = *f.Evidence
	}
	other := f.Host
	if f.State == inspect.Missed {
		other = f.Rival
	}
	packed := slices.Concat(ends(&f.Link), numbers{
		slices.Index(states, f.State), slices.Index(verdicts, f.Verdict), slices.Index(inspect.Causes, f.Cause),
		hundredths(evidence.Probability), hundredths(evidence.Forward), hundredths(evidence.Reverse),
	}, ends(other))
	strongest := strongestReasons
	if a := f.Account; a != nil {
		packed = append(packed, slices.Index(inspect.Bases, f.Basis), tenths(a.Words), tenths(a.Position), tenths(a.Rules), hundredths(float64(a.Unaided)))
		d := a.Decision
		packed = append(packed, tenths(d.Usual+d.Posteriors), tenths(d.Words), tenths(d.Neighbours+d.Rivals), tenths(d.Group), tenths(d.Clauses))
		if f.Basis.StandsUnaided() {
			strongest--
		}
	}
	reasons := f.Reasons
	if f.Nearest != nil {
		reasons = []inspect.Reason{{Rule: none, Anchor: *f.Nearest, Anchored: true}}
	}
	for at, reason := range reasons {
		if at >= strongest && p.shown[reason.Rule] >= leastShown {
			continue
		}
		if f.State != inspect.Missed {
			p.shown[reason.Rule]++
		}
		if !reason.Anchored {
			reason.Anchor = bitext.Link{Source: none, Target: none}
		}
		if packed = append(packed, reason.Rule, reason.Anchor.Source, reason.Anchor.Target); f.Account == nil {
			packed = append(packed, hundredths(float64(reason.Weight)))
		} else {
			packed = append(packed, tenths(reason.Shift), max(int(math.Floor(100*float64(reason.Without))), none))
		}
	}
	return packed
}

// pair packs an explanation, and the links that other methods gave it.
func (p *packer) pair(c *inspect.Explanation, findings []inspect.Finding, others []bitext.Links) packedPair {
	packed := p.words(c.Number, c.Pair)
	packed.Links, packed.Posteriors, packed.Possible, packed.Others = []numbers{}, likelyCells(c), numbers{}, []numbers{}
	for _, finding := range findings {
		if packed.Links = append(packed.Links, p.link(finding)); finding.Account != nil {
			packed.Baseline = tenths(finding.Account.Baseline)
		}
	}
	for _, link := range c.Gold().Possible {
		if !c.Gold().Sure.Has(link) {
			packed.Possible = append(packed.Possible, link.Source, link.Target)
		}
	}
	for _, links := range others {
		other := numbers{}
		for _, link := range links {
			other = append(other, link.Source, link.Target, slices.Index(verdicts, c.Verdict(link)))
		}
		packed.Others = append(packed.Others, other)
	}
	return packed
}

func likelyCells(c *inspect.Explanation) numbers {
	const least = 0.04
	cells := numbers{}
	if c.Posteriors == nil {
		return cells
	}
	for source := range c.Pair.Source.Len() {
		for target := range c.Pair.Target.Len() {
			if posterior := c.Posteriors.Joint.At(bitext.Link{Source: source, Target: target}); posterior >= least {
				cells = append(cells, source, target, hundredths(float64(posterior)))
			}
		}
	}
	return cells
}

func packRule(p inspect.Profile) packedRule {
	packed := packedRule{
		Clause: p.String(), Gloss: p.Gloss(), Class: p.Class(),
		Correct: p.Correct, Covered: p.Covered, Right: p.Right, Judged: p.Judged, SubsumedBy: p.SubsumedBy,
		Kind: p.Kind(), Attaches: p.Stage() == rules.Attaching, Decided: p.Decided,
	}
	if p.Weight.Known {
		packed.Weight = &p.Weight.LogOdds
	}
	// A drawing shows by itself that its words differ.
	head, body := term.Split(p.Clause)
	goals := slices.DeleteFunc(term.Conjuncts(body), func(goal term.Term) bool {
		_, differ := term.Match(goal, `\==`, 2)
		return differ
	})
	if path, ok := (rules.Rule{Clause: term.New(":-", head, term.Conjunction(goals...))}).Path(); ok {
		packed.Path = packPath(path)
	}
	for _, example := range p.Examples {
		packed.Example = slices.Concat(numbers{example.Number}, ends(&example.Link), ends(&example.Anchor))
	}
	return packed
}

func packPath(path rules.Path) *packedPath {
	steps := func(side facts.Side) []packedStep {
		packed := []packedStep{}
		for _, step := range path.Steps(side) {
			packed = append(packed, packedStep(step))
		}
		return packed
	}
	packed := &packedPath{steps(facts.Source), steps(facts.Target), []packedCondition{}}
	for _, c := range path.Conditions {
		packed.Conditions = append(packed.Conditions, packedCondition{[...]string{"source", "target"}[c.Side], c.Word, c.Predicate, c.Value, term.Atom(c.Value).String()})
	}
	return packed
}
