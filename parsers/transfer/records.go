package transfer

import (
	"errors"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// What [Records] cannot do without.
var (
	ErrNoTrees = errors.New("neither side has trees to project; give one as CoNLL-U")
	ErrNoLinks = errors.New("there are no links to project trees across")
)

// Records gives trees to the side that has none, or else to the target, and makes that
// side the source, which is what CoNLL-U holds.
func Records(records []parsers.Record) error {
	if len(records) == 0 {
		return nil
	}
	reversed := !slices.ContainsFunc(records, func(record parsers.Record) bool { return record.Pair.Source.Parsed() })
	corpus, links := make(bitext.Corpus, len(records)), make([]bitext.Links, len(records))
	for k, record := range records {
		if reversed {
			record = record.Reversed()
		}
		corpus[k], links[k] = record.Pair, record.Links.Possible
	}
	if parsed, _ := corpus.Parsed(); !parsed {
		return ErrNoTrees
	}
	if !slices.ContainsFunc(links, func(links bitext.Links) bool { return len(links) > 0 }) {
		return ErrNoLinks
	}
	if err := corpus.Check(links...); err != nil {
		return err
	}
	for k, tree := range Trees(corpus, links) {
		if !reversed {
			records[k] = records[k].Reversed()
		}
		records[k].Pair.Source.Tree = tree
	}
	return nil
}
