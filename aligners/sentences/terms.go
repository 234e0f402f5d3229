package sentences

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// term is the number of a word's stem, on its side.
type term = int32

// A term speaks for a bead if one of its partners is on the other side, and against it if none is. How
// strongly depends on how often that happens in a translation, and how often by chance in so many words.

// sizes is the number of classes into which the words of a bead's side are counted.
const sizes = 16

func sizeOf(words int) int {
	return min(max(bits.Len(uint(words*words*3/2))-1, 0), sizes-1) // twice the log of the words, rounded
}

type termState struct {
	times      float64 // that it occurs
	partners   []term
	given      int     // how many of those are not learned
	expected   float64 // how often a translation has one, before any bead is seen
	translated float64 // and by the beads
	// absent is its score where no partner is, and gain what one adds to that, by the size of the other side.
	absent, gain [sizes]float32
}

type language struct {
	stems vocabulary.Of[string]
	terms []termState
	words float64
}

// sentence is one as it is scored.
type sentence struct {
	Sentence
	terms    []term // of each word
	telling  []term // at most 64 that have partners, each once
	absent   [sizes]float32
	letters  float32
	ending   ending
	skipping scores
}

// collection is all the documents, and what is known of their languages.
type collection struct {
	documents [][2][]sentence
	firm      [][]point // by document: the beads of the last pass that their words leave in no doubt
	languages [2]language
	ratio     float64 // of the letters of the target to those of the source
	spread    float64 // of that ratio, as a factor on the usual
}

const (
	stemLetters    = 6
	cognateLetters = 4 // that two stems must start with
	// How often a translation has a partner of a term: the same number, stem, or mark or short word; a cognate; what a dictionary or the aligner gives.
	numberChance  = 0.9
	stemChance    = 0.6
	markChance    = 0.5
	cognateChance = 0.42
	lexiconChance = 0.5
	mostChance    = 0.9
	priorBeads    = 3    // what those are worth
	leastShare    = 0.15 // of the occurrences of two terms that must be linked
)

var alike = strings.NewReplacer("ph", "f", "th", "t", "ck", "c", "qu", "c", "k", "c", "z", "c", "y", "i", "j", "i", "w", "v", "ou", "u",
	"ll", "l", "mm", "m", "nn", "n", "pp", "p", "rr", "r", "ss", "s", "tt", "t", "ff", "f")

// stemOf spells a word so that its cognates start alike. A number keeps all its digits.
func stemOf(word string) string {
	if strings.ContainsFunc(word, unicode.IsDigit) {
		return strings.Map(func(r rune) rune {
			if !unicode.IsDigit(r) {
				return -1
			}
			return r
		}, spelling.Fold(word))
	}
	if at := strings.IndexAny(word, "'’"); at > 0 && at < len("qu'") && len(word) > at+len("’s") { // an article
		word = strings.TrimLeft(word[at:], "'’")
	}
	return spelling.Prefix(alike.Replace(spelling.Romanise(spelling.Fold(word))), stemLetters)
}

func newCollection(documents []Document, dictionary bitext.Dictionary) *collection {
	c := &collection{documents: make([][2][]sentence, len(documents)), firm: make([][]point, len(documents)), spread: firstSpread}
	letters, sentences := [2]float64{1, 1}, [2]float64{1, 1}
	for side := range c.languages {
		l, known := &c.languages[side], map[string]term{}
		for at, d := range documents {
			for _, given := range [...][]Sentence{d.Source, d.Target}[side] {
				s := sentence{Sentence: given, ending: endingOf(given), terms: make([]term, given.Len())}
				for k, word := range given.Words {
					if _, met := known[word]; !met {
						if known[word] = l.stems.Add(stemOf(word)); l.stems.Len() > len(l.terms) {
							l.terms = append(l.terms, termState{})
						}
					}
					s.terms[k], s.letters = known[word], s.letters+float32(utf8.RuneCountInString(word))
					l.terms[s.terms[k]].times++
				}
				s.skipping = skipScores(&s)
				c.documents[at][side] = append(c.documents[at][side], s)
				letters[side], sentences[side], l.words = letters[side]+float64(s.letters), sentences[side]+1, l.words+float64(given.Len())
			}
		}
	}
	// One side may have more text, or shorter sentences.
	c.ratio = letters[target] / letters[source] * math.Sqrt(sentences[source]/sentences[target])
	c.addCognates()
	c.addDictionary(dictionary)
	for side := range c.languages {
		for at := range c.languages[side].terms {
			t := &c.languages[side].terms[at]
			t.given, t.translated = len(t.partners), t.expected
		}
	}
	c.tabulate()
	return c
}

