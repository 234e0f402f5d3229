// Package window cuts a very long pair into parts along its diagonal. A model holds several numbers
// for each candidate link, so without that its memory would grow with the square of a pair's length.
package window

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/assoc"
)

// MostCells is the number of candidate links that are weighed at once.
const MostCells = 1 << 20

// IsLong reports whether a pair has more than [MostCells].
func IsLong(pair bitext.Pair) bool { return pair.Source.Len()*pair.Target.Len() > MostCells }

// Window is some words of each side of a pair. In its trees, a word whose head is outside is a root.
type Window struct {
	bitext.Pair
	start bitext.Link
	// It decides the links of the words from first up to end, of the source or else of the target.
	first, end int
	byTarget   bool
}

// Pieces returns windows that hold each word of a pair once, to learn from. One that is short or malformed stays whole.
func Pieces(pair bitext.Pair) []Window {
	if !IsLong(pair) || pair.Check() != nil {
		return []Window{{Pair: pair, end: pair.Source.Len()}}
	}
	return cut(pair, 0, false)
}

// Over returns windows to align a long pair by. Each decides the links of one piece, and sees half a piece more
// at either end. The words that have one link at most, if the direction has any, are decided by one window each.
func Over(pair bitext.Pair, direction aligners.Direction) []Window {
	return cut(pair, 1, direction == aligners.Forward)
}

// pieces returns into how many a long pair is cut. Two of them together have MostCells at most.
func pieces(sources, targets int) int {
	return int(math.Ceil(2 * math.Sqrt(float64(sources*targets)/MostCells)))
}

// cut counts in halves of a piece.
func cut(pair bitext.Pair, margin int, byTarget bool) (windows []Window) {
	sources, targets := pair.Source.Len(), pair.Target.Len()
	halves := 2 * pieces(sources, targets)
	place := func(half int) bitext.Link {
		half = min(max(half, 0), halves)
		return bitext.Link{Source: half * sources / halves, Target: half * targets / halves}
	}
	for half := 0; half < halves; half += 2 {
		start, end := place(half-margin), place(half+2+margin)
		w := Window{start: start, byTarget: byTarget}
		w.Source, w.Target = part(pair.Source, start.Source, end.Source), part(pair.Target, start.Target, end.Target)
		w.first, w.end = w.word(place(half)), w.word(place(half+2))
		windows = append(windows, w)
	}
	return windows
}

func part(sentence bitext.Sentence, start, end int) bitext.Sentence {
	cut := bitext.Sentence{Words: sentence.Words[start:end:end]}
	if sentence.Parsed() {
		cut.Tree = slices.Clone(sentence.Tree[start:end])
	}
	for word, node := range cut.Tree {
		if cut.Tree[word].Head -= start; node.Head < start || node.Head >= end {
			cut.Tree[word].Head = bitext.NoHead
		}
	}
	return cut
}

func (w *Window) word(link bitext.Link) int {
	if w.byTarget {
		return link.Target
	}
	return link.Source
}

// Outer returns a link of the window as one of the whole pair.
func (w *Window) Outer(link bitext.Link) bitext.Link {
	return bitext.Link{Source: link.Source + w.start.Source, Target: link.Target + w.start.Target}
}

func (w *Window) inner(link bitext.Link) bitext.Link {
	return bitext.Link{Source: link.Source - w.start.Source, Target: link.Target - w.start.Target}
}

// Decides reports whether a link of the window is its to decide.
func (w *Window) Decides(link bitext.Link) bool {
	word := w.word(w.Outer(link))
	return word >= w.first && word < w.end
}

// Links returns those of the whole pair that lie in the window, as its own.
func (w *Window) Links(links bitext.Links) (within bitext.Links) {
	for _, link := range links {
		if link = w.inner(link); w.Contains(link) {
			within = append(within, link)
		}
	}
	return within
}

// Judged does the same for the judged words.
func (w *Window) Judged(judged bitext.Judged) bitext.Judged {
	within := func(words []int, start, size int) (kept []int) {
		for _, word := range words {
			if word >= start && word < start+size {
				kept = append(kept, word-start)
			}
		}
		return kept
	}
	return bitext.Judged{Source: within(judged.Source, w.start.Source, w.Source.Len()), Target: within(judged.Target, w.start.Target, w.Target.Len())}
}

// Answers are what a model says in each window over a pair.
type Answers[T any] struct {
	pair    bitext.Pair
	windows []Window
	said    []T
}

