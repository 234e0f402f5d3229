package workbench

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/workbench/internal/session"
)

// pairsPerPage is how many pairs a query or a concordance shows at a time.
const pairsPerPage = 50

type queryRequest struct {
	Goal string `json:"goal"`
	From int    `json:"from"` // the first pair to ask
}

type queryReply struct {
	pairsReply
	Variables []term.Var `json:"variables"`
	Warnings  []string   `json:"warnings"`
	// Answers has those of each of the pairs.
	Answers []pairAnswers `json:"answers"`
	// Next is the first pair that was not asked.
	Next int `json:"next"`
}

type pairAnswers struct {
	Total int            `json:"total"`
	First []packedAnswer `json:"first"`
}

type packedAnswer []packedValue

type packedValue struct {
	Text string `json:"text"`
	// Side is "" for a value that is no word of the pair.
	Side     string `json:"side,omitempty"`
	Position int    `json:"position"`
}

var sideNames = [...]string{facts.Source: "source", facts.Target: "target"}

func packAnswers(answers []session.Answer) pairAnswers {
	const listed, longest = 20, 300
	packed := pairAnswers{Total: len(answers)}
	for _, answer := range answers[:min(len(answers), listed)] {
		values := packedAnswer{}
		for _, value := range answer {
			shown := packedValue{Text: fmt.Sprintf("%.*s", longest, value.Text)}
			if shown.Text != value.Text {
				shown.Text += "…"
			}
			if value.Word != nil {
				shown.Side, shown.Position = sideNames[value.Word.Side], value.Word.Position
			}
			values = append(values, shown)
		}
		packed.First = append(packed.First, values)
	}
	return packed
}

func (a *api) query(ctx context.Context, r queryRequest) (reply queryReply, err error) {
	state := a.session.State()
	query, err := a.session.NewQuery(ctx, state, r.Goal)
	if err != nil {
		return reply, theoryError{err, a.session.Problems(err)}
	}
	reply = queryReply{Variables: query.Variables, Warnings: query.Warnings, Answers: []pairAnswers{}, Next: len(a.session.Corpus)}
	var found []int
	err = query.Each(ctx, r.From, func(number int, answers []session.Answer) bool {
		if len(found) == pairsPerPage {
			reply.Next = number
			return false
		}
		found, reply.Answers = append(found, number), append(reply.Answers, packAnswers(answers))
		return true
	})
	if err == nil {
		reply.pairsReply, err = a.packRows(state, found)
	}
	return reply, err
}

const mostExportBytes = 64 << 20

// export returns all the answers of a query as CSV. A variable has two columns: its value, and the position of a word.
func (a *api) export(ctx context.Context, r queryRequest) (string, error) {
	query, err := a.session.NewQuery(ctx, a.session.State(), r.Goal)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	table, row := csv.NewWriter(&text), []string{"pair"}
	for _, variable := range query.Variables {
		row = append(row, string(variable), string(variable)+"_position")
	}
	_ = table.Write(append(row, sideNames[:]...)) // a builder never fails
	err = query.Each(ctx, 0, func(number int, answers []session.Answer) bool {
		pair := a.session.Corpus[number]
		source, target := parsers.InertCell(strings.Join(pair.Source.Words, " ")), parsers.InertCell(strings.Join(pair.Target.Words, " "))
		for at := 0; at < len(answers) && text.Len() <= mostExportBytes; at++ {
			row = append(row[:0], strconv.Itoa(number))
			for _, value := range answers[at] {
				if row = append(row, parsers.InertCell(value.Text), ""); value.Word != nil {
					row[len(row)-1] = strconv.Itoa(value.Word.Position)
				}
			}
			_ = table.Write(append(row, source, target))
		}
		return text.Len() <= mostExportBytes
	})
	if table.Flush(); err == nil && text.Len() > mostExportBytes {
		err = fmt.Errorf("the answers take over %d MiB; ask for less", mostExportBytes>>20)
	}
	return text.String(), err
}

type concordanceRequest struct {
	Word string `json:"word"`
	Side string `json:"side"` // "" takes the one that has the word more often
	// Translation keeps the pairs of one, if it is given.
	Translation *string `json:"translation"`
	From        int     `json:"from"` // the first occurrence to show
}

type concordanceReply struct {
	pairsReply
	Side         string              `json:"side"`
	Translations []packedTranslation `json:"translations"`
	// Occurrences has one for each of the pairs: the word, and then its partners.
	Occurrences []numbers `json:"occurrences"`
	Total       int       `json:"total"` // of those
}

type packedTranslation struct {
	Text  string `json:"text"`
	Count int    `json:"count"`
}

func (a *api) concordance(_ context.Context, r concordanceRequest) (reply concordanceReply, err error) {
	state, most := a.session.State(), -1
	var translations []session.Translation
	for side, name := range sideNames {
		if r.Side != "" && r.Side != name {
			continue
		}
		found, total := a.session.Concordance(state, facts.Side(side), r.Word), 0
		for _, translation := range found {
			total += len(translation.Occurrences)
		}
		if total > most {
			translations, most, reply.Side = found, total, name
		}
	}
	var occurrences []session.Occurrence
	reply.Translations, reply.Occurrences = []packedTranslation{}, []numbers{}
	for _, translation := range translations {
		reply.Translations = append(reply.Translations, packedTranslation{translation.Text, len(translation.Occurrences)})
		if r.Translation == nil || *r.Translation == translation.Text {
			occurrences = append(occurrences, translation.Occurrences...)
		}
	}
	slices.SortFunc(occurrences, func(a, b session.Occurrence) int { return cmp.Or(a.Number-b.Number, a.Word-b.Word) })
	reply.Total, occurrences = len(occurrences), occurrences[min(max(r.From, 0), len(occurrences)):]
	var shown []int
	for _, o := range occurrences[:min(len(occurrences), pairsPerPage)] {
		shown, reply.Occurrences = append(shown, o.Number), append(reply.Occurrences, append(numbers{o.Word}, o.Partners...))
	}
	reply.pairsReply, err = a.packRows(state, shown)
	return reply, err
}
