package hornalign_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/external"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// testdata/models has a model of each method in each format version, trained on the first
// pairs of the example, with the links that the release which wrote it gave the whole example.

func fixture(t *testing.T, method string, version int) []byte {
	t.Helper()
	archive, err := gzip.NewReader(testcorpus.Open(t, fmt.Sprintf("testdata/models/%s-%d.model.gz", method, version)).Reader)
	require.NoError(t, err)
	file, err := io.ReadAll(archive)
	require.NoError(t, err)
	require.True(t, bytes.HasPrefix(file, fmt.Appendf(nil, "hornalign %s %d\n", method, version)))
	return file
}

func load(t *testing.T, file []byte) *hornalign.Model {
	t.Helper()
	model, err := hornalign.Load(bytes.NewReader(file))
	require.NoError(t, err)
	return model
}

func saved(t *testing.T, model aligners.Model) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, model.Save(&file))
	return file.Bytes()
}

func lines(t *testing.T, model aligners.Model, format parsers.Format, corpus bitext.Corpus) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, aligners.AlignBatches(t.Context(), model, aligners.InMemory(corpus), 0, func(batch bitext.Corpus, alignments []aligners.Alignment) error {
		return aligners.Write(&text, format, batch, alignments)
	}))
	return text.String()
}

func TestModelsOfEveryMethodAndVersionGiveTheLinksOfTheirRelease(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	for _, method := range hornalign.Methods() {
		for _, version := range []int{1, 3} {
			want, err := os.ReadFile(fmt.Sprintf("testdata/models/%s-%d.links", method.Name, version))
			require.NoError(t, err)
			model := load(t, fixture(t, method.Name, version))
			assert.Equal(t, string(want), lines(t, model, parsers.Links, corpus), "%s %d", method.Name, version)

			migrated := saved(t, model)
			assert.True(t, bytes.HasPrefix(migrated, fmt.Appendf(nil, "hornalign %s %d\nmodel json ", method.Name, modelfile.Version)))
			assert.Equal(t, lines(t, model, parsers.JSONL, corpus), lines(t, load(t, migrated), parsers.JSONL, corpus), "%s %d, saved again", method.Name, version)
		}
	}
}

// A field that is renamed or moved would change the format, and must raise its version.
func TestTheFormatDoesNotDrift(t *testing.T) {
	for _, method := range hornalign.Methods() {
		file := fixture(t, method.Name, modelfile.Version)
		assert.True(t, bytes.Equal(file, saved(t, load(t, file))), method.Name)
	}
}

// rewritten returns a file with another payload, and the right checksum.
func rewritten(t require.TestingT, file []byte, change func(payload []byte) []byte) []byte {
	opened, err := modelfile.Open(bytes.NewReader(file))
	require.NoError(t, err)
	var changed bytes.Buffer
	require.NoError(t, opened.Write(&changed, change(bytes.Clone(opened.Payload))))
	return changed.Bytes()
}

// The links follow the settings in the file, so those in the program can be retuned.
func TestAModelIsRunByItsOwnSettings(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	for method, edit := range map[string][2]string{
		"guided":     {`"cognate_weight": 150000`, `"cognate_weight": 10`},
		"hmm":        {`"usual": 0.15`, `"usual": 0.65`},
		"ibm1":       {`"threshold": 0.225`, `"threshold": 0.025`},
		"diagonal":   {`"null": 0.08`, `"null": 0.99`},
		"cherry-lin": {`"stem_letters": 5`, `"stem_letters": 3`},
		"phrase":     {`"widest_window": 100`, `"widest_window": 1`},
		"dictionary": {`"least_score": 0.35`, `"least_score": 0.99`},
		"maxent":     {`"threshold": 0.42`, `"threshold": 0.02`},
	} {
		file := fixture(t, method, 3)
		edited := rewritten(t, file, func(payload []byte) []byte {
			require.Contains(t, string(payload), edit[0])
			return bytes.Replace(payload, []byte(edit[0]), fmt.Appendf(nil, "%-*s", len(edit[0]), edit[1]), 1)
		})
		assert.NotEqual(t, lines(t, load(t, file), parsers.Links, corpus), lines(t, load(t, edited), parsers.Links, corpus), method)
	}
}

