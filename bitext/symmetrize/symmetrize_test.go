package symmetrize_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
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

// randomDirections returns one alignment for each direction, near the diagonal.
func randomDirections(random *rand.Rand) (forward, reverse bitext.Links) {
	for word := range random.IntN(15) {
		if random.IntN(5) > 0 {
			forward = append(forward, bitext.Link{Source: max(word+random.IntN(4)-2, 0), Target: word})
		}
		if random.IntN(5) > 0 {
			reverse = append(reverse, bitext.Link{Source: word, Target: max(word+random.IntN(4)-1, 0)})
		}
	}
	return bitext.NewLinks(forward), bitext.NewLinks(reverse)
}

func TestAMergeLiesBetweenIntersectionAndUnion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		forward, reverse := randomDirections(random)
		for _, heuristic := range symmetrize.Heuristics() {
			merged := heuristic.Merge(forward, reverse)
			require.True(t, slices.IsSortedFunc(merged, bitext.Link.Compare))
			require.Subset(t, merged, forward.Filter(reverse.Has))
			require.Subset(t, slices.Concat(forward, reverse), merged)
		}
	}
}

func TestRefinedMakesNoCorner(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 1000 {
		merged := symmetrize.Refined.Merge(randomDirections(random))
		for _, link := range merged {
			has := func(i, j int) bool { return merged.Has(bitext.Link{Source: link.Source + i, Target: link.Target + j}) }
			require.False(t, (has(-1, 0) || has(1, 0)) && (has(0, -1) || has(0, 1)), "%v in %v", link, merged)
		}
	}
}

func TestAgreesWithAtools(t *testing.T) {
	atools, err := exec.LookPath("atools")
	if err != nil {
		t.Skip("needs fast_align's atools on PATH")
	}
	random := rand.New(rand.NewPCG(3, 0))
	var forwardText, reverseText strings.Builder
	merged := map[symmetrize.Heuristic]string{}
	for range 1000 {
		forward, reverse := randomDirections(random)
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
