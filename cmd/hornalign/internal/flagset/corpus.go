// Package flagset has the sets of flags that several commands share, each with the
// call of the library that it stands for.
package flagset

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/parsers"
)

// CorpusHelp ends the long help of a command that takes a corpus.
const CorpusHelp = `CORPUS is one file: "source ||| target" lines, a table, JSON Lines, TMX, XLIFF or PO.
Or it is two, source then target: CoNLL-U, or a sentence a line. "-" is standard input.`

// CorpusArgs accepts a command line whose arguments are a corpus.
func CorpusArgs(_ *cobra.Command, args []string) error {
	if len(args) < 1 || len(args) > 2 {
		return cli.Usagef("a corpus is one file of 'source ||| target' lines, or two files, source then target; got %d", len(args))
	}
	return nil
}

// Input says how to read text files.
type Input struct{ parsers.Options }

// Register adds --encoding and --skip-bad.
func (f *Input) Register(cmd *cobra.Command) {
	f.RegisterEncoding(cmd)
	cmd.Flags().BoolVar(&f.SkipBad, "skip-bad", false, "warn of a faulty pair and take it as empty, instead of stopping")
}

// Decoder returns the way to read a Prolog file.
func (f *Input) Decoder(cmd *cobra.Command) func(io.Reader, string) (string, error) {
	return func(file io.Reader, name string) (string, error) {
		return parsers.ReadText(parsers.Input{Name: name, Reader: file}, f.Files(cmd).Options)
	}
}

// RegisterEncoding adds --encoding.
func (f *Input) RegisterEncoding(cmd *cobra.Command) {
	cli.Func(cmd, "encoding", "NAME", "", "encoding of input that is not Unicode, such as latin1 or gb18030", func(name string) error {
		f.Encoding = name
		return parsers.CheckEncoding(name)
	})
}

// RegisterOneBased adds --one-based, for a command that reads links.
func (f *Input) RegisterOneBased(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.OneBased, "one-based", false, "the gold counts words from 1; with no gold, the links that are read do")
}

// Files returns the reader of all files but a corpus.
func (f *Input) Files(cmd *cobra.Command) hornalign.Reader {
	reader := hornalign.Reader{Options: f.Options, Open: cli.Opener(cmd), Threads: cli.ThreadsOf(cmd), Progress: cli.Progress(cmd)}
	reader.Warn = cli.Warner(cmd)
	return reader
}

// ReadLinks reads the links of every pair of a corpus. Beside --gold,
// --one-based speaks of that alone: published gold meets an aligner's output.
func (f *Input) ReadLinks(cmd *cobra.Command, path string, corpus bitext.Corpus) ([]bitext.Links, error) {
	files := f.Files(cmd)
	files.OneBased = f.OneBased && !cmd.Flags().Changed("gold")
	return files.Links(path, corpus)
}

// Gold names the gold of the first pairs of a corpus.
type Gold struct{ GoldPath, judged string }

// RegisterGold adds --gold and --judged.
func (f *Gold) RegisterGold(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVar(&f.GoldPath, "gold", "", usage)
	cmd.Flags().StringVar(&f.judged, "judged", "", "`FILE` of the words that the gold speaks of")
}

// ReadGold returns no gold if none was named.
func (f *Gold) ReadGold(files hornalign.Reader, corpus aligners.Batches) (bitext.Reference, error) {
	if f.GoldPath != "" {
		return files.Gold(f.GoldPath, f.judged, corpus)
	}
	if f.judged != "" {
		return bitext.Reference{}, cli.Usagef("--judged needs --gold")
	}
	return bitext.Reference{}, nil
}

// Corpus says how to read a corpus, and how to tokenise and parse its sides.
type Corpus struct {
	Input
	// Preparation starts as that of a saved model, if there is one. The flags that are given replace its parts.
	Preparation hornalign.Preparation
	// KeepsTokenizer says that its tokeniser, even if that is none, is the one that a stored model was trained with.
	KeepsTokenizer bool
	// Fleeting is as in [parsers.Options].
	Fleeting bool
	// Languages are those of --languages, and WritesLanguages says that they name those of an output too.
	Languages       [2]string
	WritesLanguages bool
	columns         [2]string
	tokenize        bool
	parsers         [2]string
	saves           [2]cli.Output
	timeout         time.Duration
}

var sides = [...]string{"source", "target"}

// TokenizeUsage is that of --tokenize.
const TokenizeUsage = "the text is raw: cut it into words, and keep their character offsets"

// Register adds the flags of the input, and those of raw text.
func (f *Corpus) Register(cmd *cobra.Command) {
	f.RegisterText(cmd)
	for k, side := range sides {
		cmd.Flags().StringVar(&f.parsers[k], side+"-parser", "", "parse the "+side+" with `PARSER`: a model, or a command that writes CoNLL-U")
		f.saves[k].RegisterAs(cmd, "save-"+side, "write the "+side+" to `FILE` as CoNLL-U, to use its parses again")
	}
	cmd.Flags().DurationVar(&f.timeout, "parser-timeout", 5*time.Minute, "longest `WAIT` for a parser command's next tree, or 0")
}

