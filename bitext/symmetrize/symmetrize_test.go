package symmetrize_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestEachHeuristic(t *testing.T) {
	links := testcorpus.Links(t, "0-0 1-1 2-1 5-5 7-0", "0-0 1-1 1-2 3-2 5-7")
	for heuristic, want := range map[symmetrize.Heuristic]string{
		symmetrize.Intersection:     "0-0 1-1",
		symmetrize.Union:            "0-0 1-1 1-2 2-1 3-2 5-5 5-7 7-0",
		symmetrize.GrowDiag:         "0-0 1-1 1-2 2-1 3-2",
		symmetrize.GrowDiagFinal:    "0-0 1-1 1-2 2-1 3-2 5-5 5-7 7-0",
		symmetrize.GrowDiagFinalAnd: "0-0 1-1 1-2 2-1 3-2 5-5",
		symmetrize.Refined:          "0-0 1-1 1-2 5-5",
	} {
		assert.Equal(t, want, heuristic.Merge(links[0], links[1]).String(), heuristic)
	}
}

// directions draws one alignment for each direction, near the diagonal.
var directions = rapid.Custom(func(t *rapid.T) (both [2]bitext.Links) {
	offsets := rapid.SampledFrom([]int{0, 1, -1, 2, -2, 99}) // the last leaves a word unlinked
	for word := range rapid.IntRange(0, 15).Draw(t, "words") {
		for direction := range both {
			if offset := offsets.Draw(t, "offset"); offset < 99 {
				both[direction] = append(both[direction], bitext.Link{Source: max(word+offset, 0), Target: word})
			}
		}
	}
	return [...]bitext.Links{bitext.NewLinks(both[0]), both[1].Reversed()}
})

func TestAMergeLiesBetweenIntersectionAndUnion(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		both := directions.Draw(t, "directions")
		forward, reverse := both[0], both[1]
		for _, heuristic := range symmetrize.Heuristics() {
			merged := heuristic.Merge(forward, reverse)
			require.True(t, slices.IsSortedFunc(merged, bitext.Link.Compare))
			require.Subset(t, merged, forward.Filter(reverse.Has))
			require.Subset(t, slices.Concat(forward, reverse), merged)
		}
	})
}

func TestRefinedMakesNoCorner(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		both := directions.Draw(t, "directions")
		merged := symmetrize.Refined.Merge(both[0], both[1])
		for _, link := range merged {
			has := func(i, j int) bool { return merged.Has(bitext.Link{Source: link.Source + i, Target: link.Target + j}) }
			require.False(t, (has(-1, 0) || has(1, 0)) && (has(0, -1) || has(0, 1)), "%v in %v", link, merged)
		}
	})
}

func TestOptionalAgreementWithAtools(t *testing.T) {
	atools, err := exec.LookPath("atools")
	if err != nil {
		testenv.Optional(t, "put fast_align's atools on PATH")
	}
	var forwardText, reverseText strings.Builder
	merged := map[symmetrize.Heuristic]string{}
	for seed := range 1000 {
		both := directions.Example(seed)
		forward, reverse := both[0], both[1]
		fmt.Fprintln(&forwardText, forward)
		fmt.Fprintln(&reverseText, reverse)
		for _, heuristic := range symmetrize.Heuristics() {
			merged[heuristic] += heuristic.Merge(forward, reverse).String() + "\n"
		}
	}
	forward, reverse := filepath.Join(t.TempDir(), "forward"), filepath.Join(t.TempDir(), "reverse")
	require.NoError(t, os.WriteFile(forward, []byte(forwardText.String()), 0o600))
	require.NoError(t, os.WriteFile(reverse, []byte(reverseText.String()), 0o600))
	delete(merged, symmetrize.Refined)
	for heuristic, ours := range merged {
		theirs, err := exec.Command(atools, "-i", forward, "-j", reverse, "-c", strings.Replace(string(heuristic), "intersection", "intersect", 1)).Output()
		require.NoError(t, err)
		assert.Equal(t, string(theirs), ours, heuristic)
	}
}

func ExampleHeuristic_Merge() {
	forward := bitext.Links{{Source: 0, Target: 0}, {Source: 1, Target: 1}, {Source: 1, Target: 2}}
	reverse := bitext.Links{{Source: 0, Target: 0}, {Source: 1, Target: 1}, {Source: 4, Target: 0}}
	fmt.Println(symmetrize.GrowDiagFinalAnd.Merge(forward, reverse))
	// Output: 0-0 1-1 1-2
}

func TestAMergeIsTheSameAnywhereInALongPair(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		both, by := directions.Draw(t, "directions"), 55+property.Below(t, 12, "shift")
		moved := func(links bitext.Links) (far bitext.Links) {
			for _, link := range links {
				far = append(far, bitext.Link{Source: link.Source + by, Target: link.Target + by})
			}
			return far
		}
		for _, heuristic := range symmetrize.Heuristics() {
			require.Equal(t, moved(heuristic.Merge(both[0], both[1])).String(), heuristic.Merge(moved(both[0]), moved(both[1])).String())
		}
	})
}
