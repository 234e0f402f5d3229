// Package depparse is a tokeniser, tagger, lemmatiser and labelled dependency
// parser that learns from any Universal Dependencies treebank.
//
// [Train] makes a [Model], [Model.Parse] uses it, and [Model.Evaluate] scores
// it. A BiLSTM over characters cuts raw text into words. A second network reads
// the words, tags them and scores every possible arc; the tree is the maximum
// spanning one, so its arcs may cross. Lemmas come from a lexicon, and from the
// edits that it shows for each ending.
package depparse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse/internal/nn"
)

// Model is a trained parser for one language. It is safe for concurrent use.
type Model struct {
	tokenizer *tokenizer
	analyser  *analyser
	lemmas    *rewriter
}

// Options say how to train. The zero value is the default.
type Options struct {
	// Epochs is the number of passes over the treebank. By default a larger one gets fewer.
	Epochs int
	// Width is the size of the network's layers. Time grows with its square.
	Width int
	// Threads does not change the model. 0 means all cores.
	Threads int
	// Progress is told how many epochs of a stage are done. It may be nil.
	Progress func(stage string, done, total int)
}

// DefaultWidth is the width for Options.Width 0.
const DefaultWidth = 128

const maxWidth = 1024

// Check refuses settings that Train cannot use.
func (o Options) Check() error {
	if o.Epochs < 0 {
		return errors.New("the number of epochs cannot be negative")
	}
	if o.Width != 0 && !validWidth(o.Width) {
		return fmt.Errorf("the width must be a multiple of %d, up to %d", nn.Lanes, maxWidth)
	}
	return nil
}

func validWidth(width int) bool { return width > 0 && width <= maxWidth && width%nn.Lanes == 0 }

// defaultEpochs is 60 for a thousand words or fewer, 19 for 50,000 and 12 for 200,000.
func defaultEpochs(words int) int {
	return int(math.Round(60 * math.Pow(max(float64(words)/1000, 1), -0.3)))
}

// Train learns from a treebank. The tokeniser learns from the sentences'
// surfaces, so read it with [parsers.Options.Surfaces].
func Train(ctx context.Context, treebank []bitext.Sentence, options Options) (*Model, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	treebank, words, err := usable(treebank)
	if err != nil {
		return nil, err
	}
	epochs, model := cmp.Or(options.Epochs, defaultEpochs(words)), &Model{lemmas: learnLemmas(treebank)}
	if model.tokenizer, err = trainTokenizer(ctx, treebank, options.course("tokeniser", (epochs+3)/4)); err != nil {
		return nil, err
	}
	if model.analyser, err = trainAnalyser(ctx, treebank, cmp.Or(options.Width, DefaultWidth), options.course("tagger and parser", epochs)); err != nil {
		return nil, err
	}
	return model, nil
}

func (o Options) course(stage string, epochs int) nn.Course {
	return nn.Course{Epochs: epochs, Threads: o.Threads, Progress: func(done int) {
		if o.Progress != nil {
			o.Progress(stage, done, epochs)
		}
	}}
}

// CheckTreebank refuses sentences that Train and Evaluate cannot use.
func CheckTreebank(treebank []bitext.Sentence) error {
	_, _, err := usable(treebank)
	return err
}

func check(sentences []bitext.Sentence) error {
	for number, sentence := range sentences {
		if err := sentence.Check(); err != nil {
			return fmt.Errorf("sentence %d: %w", number+1, err)
		}
	}
	return nil
}

// usable returns the sentences of a treebank that are not empty, and counts their words.
func usable(treebank []bitext.Sentence) (kept []bitext.Sentence, words int, err error) {
	arcs, spelt := false, false
	if err := check(treebank); err != nil {
		return nil, 0, err
	}
	for _, sentence := range treebank {
		if sentence.Len() == 0 {
			continue
		}
		if !sentence.Parsed() {
			return nil, 0, errors.New("this is plain text, not a treebank; give a CoNLL-U file")
		}
		spelt = spelt || slices.ContainsFunc(sentence.Words, func(word string) bool { return word != "_" })
		arcs = arcs || slices.ContainsFunc(sentence.Tree, hasRelation)
		kept, words = append(kept, sentence), words+sentence.Len()
	}
	if !arcs {
		return nil, 0, errors.New("the treebank has no labelled arcs; give a CoNLL-U file with its HEAD and DEPREL columns filled")
	}
	if !spelt {
		return nil, 0, errors.New(`the treebank has "_" in place of its words; restore them as its README says`)
	}
	return kept, words, nil
}

func lemmaContexts(node bitext.Node) []string {
	return []string{node.UPOS + " " + node.Feats, node.UPOS}
}

func learnLemmas(treebank []bitext.Sentence) *rewriter {
	var examples []example
	for _, sentence := range treebank {
		for i, node := range sentence.Tree {
			if node.Lemma != "" {
				examples = append(examples, example{lemmaContexts(node), unescape(sentence.Words[i]), node.Lemma})
			}
		}
	}
	return learnRewriter(examples)
}

// Parse gives every sentence that has words a new tree with one root. It first
// tokenises those that are [bitext.Sentence.Raw], and keeps the words of the
// others. A sentence's result depends neither on the rest nor on threads. One
// of more than [parsers.MaxSentenceWords] words gets no tree.
func (m *Model) Parse(ctx context.Context, sentences []bitext.Sentence, threads int) error {
	if err := check(sentences); err != nil {
		return err
	}
	if err := m.tokenizer.tokenize(ctx, sentences, threads); err != nil {
		return err
	}
	sizes := lengths(sentences)
	for k, size := range sizes {
		if size > parsers.MaxSentenceWords {
			sizes[k], sentences[k].Tree = 0, nil
		}
	}
	return nn.Predict(ctx, threads, sizes, func(pass *nn.Pass, group nn.Group) {
		parsed := pick(sentences, group)
		m.analyser.predict(pass, parsed)
		for at, k := range group {
			tree := parsed[at].Tree
			for i, word := range parsed[at].Words {
				tree[i].Lemma = m.lemmas.rewrite(word, lemmaContexts(tree[i])...)
			}
			for i, old := range sentences[k].Tree {
				tree[i].Misc = old.Misc
			}
			sentences[k].Tree = tree
		}
	})
}
