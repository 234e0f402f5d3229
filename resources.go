package hornalign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/decode"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse"
	"github.com/hornalign/hornalign/parsers/external"
	"github.com/hornalign/hornalign/parsers/pieces"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// The files that go with a corpus.

// LinkFile reads links that no corpus checks.
func (r Reader) LinkFile(name string) (*parsers.LinkFile, error) {
	return readFile(r, name, parsers.ReadLinks)
}

// Links reads the links of every pair of a corpus.
func (r Reader) Links(name string, corpus bitext.Corpus) ([]bitext.Links, error) {
	file, err := r.LinkFile(name)
	if err == nil {
		err = file.Check(corpus, true)
	}
	if err != nil {
		return nil, err
	}
	return file.All(), nil
}

// StreamLinks visits each part of a corpus with its links, in flat memory.
func (r Reader) StreamLinks(name string, corpus aligners.Batches, visit func(bitext.Corpus, []bitext.Links) error) error {
	return r.File(name, func(input parsers.Input, options parsers.Options) error {
		file, err := parsers.NewLinkStream(input, options)
		if err != nil {
			return err
		}
		err = corpus(func(batch bitext.Corpus) (err error) {
			links := make([]bitext.Links, len(batch))
			for k, pair := range batch {
				if links[k], err = file.Next(pair); err != nil {
					return err
				}
			}
			return visit(batch, links)
		})
		if err != nil {
			return err
		}
		return file.End()
	})
}

// Gold reads the gold of the first pairs of a corpus, of which it reads only those, and which of
// their words were judged. Without that second name, all were. See [aligners.InMemory].
func (r Reader) Gold(name, judged string, corpus aligners.Batches) (reference bitext.Reference, err error) {
	gold, err := r.LinkFile(name)
	if err != nil {
		return reference, err
	}
	first, err := corpus.First(len(gold.Pairs))
	if err == nil {
		err = gold.Check(first, false)
	}
	if reference.Gold = gold.Pairs; err == nil && judged != "" {
		reference.Judged, err = r.Judged(judged, len(gold.Pairs))
	}
	return reference, err
}

// Judged reads the judged words of so many gold pairs.
func (r Reader) Judged(name string, pairs int) ([]bitext.Judged, error) {
	return readFile(r, name, func(input parsers.Input, options parsers.Options) ([]bitext.Judged, error) {
		judged, err := parsers.ReadJudged(input, options)
		if err != nil {
			return nil, err
		}
		if len(judged) < pairs {
			return nil, &parsers.Error{File: input.Name, Line: len(judged) + 1,
				Cause: fmt.Sprintf("judged words for %d pairs, but the gold has %d; give one line for each", len(judged), pairs)}
		}
		return judged[:max(pairs, 0)], nil
	})
}

// Dictionary reads a bilingual dictionary, which is not nil even if it is empty.
func (r Reader) Dictionary(name string) (bitext.Dictionary, error) {
	entries, err := readFile(r, name, parsers.ReadDictionary)
	if entries == nil {
		entries = bitext.Dictionary{}
	}
	return entries, err
}

// Text reads a whole text file, such as a Prolog program.
func (r Reader) Text(name string) (string, error) { return readFile(r, name, parsers.ReadText) }

// Rules reads a rule file.
func (r Reader) Rules(name string) (*rules.Set, error) { return readFile(r, name, rules.Read) }

// Background reads the user's predicates and modes.
func (r Reader) Background(name string) (*ilp.Source, error) {
	text, err := r.Text(name)
	if err != nil {
		return nil, err
	}
	source, err := ilp.ReadSource(strings.NewReader(text), name)
	if err != nil {
		return nil, err
	}
	for _, warning := range source.Warnings {
		r.warn(errors.New(warning))
	}
	if len(source.Modes) == 0 {
		r.warn(fmt.Errorf("%s declares no mode, so no rule will use it; add one, as in :- modeb(1, same_tag(+s, +t))", name))
	}
	return source, nil
}

