package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/collect"
)

// Record is a pair, with the links that its file holds beside it, if any.
type Record struct {
	Pair  bitext.Pair
	Links bitext.Gold
}

// Reversed returns the record with its sides exchanged.
func (r Record) Reversed() Record {
	r.Pair.Source, r.Pair.Target = r.Pair.Target, r.Pair.Source
	r.Links = bitext.Gold{Sure: r.Links.Sure.Reversed(), Possible: r.Links.Possible.Reversed()}
	return r
}

// Reader streams the pairs of a corpus.
type Reader struct {
	options Options
	next    func() (Record, error)
	skips   skips
}

// NewReader reads a corpus from one file that holds both sides, or from two,
// source then target.
func NewReader(inputs []Input, options Options) (*Reader, error) {
	if (options.Columns[0] == "") != (options.Columns[1] == "") || (options.Languages[0] == "") != (options.Languages[1] == "") {
		return nil, errors.New("columns and languages are chosen two at a time: the source, and the target")
	}
	switch len(inputs) {
	case 1:
		l, err := openLines(inputs[0], options)
		if err != nil {
			return nil, err
		}
		l.lenient = options.SkipBad
		file := &pairFile{lines: l}
		coming := func(wait bool) bool { return file.byRows && l.nextHas(rangeMark, wait) }
		return &Reader{options: options, next: (&ranges{next: file.record, coming: coming, file: l}).record}, nil
	case 2:
		return readSides(inputs[0], inputs[1], options)
	}
	return nil, fmt.Errorf("a corpus is one file or two, not %d", len(inputs))
}

func readSides(first, second Input, options Options) (*Reader, error) {
	source, err := openSide(first, options)
	if err != nil {
		return nil, err
	}
	target, err := openSide(second, options)
	if err = cmp.Or(err, source.refuseColumns("one of two files")); err != nil {
		return nil, err
	}
	if options.Languages[0] != "" {
		source.warnOfKind(ErrNoLanguages, 1, "two files do not name their languages, so there are none to choose; the first is the source")
	}
	joining := &ranges{next: (&twoSides{source: source, target: target}).record, file: source.lines, coming: func(wait bool) bool {
		return !source.conll && source.nextHas(rangeMark, wait) || !target.conll && target.nextHas(rangeMark, wait)
	}}
	if source.hasIDs && target.hasIDs {
		joining.next, joining.coming = (&byID{source: source, target: target}).record, func(bool) bool { return true }
	}
	return &Reader{options: options, next: joining.record}, nil
}

// Next returns the next record as soon as it has arrived, or io.EOF.
func (r *Reader) Next() (Record, error) {
	record, err := r.next()
	if err != nil {
		return Record{}, r.skips.excuse(r.options, err)
	}
	r.skips.good = r.skips.good || record.Pair.Source.Len()+record.Pair.Target.Len() > 0
	return record, nil
}

// Each visits the remaining records.
func (r *Reader) Each(visit func(Record) error) error {
	for {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(record)
		}
		if err != nil {
			return err
		}
	}
}

// ReadCorpus reads all pairs of one file or two.
func ReadCorpus(inputs []Input, options Options) (bitext.Corpus, error) {
	reader, err := NewReader(inputs, options)
	if err != nil {
		return nil, err
	}
	var pairs collect.Pairs
	err = reader.Each(func(record Record) error {
		pairs.Add(record.Pair)
		return nil
	})
	return pairs.Corpus(), err
}

// twoSides pairs the sentences of two files.
type twoSides struct {
	source, target *side
	// drift finds where the sides part, should one turn out longer: it is the
	// running excess of mismatch in length, and suspect the pair at which it last rose from 0.
	drift   float64
	suspect [3]int // the pair, and its line in each file
	sameIDs bool   // some pair of CoNLL-U had one sent_id on both sides
}

func (t *twoSides) record() (Record, error) {
	source, sourceErr := t.source.sentence()
	target, targetErr := t.target.sentence()
	for _, err := range []error{sourceErr, targetErr} {
		if err != nil && !isLocal(err) && !errors.Is(err, io.EOF) {
			return Record{}, err
		}
	}
	switch sourceEnded, targetEnded := errors.Is(sourceErr, io.EOF), errors.Is(targetErr, io.EOF); {
	case sourceEnded && !targetEnded:
		return Record{}, t.unequal(t.target, t.source, targetErr == nil && target.Len() == 0)
	case targetEnded && !sourceEnded:
		return Record{}, t.unequal(t.source, t.target, sourceErr == nil && source.Len() == 0)
	}
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return Record{}, err
	}
	t.watchDrift(source.Len(), target.Len())
	t.watchIDs()
	record, _ := pairOf(verse{t.source.id, source, nil}, verse{t.target.id, target, nil})
	if !t.source.options.MiscLinks {
		return record, nil
	}
	var err error
	if record.Links, err = t.source.miscLinks(source); err != nil {
		return Record{}, err
	}
	return record, t.source.checkRecord(t.source.start, record)
}

// watchIDs speaks up if sides that share their ids cease to.
func (t *twoSides) watchIDs() {
	source, target := t.source.sentID, t.target.sentID
	if same := bytes.Equal(source, target); len(source) > 0 && len(target) > 0 && (same || t.sameIDs) {
		if t.sameIDs = true; !same {
			t.target.warnOnce(t.target.start, "from here on the sent_id of the two sides differ; sentences are paired by their order, so one may be missing or out of place")
		}
	}
}

func (t *twoSides) watchDrift(source, target int) {
	const usualMismatch = 0.3 // of the log of the lengths, in a true pair
	if t.drift == 0 {
		t.suspect = [3]int{t.source.count, t.source.start, t.target.start}
	}
	t.drift = max(t.drift+math.Abs(math.Log(float64(source+1)/float64(target+1)))-usualMismatch, 0)
}

// unequal ends the reading when one side has ended. Blank says that the
// sentence which the other has just given is empty.
func (t *twoSides) unequal(longer, shorter *side, blank bool) error {
	line := longer.start
	for {
		sentence, err := longer.sentence()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil && !isLocal(err) {
			return err
		}
		blank = blank && err == nil && sentence.Len() == 0
	}
	if blank && !longer.conll {
		longer.warnOnce(line, "the blank lines from here on have no partner in "+shorter.name+", and are left out")
		return io.EOF
	}
	cause := fmt.Sprintf("the sides differ in length: %s has %d sentences and %s has %d, so sentence %d has no partner",
		t.source.name, t.source.count, t.target.name, t.target.count, shorter.count+1)
	if t.drift > 0 {
		cause += fmt.Sprintf("; by their lengths they part near sentence %d (%s:%d, %s:%d)",
			t.suspect[0], t.source.name, t.suspect[1], t.target.name, t.suspect[2])
	}
	return &Error{File: longer.name, Line: line, Cause: cause + "; add or remove the sentence that one side lacks"}
}

// checkRecord holds a record's links to its pair.
func (l *lines) checkRecord(line int, record Record) error {
	err := checkRange(record.Links.Possible, record.Pair)
	if err == nil {
		return nil
	}
	return diagnose(&Error{File: l.name, Line: line, Cause: err.Error(), local: true}, []bitext.Gold{record.Links}, bitext.Corpus{record.Pair})
}
