package joint

import (
	"bufio"
	"bytes"
	"cmp"
	"hash/fnv"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/rules"
)

// One round keeps a sample of the pairs, with their candidate links as weighted
// examples. The sample is part of the round's counts, so that it is the same
// however the corpus is split.

// observed is one pair of the sample.
type observed struct {
	Hash   uint64
	Pair   bitext.Pair
	Stages [rules.Attaching + 1]examples
}

// examples are those of one pair at one stage.
type examples struct {
	Anchors  bitext.Links
	Degrees  []float32
	Links    bitext.Links
	Examples []ilp.Example
	Votes    []castVote // of the theory so far
}

// castVote says that a rule covers one of a pair's examples.
type castVote struct {
	Rule int32
	ilp.Covered
}

// newObserved keeps a copy of a pair.
func newObserved(pair bitext.Pair) *observed {
	o := &observed{Pair: pair}
	hash, text := fnv.New64a(), []byte(nil)
	for _, sentence := range [...]*bitext.Sentence{&o.Pair.Source, &o.Pair.Target} {
		sentence.Words, sentence.Tree, sentence.Surface = slices.Clone(sentence.Words), slices.Clone(sentence.Tree), nil
		for _, word := range sentence.Words {
			text = append(append(text, word...), 0)
		}
		for _, node := range sentence.Tree {
			for _, column := range [...]string{node.Lemma, node.UPOS, node.Feats, node.Rel} {
				text = append(append(text, column...), 0)
			}
			text = strconv.AppendInt(text, int64(node.Head), 10)
		}
		text = append(text, '\n')
	}
	_, _ = hash.Write(text) // a hash never fails
	o.Hash = hash.Sum64()
	return o
}

// observe starts an observation, after the first pass.
func (w *workspace) observe() *observed {
	o := newObserved(w.pair)
	w.expect(true)
	e := &o.Stages[rules.Voting]
	e.Anchors = slices.Clone(w.voting.anchors)
	for _, anchor := range e.Anchors {
		e.Degrees = append(e.Degrees, *cell(&w.links, anchor))
	}
	return o
}

// expect finds how likely the last pass made each link by its position alone: the
// posterior without the score of the two words. Rivals says to allow for words that are taken.
func (w *workspace) expect(rivals bool) {
	for side := range w.hmm {
		hmm, prior := &w.hmm[side], &w.prior[side]
		prior.Reset(hmm.Posterior.Rows, hmm.Posterior.Columns)
		for word := range prior.Rows {
			row, emit, total := prior.Row(word), hmm.Emit.Row(word), float32(1e-30)
			for other, posterior := range hmm.Posterior.Row(word) {
				if posterior == 0 {
					continue
				}
				if row[other] = posterior / emit[other]; rivals {
					row[other] = float32(row[other] * fertility(*cell(&w.links, linkOf(side, word, other)), w.taken[1-side][other], w.settings.Votes.TakenFloor))
				}
				total += row[other]
			}
			scale := 1 / (total * (1 + hmm.Null[word]))
			for other := range row {
				row[other] *= scale
			}
		}
	}
}

// addVotingExamples makes examples of the links of the last pass. A clause is to
// explain what the words say beyond the position, so the position is their offset.
// Of the many that are neither likely nor expected a few are kept, and stand for the rest.
func (w *workspace) addVotingExamples(o *observed) {
	e, random := &o.Stages[rules.Voting], o.Hash
	room := 5 * (w.links.Rows + w.links.Columns) / 3
	e.Links, e.Examples = make(bitext.Links, 0, room), make([]ilp.Example, 0, room)
	for i := range w.links.Rows {
		for j, posterior := range w.links.Row(i) {
			prior, weight := geometricMean(*w.prior[source].At(i, j), *w.prior[target].At(j, i)), float32(1)
			if share := max(prior/alwaysKept, leastKept); posterior < unlikely && share < 1 {
				if random = tally.Key(random ^ random>>29 + 1).Hash(); float32(random>>40)/(1<<24) >= share {
					continue
				}
				weight = 1 / share
			}
			e.add(bitext.Link{Source: i, Target: j}, min(posterior, 1), weight, logOf((prior+1e-4)/(1.001-prior)))
		}
	}
	e.noteVotes(&w.voting, w.model.state.Theory.Given)
}

