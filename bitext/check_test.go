package bitext_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

func TestCheckAcceptsJustTheForests(t *testing.T) {
	verdicts := map[bool]int{}
	property.Check(t, func(t *rapid.T) {
		words := rapid.IntRange(1, 8).Draw(t, "words")
		tree := property.Tree(t, words)
		tree[property.Below(t, words, "word")].Head = rapid.IntRange(-2, words).Draw(t, "head")
		forest := true
		for word := range tree {
			for range words {
				if word >= 0 && word < words {
					word = tree[word].Head
				}
			}
			forest = forest && word == bitext.NoHead
		}
		verdicts[forest]++
		require.Equal(t, forest, bitext.Sentence{Words: make([]string, words), Tree: tree}.Check() == nil)
	})
	assert.Greater(t, min(verdicts[true], verdicts[false]), 30)
}
