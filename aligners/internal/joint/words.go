package joint

import (
	"cmp"
	"hash/fnv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// levels is the length of the back-off chain: the word, then ever shorter stems.
const levels = 4

// unknown is the number of a word or stem that training did not see.
const unknown = vocabulary.Unknown

// spelled is a word as the text has it, with its lemma if there is one.
type spelled struct{ form, lemma string }

// wordType is what is known of a word out of context.
type wordType struct {
	id        int32
	stems     [levels]int32
	hash      uint32
	signature int32 // what it is clustered as
	shape     category
	spelling  spelling.Word
}

// wordTypes numbers the words of one side, their stems and their signatures.
type wordTypes struct {
	settings   *wordSettings
	words      vocabulary.Of[spelled]
	types      []wordType // by number
	stems      [levels]vocabulary.Of[string]
	signatures vocabulary.Of[string]
	clitics    []string
}

// newWordTypes takes the words with the most frequent first.
func (s *wordSettings) newWordTypes(words []tally.Named) *wordTypes {
	keys, counts := make([]spelled, len(words)), make(map[string]int64, len(words))
	for id, word := range words {
		keys[id] = spelled{word.Name.Text, word.Name.Note}
		counts[spelling.Fold(word.Name.Text)] += word.Count
	}
	v := &wordTypes{settings: s, words: vocabulary.New(keys), types: make([]wordType, len(words)), clitics: s.findClitics(counts)}
	for id, key := range keys {
		if folded := spelling.Fold(key.form); id < s.MostClustered && counts[folded] >= s.LeastClustered {
			v.signatures.Add(folded)
		}
		v.types[id] = v.describe(key, (*vocabulary.Of[string]).Add)
		v.types[id].id = int32(id)
	}
	return v
}

func (v *wordTypes) lookUp(word spelled) *wordType {
	if id := v.words.Find(word); id != unknown {
		return &v.types[id]
	}
	return new(v.describe(word, (*vocabulary.Of[string]).Find))
}

func (v *wordTypes) describe(word spelled, number func(*vocabulary.Of[string], string) int32) wordType {
	folded := spelling.Fold(word.form)
	hash := fnv.New32a()
	hash.Write([]byte(folded))
	bare := v.strip(folded)
	t := wordType{id: unknown, hash: hash.Sum32(), shape: shapeOf(word.form), spelling: spelling.Prepare(bare)}
	if t.signature = v.signatures.Find(folded); t.signature == unknown {
		t.signature = number(&v.signatures, v.settings.ending(folded, t.shape, bare != folded))
	}
	for level, stem := range v.settings.stemsOf(folded, bare, word.lemma) {
		t.stems[level] = number(&v.stems[level], stem)
	}
	return t
}

// ending is the signature of a rare word.
func (s *wordSettings) ending(folded string, shape category, clitic bool) string {
	last, _ := utf8.DecodeLastRuneInString(folded)
	switch {
	case shape < firstWordShape || shape >= firstCapitalShape:
		return "\t" + string(rune(min(shape, firstCapitalShape)))
	case isIdeograph(last):
		return "\t\t" + string(rune(shape))
	case clitic:
		return "\t\t\t" + spelling.Suffix(folded, 1)
	}
	return "\t" + spelling.Suffix(folded, s.Ending)
}

func isIdeograph(r rune) bool {
	return r >= 0x2e80 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Hangul)
}

// stemsOf returns a word's back-off chain. Bare is the word without its clitic.
func (s *wordSettings) stemsOf(folded, bare, lemma string) [levels]string {
	first, _ := utf8.DecodeRuneInString(folded)
	base, letters := cmp.Or(spelling.Fold(lemma), bare), s.Stems
	switch {
	case isIdeograph(first) && unicode.Is(unicode.Han, first):
		letters = s.HanStems
		return [levels]string{folded, spelling.Prefix(base, letters[0]), spelling.Suffix(base, letters[1]), spelling.Prefix(base, letters[2])}
	case isIdeograph(first):
		letters = s.SyllableStems
	case unicode.In(first, unicode.Arabic, unicode.Hebrew):
		// These scripts write few vowels, and those few vary within a root.
		if letters = s.AbjadStems; lemma == "" {
			base = spelling.Prefix(bare, letters[0])
		}
		return [levels]string{folded, base, spelling.Prefix(bare, letters[1]), spelling.Prefix(cmp.Or(longVowels.Replace(bare), bare), letters[2])}
	case unicode.IsDigit(first):
		return [levels]string{folded, base, base, base}
	}
	return [levels]string{folded, spelling.Prefix(base, letters[0]), spelling.Prefix(base, letters[1]), spelling.Prefix(base, letters[2])}
}

var longVowels = strings.NewReplacer("ا", "", "و", "", "ي", "", "ى", "", "ة", "", "ו", "", "י", "")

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
	return clitics
}

// strip takes the longest clitic off a folded word.
func (v *wordTypes) strip(folded string) string {
	bare := folded
	for _, clitic := range v.clitics {
		if rest, ok := strings.CutPrefix(folded, clitic); ok && len(rest) < len(bare) && utf8.RuneCountInString(rest) >= v.settings.StrippedRest {
			bare = rest
		}
	}
	return bare
}

// The shapes: punctuation, numbers, then words by length, small and capitalised.
const (
	punctuationShape category = iota + 1
	numberShape
	firstWordShape
	firstCapitalShape = firstWordShape + lengthBands
	lengthBands       = 6
)

func shapeOf(form string) category {
	switch {
	case strings.ContainsFunc(form, unicode.IsDigit):
		return numberShape
	case !strings.ContainsFunc(form, unicode.IsLetter):
		return punctuationShape
	}
	bands := [...]category{0, 0, 1, 2, 3, 3, 4, 4, lengthBands - 1}
	band := bands[min(utf8.RuneCountInString(form), len(bands)-1)]
	if first, _ := utf8.DecodeRuneInString(form); unicode.IsUpper(first) {
		return firstCapitalShape + band
	}
	return firstWordShape + band
}
