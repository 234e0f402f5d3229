package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/transfer"
)

type convertFlags struct {
	in      flagset.Corpus
	out     cli.Output
	writer  parsers.Writer
	links   string
	onto    []string
	reverse bool
	project bool
}

func newConvertCommand() *cobra.Command {
	f := convertFlags{writer: parsers.Writer{Format: parsers.Links}}
	cmd := &cobra.Command{
		Use:   "convert {LINKS | CORPUS [--links LINKS]} [--to FORMAT]",
		Short: "Convert links and corpora between formats",
		Long: `Convert links, a corpus, or both. The input's format is told from its content.

  links     i-j lines                 bitext    source ||| target
  wpt       2003 shared task, links   tmx       translation memory
  tsv       source, target, links     text      the source, a sentence a line
  csv       the same, with a header   wpt-text  the source, for the shared task
  jsonl     JSON Lines                conllu    the source, with links in MISC
  a3        GIZA++, sure links only

With --reverse the sides change places, so text, wpt-text and conllu write the target.

--project-tree writes the side that has no trees, with the tags and trees that the
links carry over from the other. If both have trees, it writes the target.

` + flagset.CorpusHelp,
		Example: `  hornalign convert test.wa -o gold
  hornalign convert links --one-based --reverse
  hornalign convert en.conllu fr.conllu --links links --to jsonl
  hornalign convert en.conllu tokenised.fr --links links --project-tree -o fr.conllu
  hornalign convert words.en-fr --links links --onto pieces.en --onto pieces.fr
  hornalign convert memory.tmx --to bitext`,
		Args: flagset.CorpusArgs,
		RunE: f.run,
	}
	f.in.Register(cmd)
	f.in.RegisterOneBased(cmd)
	f.out.Register(cmd)
	cli.Choice(cmd, &f.writer.Format, "to", "format to write", parsers.Formats()...)
	flags := cmd.Flags()
	flags.StringVar(&f.links, "links", "", "take the corpus's links from `FILE`")
	flags.StringArrayVar(&f.onto, "onto", nil, "move the links to the tokens of the same text in `FILE`; give it twice for two sides")
	flags.BoolVar(&f.reverse, "reverse", false, "exchange source and target")
	flags.BoolVar(&f.project, "project-tree", false, "carry tags and trees across the links, and write the other side as CoNLL-U")
	flags.BoolVar(&f.writer.OneBased, "write-one-based", false, "in links and tsv, count words from 1 and mark a possible link with p")
	cmd.Flag("languages").Usage += "; tmx is written with them too"
	return cmd
}

func (f *convertFlags) run(cmd *cobra.Command, args []string) error {
	if f.project {
		if cmd.Flags().Changed("to") && f.writer.Format != parsers.CoNLLU {
			return cli.Usagef("--project-tree writes CoNLL-U; leave out --to")
		}
		f.writer.Format = parsers.CoNLLU
	}
	format := f.writer.Format
	if f.in.WritesLanguages = format == parsers.TMX; f.in.WritesLanguages && f.in.Languages[1] == "" {
		return cli.Usagef("--to tmx needs two language codes, as in --languages en,fr")
	}
	if f.writer.OneBased && format != parsers.Links && format != parsers.TSV {
		return cli.Usagef("--write-one-based goes with --to links or --to tsv")
	}
	f.writer.Languages, f.writer.Warn = f.in.Languages, cli.Warner(cmd)
	if f.reverse {
		slices.Reverse(f.writer.Languages[:])
	}
	return f.out.Write(cmd, func(w io.Writer) error {
		f.writer.To = w
		var held []parsers.Record
		streaming, tabular := false, format == parsers.TSV || format == parsers.CSV
		err := f.read(cmd, args, func(records []parsers.Record) error {
			hasFields := tabular && parsers.FieldNames(records) != nil // the header must name them all
			if streaming = streaming || held == nil && !hasFields && f.onto == nil && !f.project; !streaming {
				held = append(held, records...)
				return nil
			} else if hasFields {
				tabular = false
				cli.Warnf(cmd, "the first %d pairs have no fields, so the table has no column for those of later pairs; --to jsonl keeps them", flagset.PartSize)
			}
			return f.write(cmd, records)
		})
		if f.writer.Fields = parsers.FieldNames(held); err == nil && !streaming {
			err = f.write(cmd, held)
		}
		if err != nil {
			return err
		}
		return f.writer.Close()
	})
}

func (f *convertFlags) write(cmd *cobra.Command, records []parsers.Record) (err error) {
	if f.onto != nil {
		records, err = f.in.Onto(cmd, records, f.onto)
		f.writer.Fields = parsers.FieldNames(records)
	}
	for k := 0; f.reverse && k < len(records); k++ {
		records[k] = records[k].Reversed()
	}
	if f.project && err == nil {
		err = transfer.Records(records)
	}
	for k := 0; k < len(records) && err == nil; k++ {
		err = f.writer.Write(records[k])
	}
	return err
}

// read visits the pairs with their links in parts, or links alone if no more is given or needed.
func (f *convertFlags) read(cmd *cobra.Command, args []string, visit func([]parsers.Record) error) error {
	format := f.writer.Format
	if len(args) == 1 && f.links == "" && f.onto == nil && !f.in.Prepares() && (format == parsers.Links || format == parsers.SharedTask) {
		return f.in.EachLinkPart(cmd, args[0], visit)
	}
	f.in.OneSide = !f.reverse && f.links == "" && (format == parsers.Text || format == parsers.CoNLLU || format == parsers.SharedTaskText)
	f.in.MiscLinks, f.in.Surfaces = f.links == "", format == parsers.CoNLLU
	return f.in.InParts(cmd, args, f.links, false, visit)
}
