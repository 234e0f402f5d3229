package flagset

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/parsers"
)

// Aligned names a corpus and its links.
type Aligned struct {
	in    Corpus
	Out   cli.Output
	links string
}

// Register adds the flags of the corpus, -o and --links.
func (f *Aligned) Register(cmd *cobra.Command) {
	f.in.Register(cmd)
	f.in.RegisterOneBased(cmd)
	f.Out.Register(cmd)
	cmd.Flags().StringVar(&f.links, "links", "", "the `LINKS` of every pair, as 'align' prints them (default: the corpus's own)")
}

// Read reads the corpus and the links of all its pairs.
func (f *Aligned) Read(cmd *cobra.Command, paths []string) (bitext.Corpus, []bitext.Links, error) {
	if f.links == "" {
		return f.readOwn(cmd, paths)
	}
	corpus, err := f.in.Read(cmd, paths)
	if err != nil {
		return nil, nil, err
	}
	links, err := f.in.ReadLinks(cmd, f.links, corpus)
	return corpus, links, err
}

func (f *Aligned) readOwn(cmd *cobra.Command, paths []string) (corpus bitext.Corpus, links []bitext.Links, err error) {
	f.in.MiscLinks = true
	err = f.in.WithReader(cmd, func(reader hornalign.Reader) error {
		return reader.Each(cmd.Context(), paths, func(record parsers.Record) error {
			corpus, links = append(corpus, record.Pair), append(links, record.Links.Possible)
			return nil
		})
	})
	if err == nil && !slices.ContainsFunc(links, func(own bitext.Links) bool { return len(own) > 0 }) {
		err = cli.Usagef("the corpus holds no links; give --links, as 'hornalign align' writes them")
	}
	return corpus, links, err
}

// AddLinks replaces the links of some records with those of a file, which may end early.
func (f *Input) AddLinks(cmd *cobra.Command, path string, records []parsers.Record) error {
	corpus := make(bitext.Corpus, len(records))
	for k := range records {
		corpus[k], records[k].Links = records[k].Pair, bitext.Gold{}
	}
	file, err := f.Files(cmd).LinkFile(path)
	if err != nil {
		return err
	}
	if err := file.Check(corpus, false); err != nil {
		return err
	}
	if len(file.Pairs) < len(corpus) {
		cli.Warnf(cmd, "%s has links for the first %d of %d pairs; the others get none", file.Name, len(file.Pairs), len(corpus))
	}
	for k, links := range file.Pairs {
		records[k].Links = links
	}
	return nil
}

// ZipLinks streams one file of links or two, pair by pair. If both are standard input, its lines take turns.
func (f *Input) ZipLinks(cmd *cobra.Command, first, second string, visit func(first, second bitext.Gold) error) error {
	open := func(path string, use func(*parsers.LinkStream) error) error {
		return f.Files(cmd).File(path, func(input parsers.Input, options parsers.Options) error {
			stream, err := parsers.NewLinkStream(input, options)
			if err != nil {
				return err
			}
			return use(stream)
		})
	}
	return open(first, func(a *parsers.LinkStream) error {
		switch {
		case second == "":
			return a.Zip(nil, visit)
		case first == "-" && second == "-":
			return a.Zip(a, visit)
		}
		return open(second, func(b *parsers.LinkStream) error { return a.Zip(b, visit) })
	})
}

// Symmetrize merges two files of links as they come, and speaks up if the second looks reversed.
func (f *Input) Symmetrize(cmd *cobra.Command, w io.Writer, forward, reverse string, heuristic symmetrize.Heuristic) error {
	const sample = 1000 // pairs
	var forwards []bitext.Gold
	var reverses []bitext.Links
	err := f.ZipLinks(cmd, forward, reverse, func(first, second bitext.Gold) error {
		if len(forwards) < sample {
			forwards, reverses = append(forwards, first), append(reverses, second.Possible)
		}
		_, err := io.WriteString(w, heuristic.Merge(first.Possible, second.Possible).String()+"\n")
		if err == nil && (forward == "-" || reverse == "-") { // another program may be waiting for the answer
			err = cli.Flush(w)
		}
		return err
	})
	if err == nil && evaluate.FindMisreading(forwards, reverses).Reversed {
		cli.Warnf(cmd, "%s looks reversed (target first); if so, turn it with 'convert --reverse'", reverse)
	}
	return err
}

// Onto moves the links of some records to the tokens of the corpus in some files.
func (f *Input) Onto(cmd *cobra.Command, records []parsers.Record, paths []string) ([]parsers.Record, error) {
	if len(paths) > 2 {
		return nil, cli.Usagef("--onto takes one file, or two: source, then target")
	}
	if len(records) > 0 && !slices.ContainsFunc(records, func(record parsers.Record) bool { return len(record.Links.Possible) > 0 }) && !cmd.Flags().Changed("links") {
		return nil, cli.Usagef("the corpus holds no links for --onto to move; give --links")
	}
	return f.Files(cmd).Onto(cmd.Context(), records, paths...)
}
