// Package spans carries labelled spans and inline tags across the links of a corpus.
//
// Every run of target words is a candidate for a span. Its score adds up named cues (cues.go): how much of
// it is linked into the span and how much elsewhere, and how well its two edges fall. A search then
// chooses for all the marks of a pair at once, so that they nest and stay apart as they do in the source.
package spans

import (
	"context"
	"fmt"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/parsers/annotation"
)

// Result is where a mark goes.
type Result struct {
	annotation.Place
	// Guessed says that hardly a link speaks for the place.
	Guessed bool
}

// Carry places the marks of some units, whose sides have their words. There is a list of links for each
// unit. Units with no marks still show which words translate each other. Threads of 0 means all cores.
func Carry(ctx context.Context, units []annotation.Unit, links [][]Link, threads int) ([][]Result, error) {
	if err := check(units, links); err != nil {
		return nil, err
	}
	c, results := newCorpus(units, links), make([][]Result, len(units))
	// The second pass knows where the first has put the same words in other pairs.
	for pass := range 2 {
		err := work.Each(ctx, threads, len(units), func(_, at int) error {
			if len(units[at].Marks) > 0 {
				results[at] = c.newPair(at).place()
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		if pass == 0 {
			c.remember(results)
		}
	}
	return results, nil
}

// Link is a link with its confidence, from 0 to 1. Those that are too weak to be made help too.
type Link struct {
	bitext.Link
	Confidence float32
}

func check(units []annotation.Unit, links [][]Link) error {
	if len(links) != len(units) {
		return fmt.Errorf("%w: links for %d pairs of %d", bitext.ErrLink, len(links), len(units))
	}
	for at, unit := range units {
		err := unit.Check()
		if unit.Source.Surface == nil || unit.Target.Surface == nil || unit.Source.Raw() || unit.Target.Raw() {
			err = fmt.Errorf("%w: a side lacks the places of its words; tokenise it", bitext.ErrSentence)
		}
		for number, mark := range unit.Marks {
			if min(mark.Parent, mark.After) < annotation.None || max(mark.Parent, mark.After) >= number {
				err = fmt.Errorf("mark %d refers to one that is not before it", number)
			}
		}
		for _, link := range links[at] {
			if !unit.Contains(link.Link) {
				err = unit.Check(link.Link)
			}
		}
		if err != nil {
			return &bitext.PairError{Pair: at, Err: err}
		}
	}
	return nil
}
