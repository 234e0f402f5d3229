package main

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/parsers"
)

// methodFlags choose a method, and say how to train it.
type methodFlags struct {
	methods      []method
	name         string
	gold, judged string
	shared       training
	theory       theoryFlags
	// owners lists the methods that take each flag that says how to train.
	owners map[string][]string
}

func (f *methodFlags) register(cmd *cobra.Command) {
	f.methods, f.owners = newMethods(), map[string][]string{}
	f.name = f.methods[0].name
	var names []string
	for _, m := range f.methods {
		names = append(names, m.name)
		for _, name := range m.shared {
			f.owners[name] = append(f.owners[name], m.name)
		}
		if m.flags != nil {
			cmd.Flags().AddFlagSet(m.flags)
			m.flags.VisitAll(func(flag *pflag.Flag) { f.owners[flag.Name] = append(f.owners[flag.Name], m.name) })
		}
	}
	f.owners["judged"] = f.owners["gold"]
	addChoiceFlag(cmd, &f.name, "method", "how to align", names...)
	addPresetFlag(cmd, &f.shared.paper)
	addThreadsFlag(cmd, &f.shared.threads)
	f.theory.register(cmd, "use exactly the clauses in `FILE`, and induce none; also with --model")
	flags := cmd.Flags()
	flags.StringVar(&f.gold, "gold", "", "known `LINKS` of the first pairs")
	flags.StringVar(&f.judged, "judged", "", "`FILE` of the words that the gold speaks of")
	flags.StringVar(&f.shared.dictionary, "dictionary", "", "bilingual dictionary `FILE`: TSV or FreeDict")
	flags.Var(countFlag(&f.shared.iterations), "iterations", "rounds of training")
	flags.Var(countFlag(&f.shared.beam), "beam", "width of the search")
	flags.Var(&checkedFlag{"P", "", func(text string) error {
		threshold, err := strconv.ParseFloat(text, 64)
		if f.shared.threshold = &threshold; err != nil || !(threshold >= 0 && threshold <= 1) {
			return errors.New("give a number from 0 to 1")
		}
		return nil
	}}, "threshold", "least confidence of a link: higher is more precise, lower finds more")
	for name, owners := range f.owners {
		flags.Lookup(name).Usage += " [" + strings.Join(owners, ", ") + "]"
	}
}

// countFlag sets a number above 0, which stays nil if the flag is not given.
func countFlag(count **int) *checkedFlag {
	return &checkedFlag{"N", "", func(text string) error {
		n, err := strconv.Atoi(text)
		if *count = &n; err != nil || n < 1 {
			return errors.New("give a number from 1")
		}
		return nil
	}}
}

// help lists the methods.
func (f *methodFlags) help() string {
	var text strings.Builder
	for _, m := range f.methods {
		fmt.Fprintf(&text, "\n  %-11s %s", m.name, m.summary)
	}
	return "Methods:" + text.String()
}

// chosen returns the method, and refuses a flag that it would ignore.
func (f *methodFlags) chosen(cmd *cobra.Command) (m method, err error) {
	m = f.methods[slices.IndexFunc(f.methods, func(m method) bool { return m.name == f.name })]
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if owners, ok := f.owners[flag.Name]; ok && !slices.Contains(owners, m.name) {
			err = usagef("--%s is for --method %s, not %s", flag.Name, strings.Join(owners, ", "), m.name)
		}
	})
	if err == nil && m.supervised && f.gold == "" {
		err = usagef("--method %s learns from known links; give them with --gold", m.name)
	}
	if err == nil && f.shared.paper && m.start != nil {
		warn(cmd, "--method %s has no preset, so --preset paper changes nothing", m.name)
	}
	return m, err
}

// refuseTraining refuses the flags that a saved model has already settled.
func (f *methodFlags) refuseTraining(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if _, ok := f.owners[flag.Name]; (ok || flag.Name == "preset") && !slices.Contains([]string{"threshold", "rules", "add-rules"}, flag.Name) {
			err = usagef("--%s says how to train, and --model is trained already; leave one out", flag.Name)
		}
	})
	return err
}

// training reads the files that the flags name. Corpus must include the pairs that have gold.
func (f *methodFlags) training(cmd *cobra.Command, in *inputFlags, corpus bitext.Corpus) (training, error) {
	reference, err := in.readReference(cmd, f.gold, f.judged, corpus)
	t := f.shared
	t.cmd, t.input, t.progress, t.theory = cmd, in, newProgress(cmd), &f.theory
	t.corpus, t.gold, t.judged = corpus, reference.Gold, reference.Judged
	return t, err
}

// goldPairs returns the number of pairs that have gold.
func (f *methodFlags) goldPairs(cmd *cobra.Command, in *inputFlags) (int, error) {
	if f.gold == "" {
		return 0, nil
	}
	file, err := in.readLinkFile(cmd, f.gold)
	if err != nil {
		return 0, err
	}
	return len(file.Pairs), nil
}

// readModel reads a model of any method. If --method was given, it must be that one.
func readModel(cmd *cobra.Command, path string) (aligners.Model, error) {
	return readInput(cmd, path, func(input parsers.Input) (aligners.Model, error) {
		r := bufio.NewReader(input.Reader)
		if format, err := modelfile.Peek(r); err == nil && cmd.Flags().Changed("method") {
			if method := cmd.Flag("method").Value.String(); method != format.Kind {
				return nil, fmt.Errorf("%s is a model of %s, not of --method %s; leave --method out, or give another model", input.Name, format.Kind, method)
			}
		}
		model, err := loadModel(r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", input.Name, err)
		}
		return model, nil
	})
}

func loadModel(r *bufio.Reader) (aligners.Model, error) {
	format, err := modelfile.Peek(r)
	if err != nil {
		return nil, err
	}
	for _, m := range newMethods() {
		if m.name == format.Kind {
			return m.load(r)
		}
	}
	return nil, fmt.Errorf("this is a %s file, not the model of an aligner; give one that 'align --save' wrote", format.Kind)
}
