package maxent

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// guide turns what the guided aligner says of a pair into features.
type guide struct {
	*settings
	words       [2][]word
	evidence    guided.Evidence
	posterior   grid // with the attachments
	rules       bool
	best, total [2][]float64 // of each word's posteriors
	steps       [2][][]step
}

// step leads from a word to a word beside it in the tree.
type step struct {
	word  int
	label key
}

func newGuide(words [2][]word, evidence guided.Evidence, rules bool, settings *settings) *guide {
	posterior := newGrid(len(words[source]), len(words[target]))
	for i := range posterior.rows {
		for j := range posterior.columns {
			posterior.row(i)[j] = float64(evidence.Joint.At(bitext.Link{Source: i, Target: j}))
		}
	}
	for _, attachment := range evidence.Attached {
		p := &posterior.row(attachment.Link.Source)[attachment.Link.Target]
		*p = max(*p, float64(attachment.Confidence))
	}
	g := &guide{settings: settings, words: words, evidence: evidence, posterior: posterior, rules: rules}
	for side, sentence := range words {
		g.best[side], g.total[side] = make([]float64, len(sentence)), make([]float64, len(sentence))
		steps := make([][]step, len(sentence))
		for i, w := range sentence {
			for state := range words[1-side] {
				p := posterior.at(cell(side, i, state))
				g.best[side][i] = max(g.best[side][i], p)
				g.total[side][i] += p
			}
			if w.head != bitext.NoHead && len(steps[w.head]) < g.MostArcs {
				steps[i] = append(steps[i], step{w.head, w.relation})
				steps[w.head] = append(steps[w.head], step{i, ^w.relation})
			}
		}
		g.steps[side] = steps
	}
	return g
}

// logOdds is the score of a link before any feature counts, so that a model with
// little gold gives guided's links. It is bounded and halved, as guided is too sure.
func (g *guide) logOdds(i, j int) float64 {
	p := min(g.posterior.at(i, j), 1)
	return math.Log((p+0.001)/(1.05-p)) / 2
}

// considers reports whether a link is likely enough to be weighed, or shares a
// word with a likely link and has its other word near that link's.
func (g *guide) considers(i, j int) bool {
	if g.posterior.at(i, j) >= g.LeastPosterior {
		return true
	}
	for side := range g.steps {
		word, state := cell(side, i, j)
		likely := func(other int) bool { return g.posterior.at(cell(side, other, state)) >= g.Likely }
		if likely(word-1) || likely(word+1) || likely(word+2) || slices.ContainsFunc(g.steps[side][word], func(s step) bool { return likely(s.word) }) {
			return true
		}
	}
	return false
}

// level puts a probability in one of five bins.
func (g *guide) level(p float64) (bin key) {
	for _, edge := range g.Levels {
		if p >= edge {
			bin++
		}
	}
	return bin
}

// taken says whether the word of a side has another link than one of posterior p.
func (g *guide) taken(side, word int, p float64) key {
	if g.total[side][word]-p > g.Taken {
		return 1
	}
	return 0
}

// linkFeatures scales each value to a range of about one, as all weights share a prior.
func (g *guide) linkFeatures(fs *features, i, j int) {
	e, f, p := &g.words[source][i], &g.words[target][j], g.posterior.at(i, j)
	fs.add(3, biasFeature)
	fs.add(g.logOdds(i, j)/2, posteriorFeature)
	link := bitext.Link{Source: i, Target: j}
	for k, matrix := range [...]aligners.Matrix{g.evidence.Forward, g.evidence.Reverse} {
		fs.add(math.Log(float64(matrix.At(link))+1e-5)/4+1, evidenceFeature, key(k))
		fs.add(float64(matrix.At(link)), evidenceFeature, key(k), 1)
	}
	if lexical := float64(g.evidence.Lexical.At(link)); lexical > 0 {
		fs.add(math.Log(lexical+1e-3)/2, evidenceFeature)
	}
	fs.add(1, posteriorFeature, g.level(p))
	rivals := 2*g.taken(source, i, p) + g.taken(target, j, p)
	fs.add(1, rivalFeature, rivals, g.level(p))
	for side, word := range [...]int{i, j} {
		w := &g.words[side][word]
		fs.add(min(g.total[side][word]-p, 1), rivalMassFeature, key(side))
		fs.add(p/(g.best[side][word]+1e-6), bestFeature, key(side))
		fs.add(1, classFeature, key(side), w.class, rivals)
		fs.add(1, classFeature, key(side), w.relation, rivals)
	}
	fs.add(1, classFeature, e.class, f.class)
	fs.add(1, classFeature, e.tag, f.tag, rivals)
	fs.add(1, classFeature, e.relation, f.relation)
	if cognate := float64(spelling.Cognate(&e.spelling, &f.spelling)); cognate > 0 {
		fs.add(1, cognateFeature, key(cognate*6))
	}
	g.neighbourFeatures(fs, i, j)
	if g.rules {
		g.ruleFeatures(fs, i, j)
	}
}

