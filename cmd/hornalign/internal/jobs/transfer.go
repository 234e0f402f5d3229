// Package jobs has the commands for what comes before word alignment and after it.
package jobs

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

type transferFlags struct {
	in                flagset.Corpus
	out               cli.Output
	how               hornalign.Transfer
	model, dictionary string
	threads           int
}

// Transfer returns the command of that name.
func Transfer() *cobra.Command {
	var f transferFlags
	cmd := &cobra.Command{
		Use:   "transfer {SOURCE TARGET | MEMORY}",
		Short: "Carry labels or inline tags into a translation",
		Long: `Print the target with the labels of the source, in the source's format: BIO or other
columns, CoNLL-U with labels in MISC, or JSON Lines with spans. The target has a
sentence a line, or is CoNLL-U.

With --markup both have a segment a line, and the target's own bytes are printed with
the source's XML or HTML tags put in. A MEMORY is TMX or XLIFF, and is printed whole,
with the tags of its targets filled in.

It trains on the files. A span that cannot be placed gets a warning with its line.`,
		Example: `  hornalign transfer source.bio target.txt > target.bio
  hornalign transfer --markup source.txt target.txt --corpus more.en-fr
  hornalign transfer job.xlf --model en-fr.model -o tagged.xlf`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 1 || len(args) > 2 {
				return cli.Usagef("give the source, then the target; or one file of TMX or XLIFF; got %d", len(args))
			}
			return nil
		},
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.how.Markup, "markup", false, "the source has inline tags, and not labels")
	flags.StringArrayVar(&f.how.More, "corpus", nil, "train on the corpus in `FILE` too; give it twice for two sides")
	flags.StringVar(&f.dictionary, "dictionary", "", flagset.DictionaryUsage)
	flags.StringVar(&f.model, "model", "", flagset.ModelUsage)
	flags.StringVar(&f.how.Links, "links", "", "take the links in `FILE`, and train nothing")
	for _, training := range [...]string{"corpus", "dictionary"} {
		cmd.MarkFlagsMutuallyExclusive(training, "model", "links")
	}
	f.in.RegisterText(cmd)
	f.in.RegisterOneBased(cmd)
	f.out.Register(cmd)
	cli.Threads(cmd, &f.threads)
	return cmd
}

func (f *transferFlags) run(cmd *cobra.Command, args []string) (err error) {
	if len(f.how.More) > 2 {
		return cli.Usagef("--corpus takes one file, or two: source, then target")
	}
	f.how.Raw, _ = cmd.Flags().GetBool("tokenize") // the flag exists
	if f.dictionary != "" {
		f.how.Dictionary, err = f.in.Files(cmd).Dictionary(f.dictionary)
	}
	if f.model != "" {
		if f.how.Model, err = f.in.ReadModel(cmd, f.model); err == nil {
			defer func() { err = errors.Join(err, f.how.Model.Close()) }()
		}
	}
	if err != nil {
		return err
	}
	return f.in.WithReader(cmd, func(reader hornalign.Reader) error {
		return f.out.Write(cmd, func(w io.Writer) error { return reader.Transfer(cmd.Context(), w, f.how, args...) })
	})
}