// RegisterText adds those of them that name no parser.
func (f *Corpus) RegisterText(cmd *cobra.Command) {
	f.Input.Register(cmd)
	registerTwo(cmd, &f.columns, "columns", "take these two of a table, by heading or by number from 1")
	registerTwo(cmd, &f.Languages, "languages", "take these two from a file that has more, as in en,fr")
	cmd.Flags().BoolVar(&f.tokenize, "tokenize", false, TokenizeUsage)
}

// registerTwo adds a flag that names a source and a target, at once or one after the other.
func registerTwo(cmd *cobra.Command, into *[2]string, name, usage string) {
	var given []string
	cli.Func(cmd, name, "A,B", "", usage, func(text string) error {
		names, err := csv.NewReader(strings.NewReader(text)).Read()
		if given = append(given, names...); err != nil || len(given) > len(into) || slices.Contains(given, "") {
			return errors.New("give two, with a comma between them: the source, then the target")
		}
		copy(into[:], given)
		return nil
	})
}

// Prepares reports whether the flags ask for anything but reading.
func (f *Corpus) Prepares() bool {
	return f.tokenize || f.columns[0] != "" || f.parsers != [2]string{} || f.saves != [2]cli.Output{}
}

// prepare loads the parsers that the flags name, once.
func (f *Corpus) prepare(cmd *cobra.Command) (err error) {
	if f.timeout < 0 {
		return cli.Usagef("--parser-timeout cannot be negative; 0 is no limit")
	}
	if (f.columns[0] == "") != (f.columns[1] == "") || (f.Languages[0] == "") != (f.Languages[1] == "") {
		return cli.Usagef("--columns and --languages each take two, with a comma between them: the source, then the target")
	}
	if f.columns[0] != "" && f.columns[0] == f.columns[1] {
		return cli.Usagef("--columns names %s twice; give the source, then the target", f.columns[0])
	}
	if cmd.Flags().Changed("tokenize") {
		f.Preparation.Tokenize, f.Preparation.KeepLinked = f.tokenize, false
	}
	if f.Preparation.Tokenizer == nil && !f.KeepsTokenizer {
		f.Preparation.Tokenizer = new(hornalign.Tokenizer)
	}
	for k, parser := range [...]*hornalign.Parser{&f.Preparation.Source, &f.Preparation.Target} {
		if flag := sides[k] + "-parser"; cmd.Flags().Changed(flag) && (parser.Model == nil || parser.KeepTrees) {
			if *parser, err = f.Files(cmd).ChooseParser(f.parsers[k], f.timeout); errors.Is(err, hornalign.ErrNoParser) {
				return fmt.Errorf("--%s: %w; 'hornalign parser train' makes a model", flag, err)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

// WithReader lends use the reader of a corpus, which saves its sides as the flags ask.
func (f *Corpus) WithReader(cmd *cobra.Command, use func(hornalign.Reader) error) error {
	if err := f.prepare(cmd); err != nil {
		return err
	}
	reader := f.Files(cmd)
	reader.Preparation, reader.Columns, reader.Languages = f.Preparation, f.columns, f.Languages
	reader.Fleeting = f.Fleeting
	reader.Warn = func(warning error) {
		if !f.WritesLanguages || !errors.Is(warning, parsers.ErrNoLanguages) {
			cli.Warn(cmd, warning)
		}
	}
	for k, save := range f.saves {
		if inner := use; save != "" {
			use = func(reader hornalign.Reader) error {
				return save.Write(cmd, func(w io.Writer) error { return inner(reader.SavingSide(facts.Side(k), w)) })
			}
		}
	}
	return use(reader)
}

// Read reads a whole corpus.
func (f *Corpus) Read(cmd *cobra.Command, paths []string) (corpus bitext.Corpus, err error) {
	err = f.WithReader(cmd, func(reader hornalign.Reader) (err error) {
		corpus, err = reader.Corpus(cmd.Context(), paths...)
		return err
	})
	return corpus, err
}

// Compact reads a whole corpus into little memory.
func (f *Corpus) Compact(cmd *cobra.Command, paths []string) (corpus aligners.Batches, pairs int, err error) {
	err = f.WithReader(cmd, func(reader hornalign.Reader) (err error) {
		corpus, pairs, err = reader.Compact(cmd.Context(), paths...)
		return err
	})
	return corpus, pairs, err
}

// Batches streams a corpus.
func (f *Corpus) Batches(cmd *cobra.Command, paths []string) aligners.Batches {
	return func(visit func(bitext.Corpus) error) error {
		return f.WithReader(cmd, func(reader hornalign.Reader) error { return reader.Batches(cmd.Context(), paths...)(visit) })
	}
}

// ReadModel reads a model, whose preparation the corpus then gets. If --method was given, it must be that one.
func (f *Corpus) ReadModel(cmd *cobra.Command, path string) (*hornalign.Model, error) {
	model, err := f.Files(cmd).MappedModel(path)
	if err != nil {
		return nil, err
	}
	if flag := cmd.Flag("method"); flag != nil && flag.Changed && flag.Value.String() != model.Method {
		return nil, errors.Join(fmt.Errorf("%s is a model of %s, not of --method %s; leave --method out, or give another model", path, model.Method, flag.Value), model.Close())
	}
	f.Preparation, f.KeepsTokenizer = model.Preparation, true
	return model, f.prepare(cmd)
}
