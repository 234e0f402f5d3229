package joint

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// pieces finds the parts of a word, from the vocabulary alone: a clitic before it, the last
// part of a compound, and an ending. The word stays one token, and each part adds evidence to its links.
type pieces struct {
	settings *wordSettings
	clitics  vocabulary.List
	sorted   vocabulary.List  // the words, if compounds are split
	endings  vocabulary.Texts // and the commonest words, each after a space
}

// endingKinds is the room for the numbers of endings. 0 is any other, and the last is the edge of the sentence.
const endingKinds = 128

// newPieces takes the count of each folded word.
func (s *wordSettings) newPieces(words map[string]int64) pieces {
	p := pieces{settings: s, clitics: vocabulary.ListOf(s.findClitics(words))}
	if s.LeastTail > 0 {
		p.sorted = vocabulary.ListOf(slices.Sorted(maps.Keys(words)))
	}
	if s.LongestEnding > 0 {
		p.endings = s.findEndings(words)
	}
	return p
}

// findEndings numbers the commonest words, each of which is its own ending, and then the endings that most words have.
func (s *wordSettings) findEndings(words map[string]int64) (numbers vocabulary.Texts) {
	shared := map[string]int64{}
	for word := range words {
		for letters := range s.endingLetters(word) {
			shared[spelling.Suffix(word, letters+1)]++
		}
	}
	for _, word := range commonest(words, s.WholeEndings) {
		numbers.Append(" " + word)
	}
	for _, ending := range commonest(shared, endingKinds-2-numbers.Len()) {
		numbers.Append(ending)
	}
	return numbers
}

// endingLetters is the length of a word's longest possible ending.
func (s *wordSettings) endingLetters(word string) int {
	return max(min(s.LongestEnding, utf8.RuneCountInString(word)-s.StrippedRest), 1)
}

func commonest(counts map[string]int64, most int) (kept []string) {
	order := func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), strings.Compare(a, b)) }
	for text := range counts {
		if len(kept) < most || most > 0 && order(text, kept[most-1]) < 0 {
			at, _ := slices.BinarySearchFunc(kept, text, order)
			kept = slices.Insert(kept, at, text)[:min(len(kept)+1, most)]
		}
	}
	return kept
}

// endingOf returns the number of a folded word's longest known ending.
func (p *pieces) endingOf(folded string) category {
	if p.endings.Len() == 0 {
		return 0
	}
	number := p.endings.Find(" " + folded)
	for letters := p.settings.endingLetters(folded); number == unknown && letters > 0; letters-- {
		number = p.endings.Find(spelling.Suffix(folded, letters))
	}
	return category(number + 1)
}

// tailOf returns the last part of a compound, or "". That follows a hyphen or an
// apostrophe, or else it is, but for an ending, the beginning of another word.
func (p *pieces) tailOf(word string) (tail string) {
	s := p.settings
	const longestCompound = 400 // bytes; the search takes their square
	if p.sorted.Len() == 0 || len(word) > longestCompound {
		return ""
	}
	if at := strings.LastIndexAny(word, "-/'"); at > 0 && utf8.RuneCountInString(word[at+1:]) >= s.LeastHead {
		return word[at+1:]
	}
	rest, head, best := utf8.RuneCountInString(word), 0, 0
	for at := range word {
		if head >= s.LeastHead && rest >= s.LeastTail {
			if shared := p.longestBeginning(word[at:]); shared >= max(s.LeastTail, rest-s.LongestEnding) {
				// A short match is often chance, unless one of the two parts is whole.
				score := 2 * shared
				_, headIsWord := p.sorted.Search(word[:at])
				if headIsWord {
					score += 3
				}
				if score > best && (shared > s.LeastTail || shared == rest || headIsWord) {
					best, tail = score, word[at:]
				}
			}
		}
		head, rest = head+1, rest-1
	}
	return tail
}

// longestBeginning returns the most letters that a text shares with the beginning of any word.
func (p *pieces) longestBeginning(text string) (letters int) {
	place, _ := p.sorted.Search(text)
	for at := max(place-1, 0); at < min(place+1, p.sorted.Len()); at++ {
		word, size := p.sorted.At(at), 0
		for size < min(len(word), len(text)) && word[size] == text[size] {
			size++
		}
		for size > 0 && size < len(text) && !utf8.RuneStart(text[size]) {
			size--
		}
		letters = max(letters, utf8.RuneCountInString(text[:size]))
	}
	return letters
}

// findClitics returns the beginnings, such as the Arabic article, that many
// words have and that often leave another word when they are taken off.
func (s *wordSettings) findClitics(words map[string]int64) []string {
	starts, leaves := map[string]int{}, map[string]int{}
	for word := range words {
		for n := 1; n <= min(s.CliticLetters, utf8.RuneCountInString(word)-s.CliticRest); n++ {
			prefix := spelling.Prefix(word, n)
			starts[prefix]++
			if words[word[len(prefix):]] > 0 {
				leaves[prefix]++
			}
		}
	}
	var clitics []string
	for prefix, count := range leaves {
		if count >= max(len(words)/s.CliticWords, s.LeastClitics) && s.CliticStarts*count >= starts[prefix] {
			clitics = append(clitics, prefix)
		}
	}
	slices.Sort(clitics)
	return clitics
}

// strip takes the longest clitic off a folded word.
func (p *pieces) strip(folded string) string {
	bare := folded
	for at := range p.clitics.Len() {
		if rest, ok := strings.CutPrefix(folded, p.clitics.At(at)); ok && len(rest) < len(bare) && utf8.RuneCountInString(rest) >= p.settings.StrippedRest {
			bare = rest
		}
	}
	return bare
}
