package dictionary

import (
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// term is a target word or phrase, ready to be compared.
type term struct {
	features []string // sorted; one that counts twice is listed twice
	square   float64  // of the vector's length
	spelling spelling.Word
	single   bool
}

// newTerm gives a phrase a feature for each of its translations (Wu and Wang,
// 4.1). A phrase that the dictionary lacks is the sum of its words, and a word
// that it lacks is its own only feature.
func newTerm(l lexicon, phrase string) *term {
	t := &term{spelling: spelling.Prepare(phrase), single: !strings.Contains(phrase, " ")}
	parts := []string{phrase}
	if l.meanings[phrase] == nil {
		parts = strings.Fields(phrase)
	}
	for _, part := range parts {
		if l.meanings[part] == nil && part != bitext.Gap {
			t.features = append(t.features, " "+part)
		}
		t.features = append(t.features, l.meanings[part]...)
	}
	slices.Sort(t.features)
	t.square = dot(t.features, t.features)
	return t
}

func dot(a, b []string) (sum float64) {
	for _, feature := range a {
		for len(b) > 0 && b[0] < feature {
			b = b[1:]
		}
		for k := 0; k < len(b) && b[k] == feature; k++ {
			sum++
		}
	}
	return sum
}

// comparer measures how like the words of one target sentence are to candidates.
type comparer struct {
	lexicon  lexicon
	target   text
	cognates bool
	known    map[string]*term
	words    [][]*term // each target word, as written and as a lemma
}

func newComparer(l lexicon, target text, cognates bool) comparer {
	c := comparer{lexicon: l, target: target, cognates: cognates, known: map[string]*term{}}
	for j := range target.forms {
		c.words = append(c.words, c.terms(target.combine([]int{j})))
	}
	return c
}

func (c *comparer) terms(phrases []string) (terms []*term) {
	for _, phrase := range phrases {
		if c.known[phrase] == nil {
			c.known[phrase] = newTerm(c.lexicon, phrase)
		}
		if !slices.Contains(terms, c.known[phrase]) {
			terms = append(terms, c.known[phrase])
		}
	}
	return terms
}

// similarity is sim(w, Z) of Wu and Wang's equation 1, for the target words w combined.
func (c *comparer) similarity(w []int, candidates []string) float64 {
	if len(w) == 0 {
		return 0
	}
	return c.closest(c.terms(c.target.combine(w)), c.terms(candidates))
}

// closest returns the greatest cosine, or cognate score, between two lists.
func (c *comparer) closest(as, bs []*term) (best float64) {
	for _, a := range as {
		for _, b := range bs {
			if shared := dot(a.features, b.features); shared > 0 {
				best = max(best, shared/math.Sqrt(a.square*b.square))
			}
			if c.cognates && a.single && b.single {
				if cognate := float64(spelling.Cognate(&a.spelling, &b.spelling)); cognate >= c.lexicon.LeastCognate {
					best = max(best, cognate)
				}
			}
		}
	}
	return best
}
