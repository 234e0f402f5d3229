package joint

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// theory is a set of weighted clauses, ready to vote.
type theory struct {
	set       *rules.Set
	projector *projector.Projector
	kinds     []rules.Kind
	weights   []float32 // by rule, below 0 for one that speaks against a link
	stages    [rules.Correcting + 1]bool
	named     []int // the pairs whose words its clauses name, in order
	summed    bool  // see storedTheory
}

func (s *voteSettings) newTheory(ctx context.Context, set *rules.Set) (*theory, error) {
	compiled, err := projector.New(ctx, set, projector.Options{Unnumbered: true})
	if err != nil {
		return nil, err
	}
	t := &theory{set: set, projector: compiled, named: set.NamedPairs()}
	for _, rule := range set.Rules {
		t.kinds, t.weights = append(t.kinds, rule.Kind()), append(t.weights, float32(sign(rule)*s.weightOf(rule)))
		t.stages[rule.Stage()] = true
	}
	return t, nil
}

func (t *theory) speaksAt(stage rules.Stage) bool { return t != nil && t.stages[stage] }

// weighted reports whether there is a theory, and its weights are log odds.
func (t *theory) weighted() bool { return t != nil && !t.summed }

// weightOf returns a rule's weight. One that has none gets one by its precision.
func (s *voteSettings) weightOf(rule rules.Rule) float64 {
	if rule.Weight.Known {
		return rule.Weight.LogOdds
	}
	return rounded(s.weightByPrecision(rule.Precision()))
}

func (s *voteSettings) weightByPrecision(precision float64) float64 {
	return math.Log1p(float64(s.Precision) * precision)
}

func sign(rule rules.Rule) float64 {
	if rule.Kind() == rules.Against {
		return -1
	}
	return 1
}

// rounded keeps a weight as short as it is written.
func rounded(weight float64) float64 { return cmp.Or(math.Round(weight*100)/100, 0) } // not -0

// correspondence is what votes until a theory is induced: that a dependency tends
// to hold between the translations of its words (Hwa et al. 2002).
const correspondence = `
% weight 3.25
alignment(S, T) :- governs(S, A), anchor(A, B), governs(T, B).
% weight 2.5
alignment(S, T) :- governs(A, S), anchor(A, B), governs(B, T).
`

func readTheory(name, text string) (*rules.Set, error) {
	return rules.Read(parsers.Input{Name: name, Reader: strings.NewReader(text)}, parsers.Options{})
}

func textOf(set *rules.Set) string {
	var text strings.Builder
	_ = set.Write(&text) // a builder never fails
	return text.String()
}

// compile derives the theory from the state.
func (m *Model) compile(ctx context.Context) error {
	m.repeated.Store(nil)
	stored := m.state.Theory
	if !m.state.Config.Rules && !stored.Fitted {
		return nil
	}
	set, err := stored.read()
	if err != nil {
		return err
	}
	if !stored.Fitted && !stored.Closed && !stored.Summed {
		first, err := readTheory(set.Name, correspondence)
		if err != nil {
			return err
		}
		set.Rules = append(set.Rules, first.Rules...)
	}
	if m.theory, err = m.state.Settings.Votes.newTheory(ctx, set); err != nil || !stored.Summed {
		return err
	}
	if len(stored.Precisions) != len(set.Rules) {
		return modelfile.Damagedf("it has %d precisions for %d clauses", len(stored.Precisions), len(set.Rules))
	}
	m.theory.summed, m.theory.weights = true, stored.Precisions
	return nil
}

// Rules returns the theory, which is empty if the model has none.
func (m *Model) Rules() *rules.Set {
	if m.theory == nil {
		return &rules.Set{}
	}
	set := *m.theory.set
	set.Rules, set.Background = slices.Clone(set.Rules), slices.Clone(set.Background)
	return &set
}

// SetRules replaces the theory of a trained model. After an error nothing has changed.
func (m *Model) SetRules(ctx context.Context, set *rules.Set) error {
	if err := m.ready(); err != nil {
		return err
	}
	old, oldTheory := m.state.Theory, m.theory
	m.state.Theory = storedTheory{Closed: true, Fitted: true, Named: old.Named}
	m.state.Theory.hold(set)
	if err := m.compile(ctx); err != nil {
		m.state.Theory, m.theory = old, oldTheory
		return err
	}
	return nil
}

// Trial returns a model that shares this one's tables, and aligns a known pair as it does any other.
func (m *Model) Trial() *Model {
	trial := &Model{
		state: m.state, languages: m.languages, dictionary: m.dictionary, lexicon: m.lexicon, affinities: m.affinities, affixes: m.affixes,
		weights: m.weights, jumps: m.jumps, nulls: m.nulls, theory: m.theory, numbers: m.numbers, repeats: m.repeats, finished: m.finished, err: m.err, file: m.file,
	}
	trial.state.Config.Known, trial.state.Theory.Named = nil, slices.Clone(m.state.Theory.Named)
	return trial
}

// namedPair is a pair whose words a clause names, as s12_3 does. A model sees
// pairs one at a time, and knows this one by its words.
type namedPair struct {
	Number int
	Text   string
}

func textOfPair(pair bitext.Pair) string {
	return strings.Join(pair.Source.Words, " ") + "\t" + strings.Join(pair.Target.Words, " ")
}

// Number tells the model the place of a pair in the corpus.
func (m *Model) Number(number int, pair bitext.Pair) {
	if m.theory == nil {
		return
	}
	if _, named := slices.BinarySearch(m.theory.named, number); named {
		m.state.Theory.Named = slices.DeleteFunc(m.state.Theory.Named, func(p namedPair) bool { return p.Number == number })
		m.state.Theory.Named = append(m.state.Theory.Named, namedPair{number, textOfPair(pair)})
		m.indexNamed()
	}
}

func (m *Model) indexNamed() {
	m.numbers = map[string][]int{}
	for _, pair := range m.state.Theory.Named {
		m.numbers[pair.Text] = append(m.numbers[pair.Text], pair.Number)
	}
}

// numberOf returns the number under which the clauses see a pair. For most, it is one that no clause names.
func (m *Model) numberOf(pair bitext.Pair) int {
	named := m.theory.named
	if len(named) == 0 {
		return 0
	}
	for _, number := range m.numbers[textOfPair(pair)] {
		if _, ok := slices.BinarySearch(named, number); ok {
			return number
		}
	}
	return named[len(named)-1] + 1
}
