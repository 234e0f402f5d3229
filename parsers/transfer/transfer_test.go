package transfer_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers/transfer"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestATreeFollowsItsLinks(t *testing.T) {
	source := bitext.Sentence{Words: strings.Fields("the red house fell"), Tree: bitext.Tree{
		{UPOS: "DET", Head: 2, Rel: "det"}, {UPOS: "ADJ", Head: 2, Rel: "amod"}, {UPOS: "NOUN", Head: 3, Rel: "nsubj"}, {UPOS: "VERB", Head: -1, Rel: "root"},
	}}
	pair := bitext.Pair{Source: source, Target: bitext.Sentence{Words: strings.Fields("la maison rouge est tombée .")}}
	all := bitext.Links{{Source: 0, Target: 0}, {Source: 1, Target: 2}, {Source: 2, Target: 1}, {Source: 3, Target: 3}, {Source: 3, Target: 4}}
	want := bitext.Tree{
		{UPOS: "DET", Head: 1, Rel: "det"}, {UPOS: "NOUN", Head: 4, Rel: "nsubj"}, {UPOS: "ADJ", Head: 1, Rel: "amod"},
		{UPOS: "VERB", Head: 4, Rel: "dep"}, {UPOS: "VERB", Head: -1, Rel: "root"}, {UPOS: "PUNCT", Head: 4, Rel: "punct"},
	}
	// In the second pair "la" has no link, and does what it does in the first.
	require.Equal(t, []bitext.Tree{want, want, nil}, transfer.Trees(bitext.Corpus{pair, pair, {Source: source}}, []bitext.Links{all, all[1:], nil}))
}

func TestAnyLinksGiveATree(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus[:8]
	corpus[0].Source.Tree = nil
	corpus[1].Source.Tree[0].Head = bitext.NoHead
	property.Check(t, func(t *rapid.T) {
		links := make([]bitext.Links, len(corpus))
		for k, pair := range corpus {
			links[k] = property.Links(t, pair.Source.Len(), pair.Target.Len())
		}
		for k, tree := range transfer.Trees(corpus, links) {
			require.Len(t, tree, corpus[k].Target.Len())
			testcorpus.RequireOneTree(t, tree)
		}
	})
}

// The links come from the default aligner, which sees no tree of the target.
func TestAccuracyOnPUD(t *testing.T) {
	for name, row := range map[string]string{"pud-en-fr": "French", "pud-en-zh": "Chinese", "pud-en-ar": "Arabic"} {
		corpus := testcorpus.Load(t, name).Corpus
		gold := make([]bitext.Tree, len(corpus))
		for k := range corpus {
			gold[k], corpus[k].Target.Tree = corpus[k].Target.Tree, nil
		}
		model, err := guided.Train(t.Context(), corpus, guided.Options{})
		require.NoError(t, err)
		links, err := aligners.AlignAll(t.Context(), model, corpus, 0)
		require.NoError(t, err)
		var words, tags, heads float64
		for k, tree := range transfer.Trees(corpus, links) {
			for j, node := range tree {
				if words++; node.UPOS == gold[k][j].UPOS {
					tags++
				}
				if node.Head == gold[k][j].Head {
					heads++
				}
			}
		}
		testenv.Published(t, "docs/parsing.md").Cell(row, "UPOS", 100*tags/words)
		testenv.Published(t, "docs/parsing.md").Cell(row, "UAS", 100*heads/words)
	}
}