// neighbourFeatures are the posteriors of the links around a link. Where one
// shares a word with it, the two would make a multi-word unit, whose classes count.
func (g *guide) neighbourFeatures(fs *features, i, j int) {
	const reach = 2
	for di := -reach; di <= reach; di++ {
		for dj := -reach; dj <= reach; dj++ {
			p := g.posterior.at(i+di, j+dj)
			if p < g.Faint || di == 0 && dj == 0 {
				continue
			}
			where := neighbourFeature.with(key(di)).with(key(dj))
			fs.add(p, where)
			switch {
			case di == 0:
				g.unitFeatures(fs, p, where, target, i, j, j+dj)
			case dj == 0:
				g.unitFeatures(fs, p, where, source, j, i, i+di)
			case di*di == 1 && dj*dj == 1:
				fs.add(p, where, g.words[source][i].tag, g.words[target][j].tag)
			}
		}
	}
}

// unitFeatures describe a word of a side that would join its partner in being linked to a state.
func (g *guide) unitFeatures(fs *features, p float64, where key, side, state, word, partner int) {
	w, other := &g.words[side][word], &g.words[side][partner]
	taken := g.taken(side, word, g.posterior.at(cell(side, word, state)))
	fs.add(p, where, taken)
	fs.add(p, where, taken, w.tag, other.tag)
	fs.add(p, where, taken, w.class)
	fs.add(p, where, taken, w.class, g.words[1-side][state].class)
	fs.add(p, where, w.form, other.form)
}

// ruleFeatures are the votes of guided's rules, and a feature for each rule of at
// most one step a side, whose value is the posterior of its anchor.
func (g *guide) ruleFeatures(fs *features, i, j int) {
	if votes := float64(g.evidence.Votes.At(bitext.Link{Source: i, Target: j})); votes > 0 {
		fs.add(math.Log1p(10*votes)/2, voteFeature)
		fs.add(1, voteFeature, g.level(votes))
	}
	for _, s := range g.steps[source][i] {
		for _, t := range g.steps[target][j] {
			if p := g.posterior.at(s.word, t.word); p >= g.Faint {
				fs.add(p, ruleFeature, s.label, t.label)
				fs.add(p, ruleFeature, s.way(g.words[source][i]), t.way(g.words[target][j]))
			}
		}
	}
	for side := range g.steps {
		word, state := cell(side, i, j)
		for _, s := range g.steps[side][word] {
			if p := g.posterior.at(cell(side, s.word, state)); p >= g.Faint {
				fs.add(p, ruleFeature, key(side+2), s.way(g.words[side][word]))
				g.unitFeatures(fs, p, ruleFeature.with(key(side)).with(s.label), side, state, word, s.word)
			}
		}
	}
}

// way is 1 if the step leads up from w, and 0 if it leads down.
func (s step) way(w word) key {
	if s.word == w.head {
		return 1
	}
	return 0
}

func (g *guide) nullFeatures(fs *features, side, word int) {
	w, total := &g.words[side][word], min(g.total[side][word], 1)
	fs.add(total, nullFeature, key(side), posteriorFeature)
	fs.add(1, nullFeature, key(side), posteriorFeature, g.level(total))
	fs.add(1, nullFeature, key(side), w.tag)
	fs.add(1, nullFeature, key(side), w.relation)
}
