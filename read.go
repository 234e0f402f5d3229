package hornalign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/collect"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/parsers"
)

// ReadCorpus reads one file that holds both sides, or two files, source then target.
// It tells their format, compression and encoding from their content.
func ReadCorpus(ctx context.Context, names ...string) (bitext.Corpus, error) {
	return Reader{}.Corpus(ctx, names...)
}

// Reader reads corpora, and the files that go with them, by name. The zero value suits most files.
type Reader struct {
	parsers.Options
	// Preparation tokenises and parses a corpus as it is read. For a model's new text, give the model's own.
	Preparation Preparation
	Threads     int // of the built-in parser; 0 means all cores
	Progress    aligners.Progress
	// Open opens a file, in place of [OpenFile]. The input's reader is closed if it can be.
	Open func(name string) (parsers.Input, error)

	saved [2]*parsers.Writer // by side; may be nil
}

// SavingSide returns a reader that also writes one side of a corpus as CoNLL-U, once that is prepared.
func (r Reader) SavingSide(side facts.Side, w io.Writer) Reader {
	r.Surfaces, r.saved[side] = true, &parsers.Writer{Format: parsers.CoNLLU, To: w}
	return r
}

// OpenFile opens a path as an input, whose reader is an [*os.File].
func OpenFile(path string) (parsers.Input, error) {
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return parsers.Input{}, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return parsers.Input{}, errors.Join(fmt.Errorf("cannot read %s: it is a folder; name a file", path), file.Close())
	}
	return parsers.Input{Name: path, Reader: file}, nil
}

func (r Reader) warn(err error) {
	if r.Warn != nil {
		r.Warn(err)
	}
}

// File lends read an open file, and the options to read it with. It serves as [aligners.Options.ReadFile].
func (r Reader) File(name string, read func(parsers.Input, parsers.Options) error) error {
	open := OpenFile
	if r.Open != nil {
		open = r.Open
	}
	input, err := open(name)
	if err != nil {
		return err
	}
	if closer, ok := input.Reader.(io.Closer); ok {
		defer closer.Close()
	}
	return read(input, r.Options)
}

func readFile[T any](r Reader, name string, read func(parsers.Input, parsers.Options) (T, error)) (content T, err error) {
	err = r.File(name, func(input parsers.Input, options parsers.Options) (err error) {
		content, err = read(input, options)
		return err
	})
	return content, err
}

// files lends read several open files, after those that are open already.
func (r Reader) files(names []string, open []parsers.Input, read func([]parsers.Input) error) error {
	if len(names) == 0 {
		return read(open)
	}
	return r.File(names[0], func(input parsers.Input, _ parsers.Options) error {
		return r.files(names[1:], append(open, input), read)
	})
}

// Corpus reads all pairs of one file or two.
func (r Reader) Corpus(ctx context.Context, names ...string) (bitext.Corpus, error) {
	var pairs collect.Pairs
	err := r.each(ctx, names, true, func(record parsers.Record) error {
		pairs.Add(record.Pair)
		return nil
	})
	return pairs.Corpus(), err
}

// Compact is Corpus for [TrainOnBatches]: it keeps the words as numbers, in a tenth of the memory. It returns the number of pairs too.
func (r Reader) Compact(ctx context.Context, names ...string) (_ aligners.Batches, pairs int, err error) {
	var corpus collect.Compact
	r.Fleeting = true
	const together = 256 // pairs, which are numbered while the next are read
	err = work.AsTheyCome(ctx, 4, func(send func([]bitext.Pair) error) error {
		var pairs []bitext.Pair
		err := r.each(ctx, names, true, func(record parsers.Record) error {
			if pairs = append(pairs, record.Pair); len(pairs) < together {
				return nil
			}
			defer func() { pairs = make([]bitext.Pair, 0, together) }()
			return send(pairs)
		})
		return cmp.Or(err, send(pairs))
	}, func(parts [][]bitext.Pair) error {
		for _, pair := range slices.Concat(parts...) {
			corpus.Add(pair)
		}
		return nil
	})
	return corpus.Each, corpus.Len(), err
}

// Each visits each pair, with any links that its file holds, as soon as it has arrived.
// Only a parser that is a program waits for the whole corpus.
func (r Reader) Each(ctx context.Context, names []string, visit func(parsers.Record) error) error {
	return r.each(ctx, names, false, visit)
}

// Batches streams a corpus in flat memory. The files are read each time that it is called.
func (r Reader) Batches(ctx context.Context, names ...string) aligners.Batches {
	return aligners.AsTheyCome(ctx, func(send func(bitext.Pair) error) error {
		return r.Each(ctx, names, func(record parsers.Record) error { return send(record.Pair) })
	})
}

func (r Reader) each(ctx context.Context, names []string, whole bool, visit func(parsers.Record) error) error {
	options := r.Options
	options.Raw, options.Surfaces = r.Preparation.Tokenize, r.Surfaces || r.Preparation.Tokenize
	spacing := spacingCheck{reader: r, names: names}
	defer spacing.end()
	handle := func(record parsers.Record) error {
		err := ctx.Err()
		spacing.see(record.Pair)
		for side, writer := range r.saved {
			if err == nil && writer != nil {
				err = writer.Write(parsers.Record{Pair: bitext.Pair{Source: facts.Side(side).Of(record.Pair)}})
			}
		}
		if err != nil {
			return err
		}
		return visit(record)
	}
	return r.files(names, nil, func(inputs []parsers.Input) error {
		reader, err := parsers.NewReader(inputs, options)
		if err != nil {
			return err
		}
		if !r.Preparation.wanted() {
			return reader.Each(handle)
		}
		p := r.newPreparer()
		defer p.end()
		return inBatches(ctx, whole || p[0].Command != nil || p[1].Command != nil, r.Preparation.teaching(ctx, reader.Each, r.Threads), func(records []parsers.Record) error {
			err := p.prepare(ctx, records)
			for k := 0; k < len(records) && err == nil; k++ {
				err = handle(records[k])
			}
			return err
		})
	})
}

// inBatches hands on what read sends: as it comes, or all at once.
func inBatches[T any](ctx context.Context, whole bool, read func(send func(T) error) error, visit func([]T) error) error {
	if !whole {
		return work.AsTheyCome(ctx, parseBatch, read, visit)
	}
	var all []T
	err := read(func(item T) error {
		all = append(all, item)
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	return visit(all)
}

// Sentences streams a file of one language, prepared as a source is.
func (r Reader) Sentences(ctx context.Context, name string, visit func([]bitext.Sentence) error) error {
	return r.File(name, func(input parsers.Input, options parsers.Options) error {
		options.Raw, options.Surfaces = r.Preparation.Tokenize, true
		side := sidePreparer{Parser: r.Preparation.Source, name: input.Name, reader: r}
		defer side.checkFirst()
		read := func(send func(bitext.Sentence) error) error { return parsers.EachSentence(input, options, send) }
		return inBatches(ctx, side.Command != nil, read, func(sentences []bitext.Sentence) error {
			if err := side.prepare(ctx, sentences); err != nil {
				return err
			}
			return visit(sentences)
		})
	})
}
