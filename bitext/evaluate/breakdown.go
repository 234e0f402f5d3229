package evaluate

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Part is the score of one kind of link, in percent.
type Part struct {
	AER       float64 `json:"aer"`
	Precision float64 `json:"precision"`
	Recall    float64 `json:"recall"`
	F         float64 `json:"f"`
	Found     int     `json:"found"`
	Sure      int     `json:"sure"`
}

func newPart(counts bitext.Counts) Part {
	scores := counts.Scores()
	return Part{scores.AER, scores.Precision, scores.Recall, scores.F, counts.Found, counts.Sure}
}

// judgedLinks returns the links of pair k that its gold speaks of.
func judgedLinks(reference bitext.Reference, k int, links bitext.Links) bitext.Links {
	return links.Filter(func(link bitext.Link) bool { return reference.Judges(k, link) })
}

// breakdown counts each kind of link.
type breakdown struct {
	single, multi, nulls       bitext.Counts
	tags                       map[string]*bitext.Counts
	sourceParsed, targetParsed bool
}

func (b *breakdown) add(reference bitext.Reference, links []bitext.Links, corpus bitext.Corpus) {
	if b.bySize(reference, links); corpus != nil {
		b.withNulls(reference, links, corpus)
		b.byTag(reference, links, corpus)
	}
}

// bySize scores single-word and multi-word links apart (Wu and Wang, section
// 5.2). A link is multi-word if it shares a word with another: among the found
// links for precision, and among the sure ones for recall.
func (b *breakdown) bySize(reference bitext.Reference, links []bitext.Links) {
	counts := map[bool]*bitext.Counts{false: &b.single, true: &b.multi}
	for k, gold := range reference.Gold {
		found := judgedLinks(reference, k, links[k])
		foundWords, sureWords := countEnds(found), countEnds(gold.Sure)
		for _, link := range found {
			part := counts[foundWords.shared(link)]
			if part.Found++; gold.Possible.Has(link) {
				part.HitPossible++
			}
		}
		for _, link := range gold.Sure {
			part := counts[sureWords.shared(link)]
			if part.Sure++; found.Has(link) {
				part.HitSure++
			}
		}
	}
}

// ends counts the links of each word.
type ends struct{ source, target map[int]int }

func countEnds(links bitext.Links) ends {
	e := ends{map[int]int{}, map[int]int{}}
	for _, link := range links {
		e.source[link.Source]++
		e.target[link.Target]++
	}
	return e
}

func (e ends) shared(link bitext.Link) bool {
	return e.source[link.Source] > 1 || e.target[link.Target] > 1
}

// withNulls scores the links together with one null link for each word that has
// no other. In the gold, that of a word with only possible links is possible.
func (b *breakdown) withNulls(reference bitext.Reference, links []bitext.Links, corpus bitext.Corpus) {
	for k, gold := range reference.Gold {
		words := bitext.Judged{Source: positions(corpus[k].Source), Target: positions(corpus[k].Target)}
		if len(reference.Judged) > 0 {
			words = reference.Judged[k]
		}
		found := judgedLinks(reference, k, links[k])
		b.nulls.Add(bitext.Compare(
			bitext.Gold{Sure: addNulls(gold.Sure, gold.Possible, words), Possible: addNulls(gold.Possible, gold.Sure, words)},
			addNulls(found, found, words)))
	}
}

func positions(sentence bitext.Sentence) []int {
	all := make([]int, sentence.Len())
	for i := range all {
		all[i] = i
	}
	return all
}

// addNulls returns links, and a null link for each of the words that no link of others touches.
func addNulls(links, others bitext.Links, words bitext.Judged) bitext.Links {
	const null = -1
	links, linked := slices.Clone(links), countEnds(others)
	for _, i := range words.Source {
		if linked.source[i] == 0 {
			links = append(links, bitext.Link{Source: i, Target: null})
		}
	}
	for _, j := range words.Target {
		if linked.target[j] == 0 {
			links = append(links, bitext.Link{Source: null, Target: j})
		}
	}
	return bitext.NewLinks(links)
}

// TagPart is the score of the links of one part of speech.
type TagPart struct {
	Tag string `json:"tag"`
	Part
}

// byTag scores links by the tag of their source word, or of their target word
// if only the target is parsed.
func (b *breakdown) byTag(reference bitext.Reference, links []bitext.Links, corpus bitext.Corpus) {
	source, target := corpus.Parsed()
	if b.sourceParsed, b.targetParsed = b.sourceParsed || source, b.targetParsed || target; !b.sourceParsed && !b.targetParsed {
		return
	}
	if b.tags == nil {
		b.tags = map[string]*bitext.Counts{}
	}
	for k, gold := range reference.Gold {
		found := judgedLinks(reference, k, links[k])
		for _, link := range bitext.NewLinks(slices.Concat(found, gold.Sure)) {
			tag := tagOf(corpus[k].Source, link.Source)
			if !b.sourceParsed {
				tag = tagOf(corpus[k].Target, link.Target)
			}
			if b.tags[tag] == nil {
				b.tags[tag] = &bitext.Counts{}
			}
			only := bitext.Links{link}
			b.tags[tag].Add(bitext.Compare(
				bitext.Gold{Sure: only.Filter(gold.Sure.Has), Possible: only.Filter(gold.Possible.Has)}, only.Filter(found.Has)))
		}
	}
}

// tagParts puts the tags with most sure links first.
func (b *breakdown) tagParts() (parts []TagPart) {
	for _, tag := range slices.Sorted(maps.Keys(b.tags)) {
		parts = append(parts, TagPart{tag, newPart(*b.tags[tag])})
	}
	slices.SortStableFunc(parts, func(a, b TagPart) int { return cmp.Compare(b.Sure, a.Sure) })
	return parts
}

func tagOf(sentence bitext.Sentence, i int) string {
	if !sentence.Parsed() {
		return "_"
	}
	return cmp.Or(sentence.Tree[i].UPOS, sentence.Tree[i].XPOS, "_")
}
