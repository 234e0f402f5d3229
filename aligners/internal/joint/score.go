package joint

import (
	"slices"

	"github.com/hornalign/hornalign/internal/spelling"
)

// score fills in the lexical scores.
func (w *workspace) score() {
	m, sources, targets := w.model, w.tokens[source], w.tokens[target]
	for side, tokens := range w.tokens {
		w.given[side].Reset(len(sources), len(targets))
		w.chains[side] = w.chains[side][:0]
		for i := range tokens {
			w.chains[side] = append(w.chains[side], m.lexicon.chain(side, tokens[i].wordType))
		}
	}
	for level := range w.columns {
		w.columns[level] = w.columns[level][:0]
		for j := range targets {
			w.columns[level] = append(w.columns[level], w.chains[target][j].levels[level])
		}
	}
	cognateRest, priorFloor := w.settings.Lexicon.CognateRest, w.settings.Lexicon.PriorFloor
	w.hits = slices.Grow(w.hits[:0], len(targets))[:len(targets)]
	for i := range sources {
		e, eChain := &sources[i], &w.chains[source][i]
		given := [2][]float32{w.given[source].Row(i), w.given[target].Row(i)}
		m.lexicon.addCounts(given, eChain, &w.columns, w.owner, w.hits)
		tags, relations := &m.affinities[tagTrait][e.traits[tagTrait]], &m.affinities[relationTrait][e.traits[relationTrait]]
		classes, shapes := &m.affinities[classTrait][e.traits[classTrait]], &m.affinities[shapeTrait][e.traits[shapeTrait]]
		for j := range targets {
			f, fRest := &targets[j], w.chains[target][j].rest
			a, b := tags[f.traits[tagTrait]%categories], relations[f.traits[relationTrait]%categories]
			c, d := classes[f.traits[classTrait]%categories], shapes[f.traits[shapeTrait]%categories]
			prior, always := (a.prior*b.prior)*(c.prior*d.prior), (a.always*b.always)*(c.always*d.always)
			var bonus float32
			if min(eChain.rest, fRest) > cognateRest {
				bonus = m.lexicon.cognates[int(spelling.Cognate(&e.spelling, &f.spelling)*cognateSteps)]
			}
			if m.dictionary != nil {
				bonus += m.dictionary.bonus(e.wordType, f.wordType)
			}
			prior = float32(prior * (1 + bonus))
			given[source][j] = (given[source][j] + float32(prior*(eChain.rest+priorFloor))) * always
			given[target][j] = (given[target][j] + float32(prior*(fRest+priorFloor))) * always
		}
	}
}
