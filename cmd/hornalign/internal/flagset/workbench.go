package flagset

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/workbench"
)

// Workbench names a corpus, and the files that hold the user's work on it.
type Workbench struct {
	Gold
	in      Corpus
	options workbench.Options
}

// Register adds all the flags of serve.
func (f *Workbench) Register(cmd *cobra.Command) {
	f.in.Register(cmd)
	f.in.RegisterOneBased(cmd)
	f.RegisterGold(cmd, "keep your links in `FILE` (default: NAME.workbench.gold, after the corpus)")
	cmd.Flags().StringVar(&f.options.Rules, "rules", "", "keep the rules in `FILE` (default: NAME.workbench.pl)")
	cli.Whole(cmd, &f.options.Port, 0, "port", "listen on port N; 0 picks a free one")
	cli.Threads(cmd, &f.options.Threads)
}

// Listen reads the corpus, and trains the model of a server.
func (f *Workbench) Listen(cmd *cobra.Command, paths []string, title string) (*workbench.Server, error) {
	const lastPort = 65535
	if f.options.Port > lastPort {
		return nil, cli.Usagef("--port is %d at most", lastPort)
	}
	if f.judged != "" && f.GoldPath == "" {
		return nil, cli.Usagef("--judged needs --gold")
	}
	files, options := f.in.Files(cmd), f.options
	options.Rules, options.Gold = cmp.Or(options.Rules, stemOf(paths)+".workbench.pl"), cmp.Or(f.GoldPath, stemOf(paths)+".workbench.gold")
	options.Title, options.Judged, options.Reading, options.Progress = title, f.judged, files.Options, files.Progress
	err := checkDistinct([][2]string{
		{"rules", options.Rules}, {"gold", options.Gold}, {"judged", options.Judged},
		{"save-source", string(f.in.saves[0])}, {"save-target", string(f.in.saves[1])},
	})
	if err != nil {
		return nil, err
	}
	corpus, err := f.in.Read(cmd, paths)
	if err != nil {
		return nil, err
	}
	server, err := workbench.Listen(cmd.Context(), corpus, options)
	if err != nil {
		return nil, err
	}
	for _, file := range [...]struct{ holds, path string }{{"rules", options.Rules}, {"links", options.Gold}} {
		if err := hornalign.CheckWritable(file.path); err != nil {
			cli.Warnf(cmd, "your %s will not be saved: %v", file.holds, err)
		} else if _, err := os.Stat(file.path); err != nil {
			cmd.PrintErrf("hornalign: your %s will be saved in a new file, %s\n", file.holds, file.path)
		} else {
			cmd.PrintErrf("hornalign: your %s are in %s\n", file.holds, file.path)
		}
	}
	return server, nil
}

// stemOf names a corpus, as en-fr does en.conllu and fr.conllu. One file, or two that differ only after a dot, keep their whole names.
func stemOf(paths []string) string {
	var names, stems []string
	for _, path := range paths {
		name := filepath.Base(path)
		if path == "-" {
			name = "input"
		}
		names, stems = append(names, name), append(stems, strings.TrimSuffix(name, filepath.Ext(name)))
	}
	if stems[0] == stems[len(stems)-1] {
		stems = names
	}
	return strings.Join(stems, "-")
}

// checkDistinct takes flags with their values, and refuses a file that two would write.
func checkDistinct(flags [][2]string) error {
	taken := map[string]string{}
	for _, flag := range flags {
		path, err := filepath.Abs(flag[1])
		switch {
		case flag[1] == "-":
			return cli.Usagef("--%s must name a file, which the workbench writes", flag[0])
		case flag[1] == "" || err != nil:
		case taken[path] != "":
			return cli.Usagef("--%s and --%s both name %s; give each its own file", taken[path], flag[0], flag[1])
		default:
			taken[path] = flag[0]
		}
	}
	return nil
}
