package toplevel

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/prolog"
)

type prologFlags struct {
	in      flagset.Corpus
	anchors flagset.Anchors
	corpus  []string
	goals   []string
	dialect flagset.Dialect
}

// Command returns the command prolog.
func Command() *cobra.Command {
	var f prologFlags
	cmd := &cobra.Command{
		Use:   "prolog [FILE...] [-- ARGUMENT...]",
		Short: "Query Prolog programs and the facts of a corpus",
		Long: `Consult the files, then answer queries; or, with -g, run a goal and exit.

  ;                  the next solution (Enter: no more)
  Tab, Up            complete a predicate's name, recall a line
  Ctrl-C             stop the query
  why(Goal).         print a proof
  trace, Goal.       step through: Enter creeps, s skips, l leaps, a aborts
  listing(Name).     print a predicate
  help.              list the other commands: make, spy, [user]
  halt.              leave, as Ctrl-D does

The files are trusted: they may open files and halt. The arguments are the flag argv.`,
		Example: `  hornalign prolog rules.pl --corpus en.conllu --corpus fr.conllu
  hornalign prolog facts.pl rules.pl -g 'alignment(s0_1, T), why(alignment(s0_1, T))'`,
		RunE: func(cmd *cobra.Command, files []string) error {
			err := f.run(cmd, files)
			if halt, ok := errors.AsType[*prolog.Halt](err); ok {
				return cli.ExitStatus(halt.Status)
			}
			return err
		},
	}
	cmd.Flags().StringArrayVarP(&f.goals, "goal", "g", nil, "run `GOAL` and exit, with status 1 if it fails; may be given many times")
	cmd.Flags().StringArrayVar(&f.corpus, "corpus", nil, "load the facts of the corpus in `FILE`; give it twice for source and target")
	cli.Choice(cmd, &f.dialect, "dialect", "follow SWI-Prolog's strings, lists and flags, or refuse what ISO does", flagset.OwnDialect, flagset.SWIDialect, flagset.ISODialect)
	f.in.Register(cmd)
	f.in.RegisterOneBased(cmd)
	f.anchors.Register(cmd)
	return cmd
}

func (f *prologFlags) run(cmd *cobra.Command, args []string) error {
	defer cli.TuneForGarbage()()
	files, arguments := splitArguments(args, cmd.ArgsLenAtDash())
	if len(f.corpus) == 1 && len(files) > 0 && strings.Contains(filepath.Base(files[len(files)-1]), ".conll") {
		f.corpus, files = append(f.corpus, files[len(files)-1]), files[:len(files)-1] // --corpus en.conllu fr.conllu
	}
	session, err := newSession(options{
		Input: cmd.InOrStdin(), Output: cmd.OutOrStdout(), Errors: cmd.ErrOrStderr(), History: historyPath(), Decode: f.in.Decoder(cmd),
		Dialect: map[flagset.Dialect]prolog.Dialect{flagset.SWIDialect: prolog.SWI, flagset.ISODialect: prolog.ISO}[f.dialect], Arguments: arguments,
	})
	if err != nil {
		return err
	}
	if err := f.loadCorpus(cmd, session); err != nil {
		return err
	}
	for _, path := range files {
		text, err := f.in.Files(cmd).Text(path)
		if err != nil {
			return err
		}
		if err := session.Consult(cmd.Context(), text, path, len(f.goals) == 0); err != nil {
			return err
		}
	}
	if len(f.goals) == 0 {
		if session.Interactive() {
			return session.Run(cmd.Context(), cli.TakeInterrupts(cmd.Context()))
		}
		return session.Run(cmd.Context(), nil)
	}
	for _, goal := range f.goals {
		if err := session.Prove(cmd.Context(), goal); err != nil {
			return err
		}
	}
	return nil
}

// splitArguments tells the files from what is for the program. If none stands before
// the dashes, those after them are files for as long as they exist.
func splitArguments(args []string, dashes int) (files, arguments []string) {
	if dashes < 0 {
		return args, nil
	}
	if dashes == 0 {
		dashes = slices.IndexFunc(append(slices.Clip(args), ""), func(arg string) bool {
			_, err := os.Stat(arg)
			return err != nil
		})
	}
	return args[:dashes], args[dashes:]
}

func (f *prologFlags) loadCorpus(cmd *cobra.Command, s *session) error {
	if len(f.corpus) == 0 {
		if f.anchors.Path != "" {
			return cli.Usagef("--anchors needs --corpus")
		}
		return nil
	}
	if err := flagset.CorpusArgs(cmd, f.corpus); err != nil {
		return err
	}
	if err := s.DeclareFacts(cmd.Context()); err != nil {
		return err
	}
	return f.anchors.Stream(cmd, &f.in, f.corpus, s.AddFacts)
}

// historyPath is "" if the user has no folder for it.
func historyPath() string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "hornalign", "prolog_history")
}
