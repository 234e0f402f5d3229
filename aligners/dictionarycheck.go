package aligners

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// checkDictionary warns of a dictionary that matches none of the first pairs of a corpus, or matches them the wrong way round.
func (o Options) checkDictionary(corpus Batches) error {
	const pairs = 20_000
	if o.Dictionary == nil || o.Warn == nil {
		return nil
	}
	first, err := corpus.First(pairs)
	if err != nil || len(first) == 0 {
		return err
	}
	words := [2]map[string]bool{{}, {}}
	for _, pair := range first {
		for side, sentence := range [...]bitext.Sentence{pair.Source, pair.Target} {
			for at, word := range sentence.Words {
				words[side][strings.ToLower(word)], words[side][strings.ToLower(sentence.Lemma(at))] = true, true
			}
		}
	}
	has := func(side int, phrase string) bool {
		for word := range strings.FieldsSeq(strings.ToLower(phrase)) {
			if word != bitext.Gap && !words[side][word] {
				return false
			}
		}
		return true
	}
	forward, reversed := 0, 0
	for _, entry := range o.Dictionary {
		if has(0, entry.Source) && has(1, entry.Target) {
			forward++
		}
		if has(1, entry.Source) && has(0, entry.Target) {
			reversed++
		}
	}
	switch {
	case len(o.Dictionary) == 0:
		o.Warn(errors.New("the dictionary is empty, so it has no effect"))
	case reversed > 2*forward:
		o.Warn(fmt.Errorf("the dictionary looks reversed: %d of its entries occur in the corpus, and %d would if they were turned; put the source word first", forward, reversed))
	case forward == 0:
		o.Warn(fmt.Errorf("no entry of the dictionary occurs in the corpus, so it has next to no effect; the first is read as %q, translated %q", o.Dictionary[0].Source, o.Dictionary[0].Target))
	}
	return nil
}
