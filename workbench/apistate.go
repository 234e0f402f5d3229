package workbench

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/workbench/internal/session"
)

// livePayload is what the live page starts with: all that never changes.
type livePayload struct {
	payload
	Total     int    `json:"total"` // of the pairs
	RulesFile string `json:"rulesFile"`
	GoldFile  string `json:"goldFile"`
	MostBytes int    `json:"mostBytes"` // of a request
	// Names has what the editor completes, the commonest first: the corpus's relations, and the values of upos and feat.
	Names map[string][]string `json:"names"`
}

func (a *api) firstPayload() livePayload {
	s := a.session
	data := livePayload{
		payload{Probabilistic: true, Votes: true, Bases: inspect.Bases, Rules: []packedRule{}},
		len(s.Corpus), s.Options.Rules, s.Options.Gold, mostBodyBytes, namesOf(s.Corpus),
	}
	for _, cause := range inspect.Causes {
		data.Causes = append(data.Causes, packedCause{Cause: cause})
	}
	return data
}

func namesOf(corpus bitext.Corpus) map[string][]string {
	// Few words differ in these three columns, so each kind is spelled out once.
	kinds := map[bitext.Node]int{}
	for _, pair := range corpus {
		for _, tree := range [...]bitext.Tree{pair.Source.Tree, pair.Target.Tree} {
			for _, node := range tree {
				kinds[bitext.Node{Rel: node.Rel, UPOS: node.UPOS, Feats: node.Feats, Head: min(node.Head, 0)}]++
			}
		}
	}
	const relation = "relation"
	counts := map[string]map[string]int{relation: {}, facts.UPOS: {}, facts.Feat: {}}
	for node, words := range kinds {
		if node.Head != bitext.NoHead && node.Rel != "" {
			counts[relation][facts.Relation(node.Rel)] += words
		}
		for _, property := range [...]string{facts.UPOS, facts.Feat} {
			for value := range facts.Values(property, bitext.Sentence{Words: []string{""}, Tree: bitext.Tree{node}}, 0) {
				counts[property][value] += words
			}
		}
	}
	names := map[string][]string{}
	for kind, words := range counts {
		names[kind] = slices.AppendSeq([]string{}, maps.Keys(words))
		slices.SortFunc(names[kind], func(a, b string) int { return cmp.Or(words[b]-words[a], cmp.Compare(a, b)) })
	}
	return names
}

// stateRequest says what the page has already.
type stateRequest struct {
	Version int   `json:"version"`
	Fit     int64 `json:"fit"`
}

// stateReply has only the first two if the version is the page's.
type stateReply struct {
	Version int          `json:"version"`
	Job     *session.Job `json:"job"`
	*changedState
}

type changedState struct {
	Theory theoryState    `json:"theory"`
	Gold   goldState      `json:"gold"`
	Fit    fitState       `json:"fit"`
	Rules  []packedRule   `json:"rules,omitzero"` // unless the page has this fit
	Scores []scoreRow     `json:"scores"`
	Effect *effect        `json:"effect"`
	Notice session.Notice `json:"notice"`
}

type theoryState struct {
	Text     string            `json:"text"`
	Tag      string            `json:"tag"`
	Problems []session.Problem `json:"problems"`
	Written  bool              `json:"written"`
	CanUndo  bool              `json:"canUndo"`
	CanRedo  bool              `json:"canRedo"`
	Fault    string            `json:"fault"`
}

type goldState struct {
	Annotated int    `json:"annotated"`
	Done      int    `json:"done"`
	Begun     int    `json:"begun"`
	Fixed     string `json:"fixed"`
	Fault     string `json:"fault"`
}

type fitState struct {
	ID        int64   `json:"id"`
	Tag       string  `json:"tag"` // of its theory
	Estimate  bool    `json:"estimate"`
	Threshold float64 `json:"threshold"`
	// Learned counts the pairs that it has learned from, and Unlearned those that were annotated or changed since.
	Learned   int `json:"learned"`
	Unlearned int `json:"unlearned"`
}

// scoreRow scores the annotated pairs that the model has learned from, or the others.
type scoreRow struct {
	Learned bool           `json:"learned"`
	Pairs   int            `json:"pairs"`
	Now     bitext.Scores  `json:"now"`
	Before  *bitext.Scores `json:"before"`
}

// effect is what the last change of the theory did.
type effect struct {
	Gained changeList `json:"gained"`
	Lost   changeList `json:"lost"`
	Pairs  int        `json:"pairs"`
	Rules  int        `json:"rules"` // how many more there are
}

