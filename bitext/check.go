package bitext

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// What the Check methods find. Readers give only values that pass; a function that
// takes values from a caller checks them, and returns an error that wraps one of these.
var (
	ErrSentence = errors.New("malformed sentence")
	ErrLink     = errors.New("links do not fit the corpus")
)

// PairError says which pair of a corpus an error is about.
type PairError struct {
	Pair int // from 0
	Err  error
}

func (e *PairError) Error() string { return fmt.Sprintf("pair %d: %v", e.Pair, e.Err) }

func (e *PairError) Unwrap() error { return e.Err }

// Check reports a tree or a surface that does not fit the words.
func (s Sentence) Check() error {
	if s.Parsed() {
		if len(s.Tree) != s.Len() {
			return fmt.Errorf("%w: the tree has %d nodes for %d words; give one for each, or a nil tree", ErrSentence, len(s.Tree), s.Len())
		}
		if err := s.Tree.check(); err != nil {
			return err
		}
	}
	if s.Surface != nil && !s.Raw() && !s.Surface.fits(s.Len()) {
		return fmt.Errorf("%w: the spans do not place %d words in the text; make them with Locate", ErrSentence, s.Len())
	}
	return nil
}

func (t Tree) check() error {
	for word := range t {
		if head := t[word].Head; head < NoHead || head >= len(t) {
			return fmt.Errorf("%w: word %d has the head %d, among %d words; count from 0, and give a root NoHead", ErrSentence, word, head, len(t))
		}
	}
	for word := range t {
		// The words before this one are known to lead to a root.
		for at, steps := t[word].Head, 0; at >= word; at, steps = t[at].Head, steps+1 {
			if steps == len(t) {
				return fmt.Errorf("%w: the heads form a cycle through word %d; give a root NoHead", ErrSentence, at)
			}
		}
	}
	return nil
}

func (s *Surface) fits(words int) bool {
	characters, start := utf8.RuneCountInString(s.Text), 0
	for _, span := range s.Spans {
		if span.Start < start || span.End < span.Start || span.End > characters {
			return false
		}
		start = span.Start
	}
	end := 0
	for _, token := range s.Multiword {
		if token.Start < end || token.End <= token.Start || token.End > words {
			return false
		}
		end = token.End
	}
	return len(s.Spans) == words
}

// Check reports a malformed side, or one of the given links that leaves the pair.
func (p Pair) Check(links ...Link) error {
	if err := p.Source.Check(); err != nil {
		return fmt.Errorf("source: %w", err)
	}
	if err := p.Target.Check(); err != nil {
		return fmt.Errorf("target: %w", err)
	}
	for _, link := range links {
		if !p.Contains(link) {
			return outsideError{link, p.Source.Len(), p.Target.Len()}
		}
	}
	return nil
}

type outsideError struct {
	link           Link
	source, target int
}

func (e outsideError) Error() string {
	return fmt.Sprintf("the link %s is outside the pair, whose sides have %d and %d words, counted from 0", e.link, e.source, e.target)
}

func (outsideError) Unwrap() error { return ErrLink }

// Contains reports whether the pair has both words of a link.
func (p Pair) Contains(link Link) bool {
	return link.Source >= 0 && link.Source < p.Source.Len() && link.Target >= 0 && link.Target < p.Target.Len()
}

// Check returns a [*PairError] for the first pair that is malformed, or that
// its links leave. Links may be given for any number of the first pairs.
func (c Corpus) Check(links ...Links) error {
	if len(links) > len(c) {
		return fmt.Errorf("%w: there are links for %d pairs, and the corpus has %d", ErrLink, len(links), len(c))
	}
	for number, pair := range c {
		var own Links
		if number < len(links) {
			own = links[number]
		}
		if err := pair.Check(own...); err != nil {
			return &PairError{number, err}
		}
	}
	return nil
}

// Check reports a malformed corpus, or gold that is not that of its first pairs.
func (r Reference) Check(corpus Corpus) error {
	if len(r.Judged) > 0 && len(r.Judged) < len(r.Gold) {
		return fmt.Errorf("%w: there are judged words for %d pairs, and gold for %d", ErrLink, len(r.Judged), len(r.Gold))
	}
	links := make([]Links, len(r.Gold))
	for number, gold := range r.Gold {
		links[number] = append(append(links[number], gold.Sure...), gold.Possible...)
	}
	return corpus.Check(links...)
}
