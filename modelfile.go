package hornalign

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/decode"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/segment"
	"github.com/hornalign/hornalign/parsers/depparse"
)

// Why a model cannot be read.
var (
	ErrNotModel = modelfile.ErrNotModel // the file does not start as a model does
	ErrKind     = modelfile.ErrKind     // it is a model of something else
	ErrNewer    = modelfile.ErrNewer    // a later release wrote it
	ErrDamaged  = modelfile.ErrDamaged  // it is not what was saved
)

// storedUse is what a file holds beside the method's own model, whose Load passes over it.
type storedUse struct {
	Tokenizer      string // "" if the text came tokenised
	Source, Target storedParser
	Threshold      float32
}

// storedWords is what a [Tokenizer] has learned.
type storedWords struct {
	Source, Target *segment.Lexicon
}

type storedParser struct {
	Command []string
	Model   []byte
}

const (
	useDocument = "use"
	// unicodeWords is the tokeniser that cuts at Unicode's word boundaries, on a side whose parser has none.
	unicodeWords = "uax29"
	// learnedWords is a [Tokenizer], whose lexicons are a document of the same name.
	learnedWords = "words"
)

func (p Parser) store(err *error) (stored storedParser) {
	if stored.Command = p.Trained; p.Command != nil {
		stored.Command = p.Command.Args
	} else if p.Model != nil {
		stored = storedParser{Model: modelfile.Nested(p.Model.Save, err)}
	}
	return stored
}

func (s storedParser) restore() (p Parser, err error) {
	if p.Trained = s.Command; s.Model != nil {
		p.Model, err = depparse.Load(bytes.NewReader(s.Model))
		p.KeepTrees = true
	}
	return p, err
}

// Save writes the model, in the format that docs/models.md defines. The Load of its method's own package reads that too.
func (m *Model) Save(w io.Writer) (err error) {
	use := storedUse{Source: m.Preparation.Source.store(&err), Target: m.Preparation.Target.store(&err), Threshold: m.threshold}
	if m.Preparation.Tokenize {
		use.Tokenizer = unicodeWords
	}
	var lexicons [][]byte
	if t := m.Preparation.Tokenizer; m.Preparation.Tokenize && t != nil && err == nil {
		use.Tokenizer = learnedWords
		lexicons, err = modelfile.Marshal(learnedWords, &storedWords{t.lexicons[facts.Source].Load(), t.lexicons[facts.Target].Load()})
	}
	if err == nil && reflect.ValueOf(use).IsZero() {
		return m.Aligner.Save(w)
	}
	own := modelfile.Nested(m.Aligner.Save, &err)
	sections, useErr := modelfile.Marshal(useDocument, &use)
	file, ownErr := modelfile.Open(bytes.NewReader(own))
	if err := cmp.Or(err, useErr, ownErr); err != nil {
		return err
	}
	return file.Write(w, slices.Concat([][]byte{file.Payload}, sections, lexicons)...)
}

// Load reads a model of any method, that this release or an earlier one saved. It may be compressed.
func Load(r io.Reader) (*Model, error) {
	r, err := decode.Decompressed(r)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(r)
	format, err := modelfile.Peek(buffered)
	if err != nil {
		return nil, err
	}
	return load(format, buffered)
}

func load(format modelfile.Format, r io.Reader) (*Model, error) {
	method, err := MethodNamed(format.Kind)
	if err != nil {
		return nil, fmt.Errorf("this is a %s file, not the model of an aligner; %w", format.Kind, ErrKind)
	}
	file, err := modelfile.Current(method.Name).Open(r)
	if err != nil {
		return nil, err
	}
	m := &Model{Method: method.Name}
	if file.Version >= modelfile.Version {
		if err := m.loadUse(file.Payload); err != nil {
			return nil, err
		}
	}
	if m.Aligner, err = method.Load(file); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) loadUse(payload []byte) (err error) {
	var use storedUse
	if _, err := modelfile.Unmarshal(payload, useDocument, &use); err != nil {
		return err
	}
	if use.Tokenizer != "" && use.Tokenizer != unicodeWords && use.Tokenizer != learnedWords {
		return fmt.Errorf("the model needs the tokeniser %.40q; %w", use.Tokenizer, ErrNewer)
	}
	m.threshold, m.Preparation = use.Threshold, Preparation{Tokenize: use.Tokenizer != "", KeepLinked: true}
	if use.Tokenizer == learnedWords {
		if m.Preparation.Tokenizer, err = loadTokenizer(payload); err != nil {
			return err
		}
	}
	if m.Preparation.Source, err = use.Source.restore(); err == nil {
		m.Preparation.Target, err = use.Target.restore()
	}
	return err
}

func loadTokenizer(payload []byte) (*Tokenizer, error) {
	var words storedWords
	if found, err := modelfile.Unmarshal(payload, learnedWords, &words); err != nil || !found {
		return nil, cmp.Or(err, modelfile.Damagedf("its tokeniser is missing"))
	}
	t := &Tokenizer{taught: true}
	for side, lexicon := range [...]*segment.Lexicon{words.Source, words.Target} {
		if t.lexicons[side].Store(lexicon); lexicon != nil && !lexicon.Index() {
			return nil, modelfile.Damagedf("its tokeniser has a setting out of range")
		}
	}
	return t, nil
}
