package bitext

import (
	"cmp"
	"slices"
	"strconv"
)

// Link joins a source word to a target word.
type Link struct {
	Source, Target int
}

// Compare orders links by source position, then by target position.
func (l Link) Compare(other Link) int {
	if l.Source != other.Source {
		return cmp.Compare(l.Source, other.Source)
	}
	return cmp.Compare(l.Target, other.Target)
}

// String returns the link as "i-j".
func (l Link) String() string { return Links{l}.String() }

// Links is the alignment of one pair, sorted and without repeats.
type Links []Link

// NewLinks sorts links in place and drops the repeats.
func NewLinks(links []Link) Links {
	slices.SortFunc(links, Link.Compare)
	return slices.Compact(links)
}

// Has reports whether link is among the links.
func (ls Links) Has(link Link) bool {
	_, found := slices.BinarySearchFunc(ls, link, Link.Compare)
	return found
}

// String returns the links as one line of a link file, without the newline.
func (ls Links) String() string {
	return string(ls.Append(make([]byte, 0, 6*len(ls))))
}

// Append appends that line to some text.
func (ls Links) Append(text []byte) []byte {
	for k, link := range ls {
		if k > 0 {
			text = append(text, ' ')
		}
		text = appendNumber(append(appendNumber(text, link.Source), '-'), link.Target)
	}
	return text
}

func appendNumber(text []byte, n int) []byte {
	if n >= 0 && n < 10 {
		return append(text, byte('0'+n))
	}
	return strconv.AppendInt(text, int64(n), 10)
}

// Gold is the reference alignment of one pair.
type Gold struct {
	Sure     Links
	Possible Links // includes the sure links
}

// Judged lists, in order, the words of one pair that its gold speaks of. A link
// that touches any other word is neither right nor wrong.
type Judged struct {
	Source, Target []int
}

// Covers reports whether both ends of link were judged.
func (j Judged) Covers(link Link) bool {
	_, source := slices.BinarySearch(j.Source, link.Source)
	_, target := slices.BinarySearch(j.Target, link.Target)
	return source && target
}

// Reversed returns the link with its sides exchanged.
func (l Link) Reversed() Link { return Link{Source: l.Target, Target: l.Source} }

// Reversed returns the links with their sides exchanged.
func (ls Links) Reversed() Links {
	var reversed []Link
	for _, link := range ls {
		reversed = append(reversed, link.Reversed())
	}
	return NewLinks(reversed)
}

// Filter returns the links that keep is true of.
func (ls Links) Filter(keep func(Link) bool) Links {
	var kept Links
	for _, link := range ls {
		if keep(link) {
			kept = append(kept, link)
		}
	}
	return kept
}