// changeList has the first of some changes.
type changeList struct {
	Total int            `json:"total"`
	Right int            `json:"right"` // links that the gold has
	Wrong int            `json:"wrong"`
	First []packedChange `json:"first"`
}

type packedChange struct {
	Number  int             `json:"number"`
	Link    string          `json:"link"`
	Source  string          `json:"source"`
	Target  string          `json:"target"`
	Gained  bool            `json:"gained"`
	Verdict inspect.Verdict `json:"verdict"`
}

// listChanges puts first those that the gold judges.
func (a *api) listChanges(changes []inspect.Change, most int) changeList {
	list := changeList{Total: len(changes), First: []packedChange{}}
	var judged, others []inspect.Change
	for _, change := range changes {
		switch {
		case change.Verdict == inspect.Unjudged:
			others = append(others, change)
		case change.Verdict.Right():
			judged, list.Right = append(judged, change), list.Right+1
		default:
			judged, list.Wrong = append(judged, change), list.Wrong+1
		}
	}
	for _, c := range append(judged, others...)[:min(len(changes), most)] {
		pair := a.session.Corpus[c.Number]
		list.First = append(list.First, packedChange{c.Number, c.Link.String(), pair.Source.Words[c.Link.Source], pair.Target.Words[c.Link.Target], c.Gained, c.Verdict})
	}
	return list
}

func (a *api) state(ctx context.Context, r stateRequest) (stateReply, error) {
	a.session.Refresh(ctx)
	state := a.session.State()
	reply := stateReply{Version: state.Version, Job: state.Job}
	if r.Version == state.Version {
		return reply, nil
	}
	theory, gold, fit := state.Theory, state.Gold, state.Fit
	reply.changedState = &changedState{
		Theory: theoryState{theory.Text, theory.Tag, theory.Problems, state.Written, state.CanUndo, state.CanRedo, state.RulesFault},
		Gold:   goldState{Annotated: len(gold.Annotated), Done: len(gold.At(session.Done)), Begun: len(gold.At(session.Begun)), Fault: state.GoldFault},
		Fit:    fitState{ID: fit.ID, Tag: fit.Theory.Tag, Estimate: fit.Estimate, Threshold: math.Round(100*float64(fit.Model.Threshold())) / 100},
		Scores: scoresOf(state), Effect: a.effectOf(state), Notice: state.Notice,
	}
	if gold.Fixed != nil {
		reply.Gold.Fixed = gold.Fixed.Error()
	}
	if learned := fit.Theory.Learned; learned != nil {
		reply.Fit.Learned, reply.Fit.Unlearned = len(learned.Annotated), gold.Differences(learned)
	}
	if r.Fit != fit.ID {
		reply.Rules = []packedRule{}
		for at, profile := range inspect.NewSurvey(fit.Model.Rules(), 0).Profiles {
			reply.Rules = append(reply.Rules, packRule(profile))
			reply.Rules[at].Line = fit.Theory.Set.Rules[at].Line
		}
	}
	return reply, nil
}

func scoresOf(state session.State) []scoreRow {
	rows, taught := []scoreRow{}, state.Fit.Theory.Learned
	for _, learned := range [...]bool{false, true} {
		numbers := slices.DeleteFunc(slices.Clone(state.Gold.Annotated), func(number int) bool { return learned != (taught != nil && taught.Has(number)) })
		row := scoreRow{Learned: learned, Pairs: len(numbers), Now: state.Gold.Score(state.Fit.Links, numbers)}
		if state.Before != nil {
			row.Before = new(state.Gold.Score(state.Before.Links, numbers))
		}
		if row.Pairs > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

func (a *api) dataset(state session.State) *inspect.Dataset {
	return &inspect.Dataset{Corpus: a.session.Corpus, Reference: state.Gold.Scored, Threads: a.session.Options.Threads}
}

func (a *api) effectOf(state session.State) *effect {
	if state.Before == nil {
		return nil
	}
	const listed = 300
	changes := a.dataset(state).Changes(state.Before.Links, state.Fit.Links)
	only := func(gained bool) changeList {
		return a.listChanges(slices.DeleteFunc(slices.Clone(changes), func(c inspect.Change) bool { return c.Gained != gained }), listed)
	}
	return &effect{only(true), only(false), len(state.Changed()), len(state.Fit.Theory.Set.Rules) - len(state.Before.Theory.Set.Rules)}
}
