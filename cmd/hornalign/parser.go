package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse"
)

func newParserCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parser",
		Short: "Train, run and score the built-in tokeniser, tagger and parser",
		Long: `Train, run and score the built-in tokeniser, tagger, lemmatiser and dependency parser.
It learns from any treebank of https://universaldependencies.org. Commands that take
a corpus use its models through --source-parser and --target-parser.`,
		Example: `  hornalign parser train fr_sequoia-ud-train.conllu -o fr.parser
  hornalign align en-fr --source-parser en.parser --target-parser fr.parser`,
	}
	cmd.AddCommand(newParserTrainCommand(), newParserRunCommand(), newParserEvalCommand())
	return cmd
}

func readTreebanks(files hornalign.Reader, paths []string) (treebank []bitext.Sentence, err error) {
	files.Surfaces = true
	for k := 0; k < len(paths) && err == nil; k++ {
		err = files.File(paths[k], func(input parsers.Input, options parsers.Options) error {
			sentences, err := parsers.ReadSentences(input, options)
			if treebank = append(treebank, sentences...); err != nil {
				return err
			}
			if err := depparse.CheckTreebank(sentences); err != nil {
				return fmt.Errorf("%s: %w", input.Name, err)
			}
			return nil
		})
	}
	return treebank, err
}

func addParserModelFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "model", "", "the `FILE` that 'parser train' wrote")
	cli.Require(cmd, "model")
}

func newParserTrainCommand() *cobra.Command {
	var in flagset.Input
	var out cli.Output
	options := depparse.Options{Width: depparse.DefaultWidth}
	cmd := &cobra.Command{
		Use:     "train TREEBANK... -o MODEL",
		Short:   "Train a parser on CoNLL-U treebanks of one language",
		Example: "  hornalign parser train en_ewt-ud-train.conllu -o en.parser",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := options.Check(); err != nil {
				return cli.Usagef("%w", err)
			}
			treebank, err := readTreebanks(in.Files(cmd), args)
			if err != nil {
				return err
			}
			options.Progress = cli.Progress(cmd).Report
			model, err := depparse.Train(cmd.Context(), treebank, options)
			if err != nil {
				return err
			}
			return out.Write(cmd, model.Save)
		},
	}
	in.Register(cmd)
	out.Register(cmd)
	cmd.Flags().Lookup("output").Usage = "write the model to `FILE`"
	cli.Require(cmd, "output")
	cli.Threads(cmd, &options.Threads)
	cli.Count(cmd, &options.Epochs, "epochs", "passes over the treebank (default by its size)")
	cli.Count(cmd, &options.Width, "width", "size of the network's layers, a multiple of 16; less is faster")
	return cmd
}

func newParserRunCommand() *cobra.Command {
	var in flagset.Input
	var out cli.Output
	var tokenize bool
	var path string
	cmd := &cobra.Command{
		Use:   "run --model MODEL TEXT",
		Short: "Tag and parse text, and print CoNLL-U",
		Long: `Tag and parse TEXT, and print CoNLL-U with one tree for each line.

TEXT has one sentence a line, tokenised unless --tokenize is given. It may also be
CoNLL-U, whose words are kept. "-" is standard input.`,
		Example: `  hornalign parser run --model en.parser tokenised.en -o en.conllu
  echo "It isn't hard." | hornalign parser run --model en.parser --tokenize -`,
		Args: cli.NamedArgs("one file of text, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			files := in.Files(cmd)
			files.Preparation.Tokenize = tokenize
			if files.Preparation.Source.Model, err = files.Parser(path); err != nil {
				return err
			}
			return out.Write(cmd, func(w io.Writer) error {
				writer := parsers.Writer{Format: parsers.CoNLLU, To: w}
				return files.Sentences(cmd.Context(), args[0], func(sentences []bitext.Sentence) (err error) {
					for k := 0; k < len(sentences) && err == nil; k++ {
						err = writer.Write(parsers.Record{Pair: bitext.Pair{Source: sentences[k]}})
					}
					return cmp.Or(err, cli.Flush(w))
				})
			})
		},
	}
	in.Register(cmd)
	out.Register(cmd)
	addParserModelFlag(cmd, &path)
	cmd.Flags().BoolVar(&tokenize, "tokenize", false, flagset.TokenizeUsage)
	cli.Threads(cmd, new(int)) // the reader looks it up
	return cmd
}

func newParserEvalCommand() *cobra.Command {
	var in flagset.Input
	var out cli.Printer
	var path string
	var threads int
	cmd := &cobra.Command{
		Use:   "eval --model MODEL TREEBANK...",
		Short: "Score a parser on a treebank",
		Long: `Score a parser on a treebank, in percent.

Tags, lemmas and trees are predicted from the treebank's own words. Punctuation counts.
LAS ignores what follows the colon in a relation, and full LAS does not. Segmentation
is the F score of the words that the tokeniser finds in each sentence's raw text.`,
		Example: "  hornalign parser eval --model en.parser en_ewt-ud-test.conllu --json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			model, err := in.Files(cmd).Parser(path)
			if err != nil {
				return err
			}
			treebank, err := readTreebanks(in.Files(cmd), args)
			if err != nil {
				return err
			}
			scores, err := model.Evaluate(cmd.Context(), treebank, threads)
			if err != nil {
				return err
			}
			return out.Print(cmd, listing.ParserScores(scores))
		},
	}
	in.Register(cmd)
	out.Register(cmd)
	addParserModelFlag(cmd, &path)
	cli.Threads(cmd, &threads)
	return cmd
}
