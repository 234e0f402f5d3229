// Hornalign aligns the words of a bitext, and induces the syntactic rules
// behind the links as Horn clauses.
//
// It parses flags and prints. All else is in packages that any program can use,
// starting from github.com/hornalign/hornalign.
package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/jobs"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/peers"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/toplevel"
)

func main() {
	cobra.EnableCommandSorting = false // the help lists commands in the order of use
	cli.Main(newRootCommand())
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "hornalign",
		Short: "Align the words of a bitext, and learn the rules behind the links",
		Example: `  hornalign example demo
  hornalign align demo/en-fr/en.conllu demo/en-fr/fr.conllu --save-rules rules.pl
  hornalign explain demo/en-fr/en.conllu demo/en-fr/fr.conllu --pair 3`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addGroup := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, cmd := range commands {
			cmd.GroupID = title
		}
		root.AddCommand(commands...)
	}
	addGroup("Start here", newExampleCommand(), newAlignCommand())
	addGroup("See what was learned", newServeCommand(), newExplainCommand(), newReportCommand(), newRulesCommand(), newCurveCommand())
	addGroup("Rules, step by step", newAnchorsCommand(), newFactsCommand(), newLearnCommand(), newProjectCommand())
	addGroup("Score and use links", jobs.Transfer(), newEvalCommand(), newCompareCommand(), newSymmetrizeCommand(), newPhrasesCommand(), newLexiconCommand())
	addGroup("Prepare a corpus", jobs.Sentences(), newParserCommand(), newConvertCommand())
	addGroup("Logic programming", toplevel.Command(), newInduceCommand())
	const standIns = "In place of other programs"
	addGroup(standIns)
	peers.Add(root, standIns)
	root.AddCommand(newStepCommand(), newManCommand(), newVersionCommand())
	addCompletionCommand(root)
	cli.SetHelp(root, methodTopics)
	for _, cmd := range root.Commands() {
		if cmd.HasSubCommands() {
			cmd.Args, cmd.RunE = cobra.NoArgs, askForSubcommand
		}
	}
	return root
}

// addCompletionCommand adds cobra's own command, with an example for each shell.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	completion, _, _ := root.Find([]string{"completion"}) // just added
	for _, shell := range completion.Commands() {
		shell.Example = "  " + shell.CommandPath() + " > hornalign." + shell.Name()
	}
}

// askForSubcommand makes a missing subcommand wrong usage; cobra would print the help and succeed.
func askForSubcommand(cmd *cobra.Command, _ []string) error {
	var names []string
	for _, subcommand := range cmd.Commands() {
		names = append(names, subcommand.Name())
	}
	return cli.Usagef("give a subcommand: %s", strings.Join(names, ", "))
}
