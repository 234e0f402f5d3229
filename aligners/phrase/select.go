package phrase

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// noHead is the head of an idiom or n-gram.
const noHead = -1

// unit is a word or a phrase that may be linked as a whole.
type unit struct {
	words []int // in order
	head  int
	class string // what it is counted as
}

// selector finds the units of one language (de Gispert et al., 2.2.1).
type selector struct {
	VerbGroups, NounGroups, Gaps bool
	Form                         onetoone.Form
	// Expressions are the idioms and n-grams: sorted, folded, with single spaces.
	Expressions []string
	// Common are the frequent function words, sorted. The rest may have a meaning of their own.
	Common []functionWord
	// Surplus are the roles that this language fills more often than the other.
	Surplus []string

	settings onetoone.Settings // the model's
}

// units returns the groups, the words outside them, and the expressions.
func (s *selector) units(sentence bitext.Sentence) []unit {
	terms := s.Form.Terms(sentence, s.settings.StemLetters)
	members := s.groups(sentence.Tree)
	grouped := make([]bool, len(terms))
	for head, words := range members {
		for _, word := range words {
			grouped[word] = word != head
		}
	}
	var units []unit
	for word, term := range terms {
		switch {
		case members != nil && len(members[word]) > 1:
			units = append(units, unit{members[word], word, term})
		case !grouped[word]:
			units = append(units, unit{[]int{word}, word, term})
		}
	}
	return append(units, s.expressions(sentence)...)
}

// groups returns, for each head of a group, the head and its function words.
func (s *selector) groups(tree bitext.Tree) [][]int {
	if tree == nil {
		return nil
	}
	members := make([][]int, len(tree))
	for word, node := range tree {
		if node.Head != bitext.NoHead && s.joins(node, tree[node.Head]) {
			members[node.Head] = append(members[node.Head], word)
		}
	}
	for head, words := range members {
		if len(words) == 0 {
			continue
		}
		at, _ := slices.BinarySearch(words, head)
		words = slices.Insert(words, at, head)
		first, end := 0, len(words)
		if !s.Gaps {
			first, end = runAround(words, at)
		}
		members[head] = words[first:end]
	}
	return members
}

// runAround returns the bounds of the consecutive positions around words[at].
func runAround(words []int, at int) (first, end int) {
	first, end = at, at+1
	for first > 0 && words[first-1] == words[first]-1 {
		first--
	}
	for end < len(words) && words[end] == words[end-1]+1 {
		end++
	}
	return first, end
}

// role is a relation without its subtype.
func role(node bitext.Node) string {
	base, _, _ := strings.Cut(node.Rel, ":")
	return base
}

// joins reports whether a word belongs to the group of its head. The paper's
// automata for English (figure 2) become relations that hold in any language.
func (s *selector) joins(word, head bitext.Node) bool {
	if word.UPOS == "VERB" || word.UPOS == "NOUN" || word.UPOS == "PROPN" {
		return false
	}
	switch head.UPOS {
	case "VERB", "AUX":
		return s.VerbGroups && role(head) != "aux" &&
			(role(word) == "aux" || role(word) == "expl" || word.Rel == "compound:prt" || isPersonalSubject(word, head))
	case "NOUN", "PROPN":
		return s.NounGroups && (word.Rel == "det" || word.Rel == "case" && head.Rel == "nmod")
	}
	return false
}

func isPersonalSubject(word, verb bitext.Node) bool {
	if role(word) != "nsubj" || word.UPOS != "PRON" {
		return false
	}
	if strings.Contains(word.Feats, "PronType=") {
		return strings.Contains(word.Feats, "PronType=Prs")
	}
	return role(verb) != "acl" // in which the pronoun is likely to be relative
}

// expressions returns each occurrence of an idiom or n-gram.
func (s *selector) expressions(sentence bitext.Sentence) []unit {
	if len(s.Expressions) == 0 {
		return nil
	}
	var units []unit
	folded := onetoone.Words.Terms(sentence, 0)
	for first, text := range folded {
		words := []int{first}
		for last := first + 1; last < len(folded); last++ {
			text, words = text+" "+folded[last], append(words, last)
			at, found := slices.BinarySearch(s.Expressions, text)
			if found {
				units = append(units, unit{slices.Clone(words), noHead, text})
			} else if at == len(s.Expressions) || !strings.HasPrefix(s.Expressions[at], text) {
				break
			}
		}
	}
	return units
}

// expressionList returns the idioms, folded, and the n most frequent bigrams and
// trigrams of one side of a corpus.
func expressionList(idioms []string, n int, corpus bitext.Corpus, side func(bitext.Pair) bitext.Sentence) []string {
	var list []string
	for _, idiom := range idioms {
		if words := strings.Fields(spelling.Fold(idiom)); len(words) > 1 {
			list = append(list, strings.Join(words, " "))
		}
	}
	if n > 0 {
		counts := map[string]int{}
		for _, pair := range corpus {
			countNgrams(counts, onetoone.Words.Terms(side(pair), 0))
		}
		maps.DeleteFunc(counts, func(_ string, count int) bool { return count < leastCooccurrences })
		ranked := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
			return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
		})
		list = append(list, ranked[:min(n, len(ranked))]...)
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// countNgrams counts the bigrams and trigrams in which every word has a letter.
func countNgrams(counts map[string]int, words []string) {
	const longest = 3
	run := 0
	for last, word := range words {
		if run++; !strings.ContainsFunc(word, unicode.IsLetter) {
			run = 0
		}
		for length := 2; length <= min(run, longest); length++ {
			counts[strings.Join(words[last+1-length:last+1], " ")]++
		}
	}
}
