package listing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// RuleList is some rules of a set, and a summary of all of them.
type RuleList struct {
	Summary inspect.Summary `json:"summary"`
	Rules   []Rule          `json:"rules"`
	// Weighed adds to the text and the table how many links each rule decides, and to the table its weight.
	Weighed bool `json:"-"`
}

// Rule is an [inspect.Profile].
type Rule struct {
	Number     int         `json:"number"`
	Line       int         `json:"line"`
	Clause     string      `json:"clause"`
	Gloss      string      `json:"gloss"`
	Class      rules.Class `json:"class"`
	Coverage   int         `json:"coverage"`
	Covered    int         `json:"covered"`
	Precision  *float64    `json:"precision,omitempty"`
	Kind       rules.Kind  `json:"kind"`
	Weight     *float64    `json:"weight,omitempty"`
	Pinned     bool        `json:"pinned,omitempty"`
	SubsumedBy int         `json:"subsumed_by,omitempty"`
	// The rest needs a corpus, and some of it gold.
	Proposed      *int      `json:"proposed,omitempty"`
	Decided       *int      `json:"decided,omitempty"`
	Judged        int       `json:"gold_judged,omitempty"`
	Right         int       `json:"gold_right,omitempty"`
	GoldPrecision *float64  `json:"gold_precision,omitempty"`
	Examples      []Example `json:"examples,omitempty"`
}

// Example is an [inspect.Example].
type Example struct {
	Pair int `json:"pair"`
	WordLink
	Anchor     *WordLink       `json:"anchor,omitempty"`
	Gold       inspect.Verdict `json:"gold,omitempty"`
	SourceText string          `json:"source_text"`
	TargetText string          `json:"target_text"`
	excerpts   [2]string
}

// Rules lists the selected rules of a survey. Surveyed says that it saw a corpus.
func Rules(survey *inspect.Survey, selection inspect.Selection, surveyed bool) RuleList {
	list := RuleList{Summary: survey.Summary(), Rules: []Rule{}}
	for _, p := range selection.Apply(survey.Profiles) {
		rule := Rule{
			Number: p.Number, Line: p.Line, Clause: p.String(), Gloss: p.Gloss(), Class: p.Class(),
			Coverage: p.Correct, Covered: p.Covered, SubsumedBy: p.SubsumedBy, Judged: p.Judged, Right: p.Right,
			Kind: p.Kind(), Weight: weightOf(p.Rule), Pinned: p.Weight.Pinned,
		}
		if p.Covered > 0 {
			rule.Precision = new(rounded(p.Precision()))
		}
		if surveyed {
			rule.Proposed, rule.Decided = new(p.Proposed), new(p.Decided)
		}
		if p.Judged > 0 {
			rule.GoldPrecision = new(rounded(p.GoldPrecision()))
		}
		for _, e := range p.Examples {
			source, target := e.Pair.Source.Words, e.Pair.Target.Words
			rule.Examples = append(rule.Examples, Example{
				e.Number, wordLink(e.Pair, e.Link), anchorOf(e.Pair, e.Reason), e.Verdict, runningText(source), runningText(target),
				[...]string{excerpt(source, e.Link.Source), excerpt(target, e.Link.Target)},
			})
		}
		list.Rules = append(list.Rules, rule)
	}
	return list
}

func weightOf(rule rules.Rule) *float64 {
	if !rule.Weight.Known {
		return nil
	}
	return &rule.Weight.LogOdds
}

// excerpt returns a word in brackets, among its neighbours.
func excerpt(words []string, at int) string {
	const around = 3
	start, end := max(at-around, 0), min(at+around+1, len(words))
	shown := slices.Clone(words[start:end])
	shown[at-start] = "[" + words[at] + "]"
	if start > 0 {
		shown = slices.Insert(shown, 0, "…")
	}
	if end < len(words) {
		shown = append(shown, "…")
	}
	return isolate(runningText(shown))
}

