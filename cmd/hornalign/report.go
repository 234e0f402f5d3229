package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/workbench"
)

type reportCommand struct {
	flagset.Inspector
	title     string
	mostPairs int
	compare   []string
	links     []string
	noCurve   bool
}

func newReportCommand() *cobra.Command {
	var r reportCommand
	cmd := &cobra.Command{
		Use:   "report CORPUS -o FILE.html",
		Short: "Write one HTML page of the rules, the pairs and the errors",
		Long: `Write one HTML file that works offline: the rules, each pair with its trees and
the reasons for its links, and other methods side by side. With --gold it adds
the errors by cause, and the learning curve. A long corpus is sampled.

` + flagset.InspectorHelp + "\n\n" + flagset.CorpusHelp,
		Example: `  hornalign report en.conllu fr.conllu --gold gold -o report.html
  hornalign report en.conllu fr.conllu --rules rules.pl --compare guided --links other.links -o report.html`,
		Args: flagset.CorpusArgs,
		RunE: r.run,
	}
	r.Register(cmd)
	r.Out.Output.Register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&r.title, "title", "", "`TEXT` at the top of the page (default: the names of the corpus files)")
	cli.Count(cmd, &r.mostPairs, "max-pairs", "show N pairs at most (default 3000, or fewer if they are long)")
	flags.StringSliceVar(&r.compare, "compare", []string{"guided", "rules", "hmm", "diagonal"}, "`METHODS` to show side by side, or none")
	flags.StringArrayVar(&r.links, "links", nil, "also show the `LINKS` of another aligner; may be repeated")
	flags.BoolVar(&r.noCurve, "no-curve", false, "leave out the learning curve")
	return cmd
}

func (r *reportCommand) run(cmd *cobra.Command, args []string) error {
	r.compare = slices.DeleteFunc(r.compare, func(name string) bool { return name == "none" })
	for _, name := range r.compare {
		if names := flagset.MethodNames(flagset.IsSelfSufficient); !slices.Contains(names, name) {
			return cli.Usagef("--compare takes none, or some of %s; got %q", strings.Join(names, ", "), name)
		}
	}
	dataset, err := r.Open(cmd, args)
	if err != nil {
		return err
	}
	page := workbench.Report{Title: cmp.Or(r.title, titleOf(args))}
	for _, path := range r.links {
		links, err := r.In.ReadLinks(cmd, path, dataset.Corpus)
		if err != nil {
			return err
		}
		page.Others = append(page.Others, workbench.Method{Name: filepath.Base(path), Links: links})
	}
	if page.Inspector, err = r.Inspect(cmd, dataset); err != nil {
		return err
	}
	if page.Shown = workbench.Sample(page.Inspector, r.mostPairs); len(page.Shown) < len(dataset.Corpus) {
		cli.Warnf(cmd, "the report shows a sample of %d of the %d pairs; --max-pairs changes that", len(page.Shown), len(dataset.Corpus))
	}
	if err := r.addMethods(cmd, &page); err != nil {
		return err
	}
	if !r.noCurve && len(dataset.Reference.Gold) > 0 && rules.CheckTrees(dataset.Corpus) == nil {
		if page.Curve, err = r.RuleCurve(cmd, dataset, nil); err != nil {
			return err
		}
	}
	return r.Out.Write(cmd, func(w io.Writer) error { return page.Write(cmd.Context(), w) })
}

func titleOf(paths []string) string {
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return strings.Join(names, " – ")
}

// addMethods trains the other methods. One that cannot run on this corpus is left out, unless it was asked for.
func (r *reportCommand) addMethods(cmd *cobra.Command, page *workbench.Report) error {
	for _, name := range r.compare {
		if name == page.Inspector.Method && !cmd.Flags().Changed("compare") {
			continue
		}
		model, err := hornalign.Train(cmd.Context(), name, page.Inspector.Corpus, r.Training(cmd))
		if err == nil {
			err = page.Compare(cmd.Context(), name, model)
		}
		if err != nil && (cmd.Flags().Changed("compare") || !errors.Is(err, rules.ErrNoTrees)) {
			return fmt.Errorf("method %s: %w", name, err)
		}
	}
	return nil
}