// Model reads a model of any method, as [Load] does.
func (r Reader) Model(name string) (*Model, error) { return readBinary(r, name, Load) }

// MappedModel is Model for a program that loads one, and needs it soon. A large plain file is used as it lies on the disk, and
// must not be overwritten in the next second. Its memory is never freed.
func (r Reader) MappedModel(name string) (*Model, error) {
	return readBinary(r, name, func(content io.Reader) (*Model, error) {
		const large = 1 << 20
		if info, err := os.Stat(name); err == nil && info.Size() >= large && name != "-" {
			go prolog.IsBuiltin(term.Indicator{}) // the engine that its theory needs starts meanwhile
			if file, err := modelfile.Map(name); err != nil {
				return nil, err
			} else if file != nil {
				return load(file.Format, file)
			}
		}
		return Load(content)
	})
}

// Parser reads a model of the built-in parser.
func (r Reader) Parser(name string) (*depparse.Model, error) {
	return readBinary(r, name, func(file io.Reader) (*depparse.Model, error) {
		content, err := decode.Decompressed(file)
		if err != nil {
			return nil, err
		}
		return depparse.Load(content)
	})
}

func readBinary[T any](r Reader, name string, load func(io.Reader) (T, error)) (T, error) {
	return readFile(r, name, func(input parsers.Input, _ parsers.Options) (T, error) {
		model, err := load(input.Reader)
		if err != nil {
			err = fmt.Errorf("%s: %w", input.Name, err)
		}
		return model, err
	})
}

// ErrNoParser is the error of a text that names no parser.
var ErrNoParser = errors.New("is neither a model file nor a program on PATH")

// ChooseParser takes a text as the name of a parser model if that file is no program, and otherwise
// as a command line, which may wait so long for each tree. An empty text gives no parser.
func (r Reader) ChooseParser(choice string, timeout time.Duration) (Parser, error) {
	if choice == "" {
		return Parser{}, nil
	}
	args := []string{choice}
	if _, err := os.Stat(choice); err == nil {
		model, err := r.Parser(choice)
		if _, lookErr := exec.LookPath(choice); lookErr != nil || !errors.Is(err, ErrNotModel) {
			return Parser{Model: model}, err
		}
	} else if args, err = external.Split(choice); err != nil {
		return Parser{}, &aligners.OptionError{Err: fmt.Errorf("the parser %s: %w", choice, err)}
	}
	if _, err := exec.LookPath(args[0]); err != nil {
		return Parser{}, fmt.Errorf("%s %w", args[0], ErrNoParser)
	}
	return Parser{Command: &external.Command{Args: args, Timeout: timeout}}, nil
}

// Onto returns some records in the tokens of another corpus of the same text, with their links moved: see [pieces.Move].
func (r Reader) Onto(ctx context.Context, records []parsers.Record, names ...string) (moved []parsers.Record, _ error) {
	corpus, err := r.Corpus(ctx, names...)
	if err != nil {
		return nil, err
	} else if len(corpus) != len(records) {
		return nil, &parsers.Error{File: names[0], Line: min(len(corpus), len(records)) + 1, Cause: fmt.Sprintf("it has %d pairs, and the linked corpus %d; give the same text in both", len(corpus), len(records))}
	}
	for at, pair := range corpus {
		pair.Metadata = cmp.Or(pair.Metadata, records[at].Pair.Metadata)
		links, err := pieces.Move(records[at].Links, records[at].Pair, pair)
		if err != nil {
			fault := &parsers.Error{File: names[0], Line: at + 1, Cause: err.Error()}
			if !r.SkipBad {
				fault.Err = parsers.ErrBadPair
				return nil, fault
			}
			r.warn(fault)
		}
		moved = append(moved, parsers.Record{Pair: pair, Links: links})
	}
	return moved, nil
}
