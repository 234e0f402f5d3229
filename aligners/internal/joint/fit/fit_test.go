package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/internal/joint"
	"github.com/hornalign/hornalign/internal/testenv"
)

func readSet(t *testing.T, name string) *set {
	t.Helper()
	all := sources()
	s, err := all[slices.IndexFunc(all, func(s source) bool { return s.name == name })].read(testenv.Shared(t, "data"))
	require.NoError(t, err)
	return s
}

func TestOnlyTheTuningPartsAreKept(t *testing.T) {
	for name, want := range map[string][2]int{"xlwa-en-et": {245, 105}, "hansards": {447, 37}, "pud-en-ar": {0, 500}, "wpt-ro-en": {0, 124}, "pud-en-zh, alone": {0, 200}} {
		s := readSet(t, name)
		assert.Equal(t, want, [2]int{s.first, len(s.gold.Gold)}, name)
		assert.Equal(t, strings.HasPrefix(name, "pud"), s.gold.Judged != nil, name)
	}
}

func TestFittedWeightsServeAnotherLanguage(t *testing.T) {
	weights, _, err := fit(t.Context(), []*set{readSet(t, "xlwa-en-es, alone"), readSet(t, "xlwa-en-bg, alone")})
	require.NoError(t, err)
	unseen := []*set{readSet(t, "xlwa-en-pt, alone")}
	aer := func(weights joint.Weights) float64 {
		trained, err := train(t.Context(), unseen, weights)
		require.NoError(t, err)
		rate, err := errorRate(t.Context(), trained[0])
		require.NoError(t, err)
		return rate
	}
	assert.Less(t, aer(weights), aer(joint.NeutralWeights())-1)
}
