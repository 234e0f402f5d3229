package joint

import (
	"context"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/rules"
)

// A model of format version 1 holds paths through the trees, with soft counts.
// They are read as clauses, and weighed as they were then.

// A step goes up to a word's head or down to a dependent. Its code is the
// relation's number, doubled, plus 1 if it goes down. A path is no step, one, or
// two with the second shifted up by stepBits.
const stepBits = 7

// ruleCount is the soft coverage of a source path with a target path.
type ruleCount struct {
	Rule           tally.Key
	Right, Covered tally.Amount
}

const (
	leastPathAnchor   = 0.3  // posterior
	leastRuleCue      = 0.05 // added to the precision of an attaching path
	ruleStrength      = 3    // wrong examples that every path is charged with
	withoutVotes      = 0.35 // the factor on a link with no vote
	withoutVotesLeast = 0.2  // what that falls to as the corpus grows
)

func (m *Model) steps(side int, path int32) (steps []rules.Step) {
	for ; path != 0; path >>= stepBits {
		step := path % (1 << stepBits)
		steps = append(steps, rules.Step{Relation: facts.Relation(m.state.Languages[side].Relations[step/2-1].Name.Text), Up: step%2 == 0})
	}
	return steps
}

// pathTheory returns the paths as a theory.
func (m *Model) pathTheory(ctx context.Context) (*theory, error) {
	set := &rules.Set{Name: storedName}
	for _, count := range m.state.Rules {
		sourcePath, targetPath := count.Rule.Split()
		set.Rules = append(set.Rules, rules.Path{Source: m.steps(source, sourcePath), Target: m.steps(target, targetPath)}.Rule(
			rules.Statistics{Correct: int(count.Right.Float() + 0.5), Covered: int(count.Covered.Float() + ruleStrength + 0.5)}))
	}
	t, err := newTheory(ctx, set)
	if err != nil {
		return nil, err
	}
	t.paths = true
	for rule, count := range m.state.Rules {
		t.weights[rule] = tally.Of(count.Right.Float() / (count.Covered.Float() + ruleStrength)).Float()
	}
	return t, nil
}

// pathSupport is the factor on a link whose paths give it so many votes.
func (m *Model) pathSupport() func(votes float32) float32 {
	unvoted := max(withoutVotes/squareRoot(squareRoot(max(m.state.size(), 1))), withoutVotesLeast)
	return func(votes float32) float32 { return (1 + float32(voteWeight*votes)) * unvoted }
}
