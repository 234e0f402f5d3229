// Package rulebased is the aligner of Ozdowska and Claveau (2010): it finds
// anchors, induces rules from them, and projects links by those rules.
package rulebased

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// Options say how to train. Paper and Threads hold for the anchors too.
type Options struct {
	rules.Options
	Progress aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options { return Options{} }

// Model is an anchor finder and a set of rules. It is an [aligners.Model].
type Model struct {
	anchors   *anchors.Model
	rules     *rules.Set
	projector *projector.Projector
}

// Train fits a model to a parsed corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	if err := rules.CheckTrees(corpus); err != nil {
		return nil, err
	}
	finder, err := anchors.Train(ctx, corpus, anchors.Options{Paper: options.Paper, Threads: options.Threads, Progress: options.Progress})
	if err != nil {
		return nil, err
	}
	var links []bitext.Links
	if len(options.Gold.Gold) == 0 {
		if links, err = aligners.AlignAll(ctx, finder, corpus, options.Threads); err != nil {
			return nil, err
		}
	}
	set, err := rules.Learn(ctx, corpus, links, options.Options)
	if err != nil {
		return nil, err
	}
	return newModel(ctx, finder, set)
}

func newModel(ctx context.Context, finder *anchors.Model, set *rules.Set) (*Model, error) {
	p, err := projector.New(ctx, set, projector.Options{})
	if err != nil {
		return nil, err
	}
	return &Model{finder, set, p}, nil
}

// Anchors returns the finder of the anchors that the model starts from.
func (m *Model) Anchors() *anchors.Model { return m.anchors }

// Rules returns the rules that the model projects by.
func (m *Model) Rules() *rules.Set { return m.rules }

// Align aligns a pair; if it has no trees, it gets only its anchors. The
// confidence of a projected link is that of its anchor times the precision of its rule.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	found, err := m.anchors.Align(ctx, pair)
	if err != nil {
		return aligners.Alignment{}, err
	}
	return m.project(ctx, pair, found)
}

// AlignFrom learns rules from the caller's anchors, which are given for each
// pair and taken as certain, and projects those rules from the same anchors.
func AlignFrom(ctx context.Context, corpus bitext.Corpus, given []bitext.Links, options rules.Options) (*rules.Set, []aligners.Alignment, error) {
	if err := rules.CheckTrees(corpus); err != nil {
		return nil, nil, err
	}
	if len(given) != len(corpus) {
		return nil, nil, fmt.Errorf("%w: anchors for %d pairs, but the corpus has %d", bitext.ErrLink, len(given), len(corpus))
	}
	if err := corpus.Check(given...); err != nil {
		return nil, nil, err
	}
	set, err := rules.Learn(ctx, corpus, given, options)
	if err != nil {
		return nil, nil, err
	}
	model, err := newModel(ctx, nil, set)
	if err != nil {
		return nil, nil, err
	}
	alignments := make([]aligners.Alignment, len(corpus))
	return set, alignments, work.Each(ctx, options.Threads, len(corpus), func(_, k int) (err error) {
		certain := aligners.Alignment{Links: given[k], Confidence: slices.Repeat([]float32{1}, len(given[k]))}
		alignments[k], err = model.project(ctx, corpus[k], certain)
		return err
	})
}

func (m *Model) project(ctx context.Context, pair bitext.Pair, found aligners.Alignment) (aligners.Alignment, error) {
	projection, err := m.projector.Project(ctx, 0, pair, found.Links)
	if err != nil {
		return aligners.Alignment{}, err
	}
	place := func(links bitext.Links, link bitext.Link) int {
		at, _ := slices.BinarySearchFunc(links, link, bitext.Link.Compare)
		return at
	}
	confidence := make([]float32, len(projection.Links))
	slices.SortFunc(projection.Reasons, func(a, b projector.Candidate) int { return cmp.Compare(a.Round, b.Round) })
	for _, reason := range projection.Reasons {
		if at := place(projection.Links, reason.Link); reason.Rule == projector.NoRule {
			confidence[at] = found.Confidence[place(found.Links, reason.Link)]
		} else {
			confidence[at] = confidence[place(projection.Links, reason.Anchor)] * float32(m.rules.Rules[reason.Rule].Precision())
		}
	}
	return aligners.Alignment{Links: projection.Links, Confidence: confidence}, nil
}

const kind = "rules"

// savedModel holds two files.
type savedModel struct{ Rules, Anchors []byte }

// Save writes the model as one versioned, checksummed file.
func (m *Model) Save(w io.Writer) (err error) {
	saved := savedModel{Rules: modelfile.Nested(m.rules.Write, &err), Anchors: modelfile.Nested(m.anchors.Save, &err)}
	if err != nil {
		return err
	}
	return modelfile.Save(w, kind, &saved)
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) {
	var saved savedModel
	if err := modelfile.Load(r, kind, &saved); err != nil {
		return nil, err
	}
	finder, err := anchors.Load(bytes.NewReader(saved.Anchors))
	if err != nil {
		return nil, err
	}
	set, err := rules.Read(parsers.Input{Name: "the model's rules", Reader: bytes.NewReader(saved.Rules)}, parsers.Options{})
	if err != nil {
		return nil, err
	}
	return newModel(context.Background(), finder, set)
}
