package parsers

import (
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

func checkRange(links bitext.Links, pair bitext.Pair) error {
	for _, link := range links {
		if !pair.Contains(link) {
			return fmt.Errorf("link %v is out of range: the pair has %d source and %d target words, counted from 0",
				link, pair.Source.Len(), pair.Target.Len())
		}
	}
	return nil
}

// Extend adds empty pairs up to so many, if the file's format leaves such pairs unsaid.
func (f *LinkFile) Extend(pairs int) {
	for f.numbered && len(f.Pairs) < pairs {
		f.add(bitext.Gold{}, 0)
	}
}

// Check holds the links to the first pairs of a corpus, or with whole to all of them.
func (f *LinkFile) Check(corpus bitext.Corpus, whole bool) error {
	if whole {
		f.Extend(len(corpus))
	}
	if len(f.Pairs) > len(corpus) && !slices.ContainsFunc(f.Pairs[len(corpus):], hasLinks) {
		f.Pairs = f.Pairs[:len(corpus)] // blank lines at the end
	}
	if err := f.checkLength(len(corpus), whole); err != nil {
		return err
	}
	for k := range f.Pairs {
		if err := f.checkPair(k, corpus); err != nil {
			return err
		}
	}
	if f.avoidsZero() {
		f.options.warn(&Error{File: f.Name, Line: 1, Cause: "no link touches word 0, so the file looks 1-based", Err: ErrOneBased})
	}
	return nil
}

// avoidsZero is true of a file too large to have missed every first word by chance.
func (f *LinkFile) avoidsZero() bool {
	const enoughPairs = 20
	linked := 0
	for _, links := range f.Pairs {
		if slices.ContainsFunc(links.Possible, func(link bitext.Link) bool { return link.Source == 0 || link.Target == 0 }) {
			return false
		}
		if hasLinks(links) {
			linked++
		}
	}
	return linked >= enoughPairs
}

// checkLength says whether the file suits a corpus of so many pairs.
func (f *LinkFile) checkLength(pairs int, whole bool) error {
	if len(f.Pairs) == pairs || (len(f.Pairs) < pairs && !whole) {
		return nil
	}
	line := len(f.Pairs) + 1
	if len(f.Pairs) > pairs {
		line = f.lines[pairs]
	}
	return &Error{File: f.Name, Line: line,
		Cause: fmt.Sprintf("links for %d pairs, but the corpus has %d; give one line for each pair", len(f.Pairs), pairs)}
}

// checkPair holds the links of pair k to that pair. With SkipBad it drops them instead.
func (f *LinkFile) checkPair(k int, corpus bitext.Corpus) error {
	err := checkRange(f.Pairs[k].Possible, corpus[k])
	if err == nil {
		return nil
	}
	fault := &Error{File: f.Name, Line: f.lines[k], Cause: err.Error()}
	if !f.options.SkipBad {
		return diagnose(fault, f.Pairs, corpus)
	}
	if corpus[k].Source.Len() == 0 || corpus[k].Target.Len() == 0 {
		fault.Cause = "these links are left out: their pair was skipped, or has an empty side"
	}
	f.options.warn(fault)
	f.Pairs[k] = bitext.Gold{}
	return nil
}

// diagnose adds to a fault the convention under which all links would be in range, if there is one.
func diagnose(fault *Error, links []bitext.Gold, corpus bitext.Corpus) error {
	fits := func(change func(bitext.Link) bitext.Link) bool {
		for k := range links {
			if slices.ContainsFunc(links[k].Possible, func(link bitext.Link) bool { return !corpus[k].Contains(change(link)) }) {
				return false
			}
		}
		return true
	}
	cause := "give the links of this corpus"
	switch fault.Err = ErrBadPair; {
	case fits(shifted):
		cause, fault.Err = "the file looks 1-based", ErrOneBased
	case fits(bitext.Link.Reversed):
		cause, fault.Err = "the file looks reversed (target first)", ErrReversed
	case fits(func(link bitext.Link) bitext.Link { return shifted(link).Reversed() }):
		cause, fault.Err = "the file looks 1-based and reversed", ErrOneBasedReversed
	}
	fault.Cause += "; " + cause
	return fault
}
