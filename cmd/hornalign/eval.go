package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/parsers"
)

type evalFlags struct {
	in              corpusFlags
	out             output
	judged, against string
	corpus          []string
	first, samples  int
	seed            uint64
	breakdown, json bool
}

func newEvalCommand() *cobra.Command {
	f := evalFlags{samples: 10000}
	cmd := &cobra.Command{
		Use:   "eval GOLD LINKS",
		Short: "Score links against gold",
		Long: `Score links against gold: alignment error rate (AER), precision, recall and F.

In GOLD, i-j is a sure link and i?j a possible one. LINKS may go on past the
gold: its first pairs are scored.`,
		Example: `  hornalign eval gold links
  hornalign eval gold links --breakdown --corpus en.conllu --corpus fr.conllu
  hornalign eval gold links --against other-links`,
		Args: namedArgs("two files: the gold", "the links"),
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := f.evaluate(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			if f.json {
				return f.out.writeJSON(cmd, result)
			}
			return f.out.write(cmd, result.print)
		},
	}
	f.in.register(cmd)
	f.out.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.in.oneBased, "one-based", false, "GOLD counts words from 1")
	flags.StringVar(&f.judged, "judged", "", "count only links between the words that `FILE` lists")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.breakdown, "breakdown", false, "also score single-word and multi-word links; with --corpus, null links and each tag")
	flags.StringArrayVar(&f.corpus, "corpus", nil, "the corpus `FILE`, to check the links against; twice for source and target")
	flags.StringVar(&f.against, "against", "", "test the difference from another system's `LINKS` by paired bootstrap")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of the bootstrap")
	addCountFlag(cmd, &f.first, "first", "score only the first N pairs")
	addCountFlag(cmd, &f.samples, "samples", "number of bootstrap samples")
	return cmd
}

// evaluation is what eval prints.
type evaluation struct {
	bitext.Scores
	Pairs      int                  `json:"pairs"`
	Found      int                  `json:"found"`
	Sure       int                  `json:"sure"`
	Possible   int                  `json:"possible"`
	SingleWord *evaluate.Part       `json:"single_word,omitempty"`
	MultiWord  *evaluate.Part       `json:"multi_word,omitempty"`
	WithNulls  *evaluate.Part       `json:"with_nulls,omitempty"`
	Tags       []evaluate.TagPart   `json:"tags,omitempty"`
	Bootstrap  *evaluate.Comparison `json:"bootstrap,omitempty"`
}

func (f *evalFlags) evaluate(cmd *cobra.Command, goldPath, linksPath string) (result evaluation, err error) {
	var corpus bitext.Corpus
	if len(f.corpus) > 0 {
		if err := corpusArgs(cmd, f.corpus); err != nil {
			return result, err
		}
		if corpus, err = f.in.read(cmd, f.corpus); err != nil {
			return result, err
		}
	}
	reference, err := f.readGold(cmd, goldPath, corpus)
	if err != nil {
		return result, err
	}
	links, err := readSystem(cmd, f.in.inputFlags, linksPath, reference, corpus)
	if err != nil {
		return result, err
	}
	counts := reference.Count(links)
	result = evaluation{Scores: counts.Scores(), Pairs: len(reference.Gold), Found: counts.Found, Sure: counts.Sure, Possible: counts.Possible}
	if f.breakdown {
		single, multi := evaluate.BySize(reference, links)
		result.SingleWord, result.MultiWord = &single, &multi
		if corpus != nil {
			result.WithNulls, result.Tags = new(evaluate.WithNulls(reference, links, corpus)), evaluate.ByTag(reference, links, corpus)
		}
	}
	if f.against != "" {
		other, err := readSystem(cmd, f.in.inputFlags, f.against, reference, corpus)
		if err != nil {
			return result, err
		}
		result.Bootstrap = new(evaluate.Bootstrap(reference, links, other, f.samples, f.seed))
	}
	return result, nil
}

