package evaluate

import (
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Misreading is a way in which gold and links follow different conventions.
// The zero value is none.
type Misreading struct {
	GoldOneBased  bool
	LinksOneBased bool
	Reversed      bool
}

// FindMisreading looks for a convention under which the links agree with the
// gold clearly better. Only a file in which no position is 0 can be 1-based.
func FindMisreading(gold []bitext.Gold, links []bitext.Links) (misreading Misreading) {
	const (
		clearGain   = 5 // points of AER
		fewestLinks = 10
	)
	pairs := min(len(gold), len(links))
	gold, links = gold[:pairs], links[:pairs]
	goldHasZero := slices.ContainsFunc(gold, func(pair bitext.Gold) bool { return hasZero(pair.Possible) })
	linksHaveZero := slices.ContainsFunc(links, hasZero)
	plain := Misreading{}.count(gold, links)
	if plain.Found < fewestLinks {
		return Misreading{}
	}
	best := plain.Scores().AER - clearGain
	for _, m := range []Misreading{
		{GoldOneBased: true}, {LinksOneBased: true}, {Reversed: true},
		{GoldOneBased: true, Reversed: true}, {LinksOneBased: true, Reversed: true},
	} {
		if m.GoldOneBased && goldHasZero || m.LinksOneBased && linksHaveZero {
			continue
		}
		if aer := m.count(gold, links).Scores().AER; aer < best {
			misreading, best = m, aer
		}
	}
	return misreading
}

func hasZero(links bitext.Links) bool {
	return slices.ContainsFunc(links, func(link bitext.Link) bool { return link.Source == 0 || link.Target == 0 })
}

// count compares the gold with the links, rewritten in the gold's convention.
func (m Misreading) count(gold []bitext.Gold, links []bitext.Links) (counts bitext.Counts) {
	shift := 0
	if m.GoldOneBased {
		shift = 1
	} else if m.LinksOneBased {
		shift = -1
	}
	for k := range gold {
		var moved bitext.Links
		for _, link := range links[k] {
			moved = append(moved, bitext.Link{Source: link.Source + shift, Target: link.Target + shift})
		}
		if m.Reversed {
			moved = moved.Reversed()
		}
		counts.Add(bitext.Compare(gold[k], moved))
	}
	return counts
}
