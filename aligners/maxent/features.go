package maxent

import (
	"hash/fnv"
	"io"

	"github.com/hornalign/hornalign/bitext"
)

// key names a feature, or a word or label within one. Models store keys, so the
// hashes and the order of the templates are part of the file format.
type key uint64

func textKey(text string) key {
	hash := fnv.New64a()
	_, _ = io.WriteString(hash, text) // a hash never fails
	return key(hash.Sum64())
}

// with returns the key of k followed by part.
func (k key) with(part key) key {
	k = (k*0x9e3779b97f4a7c15 ^ part) * 0xbf58476d1ce4e5b9
	return k ^ k>>29
}

// The templates of features. New ones go at the end.
const (
	wordsFeature key = iota + 1
	stemsFeature
	affixFeature
	synsetFeature
	spellingFeature
	dynamicStemFeature
	dynamicAffixFeature
	nullFeature
	biasFeature
	posteriorFeature
	rivalFeature
	neighbourFeature
	classFeature
	cognateFeature
	voteFeature
	ruleFeature
	evidenceFeature
	rivalMassFeature
	bestFeature
)

// feature is a feature that fires, and its value.
type feature struct {
	key   key
	value float32
}

type features []feature

func (fs *features) add(value float64, template key, parts ...key) {
	for _, part := range parts {
		template = template.with(part)
	}
	*fs = append(*fs, feature{template, float32(value)})
}

// The sides of a pair.
const (
	source = iota
	target
)

// view is a pair as the features see it.
type view struct {
	model *Model
	pair  bitext.Pair
	words [2][]word
	guide *guide // nil without guided's evidence
}

// considers reports whether a link is a candidate at all.
func (v *view) considers(i, j int) bool { return v.guide == nil || v.guide.considers(i, j) }

// offset is the score of a link before any feature counts.
func (v *view) offset(i, j int) float64 {
	if v.guide == nil {
		return 0
	}
	return v.guide.logOdds(i, j)
}

// cell returns the source and target positions of a word of a side and a state.
func cell(side, word, state int) (i, j int) {
	if side == source {
		return word, state
	}
	return state, word
}

// linkFeatures adds the features of a link that do not depend on the other links.
func (v *view) linkFeatures(fs *features, i, j int) {
	without := v.model.state.Without
	e, f := &v.words[source][i], &v.words[target][j]
	if !without.has(Lexical) {
		fs.add(1, wordsFeature, e.form, f.form)
	}
	if !without.has(Spelling) && (e.form == unknown || f.form == unknown) {
		fs.add(1, spellingFeature, key(v.model.state.Settings.match(e.roman, f.roman)))
	}
	if !without.has(Segmentation) && !e.stop && !f.stop && (e.stem != unknown || f.stem != unknown) {
		fs.add(1, stemsFeature, e.stem, f.stem)
	}
	v.orientedFeatures(fs, source, e, f)
	v.orientedFeatures(fs, target, f, e)
	if v.guide != nil {
		v.guide.linkFeatures(fs, i, j)
	}
}

// orientedFeatures pairs a stop word with the affixes of the other word (3.2.2),
// and its synsets with the other's stem (3.2.3).
func (v *view) orientedFeatures(fs *features, side key, w, other *word) {
	if w.stop {
		for _, affix := range other.affixes {
			if rule := affixRule(side, w, affix); v.model.affixRules[rule] {
				*fs = append(*fs, feature{rule, 1})
			}
		}
	}
	if other.stem != unknown {
		for _, synset := range w.synsets {
			fs.add(1/float64(len(w.synsets)), synsetFeature, synset, other.stem)
		}
	}
}

func affixRule(side key, stop *word, affix key) key {
	return affixFeature.with(side).with(stop.form).with(affix)
}

// nullFeatures adds the features of a word that is spontaneous.
func (v *view) nullFeatures(fs *features, side, word int) {
	fs.add(1, nullFeature, key(side))
	if !v.model.state.Without.has(Lexical) {
		fs.add(1, nullFeature, key(side), v.words[side][word].form)
	}
	if v.guide != nil {
		v.guide.nullFeatures(fs, side, word)
	}
}

// dynamicReach is how many states a link speaks for: its own and the next.
const dynamicReach = 2

// dynamicFeatures adds the features that fire for a word's state because the word
// before it is linked to the state previous (3.2.5).
func (v *view) dynamicFeatures(fs *features, side, word, previous, state int) {
	states, step := v.words[1-side], state-previous
	if v.model.state.Without.has(Dynamic) || word == 0 || state >= len(states) || step < 0 || step >= dynamicReach {
		return
	}
	before, linked := &v.words[side][word-1], &states[previous]
	if before.form == unknown {
		return
	}
	if linked.stem != unknown {
		fs.add(1, dynamicStemFeature, key(side), key(step), before.form, linked.stem)
	}
	for _, affix := range linked.affixes {
		if step == 0 && before.stop && v.model.affixRules[affixRule(key(side), before, affix)] {
			fs.add(1, dynamicAffixFeature, key(side), before.form, affix)
		}
	}
}
