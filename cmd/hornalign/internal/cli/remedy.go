package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/annotation"
	"github.com/hornalign/hornalign/parsers/external"
	"github.com/hornalign/hornalign/parsers/transfer"
)

// The library's errors name no flag. These are the remedies that the command line has for them.
var remedies = []struct {
	kind error
	text string // follows the error's own words
}{
	{parsers.ErrBadPair, ", or use --skip-bad"},
	{parsers.ErrEncoding, " with --encoding"},
	{parsers.ErrOneBased, "; if it is, use --one-based"},
	{parsers.ErrZeroBased, "; leave out --one-based"},
	{parsers.ErrReversed, ", so turn it with 'convert --reverse'"},
	{parsers.ErrOneBasedReversed, ", so mend it with 'convert --one-based --reverse'"},
	{parsers.ErrColumns, " with --columns"},
	{parsers.ErrLanguages, " with --languages"},
	{annotation.ErrMarkup, " with --markup"},
	{hornalign.ErrUnsegmented, ", or give --tokenize"},
	{external.ErrTimeout, " with --parser-timeout"},
	{external.ErrRetokenized, ", or give --tokenize"},
	{transfer.ErrNoTrees, ", or use --source-parser"},
	{transfer.ErrNoLinks, "; give --links, as 'hornalign align' writes them"},
	{aligners.ErrUnfinished, " with --checkpoint"},
	{shards.ErrNoTraining, "; start one with 'step shard'"},
	{shards.ErrTooEarly, "; see 'step list'"},
	{hornalign.ErrLinked, "; leave out --tokenize"},
	{hornalign.ErrLooksRaw, "; if the text is not tokenised, give --tokenize"},
	{hornalign.ErrNoTheory, "; to project a rule file, use 'project'"},
}

// Word puts an error into words, with the flags that would mend it.
func Word(err error) string {
	text := err.Error()
	reword := func(inner error, words string) { text = strings.Replace(text, inner.Error(), words, 1) }
	for _, remedy := range remedies {
		if inner := wordedBy(err, remedy.kind); inner != nil {
			reword(inner, inner.Error()+remedy.text)
		}
	}
	if wrong, ok := errors.AsType[*aligners.OptionError](err); ok && wrong.Option != "" {
		reword(wrong, "--"+wrong.Error())
	}
	if missing, ok := errors.AsType[*aligners.MissingError](err); ok && len(missing.Options) > 0 {
		flags, last := "--"+strings.Join(missing.Options, ", --"), ", --"+missing.Options[len(missing.Options)-1]
		if others, several := strings.CutSuffix(flags, last); several {
			flags = others + " or" + last[1:]
		}
		reword(missing, missing.Cause+"; give "+flags)
	}
	if unparsed, ok := errors.AsType[*hornalign.UnparsedError](err); ok {
		reword(unparsed, fmt.Sprintf("%v; if you trust it, give it with --%s-parser", unparsed, unparsed.Side))
	}
	return text
}

// wordedBy returns the innermost error of a kind whose words are among those of err, or nil.
func wordedBy(err, kind error) (found error) {
	if fault, ok := errors.AsType[*parsers.Error](err); ok && errors.Is(fault, kind) {
		return fault
	}
	for inner := err; errors.Is(inner, kind); inner = errors.Unwrap(inner) {
		if strings.Contains(err.Error(), inner.Error()) {
			found = inner
		}
	}
	return found
}

// isUsage reports whether an error lies in the command line, whatever the files hold.
func isUsage(err error) bool {
	return errors.As(err, new(usageError)) || errors.As(err, new(*aligners.OptionError)) || errors.As(err, new(*aligners.MissingError))
}
