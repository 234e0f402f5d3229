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
	w.addCounts()
	w.columns = w.columns[:0]
	for side, tokens := range w.tokens {
		w.nullOdds[side] = w.nullOdds[side][:0]
		for word := range tokens {
			w.nullOdds[side] = append(w.nullOdds[side], m.nulls[side].odds(&tokens[word]))
		}
	}
	for j := range targets {
		w.columns = append(w.columns, column{targets[j].traits, w.chains[target][j].rest + w.settings.Lexicon.PriorFloor, m.nulls[target].fertile(w.nullOdds[target][j])})
	}
	for i := range sources {
		w.findBonuses(i)
		w.addPriors(i)
	}
}

// column is what the prior needs of a target word.
type column struct {
	traits [traits]category
	// The weight of the prior, and the factor on the word's links that follows from its null odds.
	rest, fertile float32
}

// findBonuses gives each link of a source word 1, plus what its spelling and the dictionary add to its prior.
func (w *workspace) findBonuses(i int) {
	m, e, targets, cognateRest := w.model, w.tokens[source][i].wordType, w.tokens[target], w.settings.Lexicon.CognateRest
	compared := w.chains[source][i].rest > cognateRest
	w.sums = slices.Grow(w.sums[:0], len(targets))[:len(targets)]
	for j := range w.sums {
		var bonus float32
		if compared && w.chains[target][j].rest > cognateRest {
			bonus = m.lexicon.cognates[int(spelling.Cognate(&e.spelling, &targets[j].spelling)*cognateSteps)]
		}
		if m.dictionary != nil {
			bonus += m.dictionary.bonus(e, targets[j].wordType)
		}
		w.sums[j] = 1 + bonus
	}
}

func (w *workspace) addPriors(i int) {
	m, e, columns := w.model, &w.tokens[source][i], w.columns
	forSource, forTarget, bonuses := w.given[source].Row(i)[:len(columns)], w.given[target].Row(i)[:len(columns)], w.sums[:len(columns)]
	rest, fertile := w.chains[source][i].rest+w.settings.Lexicon.PriorFloor, m.nulls[source].fertile(w.nullOdds[source][i])
	tags, relations := &m.affinities[tagTrait][e.traits[tagTrait]], &m.affinities[relationTrait][e.traits[relationTrait]]
	classes, shapes := &m.affinities[classTrait][e.traits[classTrait]], &m.affinities[shapeTrait][e.traits[shapeTrait]]
	for j := range columns {
		f := &columns[j]
		a, b := tags[f.traits[tagTrait]%categories], relations[f.traits[relationTrait]%categories]
		c, d := classes[f.traits[classTrait]%categories], shapes[f.traits[shapeTrait]%categories]
		prior, always := float32((a.prior*b.prior)*(c.prior*d.prior)*bonuses[j]), (a.always*b.always)*(c.always*d.always)
		forSource[j] = (forSource[j] + float32(prior*rest)) * (always * fertile)
		forTarget[j] = (forTarget[j] + float32(prior*f.rest)) * (always * f.fertile)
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
