package apertium

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// command is a program and its arguments.
type command []string

// findMode returns the file that defines a direction such as "eng-spa".
func findMode(direction string) (string, error) {
	if strings.HasSuffix(direction, ".mode") {
		return direction, nil
	}
	folders := []string{"/usr/share/apertium", "/usr/local/share/apertium", "/opt/homebrew/share/apertium"}
	if folder := os.Getenv("APERTIUM_DATADIR"); folder != "" {
		folders = []string{folder}
	}
	var installed []string
	for _, folder := range folders {
		files, _ := os.ReadDir(filepath.Join(folder, "modes")) // a missing folder has no modes
		for _, file := range files {
			if name, isMode := strings.CutSuffix(file.Name(), ".mode"); isMode && name == direction {
				return filepath.Join(folder, "modes", file.Name()), nil
			} else if isMode {
				installed = append(installed, name)
			}
		}
	}
	return "", fmt.Errorf("the Apertium direction %q is not installed (found: %s); install its language pair, or name a .mode file",
		direction, cmp.Or(strings.Join(installed, ", "), "none"))
}

var (
	modeWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\||[^\s|'"]+`)
	// A model file names its mode, so a mode may start nothing but Apertium's own programs.
	modeProgram = regexp.MustCompile(`^((lt|lrx|lsx|cg|hfst|rtx)-proc|vislcg3|apertium-(tagger|pretransfer|posttransfer|transfer|interchunk|postchunk|anaphora))$`)
)

// parseMode reads a mode, which is a shell pipeline, and makes each of its
// programs answer as soon as it has read a zero byte.
func parseMode(text string) ([]command, error) {
	commands := []command{nil}
	for _, word := range modeWord.FindAllString(text, -1) {
		last := &commands[len(commands)-1]
		switch {
		case word == "|":
			commands = append(commands, nil)
		case *last == nil && !modeProgram.MatchString(word):
			return nil, fmt.Errorf("%q is not one of Apertium's programs", word)
		case *last == nil:
			*last = command{word, "-z"}
		case word == "$1":
			*last = append(*last, "-n") // generate, without marking unknown words
		case word != "$2":
			*last = append(*last, strings.Trim(word, `'"`))
		}
	}
	if slices.ContainsFunc(commands, func(c command) bool { return c == nil }) {
		return nil, fmt.Errorf("it is not a pipeline of programs")
	}
	return commands, nil
}

func isLookUp(c command) bool { return c[0] == "lt-proc" && slices.Contains(c, "-b") }

// withOwnLookUp rewrites an older mode, whose transfer is given the bilingual dictionary as a third file, and looks the words up itself.
func withOwnLookUp(commands []command) []command {
	for at, c := range commands {
		files := slices.DeleteFunc(slices.Clone(c[1:]), func(word string) bool { return strings.HasPrefix(word, "-") })
		if c[0] == "apertium-transfer" && len(files) == 3 && !slices.Contains(c, "-n") {
			return slices.Concat(commands[:at], []command{{"lt-proc", "-z", "-b", files[2]}, {c[0], "-z", "-b", files[0], files[1]}}, commands[at+1:])
		}
	}
	return commands
}

// splitMode parts a mode into analysis, lexical transfer with word selection, and generation.
func splitMode(commands []command) ([3][]command, error) {
	if !slices.ContainsFunc(commands, isLookUp) {
		commands = withOwnLookUp(commands)
	}
	end := 1 + slices.IndexFunc(commands, isLookUp)
	for end > 0 && end < len(commands) && (commands[end][0] == "lrx-proc" || commands[end][0] == "cg-proc") {
		end++
	}
	if end < 2 || end == len(commands) {
		return [3][]command{}, fmt.Errorf("it lacks an analyser, a bilingual look-up (lt-proc -b) or a generator")
	}
	generation := slices.Clone(commands[end:])
	if generator := slices.IndexFunc(generation, func(c command) bool { return c[0] == "lt-proc" || c[0] == "hfst-proc" }); generator >= 0 {
		generation = slices.Insert(generation, generator, command{"apertium-wblank-detach"})
	}
	return [3][]command{commands[:1], commands[1:end], generation}, nil
}
