package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func newServeCommand() *cobra.Command {
	var f flagset.Workbench
	cmd := &cobra.Command{
		Use:   "serve CORPUS [--rules FILE] [--gold FILE] [--port N]",
		Short: "Edit rules, correct links and ask queries in a browser",
		Long: `Train guided on the corpus, and print the address of the workbench. There you edit
a clause and see the links that it gains and loses, correct links, get clauses
proposed, and ask Prolog queries. It listens on this machine only, until Ctrl-C.

Each change is saved at once in --rules and --gold, which 'align' reads. A file that
does not exist is written at its first change; the rules then start as induced ones.

` + flagset.CorpusHelp,
		Example: `  hornalign serve en.conllu fr.conllu --rules theory.pl --gold corrected`,
		Args:    flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			server, err := f.Listen(cmd, args, titleOf(args))
			if err != nil {
				return err
			}
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), server.Address()); err != nil {
				return err
			}
			return server.Serve(cmd.Context())
		},
	}
	f.Register(cmd)
	return cmd
}
