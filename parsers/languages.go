package parsers

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/bitext"
)

// unit is one sentence in any number of languages, as TMX, XLIFF and a JSON "translation" have it.
type unit struct {
	variants []variant
	source   string // the language that the file names as its source, if any
	fields   fields
	line     int
}

type variant struct {
	language string // as tagOf gives it
	text     string
	content  bitext.Span // where that is in the file, if it is being located
}

func tagOf(code string) string {
	return strings.ToLower(strings.ReplaceAll(strings.TrimSpace(code), "_", "-"))
}

func baseOf(tag string) string {
	base, _, _ := strings.Cut(tag, "-")
	return base
}

// scriptOf returns the script that a tag states or implies, as zh-TW does Hant. A bare language leaves it open.
func scriptOf(tag string) string {
	if tag == baseOf(tag) {
		return ""
	}
	if script, confidence := language.Make(tag).Script(); confidence != language.No {
		return script.String()
	}
	return ""
}

// isFormOf reports whether two tags are of one language, and not in different scripts.
func isFormOf(a, b string) bool {
	if baseOf(a) != baseOf(b) {
		return false
	}
	first, second := scriptOf(a), scriptOf(b)
	return first == second || first == "" || second == ""
}

// unitReader takes two languages from the units of a file, and keeps each on its side.
type unitReader struct {
	file *pairFile
	next func() (unit, error)
	// ahead is how many units the languages are chosen by.
	ahead   int
	started bool
	held    []unit
	err     error // what follows the held units

	sides [2]string // the tags; the target's is "" until a second language comes
	found [2]bool
	seen  []string           // all the tags, as they first occur
	apart map[[2]string]bool // tags that have stood in one unit, so that neither stands for the other
	named int                // how many were seen at the last warning
	// stands says whether a tag may stand for a side's own, as far as their spelling goes.
	stands map[[2]string]bool
}

// mostLanguages bounds those of one file.
const mostLanguages = 1000

func (r *unitReader) record() (Record, error) {
	if !r.started {
		if err := r.start(); err != nil {
			return Record{}, err
		}
	}
	u, err := r.take()
	if errors.Is(err, io.EOF) {
		return Record{}, cmp.Or(r.checkFound(), err)
	} else if err != nil {
		return Record{}, err
	}
	var texts [2][]byte
	for side, at := range r.pick(u) {
		if at >= 0 {
			texts[side], r.found[side] = norm.NFC.Bytes([]byte(unwrapped.Replace(u.variants[at].text))), true // escapes have hidden it from the decoder
		}
	}
	pair, err := r.file.pair(texts[0], texts[1])
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Line = u.line
	}
	pair.Metadata = u.fields.metadata()
	return Record{Pair: pair}, err
}

var unwrapped = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", "\x00", " ")

func (r *unitReader) take() (u unit, err error) {
	if len(r.held) > 0 {
		u, r.held = r.held[0], r.held[1:]
		return u, nil
	}
	if err, r.err = r.err, nil; err != nil {
		return u, err
	}
	return r.read()
}

func (r *unitReader) read() (unit, error) {
	u, err := r.next()
	for _, v := range u.variants {
		if !slices.Contains(r.seen, v.language) {
			r.seen = append(r.seen, v.language)
		}
		if len(r.seen) > mostLanguages || len(u.variants) > mostLanguages {
			return unit{}, &Error{File: r.file.name, Line: u.line, Cause: fmt.Sprintf("over %d languages; export the two that you need", mostLanguages)}
		}
		for _, other := range u.variants {
			if other.language != v.language && baseOf(other.language) == baseOf(v.language) {
				r.apart[[2]string{v.language, other.language}] = true
			}
		}
	}
	return u, err
}

