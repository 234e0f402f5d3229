package maxent

import (
	"cmp"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

const (
	stopWords = 50
	affixes   = 12 // at each end
)

// language is what a model knows of the words of one side. Its lists are sorted.
type language struct {
	Known, KnownStems  []string // seen more than once in the gold pairs
	Stop               []string
	Prefixes, Suffixes []string
	English            bool // WordNet knows its words

	settings *settings // the model's
}

func has[Word cmp.Ordered](sorted []Word, word Word) bool {
	_, found := slices.BinarySearch(sorted, word)
	return found
}

// commonest returns, sorted, the n commonest words that occur at least so often.
func commonest[Word cmp.Ordered](counts map[Word]int, n, least int) []Word {
	words := slices.DeleteFunc(slices.Collect(maps.Keys(counts)), func(word Word) bool { return counts[word] < least })
	slices.SortFunc(words, func(a, b Word) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	return slices.Sorted(slices.Values(words[:min(n, len(words))]))
}

// newLanguage learns from all the sentences of a side, of which the first have gold.
func newLanguage(sentences []bitext.Sentence, gold int, settings *settings) language {
	l := language{settings: settings}
	counts := map[string]int{}
	for _, sentence := range sentences {
		for _, word := range sentence.Words {
			counts[spelling.Fold(word)]++
		}
	}
	const leastStopCount = 5
	l.Stop = commonest(counts, stopWords, leastStopCount)
	l.Prefixes, l.Suffixes = l.findAffixes(counts)
	forms, stems := map[string]int{}, map[string]int{}
	for _, sentence := range sentences[:gold] {
		for i, word := range sentence.Words {
			_, stem, _ := l.segment(sentence, i)
			forms[spelling.Fold(word)]++
			stems[stem]++
		}
	}
	l.Known, l.KnownStems = commonest(forms, len(forms), 2), commonest(stems, len(stems), 2)
	return l
}

// findAffixes returns the beginnings and endings that most often turn one word of
// the vocabulary into another.
func (l *language) findAffixes(vocabulary map[string]int) (prefixes, suffixes []string) {
	beginnings, endings := map[string]int{}, map[string]int{}
	for word := range vocabulary {
		for n := 1; n <= min(l.settings.LongestAffix, utf8.RuneCountInString(word)-l.settings.ShortestStem); n++ {
			if prefix := spelling.Prefix(word, n); vocabulary[word[len(prefix):]] > 0 {
				beginnings[prefix]++
			}
			if suffix := spelling.Suffix(word, n); vocabulary[word[:len(word)-len(suffix)]] > 0 {
				endings[suffix]++
			}
		}
	}
	const wordsPerAffix = 150 // a rarer one is chance
	least := max(len(vocabulary)/wordsPerAffix, 3)
	return commonest(beginnings, affixes, least), commonest(endings, affixes, least)
}

// segment cuts the longest known affix from each end of word i. The stem is the
// lemma, where the tree has one.
func (l *language) segment(sentence bitext.Sentence, i int) (prefix, stem, suffix string) {
	stem = spelling.Fold(sentence.Words[i])
	longest := func(known []string, cut func(string, int) string) string {
		for n := min(l.settings.LongestAffix, utf8.RuneCountInString(stem)-l.settings.ShortestStem); n > 0; n-- {
			if affix := cut(stem, n); has(known, affix) {
				return affix
			}
		}
		return ""
	}
	prefix = longest(l.Prefixes, spelling.Prefix)
	stem = stem[len(prefix):]
	suffix = longest(l.Suffixes, spelling.Suffix)
	stem = stem[:len(stem)-len(suffix)]
	if sentence.Parsed() && sentence.Tree[i].Lemma != "" {
		stem = spelling.Fold(sentence.Tree[i].Lemma)
	}
	return prefix, stem, suffix
}

// unknown is the class of the words and stems that the gold has at most once (3.2.1).
const unknown key = 1

// word is a word as the features see it.
type word struct {
	form, stem    key // or unknown
	affixes       []key
	synsets       []key
	stop          bool
	roman         romanised
	spelling      spelling.Word
	class         key // the stop word itself, or else the tag
	tag, relation key
	head          int
}

func (l *language) prepare(sentence bitext.Sentence, net *WordNet) []word {
	words := make([]word, sentence.Len())
	for i := range words {
		form := spelling.Fold(sentence.Words[i])
		w := word{
			form: unknown, stem: unknown, stop: has(l.Stop, form), head: bitext.NoHead,
			roman: l.settings.romanise(spelling.Romanise(form)), spelling: spelling.Prepare(form),
		}
		if has(l.Known, form) {
			w.form = textKey(form)
		}
		prefix, stem, suffix := l.segment(sentence, i)
		if has(l.KnownStems, stem) {
			w.stem = textKey(stem)
		}
		for _, affix := range [...]string{prefix + "#", "+" + suffix} {
			if len(affix) > 1 {
				w.affixes = append(w.affixes, textKey(affix))
			}
		}
		if l.English && !w.stop {
			w.synsets = net.lookUp(form)
		}
		if sentence.Parsed() {
			node := sentence.Tree[i]
			w.tag, w.relation, w.head = textKey(node.UPOS), textKey(node.Rel), node.Head
		}
		if w.class = w.tag; w.stop {
			w.class = textKey(form)
		}
		words[i] = w
	}
	return words
}
