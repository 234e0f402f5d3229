package parsers

import (
	"fmt"
	"slices"
	"strings"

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
	linked := slices.ContainsFunc(f.Pairs, hasLinks)
	for k := range f.Pairs {
		if err := f.checkPair(k, corpus); err != nil {
			return err
		}
	}
	if f.before > 0 { // what is wrong with a whole file shows in its first part
		return nil
	}
	if linked && !slices.ContainsFunc(f.Pairs, hasLinks) && f.options.SkipBad && len(f.Pairs) > 1 && !all(corpus[:len(f.Pairs)], bitext.Pair.Empty) {
		return &Error{File: f.Name, Line: 1, Cause: "no line of links fits its pair; give the links of this corpus"}
	}
	if f.countsUncutWords(corpus) {
		f.options.warn(&Error{File: f.Name, Line: 1, Cause: "no link reaches the words that tokenising has added, so the links seem to count the text as it was before; make them again, or do not tokenise"})
	}
	if !whole && f.startsWithStrayBlank() {
		f.options.warn(&Error{File: f.Name, Line: 1, Cause: "only the first line is blank, so the links of line 2 are taken for pair 1; if they are those of pair 0, remove the line"})
	}
	if f.avoidsZero() {
		f.options.warn(&Error{File: f.Name, Line: 1, Cause: "no link touches word 0, so the file looks 1-based", Err: ErrOneBased})
	}
	return nil
}

// countsUncutWords is true of links that tokenising has moved, and that all fit the words between the spaces of the raw text.
func (f *LinkFile) countsUncutWords(corpus bitext.Corpus) (moved bool) {
	for k, links := range f.Pairs {
		for side, sentence := range [...]bitext.Sentence{corpus[k].Source, corpus[k].Target} {
			if sentence.Surface == nil {
				continue
			}
			uncut, same := strings.Fields(sentence.Surface.Text), 0
			for same < min(len(uncut), sentence.Len()) && uncut[same] == sentence.Words[same] {
				same++
			}
			for _, link := range links.Possible {
				word := [...]int{link.Source, link.Target}[side]
				if word >= len(uncut) {
					return false
				}
				moved = moved || word > same
			}
		}
	}
	return moved
}

// startsWithStrayBlank is true of gold in which a first blank line stands alone.
func (f *LinkFile) startsWithStrayBlank() bool {
	last := len(f.Pairs)
	for last > 0 && !hasLinks(f.Pairs[last-1]) {
		last--
	}
	return last > 1 && !f.numbered && !hasLinks(f.Pairs[0]) && all(f.Pairs[1:last], hasLinks)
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
	line := f.before + len(f.Pairs) + 1
	if f.unfinished {
		return &Error{File: f.Name, Line: line, Cause: fmt.Sprintf("links for %d pairs, but the corpus has more; give one line for each pair", line-1)}
	}
	if len(f.Pairs) > pairs {
		line = f.lines[pairs]
	}
	if len(f.Pairs) == pairs+1 && !f.numbered && f.before == 0 && !hasLinks(f.Pairs[0]) {
		return &Error{File: f.Name, Line: 1, Cause: fmt.Sprintf("links for %d pairs, but the corpus has %d; the first line is blank, so remove that", len(f.Pairs), pairs)}
	}
	return &Error{File: f.Name, Line: line,
		Cause: fmt.Sprintf("links for %d pairs, but the corpus has %d; give one line for each pair", f.before+len(f.Pairs), f.before+pairs)}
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

// fit reports whether all links are in range after a change.
func fit(links []bitext.Gold, corpus bitext.Corpus, change func(bitext.Link) bitext.Link) bool {
	for k := range links {
		if slices.ContainsFunc(links[k].Possible, func(link bitext.Link) bool { return !corpus[k].Contains(change(link)) }) {
			return false
		}
	}
	return true
}

// diagnose adds to a fault the convention under which all links would be in range, if there is one.
func diagnose(fault *Error, links []bitext.Gold, corpus bitext.Corpus) error {
	fits := func(change func(bitext.Link) bitext.Link) bool { return fit(links, corpus, change) }
	cause := "give the links of this corpus, tokenised as it is here"
	switch fault.Err = ErrBadPair; {
	case len(links) > 1 && !hasLinks(links[0]) && fit(links[1:], corpus, func(link bitext.Link) bitext.Link { return link }):
		cause, fault.Err = "all would fit without the blank line at the start of the file, so remove that", nil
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
