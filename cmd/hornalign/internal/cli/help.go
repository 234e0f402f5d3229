package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// groups has the headings under which every command lists its flags, after those that are its own.
var groups = []struct {
	title string
	flags []string
}{
	{"Output", []string{"output", "format", "json", "csv", "save", "save-rules"}},
	{"Input", []string{"encoding", "skip-bad", "one-based", "columns", "languages", "tokenize", "source-parser", "target-parser", "parser-timeout", "save-source", "save-target"}},
	{"Large corpora", []string{"on-disk", "checkpoint", "shard-pairs", "engine", "sshlogin", "engine-option"}},
}

const elsewhereAnnotation = "hornalign_help_elsewhere"

// ListElsewhere leaves a flag out of a command's help, though not out of its man page or its completions.
func ListElsewhere(cmd *cobra.Command, flag string) {
	_ = cmd.Flags().SetAnnotation(flag, elsewhereAnnotation, nil) // the flag exists
}

// FlagHelp lists some flags under a heading, in their order.
func FlagHelp(title string, flags []*pflag.Flag) string {
	if len(flags) == 0 {
		return ""
	}
	set := pflag.NewFlagSet(title, pflag.ContinueOnError)
	set.SortFlags = false
	for _, flag := range flags {
		set.AddFlag(flag)
	}
	return "\n\n" + title + ":\n" + strings.TrimRight(set.FlagUsages(), "\n")
}

func groupedFlags(cmd *cobra.Command) string {
	var own []*pflag.Flag
	var text string
	var grouped []string
	for _, group := range groups {
		var flags []*pflag.Flag
		for _, name := range group.flags {
			if flag := cmd.Flags().Lookup(name); flag != nil {
				flags = append(flags, flag)
			}
		}
		text, grouped = text+FlagHelp(group.title, flags), append(grouped, group.flags...)
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, elsewhere := flag.Annotations[elsewhereAnnotation]; !elsewhere && !slices.Contains(grouped, flag.Name) {
			own = append(own, flag)
		}
	})
	return FlagHelp("Flags", own) + text
}

// Topic is a page of help that is not a command's.
type Topic struct{ Name, Text string }

// SetHelp has every command list its flags in groups, and adds a command help that knows
// some topics too. A name may be both a command and a topic. An unknown one is wrong usage.
func SetHelp(root *cobra.Command, topics func() []Topic) {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), "\n\nFlags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{groupedFlags .}}", 1))
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"}) // just added
	help.Use, help.Short, help.Long = "help [COMMAND | METHOD]", "Help about a command or a method", ""
	help.Example = "  hornalign help align\n  hornalign help methods\n  hornalign help maxent"
	help.Run, help.RunE = nil, func(_ *cobra.Command, args []string) error {
		all := topics()
		topic := slices.IndexFunc(all, func(t Topic) bool { return t.Name == strings.Join(args, " ") })
		cmd, rest, err := root.Find(args)
		switch {
		case err == nil && len(rest) == 0:
			cmd.InitDefaultHelpFlag()
			cmd.InitDefaultVersionFlag()
			if err := cmd.Help(); err != nil || topic < 0 {
				return err
			}
			all[topic].Text = "\n" + all[topic].Text
		case topic < 0:
			return Usagef("there is no command or method %q; 'hornalign help' and 'hornalign help methods' list them", strings.Join(args, " "))
		}
		_, err = fmt.Fprintln(root.OutOrStdout(), all[topic].Text)
		return err
	}
}
