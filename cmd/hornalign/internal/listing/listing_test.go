package listing

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hornalign/hornalign/bitext"
)

func treeOf(heads ...int) (tree bitext.Tree) {
	for _, head := range heads {
		tree = append(tree, bitext.Node{Head: head})
	}
	return tree
}

func TestArcsThatCross(t *testing.T) {
	assert.Equal(t, []string{
		"╭──▸",
		"│ ╭▸",
		"├─┼─",
		"╰▸╰─",
	}, drawArcs(treeOf(2, 3, bitext.NoHead, 2)))
}

func TestEveryDependentHasOneArrow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		order := random.Perm(2 + random.IntN(20))
		tree := make(bitext.Tree, len(order))
		tree[order[0]].Head = bitext.NoHead
		for at := 1; at < len(order); at++ {
			tree[order[at]].Head = order[random.IntN(at)]
		}
		for word, line := range drawArcs(tree) {
			assert.NotContains(t, line, "\x00", "a cell has no character in %v", tree)
			assert.Equal(t, word != order[0], strings.Count(line, "▸") == 1, "word %d of %v", word, tree)
		}
	}
}

func TestADeepTreeHasNoArcs(t *testing.T) {
	heads := make([]int, 2000)
	for word := range heads {
		heads[word] = word - 1
	}
	assert.Empty(t, strings.Join(drawArcs(treeOf(heads...)), ""))
}

func TestScriptsInATerminal(t *testing.T) {
	assert.Equal(t, "他在2016年读Le Monde。", runningText(strings.Fields("他 在 2016 年 读 Le Monde 。")))
	var p page
	p.table("", "ll", [][]string{{"政府", "1"}, {isolate("بيت"), "2"}, {isolate("\x1b[2J"), "3"}})
	assert.Equal(t, "政府       1\n\u2068بيت\u2069        2\n\\u001b[2J  3\n", p.String())
}
