package jobs

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners/sentences"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/parsers"
)

type sentencesFlags struct {
	in                flagset.Input
	out               cli.Output
	format            parsers.Format
	lines             bool
	options           sentences.Options
	model, dictionary string
}

// Sentences returns the command of that name.
func Sentences() *cobra.Command {
	f := sentencesFlags{format: parsers.Bitext}
	cmd := &cobra.Command{
		Use:   "sentences SOURCE TARGET [SOURCE TARGET]...",
		Short: "Split two documents into sentences, and pair those",
		Long: `Print the sentences of a document beside those of its translation, a pair a line.
A pair may have several sentences on a side, or none, so that no sentence is lost.

Several pairs of documents share one lexicon. SOURCE and TARGET may be two folders
whose files have the same names. The formats tsv and jsonl give each pair's score.
The format beads has lines such as [3, 4]:[3], counted from 0, and implies --lines.`,
		Example: `  hornalign sentences book.de book.fr -o book.de-fr
  hornalign sentences de/ fr/ --dictionary de-fr.tsv --format jsonl
  hornalign sentences de.txt fr.txt --format beads`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args)%2 == 1 {
				return cli.Usagef("give a document, then its translation, once or several times; got %d", len(args))
			}
			return nil
		},
		RunE: f.run,
	}
	cli.Choice(cmd, &f.format, "format", "what to print", sentences.Formats()...)
	cmd.Flags().BoolVar(&f.lines, "lines", false, "the documents have a sentence a line")
	cmd.Flags().StringVar(&f.dictionary, "dictionary", "", flagset.DictionaryUsage)
	cmd.Flags().StringVar(&f.model, "model", "", "take the lexicon from the word aligner in `FILE`")
	f.in.RegisterEncoding(cmd)
	f.out.Register(cmd)
	cli.Threads(cmd, &f.options.Threads)
	return cmd
}

func (f *sentencesFlags) run(cmd *cobra.Command, args []string) (err error) {
	var names [][2]string
	for both := range slices.Chunk(args, 2) {
		own := [][2]string{[2]string(both)}
		if info, err := os.Stat(both[0]); err == nil && info.IsDir() {
			if own, err = hornalign.PairFiles(both[0], both[1]); err != nil {
				return err
			}
		}
		names = append(names, own...)
	}
	cli.TuneRuntime(f.options.Threads)
	files := f.in.Files(cmd)
	if f.options.Progress = files.Progress; f.dictionary != "" {
		if f.options.Dictionary, err = files.Dictionary(f.dictionary); err != nil {
			return err
		}
	}
	if f.model != "" {
		model, modelErr := files.Model(f.model)
		if modelErr != nil {
			return modelErr
		}
		defer func() { err = errors.Join(err, model.Close()) }()
		f.options.Model, files.Preparation = model, model.Preparation
	}
	documents, err := files.Documents(cmd.Context(), f.lines || f.format == sentences.Beads, names...)
	if err != nil {
		return err
	}
	beads, err := sentences.Align(cmd.Context(), documents, f.options)
	if err != nil {
		return err
	}
	return f.out.Write(cmd, func(w io.Writer) (err error) {
		writer := sentences.Writer{To: w, Format: f.format}
		for at := 0; at < len(documents) && err == nil; at++ {
			name := names[at][0]
			if len(names) == 1 {
				name = ""
			}
			err = writer.Write(name, documents[at], beads[at])
		}
		return err
	})
}
