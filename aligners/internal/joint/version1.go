package joint

import (
	"bytes"
	_ "embed" // for the settings
	"encoding/json"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/rules"
)

// Models of format versions 1 and 2 hold no settings. They are migrated as they are
// read, and run on the same code as any other.

// version1JSON has the settings with which they were made, and never changes.
// A setting that is added later goes here with the value that leaves their links as they are.
//
//go:embed version1.json
var version1JSON []byte

func version1Settings() (s settings) {
	if err := modelfile.FromJSON(version1JSON, &s); err != nil {
		panic(err) // the text is part of the program
	}
	return s
}

// migrate reads a model whose state is in gob. In version 2 that follows a line of
// JSON about the theory, the theory as a rule file, and a zero byte.
func (m *Model) migrate(file *modelfile.File) error {
	state := *file
	if file.Version == 2 {
		head, rest, _ := bytes.Cut(file.Payload, []byte("\n"))
		if json.Unmarshal(head, &m.state.Theory) != nil {
			return modelfile.ErrDamaged
		}
		text, rest, _ := bytes.Cut(rest, []byte{0})
		m.state.Theory.Text, state.Payload = bytes.Clone(text), rest
	}
	if err := modelfile.Load(&state, file.Kind, &m.state); err != nil {
		return err
	}
	if done, total := m.Rounds(); file.Version == 1 && m.state.Config.Rules && (len(m.state.Rules) > 0 || done >= total) {
		return m.migratePaths()
	}
	return nil
}

// In place of a theory, version 1 has paths through the trees. A step goes up to a word's
// head or down to a dependent. Its code is the relation's number, doubled, plus 1 if it
// goes down. A path is no step, one, or two with the second shifted up by stepBits.
const stepBits = 7

// pathCount is the soft coverage of a source path with a target path.
type pathCount struct {
	Rule           tally.Key
	Right, Covered tally.Amount
}

// migratePaths turns each pair of paths into a clause whose votes are summed.
func (m *Model) migratePaths() error {
	const wrongExamples = 3 // that every path was charged with
	var set rules.Set
	stored := &m.state.Theory
	for _, count := range m.state.Rules {
		sourceCode, targetCode := count.Rule.Split()
		sourceSteps, sourceOK := m.steps(source, sourceCode)
		targetSteps, targetOK := m.steps(target, targetCode)
		if !sourceOK || !targetOK {
			return modelfile.Damagedf("a path has an unknown relation")
		}
		right, covered := count.Right.Float(), count.Covered.Float()+wrongExamples
		set.Rules = append(set.Rules, rules.Path{Source: sourceSteps, Target: targetSteps}.Rule(rules.Statistics{Correct: int(right + 0.5), Covered: int(covered + 0.5)}))
		stored.Precisions = append(stored.Precisions, tally.Of(right/covered).Float())
	}
	stored.hold(&set)
	stored.Summed, m.state.Rules = true, nil
	return nil
}

func (m *Model) steps(side int, path int32) (steps []rules.Step, ok bool) {
	relations := m.state.Languages[side].Relations
	for ; path != 0; path >>= stepBits {
		step := int(path % (1 << stepBits))
		if step < 2 || step/2 > len(relations) {
			return nil, false
		}
		steps = append(steps, rules.Step{Relation: facts.Relation(relations[step/2-1].Name.Text), Up: step%2 == 0})
	}
	return steps, true
}
