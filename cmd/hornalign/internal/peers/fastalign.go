// Package peers has the commands that take the place of other programs, with their flags and their output.
package peers

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/parsers"
)

// Add adds the commands. If the program was started under the name of one, its arguments go to that.
func Add(root *cobra.Command, group string) {
	for _, cmd := range [...]*cobra.Command{newFastAlign(), newAtools()} {
		cmd.GroupID = group
		if root.AddCommand(cmd); strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == cmd.Name() {
			root.SetArgs(append([]string{cmd.Name()}, os.Args[1:]...))
		}
	}
}

type fastAlign struct {
	model        diagonal.FastAlign
	in           flagset.Input
	input, force string
	table        string
	beam         float64
	scores       bool
}

func newFastAlign() *cobra.Command {
	var f fastAlign
	cmd := &cobra.Command{
		Use:   "fast_align -i CORPUS",
		Short: "Align as fast_align does, with its flags and its output",
		Long: `Align in one direction by the model of fast_align, for scripts that were written for it.
A link to this program under the name fast_align does the same. 'hornalign align' gives
far better links, in both directions at once.`,
		Example: `  hornalign fast_align -i corpus -d -o -v > forward
  hornalign fast_align -i corpus -d -o -v -r > reverse`,
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	flags, m := cmd.Flags(), &f.model
	flags.StringVarP(&f.input, "input", "i", "", "the corpus `FILE`")
	flags.BoolVarP(&m.Reverse, "reverse", "r", false, "give each source word one link, and not each target word")
	flags.BoolVarP(&m.FavorDiagonal, "favor_diagonal", "d", false, "favour links near the diagonal")
	flags.BoolVarP(&m.OptimizeTension, "optimize_tension", "o", false, "fit how strongly")
	flags.BoolVarP(&m.VariationalBayes, "variational_bayes", "v", false, "put a sparse prior on translations")
	flags.BoolVarP(&m.NoNullWord, "no_null_word", "N", false, "link every word")
	flags.IntVarP(&m.Iterations, "iterations", "I", 5, "`N` passes, of which the last aligns")
	flags.Float64VarP(&m.Tension, "diagonal_tension", "T", 4, "the `STRENGTH` of the diagonal at the start; implies -d")
	flags.Float64VarP(&m.NullPrior, "p0", "q", 0.08, "the `PRIOR` of having no link")
	flags.Float64VarP(&m.Alpha, "alpha", "a", 0.01, "the sparse `PRIOR`")
	flags.BoolVarP(&f.scores, "print_scores", "s", false, "follow the links with ||| and the pair's log probability")
	flags.StringVarP(&f.table, "conditional_probabilities", "p", "", "write the table of translations to `FILE`")
	flags.Float64VarP(&f.beam, "beam_threshold", "t", -4, "how unlikely a translation in it may be, as a `FACTOR` on the log of the best")
	flags.StringVarP(&f.force, "force_align", "f", "", "align by the table in `FILE`, and train nothing")
	flags.Float64VarP(&m.LengthRatio, "mean_srclen_multiplier", "m", 1, "with -f, the usual `RATIO` of the lengths")
	flags.IntP("thread_buffer_size", "b", 0, "is accepted, and has no effect")
	cli.MarkOutput(cmd, "conditional_probabilities")
	cli.Require(cmd, "input")
	return cmd
}

func (f *fastAlign) run(cmd *cobra.Command, _ []string) error {
	f.model.FavorDiagonal = f.model.FavorDiagonal || cmd.Flags().Changed("diagonal_tension")
	files := f.in.Files(cmd)
	if f.force != "" {
		if err := files.File(f.force, f.model.ReadTable); err != nil {
			return err
		}
		return f.alignByTable(cmd)
	}
	corpus, err := files.Corpus(cmd.Context(), f.input)
	if err == nil {
		err = f.model.Train(cmd.Context(), corpus, 0)
	}
	if err == nil && f.table != "" {
		err = cli.Output(f.table).Write(cmd, func(w io.Writer) error { return f.model.WriteTable(w, f.beam) })
	}
	if err != nil {
		return err
	}
	// force_align.py reads these two lines.
	cmd.PrintErrf("expected target length = source length * %.6g\n     final tension: %.6g\n", f.model.LengthRatio, f.model.Tension)
	return cli.Output("").Write(cmd, func(w io.Writer) (err error) {
		for at := 0; at < len(corpus) && err == nil; at++ {
			links, score := f.model.Align(corpus[at])
			line := bitext.Links(links).String()
			if f.scores {
				line += fmt.Sprintf(" ||| %.6g", score)
			}
			_, err = io.WriteString(w, line+"\n")
		}
		return err
	})
}

// alignByTable answers each line as it arrives.
func (f *fastAlign) alignByTable(cmd *cobra.Command) error {
	total := 0.0
	err := f.in.Files(cmd).Each(cmd.Context(), []string{f.input}, func(record parsers.Record) error {
		links, score := f.model.Align(record.Pair)
		total += score
		parts := slices.Concat(record.Pair.Source.Words, []string{"|||"}, record.Pair.Target.Words, []string{"|||"}, strings.Fields(bitext.Links(links).String()))
		_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s ||| %.6g\n", strings.Join(parts, " "), score)
		return err
	})
	if err == nil {
		cmd.PrintErrf("TOTAL LOG PROB %.6g\n", total)
	}
	return err
}
