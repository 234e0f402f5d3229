package parsers_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func linkLines(t require.TestingT, file *parsers.LinkFile) string {
	var text strings.Builder
	writer := parsers.Writer{Format: parsers.Links, To: &text}
	for _, links := range file.Pairs {
		require.NoError(t, writer.Write(parsers.Record{Links: links}))
	}
	return text.String()
}

func TestLinksAgainstACorpus(t *testing.T) {
	corpus := testcorpus.Text(t, "a b ||| x y z", "a ||| x y")
	oneBased, skipBad := parsers.Options{OneBased: true}, parsers.Options{SkipBad: true}
	for _, c := range []struct {
		file    string
		options parsers.Options
		want    string // the links, or a part of the error
	}{
		{"1?2 0p1 0-0 0?0\n\n", parsers.Options{}, "0-0 0?1 1?2\n\n"},
		{"1-1 2p3\n1-2\n", oneBased, "0-0 1?2\n0-1\n"},
		{"0-0\n0-0\n\n\n", parsers.Options{}, "0-0\n0-0\n"},
		{"1 2 3 P\n", oneBased, "1?2\n\n"},
		{"0-x\n0-1\n", skipBad, "\n0-1\n"},
		{"0-0 5-5\n0-1\n", skipBad, "\n0-1\n"},
		{strings.Repeat("0-0 ", 1<<20), parsers.Options{}, "a:1: the pair takes more than 2 MiB"},
		{"0-0\n0:1\n", parsers.Options{}, `a:2: "0:1" is not a link`},
		{"0-0\n0-99999999999\n", parsers.Options{}, `a:2: "0-99999999999" is not a link`},
		{"1-1\n0-1\n", oneBased, "a:2: link 0-1 counts from 0"},
		{"0-0\n", parsers.Options{}, "a:2: links for 1 pairs, but the corpus has 2"},
		{"0-0\n0-0\n0-0\n", skipBad, "a:3: links for 3 pairs, but the corpus has 2"},
		{"0-0\n0-7\n", parsers.Options{}, "a:2: link 0-7 is out of range: the pair has 1 source and 2 target words"},
		{"1-1\n1-2\n", parsers.Options{}, "looks 1-based"},
		{"0-0 2-1\n1-0\n", parsers.Options{}, "looks reversed"},
		{"1-1 3-2\n2-1\n", parsers.Options{}, "looks 1-based and reversed"},
		{"1 1 1 S\n1 1 x\n", parsers.Options{}, "a:2: not a link of the shared task"},
		{"999999999 1 1 S\n", parsers.Options{}, "a:1: pair 999999999 is far beyond"},
		{`{"links": [[-1, 0]]}`, parsers.Options{}, `a:1: each line must be an object with "links"`},
		{strings.Replace(english, "Align=2", "Align=0", 1), parsers.Options{}, `a:4: "Align=0" must list word ids from 1`},
	} {
		file, err := parsers.ReadLinks(inputs(c.file)[0], c.options)
		if err == nil {
			err = file.Check(corpus, true)
		}
		if !strings.HasSuffix(c.want, "\n") {
			assert.ErrorContains(t, err, c.want, "%.80q", c.file)
		} else if assert.NoError(t, err, "%q", c.file) {
			assert.Equal(t, c.want, linkLines(t, file), "%q", c.file)
		}
	}
}

func TestDoubtfulLinksGetAWarning(t *testing.T) {
	corpus := testcorpus.Text(t, strings.Repeat("a b c ||| x y z\n", 30))
	for file, want := range map[string]string{
		strings.Repeat("1-1 2-2\n", 30):           "looks 1-based",
		strings.Repeat("1-1 2-2\n", 29) + "0-1\n": "",
		"1-1\n": "",
		french:  "holds no links",
	} {
		var warnings []string
		links, err := parsers.ReadLinks(inputs(file)[0], collecting(parsers.Options{}, &warnings))
		require.NoError(t, err)
		require.NoError(t, links.Check(corpus, false))
		assertWarning(t, want, warnings)
	}
}

