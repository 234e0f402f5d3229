package listing

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// String draws the two trees, and then gives the reasons for each link.
func (e *Explanation) String() string {
	var p page
	pair := e.of.Pair
	p.line("Pair %d, aligned by %s: %s", e.Pair, e.Method, counted(len(e.of.Links), "link"))
	p.side("Source", pair.Source, pair.Target, e.of.Links)
	p.side("Target", pair.Target, pair.Source, e.of.Links.Reversed())
	for _, link := range e.Links {
		if e.Brief && link.Basis.IsWordsAlone() {
			link.Reasons = nil
		}
		p.link(link, e.votes)
	}
	return p.String()
}

// side lists the words of a sentence, each with the words that it is linked to.
func (p *page) side(name string, sentence, other bitext.Sentence, links bitext.Links) {
	p.line("\n%s", strings.TrimSpace(name+": "+isolate(runningText(sentence.Words))))
	partners := make([][]string, sentence.Len())
	for _, link := range links {
		partners[link.Source] = append(partners[link.Source], fmt.Sprintf("%d %s", link.Target, isolate(other.Words[link.Target])))
	}
	arcs := drawArcs(sentence.Tree)
	var rows [][]string
	for at, word := range sentence.Words {
		row := []string{"", strconv.Itoa(at), isolate(word), "", "", ""}
		if sentence.Parsed() {
			node := sentence.Tree[at]
			if row[0], row[3], row[4] = arcs[at], printable(node.UPOS), printable(node.Rel); node.Head != bitext.NoHead {
				row[4] += " of " + strconv.Itoa(node.Head)
			}
		}
		if partners[at] != nil {
			row[5] = "= " + strings.Join(partners[at], ", ")
		}
		rows = append(rows, row)
	}
	p.table("  ", "lrllll", rows)
}

var goldText = map[inspect.Verdict]string{inspect.Sure: "sure in the gold", inspect.Possible: "possible in the gold", inspect.Wrong: "not in the gold"}

const fieldWidth = 10

func (p *page) field(name, format string, args ...any) {
	p.line("  %-*s%s", fieldWidth, name, fmt.Sprintf(format, args...))
}

func (p *page) linkField(name string, link *WordLink) {
	if link != nil {
		p.field(name, "%s", link)
	}
}

func (p *page) link(link ExplainedLink, votes bool) {
	state := map[inspect.State]string{inspect.Found: "linked", inspect.Anchor: "an anchor", inspect.Missed: "not linked"}[link.State]
	if gold := goldText[link.Gold]; gold != "" {
		state += "; " + gold
	}
	p.line("\n%s: %s", link.WordLink, state)
	if cause := link.Cause; cause != nil {
		p.field(map[bool]string{true: "why not", false: "cause"}[cause.Missed], "%s. %s", cause.Name, cause.Description)
	}
	p.linkField("rival", link.Rival)
	p.linkField("follows", link.Host)
	if link.Nearest != nil {
		p.linkField("nearest", link.Nearest)
		p.field("lacking", "%s", link.Lacking)
	}
	p.evidence(link, votes)
	p.account(link)
	for _, reason := range link.Reasons {
		p.reason(reason, link.State != inspect.Missed)
	}
}

func (p *page) evidence(link ExplainedLink, votes bool) {
	e := link.Evidence
	if e == nil {
		return
	}
	text := fmt.Sprintf("probability %.2f (forward %.2f, reverse %.2f)", e.Probability, e.Forward, e.Reverse)
	switch {
	case !votes:
		p.field("evidence", "%s by an HMM, which had no say", text)
	case link.ReasonCount == 0:
		p.field("evidence", "%s; the words %s; no vote", text, odds(e.Lexical))
	default:
		p.field("evidence", "%s; the words %s; %s of %.2f in all", text, odds(e.Lexical), counted(link.ReasonCount, "vote"), link.Weight)
	}
}

func odds(ratio float64) string {
	if ratio >= 10 {
		return fmt.Sprintf("%.0f× chance", ratio)
	}
	return fmt.Sprintf("%.2f× chance", ratio)
}

