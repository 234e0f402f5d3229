package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
)

// value is that of a flag that is refused while the command line is read.
type value struct {
	kind, text string
	set        func(string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	v.text = text
	return v.set(text)
}

// Func adds a flag whose values go to set. Kind stands for one in the help, and initial is its default.
func Func(cmd *cobra.Command, name, kind, initial, usage string, set func(string) error) {
	cmd.Flags().Var(&value{kind, initial, set}, name, usage)
}

// synonyms has our names for those of atools and Moses.
var synonyms = map[string]string{"intersect": "intersection"}

// Choice adds a flag that takes one of some names. The default is what chosen holds.
func Choice[Name ~string](cmd *cobra.Command, chosen *Name, name, usage string, choices ...Name) {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	list := strings.Join(names, ", ")
	Func(cmd, name, "NAME", string(*chosen), usage+": "+list, func(text string) error {
		if text = cmp.Or(synonyms[text], text); !slices.Contains(names, text) {
			return fmt.Errorf("choose from %s", list)
		}
		*chosen = Name(text)
		return nil
	})
	complete(cmd, name, names)
}

func complete(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// Whole adds a flag for a number from least. The default is what number holds.
func Whole(cmd *cobra.Command, number *int, least int, name, usage string) {
	Func(cmd, name, "N", strconv.Itoa(*number), usage, func(text string) (err error) {
		if *number, err = strconv.Atoi(text); err != nil || *number < least {
			return fmt.Errorf("give a whole number from %d", least)
		}
		return nil
	})
}

// Count adds a flag for a number from 1.
func Count(cmd *cobra.Command, count *int, name, usage string) { Whole(cmd, count, 1, name, usage) }

// Share adds a flag that takes a number from 0 to 1. The default is what share holds.
func Share(cmd *cobra.Command, share *float64, name, usage string) {
	Func(cmd, name, "P", fmt.Sprint(*share), usage, func(text string) (err error) {
		if *share, err = strconv.ParseFloat(text, 64); err != nil || !(*share >= 0 && *share <= 1) {
			return errors.New("give a number from 0 to 1")
		}
		return nil
	})
}

// Threads adds --threads, of which 0 means all cores.
func Threads(cmd *cobra.Command, threads *int) {
	const most = 1024
	Func(cmd, "threads", "N", "", "cores to use; the output does not depend on it (default all)", func(text string) (err error) {
		if *threads, err = strconv.Atoi(text); err != nil || *threads < 0 || *threads > most {
			return fmt.Errorf("give a number up to %d, or 0 for all cores", most)
		}
		return nil
	})
}

// ThreadsOf returns the value of --threads, or 0 if the command has none.
func ThreadsOf(cmd *cobra.Command) (threads int) {
	if flag := cmd.Flags().Lookup("threads"); flag != nil {
		threads, _ = strconv.Atoi(flag.Value.String()) // 0 if it was not given
	}
	return threads
}

// Preset adds --preset, whose one value sets paper.
func Preset(cmd *cobra.Command, paper *bool) {
	Func(cmd, "preset", "paper", "", "do exactly what the method's paper describes", func(text string) error {
		if *paper = text == "paper"; !*paper {
			return errors.New("the one preset is 'paper'")
		}
		return nil
	})
}

// Setting adds the flag of a method's own setting, whose value goes into values.
func Setting(cmd *cobra.Command, s aligners.Setting, values map[string]string) {
	if s.Choices != nil {
		s.Usage += ": " + strings.Join(s.Choices, ", ")
		defer complete(cmd, s.Name, s.Choices)
	}
	Func(cmd, s.Name, s.Kind, strings.TrimPrefix(s.Default, "[]"), s.Usage, func(text string) error {
		if earlier, repeated := values[s.Name]; repeated && s.List {
			text = earlier + "," + text
		}
		if s.Choices != nil {
			text = cmp.Or(synonyms[text], text)
		}
		values[s.Name] = text
		return s.Check(text)
	})
	if s.Kind == "bool" {
		cmd.Flags().Lookup(s.Name).NoOptDefVal = "true"
	}
}

// Require says that a command cannot run without a flag.
func Require(cmd *cobra.Command, flag string) { _ = cmd.MarkFlagRequired(flag) } // the flag exists

// Refuse refuses the first of some flags that was given.
func Refuse(cmd *cobra.Command, why string, flags ...string) error {
	for _, flag := range flags {
		if cmd.Flags().Changed(flag) {
			return Usagef("--%s %s", flag, why)
		}
	}
	return nil
}

// NamedArgs wants exactly these arguments, and names them if it gets others.
func NamedArgs(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return Usagef("give %s; got %d", strings.Join(names, ", then "), len(args))
		}
		return nil
	}
}
