package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

type projectCommand struct {
	in         flagset.Corpus
	out        cli.Output
	anchors    flagset.Anchors
	rules      string
	raw        bool
	inferences int
}

func newProjectCommand() *cobra.Command {
	p := projectCommand{inferences: projector.DefaultInferenceLimit}
	cmd := &cobra.Command{
		Use:   "project CORPUS --rules RULES.pl",
		Short: "Align a parsed bitext by a file of rules",
		Long: `Print the anchors, and the links that the rules project from them. The most
precise rule chooses first, and a word gets one link. New links are anchors in
their turn, until nothing changes. A link of must_align/2 is always made, and
one of never_align/2 never is.

The rules may be any Prolog that defines alignment/2. They see one pair at a
time, and can neither open files nor halt.

` + flagset.CorpusHelp,
		Example: `  hornalign project en.conllu fr.conllu --rules rules.pl -o links
  hornalign project en.conllu fr.conllu --rules rules.pl --anchors anchors --raw`,
		Args: flagset.CorpusArgs,
		RunE: p.run,
	}
	p.in.Register(cmd)
	p.in.RegisterOneBased(cmd)
	p.out.Register(cmd)
	p.anchors.Register(cmd)
	cmd.Flags().StringVar(&p.rules, "rules", "", "the rule `FILE`, learned or written by hand")
	cmd.Flags().BoolVar(&p.raw, "raw", false, "print just the solutions of alignment/2: one round, nothing settled")
	cli.Count(cmd, &p.inferences, "inference-limit", "stop if the rules take over N inferences in one round on one pair")
	return cmd
}

func (p *projectCommand) run(cmd *cobra.Command, args []string) error {
	if p.rules == "" {
		return cli.Usagef("give the rule file with --rules; 'hornalign learn' writes one")
	}
	set, err := p.in.Files(cmd).Rules(p.rules)
	if err != nil {
		return err
	}
	if len(set.Rules) == 0 {
		cli.Warnf(cmd, "%s has no clause of alignment/2, so nothing is projected", set.Name)
	}
	compiled, err := projector.New(cmd.Context(), set, projector.Options{InferenceLimit: int64(p.inferences)})
	if err != nil {
		return err
	}
	if set.Weighted() && !p.raw {
		cli.Warnf(cmd, "%s is a weighted theory, of which a projection takes only the rules that are mostly right; 'align --rules' weighs them all", set.Name)
	}
	first, checker := 0, rules.NewChecker(set)
	err = p.out.Write(cmd, func(w io.Writer) error {
		warned := set.Weighted() // a theory may be one for text
		return p.anchors.Stream(cmd, &p.in, args, func(batch bitext.Corpus, anchors []bitext.Links) error {
			if err := rules.CheckTrees(batch); err != nil && !warned {
				warned = true
				cli.Warnf(cmd, "%v", err)
			}
			for _, pair := range batch {
				checker.Observe(pair)
			}
			links, err := compiled.Links(cmd.Context(), first, batch, anchors, p.raw, p.anchors.Threads)
			if first += len(batch); err != nil {
				return err
			}
			return cli.WriteLines(w, links)
		})
	})
	if err == nil {
		cli.Warn(cmd, checker.Warnings()...)
	}
	return err
}