func (l RuleList) String() string {
	var p page
	indent := strings.Repeat(" ", len(strconv.Itoa(l.Summary.Rules))+2)
	for _, rule := range l.Rules {
		p.line("%*d. %s", len(indent)-2, rule.Number, rule.Clause)
		p.line("%s%s", indent, printable(rule.Gloss))
		p.line("%s%s", indent, strings.Join(rule.figures(l.Weighed), "; "))
		var rows [][]string
		for _, e := range rule.Examples {
			row := []string{fmt.Sprintf("pair %d", e.Pair), e.excerpts[0] + "  =  " + e.excerpts[1]}
			if e.Anchor != nil {
				row[1] += "  (anchor " + e.Anchor.words() + ")"
			}
			if e.Gold == inspect.Wrong && rule.Kind != rules.Against && rule.Kind != rules.Never {
				row[1] += "  wrong"
			}
			rows = append(rows, row)
		}
		p.table(indent+"  ", "ll", rows)
		p.line("")
	}
	p.summary(l)
	return p.String()
}

func (r Rule) figures(weighed bool) []string {
	figures := []string{string(r.Class), statisticsText(r.Coverage, r.Covered)}
	if r.Kind != rules.For {
		figures = figures[1:]
	}
	if r.Weight != nil {
		figures = append(figures, fmt.Sprintf("weight %g", *r.Weight))
	}
	if r.Pinned {
		figures = append(figures, "pinned")
	}
	if verb := "proposes "; r.Proposed != nil {
		if r.Kind == rules.Against || r.Kind == rules.Never {
			verb = "opposes "
		}
		figures = append(figures, verb+counted(*r.Proposed, "link")+" here")
	}
	if r.GoldPrecision != nil {
		figures = append(figures, fmt.Sprintf("against gold %d of %d (%.2f)", r.Right, r.Judged, *r.GoldPrecision))
	}
	if r.SubsumedBy > 0 {
		figures = append(figures, fmt.Sprintf("subsumed by rule %d", r.SubsumedBy))
	}
	if weighed && r.Decided != nil {
		figures = append(figures, fmt.Sprintf("decides %d", *r.Decided))
	}
	return figures
}

func (p *page) summary(l RuleList) {
	s := l.Summary
	parts := []string{fmt.Sprintf("%d isomorphic (%.0f%%, and %.0f%% of the coverage)", s.Classes[rules.Isomorphic], 100*s.IsomorphicShare, 100*s.IsomorphicCoverage)}
	for _, class := range [...]rules.Class{rules.NonIsomorphic, rules.CategoryChanging, rules.Unclassified} {
		if s.Classes[class] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", s.Classes[class], class))
		}
	}
	shown := ""
	if len(l.Rules) < s.Rules {
		shown = fmt.Sprintf(" Shown: %d.", len(l.Rules))
	}
	p.line("%s: %s; %d subsumed by another.%s", counted(s.Rules, "rule"), strings.Join(parts, ", "), s.Subsumed, shown)
}

// Rows returns the rules as a table, with headings and the first example of each.
func (l RuleList) Rows() [][]string {
	rows := [][]string{strings.Fields("number clause gloss class coverage covered precision gold_precision subsumed_by pair source target")}
	if l.Weighed {
		rows[0] = append(rows[0], "weight", "decided")
	}
	optional := func(value *float64) string {
		if value == nil {
			return ""
		}
		return fmt.Sprint(*value)
	}
	for _, r := range l.Rules {
		general, decided, example := "", "", []string{"", "", ""}
		if r.Decided != nil {
			decided = strconv.Itoa(*r.Decided)
		}
		if r.SubsumedBy > 0 {
			general = strconv.Itoa(r.SubsumedBy)
		}
		if len(r.Examples) > 0 {
			example = []string{strconv.Itoa(r.Examples[0].Pair), r.Examples[0].Source, r.Examples[0].Target}
		}
		if l.Weighed {
			example = append(example, optional(r.Weight), decided)
		}
		rows = append(rows, append([]string{
			strconv.Itoa(r.Number), r.Clause, r.Gloss, string(r.Class), strconv.Itoa(r.Coverage), strconv.Itoa(r.Covered),
			optional(r.Precision), optional(r.GoldPrecision), general,
		}, example...))
	}
	return rows
}