func (e *examples) add(link bitext.Link, right, weight, offset float32) {
	e.Links, e.Examples = append(e.Links, link), append(e.Examples, ilp.Example{Positive: weight * right, Negative: weight * (1 - right), Offset: offset})
}

// noteVotes keeps the votes of the user's clauses, which are the first.
func (e *examples) noteVotes(b *voteTable, given int) {
	for example := 0; given > 0 && example < len(e.Links); example++ {
		b.of(e.Links[example], func(v *vote) {
			if int(v.rule) < given {
				e.Votes = append(e.Votes, castVote{v.rule, ilp.Covered{Example: int32(example), Degree: v.degree}})
			}
		})
	}
}

// addAttachingExamples has an example for each free word and each host near it.
// It is positive as far as all the cues speak for it. The
// cues that stay named evidence are its offset, and the clauses are to say the rest.
func (w *workspace) addAttachingExamples(o *observed) {
	e := &o.Stages[rules.Attaching]
	e.Anchors, e.Degrees = slices.Clone(w.attaching.anchors), slices.Repeat([]float32{1}, len(w.attaching.anchors))
	type example struct {
		link          bitext.Link
		right, offset float32
	}
	var found []example
	known := w.knownAs(w.pair)
	if !w.model.decides() {
		known = nil
	}
	w.eachHost(func(near candidate, usual bool) {
		values := w.cues(near)
		x := example{link: w.attachedLink(near), offset: w.evidence(&values)}
		if usual {
			x.right = probabilityOf(values.weigh(w.cueWeights()))
		}
		if known != nil && (known.Judged == nil || known.Judged.Covers(x.link)) && !slices.Contains(known.Doubtful, x.link) {
			x.right = indicator(slices.Contains(known.Links, x.link))
		}
		found = append(found, x)
	})
	slices.SortStableFunc(found, func(a, b example) int { return a.link.Compare(b.link) })
	for at, x := range found {
		// Of a link that has two hosts, it is not clear which clause it speaks for.
		if (at == 0 || found[at-1].link != x.link) && (at == len(found)-1 || found[at+1].link != x.link) {
			e.add(x.link, x.right, 1, x.offset)
		}
	}
	e.noteVotes(&w.attaching, w.model.state.Theory.Given)
}

// sample holds each observed pair once.
type sample map[uint64]*observed

func (s sample) sorted() []*observed {
	return slices.SortedFunc(maps.Values(s), func(a, b *observed) int { return cmp.Compare(a.Hash, b.Hash) })
}

// sampledCounts is the file of counts that have a sample. Others are just their tables.
type sampledCounts struct {
	Sheet             []byte `model:"counts"`
	Sample, Annotated []*observed
}

const sampledKind = "sampled-counts"

func (c *counts) Merge(other aligners.Counts) {
	maps.Copy(c.sample, other.(*counts).sample)
	maps.Copy(c.annotated, other.(*counts).annotated)
	c.err = cmp.Or(c.err, other.(*counts).err)
	for side := range c.jumps {
		other.(*counts).jumps[side].addTo(c.jumps[side].of)
	}
	if len(other.(*counts).Vectors[jumpVector]) > 0 {
		c.settleJumps()
	}
	c.Counts.Merge(other)
	other.(*counts).workspace = nil
}

func (c *counts) Save(w io.Writer) error {
	if c.err != nil {
		return c.err
	}
	if c.settleJumps(); len(c.sample)+len(c.annotated) == 0 {
		return c.Counts.Save(w)
	}
	var err error
	saved := sampledCounts{modelfile.Nested(c.Counts.Save, &err), c.sample.sorted(), c.annotated.sorted()}
	if err != nil {
		return err
	}
	return modelfile.Save(w, sampledKind, &saved)
}

func (c *counts) Load(r io.Reader) error {
	c.settleJumps()
	buffered := bufio.NewReader(r)
	if found, _ := modelfile.Peek(buffered); found.Kind != sampledKind {
		return c.Counts.Load(buffered)
	}
	var saved sampledCounts
	if err := modelfile.Load(buffered, sampledKind, &saved); err != nil {
		return err
	}
	for _, o := range saved.Sample {
		c.sample[o.Hash] = o
	}
	for _, o := range saved.Annotated {
		c.annotated[o.Hash] = o
	}
	return c.Counts.Load(bytes.NewReader(saved.Sheet))
}