// Ask checks a long pair, and asks about one window after another.
func Ask[T any](pair bitext.Pair, direction aligners.Direction, ask func(*Window) (T, error)) (Answers[T], error) {
	if err := pair.Check(); err != nil {
		return Answers[T]{}, err
	}
	answers := Answers[T]{pair: pair, windows: Over(pair, direction)}
	for at := range answers.windows {
		answer, err := ask(&answers.windows[at])
		if err != nil {
			return Answers[T]{}, err
		}
		answers.said = append(answers.said, answer)
	}
	return answers, nil
}

// Each visits them in order.
func (a Answers[T]) Each(visit func(*Window, T)) {
	for at := range a.windows {
		visit(&a.windows[at], a.said[at])
	}
}

// Matrix joins one matrix of each answer. A link in no window has 0.
func (a Answers[T]) Matrix(of func(T) aligners.Matrix) aligners.Matrix {
	var matrices []aligners.Matrix
	for _, answer := range a.said {
		matrices = append(matrices, of(answer))
	}
	return aligners.NewMatrix(a.pair, func(link bitext.Link) float32 {
		at := 0
		for a.windows[at].word(link) >= a.windows[at].end {
			at++
		}
		return matrices[at].At(a.windows[at].inner(link))
	})
}

// Posteriors joins those of each answer.
func (a Answers[T]) Posteriors(of func(T) aligners.Posteriors) aligners.Posteriors {
	return aligners.Posteriors{
		Forward: a.Matrix(func(answer T) aligners.Matrix { return of(answer).Forward }),
		Reverse: a.Matrix(func(answer T) aligners.Matrix { return of(answer).Reverse }),
		Joint:   a.Matrix(func(answer T) aligners.Matrix { return of(answer).Joint }),
	}
}

// Alignment joins that of each answer.
func (a Answers[T]) Alignment(of func(T) aligners.Alignment) (joined aligners.Alignment) {
	confidences := map[bitext.Link]float32{}
	a.Each(func(w *Window, answer T) {
		alignment := of(answer)
		for at, link := range alignment.Links {
			if w.Decides(link) {
				joined.Links, confidences[w.Outer(link)] = append(joined.Links, w.Outer(link)), alignment.Confidence[at]
			}
		}
	})
	joined.Links = bitext.NewLinks(joined.Links)
	for _, link := range joined.Links {
		joined.Confidence = append(joined.Confidence, confidences[link])
	}
	return joined
}

// Align aligns any pair, by a function that is never given a long one.
func Align(ctx context.Context, pair bitext.Pair, direction aligners.Direction, align func(context.Context, bitext.Pair) (aligners.Alignment, error)) (aligners.Alignment, error) {
	if !IsLong(pair) {
		return align(ctx, pair)
	}
	answers, err := Ask(pair, direction, func(w *Window) (aligners.Alignment, error) { return align(ctx, w.Pair) })
	return answers.Alignment(func(alignment aligners.Alignment) aligners.Alignment { return alignment }), err
}

// Annotated returns a copy of a corpus and of its gold, with the pieces of each long pair in its place.
func Annotated(corpus bitext.Corpus, reference bitext.Reference) (pairs bitext.Corpus, cut bitext.Reference) {
	for at, pair := range corpus {
		for _, piece := range Pieces(pair) {
			if pairs = append(pairs, piece.Pair); at < len(reference.Gold) {
				cut.Gold = append(cut.Gold, bitext.Gold{Sure: piece.Links(reference.Gold[at].Sure), Possible: piece.Links(reference.Gold[at].Possible)})
			}
			if at < len(reference.Judged) {
				cut.Judged = append(cut.Judged, piece.Judged(reference.Judged[at]))
			}
		}
	}
	return pairs, cut
}

// Associate counts how the terms of some pairs meet, with those of a long pair in pieces.
func Associate(ctx context.Context, pairs int, terms func(k int) (source, target []assoc.Term), options assoc.Options) (*assoc.Table, error) {
	cut := make([][2][]assoc.Term, 0, pairs)
	for k := range pairs {
		source, target := terms(k)
		n := 1
		if len(source)*len(target) > MostCells {
			n = pieces(len(source), len(target))
		}
		for at := range n {
			cut = append(cut, [2][]assoc.Term{source[at*len(source)/n : (at+1)*len(source)/n], target[at*len(target)/n : (at+1)*len(target)/n]})
		}
	}
	return assoc.Count(ctx, len(cut), func(k int) (source, target []assoc.Term) { return cut[k][0], cut[k][1] }, options)
}
