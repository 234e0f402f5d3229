package benchmarks

import (
	"bytes"
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/bitext"
)

// grower makes more text like a corpus. A new pair joins the start of one pair to the end of another, each
// cut where no link crosses. Some rare words are spelled anew, so that the vocabulary keeps to Heaps's law.
type grower struct {
	corpus bitext.Corpus
	links  []bitext.Links
	random *rand.Rand
	sides  [2]vocabulary
}

type vocabulary struct {
	size     int
	rare     []string
	exponent float64 // size grows with the text to this power, as it did from the first half to the whole
}

func wordsOf(pair bitext.Pair) [2][]string { return [2][]string{pair.Source.Words, pair.Target.Words} }

func countWords(corpus bitext.Corpus, side int) map[string]int {
	counts := map[string]int{}
	for _, pair := range corpus {
		for _, word := range wordsOf(pair)[side] {
			counts[word]++
		}
	}
	return counts
}

func newGrower(corpus bitext.Corpus, links []bitext.Links) *grower {
	g := &grower{corpus: corpus, links: links, random: rand.New(rand.NewPCG(1, 2))}
	for side := range g.sides {
		counts, ofHalf := countWords(corpus, side), countWords(corpus[:len(corpus)/2], side)
		rare := slices.DeleteFunc(slices.Sorted(maps.Keys(counts)), func(word string) bool { return counts[word] > 10 || len(word) < 4 })
		g.sides[side] = vocabulary{len(counts), rare, math.Log2(float64(len(counts)) / float64(len(ofHalf)))}
	}
	return g
}

// cut returns the numbers of words before a place near the middle of a pair that no link crosses.
func (g *grower) cut(pair int) [2]int {
	for source := g.corpus[pair].Source.Len() / 2; ; source-- {
		target := 0
		for _, link := range g.links[pair] {
			if link.Source < source {
				target = max(target, link.Target+1)
			}
		}
		if !slices.ContainsFunc(g.links[pair], func(link bitext.Link) bool { return link.Source >= source && link.Target < target }) {
			return [2]int{source, target}
		}
	}
}

// part returns as many new pairs as the corpus has, to follow so many such parts.
func (g *grower) part(earlier int) (pairs bitext.Corpus) {
	renamed := [2]map[string]string{{}, {}}
	for side, v := range g.sides {
		wanted := float64(v.size) * (math.Pow(float64(earlier+1), v.exponent) - math.Pow(float64(earlier), v.exponent))
		for _, at := range g.random.Perm(len(v.rare))[:min(int(wanted), len(v.rare))] {
			renamed[side][v.rare[at]] = string(rune('a'+earlier)) + v.rare[at]
		}
	}
	for first, second := range g.random.Perm(len(g.corpus)) {
		var words [2][]string
		end, start := g.cut(first), g.cut(second)
		for side := range words {
			words[side] = slices.Concat(wordsOf(g.corpus[first])[side][:end[side]], wordsOf(g.corpus[second])[side][start[side]:])
			for at, word := range words[side] {
				words[side][at] = cmp.Or(renamed[side][word], word)
			}
		}
		pairs = append(pairs, bitext.Pair{Source: bitext.Sentence{Words: words[0]}, Target: bitext.Sentence{Words: words[1]}})
	}
	return pairs
}

// BenchmarkGrowth runs on the 311,145 pairs, and on ten times as many.
func BenchmarkGrowth(b *testing.B) {
	binary, links, model := build(b), write(b, nil), filepath.Join(b.TempDir(), "model")
	_, small := unpack(b, "all")
	runOurs(b, binary, "align", small, "-o", links)
	corpus, err := hornalign.Reader{}.Corpus(b.Context(), small)
	require.NoError(b, err)
	aligned, err := hornalign.Reader{}.Links(links, corpus)
	require.NoError(b, err)
	g, grown := newGrower(corpus, aligned), slices.Clone(corpus)
	for earlier := 1; earlier < 10; earlier++ {
		grown = append(grown, g.part(earlier)...)
	}
	var text bytes.Buffer
	for _, pair := range grown {
		text.WriteString(strings.Join(pair.Source.Words, " ") + " ||| " + strings.Join(pair.Target.Words, " ") + "\n")
	}
	for side, v := range g.sides {
		size := len(countWords(grown, side))
		assert.InEpsilon(b, float64(v.size)*math.Pow(10, v.exponent), size, 0.05)
		b.Logf("side %d has %d words, and then %d; exponent %.2f", side, v.size, size, v.exponent)
	}
	for _, size := range []struct{ name, path string }{{"once", small}, {"tenfold", write(b, text.Bytes())}} {
		b.Run(size.name, func(b *testing.B) {
			all := runs{}
			for b.Loop() {
				all.add("train", runOurs(b, binary, "align", size.path))
				all.add("on-disk", runOurs(b, binary, "align", size.path, "--on-disk", "--save", model))
				all.add("saved", runOurs(b, binary, "align", size.path, "--model", model))
				all.add("eflomal", runPeer(b, "eflomal", size.path))
			}
			all.report(b)
		})
	}
}
