package session

import (
	"bytes"
	"compress/gzip"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func (s *Session) annotate(tb testing.TB, number int, links string, stage Stage) error {
	return s.Annotate(number, s.State().Gold.Of(number).Tag(), Annotation{testcorpus.Gold(tb, links)[0], stage})
}

func TestOnlyOneLineOfTheGoldChanges(t *testing.T) {
	for _, test := range []struct {
		name, before, after string
		oneBased            bool
	}{
		{"new", "", "\n\n0-1 2?2\n", false},
		{"as the user wrote it", "\ufeff1p1  0-0 \r\n\r\n3-3\r\n4-4", "\ufeff1p1  0-0 \r\n\r\n0-1 2?2\r\n4-4", false},
		{"no last line end", "0-0", "0-0\n\n0-1 2?2\n", false},
		{"from 1", "1-1\n", "1-1\n\n1-2 3?3\n", true},
	} {
		options := files(t, map[string]string{"rules.pl": "", "gold": test.before})
		options.Reading.OneBased = test.oneBased
		s := open(t, testcorpus.Example(t).Corpus, options)
		require.NoError(t, s.annotate(t, 2, "2?2 0-1", Done), test.name)
		assert.Equal(t, test.after, read(t, options.Gold), test.name)
		assert.Equal(t, "done 0-1 2?2", s.State().Gold.Of(2).Tag(), test.name)
		assert.NoFileExists(t, options.Gold+".progress", "no pair needs one")
	}
}

func TestGoldInAnotherFormatIsOnlyRead(t *testing.T) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err := zip.Write([]byte("0-0\n"))
	require.NoError(t, err)
	require.NoError(t, zip.Close())
	for _, content := range []string{"0001 1 1 S\n", `{"links": [[0, 0]]}`, packed.String(), "0-0\r1-1\r", "\xff\xfe0\x00-\x000\x00\n\x00"} {
		s := example(t, map[string]string{"rules.pl": "", "gold": content})
		assert.Equal(t, "done 0-0", s.State().Gold.Of(0).Tag())
		require.ErrorContains(t, s.annotate(t, 0, "1-1", Done), "convert it")
		assert.Equal(t, content, read(t, s.Options.Gold))
	}
}

func TestAnotherProgramsLinksAreNeverOverwritten(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": "", "gold": "0-0\n0-0\n"})
	write(t, s.Options.Gold, "1-1\n0-0\n")
	require.NoError(t, s.annotate(t, 1, "2-2", Done))
	assert.Equal(t, "1-1\n2-2\n", read(t, s.Options.Gold), "a change of another pair is kept")

	write(t, s.Options.Gold, "1-1\n3-3\n")
	require.ErrorIs(t, s.annotate(t, 1, "4-4", Done), ErrConflict)
	assert.Equal(t, "done 3-3", s.State().Gold.Of(1).Tag())

	write(t, s.Options.Gold, "1-1\nnonsense\n")
	require.ErrorContains(t, s.annotate(t, 0, "4-4", Done), "gold:2:")
	assert.Equal(t, "1-1\nnonsense\n", read(t, s.Options.Gold))
	assert.Contains(t, s.State().GoldFault, "gold:2:")
	write(t, s.Options.Gold, "1-1\n3-3\n")
	s.Refresh(t.Context())
	assert.Empty(t, s.State().GoldFault)
}

func TestBadAnnotationsAreRefused(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": ""})
	require.ErrorContains(t, s.annotate(t, -1, "0-0", Done), "no pair -1")
	require.ErrorIs(t, s.annotate(t, 0, "0-99", Done), bitext.ErrLink)
	require.ErrorContains(t, s.annotate(t, 0, "0-0", Untouched), "begun or done")
	assert.NoFileExists(t, s.Options.Gold)
}

func TestTheJudgedWordsFollow(t *testing.T) {
	corpus := testcorpus.Text(t, "a b c ||| x y z", "a b ||| x y", "b c ||| y z", "a ||| x", "c ||| z")
	s := open(t, corpus, files(t, map[string]string{"rules.pl": "", "gold": "0-0\n", "judged": "0 ||| 0\n"}))
	require.NoError(t, s.annotate(t, 0, "0-0 2-1", Done))
	require.NoError(t, s.annotate(t, 2, "1-1", Done))
	assert.Equal(t, "0 2 ||| 0 1\n\n0 1 ||| 0 1\n", read(t, s.Options.Judged))
	assert.Equal(t, []int{0, 2}, s.State().Gold.Annotated)

	write(t, s.Options.Judged, read(t, s.Options.Judged)+"0 ||| 0\n")
	assert.ErrorContains(t, s.annotate(t, 4, "0-0", Done), "judged:4:", "pair 3 would count as having no link")
}

func TestProgressOfVersion1(t *testing.T) {
	s := example(t, map[string]string{"rules.pl": "", "gold": "0-0\n1-1\n", "gold.progress": read(t, "testdata/gold.progress")})
	assert.Equal(t, []int{1}, s.State().Gold.At(Begun))
	assert.Equal(t, []int{0, 3}, s.State().Gold.At(Done))
	assert.Equal(t, 1, s.Queue(s.State(), 5)[0], "a pair that is begun comes first")

	write(t, s.Options.Gold+".progress", "hornalign progress 1\n999 begun\n")
	_, err := Open(t.Context(), s.Corpus, s.Options)
	assert.ErrorContains(t, err, "gold.progress:2:")
}

func TestWhatIsSavedIsReadBack(t *testing.T) {
	corpus := testcorpus.Text(t, strings.Split(strings.Repeat("a b ||| x y,", 3)+"b a ||| y x", ",")...)
	plain, judged := open(t, corpus, files(t, map[string]string{"rules.pl": ""})), open(t, corpus, files(t, map[string]string{"rules.pl": "", "judged": ""}))
	property.Check(t, func(r *rapid.T) {
		s := rapid.SampledFrom([]*Session{plain, judged}).Draw(r, "session")
		for _, path := range []string{s.Options.Gold, s.Options.Gold + ".progress", s.Options.Judged} {
			_ = os.Remove(path) // if it exists
		}
		s.Refresh(t.Context())
		want := make([]Annotation, len(corpus))
		for range 4 {
			number, next := rapid.IntRange(0, len(corpus)-1).Draw(r, "pair"), Annotation{Stage: rapid.SampledFrom([]Stage{Untouched, Begun, Done}).Draw(r, "stage")}
			if next.Stage != Untouched {
				next.Gold = testcorpus.Gold(t, rapid.SampledFrom([]string{"", "0-0", "0?1 1-1"}).Draw(r, "links"))[0]
			}
			require.NoError(r, s.Annotate(number, want[number].Tag(), next))
			want[number] = next
		}
		reopened, err := openGold(s.Options)
		require.NoError(r, err)
		gold, err := reopened.read(corpus, s.Options.Reading)
		require.NoError(r, err)
		for number := range want {
			assert.Equal(r, want[number].Tag(), gold.Of(number).Tag())
		}
	})
}
