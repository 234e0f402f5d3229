package listing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// Measurement is how a rule fares on the corpus of one set.
type Measurement struct {
	Coverage int  `json:"coverage"`
	Covered  int  `json:"covered"`
	Holds    bool `json:"holds"`
}

// Comparison says which rules of some sets hold on the corpus of each.
type Comparison struct {
	Sets  []string       `json:"sets"`
	Rules []MeasuredRule `json:"rules"`
}

// MeasuredRule is a rule of any of the sets.
type MeasuredRule struct {
	Clause string `json:"clause"`
	Gloss  string `json:"gloss"`
	// Scope is "universal" if it holds on every corpus, "shared" on several, "specific" on one, and "rare" on none.
	Scope string        `json:"scope"`
	On    []Measurement `json:"on"` // by set
}

func (r MeasuredRule) holders() (sets []int) {
	for set, m := range r.On {
		if m.Holds {
			sets = append(sets, set)
		}
	}
	return sets
}

// Across lists the rules that hold most widely first. Measured has, for each corpus, what [inspect.Dataset.Measure] gives.
func Across(sets []*rules.Set, measured [][]rules.Statistics) Comparison {
	c := Comparison{Rules: []MeasuredRule{}}
	for _, set := range sets {
		c.Sets = append(c.Sets, set.Name)
	}
	for at, o := range rules.Diff(sets...) {
		var own []rules.Statistics
		for _, corpus := range measured {
			own = append(own, corpus[at])
		}
		rule := MeasuredRule{Clause: o.Rule.String(), Gloss: o.Rule.Gloss()}
		for set, holds := range inspect.Holds(own) {
			rule.On = append(rule.On, Measurement{own[set].Correct, own[set].Covered, holds})
		}
		rule.Scope = scopeOf(len(rule.holders()), len(sets))
		c.Rules = append(c.Rules, rule)
	}
	slices.SortStableFunc(c.Rules, func(a, b MeasuredRule) int { return compareHolders(a.holders(), b.holders()) })
	return c
}

func (c Comparison) String() string {
	var p page
	summary := [][]string{{"holds for", "rules"}}
	for group := range runs(c.Rules, MeasuredRule.holders) {
		var names []string
		for _, set := range group[0].holders() {
			names = append(names, printable(c.Sets[set]))
		}
		list := strings.Join(names, ", ")
		heading := map[string]string{"universal": "Universal", "shared": "Shared by " + list, "specific": "Only for " + list, "rare": "Too rare to tell"}[group[0].Scope]
		p.line("%s: %s", heading, counted(len(group), "rule"))
		rows := [][]string{nil}
		for _, name := range c.Sets {
			rows[0] = append(rows[0], printable(name))
		}
		for _, rule := range group {
			var row []string
			for _, m := range rule.On {
				row = append(row, fmt.Sprintf("%d/%d", m.Coverage, m.Covered))
			}
			rows = append(rows, append(row, rule.Clause))
		}
		p.table("  ", strings.Repeat("r", len(c.Sets))+"l", rows)
		p.line("")
		if group[0].Scope == "universal" {
			list = "all"
		} else if list == "" {
			list = "none"
		}
		summary = append(summary, []string{list, strconv.Itoa(len(group))})
	}
	p.table("", "lr", summary)
	return p.String()
}
