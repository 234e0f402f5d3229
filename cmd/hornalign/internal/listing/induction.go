package listing

import (
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/ilp"
)

// Induction is a theory, and how it scores.
type Induction struct {
	Rules           []InducedRule `json:"rules"`
	Clauses         int           `json:"clauses_searched"`
	Training        *Matrix       `json:"training"`
	Test            *Matrix       `json:"test,omitempty"`
	Folds           int           `json:"folds,omitempty"`
	CrossValidation *Matrix       `json:"cross_validation,omitempty"`
	Reasons         []string      `json:"reasons,omitempty"`
	Warnings        []string      `json:"warnings,omitempty"`
}

// InducedRule is a clause, and the examples that it covers.
type InducedRule struct {
	Clause    string `json:"clause"`
	Positives int    `json:"positives"`
	Negatives int    `json:"negatives"`
	Random    *int   `json:"random,omitempty"`
}

// Matrix is an [ilp.Confusion].
type Matrix struct {
	TruePositives  int     `json:"true_positives"`
	FalseNegatives int     `json:"false_negatives"`
	FalsePositives int     `json:"false_positives"`
	TrueNegatives  int     `json:"true_negatives"`
	Accuracy       float64 `json:"accuracy"`
}

// NewMatrix takes the results of a function that scores a theory.
func NewMatrix(c ilp.Confusion, err error) (*Matrix, error) {
	return &Matrix{c.TruePositives, c.FalseNegatives, c.FalsePositives, c.TrueNegatives, c.Accuracy()}, err
}

// NewInduction lists a theory, which has no scores yet.
func NewInduction(theory ilp.Theory, positiveOnly bool) Induction {
	result := Induction{Rules: []InducedRule{}, Clauses: theory.Clauses, Reasons: theory.Reasons, Warnings: theory.Warnings}
	for _, rule := range theory.Rules {
		printed := InducedRule{Clause: rule.Clause.String(), Positives: rule.Positives, Negatives: rule.Negatives}
		if positiveOnly {
			printed.Random = &rule.Random
		}
		result.Rules = append(result.Rules, printed)
	}
	return result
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
		fmt.Fprintf(&text, "\n%s\n\n", rule.Clause)
	}
	fmt.Fprintf(&text, "%% Clauses searched: %d\n", r.Clauses)
	r.Training.describe(&text, "Training set")
	r.Test.describe(&text, "Test set")
	r.CrossValidation.describe(&text, fmt.Sprintf("Cross-validation, %d folds", r.Folds))
	return text.String()
}

func (m *Matrix) describe(text *strings.Builder, title string) {
	if m == nil {
		return
	}
	const row = "%%   %-11s %9v %9v\n"
	fmt.Fprintf(text, "\n%% %s: accuracy %.3f\n", title, m.Accuracy)
	fmt.Fprintf(text, row, "", "positive", "negative")
	fmt.Fprintf(text, row, "covered", m.TruePositives, m.FalsePositives)
	fmt.Fprintf(text, row, "not covered", m.FalseNegatives, m.TrueNegatives)
}
