package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/workbench"
)

type reportCommand struct {
	studyFlags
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

` + studyHelp + "\n\n" + corpusHelp,
		Example: `  hornalign report en.conllu fr.conllu --gold gold -o report.html
  hornalign report en.conllu fr.conllu --rules rules.pl --compare guided --links other.links -o report.html`,
		Args: corpusArgs,
		RunE: r.run,
	}
	r.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&r.title, "title", "", "`TEXT` at the top of the page (default: the names of the corpus files)")
	addCountFlag(cmd, &r.mostPairs, "max-pairs", "show N pairs at most (default 3000, or fewer if they are long)")
	flags.StringSliceVar(&r.compare, "compare", []string{"guided", "rules", "hmm", "diagonal"}, "`METHODS` to show side by side, or none")
	flags.StringArrayVar(&r.links, "links", nil, "also show the `LINKS` of another aligner; may be repeated")
	flags.BoolVar(&r.noCurve, "no-curve", false, "leave out the learning curve")
	return cmd
}

// compared returns the methods that --compare names.
func (r *reportCommand) compared() (chosen []method, err error) {
	methods, names := selfSufficientMethods()
	for _, name := range r.compare {
		if m, ok := methods[name]; ok {
			chosen = append(chosen, m)
		} else if name != "none" {
			return nil, usagef("--compare takes none, or some of %s; got %q", strings.Join(names, ", "), name)
		}
	}
	return chosen, nil
}

func (r *reportCommand) run(cmd *cobra.Command, args []string) error {
	methods, err := r.compared()
	if err != nil {
		return err
	}
	if err := r.check(cmd); err != nil {
		return err
	}
	bench, err := r.readBench(cmd, args)
	if err != nil {
		return err
	}
	page := workbench.Report{Title: r.titleOf(args)}
	for _, path := range r.links {
		links, err := r.in.readLinks(cmd, path, bench.Corpus)
		if err != nil {
			return err
		}
		page.Others = append(page.Others, workbench.Method{Name: filepath.Base(path), Links: links})
	}
	if page.Study, err = r.study(cmd, bench); err != nil {
		return err
	}
	if page.Shown = workbench.Sample(page.Study, r.mostPairs); len(page.Shown) < len(bench.Corpus) {
		warn(cmd, "the report shows a sample of %d of the %d pairs; --max-pairs changes that", len(page.Shown), len(bench.Corpus))
	}
	if err := r.addMethods(cmd, &page, methods); err != nil {
		return err
	}
	if page.Curve, err = r.curve(cmd, bench); err != nil {
		return err
	}
	return r.out.write(cmd, func(w io.Writer) error { return page.Write(cmd.Context(), w) })
}

func (r *reportCommand) titleOf(paths []string) string {
	if r.title != "" {
		return r.title
	}
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return strings.Join(names, " – ")
}

// addMethods trains the other methods. One that cannot run on this corpus is left out, unless it was asked for.
func (r *reportCommand) addMethods(cmd *cobra.Command, page *workbench.Report, methods []method) error {
	t := r.training(cmd, page.Study.Corpus)
	t.progress = newProgress(cmd)
	if !cmd.Flags().Changed("compare") {
		methods = slices.DeleteFunc(methods, func(m method) bool {
			return m.name == page.Study.Aligner.Name || m.check != nil && m.check(t) != nil
		})
	}
	for _, m := range methods {
		model, err := trainChecked(cmd.Context(), m, t)
		if err == nil {
			err = page.Compare(cmd.Context(), m.name, model)
		}
		if err != nil {
			return fmt.Errorf("method %s: %w", m.name, err)
		}
	}
	return nil
}

func (r *reportCommand) curve(cmd *cobra.Command, bench *inspect.Bench) ([]inspect.Point, error) {
	if parsed := rules.CheckTrees(bench.Corpus) == nil; r.noCurve || len(bench.Reference.Gold) == 0 || !parsed {
		return nil, nil
	}
	if err := r.anchor(cmd, bench); err != nil {
		return nil, err
	}
	return bench.Induction(r.options(cmd)).Curve(cmd.Context(), nil, newProgress(cmd))
}
