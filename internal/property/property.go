// Package property runs property tests with rapid, from a fixed seed, and has the
// generators that several of them share. -rapid.seed and -rapid.checks explore further.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
)

func init() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// Check tries a property, and shrinks a case in which it fails.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}

// Below draws a number from 0 up to n.
func Below(t *rapid.T, n int, label string) int { return rapid.IntRange(0, n-1).Draw(t, label) }

// Order draws the numbers from 0 up to n, in any order.
func Order(t *rapid.T, n int) []int {
	numbers := make([]int, n)
	for k := range numbers {
		numbers[k] = k
	}
	return rapid.Permutation(numbers).Draw(t, "order")
}

// Tree draws the heads of so many words. There is one root, and arcs may cross.
func Tree(t *rapid.T, words int) bitext.Tree {
	tree, order := make(bitext.Tree, words), Order(t, words)
	for k, word := range order {
		if tree[word].Head = bitext.NoHead; k > 0 {
			tree[word].Head = order[Below(t, k, "head")]
		}
	}
	return tree
}

// Links draws any links between two sides of these lengths.
func Links(t *rapid.T, sources, targets int) (links bitext.Links) {
	if sources*targets > 0 {
		for _, cell := range rapid.SliceOfN(rapid.IntRange(0, sources*targets-1), 0, sources+targets).Draw(t, "links") {
			links = append(links, bitext.Link{Source: cell % sources, Target: (cell/sources + cell%sources) % targets})
		}
	}
	return bitext.NewLinks(links)
}
