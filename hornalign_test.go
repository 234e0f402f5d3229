package hornalign_test

import (
	"bytes"
	"context"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// optionsFor gives a method what it cannot do without.
func optionsFor(method aligners.Method, data testcorpus.Data) (options hornalign.Options) {
	if method.Supervised {
		options.Gold = data.Slice(0, 6)
	}
	if method.Applies(nil, options) != nil {
		options.Dictionary = bitext.Dictionary{{Source: "water", Target: "eau"}}
	}
	return options
}

func TestEveryMethodTrainsByNameAndLoadsBack(t *testing.T) {
	data := testcorpus.Example(t)
	for _, method := range hornalign.Methods() {
		model, err := hornalign.Train(t.Context(), method.Name, data.Corpus, optionsFor(method, data))
		require.NoError(t, err, method.Name)
		loaded := load(t, saved(t, model))
		assert.Equal(t, method.Name, loaded.Method)
		assert.Equal(t, lines(t, model, parsers.JSONL, data.Corpus), lines(t, loaded, parsers.JSONL, data.Corpus), method.Name)
		assert.Equal(t, method.HasRules, loaded.Rules() != nil, method.Name)

		explanation, err := loaded.Explain(t.Context(), data.Corpus[1])
		if !method.HasRules {
			require.ErrorIs(t, err, inspect.ErrNoReasons)
			continue
		}
		require.NoError(t, err)
		assert.Equal(t, lines(t, loaded, parsers.Links, data.Corpus[1:2]), explanation.Links.String()+"\n")
	}
}

// Help shows each default, so each must be a value that the setting takes, and that changes nothing.
func TestTheDefaultOfEachSettingIsOneOfItsValues(t *testing.T) {
	data := testcorpus.Example(t)
	for _, method := range hornalign.Methods() {
		options := optionsFor(method, data)
		usual, err := hornalign.Train(t.Context(), method.Name, data.Corpus[:12], options)
		require.NoError(t, err)
		options.Settings = map[string]string{}
		for _, setting := range method.Settings {
			if value := strings.Trim(setting.Default, "[]"); value != "" && value != "0" {
				options.Settings[setting.Name] = value
			}
		}
		spelt, err := hornalign.Train(t.Context(), method.Name, data.Corpus[:12], options)
		require.NoError(t, err, method.Name)
		assert.True(t, bytes.Equal(saved(t, usual), saved(t, spelt)), method.Name)
	}
}

func TestWrongOptionsAreTyped(t *testing.T) {
	data := testcorpus.Example(t)
	for _, test := range []struct {
		method  string
		options hornalign.Options
		want    string
	}{
		{"giza", hornalign.Options{}, `no method is called "giza"; choose from guided, rules,`},
		{"ibm1", hornalign.Options{Gold: data.Reference}, "gold: the method ibm1 does not take it"},
		{"hmm", hornalign.Options{Settings: map[string]string{"alpha": "1"}}, "alpha: the method hmm has no such setting"},
		{"cherry-lin", hornalign.Options{Settings: map[string]string{"samples": "65"}}, "the number of samples must be from 1 to 64"},
		{"guided", hornalign.Options{Threshold: 2}, "the threshold is from 0 to 1"},
		{"guided", hornalign.Options{Rules: &rules.Set{}, Settings: map[string]string{"no-rules": "true"}}, "no-rules: it does not go with clauses"},
	} {
		_, err := hornalign.Train(t.Context(), test.method, data.Corpus, test.options)
		require.ErrorAs(t, err, new(*aligners.OptionError))
		require.ErrorContains(t, err, test.want)
	}
	_, err := hornalign.Train(t.Context(), "dictionary", data.Corpus, hornalign.Options{})
	require.ErrorAs(t, err, new(*aligners.MissingError))
}

func TestTrainingOnDiskGivesTheSameModelAndResumes(t *testing.T) {
	data, folder := testcorpus.Example(t), t.TempDir()
	corpus := hornalign.Reader{}.Batches(t.Context(), "examples/en-fr/en.conllu", "examples/en-fr/fr.conllu")
	options := hornalign.Options{Gold: data.Slice(0, 5)}
	want, err := hornalign.Train(t.Context(), "guided", data.Corpus, options)
	require.NoError(t, err)

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var rounds []int
	options.Progress = func(_ string, done, _ int) {
		if rounds = append(rounds, done); len(rounds) == 3 {
			stop()
		}
	}
	_, err = hornalign.TrainOnDisk(ctx, folder, "guided", corpus, options)
	require.ErrorIs(t, err, context.Canceled)
	got, err := hornalign.TrainOnDisk(t.Context(), folder, "guided", corpus, options)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(saved(t, want), saved(t, got)))
	assert.GreaterOrEqual(t, rounds[3], 3, "the second call goes on from the first")

	_, err = hornalign.TrainOnDisk(t.Context(), folder, "guided", corpus, hornalign.Options{})
	require.ErrorIs(t, err, shards.ErrOther)
	_, err = hornalign.TrainOnDisk(t.Context(), t.TempDir(), "phrase", corpus, hornalign.Options{})
	require.ErrorIs(t, err, aligners.ErrInMemory)
}

func TestAFaultInAFileHasItsPlaceAndItsKind(t *testing.T) {
	reader := hornalign.Reader{Open: func(name string) (parsers.Input, error) {
		return parsers.Input{Name: name, Reader: strings.NewReader(map[string]string{"corpus": "a b ||| x y\n", "bad": "a ||| x\nb\n", "gold": "1-1 2-2\n"}[name])}, nil
	}}
	_, err := reader.Corpus(t.Context(), "bad")
	require.ErrorIs(t, err, parsers.ErrBadPair)
	require.ErrorContains(t, err, "bad:2: no separator")
	_, err = reader.Gold("gold", "", reader.Batches(t.Context(), "corpus"))
	require.ErrorIs(t, err, parsers.ErrOneBased)
	_, err = hornalign.ReadCorpus(t.Context(), "missing")
	require.ErrorIs(t, err, fs.ErrNotExist)
}