// The format is open, so a file with a right checksum may still hold anything.
func TestAnEditedModelIsRefusedOrAligns(t *testing.T) {
	pairs := testcorpus.Example(t).Corpus[10:14]
	var files [][]byte
	for _, method := range hornalign.Methods() {
		files = append(files, fixture(t, method.Name, 3))
	}
	sectionStart, number := regexp.MustCompile(`(?m)^model\S* \w+ \d+\n`), regexp.MustCompile(`-?\d[\d.e-]*`)
	property.Check(t, func(t *rapid.T) {
		file := rewritten(t, files[property.Below(t, len(files), "method")], func(payload []byte) []byte {
			sections := sectionStart.FindAllIndex(payload, -1)
			if rapid.Bool().Draw(t, "in a column") {
				at := rapid.SampledFrom(sections[1:]).Draw(t, "section")[1] + property.Below(t, 8, "byte")
				payload[min(at, len(payload)-1)] = rapid.SampledFrom([]byte{0, 1, 0x7f, 0xff}).Draw(t, "value")
				return payload
			}
			text := payload[sections[0][1]:sections[1][0]]
			at := rapid.SampledFrom(number.FindAllIndex(text, -1)).Draw(t, "number")
			if value := rapid.SampledFrom([]string{"0", "9", "-1", "-99", "1e30", "9999"}).Draw(t, "value"); len(value) <= at[1]-at[0]+1 {
				copy(text[at[0]-1:], fmt.Sprintf("%*s", at[1]-at[0]+1, value))
			}
			return payload
		})
		if model, err := hornalign.Load(bytes.NewReader(file)); err == nil {
			links, err := aligners.AlignAll(t.Context(), model, pairs, 1)
			require.True(t, err != nil || pairs.Check(links...) == nil)
		}
	})
}

func TestLoadSaysWhyNot(t *testing.T) {
	file := fixture(t, "ibm1", 3)
	parser, err := os.ReadFile("parsers/depparse/testdata/v1.parser")
	require.NoError(t, err)
	for _, test := range []struct {
		file []byte
		want error
	}{
		{[]byte("0-0 1-1\n"), hornalign.ErrNotModel},
		{parser, hornalign.ErrKind},
		{bytes.Replace(file, []byte("ibm1 3"), []byte("ibm1 4"), 1), hornalign.ErrNewer},
		{file[:len(file)/2], hornalign.ErrDamaged},
		{bytes.Replace(file, []byte("0.225"), []byte("0.226"), 1), hornalign.ErrDamaged},
	} {
		_, err := hornalign.Load(bytes.NewReader(test.file))
		require.ErrorIs(t, err, test.want)
	}
}

func TestAThresholdIsSavedWithEveryMethod(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	for _, method := range hornalign.Methods() {
		model := load(t, fixture(t, method.Name, 3))
		usual := lines(t, model, parsers.Links, corpus)
		model.SetThreshold(0.9)
		strict := lines(t, model, parsers.Links, corpus)
		assert.NotEqual(t, usual, strict, method.Name)
		assert.Equal(t, strict, lines(t, load(t, saved(t, model)), parsers.Links, corpus), method.Name)
	}
}

func TestAModelKeepsItsParserAndRunsNoProgram(t *testing.T) {
	parser, err := hornalign.Reader{}.Parser("parsers/depparse/testdata/v1.parser")
	require.NoError(t, err)
	trace := filepath.Join(t.TempDir(), "ran")
	model := load(t, fixture(t, "guided", 3))
	model.Preparation = hornalign.Preparation{
		Tokenize: true, Source: hornalign.Parser{Model: parser}, Target: hornalign.Parser{Command: &external.Command{Args: []string{"touch", trace}}},
	}
	file := saved(t, model)
	assert.Equal(t, file, saved(t, load(t, file)))

	pair, err := load(t, file).Prepare(t.Context(), "The minister spoke.", "La ministre parle.")
	require.NoError(t, err)
	assert.True(t, pair.Source.Parsed())
	assert.Equal(t, []string{"La", "ministre", "parle", "."}, pair.Target.Words)
	assert.NoFileExists(t, trace)

	// A program that was written before models held this still opens the file.
	_, err = guided.Load(bytes.NewReader(file))
	require.NoError(t, err)
}
