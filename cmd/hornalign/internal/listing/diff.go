package listing

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// Difference compares sets of rules.
type Difference struct {
	Sets []ComparedSet `json:"sets"`
	// Anchors is the score with no rule at all.
	Anchors *bitext.Scores `json:"anchors,omitempty"`
	// Unaided takes its place where the sets are weighed.
	Unaided *bitext.Scores `json:"no_rules,omitempty"`
	Rules   []ComparedRule `json:"rules"`
}

// ComparedSet counts the distinct rules of a set: those that all sets have, and those that no other has.
type ComparedSet struct {
	Name     string         `json:"name"`
	Rules    int            `json:"rules"`
	Shared   int            `json:"shared"`
	Specific int            `json:"specific"`
	Scores   *bitext.Scores `json:"scores,omitempty"`
	// Changes are the links in which it differs from the first set, if they were asked for.
	Changes []Change `json:"changes,omitzero"`
}

// Change is an [inspect.Change].
type Change struct {
	Pair int `json:"pair"`
	WordLink
	Gained bool            `json:"gained"`
	Gold   inspect.Verdict `json:"gold,omitempty"`
}

// Try aligns a dataset by each of the sets, for their scores if it is scored, and for their changes.
func (d *Difference) Try(ctx context.Context, dataset *inspect.Dataset, sets []*rules.Set, scored, changes bool) error {
	pairs := len(dataset.Reference.Gold)
	if changes {
		pairs = len(dataset.Corpus)
	}
	var first []bitext.Links
	for at, set := range sets {
		links, err := dataset.Links(ctx, set, pairs)
		if err != nil {
			return err
		}
		if scored {
			d.Sets[at].Scores = new(dataset.Reference.Score(links))
		}
		if at == 0 {
			first = links
		} else if changes {
			d.Sets[at].Changes = []Change{}
			for _, c := range dataset.Changes(first, links) {
				d.Sets[at].Changes = append(d.Sets[at].Changes, Change{c.Number, wordLink(dataset.Corpus[c.Number], c.Link), c.Gained, c.Verdict})
			}
		}
	}
	if !scored {
		return nil
	}
	bare, err := dataset.Score(ctx, &rules.Set{})
	if dataset.Weighs {
		d.Unaided = &bare
	} else {
		d.Anchors = &bare
	}
	return err
}

// ComparedRule is a [rules.Occurrence].
type ComparedRule struct {
	Clause string      `json:"clause"`
	Gloss  string      `json:"gloss"`
	Class  rules.Class `json:"class"`
	// Scope is "universal" if all sets have it, "specific" if one has, and otherwise "shared".
	Scope string  `json:"scope"`
	In    []Entry `json:"in"`
}

// Entry is a rule as one set has it.
type Entry struct {
	Set      int      `json:"set"`    // its place among the sets, from 0
	Number   int      `json:"number"` // of the rule, from 1
	Coverage int      `json:"coverage"`
	Covered  int      `json:"covered"`
	Weight   *float64 `json:"weight,omitempty"`
}

// Diff lists the rules that most sets share first, and those of one set together.
func Diff(sets []*rules.Set) Difference {
	d := Difference{Rules: []ComparedRule{}}
	for _, set := range sets {
		d.Sets = append(d.Sets, ComparedSet{Name: set.Name})
	}
	for _, o := range rules.Diff(sets...) {
		rule := ComparedRule{Clause: o.Rule.String(), Gloss: o.Rule.Gloss(), Class: o.Rule.Class(), Scope: scopeOf(o.Sets(), len(sets))}
		for which, place := range o.Places {
			if place < 0 {
				continue
			}
			own, counts := sets[which].Rules[place], &d.Sets[which]
			rule.In = append(rule.In, Entry{which, place + 1, own.Correct, own.Covered, weightOf(own)})
			switch counts.Rules++; o.Sets() {
			case len(sets):
				counts.Shared++
			case 1:
				counts.Specific++
			}
		}
		d.Rules = append(d.Rules, rule)
	}
	slices.SortStableFunc(d.Rules, func(a, b ComparedRule) int { return compareHolders(a.holders(), b.holders()) })
	return d
}