// account says what decides a link, and how far each kind of evidence moved it.
func (p *page) account(link ExplainedLink) {
	a := link.Account
	if a == nil {
		return
	}
	if link.State != inspect.Missed || link.Basis.IsGiven() {
		p.field("why", "%s. %s", link.Basis.Name, link.Basis.Description)
	}
	moved := fmt.Sprintf("words %s, position %s", factor(a.Words), factor(a.Position))
	if a.Rules != 0 {
		moved += ", rules " + factor(a.Rules)
	}
	if a.Baseline != 0 {
		moved += ", baseline " + factor(a.Baseline)
	}
	p.field("moved by", "%s; with no rule %.2f, and a link needs %.2f", moved, a.WithoutRules, a.Threshold)
	if d := a.Decision; d != nil {
		p.field("decided", "%s", d)
	}
	if a.Cues != nil {
		p.field("", "as an attachment its odds are %s by the cues, before its rules", factor(*a.Cues))
	}
}

// String gives the odds of the link as the product of the parts that move them.
func (d *Decision) String() string {
	names := [...]string{"usual", "posteriors", "words", "neighbours", "rivals", "group", "clauses"}
	parts, sum := []string(nil), 0.0
	for at, logOdds := range [...]float64{d.Usual, d.Posteriors, d.Words, d.Neighbours, d.Rivals, d.Group, d.Clauses} {
		if sum += logOdds; math.Abs(logOdds) >= 0.05 {
			parts = append(parts, names[at]+" "+factor(logOdds))
		}
	}
	return fmt.Sprintf("odds %s: %s", factor(sum), strings.Join(parts, ", "))
}

// factor spells out the log of a factor, as in "×12" or "÷3.5".
func factor(log float64) string {
	sign, size := "×", math.Exp(math.Abs(log))
	if log < 0 && size >= 1.05 {
		sign = "÷"
	}
	switch {
	case size >= 1e6:
		return fmt.Sprintf("%s10^%.0f", sign, math.Log10(size))
	case size >= 10:
		return fmt.Sprintf("%s%.0f", sign, size)
	}
	return fmt.Sprintf("%s%.1f", sign, size)
}

// effectText says how far a rule moves a link, and what would become of that without it.
func effectText(r CitedRule, made bool) string {
	var parts []string
	switch {
	case r.Kind == rules.Must || r.Kind == rules.Never:
	case r.attaches:
		parts = append(parts, "moves the attachment "+factor(r.Shift))
	default:
		parts = append(parts, "moves it "+factor(r.Shift))
	}
	if r.Stands != nil {
		outcomes := map[[2]bool]string{{true, true}: "the link stands", {true, false}: "the link falls", {false, true}: "the link is made", {false, false}: "there is still no link"}
		parts = append(parts, fmt.Sprintf("without this rule %s (%.2f)", outcomes[[2]bool{made, *r.Stands}], *r.Without))
	}
	return strings.Join(parts, "; ")
}

func statisticsText(correct, covered int) string {
	if covered == 0 {
		return "no statistics"
	}
	return fmt.Sprintf("covers %d of %d (%.2f)", correct, covered, float64(correct)/float64(covered))
}

func (p *page) reason(r CitedRule, made bool) {
	p.field(fmt.Sprintf("rule %d ", r.Rule), "%s", r.Clause)
	p.field("", "%s", printable(r.Gloss))
	switch statistics := statisticsText(r.Correct, r.Covered); {
	case r.Effect != nil && r.Covered == 0:
		p.field("", "%s", effectText(r, made))
	case r.Effect != nil:
		p.field("", "%s; %s", statistics, effectText(r, made))
	case r.Round > 0:
		p.field("", "%s; round %d", statistics, r.Round)
	}
	p.linkField("anchor", r.Anchor)
	if r.Proof != nil {
		rows := proofRows(r.Proof, "", "")
		rows[0][0] = fmt.Sprintf("%-*s", fieldWidth-2, "proof")
		p.table("  ", "lll", rows)
	}
}

// proofRows draws a proof as a tree. Its first line starts with branch, and the others with trunk.
func proofRows(proof *Proof, branch, trunk string) [][]string {
	var words []string
	for _, word := range proof.Words {
		words = append(words, isolate(word))
	}
	rows := [][]string{{"", branch + proof.Goal, strings.Join(words, " · ")}}
	for at, premise := range proof.Premises {
		if at < len(proof.Premises)-1 {
			rows = append(rows, proofRows(premise, trunk+"├ ", trunk+"│ ")...)
		} else {
			rows = append(rows, proofRows(premise, trunk+"╰ ", trunk+"  ")...)
		}
	}
	return rows
}
