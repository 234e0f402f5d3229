package flagset

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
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
	cmd.Flags().StringVar(&f.links, "links", "", "the `LINKS` of every pair, as 'align' prints them")
	cli.Require(cmd, "links")
}

// Read reads the corpus and the links of all its pairs.
func (f *Aligned) Read(cmd *cobra.Command, paths []string) (bitext.Corpus, []bitext.Links, error) {
	corpus, err := f.in.Read(cmd, paths)
	if err != nil {
		return nil, nil, err
	}
	links, err := f.in.ReadLinks(cmd, f.links, corpus)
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
