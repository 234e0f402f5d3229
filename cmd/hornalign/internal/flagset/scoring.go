package flagset

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/parsers"
)

// Scoring says how links are scored against gold, and names the files that help.
type Scoring struct {
	Options         evaluate.Options
	In              Corpus
	Judged, Against string
	Corpus          []string
	First           int
}

// scorer reads gold and the links of one system or two in step.
type scorer struct {
	*Scoring
	cmd   *cobra.Command
	files []*parsers.LinkParts // the gold, and then the systems
	name  string               // of the gold
	pairs int                  // scored so far
	blank blankGold
	tally evaluate.Tally
}

// Evaluate streams a file of gold, one of links, and any corpus.
func (f *Scoring) Evaluate(cmd *cobra.Command, gold, links string) (evaluate.Result, error) {
	cli.TuneRuntime(0)
	s, paths := scorer{Scoring: f, cmd: cmd}, []string{gold, links}
	if f.Against != "" {
		paths = append(paths, f.Against)
	}
	if err := s.open(f.In.Input, paths); err != nil {
		return evaluate.Result{}, err
	}
	if !f.Options.SkipBlank {
		s.blank.warn(cmd, gold, "--skip-blank leaves them out")
	}
	return s.tally.Result()
}

// open opens the files, and runs while they are open.
func (s *scorer) open(in Input, paths []string) error {
	if len(paths) == 0 {
		return s.run()
	}
	return in.WithLinks(s.cmd, paths[0], func(parts *parsers.LinkParts) error {
		s.files, in.OneBased = append(s.files, parts), false // only gold may count from 1
		return s.open(in, paths[1:])
	})
}

func (s *scorer) run() (err error) {
	size := PartSize
	if s.Judged != "" { // which is read whole
		size = math.MaxInt
	}
	if len(s.Corpus) > 0 {
		err = s.In.inParts(s.cmd, s.Corpus, size, func(records []parsers.Record, last bool) error {
			return s.add(len(records), pairsOf(records), last)
		})
	}
	for before := -1; len(s.Corpus) == 0 && err == nil && s.pairs > before; {
		before = s.pairs
		err = s.add(size, nil, false)
	}
	for k := 0; k < len(s.files) && err == nil; k++ {
		_, err = countRest(s.files[k]) // a program may still be writing it
	}
	if err == nil && s.pairs == 0 {
		return fmt.Errorf("%s is empty, so there is nothing to score; give the gold first, then the links", s.name)
	}
	return err
}

// add scores up to so many more pairs, which are those of the corpus if there is one.
func (s *scorer) add(size int, corpus bitext.Corpus, last bool) error {
	gold, err := s.files[0].Next(size, last)
	if err != nil {
		return err
	}
	if s.name, gold.Pairs = gold.Name, gold.Pairs[:min(s.wanted(), len(gold.Pairs))]; corpus != nil {
		err = gold.Check(corpus, false)
	}
	reference := bitext.Reference{Gold: gold.Pairs}
	if err == nil && s.Judged != "" && len(gold.Pairs) > 0 {
		reference.Judged, err = s.In.Files(s.cmd).Judged(s.Judged, len(gold.Pairs))
	}
	if err != nil || len(gold.Pairs) == 0 {
		return err
	}
	var systems [2][]bitext.Links
	for k, parts := range s.files[1:] {
		if systems[k], err = s.next(parts, reference, corpus); err != nil {
			return err
		}
	}
	s.pairs += len(gold.Pairs)
	s.blank.add(reference)
	s.Options.Corpus, s.Options.Against = corpus, systems[1]
	return s.tally.Add(reference, systems[0], s.Options)
}

// wanted is the number of pairs that may still be scored.
func (s *scorer) wanted() int { return cmp.Or(s.First, math.MaxInt) - s.pairs }

// next reads a system's links for a part of the gold.
func (s *scorer) next(parts *parsers.LinkParts, reference bitext.Reference, corpus bitext.Corpus) ([]bitext.Links, error) {
	pairs := len(reference.Gold)
	file, err := parts.Next(pairs, false)
	if err != nil {
		return nil, err
	}
	if file.Extend(pairs); len(file.Pairs) < pairs {
		rest, err := countRest(s.files[0])
		return nil, cmp.Or(err, tooFewLinks(file.Name, s.pairs+len(file.Pairs), s.pairs+min(pairs+rest, s.wanted())))
	}
	if corpus != nil {
		err = file.Check(corpus, false)
	}
	if err == nil && s.pairs == 0 {
		warnOfMisreading(s.cmd, file, reference)
	}
	return file.All(), err
}

func countRest(parts *parsers.LinkParts) (pairs int, _ error) {
	for {
		file, err := parts.Next(PartSize, false)
		if err != nil || len(file.Pairs) == 0 {
			return pairs, err
		}
		pairs += len(file.Pairs)
	}
}

// ReadSystem reads all of a system's links for the gold pairs of a corpus.
func (f *Input) ReadSystem(cmd *cobra.Command, path string, reference bitext.Reference, corpus bitext.Corpus) ([]bitext.Links, error) {
	files := f.Files(cmd)
	files.OneBased = false
	file, err := files.LinkFile(path)
	if err != nil {
		return nil, err
	}
	pairs := len(reference.Gold)
	if file.Extend(pairs); len(file.Pairs) < pairs {
		return nil, tooFewLinks(file.Name, len(file.Pairs), pairs)
	}
	file.Pairs = file.Pairs[:pairs]
	if err := file.Check(corpus, false); err != nil {
		return nil, err
	}
	warnOfMisreading(cmd, file, reference)
	return file.All(), nil
}

func tooFewLinks(name string, linked, gold int) error {
	return &parsers.Error{File: name, Line: linked + 1,
		Cause: fmt.Sprintf("links for %d pairs, but the gold has %d; give one line for each pair, or score fewer (eval --first)", linked, gold)}
}

// warnOfMisreading speaks up if links and gold seem to follow different conventions.
func warnOfMisreading(cmd *cobra.Command, file *parsers.LinkFile, reference bitext.Reference) {
	misreading := evaluate.FindMisreading(reference.Gold, file.All())
	if misreading.GoldOneBased {
		cli.Warnf(cmd, "the gold looks 1-based; if it is, use --one-based")
	}
	if misreading.LinksOneBased {
		cli.Warnf(cmd, "%s looks 1-based; if it is, mend it with 'convert --one-based'", file.Name)
	}
	if misreading.Reversed {
		cli.Warnf(cmd, "the gold or %s looks reversed (target first); if so, turn it with 'convert --reverse'", file.Name)
	}
}

// blankGold counts the pairs of gold that may not be annotated.
type blankGold struct{ pairs, blank, first int }

func (b *blankGold) add(reference bitext.Reference) *blankGold {
	annotated, _ := reference.Annotated()
	for k := 0; b.blank == 0 && k < len(annotated) && annotated[k] == k; k++ {
		b.first++
	}
	b.pairs, b.blank = b.pairs+len(reference.Gold), b.blank+len(reference.Gold)-len(annotated)
	return b
}

func (b *blankGold) warn(cmd *cobra.Command, path, remedy string) {
	if b.blank > 0 {
		cli.Warnf(cmd, "%s has no link for %d of its %d pairs (the first is line %d), so every link there counts as wrong; if they are not annotated, %s",
			path, b.blank, b.pairs, b.first+1, remedy)
	}
}
