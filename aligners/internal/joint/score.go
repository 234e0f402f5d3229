package joint

import (
	"slices"

	"github.com/hornalign/hornalign/internal/cache"
	"github.com/hornalign/hornalign/internal/spelling"
)

// score fills in the lexical scores.
func (w *workspace) score() {
	m, sources, targets := w.model, w.tokens[source], w.tokens[target]
	w.prefetch()
	for side, tokens := range w.tokens {
		w.given[side].Reset(len(sources), len(targets))
		w.chains[side] = slices.Grow(w.chains[side][:0], len(tokens))[:len(tokens)]
		for i := range tokens {
			m.lexicon.chain(&w.chains[side][i], side, tokens[i].wordType)
		}
	}
	for i := range sources {
		for level, row := range &w.chains[source][i].levels {
			cache.Prefetch(&m.lexicon.levels[level].blocks[row.start])
		}
	}
	w.addCounts()
	cognateRest, priorFloor := w.settings.Lexicon.CognateRest, w.settings.Lexicon.PriorFloor
	for side, tokens := range w.tokens {
		w.nullOdds[side], w.fertile[side] = w.nullOdds[side][:0], w.fertile[side][:0]
		for word := range tokens {
			odds := m.nulls[side].odds(&tokens[word])
			w.nullOdds[side], w.fertile[side] = append(w.nullOdds[side], odds), append(w.fertile[side], m.nulls[side].fertile(odds))
		}
	}
	for i := range sources {
		e, eChain, fertile := &sources[i], &w.chains[source][i], w.fertile[source][i]
		given := [2][]float32{w.given[source].Row(i), w.given[target].Row(i)}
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
			given[source][j] = (given[source][j] + float32(prior*(eChain.rest+priorFloor))) * (always * fertile)
			given[target][j] = (given[target][j] + float32(prior*(fRest+priorFloor))) * (always * w.fertile[target][j])
		}
	}
}

// prefetch asks for what the model has of each word.
func (w *workspace) prefetch() {
	m := w.model
	for side, tokens := range w.tokens {
		for word := range tokens {
			m.lexicon.prefetch(side, tokens[word].wordType)
			if stem := tokens[word].stems[0]; stem != unknown {
				cache.Prefetch(&m.nulls[side].byStem[stem])
			}
			jumps := m.jumps[side].before(tokens, word)
			cache.Prefetch(&jumps[0])
			cache.Prefetch(&jumps[len(jumps)/2])
		}
	}
}
