package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
)

type explainCommand struct {
	flagset.Inspector
	pair    int
	links   []bitext.Link
	reasons int
}

func newExplainCommand() *cobra.Command {
	var e explainCommand
	cmd := &cobra.Command{
		Use:   "explain CORPUS --pair N",
		Short: "Show why a pair has its links",
		Long: `Draw the two trees of a pair, and say for each link what decides it: how far the
words, the position and each rule moved it, and whether it would stand without the
rule. With --link, say why one link was made, or why not. Pairs and words count from 0.

` + flagset.InspectorHelp + "\n\n" + flagset.CorpusHelp,
		Example: `  hornalign explain en.conllu fr.conllu --pair 1
  hornalign explain en.conllu fr.conllu --pair 1 --link 4-7 --method guided --rules rules.pl`,
		Args: flagset.CorpusArgs,
		RunE: e.run,
	}
	e.Register(cmd)
	cli.Whole(cmd, &e.pair, 0, "pair", "the pair to explain, from 0")
	cli.Func(cmd, "link", "I-J", "", "explain only this link, made or not; may be repeated", e.addLink)
	cli.Count(cmd, &e.reasons, "reasons", "show N rules at most for a link (default 1, or 5 with --link)")
	e.Out.Register(cmd)
	return cmd
}

func (e *explainCommand) addLink(text string) error {
	first, second, _ := strings.Cut(text, "-")
	source, sourceErr := strconv.ParseUint(first, 10, 31)
	target, targetErr := strconv.ParseUint(second, 10, 31)
	if sourceErr != nil || targetErr != nil {
		return errors.New("give the positions of a source word and a target word, as in 3-4")
	}
	e.links = append(e.links, bitext.Link{Source: int(source), Target: int(target)})
	return nil
}

func (e *explainCommand) run(cmd *cobra.Command, args []string) error {
	if !cmd.Flags().Changed("pair") {
		return cli.Usagef("say which pair to explain with --pair, from 0")
	}
	dataset, err := e.Open(cmd, args)
	if err == nil {
		err = dataset.CheckPair(e.pair, e.links)
	}
	if err != nil {
		return err
	}
	inspector, err := e.Inspect(cmd, dataset)
	if err != nil {
		return err
	}
	brief := e.reasons == 0 && len(e.links) == 0
	if e.reasons == 0 {
		if e.reasons = 1; len(e.links) > 0 {
			e.reasons = 5
		}
	}
	explanation, err := listing.Explain(cmd.Context(), inspector, e.pair, e.links, e.reasons)
	if err != nil {
		return err
	}
	explanation.Brief = brief
	return e.Out.Print(cmd, explanation)
}