// couple makes two terms partners. The commoner cannot always have the rarer beside it.
func (c *collection) couple(terms [2]term, chance float64) {
	for side, own := range terms {
		t, other := &c.languages[side].terms[own], &c.languages[1-side].terms[terms[1-side]]
		if !slices.Contains(t.partners, terms[1-side]) {
			t.partners = append(t.partners, terms[1-side])
			t.expected = max(t.expected, min(t.expected+float64(chance*other.times/t.times), chance))
		}
	}
}

func (c *collection) addCognates() {
	const mostAlike = 30
	starting := map[string][]term{}
	for number, stem := range c.languages[target].stems.Words() {
		if start := spelling.Prefix(stem, cognateLetters); utf8.RuneCountInString(start) == cognateLetters && len(starting[start]) < mostAlike && !strings.ContainsFunc(stem, unicode.IsDigit) {
			starting[start] = append(starting[start], term(number))
		}
	}
	for number, stem := range c.languages[source].stems.Words() {
		chance := stemChance
		if strings.ContainsFunc(stem, unicode.IsDigit) {
			chance = numberChance
		} else if !strings.ContainsFunc(stem, unicode.IsLetter) || utf8.RuneCountInString(stem) < cognateLetters {
			chance = markChance
		}
		if same := c.languages[target].stems.Find(stem); same != vocabulary.Unknown {
			c.couple([2]term{term(number), same}, chance)
		}
		for _, other := range starting[spelling.Prefix(stem, cognateLetters)] {
			c.couple([2]term{term(number), other}, cognateChance)
		}
	}
}

// addDictionary takes the longest word of a phrase for all of it.
func (c *collection) addDictionary(dictionary bitext.Dictionary) {
	for _, entry := range dictionary {
		terms := [2]term{vocabulary.Unknown, vocabulary.Unknown}
		for side, phrase := range [...]string{entry.Source, entry.Target} {
			if words := strings.Fields(phrase); len(words) > 0 {
				terms[side] = c.languages[side].stems.Find(stemOf(slices.MaxFunc(words, func(a, b string) int { return len(a) - len(b) })))
			}
		}
		if !slices.Contains(terms[:], vocabulary.Unknown) {
			c.couple(terms, lexiconChance)
		}
	}
}

// tabulate gives each term its scores, and each sentence the terms that tell most.
func (c *collection) tabulate() {
	for side := range c.languages {
		terms, other := c.languages[side].terms, &c.languages[1-side]
		for at := range terms {
			t, share := &terms[at], 0.0
			for _, partner := range t.partners {
				share += other.terms[partner].times / (other.words + 1)
			}
			for size := 0; size < sizes && share > 0; size++ {
				byChance := min(1-math.Pow(1-share, math.Exp2(float64(size)/2)), mostChance)
				inBead := max(min(t.translated, mostChance), byChance)
				absent := math.Log((1 - inBead) / (1 - byChance))
				t.absent[size], t.gain[size] = float32(absent), float32(math.Log(inBead/byChance)-absent)
			}
		}
		for _, d := range c.documents {
			for at := range d[side] {
				d[side][at].chooseTerms(terms)
			}
		}
	}
}

func (s *sentence) chooseTerms(terms []termState) {
	const most = 64
	size := sizeOf(s.Len())
	s.telling = slices.DeleteFunc(append(s.telling[:0], s.terms...), func(t term) bool { return len(terms[t].partners) == 0 })
	slices.SortFunc(s.telling, func(a, b term) int {
		return cmp.Or(cmp.Compare(terms[b].gain[size], terms[a].gain[size]), cmp.Compare(a, b))
	})
	s.telling = slices.Compact(s.telling)
	s.telling, s.absent = s.telling[:min(len(s.telling), most)], [sizes]float32{}
	for _, t := range s.telling {
		for size, score := range terms[t].absent {
			s.absent[size] += score
		}
	}
}
