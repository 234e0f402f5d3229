package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext/extract"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func newPhrasesCommand() *cobra.Command {
	var f flagset.Aligned
	options := extract.PhraseOptions{MaxLength: 7, MinCount: 1}
	cmd := &cobra.Command{
		Use:   "phrases CORPUS [--links LINKS]",
		Short: "Extract a phrase table from links",
		Long: `Extract the phrase pairs that are consistent with the links, as a Moses phrase table:

  source ||| target ||| p(s|t) lex(s|t) p(t|s) lex(t|s) ||| links ||| n(t) n(s) n(s,t)

` + flagset.CorpusHelp,
		Example: `  hornalign phrases corpus --links links -o phrase-table
  hornalign align corpus | hornalign phrases corpus --links - --max-length 3 --gap 1`,
		Args: flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Gap < 0 {
				return cli.Usagef("--gap cannot be negative; give 0 for none")
			}
			return f.Out.Write(cmd, func(w io.Writer) error {
				return f.Parts(cmd, args).Phrases(cmd.Context(), options, func(row extract.Phrase) error {
					_, err := io.WriteString(w, row.String()+"\n")
					return err
				})
			})
		},
	}
	f.Register(cmd)
	cli.Count(cmd, &options.MaxLength, "max-length", "most words on either side of a phrase pair")
	cli.Count(cmd, &options.MinCount, "min-count", "leave out pairs that were seen fewer times")
	cmd.Flags().IntVar(&options.Gap, "gap", 0, "let up to `N` other words interrupt the translation of one source word; Ittycheriah and Roukos use 1")
	return cmd
}

func newLexiconCommand() *cobra.Command {
	var (
		f             flagset.Aligned
		options       = extract.LexiconOptions{MinCount: 1}
		asJSON, asCSV bool
	)
	cmd := &cobra.Command{
		Use:   "lexicon CORPUS [--links LINKS]",
		Short: "List the linked words, the best attested first",
		Long: `List each pair of linked words, in lower case, the best attested first. The columns
are separated by tabs: source, target, count, p(target|source), p(source|target).

` + flagset.CorpusHelp,
		Example: `  hornalign lexicon corpus --links links --min-count 3
  hornalign lexicon en.conllu fr.conllu --links links --lemmas --top 1 --csv`,
		Args: flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			entries, err := f.Parts(cmd, args).Lexicon(options)
			switch {
			case err != nil:
				return err
			case asJSON:
				return cli.WriteJSON(cmd, f.Out, entries)
			case asCSV:
				rows := [][]string{{"source", "target", "count", "p_target_given_source", "p_source_given_target"}}
				for _, entry := range entries {
					rows = append(rows, entry.Cells())
				}
				return f.Out.WriteCSV(cmd, rows)
			}
			return f.Out.Write(cmd, func(w io.Writer) error { return cli.WriteLines(w, entries) })
		},
	}
	f.Register(cmd)
	cli.Count(cmd, &options.MinCount, "min-count", "leave out pairs that were seen fewer times")
	cli.Count(cmd, &options.Top, "top", "list only the best N translations of each source word")
	cmd.Flags().BoolVar(&options.Lemmas, "lemmas", false, "list lemmas, where the corpus has them")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	return cmd
}
