package option

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/parsers"
)

// Invalid marks an error, which may be nil, as one in the options.
func Invalid(err error) error {
	if err == nil {
		return nil
	}
	return &aligners.OptionError{Err: err}
}

// OneOf refuses a value that is not among the choices.
func OneOf[Name ~string](option string, value Name, choices ...Name) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return &aligners.OptionError{Option: option, Err: fmt.Errorf("there is no %q; choose from %s", value, strings.Join(namesOf(choices), ", "))}
}

// Rounds refuses a number of rounds below 0, and a threshold that is no number.
func Rounds(iterations int, threshold float32) error {
	if iterations < 0 || !(math.Abs(float64(threshold)) <= math.MaxFloat32) {
		return Invalid(errors.New("the iterations count from 0, and the threshold is a finite number"))
	}
	return nil
}

// ReadFile reads the file that a setting names. No name gives the zero value.
func ReadFile[T any](o aligners.Options, name string, read func(parsers.Input, parsers.Options) (T, error)) (content T, err error) {
	switch {
	case name == "":
		return content, nil
	case o.ReadFile != nil:
		err = o.ReadFile(name, func(input parsers.Input, options parsers.Options) (err error) {
			content, err = read(input, options)
			return err
		})
		return content, err
	}
	file, err := os.Open(name)
	if err != nil {
		return content, err
	}
	defer file.Close()
	return read(parsers.Input{Name: name, Reader: file}, parsers.Options{Warn: o.Warn})
}

// Known returns the pairs that have gold.
func Known(corpus aligners.Batches, o aligners.Options) ([]aligners.Known, error) {
	first, err := corpus.First(len(o.Gold.Gold))
	if err == nil {
		err = o.Gold.Check(first)
	}
	return aligners.KnownPairs(first, o.Gold), err
}

// Model hides the type of a model, and gives nil with an error.
func Model[M aligners.Model](model M, err error) (aligners.Model, error) {
	if err != nil {
		return nil, err
	}
	return model, nil
}

// Loader hides the type of the models that load reads.
func Loader[M aligners.Model](load func(io.Reader) (M, error)) func(io.Reader) (aligners.Model, error) {
	return func(r io.Reader) (aligners.Model, error) { return Model(load(r)) }
}

// Direction is the setting of the generative models.
func Direction(field *aligners.Direction) Setting {
	return Choice(field, "direction", "forward gives each target word at most one link", aligners.Both, aligners.Forward, aligners.Reverse)
}

// NoCohesion is the setting of the methods that are built on Cherry and Lin's search.
func NoCohesion(field *bool) Setting {
	return Switch(field, "no-cohesion", "let links break up the phrases of the source tree")
}
