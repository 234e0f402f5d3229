package onetoone

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

func treeOf(heads ...int) bitext.Tree {
	tree := make(bitext.Tree, len(heads))
	for word, head := range heads {
		tree[word].Head = head
	}
	return tree
}

// drawForest may have several roots and crossing arcs.
func drawForest(t *rapid.T, words int) bitext.Tree {
	tree := property.Tree(t, words)
	for _, word := range rapid.SliceOfN(rapid.IntRange(0, words-1), 0, 2).Draw(t, "roots") {
		tree[word].Head = bitext.NoHead
	}
	return tree
}

// cohesive is the constraint as it is defined.
func cohesive(tree bitext.Tree, links []bitext.Link) bool {
	under := func(top, word int) bool {
		for word != top && word != bitext.NoHead {
			word = tree[word].Head
		}
		return word == top
	}
	for top := range tree {
		low, high := 1<<30, -1
		for _, link := range links {
			if under(top, link.Source) {
				low, high = min(low, link.Target), max(high, link.Target)
			}
		}
		for _, link := range links {
			if !under(top, link.Source) && link.Target > low && link.Target < high {
				return false
			}
		}
	}
	return true
}

func TestIncrementalCohesionEqualsItsDefinition(t *testing.T) {
	var c cohesion
	verdicts := map[bool]int{}
	property.Check(t, func(t *rapid.T) {
		tree, targets := drawForest(t, 12), property.Order(t, rapid.IntRange(12, 200).Draw(t, "targets"))
		c.setTree(tree, len(targets))
		var links []bitext.Link
		for k, source := range property.Order(t, len(tree)) {
			grown := slices.Concat(links, []bitext.Link{{Source: source, Target: targets[k]}})
			allowed := c.allows(int32(source), int32(targets[k]))
			require.Equal(t, cohesive(tree, grown), allowed, "%v %v", tree, grown)
			if verdicts[allowed]++; allowed {
				c.add(int32(source), int32(targets[k]))
				links = grown
			}
		}
	})
	assert.Greater(t, verdicts[false], 300)
}

// After figure 2: "of" may not take the "de" that lies between "service" and "données".
//
//	status of the data service ||| état du service de données
func TestCohesionRefusesACrossingDependency(t *testing.T) {
	var c cohesion
	c.setTree(treeOf(bitext.NoHead, 0, 4, 4, 1), 5)
	c.add(0, 0)
	c.add(4, 2)
	c.add(3, 4)
	assert.False(t, c.allows(1, 3))
	assert.True(t, c.allows(1, 1))
}
