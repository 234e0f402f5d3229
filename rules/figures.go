package rules

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A rule's figures stand in the comments above it:
//
//	% covers 412 of 450 (0.92); non-isomorphic; weight 2.31; pinned; correction
//
// The weight may also have a line to itself, as in "% weight 3 pinned".

const weightPattern = `(?:weight\s*[:=]?\s*([-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)))`

var (
	statisticsComment = regexp.MustCompile(`^%+\s*covers\s+(\d+)\s+of\s+(\d+)`)
	weightComment     = regexp.MustCompile(`^%+\s*(?:\(?pinned\)?|correction|` + weightPattern + `|[\s;,.])+$`)
	weightFigure      = regexp.MustCompile(`\b` + weightPattern)
	pinnedMark        = regexp.MustCompile(`\bpinned\b`)
	correctionMark    = regexp.MustCompile(`\bcorrection\b`)
	commentedRule     = regexp.MustCompile(`(alignment|must_align|never_align)\(`)
)

// takeFigures moves the statistics and the weight out of the comments. It does
// not look above a rule that was commented out, whose figures are its own.
func (r *Rule) takeFigures() error {
	counted := false
	for at, comment := range slices.Backward(r.Comments) {
		counts := statisticsComment.FindStringSubmatch(comment)
		switch {
		case counts != nil && !counted:
			correct, correctErr := strconv.ParseInt(counts[1], 10, 32)
			covered, coveredErr := strconv.ParseInt(counts[2], 10, 32)
			if correctErr != nil || coveredErr != nil || correct > covered {
				return fmt.Errorf("a rule cannot cover %s of %s examples; mend or remove the comment above it", counts[1], counts[2])
			}
			r.Statistics, counted = Statistics{int(correct), int(covered)}, true
		case counts != nil || commentedRule.MatchString(comment):
			return nil
		case !weightComment.MatchString(comment) || !strings.Contains(comment, "e") || isOnlyAWord(comment): // each of its words has one
			continue
		}
		r.takeWeight(comment, counts == nil)
		if r.Comments = slices.Delete(r.Comments, at, at+1); len(r.Comments) == 0 {
			r.Comments = nil
		}
	}
	return nil
}

// takeWeight reads a weight and its pin. One on a line of its own is the user's, and wins.
func (r *Rule) takeWeight(comment string, alone bool) {
	if figure := weightFigure.FindStringSubmatch(comment); figure != nil && (alone || !r.Weight.Known) {
		r.Weight.LogOdds, _ = strconv.ParseFloat(figure[1], 64) // the pattern admits only numbers
		r.Weight.Known = true
	}
	r.Weight.Pinned = r.Weight.Pinned || pinnedMark.MatchString(comment)
	r.Weight.Correction = r.Weight.Correction || correctionMark.MatchString(comment)
}

// figures returns the comment line that holds the statistics and the weight, if there are any.
func (r Rule) figures() string {
	var parts []string
	if r.Covered > 0 {
		parts = append(parts, fmt.Sprintf("covers %d of %d (%.2f)", r.Correct, r.Covered, r.Precision()))
		if class := r.Class(); class != Unclassified {
			parts = append(parts, string(class))
		}
	}
	if r.Weight.Known {
		parts = append(parts, "weight "+strconv.FormatFloat(r.Weight.LogOdds, 'f', -1, 64))
	}
	if r.Weight.Pinned {
		parts = append(parts, "pinned")
	}
	if r.Weight.Correction {
		parts = append(parts, "correction")
	}
	if len(parts) == 0 {
		return ""
	}
	return "% " + strings.Join(parts, "; ") + "\n"
}

// isOnlyAWord reports whether a comment says "correction" with no weight, as anyone might write above a clause.
func isOnlyAWord(comment string) bool {
	return correctionMark.MatchString(comment) && !weightFigure.MatchString(comment)
}
