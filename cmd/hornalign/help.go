package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

// methodTopics has a page of help for each method, and one that lists them.
func methodTopics() (topics []cli.Topic) {
	list, align := "The methods of 'align --method'. 'hornalign help METHOD' has the flags of each.\n", newAlignCommand()
	for _, method := range hornalign.Methods() {
		var own cobra.Command
		var ownFlags, sharedFlags []*pflag.Flag
		for _, setting := range method.Settings {
			cli.Setting(&own, setting, nil)
			ownFlags = append(ownFlags, own.Flag(setting.Name))
		}
		if method.Name == "rules" {
			ownFlags = append(ownFlags, align.Flag("anchors"))
		}
		for _, flag := range flagset.Of(method.Takes...) {
			sharedFlags = append(sharedFlags, align.Flag(flag))
		}
		list += fmt.Sprintf("\n  %-11s %s", method.Name, method.Summary)
		topics = append(topics, cli.Topic{Name: method.Name, Text: fmt.Sprintf("The method %[1]s: %[2]s\n\nUsage:\n  hornalign align CORPUS --method %[1]s [flags]", method.Name, method.Summary) +
			cli.FlagHelp("Its own flags", ownFlags) + cli.FlagHelp("Flags that it shares with some others", sharedFlags)})
	}
	return append(topics, cli.Topic{Name: "methods", Text: list})
}
