package hornalign

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/depparse"
)

func TestTheWarningOfRawTextDoesNotDependOnTheBatches(t *testing.T) {
	raw, cut := []bitext.Sentence{{Words: []string{"the", "house."}}}, []bitext.Sentence{{Words: []string{"the", "house", "."}}}
	for name, c := range map[string]struct {
		text     []bitext.Sentence
		warnings int
	}{
		"one raw line first": {slices.Concat(raw, cut, cut), 0},
		"one cut line first": {slices.Concat(cut, raw, raw), 1},
		"long and raw":       {slices.Concat(cut, slices.Repeat(raw, 3*pairsChecked)), 1},
	} {
		for _, size := range []int{1, 2, len(c.text)} {
			var warnings []error
			s := sidePreparer{Parser: Parser{Model: &depparse.Model{}}}
			s.reader.Warn = func(warning error) { warnings = append(warnings, warning) }
			for batch := range slices.Chunk(c.text, size) {
				s.noteFirst(batch)
				s.done += len(batch)
			}
			s.checkFirst()
			require.Len(t, warnings, c.warnings, "%s, in batches of %d", name, size)
			for _, warning := range warnings {
				assert.ErrorIs(t, warning, ErrLooksRaw)
			}
		}
	}
}
