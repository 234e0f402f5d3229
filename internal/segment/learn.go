package segment

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/internal/vocabulary"
)

// The words of a language are learned as a unigram model, by expectation maximisation over all ways to
// cut the text. A word's probability is its discounted count, and a share for spelling it out, as in a
// Pitman-Yor process. So what comes once is no word for that reason alone.

const (
	mostAtoms = 400_000 // that are learned from
	rounds    = 6
	discount  = 1.4
	headStart = 4 // the count that a function word has before any is counted
)

// functionWords are so common that even one sentence should be cut at them.
var functionWords = strings.Fields(`的 了 是 在 和 与 與 我 你 他 她 它 这 這 那 不 也 都 就 很 有 把 被 从 從 吗 嗎 呢 吧 我们 我們 你们 你們 他们 他們
	は が を に の と で も へ ます です ません ました でした から まで する ない こと もの など この その これ それ ください`)

// candidate is a string that may be a word.
type candidate struct {
	times   int32   // that it occurs, as a word or not
	spelled float64 // the probability of spelling it out
	bulk    float64 // the factor for its length
	bonus   float64 // and that for having a translation
	count   float64 // as a word
	prior   float64 // and what that starts from
	chance  float64
}

// run is a lattice whose words are numbered.
type run struct {
	sentence int32
	atoms    int
	arcs     []numberedArc
}

type numberedArc struct{ start, end, word int32 }

type learner struct {
	Lexicon
	words      vocabulary.Of[string]
	candidates []candidate
	runs       []run
}

// Learn finds the words of the first of some texts. It returns nil if none of those needs it. Translations, if there are any, has one for each text.
func Learn(ctx context.Context, texts, translations []string) (*Lexicon, error) {
	l := &learner{Lexicon: Lexicon{Shapes: shapes}}
	if l.read(texts); len(l.runs) == 0 {
		return nil, nil //nolint:nilnil // a nil lexicon is one that knows nothing
	}
	if translations != nil {
		l.weighTranslations(translations)
	}
	for range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.estimate()
		l.expect()
	}
	l.estimate()
	for number, c := range l.candidates {
		if c.count > discount {
			l.Known = append(l.Known, Entry{strings.Clone(l.words.Words()[number]), costOf(c.chance * c.bonus)})
		}
	}
	l.Index()
	return new(l.Lexicon), nil
}

func costOf(probability float64) int32 { return int32(math.Round(-100 * math.Log(probability))) }

func chanceOf(cost int32) float64 { return math.Exp(float64(cost) / -100) }

// read lists the candidates, each with a first count.
func (l *learner) read(texts []string) {
	var t lattice
	var found []string
	var atoms vocabulary.Of[string]
	var times []float64
	total := 0.0
	for sentence := 0; sentence < len(texts) && total < mostAtoms; sentence++ {
		stretches(texts[sentence], func(start, end int, unspaced bool) {
			if !unspaced || total >= mostAtoms {
				return
			}
			text := texts[sentence][start:end]
			t.atoms = atomsOf(t.atoms[:0], text)
			for at := range int32(len(t.atoms) - 1) {
				number := atoms.Add(t.text(text, at, at+1))
				if int(number) == len(times) {
					times = append(times, 0)
				}
				times[number]++
				total++
			}
			found, l.runs = append(found, text), append(l.runs, run{sentence: int32(sentence), atoms: len(t.atoms) - 1})
		})
	}
	// A small text has shown few of the atoms that there are.
	const unseen = 300
	l.RareAtom = costOf(1 / (total + unseen))
	for number, text := range atoms.Words() {
		l.Atoms = append(l.Atoms, Entry{strings.Clone(text), costOf((times[number] + 1) / (total + unseen))})
	}
	l.Index()
	for at, text := range found {
		t.fill(text, &l.Shapes)
		l.runs[at].arcs = slices.Grow(l.runs[at].arcs, len(t.arcs))
		for _, a := range t.arcs {
			word := l.words.Add(t.text(text, a.start, a.end))
			if int(word) == len(l.candidates) {
				for k := a.start; k < a.end; k++ {
					a.spelled += l.atoms[t.text(text, k, k+1)]
				}
				l.candidates = append(l.candidates, candidate{spelled: chanceOf(a.spelled), bulk: chanceOf(a.bulk), bonus: 1})
			}
			c := &l.candidates[word]
			c.times++
			c.count++
			l.runs[at].arcs = append(l.runs[at].arcs, numberedArc{a.start, a.end, word})
		}
	}
	for _, text := range functionWords {
		if word := l.words.Find(text); word != vocabulary.Unknown {
			l.candidates[word].prior = headStart
			l.candidates[word].count += headStart
		}
	}
}

// estimate gives each candidate its probability, from the counts.
func (l *learner) estimate() {
	total, novel := 1.0, 1.0
	for _, c := range l.candidates {
		total, novel = total+c.count, novel+min(c.count, discount)
	}
	share := novel / total
	l.Novel = costOf(share)
	for at := range l.candidates {
		c := &l.candidates[at]
		c.chance = max(c.count-discount, 0)/total + float64(share*c.spelled)
	}
}

// expect counts each candidate by the probability that it is a word where it occurs.
func (l *learner) expect() {
	weights := make([]float64, len(l.candidates)) // logs
	for at := range l.candidates {
		c := &l.candidates[at]
		weights[at], c.count = math.Log(c.chance*c.bulk*c.bonus), c.prior
	}
	var forward, backward []float64
	for _, r := range l.runs {
		forward, backward = forward[:0], backward[:0]
		for range r.atoms + 1 {
			forward, backward = append(forward, math.Inf(-1)), append(backward, math.Inf(-1))
		}
		forward[0], backward[r.atoms] = 0, 0
		for _, a := range r.arcs {
			forward[a.end] = addLogs(forward[a.end], forward[a.start]+weights[a.word])
		}
		for _, a := range slices.Backward(r.arcs) {
			after := weights[a.word] + backward[a.end]
			backward[a.start] = addLogs(backward[a.start], after)
			l.candidates[a.word].count += math.Exp(forward[a.start] + after - forward[r.atoms])
		}
	}
}

func addLogs(a, b float64) float64 {
	const negligible = 20
	if a, b = max(a, b), min(a, b); a-b < negligible {
		return a + math.Log1p(math.Exp(b-a))
	}
	return a
}
