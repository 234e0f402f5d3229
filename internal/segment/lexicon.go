package segment

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Lexicon has the words of one language, as a model file holds them. A run of text is cut into the words whose costs add up to the least.
type Lexicon struct {
	// A cost is the negative log of a probability, in hundredths. Words that are not listed are spelled out of atoms.
	Known, Atoms []Entry
	// RareAtom is the cost of an atom that is not listed, and Novel what any word that is not listed costs besides.
	RareAtom, Novel int32
	Shapes          [scripts]shape

	known, atoms map[string]int32
}

// Entry is a word or an atom.
type Entry struct {
	Text string
	Cost int32
}

// shape is what is expected of the words of one script.
type shape struct {
	// Longest is the most atoms in a word.
	Longest int
	// Length is the cost of a word that is spelled out, by the number of its atoms that are not weak; and Further that of each atom more.
	Length  [4]int32
	Further int32
	// Bulk is the cost of each of those atoms beyond Usual, for any word. Without it, a common phrase would become a word.
	Usual int
	Bulk  int32
	// WeakStart is the cost of spelling out a word that starts with a weak atom.
	WeakStart int32
}

// shapes go into each new lexicon. Those of Chinese and Japanese were chosen on the tuning pairs of PUD and KFTT,
// and the bulk of a syllable on Khmer messages of free software, in which translators have marked the words.
var shapes = [scripts]shape{
	han:      {Longest: 4, Length: [4]int32{150, 50, 150, 400}, Usual: 2, Bulk: 500},
	hiragana: {Longest: 4, Length: [4]int32{-150, 100, 250, 400}, Usual: 1, Bulk: 300},
	katakana: {Longest: 16, Length: [4]int32{400, 150, 150, 150}, Further: 30, Usual: 4, Bulk: 100},
	syllabic: {Longest: 8, Length: [4]int32{50, 250, 450, 650}, Further: 200, Usual: 1, Bulk: 450, WeakStart: 400},
}

// Index readies a lexicon that has been read, and reports whether it is sound.
func (l *Lexicon) Index() bool {
	index := func(entries []Entry) map[string]int32 {
		costs := make(map[string]int32, len(entries))
		for _, entry := range entries {
			costs[entry.Text] = entry.Cost
		}
		return costs
	}
	l.known, l.atoms = index(l.Known), index(l.Atoms)
	return !slices.ContainsFunc(l.Shapes[han:], func(s shape) bool { return s.Longest < 1 || s.Longest > 100 })
}

var untrained = &Lexicon{Shapes: shapes}

// lattice has every word that a run might hold.
type lattice struct {
	atoms []atom
	arcs  []arc // in the order of their starts
	best  []step
}

// arc is a word from one atom up to another.
type arc struct {
	start, end int32
	// spelled is the cost of its shape, which with those of its atoms is that of spelling it out; and bulk what it costs in any case.
	spelled, bulk int32
}

type step struct {
	cost int64
	from int32
}

// fill lists the words of a run. None goes from one script into another.
func (t *lattice) fill(run string, shapes *[scripts]shape) {
	t.atoms, t.arcs = atomsOf(t.atoms[:0], run), t.arcs[:0]
	for start, first := range t.atoms[:len(t.atoms)-1] {
		s, strong := &shapes[first.script], 0
		for end := start + 1; end-start <= s.Longest && end < len(t.atoms) && t.atoms[end-1].script == first.script; end++ {
			if !t.atoms[end-1].weak {
				strong++
			}
			a := arc{start: int32(start), end: int32(end), bulk: s.Bulk * int32(max(strong-s.Usual, 0))}
			if a.spelled = s.Length[min(max(strong, 1), len(s.Length))-1] + s.Further*int32(max(strong-len(s.Length), 0)); first.weak {
				a.spelled += s.WeakStart
			}
			t.arcs = append(t.arcs, a)
		}
	}
}

func (t *lattice) text(run string, start, end int32) string {
	return run[t.atoms[start].start:t.atoms[end].start]
}

// cut returns the bytes of each word of a run.
func (l *Lexicon) cut(t *lattice, run string) (words []bitext.Span) {
	if l == nil {
		l = untrained
	}
	t.fill(run, &l.Shapes)
	t.best = append(t.best[:0], step{})
	for range len(t.atoms) - 1 {
		t.best = append(t.best, step{cost: math.MaxInt64})
	}
	var letters int32
	for _, a := range t.arcs {
		if a.end == a.start+1 {
			letters = 0
		}
		cost, listed := l.atoms[t.text(run, a.end-1, a.end)]
		if !listed {
			cost = l.RareAtom
		}
		letters += cost
		if cost, listed = l.known[t.text(run, a.start, a.end)]; !listed {
			cost = l.Novel + a.spelled + letters
		}
		if sum := t.best[a.start].cost + int64(cost+a.bulk); sum < t.best[a.end].cost {
			t.best[a.end] = step{sum, a.start}
		}
	}
	for end := int32(len(t.atoms) - 1); end > 0; end = t.best[end].from {
		words = append(words, bitext.Span{Start: t.atoms[t.best[end].from].start, End: t.atoms[end].start})
	}
	slices.Reverse(words)
	return words
}
