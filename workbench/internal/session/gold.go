package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Stage says how far the user has got with a pair.
type Stage string

// The stages.
const (
	Untouched Stage = ""
	Begun     Stage = "begun"
	Done      Stage = "done"
)

// Annotation is the user's work on one pair.
type Annotation struct {
	bitext.Gold
	Stage Stage
}

// NewAnnotation takes links in any order. One that is given as both is sure.
func NewAnnotation(sure, possible []bitext.Link, stage Stage) Annotation {
	return Annotation{bitext.Gold{Sure: bitext.NewLinks(slices.Clone(sure)), Possible: bitext.NewLinks(slices.Concat(sure, possible))}, stage}
}

// Tag stands for the annotation. A change names that of the one which it replaces.
func (a Annotation) Tag() string { return fmt.Sprintf("%s %s", a.Stage, linkLine(a.Gold, 0)) }

// Gold is a content of the gold files.
type Gold struct {
	// Reference is as the command line reads it.
	Reference bitext.Reference
	// Scored is the same, but judges no link of a pair that is not annotated.
	Scored    bitext.Reference
	Annotated []int // the numbers of the others
	// Fixed says why the files cannot be changed, if they cannot.
	Fixed error

	marks map[int]Stage // where the stage does not follow from the links
}

func newGold(corpus bitext.Corpus, reference bitext.Reference, marks map[int]Stage) *Gold {
	g := &Gold{Reference: reference, Scored: reference, marks: marks}
	if g.Annotated, _ = reference.Annotated(); len(reference.Judged) == 0 {
		g.Scored.Judged = make([]bitext.Judged, len(reference.Gold))
		for _, number := range g.Annotated {
			g.Scored.Judged[number] = allWords(corpus[number])
		}
	}
	return g
}

func allWords(pair bitext.Pair) bitext.Judged {
	return bitext.Judged{Source: spread(nil, pair.Source.Len(), pair.Source.Len()), Target: spread(nil, pair.Target.Len(), pair.Target.Len())}
}

// Has reports whether the gold says anything of a pair.
func (g *Gold) Has(number int) bool {
	_, found := slices.BinarySearch(g.Annotated, number)
	return found
}

// Of returns the annotation of any pair. One that came with the file is done.
func (g *Gold) Of(number int) Annotation {
	if !g.Has(number) {
		return Annotation{Stage: g.marks[number]}
	}
	return Annotation{g.Reference.Gold[number], cmp.Or(g.marks[number], Done)}
}

// At lists the pairs of the stage Begun or Done.
func (g *Gold) At(stage Stage) (numbers []int) {
	for number := range g.marks {
		numbers = append(numbers, number)
	}
	numbers = append(numbers, g.Annotated...)
	slices.Sort(numbers)
	return slices.DeleteFunc(slices.Compact(numbers), func(number int) bool { return g.Of(number).Stage != stage })
}

// Differences counts the pairs whose links are not those of another gold.
func (g *Gold) Differences(other *Gold) (pairs int) {
	for _, number := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(g.Annotated, other.Annotated)))) {
		if a, b := g.Of(number), other.Of(number); !slices.Equal(a.Sure, b.Sure) || !slices.Equal(a.Possible, b.Possible) {
			pairs++
		}
	}
	return pairs
}

// Sample returns at most so many of the pairs of a corpus. Up to two thirds are annotated ones.
func (g *Gold) Sample(pairs, most int) []int {
	return spread(g.Annotated[:min(len(g.Annotated), 2*most/3)], pairs, most)
}

// Score scores the links of a corpus on some annotated pairs.
func (g *Gold) Score(links []bitext.Links, numbers []int) bitext.Scores {
	var counts bitext.Counts
	for _, number := range numbers {
		counts.Add(g.Reference.Compare(number, links[number]))
	}
	return counts.Scores()
}

// Annotate replaces the annotation of a pair, if that still has the tag was. Changes to other pairs, by anyone, are kept.
func (s *Session) Annotate(number int, was string, next Annotation) error {
	if number < 0 || number >= len(s.Corpus) {
		return fmt.Errorf("there is no pair %d", number)
	}
	if err := s.Corpus[number].Check(next.Possible...); err != nil {
		return err
	}
	if next.Stage != Begun && next.Stage != Done && (next.Stage != Untouched || len(next.Possible) > 0) {
		return fmt.Errorf("a pair with links is %s or %s, not %q", Begun, Done, next.Stage)
	}
	s.goldLock.Lock()
	defer s.goldLock.Unlock()
	if err := s.followGold(); err != nil {
		return err
	}
	gold := s.State().Gold
	if gold.Fixed != nil {
		return gold.Fixed
	}
	if gold.Of(number).Tag() != was {
		return fmt.Errorf("pair %d %w", number, ErrConflict)
	}
	// What was written before a failure is taken up as another program's change would be.
	files, err := s.gold.write(gold, s.Corpus[number], number, next, s.Options.Reading.OneBased)
	if err != nil {
		return err
	}
	return s.adoptGold(files)
}

// followGold takes up a change that another program has made.
func (s *Session) followGold() error {
	files, err := s.gold.reread()
	if err == nil && files != s.gold {
		err = s.adoptGold(files)
	}
	return s.noteFault(func(state *State) *string { return &state.GoldFault }, err)
}

func (s *Session) adoptGold(files goldFiles) error {
	gold, err := files.read(s.Corpus, s.Options.Reading)
	if err == nil {
		s.gold = files
		s.update(func(state *State) { state.Gold = gold })
	}
	return err
}
