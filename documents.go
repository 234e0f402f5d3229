package hornalign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners/sentences"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/segment"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/parsers"
)

// Documents reads some pairs of raw texts, each a source and its translation, for [sentences.Align]. It cuts their paragraphs
// into sentences, unless lines says that each line is one, and those into words, by the reader's Tokenizer or else a new one.
func (r Reader) Documents(ctx context.Context, lines bool, names ...[2]string) ([]sentences.Document, error) {
	var paragraphs [2][][]string // by side and document
	var all [2][]string
	for _, both := range names {
		for side, name := range both {
			text, err := readFile(r, name, parsers.ReadDocument)
			if err != nil {
				return nil, err
			}
			own := slices.Collect(strings.Lines(text))
			if !lines {
				own = segment.Paragraphs(text)
			}
			paragraphs[side], all[side] = append(paragraphs[side], own), append(all[side], own...)
		}
	}
	tokenizer := cmp.Or(r.Preparation.Tokenizer, new(Tokenizer))
	if err := tokenizer.learn(ctx, all, false, r.Threads); err != nil {
		return nil, err
	}
	documents := make([]sentences.Document, len(names))
	return documents, work.Each(ctx, r.Threads, len(all), func(_, side int) error {
		split := func(line string) []string { return []string{strings.TrimSuffix(line, "\n")} }
		if !lines {
			split = segment.NewSplitter(all[side]).Split
		}
		for at := range documents {
			own := tokenizer.sentencesOf(facts.Side(side), paragraphs[side][at], split, !lines)
			if long := slices.IndexFunc(own, func(s sentences.Sentence) bool { return s.Len() > parsers.MaxSentenceWords }); long >= 0 {
				return &parsers.Error{File: names[at][side], Line: long + 1, Cause: fmt.Sprintf("the sentence has more than %d words; split it", parsers.MaxSentenceWords)}
			}
			*[...]*[]sentences.Sentence{&documents[at].Source, &documents[at].Target}[side] = own
		}
		return ctx.Err()
	})
}

// sentencesOf splits the paragraphs of a document. Marked says that they are not just its lines.
func (t *Tokenizer) sentencesOf(side facts.Side, paragraphs []string, split func(string) []string, marked bool) (all []sentences.Sentence) {
	for _, paragraph := range paragraphs {
		var cut []bitext.Sentence
		for _, text := range split(paragraph) {
			cut = append(cut, bitext.Sentence{Surface: &bitext.Surface{Text: text}})
		}
		t.cut(side, cut)
		for at, sentence := range cut {
			all = append(all, sentences.Sentence{Sentence: sentence, EndsParagraph: marked && at == len(cut)-1})
		}
	}
	return all
}

// PairFiles returns the files of two folders that have the same path within them, but for their extensions. Any other file is an error.
// Those whose names start with a dot are passed over.
func PairFiles(source, target string) (pairs [][2]string, _ error) {
	var paths [2][]string
	for side, folder := range [...]string{source, target} {
		err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
			switch hidden := err == nil && path != "." && entry.Name()[0] == '.'; {
			case hidden && entry.IsDir():
				return fs.SkipDir
			case err == nil && !hidden && !entry.IsDir():
				paths[side] = append(paths[side], filepath.FromSlash(path))
			}
			return err
		})
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, fmt.Errorf("cannot read %s: %w; give two folders, or two files", filepath.Join(folder, pathErr.Path), pathErr.Err)
		} else if len(paths[side]) == 0 {
			return nil, fmt.Errorf("the folder %s holds no document", folder)
		}
	}
	key := func(path string) string { return path }
	if !slices.Equal(paths[0], paths[1]) {
		key = func(path string) string {
			stem, _, _ := strings.Cut(filepath.Base(path), ".")
			return filepath.Join(filepath.Dir(path), stem)
		}
	}
	for _, own := range paths {
		slices.SortStableFunc(own, func(a, b string) int { return strings.Compare(key(a), key(b)) })
	}
	for at := range max(len(paths[0]), len(paths[1])) {
		side := 0
		if at < min(len(paths[0]), len(paths[1])) && key(paths[0][at]) == key(paths[1][at]) {
			pairs = append(pairs, [2]string{filepath.Join(source, paths[0][at]), filepath.Join(target, paths[1][at])})
			continue
		} else if at >= len(paths[0]) || at < len(paths[1]) && key(paths[1][at]) < key(paths[0][at]) {
			side = 1
		}
		folders := [...]string{source, target}
		return nil, fmt.Errorf("%s has no counterpart in %s; give each document the name of its translation", filepath.Join(folders[side], paths[side][at]), folders[1-side])
	}
	return pairs, nil
}
