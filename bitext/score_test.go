package bitext_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestScores(t *testing.T) {
	reference := bitext.Reference{Gold: testcorpus.Gold(t, "0-0 1-1 1?2 3?3", "0-1 1-0")}
	links := testcorpus.Links(t, "0-0 1-2 2-2", "0-1 1-0", "9-9")
	assert.Equal(t, bitext.Counts{Found: 5, Sure: 4, Possible: 6, HitSure: 3, HitPossible: 4}, reference.Count(links))
	s := reference.Score(links)
	assert.InDeltaSlice(t,
		[]float64{22.22, 80, 75, 77.42, 60, 66.67, 66.67, 72.73},
		[]float64{s.AER, s.Precision, s.Recall, s.F, s.SurePrecision, s.SureF, s.PossibleRecall, s.PossibleF}, 0.005)
}

func TestNothingFoundScoresZero(t *testing.T) {
	assert.Equal(t, bitext.Scores{AER: 100}, bitext.Counts{}.Scores())
}

func TestLinksOfUnjudgedWordsDoNotCount(t *testing.T) {
	reference := bitext.Reference{
		Gold:   testcorpus.Gold(t, "0-0", "1-1"),
		Judged: []bitext.Judged{{Source: []int{0}, Target: []int{0}}, {Source: []int{1, 2}, Target: []int{1}}},
	}
	counts := reference.Slice(1, 2).Count(testcorpus.Links(t, "0-1 1-0 1-1 2-1"))
	assert.Equal(t, bitext.Counts{Found: 2, Sure: 1, Possible: 1, HitSure: 1, HitPossible: 1}, counts)
}

func ExampleNewLinks() {
	links := bitext.NewLinks([]bitext.Link{{Source: 10, Target: 0}, {Source: 2, Target: 1}, {Source: 10, Target: 0}})
	fmt.Println(links)
	fmt.Println(links.Reversed())
	// Output:
	// 2-1 10-0
	// 0-10 1-2
}
