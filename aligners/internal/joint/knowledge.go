package joint

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
)

// dictionary is the user's dictionary as a prior on pairs of stems, so that it
// serves inflected words too.
type dictionary struct {
	stems  tally.Table
	level  int
	weight float32
}

func (s *lexiconSettings) newDictionary(entries bitext.Dictionary, languages *[2]language) *dictionary {
	if len(entries) == 0 {
		return nil
	}
	d := &dictionary{level: s.DictionaryLevel, weight: s.DictionaryWeight}
	for _, entry := range entries {
		sources, targets := strings.Fields(entry.Source), strings.Fields(entry.Target)
		for _, s := range sources {
			for _, t := range targets {
				e := languages[source].lookUp(spelled{form: s}).stems[d.level]
				f := languages[target].lookUp(spelled{form: t}).stems[d.level]
				if e != unknown && f != unknown {
					// The words of a phrase share the entry's weight.
					share := tally.One / tally.Amount(len(sources)*len(targets))
					d.stems.Add(tally.Entry{Key: tally.KeyOf(e, f), Sum: share * share / tally.One})
				}
			}
		}
	}
	return d
}

// bonus returns what the dictionary adds to the prior of a link, as a multiple of it.
func (d *dictionary) bonus(e, f *wordType) float32 {
	if e.stems[d.level] == unknown || f.stems[d.level] == unknown {
		return 0
	}
	return float32(d.weight * min(d.stems.Get(tally.KeyOf(e.stems[d.level], f.stems[d.level])).Float(), 1))
}

// knownAs returns what the user said of a pair, if anything.
func (w *workspace) knownAs(pair bitext.Pair) *aligners.Known {
	known := w.model.known[w.owner]
	if known == nil || !slices.Equal(known.Source, pair.Source.Words) || !slices.Equal(known.Target, pair.Target.Words) {
		return nil
	}
	return known
}

// clamp puts the given links in the place of the posteriors.
func (w *workspace) clamp(known *aligners.Known) {
	for i := range w.links.Rows {
		for j := range w.links.Columns {
			if known.Judged == nil || known.Judged.Covers(bitext.Link{Source: i, Target: j}) {
				*w.links.At(i, j) = 0
			}
		}
	}
	for _, link := range known.Links {
		*w.links.At(link.Source, link.Target) = 1
	}
}
