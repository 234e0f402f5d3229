package workbench

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/workbench/internal/session"
)

type listRequest struct {
	Show   string `json:"show"`
	Search string `json:"search"`
}

const queueLength = 200

// list returns the numbers of some pairs, in the order in which to go through them.
func (a *api) list(_ context.Context, r listRequest) (numbers, error) {
	s := a.session
	var listed []int
	switch state := s.State(); r.Show {
	case "":
		listed = inspect.First(len(s.Corpus))
	case "queue":
		listed = s.Queue(state, queueLength)
	case "corrected":
		listed = append(state.Gold.At(session.Begun), state.Gold.At(session.Done)...)
	case "changed":
		listed = state.Changed()
	default:
		return nil, fmt.Errorf("there is no list %q", r.Show)
	}
	return append(numbers{}, s.Search(listed, r.Search)...), nil
}

// livePair is a pair of the live page. As a row of a list, it has its words and no links.
type livePair struct {
	packedPair
	Annotation *annotation `json:"annotation"`
	HasGold    bool        `json:"hasGold"`
	Errors     int         `json:"errors"`
	// Gained and Lost are what the last change of the theory did to it.
	Gained []packedLink `json:"gained"`
	Lost   []packedLink `json:"lost"`
}

// pairsReply has some pairs, as they are in one version of the state.
type pairsReply struct {
	Version int        `json:"version"`
	Strings []string   `json:"strings"`
	Pairs   []livePair `json:"pairs"`
}

// changesOf returns the links that a pair has gained and lost, if it now has these.
func changesOf(state session.State, number int, links bitext.Links) (gained, lost bitext.Links) {
	if state.Before == nil {
		return nil, nil
	}
	before := state.Before.Links[number]
	return links.Filter(func(link bitext.Link) bool { return !before.Has(link) }), before.Filter(func(link bitext.Link) bool { return !links.Has(link) })
}

func packLive(state session.State, packed packedPair, links bitext.Links) livePair {
	number := packed.Number
	gained, lost := changesOf(state, number, links)
	live := livePair{packed, packAnnotation(number, state.Gold.Of(number)), state.Gold.Has(number), 0, packLinks(gained), packLinks(lost)}
	if live.HasGold {
		counts := state.Gold.Reference.Compare(number, links)
		live.Errors = counts.Found - counts.HitPossible + counts.Sure - counts.HitSure
	}
	return live
}

// rows returns pairs for a list.
func (a *api) rows(_ context.Context, wanted numbers) (pairsReply, error) {
	const most = 1000
	if len(wanted) > most {
		return pairsReply{}, fmt.Errorf("ask for %d pairs at most", most)
	}
	return a.packRows(a.session.State(), wanted)
}

func (a *api) packRows(state session.State, wanted []int) (pairsReply, error) {
	var p packer
	reply := pairsReply{Version: state.Version, Pairs: []livePair{}}
	for _, number := range wanted {
		if err := a.dataset(state).CheckPair(number, nil); err != nil {
			return reply, err
		}
		reply.Pairs = append(reply.Pairs, packLive(state, p.words(number, a.session.Corpus[number]), state.Fit.Links[number]))
	}
	reply.Strings = p.strings.Words()
	return reply, nil
}

// linkRequest is about a link of a pair, made or not.
type linkRequest struct {
	Number int         `json:"number"`
	Link   *packedLink `json:"link"`
}

// pair explains one pair: its links, those of its gold, those that it has just lost, and the one that is asked about.
func (a *api) pair(ctx context.Context, r linkRequest) (reply pairsReply, err error) {
	state := a.session.State()
	dataset := a.dataset(state)
	if err := dataset.CheckPair(r.Number, nil); err != nil {
		return reply, err
	}
	// An inspector checks the whole of its dataset, so it gets only this pair.
	one := inspect.Dataset{Corpus: dataset.Corpus[r.Number : r.Number+1]}
	if state.Gold.Has(r.Number) {
		one.Reference = dataset.Reference.Slice(r.Number, r.Number+1)
	}
	inspector, err := one.Inspect(ctx, state.Fit.Model)
	if err != nil {
		return reply, err
	}
	explanation, err := inspector.Explain(ctx, 0)
	if err != nil {
		return reply, err
	}
	_, lost := changesOf(state, r.Number, explanation.Links)
	links := slices.Concat(explanation.Links, explanation.Gold().Possible, lost)
	if r.Link != nil && explanation.Pair.Contains(r.Link.link()) {
		links = append(links, r.Link.link())
	}
	var findings []inspect.Finding
	for _, link := range bitext.NewLinks(links) {
		finding, err := explanation.Finding(link)
		if findings = append(findings, finding); err != nil {
			return reply, err
		}
	}
	p := packer{shown: make([]int, len(inspector.Rules.Rules))}
	packed := p.pair(explanation, findings, nil)
	packed.Number = r.Number
	return pairsReply{state.Version, p.strings.Words(), []livePair{packLive(state, packed, explanation.Links)}}, nil
}

// surveyReply is the report of a sample, from which the page takes the figures of the rules and the errors.
type surveyReply struct {
	*payload
	Fit int64 `json:"fit"`
}

func (a *api) survey(ctx context.Context, _ struct{}) (reply surveyReply, err error) {
	const pairs = 1500
	state := a.session.State()
	report := Report{Shown: state.Gold.Sample(len(a.session.Corpus), pairs)}
	if report.Inspector, err = a.dataset(state).Inspect(ctx, state.Fit.Model); err != nil {
		return reply, err
	}
	reply.Fit = state.Fit.ID
	reply.payload, err = report.payload(ctx, report.Shown)
	return reply, err
}

type proposeReply struct {
	Pairs     int              `json:"pairs"` // on which they were tried
	Proposals []packedProposal `json:"proposals"`
}

type packedProposal struct {
	Rule     packedRule `json:"rule"`
	Text     string     `json:"text"`
	Mended   changeList `json:"mended"`
	Broken   changeList `json:"broken"`
	Unjudged changeList `json:"unjudged"`
}

func (a *api) propose(ctx context.Context, r linkRequest) (reply proposeReply, err error) {
	if r.Link == nil {
		return reply, fmt.Errorf("name a link of pair %d", r.Number)
	}
	const listed = 40
	proposals, pairs, err := a.session.Propose(ctx, a.session.State(), r.Number, r.Link.link())
	for _, p := range proposals {
		reply.Proposals = append(reply.Proposals, packedProposal{
			packRule(inspect.Profile{Rule: p.Rule}), p.Text, a.listChanges(p.Mended, listed), a.listChanges(p.Broken, listed), a.listChanges(p.Unjudged, listed),
		})
	}
	reply.Pairs = pairs
	return reply, err
}