func (f *evalFlags) readGold(cmd *cobra.Command, path string, corpus bitext.Corpus) (bitext.Reference, error) {
	gold, err := f.in.readLinkFile(cmd, path)
	if err != nil {
		return bitext.Reference{}, err
	}
	if len(gold.Pairs) == 0 {
		return bitext.Reference{}, fmt.Errorf("%s is empty, so there is nothing to score; give the gold first, then the links", gold.Name)
	}
	if f.first > 0 {
		gold.Pairs = gold.Pairs[:min(f.first, len(gold.Pairs))]
	}
	if len(f.corpus) > 0 {
		if err := gold.Check(corpus, false); err != nil {
			return bitext.Reference{}, err
		}
	}
	judged, err := f.in.readJudged(cmd, f.judged, len(gold.Pairs))
	return bitext.Reference{Gold: gold.Pairs, Judged: judged}, err
}

// readSystem reads a system's links for the gold pairs.
func readSystem(cmd *cobra.Command, in inputFlags, path string, reference bitext.Reference, corpus bitext.Corpus) ([]bitext.Links, error) {
	in.oneBased = false
	file, err := in.readLinkFile(cmd, path)
	if err != nil {
		return nil, err
	}
	pairs := len(reference.Gold)
	if file.Extend(pairs); len(file.Pairs) < pairs {
		return nil, &parsers.Error{File: file.Name, Line: len(file.Pairs) + 1,
			Cause: fmt.Sprintf("links for %d pairs, but the gold has %d; give one line for each pair, or score fewer (eval --first)", len(file.Pairs), pairs)}
	}
	if file.Pairs = file.Pairs[:pairs]; corpus != nil {
		if err := file.Check(corpus, false); err != nil {
			return nil, err
		}
	}
	links := file.All()
	warnOfMisreading(cmd, reference, file.Name, links)
	return links, nil
}

// warnOfMisreading speaks up when gold and links seem to follow different conventions.
func warnOfMisreading(cmd *cobra.Command, reference bitext.Reference, name string, links []bitext.Links) {
	misreading := evaluate.FindMisreading(reference.Gold, links)
	if misreading.GoldOneBased {
		warn(cmd, "the gold looks 1-based; if it is, use --one-based")
	}
	if misreading.LinksOneBased {
		warn(cmd, "%s looks 1-based; if it is, mend it with 'convert --one-based'", name)
	}
	if misreading.Reversed {
		warn(cmd, "the gold or %s looks reversed (target first); if so, turn it with 'convert --reverse'", name)
	}
}

func (e evaluation) print(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "AER %.1f on %d pairs: %d links found; the gold has %d sure and %d more possible\n\n",
		e.AER, e.Pairs, e.Found, e.Sure, e.Possible-e.Sure)
	const heading, row = "%-16s %9s %7s %6s", "%-16s %9.1f %7.1f %6.1f"
	fmt.Fprintf(&text, heading+"\n", "", "precision", "recall", "F")
	fmt.Fprintf(&text, row+"\n", "Och and Ney", e.Precision, e.Recall, e.F)
	fmt.Fprintf(&text, row+"\n", "sure links", e.SurePrecision, e.Recall, e.SureF)
	fmt.Fprintf(&text, row+"\n", "possible links", e.Precision, e.PossibleRecall, e.PossibleF)
	part := func(name string, p *evaluate.Part) {
		if p != nil {
			fmt.Fprintf(&text, row+" %6.1f %7d %7d\n", name, p.Precision, p.Recall, p.F, p.AER, p.Found, p.Sure)
		}
	}
	if e.SingleWord != nil {
		fmt.Fprintf(&text, "\n"+heading+" %6s %7s %7s\n", "", "precision", "recall", "F", "AER", "found", "sure")
	}
	part("single-word", e.SingleWord)
	part("multi-word", e.MultiWord)
	part("with null links", e.WithNulls)
	for _, tag := range e.Tags {
		part(tag.Tag, &tag.Part)
	}
	if b := e.Bootstrap; b != nil {
		fmt.Fprintf(&text, "\nAER %.1f against %.1f: difference %+.2f, 95%% interval %+.2f to %+.2f, p = %.4f (%d samples)\n",
			e.AER, b.OtherAER, b.Difference, b.Low, b.High, b.P, b.Samples)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
