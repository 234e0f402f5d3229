// Package projector applies alignment rules to the anchors of a pair.
//
// [Projector.Raw] returns the solutions of alignment/2. [Projector.Project]
// goes further: it lets the most precise rules choose first, so that a word
// gets one link, takes the new links for anchors, and goes on until nothing
// changes. It keeps the reason for each link, and obeys must_align/2 and
// never_align/2. A [Prover] gives the solutions of every kind of rule, stage by
// stage, to an aligner that weighs them.
//
// What a rule means is what the Prolog engine proves from the facts of one
// pair. Conjunctions of facts around one anchor are compiled to joins over the
// trees, which give the same answers faster.
package projector

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// DefaultInferenceLimit is far above what a rule that ends needs for one pair.
const DefaultInferenceLimit = 20_000_000

// Options say how to project. The zero value suits most uses.
type Options struct {
	// Explain keeps the bindings of each candidate, and the candidates that lost.
	Explain bool
	// InferenceLimit bounds the work of the rules in one round on one pair. 0
	// means DefaultInferenceLimit.
	InferenceLimit int64
	// Unnumbered says that the numbers given with the pairs are not their places in
	// a corpus, so that an error quotes a pair's words.
	Unnumbered bool

	engineOnly bool // compile nothing; for tests
}

// Binding is the value of a variable of a rule, such as the atom of a word.
type Binding struct {
	Variable term.Var
	Value    term.Term
}

// NoRule is the Rule of an anchor.
const NoRule = -1

// Candidate is a link, and why it was proposed.
type Candidate struct {
	Link bitext.Link
	Rule int // among the Rules of the set, or NoRule
	// Anchor is the link that the rule started from: one that was given, or one
	// of an earlier round. Anchored is false if there is none.
	Anchor   bitext.Link
	Anchored bool
	Round    int       // from 1; 0 for an anchor, and for a link of must_align/2
	Bindings []Binding // in the order of the clause; needs Options.Explain
}

// Loss is a candidate that was refused because a word of it had a link.
type Loss struct {
	Candidate
	To bitext.Link
}

// Projection is the alignment of one pair.
type Projection struct {
	Links   bitext.Links // the anchors, and the links projected from them
	Reasons []Candidate  // one for each link
	// Lost has the first best candidate of each link that was proposed and
	// refused, in the order of the links. It needs Options.Explain.
	Lost []Loss
}

// Projector applies one set of rules. It is safe for concurrent use.
type Projector struct {
	set     *rules.Set
	options Options
	ranks   []int // by rule; the most precise has 0
	kinds   []rules.Kind
	// voteOnly marks the rules of a weighted theory that are too often wrong to be projected.
	voteOnly []bool
	joins    joins
	program  *program
	walkers  sync.Pool
}

// New compiles a set of rules, and runs its directives in a sandbox.
func New(ctx context.Context, set *rules.Set, options Options) (*Projector, error) {
	options.InferenceLimit = cmp.Or(options.InferenceLimit, DefaultInferenceLimit)
	p := &Projector{
		set: set, options: options, ranks: rank(set.Rules),
		joins: joins{relations: map[string]symbol{}, properties: map[property]symbol{}, implied: map[property][]symbol{}},
	}
	var err error
	if p.program, err = newProgram(ctx, set, options.InferenceLimit); err != nil {
		return nil, err
	}
	p.program.unnumbered, p.joins.defined, p.joins.lists = options.Unnumbered, p.program.defined, p.program.wordLists()
	var interpreted []int
	afterCut := map[rules.Kind]bool{} // a cut decides whether the later clauses are tried at all
	for number, rule := range set.Rules {
		kind := rule.Kind()
		p.kinds, afterCut[kind] = append(p.kinds, kind), afterCut[kind] || hasCut(rule.Clause)
		p.voteOnly = append(p.voteOnly, rule.Weight.Known && rule.Precision() < leastProjected)
		if options.engineOnly || afterCut[kind] || !p.joins.add(number, rule) {
			interpreted = append(interpreted, number)
		}
	}
	code := p.joins.layOut()
	p.walkers.New = func() any { return newWalker(&p.joins, code, options.InferenceLimit) }
	if err := p.program.interpret(interpreted); err != nil {
		return nil, err
	}
	return p, nil
}

const leastProjected = 0.5

// rank orders rules by precision, then by coverage, then as in the file.
func rank(list []rules.Rule) []int {
	order, ranks := make([]int, len(list)), make([]int, len(list))
	for number := range order {
		order[number] = number
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(list[b].Precision(), list[a].Precision()), cmp.Compare(list[b].Correct, list[a].Correct))
	})
	for place, number := range order {
		ranks[number] = place
	}
	return ranks
}

// Raw returns the solutions of alignment/2, in one round and with nothing
// settled. Number is the place of the pair in its corpus, which names its words.
func (p *Projector) Raw(ctx context.Context, number int, pair bitext.Pair, anchors bitext.Links) (bitext.Links, error) {
	var links []bitext.Link
	err := p.Solutions(ctx, number, pair, anchors, func(c Candidate) { links = append(links, c.Link) })
	return bitext.NewLinks(links), err
}

// Solutions visits each proof of alignment/2 in one round, in no promised order.
func (p *Projector) Solutions(ctx context.Context, number int, pair bitext.Pair, anchors bitext.Links, visit func(Candidate)) error {
	if err := facts.Check(number, pair, anchors); err != nil {
		return err
	}
	prover := p.Prover(number, pair)
	defer prover.Close()
	return prover.propose(ctx, 1, anchors, anchors, visit)
}

// Links aligns the pairs of a corpus, or of a part whose first pair has this number, from the
// anchors of each: by [Projector.Project], or with raw by [Projector.Raw]. Threads of 0 means all cores.
func (p *Projector) Links(ctx context.Context, first int, corpus bitext.Corpus, anchors []bitext.Links, raw bool, threads int) ([]bitext.Links, error) {
	if len(anchors) < len(corpus) {
		return nil, fmt.Errorf("%w: there are anchors for %d pairs of %d", bitext.ErrLink, len(anchors), len(corpus))
	}
	links := make([]bitext.Links, len(corpus))
	return links, work.Each(ctx, threads, len(corpus), func(_, k int) (err error) {
		if raw {
			links[k], err = p.Raw(ctx, first+k, corpus[k], anchors[k])
			return err
		}
		projection, err := p.Project(ctx, first+k, corpus[k], anchors[k])
		links[k] = projection.Links
		return err
	})
}
