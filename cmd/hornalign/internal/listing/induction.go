package listing

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/hornalign/hornalign/ilp"
)

// Induction is a theory, and how it scores.
type Induction struct {
	Rules   []InducedRule `json:"rules"`
	Clauses int           `json:"clauses_searched"`
	// Memorised counts the rules that only repeat an example. The scores leave them out.
	Memorised       int      `json:"memorised"`
	Training        *Matrix  `json:"training"`
	Test            *Matrix  `json:"test,omitempty"`
	Folds           int      `json:"folds,omitempty"`
	CrossValidation *Matrix  `json:"cross_validation,omitempty"`
	Reasons         []string `json:"reasons,omitempty"`
	Warnings        []string `json:"warnings,omitempty"`
}

// InducedRule is a clause, and the examples that it covers.
type InducedRule struct {
	Clause    string `json:"clause"`
	Positives int    `json:"positives"`
	Negatives int    `json:"negatives"`
	Random    *int   `json:"random,omitempty"`
	Memorised bool   `json:"memorised,omitempty"`
	Note      string `json:"note,omitempty"`
}

// Matrix is an [ilp.Confusion].
type Matrix struct {
	TruePositives  int     `json:"true_positives"`
	FalseNegatives int     `json:"false_negatives"`
	FalsePositives int     `json:"false_positives"`
	TrueNegatives  int     `json:"true_negatives"`
	Accuracy       float64 `json:"accuracy"`
	// Error is set for a tree that predicts numbers.
	Error *float64 `json:"root_mean_squared_error,omitempty"`
}

// NewInduction lists a theory, and scores its rules: on the task's examples, on its test set, and over any folds.
func NewInduction(ctx context.Context, task ilp.Task, theory ilp.Theory, folds int) (result Induction, err error) {
	result = Induction{Rules: []InducedRule{}, Clauses: theory.Clauses, Reasons: theory.Reasons, Warnings: theory.Warnings}
	var general ilp.Theory
	for _, rule := range theory.Rules {
		printed := InducedRule{Clause: rule.Clause.String(), Positives: rule.Positives, Negatives: rule.Negatives, Memorised: rule.Memorised, Note: rule.Note}
		if task.Settings.Evaluation == ilp.PositiveOnly {
			printed.Random = &rule.Random
		}
		if result.Rules = append(result.Rules, printed); rule.Memorised {
			result.Memorised++
		} else {
			general.Rules = append(general.Rules, rule)
		}
	}
	if len(task.Positives)+len(task.Negatives) > 0 || len(theory.Rules) == 0 { // constraints have no examples
		result.Training, err = newMatrix(ilp.Evaluate(ctx, task, general))
	}
	if test := task; err == nil && len(task.TestPositives)+len(task.TestNegatives) > 0 {
		test.Positives, test.Negatives = task.TestPositives, task.TestNegatives
		result.Test, err = newMatrix(ilp.Evaluate(ctx, test, general))
	}
	if err != nil || folds == 0 {
		return result, err
	}
	scores, err := newMatrix(ilp.CrossValidate(ctx, task, folds))
	select {
	case <-task.Stop: // the later folds have learned nothing
	default:
		result.Folds, result.CrossValidation = folds, scores
	}
	return result, err
}

func newMatrix(c ilp.Confusion, err error) (*Matrix, error) {
	m := &Matrix{c.TruePositives, c.FalseNegatives, c.FalsePositives, c.TrueNegatives, c.Accuracy(), nil}
	if c.Numeric {
		m.Error = new(math.Sqrt(c.SquaredError / float64(max(c.TruePositives, 1))))
	}
	return m, err
}

func (r Induction) String() string {
	var text strings.Builder
	if len(r.Reasons) > 0 {
		fmt.Fprintf(&text, "%% Nothing general was learned:\n%% - %s\n\n", strings.Join(r.Reasons, "\n% - "))
	}
	for _, rule := range r.Rules {
		fmt.Fprintf(&text, "%% covers %d positive, %d negative", rule.Positives, rule.Negatives)
		if rule.Random != nil {
			fmt.Fprintf(&text, ", %d random", *rule.Random)
		}
		if rule.Note != "" {
			fmt.Fprintf(&text, "; %s", rule.Note)
		}
		if rule.Memorised {
			text.WriteString("; memorised")
		}
		fmt.Fprintf(&text, "\n%s\n\n", rule.Clause)
	}
	fmt.Fprintf(&text, "%% Clauses searched: %d\n", r.Clauses)
	if r.Memorised > 0 {
		fmt.Fprintf(&text, "%% Memorised examples: %d. The scores are of the rules alone.\n", r.Memorised)
	}
	r.Training.describe(&text, "Training set")
	r.Test.describe(&text, "Test set")
	r.CrossValidation.describe(&text, fmt.Sprintf("Cross-validation, %d folds", r.Folds))
	return text.String()
}

func (m *Matrix) describe(text *strings.Builder, title string) {
	if m == nil {
		return
	}
	if m.Error != nil {
		fmt.Fprintf(text, "\n%% %s: root mean squared error %.4g, over %d of %d examples\n", title, *m.Error, m.TruePositives, m.TruePositives+m.FalseNegatives)
		return
	}
	const row = "%%   %-11s %9v %9v\n"
	fmt.Fprintf(text, "\n%% %s: accuracy %.3f\n", title, m.Accuracy)
	fmt.Fprintf(text, row, "", "positive", "negative")
	fmt.Fprintf(text, row, "covered", m.TruePositives, m.FalsePositives)
	fmt.Fprintf(text, row, "not covered", m.FalseNegatives, m.TrueNegatives)
}
