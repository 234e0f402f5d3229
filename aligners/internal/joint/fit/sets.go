package main

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// source says where a set comes from. Of its gold, only the tuning part is kept.
type source struct {
	name, language string // sets of one language are held out together
	folder         string // of the gold
	corpora        []files
	// weight is what the set counts for, however many links it has. Gold that covers all words counts most.
	weight float32
	alone  bool // the corpus is cut down to at most mostAlone of the tuning pairs
}

// files hold one corpus.
type files []string

const (
	pudTuning = 500
	mostAlone = 200
)

func text(folder, name string) files { return files{filepath.Join(folder, name)} }

func trees(folder, language string) files {
	return files{filepath.Join(folder, "en.conllu"), filepath.Join(folder, language+".conllu")}
}

// sources lists each language at several sizes, so that no size stands for one annotator's conventions.
func sources() (all []source) {
	add := func(name, language, folder string, weight float32, corpora ...files) {
		all = append(all, source{name: name, language: language, folder: folder, corpora: corpora, weight: weight})
	}
	addAlone := func() {
		small := all[len(all)-1]
		small.name, small.weight, small.alone = small.name+", alone", 0.3*small.weight, true
		all = append(all, small)
	}
	for _, language := range [...]string{"es", "pt", "bg", "et"} {
		folder := "xlwa-en-" + language
		add(folder, language, folder, 1.3, text(folder, "en-"+language))
		addAlone()
	}
	add("xlwa-en-es, trees", "es", "xlwa-en-es", 1.3, trees("xlwa-en-es", "es"))
	for _, language := range [...]string{"fr", "zh", "ar"} {
		folder := "pud-en-" + language
		add(folder, language, folder, 0.6, text(folder, "en-"+language))
		if language == "zh" {
			addAlone()
		}
		add(folder+", trees", language, folder, 0.6, trees(folder, language))
		if language != "zh" {
			addAlone()
		}
	}
	add("pud-en-fr with hansards", "fr", "pud-en-fr", 0.3, text("pud-en-fr", "en-fr"), text("hansards", "en-fr"))
	add("pud-en-fr with hansards, trees", "fr", "pud-en-fr", 0.3, trees("pud-en-fr", "fr"), trees("hansards", "fr"))
	add("hansards", always, "hansards", 0.18, text("hansards", "en-fr"))
	add("hansards, trees", always, "hansards", 0.18, trees("hansards", "fr"))
	add("hansards 50k", always, "hansards", 0.18, text("hansards-large", "50k.en-fr.gz"))
	add("hansards 50k, trees", always, "hansards", 0.18, files{"hansards-large/50k.en.conllu.gz", "hansards-large/50k.fr.conllu.gz"})
	add("wpt-ro-en", "ro", "wpt-ro-en", 0.45, text("wpt-ro-en", "ro-en"))
	add("kftt-ja-en", "ja", "kftt-ja-en", 0.45, text("kftt-ja-en", "ja-en"))
	add("ugarit-grc-lat", "grc", "ugarit-grc-lat", 0.45, text("ugarit-grc-lat", "grc-lat"))
	return all
}

// always is the language of the sets that are never held out: no other large one has gold for function words.
const always = ""

// set is a corpus, and the gold of its pairs from first on.
type set struct {
	source
	corpus bitext.Corpus
	first  int
	gold   bitext.Reference
}

func (s *set) tuning() bitext.Corpus { return s.corpus[s.first:][:len(s.gold.Gold)] }

func (s source) read(data string) (*set, error) {
	read := &set{source: s}
	for _, names := range s.corpora {
		var inputs []parsers.Input
		for _, name := range names {
			input, err := open(filepath.Join(data, name))
			if err != nil {
				return nil, err
			}
			inputs = append(inputs, input)
		}
		corpus, err := parsers.ReadCorpus(inputs, parsers.Options{})
		if err != nil {
			return nil, err
		}
		read.corpus = append(read.corpus, corpus...)
	}
	err := read.readGold(filepath.Join(data, s.folder))
	if err == nil && s.alone {
		read.gold = read.gold.Slice(0, min(len(read.gold.Gold), mostAlone))
		read.corpus, read.first = read.tuning(), 0
	}
	return read, err
}

func open(path string) (parsers.Input, error) {
	text, err := os.ReadFile(path)
	return parsers.Input{Name: path, Reader: bytes.NewReader(text)}, err
}

func readLinks(path string) (gold bitext.Reference, _ error) {
	input, err := open(path)
	if err != nil {
		return gold, err
	}
	links, err := parsers.ReadLinks(input, parsers.Options{})
	if err == nil {
		gold.Gold = links.Pairs
	}
	return gold, err
}

// readGold takes the pairs of dev.gold, which follow those of gold, or else the first 500 of PUD, or the first half.
func (s *set) readGold(folder string) error {
	test, err := readLinks(filepath.Join(folder, "gold"))
	if err != nil {
		return err
	}
	s.gold, err = readLinks(filepath.Join(folder, "dev.gold"))
	switch judged, judgedErr := open(filepath.Join(folder, "judged")); {
	case !errors.Is(err, fs.ErrNotExist):
		s.first = len(test.Gold)
	case errors.Is(judgedErr, fs.ErrNotExist):
		s.gold, err = test.Slice(0, len(test.Gold)/2), nil
	default:
		s.gold = test.Slice(0, min(pudTuning, len(test.Gold)))
		s.gold.Judged, err = parsers.ReadJudged(judged, parsers.Options{})
		err = cmp.Or(judgedErr, err)
	}
	return cmp.Or(err, s.gold.Check(s.corpus[min(s.first, len(s.corpus)):]))
}
