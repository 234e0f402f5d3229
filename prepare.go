package hornalign

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse"
	"github.com/hornalign/hornalign/parsers/external"
)

// Preparation says how text becomes words and trees. The zero value takes it as it is.
type Preparation struct {
	// Tokenize says that plain text is raw. A side's parser cuts it into words, or else the Tokenizer does.
	// If that is nil, Unicode's rules alone do, which make each Han character a word.
	Tokenize  bool
	Tokenizer *Tokenizer
	// KeepLinked takes a pair that holds links as tokenised. Otherwise Tokenize refuses it, since its words would move.
	KeepLinked     bool
	Source, Target Parser
}

// Parser gives one side its trees. The zero value is none.
type Parser struct {
	// Model is the built-in parser, which a saved model holds whole.
	Model *depparse.Model
	// Command is a program that is run in its place.
	Command *external.Command
	// Trained is the program that parsed a saved model's text. A model file may come from
	// anyone, so this is never run: text that lacks trees draws an [*UnparsedError] as a warning.
	Trained []string
	// KeepTrees parses only the sentences that have no tree.
	KeepTrees bool
}

// UnparsedError says that a model gets text without the trees that it was trained on.
type UnparsedError struct {
	Side    string // "source" or "target"
	Command []string
}

func (e *UnparsedError) Error() string {
	return fmt.Sprintf("the model's %s was parsed by %q, and this text has no trees; a program that a model names is not run", e.Side, e.Command)
}

// The faults in preparing text that an option can mend.
var (
	ErrLinked   = errors.New("the corpus holds links, and tokenising would move their words")
	ErrLooksRaw = errors.New("punctuation clings to the words")
)

// parseBatch is the most sentences that the built-in parser is given at once.
const parseBatch = 2048

func (p Parser) parses() bool { return p.Model != nil || p.Command != nil }

func (p Preparation) wanted() bool {
	return p.Tokenize || p.Source.parses() || p.Target.parses() || p.Source.Trained != nil || p.Target.Trained != nil
}

// preparer prepares the pairs of one corpus, in order.
type preparer [2]sidePreparer

func (r Reader) newPreparer() *preparer {
	return &preparer{{Parser: r.Preparation.Source, side: facts.Source, name: "source", reader: r}, {Parser: r.Preparation.Target, side: facts.Target, name: "target", reader: r}}
}

func (p *preparer) end() {
	for side := range p {
		p[side].checkFirst()
	}
}

func (p *preparer) prepare(ctx context.Context, records []parsers.Record) error {
	sides := [2][]bitext.Sentence{make([]bitext.Sentence, len(records)), make([]bitext.Sentence, len(records))}
	for k, record := range records {
		for side, sentence := range [...]bitext.Sentence{record.Pair.Source, record.Pair.Target} {
			if len(record.Links.Possible) > 0 && sentence.Raw() {
				if !p[side].reader.Preparation.KeepLinked {
					return ErrLinked
				}
				sentence.Surface = nil
			}
			sides[side][k] = sentence
		}
	}
	for side := range p {
		if err := p[side].prepare(ctx, sides[side]); err != nil {
			return err
		}
	}
	for k := range records {
		records[k].Pair.Source, records[k].Pair.Target = sides[0][k], sides[1][k]
	}
	return nil
}

// sidePreparer tokenises and parses the sentences of one language, in order.
type sidePreparer struct {
	Parser
	side   facts.Side
	name   string // for messages
	reader Reader
	done   int
	first  []bitext.Sentence // as they were read, until checkFirst has seen them
}

// noteFirst gathers the first sentences. A batch is whatever has arrived, so it cannot be judged alone.
func (s *sidePreparer) noteFirst(sentences []bitext.Sentence) {
	if !s.parses() || s.done >= pairsChecked {
		return
	}
	if s.first = append(s.first, sentences[:min(len(sentences), pairsChecked-s.done)]...); len(s.first) == pairsChecked {
		s.checkFirst()
	}
}

// checkFirst warns if the first sentences look raw. It is called again at the end, for a text that has only a few.
func (s *sidePreparer) checkFirst() {
	if parsers.LooksRaw(s.first) {
		s.reader.warn(fmt.Errorf("%s: %w", s.name, ErrLooksRaw))
	}
	s.first = nil
}

func (s *sidePreparer) prepare(ctx context.Context, sentences []bitext.Sentence) error {
	s.noteFirst(sentences)
	var places []int
	var chosen []bitext.Sentence
	for k, sentence := range sentences {
		if !s.KeepTrees || !sentence.Parsed() {
			places, chosen = append(places, k), append(chosen, sentence)
		}
	}
	if err := s.analyse(ctx, chosen); err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	for at, k := range places {
		sentences[k] = chosen[at]
	}
	for k, sentence := range sentences {
		if s.done++; s.Trained != nil && sentence.Len() > 0 && !sentence.Parsed() {
			s.reader.warn(&UnparsedError{s.name, s.Trained})
			s.Trained = nil // once is enough
		}
		if sentence.Len() > parsers.MaxSentenceWords {
			err := fmt.Errorf("%s: sentence %d has more than %d words; split it", s.name, s.done, parsers.MaxSentenceWords)
			if !s.reader.SkipBad {
				return badPair{err}
			}
			s.reader.warn(err)
			sentences[k] = bitext.Sentence{}
		}
	}
	return nil
}

// badPair is a fault that SkipBad covers.
type badPair struct{ error }

func (badPair) Unwrap() error { return parsers.ErrBadPair }

func (s *sidePreparer) analyse(ctx context.Context, sentences []bitext.Sentence) error {
	if s.Command != nil {
		command := *s.Command
		if s.reader.SkipBad {
			command.Skip = func(fault error) { s.reader.warn(fmt.Errorf("%s: %w", s.name, fault)) }
		}
		return command.Parse(ctx, sentences)
	}
	if s.Model == nil {
		s.reader.Preparation.Tokenizer.cut(s.side, sentences)
		return nil
	}
	done := 0
	for batch := range slices.Chunk(sentences, parseBatch) {
		if err := s.Model.Parse(ctx, batch, s.reader.Threads); err != nil {
			return err
		}
		if done += len(batch); len(sentences) > parseBatch {
			s.reader.Progress.Report("parsing the "+s.name, done, len(sentences))
		}
	}
	return nil
}