// start chooses the languages. The source is the one that most of the first units name, and the target the first other one.
func (r *unitReader) start() error {
	r.apart, r.stands = map[[2]string]bool{}, map[[2]string]bool{}
	votes, source := map[string]int{}, ""
	for size := 0; len(r.held) < r.ahead && size < MaxLineBytes && r.err == nil; {
		var u unit
		if u, r.err = r.read(); r.err == nil {
			r.held = append(r.held, u)
		}
		for _, v := range u.variants {
			size += len(v.text)
		}
		if u.source != "" && slices.ContainsFunc(u.variants, func(v variant) bool { return isFormOf(v.language, u.source) }) {
			if votes[u.source]++; votes[u.source] > votes[source] {
				source = u.source
			}
		}
	}
	if r.started = len(r.held) > 0 || errors.Is(r.err, io.EOF); !r.started {
		_, err := r.take()
		return err
	}
	wanted := [2]string{tagOf(r.file.options.Languages[0]), tagOf(r.file.options.Languages[1])}
	switch {
	case wanted[0] != "":
		r.sides[0] = r.formOf(wanted[0], wanted[1])
		r.sides[1] = r.formOf(wanted[1], r.sides[0])
	case source != "":
		r.sides[0] = r.formOf(source, "")
	case len(r.seen) > 0:
		r.sides[0] = r.seen[0]
	}
	r.chooseTarget(r.held...)
	if errors.Is(r.err, io.EOF) {
		for side, tag := range r.sides {
			r.found[side] = slices.Contains(r.seen, tag)
		}
		return r.checkFound()
	}
	return nil
}

// formOf returns the tag under which the file has a language.
func (r *unitReader) formOf(wanted, taken string) string {
	at := slices.IndexFunc(r.seen, func(tag string) bool { return tag != taken && isFormOf(tag, wanted) })
	if at < 0 || slices.Contains(r.seen, wanted) {
		return wanted
	}
	return r.seen[at]
}

// chooseTarget takes the first tag that cannot stand for the source's.
func (r *unitReader) chooseTarget(units ...unit) {
	differs := func(tag string) bool { return !isFormOf(tag, r.sides[0]) || r.apart[[2]string{tag, r.sides[0]}] }
	if at := slices.IndexFunc(r.seen, differs); at >= 0 && r.sides[1] == "" {
		r.sides[1] = r.seen[at]
	}
	for _, u := range units {
		if r.sides[1] == "" && len(u.variants) > 1 && u.variants[0].language == u.variants[1].language { // paraphrases
			r.sides[1] = r.sides[0]
		}
	}
}

// pick returns the place of each side's variant, or -1, and speaks of what is doubtful.
func (r *unitReader) pick(u unit) [2]int {
	if r.sides[1] == "" {
		r.chooseTarget(u)
	}
	places := [2]int{-1, -1}
	for _, exact := range [...]bool{true, false} {
		for at, v := range u.variants {
			for side, tag := range r.sides {
				if places[side] < 0 && places[1-side] != at && (v.language == tag || !exact && r.standsFor(v.language, side)) {
					if places[side] = at; !exact && v.language != baseOf(tag) && tag != baseOf(tag) {
						r.file.warnOfKind(nil, u.line, fmt.Sprintf("%s is read as %s, since no unit has both", v.language, tag))
					}
				}
			}
		}
	}
	if len(r.seen) > r.named && r.file.options.Languages[0] == "" && r.sides[1] != "" {
		r.named = len(r.seen)
		if slices.ContainsFunc(r.seen, func(tag string) bool {
			return !slices.Contains(r.sides[:], tag) && !r.standsFor(tag, 0) && !r.standsFor(tag, 1)
		}) {
			r.file.warnOfKind(ErrLanguages, u.line, fmt.Sprintf("the file has %s; %s and %s are read, unless you choose two", r.list(), r.sides[0], r.sides[1]))
		}
	}
	if u.source != "" && u.source == r.sides[1] && u.source != r.sides[0] && r.file.options.Languages[0] == "" {
		r.file.warnOnce(u.line, fmt.Sprintf("some units are translated from %s; %s stays the source, as in most", r.sides[1], r.sides[0]))
	}
	return places
}

// standsFor reports whether another tag serves a side that lacks its own. Where both sides are of one language, none does.
func (r *unitReader) standsFor(tag string, side int) bool {
	key := [2]string{tag, r.sides[side]}
	if _, known := r.stands[key]; !known {
		r.stands[key] = isFormOf(tag, r.sides[side])
	}
	return r.stands[key] && !r.apart[key] && baseOf(r.sides[0]) != baseOf(r.sides[1])
}

func (r *unitReader) list() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(r.seen), func(tag string) bool { return tag == "" }), ", ")
}

// checkFound refuses a language that the user has asked for in vain.
func (r *unitReader) checkFound() error {
	for side, wanted := range r.file.options.Languages {
		if wanted != "" && !r.found[side] && len(r.seen) > 0 {
			return &Error{File: r.file.name, Line: 1, Err: ErrLanguages, Cause: fmt.Sprintf("no text is in %s: the file has %s; choose two of those", wanted, r.list())}
		}
	}
	return nil
}