func scopeOf(holders, sets int) string {
	switch holders {
	case sets:
		return "universal"
	case 1:
		return "specific"
	case 0:
		return "rare"
	}
	return "shared"
}

func (r ComparedRule) holders() (sets []int) {
	for _, entry := range r.In {
		sets = append(sets, entry.Set)
	}
	return sets
}

func compareHolders(a, b []int) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) }

// runs splits sorted rules into those that the same sets hold.
func runs[Rule ComparedRule | MeasuredRule](left []Rule, holders func(Rule) []int) iter.Seq[[]Rule] {
	return func(yield func([]Rule) bool) {
		for len(left) > 0 {
			size := 1
			for size < len(left) && slices.Equal(holders(left[size]), holders(left[0])) {
				size++
			}
			if !yield(left[:size]) {
				return
			}
			left = left[size:]
		}
	}
}

func (d Difference) String() string {
	var p page
	showsChanges := slices.ContainsFunc(d.Sets, func(set ComparedSet) bool { return set.Changes != nil })
	for group := range runs(d.Rules, ComparedRule.holders) {
		if !showsChanges || len(group[0].In) < len(d.Sets) { // after an edit, the rest is of no interest
			p.group(d, group)
		}
	}
	rows := [][]string{{"set", "rules", "shared by all", "specific"}}
	for _, set := range d.Sets {
		row := []string{printable(set.Name), strconv.Itoa(set.Rules), fmt.Sprintf("%d (%d%%)", set.Shared, (200*set.Shared/max(set.Rules, 1)+1)/2), strconv.Itoa(set.Specific)}
		if set.Scores != nil {
			row = append(row, scoreCells(*set.Scores)...)
		}
		rows = append(rows, row)
	}
	for name, bare := range map[string]*bitext.Scores{"anchors alone": d.Anchors, "no rules": d.Unaided} { // one at most is set
		if bare != nil {
			rows[0] = append(rows[0], scoreHeadings...)
			rows = append(rows, append([]string{name, "", "", ""}, scoreCells(*bare)...))
		}
	}
	p.table("", "lrrrrrrrr", rows)
	for _, set := range d.Sets {
		if set.Changes != nil {
			p.changes(d.Sets[0], set)
		}
	}
	return p.String()
}

func (p *page) changes(from, to ComparedSet) {
	var rows [][]string
	gained := 0
	for _, c := range to.Changes {
		sign := "-"
		if c.Gained {
			sign, gained = "+", gained+1
		}
		rows = append(rows, []string{fmt.Sprintf("pair %d", c.Pair), sign + " " + c.String(), goldText[c.Gold]})
	}
	p.line("\nFrom %s to %s: %s gained, %d lost", printable(from.Name), printable(to.Name), counted(gained, "link"), len(rows)-gained)
	p.table("  ", "lll", rows)
}

// group lists rules that the same sets have, with their coverage and precision in each.
func (p *page) group(d Difference, group []ComparedRule) {
	var names []string
	for _, entry := range group[0].In {
		names = append(names, printable(d.Sets[entry.Set].Name))
	}
	heading := "Only in"
	if len(names) > 1 {
		heading = "Shared by"
	}
	p.line("%s %s: %s", heading, strings.Join(names, ", "), counted(len(group), "rule"))
	var rows [][]string
	for _, rule := range group {
		var row []string
		for _, entry := range rule.In {
			if row = append(row, "-"); entry.Covered > 0 {
				row[len(row)-1] = fmt.Sprintf("%d/%d", entry.Coverage, entry.Covered)
			}
		}
		rows = append(rows, append(row, rule.Clause))
	}
	p.table("  ", strings.Repeat("r", len(names))+"l", rows)
	p.line("")
}