func TestReadJudged(t *testing.T) {
	judged, err := parsers.ReadJudged(inputs("2 0 2|||1\n\n ||| 3\n")[0], parsers.Options{})
	require.NoError(t, err)
	assert.Equal(t, []bitext.Judged{{Source: []int{0, 2}, Target: []int{1}}, {}, {Target: []int{3}}}, judged)
	_, err = parsers.ReadJudged(inputs("0 ||| 0\n0 1\n")[0], parsers.Options{})
	require.ErrorContains(t, err, "a:2: write the judged words as")
}

func TestTheSharedTasksOwnFiles(t *testing.T) {
	open := func(name string) parsers.Input {
		return testcorpus.Open(t, testenv.Shared(t, "data/hansards/wpt/"+name))
	}
	want := testcorpus.Load(t, "hansards-447")
	corpus, err := parsers.ReadCorpus([]parsers.Input{open("test.e"), open("test.f")}, parsers.Options{})
	require.NoError(t, err)
	require.Len(t, corpus, len(want.Corpus))
	for k, pair := range want.Corpus {
		assert.Equal(t, [2]int{pair.Source.Len(), pair.Target.Len()}, [2]int{corpus[k].Source.Len(), corpus[k].Target.Len()}, "pair %d", k)
	}
	gold, err := parsers.ReadLinks(open("test.wa.nonullalign"), parsers.Options{})
	require.NoError(t, err)
	assert.Equal(t, want.Gold, gold.Pairs)
}

func TestLinkStream(t *testing.T) {
	corpus := testcorpus.Text(t, "a b ||| x y", "a ||| x")
	streamed := func(file string, options parsers.Options) (text string) {
		stream, err := parsers.NewLinkStream(inputs(file)[0], options)
		for k := 0; err == nil && k < len(corpus); k++ {
			var links bitext.Links
			links, err = stream.Next(corpus[k])
			text += links.String() + "\n"
		}
		if err == nil {
			err = stream.End()
		}
		if err != nil {
			return err.Error()
		}
		return text
	}
	for format, file := range linkFiles {
		assert.Equal(t, "0-0 1-1\n0-0\n", streamed(file, parsers.Options{}), format)
	}
	for file, want := range map[string]string{
		"1 2 2 S\n":          "1-1\n\n",
		"0-1\n0-0\n\n":       "0-1\n0-0\n",
		"0-0\n":              "a:2: links for 1 pairs, but the corpus has more",
		"0-0\n0-0\n\n0-0\n":  "a:4: the links go on, but the corpus has 2 pairs",
		"1 1 1 S\n3 1 1 S\n": "a:2: the links go on",
		"0-0\n1-1\n":         "a:2: link 1-1 is out of range",
	} {
		assert.Contains(t, streamed(file, parsers.Options{}), want)
	}
	assert.Equal(t, "\n0-0\n", streamed("5-5\n0-0\n", parsers.Options{SkipBad: true}))
	assert.Equal(t, "0-0\n\n", streamed("0-0\nx\n", parsers.Options{SkipBad: true}))
}

func TestALineReadsAlikeWithAnySpacing(t *testing.T) {
	read := func(line string) (*parsers.LinkFile, error) {
		return parsers.ReadLinks(parsers.Input{Name: "links", Reader: strings.NewReader("0-0\n" + line + "\n")}, parsers.Options{})
	}
	property.Check(t, func(t *rapid.T) {
		line := strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{"1-2 ", "0-7 ", "12-0 ", "3-3", "0", "9", "-", " ", "4000000"}), 0, 6).Draw(t, "line"), "")
		want, wantErr := read(" " + line) // which is not read in the quick way
		got, err := read(line)
		require.Equal(t, wantErr, err)
		require.Equal(t, linkLines(t, want), linkLines(t, got))
	})
}
