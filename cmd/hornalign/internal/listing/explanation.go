package listing

import (
	"context"
	"math"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// Explanation says why a pair has its links.
type Explanation struct {
	Pair      int             `json:"pair"`
	Method    string          `json:"method"`
	Source    []string        `json:"source"`
	Target    []string        `json:"target"`
	Alignment string          `json:"alignment"` // as a line of a link file
	Links     []ExplainedLink `json:"links"`
	// Brief leaves out of the text the rules on a link that the words alone decide.
	Brief bool `json:"-"`
	of    *inspect.Explanation
	votes bool
}

// ExplainedLink is an [inspect.Finding].
type ExplainedLink struct {
	WordLink
	State    inspect.State   `json:"state"`
	Gold     inspect.Verdict `json:"gold,omitempty"`
	Cause    *inspect.Cause  `json:"cause,omitempty"`
	Evidence *Evidence       `json:"evidence,omitempty"`
	Basis    *inspect.Basis  `json:"decided_by,omitempty"`
	Account  *Account        `json:"account,omitempty"`
	Rival    *WordLink       `json:"rival,omitempty"`
	Host     *WordLink       `json:"follows,omitempty"`
	Nearest  *WordLink       `json:"nearest_anchor,omitempty"`
	Lacking  string          `json:"lacking_rule,omitempty"`
	Reasons  []CitedRule     `json:"reasons"`
	// ReasonCount and Weight include the reasons that are not listed.
	ReasonCount int     `json:"reason_count"`
	Weight      float64 `json:"weight"`
}

// Evidence is an [inspect.Evidence].
type Evidence struct {
	Probability float64 `json:"probability"`
	Forward     float64 `json:"forward"`
	Reverse     float64 `json:"reverse"`
	Lexical     float64 `json:"lexical,omitempty"`
}

// Account is a [guided.Account]. The logs from Chance to Normaliser add up to that of Posterior.
type Account struct {
	Chance     float64 `json:"chance"`
	Words      float64 `json:"words"`
	Position   float64 `json:"position"`
	Rules      float64 `json:"rules"`
	Baseline   float64 `json:"baseline"`
	Normaliser float64 `json:"normaliser"`
	Posterior  float64 `json:"posterior"`
	// Cues are the log odds of an attachment before the shifts of its rules.
	Cues         *float64  `json:"attachment_cues,omitempty"`
	Decision     *Decision `json:"last_stage,omitempty"`
	WithoutRules float64   `json:"without_rules"`
	WordsAlone   float64   `json:"words_alone"`
	Threshold    float64   `json:"threshold"`
}

// Decision is a [guided.Decision]. The parts from Usual to Clauses add up to the link's log odds, and so do the Cues.
type Decision struct {
	Usual      float64 `json:"usual"`
	Posteriors float64 `json:"posteriors"`
	Words      float64 `json:"words"`
	Neighbours float64 `json:"neighbours"`
	Rivals     float64 `json:"rivals"`
	Group      float64 `json:"group"`
	Clauses    float64 `json:"clauses"`
	Cues       []Cue   `json:"cues"`
}

// Cue is a [guided.Cue].
type Cue struct {
	Name    string  `json:"name"`
	LogOdds float64 `json:"log_odds"`
}

// Effect is what a vote does to a link.
type Effect struct {
	Shift float64 `json:"shift"`
	// Without is the link's confidence without the rule, and Stands says whether it would then be made.
	Without *float64 `json:"without,omitempty"`
	Stands  *bool    `json:"stands_without,omitempty"`
}

// CitedRule is the rule of an [inspect.Reason], written out with its proof.
type CitedRule struct {
	Rule    int        `json:"rule"` // from 1
	Clause  string     `json:"clause"`
	Gloss   string     `json:"gloss"`
	Correct int        `json:"correct"`
	Covered int        `json:"covered"`
	Anchor  *WordLink  `json:"anchor,omitempty"`
	Round   int        `json:"round,omitempty"`
	Weight  float64    `json:"weight"`
	Kind    rules.Kind `json:"kind"`
	*Effect
	Proof    *Proof `json:"proof,omitempty"`
	attaches bool
}

// Proof is a goal, the words that it speaks of, and the proofs of the body that gave it.
type Proof struct {
	Goal     string   `json:"goal"`
	Words    []string `json:"words,omitempty"`
	Premises []*Proof `json:"premises,omitempty"`
}

func rounded[Float float32 | float64](value Float) float64 {
	return math.Round(float64(value)*1e4)/1e4 + 0 // the sum turns -0 into 0
}

// Explain explains some links of a pair, with so many reasons each. With no
// links it takes those that were made, and the sure ones that were missed.
func Explain(ctx context.Context, inspector *inspect.Inspector, number int, links []bitext.Link, reasons int) (*Explanation, error) {
	c, err := inspector.Explain(ctx, number)
	if err != nil {
		return nil, err
	}
	var findings []inspect.Finding
	for _, link := range links {
		finding, err := c.Finding(link)
		if err != nil {
			return nil, err
		}
		findings = append(findings, finding)
	}
	if len(links) == 0 {
		findings = c.Findings()
	}
	prover, err := c.Prover(ctx)
	if err != nil {
		return nil, err
	}
	e := &Explanation{
		Pair: number, Method: inspector.Method, Source: append([]string{}, c.Pair.Source.Words...), Target: append([]string{}, c.Pair.Target.Words...),
		Alignment: c.Links.String(), Links: []ExplainedLink{}, of: c, votes: inspector.Votes,
	}
	for _, finding := range findings {
		link := explainedLink(c, finding)
		for _, reason := range finding.Reasons[:min(len(finding.Reasons), reasons)] {
			proof, err := prover.Prove(ctx, reason)
			if err != nil {
				return nil, err
			}
			rule := reason.Clause
			link.Reasons = append(link.Reasons, CitedRule{
				Rule: reason.Rule + 1, Clause: rule.String(), Gloss: rule.Gloss(), Correct: rule.Correct, Covered: rule.Covered,
				Anchor: anchorOf(c.Pair, reason), Round: reason.Round, Weight: rounded(reason.Weight), Proof: proofOf(c, proof),
				Kind: rule.Kind(), Effect: effectOf(c, reason), attaches: rule.Stage() == rules.Attaching,
			})
		}
		e.Links = append(e.Links, link)
	}
	return e, nil
}

func effectOf(c *inspect.Explanation, reason inspect.Reason) *Effect {
	threshold, weighed := c.Threshold()
	if !weighed {
		return nil
	}
	effect := &Effect{Shift: rounded(reason.Shift)}
	if reason.Without >= 0 {
		effect.Without, effect.Stands = new(rounded(reason.Without)), new(reason.Without >= threshold && reason.Without > 0)
	}
	return effect
}

func accountOf(c *inspect.Explanation, f inspect.Finding) *Account {
	a := f.Account
	if a == nil {
		return nil
	}
	threshold, _ := c.Threshold()
	account := &Account{
		Chance: rounded(a.Chance), Words: rounded(a.Words), Position: rounded(a.Position), Rules: rounded(a.Rules), Baseline: rounded(a.Baseline), Normaliser: rounded(a.Normaliser),
		Posterior: rounded(c.Posteriors.Joint.At(f.Link)), WithoutRules: rounded(a.Unaided), WordsAlone: rounded(a.Alone), Threshold: rounded(threshold),
	}
	if d := a.Decision; d.Weighed {
		account.Decision = &Decision{
			Usual: rounded(d.Usual), Posteriors: rounded(d.Posteriors), Words: rounded(d.Words), Neighbours: rounded(d.Neighbours),
			Rivals: rounded(d.Rivals), Group: rounded(d.Group), Clauses: rounded(d.Clauses),
		}
		for _, cue := range c.Cues(f.Link) {
			account.Decision.Cues = append(account.Decision.Cues, Cue{cue.Name, rounded(cue.LogOdds)})
		}
	} else if a.Host != nil {
		account.Cues = new(rounded(a.Cues))
	}
	return account
}

func explainedLink(c *inspect.Explanation, f inspect.Finding) ExplainedLink {
	link := ExplainedLink{
		WordLink: wordLink(c.Pair, f.Link), State: f.State, Gold: f.Verdict, Cause: f.Cause, Reasons: []CitedRule{}, ReasonCount: len(f.Reasons),
		Basis: f.Basis, Account: accountOf(c, f),
		Rival: optionalLink(c.Pair, f.Rival), Host: optionalLink(c.Pair, f.Host), Nearest: optionalLink(c.Pair, f.Nearest),
	}
	if e := f.Evidence; e != nil {
		link.Evidence = &Evidence{rounded(e.Probability), rounded(e.Forward), rounded(e.Reverse), rounded(e.Lexical)}
	}
	if f.Nearest != nil {
		path, _ := c.Path(*f.Nearest, f.Link)
		link.Lacking = path.Rule(rules.Statistics{}).String()
	}
	for _, reason := range f.Reasons {
		if !reason.Against {
			link.Weight += float64(reason.Weight)
		}
	}
	link.Weight = rounded(link.Weight)
	return link
}

func proofOf(c *inspect.Explanation, proof *prolog.Proof) *Proof {
	if proof == nil {
		return nil
	}
	p := &Proof{Goal: term.Format(proof.Goal, term.Style{Quoted: true, Spaced: true})}
	for _, arg := range term.Args(proof.Goal) {
		atom, _ := arg.(term.Atom)
		if word, ok := facts.ParseWord(string(atom)); ok && word.Pair == c.Number && word.Position < word.Side.Of(c.Pair).Len() {
			p.Words = append(p.Words, word.Side.Of(c.Pair).Words[word.Position])
		}
	}
	for _, premise := range proof.Premises {
		p.Premises = append(p.Premises, proofOf(c, premise))
	}
	return p
}
