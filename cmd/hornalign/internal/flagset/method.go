package flagset

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
)

// theoryFlags give guided the user's clauses.
type theoryFlags struct{ rules, addRules, background string }

func (f *theoryFlags) register(cmd *cobra.Command, rulesUsage string) {
	cmd.Flags().StringVar(&f.rules, "rules", "", rulesUsage)
	cmd.Flags().StringVar(&f.addRules, "add-rules", "", "use the clauses in `FILE` beside the induced ones")
	cmd.Flags().StringVar(&f.background, "background", "", "induce with the predicates and modes of a Prolog `FILE` too")
}

func (f *theoryFlags) read(cmd *cobra.Command, files hornalign.Reader, options *hornalign.Options) (err error) {
	if options.OnlyRules = f.rules != ""; options.OnlyRules {
		err = cli.Refuse(cmd, "does not go with --rules, which induces nothing; put all the clauses in one file, or use --add-rules alone", "add-rules", "background")
	}
	if noRules, _ := strconv.ParseBool(options.Settings["no-rules"]); err == nil && noRules {
		err = cli.Refuse(cmd, "does not go with --no-rules; leave one out", Of(aligners.RulesOption)...)
	}
	if path := f.rules + f.addRules; err == nil && path != "" {
		options.Rules, err = files.Rules(path)
	}
	if err == nil && f.background != "" {
		options.Background, err = files.Background(f.background)
	}
	return err
}

// GiveRules gives a saved model the clauses of the options, if there are any.
func GiveRules(cmd *cobra.Command, model *hornalign.Model, path string, options hornalign.Options) error {
	set := options.Rules
	if set == nil {
		return nil
	}
	if !options.OnlyRules {
		set = set.Beside(model.Rules())
	}
	err := model.SetRules(cmd.Context(), set)
	if errors.Is(err, hornalign.ErrNoTheory) {
		return fmt.Errorf("%s is %w", path, err)
	}
	return err
}

// Of returns the flags that stand for some options.
func Of(options ...aligners.Option) (flags []string) {
	further := map[aligners.Option][]string{aligners.GoldOption: {"judged"}, aligners.RulesOption: {"add-rules", "background"}}
	for _, option := range options {
		flags = append(append(flags, option), further[option]...)
	}
	return flags
}

// DictionaryUsage is that of --dictionary.
const DictionaryUsage = "bilingual dictionary `FILE`: a table, or FreeDict"

// Method chooses a method, and says how to train it.
type Method struct {
	Gold
	theory           theoryFlags
	Name, dictionary string
	threshold        float64
	Options          hornalign.Options
	// owners lists the methods that take each flag that says how to train.
	owners map[string][]string
}

// Register adds the flags of every method.
func (f *Method) Register(cmd *cobra.Command) {
	f.Options.Settings, f.owners = map[string]string{}, map[string][]string{"anchors": {"rules"}}
	var names []string
	for _, method := range hornalign.Methods() {
		names = append(names, method.Name)
		flags := Of(method.Takes...)
		for _, setting := range method.Settings {
			if flags = append(flags, setting.Name); f.owners[setting.Name] == nil {
				cli.Setting(cmd, setting, f.Options.Settings)
				cli.ListElsewhere(cmd, setting.Name)
			}
		}
		for _, flag := range flags {
			f.owners[flag] = append(f.owners[flag], method.Name)
		}
	}
	f.Name = names[0]
	cli.Choice(cmd, &f.Name, "method", "", names...)
	cmd.Flag("method").Usage = "how to align"
	f.RegisterGold(cmd, "known `LINKS` to learn from, a line for each pair; a blank line is not annotated")
	f.theory.register(cmd, "use exactly the clauses in `FILE`, and induce none; also with --model")
	cmd.Flags().StringVar(&f.dictionary, "dictionary", "", DictionaryUsage)
	cli.Share(cmd, &f.threshold, "threshold", "least confidence of a link: higher is more precise, lower finds more")
	cli.Threads(cmd, &f.Options.Threads)
	cli.Preset(cmd, &f.Options.Paper)
	cli.Count(cmd, &f.Options.Iterations, "iterations", "rounds of training")
	cli.Count(cmd, &f.Options.Beam, "beam", "width of the search")
	for _, flag := range [...]string{"preset", "iterations", "beam"} {
		cli.ListElsewhere(cmd, flag)
	}
}

// Chosen returns the method, and refuses a flag that it would ignore.
func (f *Method) Chosen(cmd *cobra.Command) (aligners.Method, error) {
	method, err := hornalign.MethodNamed(f.Name)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch owners, owned := f.owners[flag.Name]; {
		case !owned || slices.Contains(owners, f.Name):
		case flag.Name == "preset":
			cli.Warnf(cmd, "--method %s has no preset, so --preset paper changes nothing", f.Name)
		default:
			err = cli.Usagef("--%s is for --method %s, not %s", flag.Name, strings.Join(owners, ", "), f.Name)
		}
	})
	if err == nil && method.Supervised && f.GoldPath == "" {
		err = cli.Usagef("--method %s learns from known links; give them with --gold", f.Name)
	}
	return method, err
}

// RefuseTraining refuses the flags that a saved model has already settled.
// One that is being updated takes gold.
func (f *Method) RefuseTraining(cmd *cobra.Command, update bool) error {
	if gold := Of(aligners.GoldOption); !update {
		if err := cli.Refuse(cmd, "says how to train, and --model is trained already; add --update to learn from it, or leave one out", gold...); err != nil {
			return err
		}
	}
	flags := slices.DeleteFunc(slices.Sorted(maps.Keys(f.owners)), func(flag string) bool {
		return slices.Contains([]string{"threshold", "rules", "add-rules", "gold", "judged"}, flag)
	})
	return cli.Refuse(cmd, "says how to train, and --model is trained already; leave one out", flags...)
}

// Read completes the options, all but the gold, which needs the corpus.
func (f *Method) Read(cmd *cobra.Command, files hornalign.Reader) (err error) {
	f.Options.Progress, f.Options.Warn, f.Options.ReadFile = files.Progress, files.Warn, files.File
	if cmd.Flags().Changed("threshold") {
		f.Options.Threshold = max(float32(f.threshold), math.SmallestNonzeroFloat32) // as 0 is the usual one
	}
	if err = f.theory.read(cmd, files, &f.Options); err == nil && f.dictionary != "" {
		f.Options.Dictionary, err = files.Dictionary(f.dictionary)
	}
	return err
}

// MethodNames lists the methods that pass a test.
func MethodNames(keep func(aligners.Method) bool) (names []string) {
	for _, method := range hornalign.Methods() {
		if keep == nil || keep(method) {
			names = append(names, method.Name)
		}
	}
	return names
}

// IsSelfSufficient reports whether a method needs nothing but a corpus.
func IsSelfSufficient(method aligners.Method) bool {
	return !method.Supervised && method.Applies(nil, hornalign.Options{}) == nil
}
