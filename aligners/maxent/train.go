package maxent

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/vocabulary"
	"github.com/hornalign/hornalign/internal/work"
)

// A model has a head for each side whose words may choose states, and one that
// decides on each link alone.
const (
	linkHead = 2
	heads    = 3
)

// trainer turns the gold pairs into the events of each head.
type trainer struct {
	model     *Model
	reference bitext.Reference
	keys      vocabulary.Of[key]
	events    [heads][]event
}

func (t *trainer) number(fs features) []active {
	actives := make([]active, len(fs))
	for k, f := range fs {
		actives[k] = active{t.keys.Add(f.key), f.value}
	}
	return actives
}

// addPair adds the events of gold pair k. A link that was not judged is no outcome of any.
func (t *trainer) addPair(k int, v *view) {
	gold, outcomes := t.reference.Gold[k], map[bitext.Link]outcome{}
	var fs features
	for i := range v.words[source] {
		for j := range v.words[target] {
			link := bitext.Link{Source: i, Target: j}
			if !t.reference.Judges(k, link) || !v.considers(i, j) {
				continue
			}
			fs = fs[:0]
			v.linkFeatures(&fs, i, j)
			o := outcome{features: t.number(fs), offset: v.offset(i, j)}
			outcomes[link] = o
			switch {
			case gold.Sure.Has(link):
				o.share = 1
			case gold.Possible.Has(link):
				continue
			}
			if t.model.uses(linkHead) {
				t.events[linkHead] = append(t.events[linkHead], event{o, {share: 1 - o.share}})
			}
		}
	}
	for side := range v.words {
		if t.model.uses(side) {
			t.addWords(v, side, gold, outcomes)
		}
	}
}

// addWords adds an event for each judged word of a side. The lattice is the one
// path of the gold (3.2.5), and a word with several links shares itself among them.
func (t *trainer) addWords(v *view, side int, gold bitext.Gold, outcomes map[bitext.Link]outcome) {
	null := len(v.words[1-side])
	previous := null
	for word := range v.words[side] {
		linkTo := func(state int) (link bitext.Link) {
			link.Source, link.Target = cell(side, word, state)
			return link
		}
		right := gold.Possible
		for state := range null {
			if gold.Sure.Has(linkTo(state)) {
				right = gold.Sure
			}
		}
		var choices event
		last, links := null, 0.0
		for state := range null {
			o, judged := outcomes[linkTo(state)]
			if right.Has(linkTo(state)) && judged {
				o.share, last, links = 1, state, links+1
			} else if !judged || gold.Possible.Has(linkTo(state)) {
				continue
			}
			var dynamic features
			v.dynamicFeatures(&dynamic, side, word, previous, state)
			o.features = append(slices.Clip(o.features), t.number(dynamic)...)
			choices = append(choices, o)
		}
		if previous = last; len(choices) == 0 {
			continue
		}
		for k := range choices {
			choices[k].share /= max(links, 1)
		}
		var fs features
		v.nullFeatures(&fs, side, word)
		t.events[side] = append(t.events[side], append(choices, outcome{features: t.number(fs), share: 1 - min(links, 1)}))
	}
}

// fit returns the weights of every head, in the order of their keys.
func (t *trainer) fit(ctx context.Context, options Options) ([]weight, error) {
	weights := make([]weight, t.keys.Len())
	err := work.Each(ctx, options.Threads, heads, func(_, head int) error {
		if !t.model.uses(head) {
			return nil
		}
		p := problem{t.events[head], t.keys.Len(), options.Variance, options.Iterations}
		solve := p.descend
		if !t.model.isGuided() && options.Scaling {
			solve = p.scale
		}
		solution, err := solve(ctx)
		for k, value := range solution {
			weights[k].Key, weights[k].Values[head] = t.keys.Words()[k], float32(value)
		}
		return err
	})
	const negligible = 0.002
	weights = slices.DeleteFunc(weights, func(w weight) bool {
		return slices.Max(w.Values[:]) < negligible && slices.Min(w.Values[:]) > -negligible
	})
	slices.SortFunc(weights, func(a, b weight) int { return cmp.Compare(a.Key, b.Key) })
	return weights, err
}

// findAffixRules stands in for the paper's table of which affixes a stop word may
// align to (3.2.2): it returns the n pairings that the gold links most often.
func findAffixRules(views []*view, gold []bitext.Gold, n int) []key {
	counts := map[key]int{}
	for k, v := range views {
		for _, link := range gold[k].Sure {
			words := [...]*word{&v.words[source][link.Source], &v.words[target][link.Target]}
			for side, w := range words {
				for _, affix := range words[1-side].affixes {
					if w.stop && v.model.uses(side) {
						counts[affixRule(key(side), w, affix)]++
					}
				}
			}
		}
	}
	return commonest(counts, n, 2)
}

// unjudgedClasses returns the classes of each side of whose words few were
// judged, such as articles where the gold links only content words.
func unjudgedClasses(views []*view, judged []bitext.Judged) (classes [2][]key) {
	const oneIn = 5
	for side := range classes {
		balance := map[key]int{}
		for k, j := range judged[:min(len(judged), len(views))] {
			for i, w := range views[k].words[side] {
				if balance[w.class]++; slices.Contains([...][]int{j.Source, j.Target}[side], i) {
					balance[w.class] -= oneIn
				}
			}
		}
		classes[side] = commonest(balance, len(balance), 1)
	}
	return classes
}

// usedSynsets returns the synsets of the words that have gold.
func usedSynsets(views []*view) map[key]bool {
	used := map[key]bool{}
	for _, v := range views {
		for _, w := range slices.Concat(v.words[:]...) {
			maps.Copy(used, setOf(w.synsets))
		}
	}
	return used
}

func setOf(keys []key) map[key]bool {
	set := make(map[key]bool, len(keys))
	for _, k := range keys {
		set[k] = true
	}
	return set
}
