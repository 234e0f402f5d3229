package flagset

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/bitext/extract"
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

// Parts streams the corpus and the links of all its pairs.
func (f *Aligned) Parts(cmd *cobra.Command, paths []string) extract.Parts {
	cli.TuneRuntime(0)
	return func(visit func(bitext.Corpus, []bitext.Links) error) error { return f.each(cmd, paths, visit) }
}

func (f *Aligned) each(cmd *cobra.Command, paths []string, visit func(bitext.Corpus, []bitext.Links) error) error {
	linked := f.links != ""
	f.in.MiscLinks = !linked
	err := f.in.InParts(cmd, paths, f.links, true, func(records []parsers.Record) error {
		links := make([]bitext.Links, len(records))
		for k, record := range records {
			links[k], linked = record.Links.Possible, linked || len(record.Links.Possible) > 0
		}
		return visit(pairsOf(records), links)
	})
	if err == nil && !linked {
		err = cli.Usagef("the corpus holds no links; give --links, as 'hornalign align' writes them")
	}
	return err
}

// PartSize is the number of pairs that a command which streams holds at once.
const PartSize = 4096

// WithLinks lends use a file of links, to read in parts.
func (f *Input) WithLinks(cmd *cobra.Command, path string, use func(*parsers.LinkParts) error) error {
	return f.Files(cmd).File(path, func(input parsers.Input, options parsers.Options) error {
		parts, err := parsers.NewLinkParts(input, options)
		if err != nil {
			return err
		}
		return use(parts)
	})
}

// EachLinkPart visits the links of a file in parts, as records with no words.
func (f *Input) EachLinkPart(cmd *cobra.Command, path string, visit func([]parsers.Record) error) error {
	return f.WithLinks(cmd, path, func(parts *parsers.LinkParts) error {
		for records := make([]parsers.Record, PartSize); len(records) == PartSize; {
			file, err := parts.Next(PartSize, false)
			if err != nil {
				return err
			}
			records = records[:len(file.Pairs)]
			for k, links := range file.Pairs {
				records[k] = parsers.Record{Links: links}
			}
			if err := visit(records); err != nil {
				return err
			}
		}
		return nil
	})
}

// InParts visits a corpus in at least one part. If a file of links is named, those replace its own. Unless it must be whole, that may end early.
func (f *Corpus) InParts(cmd *cobra.Command, paths []string, links string, whole bool, visit func([]parsers.Record) error) error {
	if links == "" {
		return f.inParts(cmd, paths, PartSize, func(records []parsers.Record, _ bool) error { return visit(records) })
	}
	pairs, linked := 0, 0
	return f.WithLinks(cmd, links, func(parts *parsers.LinkParts) error {
		return f.inParts(cmd, paths, PartSize, func(records []parsers.Record, last bool) error {
			for k := range records {
				records[k].Links = bitext.Gold{}
			}
			file, err := parts.Next(len(records), last)
			if err == nil {
				err = file.Check(pairsOf(records), whole)
			}
			if err != nil {
				return err
			}
			for k, links := range file.Pairs {
				records[k].Links, linked = links, pairs+k+1
			}
			if pairs += len(records); last && linked < pairs {
				cli.Warnf(cmd, "%s has links for the first %d of %d pairs; the others get none", file.Name, linked, pairs)
			}
			return visit(records)
		})
	})
}

func pairsOf(records []parsers.Record) bitext.Corpus {
	corpus := make(bitext.Corpus, len(records))
	for k := range records {
		corpus[k] = records[k].Pair
	}
	return corpus
}

func (f *Corpus) inParts(cmd *cobra.Command, paths []string, size int, visit func(records []parsers.Record, last bool) error) error {
	return f.WithReader(cmd, func(reader hornalign.Reader) error {
		var records []parsers.Record
		err := reader.Each(cmd.Context(), paths, func(record parsers.Record) (err error) {
			if len(records) == size {
				err, records = visit(records, false), records[:0]
			}
			records = append(records, record)
			return err
		})
		if err != nil {
			return err
		}
		return visit(records, true)
	})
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
	var line []byte
	err := f.ZipLinks(cmd, forward, reverse, func(first, second bitext.Gold) error {
		if len(forwards) < sample {
			forwards, reverses = append(forwards, first), append(reverses, second.Possible)
		}
		line = append(heuristic.Merge(first.Possible, second.Possible).Append(line[:0]), '\n')
		_, err := w.Write(line)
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
