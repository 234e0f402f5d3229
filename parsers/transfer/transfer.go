// Package transfer carries tags and trees across word links, to a language that
// has no parser.
//
// It follows the direct projection of Hwa et al. (2005): a word takes the tag
// and relation of its partner, and hangs from the partner of its partner's head.
// A word with no partner of its own is treated as the same word is elsewhere in
// the corpus.
package transfer

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

const none = -1

// Trees returns a tree with one root for the target of each pair, and nil where
// it has no words. Only tags, heads and relations are filled. A pair whose links
// are missing or malformed is taken to have none; [Records] refuses it.
func Trees(corpus bitext.Corpus, links []bitext.Links) []bitext.Tree {
	habits := habits{}
	corpus, links = slices.Clone(corpus), slices.Concat(links, make([]bitext.Links, len(corpus)))
	for k, pair := range corpus {
		if pair.Check(links[k]...) != nil {
			corpus[k].Source.Tree, links[k] = nil, nil
		}
	}
	for k, pair := range corpus {
		habits.observe(newProjection(pair, links[k], nil))
	}
	trees := make([]bitext.Tree, len(corpus))
	for k, pair := range corpus {
		if pair.Target.Len() > 0 {
			trees[k] = newProjection(pair, links[k], habits).tree()
		}
	}
	return trees
}

// projection is a one-to-one part of a pair's links.
type projection struct {
	source  bitext.Tree
	words   []string // of the target
	habits  habits
	partner []int // of each target word, or none
	image   []int // of each source word, or none
	shared  []int // for each target word, a source word that it is linked to, or none
	root    int   // the source word whose image is the root, or none
}

// newProjection lets the source words choose their images from the root down,
// so that a target word with several links takes the highest.
func newProjection(pair bitext.Pair, links bitext.Links, habits habits) projection {
	unset := func(n int) []int { return slices.Repeat([]int{none}, n) }
	p := projection{pair.Source.Tree, pair.Target.Words, habits, unset(pair.Target.Len()), unset(pair.Source.Len()), unset(pair.Target.Len()), none}
	if !pair.Source.Parsed() {
		return p
	}
	depths := make([]int, len(p.source))
	for i := range depths {
		for at := p.source[i].Head; at != bitext.NoHead; at = p.source[at].Head {
			depths[i]++
		}
	}
	links = slices.Clone(links)
	slices.SortStableFunc(links, func(a, b bitext.Link) int {
		return cmp.Or(cmp.Compare(depths[a.Source], depths[b.Source]), cmp.Compare(p.fit(b), p.fit(a)))
	})
	for _, link := range links {
		if p.image[link.Source] == none && p.partner[link.Target] == none {
			p.image[link.Source], p.partner[link.Target] = link.Target, link.Source
		}
		if p.shared[link.Target] == none {
			p.shared[link.Target] = link.Source
		}
	}
	if len(links) > 0 {
		p.root = links[0].Source
	}
	return p
}

// fit prefers the target word that usually has the source word's tag, and then the longer.
func (p projection) fit(link bitext.Link) float64 {
	word := p.words[link.Target]
	return p.habits.share(word, p.source[link.Source].UPOS) + float64(len(word))/100
}

// head returns the image of the nearest ancestor that has one, or else the root.
func (p projection) head(source int) int {
	for at := p.source[source].Head; at != bitext.NoHead; at = p.source[at].Head {
		if p.image[at] != none {
			return p.image[at]
		}
	}
	return p.image[p.root]
}

func (p projection) tree() bitext.Tree {
	tree, root := make(bitext.Tree, len(p.words)), 0
	if p.root != none {
		root = p.image[p.root]
	}
	for j, source := range p.partner {
		if source != none {
			node := p.source[source]
			tree[j] = bitext.Node{UPOS: cmp.Or(node.UPOS, "X"), Rel: node.Rel, Head: p.head(source)}
		} else {
			tree[j] = p.leaf(j, root)
		}
		if tree[j].Rel == "" || tree[j].Rel == "root" {
			tree[j].Rel = "dep"
		}
	}
	tree[root].Head, tree[root].Rel = bitext.NoHead, "root"
	return tree
}

// leaf hangs a word with no partner from one that has, so no cycle can arise.
func (p projection) leaf(j, root int) bitext.Node {
	usual := p.habits.usual(p.words[j])
	node := bitext.Node{UPOS: usual.upos, Rel: usual.relation, Head: root}
	if source := p.shared[j]; source != none && p.image[source] != none && !isFunctionTag(usual.upos) {
		if node.Head = p.image[source]; node.UPOS == "X" {
			node.UPOS = cmp.Or(p.source[source].UPOS, "X")
		}
		return node
	}
	if node.UPOS == "PUNCT" && j == len(p.words)-1 {
		return node
	}
	for _, step := range [...]int{usual.towards, -usual.towards} {
		for at := j + step; at >= 0 && at < len(p.words); at += step {
			if p.partner[at] != none && !isFunctionTag(p.source[p.partner[at]].UPOS) {
				node.Head = at
				return node
			}
		}
	}
	return node
}

// isFunctionTag is true of the words that Universal Dependencies keeps as leaves.
func isFunctionTag(upos string) bool {
	return slices.Contains([]string{"ADP", "AUX", "CCONJ", "DET", "PART", "PUNCT", "SCONJ"}, upos)
}

// role is what a word does in a tree. Its head lies towards 1, the right, or -1.
type role struct {
	upos, relation string
	towards        int
}

type tally struct {
	role
	count int
}

// habits has the roles that projection gives each word, in lower case, commonest first.
type habits map[string][]tally

func (h habits) observe(p projection) {
	for j, source := range p.partner {
		if source == none {
			continue
		}
		word, node := strings.ToLower(p.words[j]), p.source[source]
		seen := role{cmp.Or(node.UPOS, "X"), node.Rel, cmp.Or(cmp.Compare(p.head(source), j), 1)}
		at := slices.IndexFunc(h[word], func(t tally) bool { return t.role == seen })
		if at < 0 {
			at, h[word] = len(h[word]), append(h[word], tally{role: seen})
		}
		tallies := h[word]
		for tallies[at].count++; at > 0 && tallies[at].count > tallies[at-1].count; at-- {
			tallies[at], tallies[at-1] = tallies[at-1], tallies[at]
		}
	}
}

// share is how often a word has a tag.
func (h habits) share(word, upos string) float64 {
	with, all := 0, 1
	for _, t := range h[strings.ToLower(word)] {
		if all += t.count; t.upos == upos {
			with += t.count
		}
	}
	return float64(with) / float64(all)
}

func (h habits) usual(word string) role {
	only := func(is func(rune) bool) bool { return strings.TrimFunc(word, is) == "" }
	switch tallies := h[strings.ToLower(word)]; {
	case only(unicode.IsPunct):
		return role{"PUNCT", "punct", 1}
	case len(tallies) > 0:
		return tallies[0].role
	case only(unicode.IsDigit):
		return role{"NUM", "nummod", 1}
	}
	return role{"X", "dep", -1}
}
