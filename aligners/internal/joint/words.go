package joint

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// levels is the length of the back-off chain: the word, then ever shorter stems.
const levels = 4

// tailLevel follows those. It has the last part of a compound, and a stem of any other word.
const tailLevel = levels

// tailStems is the level whose stems are as long as those of tailLevel.
const tailStems = 2

// unknown is the number of a word or stem that training did not see.
const unknown = vocabulary.Unknown

// spelled is a word as the text has it, with its lemma if there is one.
type spelled struct{ form, lemma string }

// text appends the two to some scratch space, unless there is no lemma. No text has the byte between them.
func (s spelled) text(scratch []byte) string {
	if s.lemma == "" {
		return s.form
	}
	scratch = append(append(append(scratch, s.form...), 0xFF), s.lemma...)
	return unsafe.String(unsafe.SliceData(scratch), len(scratch))
}

// wordType is what is known of a word out of context.
type wordType struct {
	id               int32
	stems            [levels + 1]int32
	hash             uint32
	signature        int32 // what it is clustered as
	shape, ending    category
	band             category // its shape and how rare it is
	compound, hyphen bool
	_                [3]uint8
	// Logs: of its letters, of its count, and of its count in a thousand words if that is above 1.
	letters, frequency, common float32
	spelling                   spelling.Word
}

// wordTypes numbers the words of one side, their stems and their signatures.
type wordTypes struct {
	pieces
	words      vocabulary.Texts
	types      []wordType // by number
	stems      [levels + 1]vocabulary.Texts
	signatures vocabulary.Texts
	counts     []int64 // by the first stem
	tokens     int64
}

// newWordTypes takes the words with the most frequent first.
// Those that were added later follow them, and change no piece and no signature.
func (s *wordSettings) newWordTypes(words, added []tally.Named) *wordTypes {
	keys, counts := make([]spelled, len(words)), make(map[string]int64, len(words))
	for id, word := range words {
		keys[id] = spelled{word.Name.Text, word.Name.Note}
		counts[spelling.Fold(word.Name.Text)] += word.Count
	}
	v := &wordTypes{pieces: s.newPieces(counts), types: make([]wordType, len(words))}
	v.words.Reserve(len(words))
	for id, key := range keys {
		v.words.Append(key.text(nil))
		if folded := spelling.Fold(key.form); id < s.MostClustered && counts[folded] >= s.LeastClustered {
			v.signatures.Add(folded)
		}
		v.types[id] = v.describe(key, numberAnew, numberAnew)
		v.types[id].id = int32(id)
	}
	for _, word := range added {
		if key := (spelled{word.Name.Text, word.Name.Note}); int(v.words.Add(key.text(nil))) == len(v.types) {
			v.types = append(v.types, v.describe(key, numberAnew, numberIfKnown))
			v.types[len(v.types)-1].id = int32(len(v.types) - 1)
		}
	}
	for level := range v.stems {
		v.stems[level].Reserve(v.stems[level].Len())
	}
	v.counts = make([]int64, v.stems[0].Len())
	for id, word := range slices.Concat(words, added) {
		if id >= len(words) {
			id = int(v.words.Find(spelled{word.Name.Text, word.Name.Note}.text(nil)))
		}
		v.counts[v.types[id].stems[0]] += word.Count
		v.tokens += word.Count
	}
	for id := range v.types {
		v.noteFrequency(&v.types[id])
	}
	return v
}

// noteFrequency fills in what follows from a word's count, whatever its case. One that was never seen is being seen now.
func (v *wordTypes) noteFrequency(word *wordType) {
	count := int64(1)
	if word.stems[0] != unknown {
		count = max(v.counts[word.stems[0]], 1)
	}
	word.band = word.shape
	for _, least := range v.settings.FrequencyBands {
		if least > 0 && count >= least {
			word.band += shapes
		}
	}
	word.frequency, word.common = roughLog(float32(count+1)), max(roughLog(1000*float32(count+1)/float32(max(v.tokens, 0)+1000)), 0)
}

func (v *wordTypes) lookUp(word spelled) *wordType {
	if id := v.words.Find(word.text(nil)); id != unknown {
		return &v.types[id]
	}
	return v.describeUnknown(word)
}

func (v *wordTypes) describeUnknown(word spelled) *wordType {
	described := v.describe(word, numberIfKnown, numberIfKnown)
	v.noteFrequency(&described)
	return &described
}

// numbering is a way to get the number of a stem or a signature.
type numbering func(*vocabulary.Texts, string) int32

var numberAnew, numberIfKnown numbering = (*vocabulary.Texts).Add, (*vocabulary.Texts).Find

func (v *wordTypes) describe(word spelled, number, numberSignature numbering) wordType {
	folded := spelling.Fold(word.form)
	hash := fnv.New32a()
	hash.Write([]byte(folded))
	bare := v.strip(folded)
	t := wordType{id: unknown, hash: hash.Sum32(), shape: shapeOf(word.form), ending: v.endingOf(folded)}
	t.letters, t.hyphen = roughLog(float32(max(utf8.RuneCountInString(folded), 1))), t.shape != punctuationShape && strings.Contains(folded, "-")
	if v.settings.BySound {
		t.spelling = spelling.PrepareBySound(bare)
	} else {
		t.spelling = spelling.Prepare(bare)
	}
	if t.signature = v.signatures.Find(folded); t.signature == unknown {
		t.signature = numberSignature(&v.signatures, v.settings.ending(folded, t.shape, bare != folded))
	}
	stems := v.settings.stemsOf(folded, bare, word.lemma)
	for level, stem := range stems {
		t.stems[level] = number(&v.stems[level], stem)
	}
	last := stems[tailStems]
	if tail := v.tailOf(bare); tail != "" {
		t.compound, last = true, v.settings.stemsOf(tail, tail, "")[tailStems]
	}
	t.stems[tailLevel] = number(&v.stems[tailLevel], last)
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

// The shapes: punctuation, numbers, then words by length, small and capitalised.
const (
	punctuationShape category = iota + 1
	numberShape
	firstWordShape
	firstCapitalShape = firstWordShape + lengthBands
	lengthBands       = 6
	shapes            = firstCapitalShape + lengthBands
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

// Knows reports whether the model has met a word of one side, in any case.
func (m *Model) Knows(side facts.Side, word string) bool {
	return m.finished && m.languages[side].stems[0].Find(spelling.Fold(word)) != unknown
}
