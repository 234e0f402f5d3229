// Package option binds the settings of a method, which come by name and as text,
// to the fields of its own options.
package option

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/aligners"
)

// Setting is an [aligners.Setting] whose Check also stores the value. Its default is what the field held.
type Setting = aligners.Setting

// Apply stores the given values. A method binds its settings to its preset, so these are laid over that.
func Apply(settings []Setting, values map[string]string) error {
	for _, setting := range settings {
		if value, given := values[setting.Name]; given {
			if err := setting.Check(value); err != nil {
				return &aligners.OptionError{Option: setting.Name, Err: err}
			}
		}
	}
	return nil
}

func bind[T any](field *T, name, usage, kind string, parse func(string) (T, error)) Setting {
	return Setting{Name: name, Usage: usage, Kind: kind, Default: fmt.Sprint(*field), Check: func(text string) error {
		value, err := parse(text)
		if err == nil {
			*field = value
		}
		return err
	}}
}

// checked makes a parser that wants a value to pass a test, and otherwise gives the remedy.
func checked[T any](parse func(string) (T, error), ok func(T) bool, remedy string) func(string) (T, error) {
	return func(text string) (T, error) {
		value, err := parse(text)
		if err != nil || ok != nil && !ok(value) {
			return value, errors.New(remedy)
		}
		return value, nil
	}
}

func parseFloat(text string) (float64, error) { return strconv.ParseFloat(text, 64) }

func parseText[Text ~string](text string) (Text, error) { return Text(text), nil }

// Text takes any text, such as the name of a file.
func Text(field *string, name, usage string) Setting {
	return bind(field, name, usage, "TEXT", parseText[string])
}

// Switch is true or false.
func Switch(field *bool, name, usage string) Setting {
	return bind(field, name, usage, "bool", checked(strconv.ParseBool, nil, "give true or false"))
}

// Count takes a whole number from 1.
func Count(field *int, name, usage string) Setting {
	return bind(field, name, usage, "N", checked(strconv.Atoi, func(n int) bool { return n >= 1 }, "give a whole number from 1"))
}

// Whole takes any whole number.
func Whole(field *int, name, usage string) Setting {
	return bind(field, name, usage, "N", checked(func(text string) (int, error) {
		n, err := strconv.ParseInt(text, 0, 0)
		return int(n), err
	}, nil, "give a whole number"))
}

// Number takes any number.
func Number(field *float64, name, usage string) Setting {
	return bind(field, name, usage, "X", checked(parseFloat, nil, "give a number"))
}

// Share takes a number from 0 to 1.
func Share(field *float64, name, usage string) Setting {
	return bind(field, name, usage, "P", checked(parseFloat, func(p float64) bool { return p >= 0 && p <= 1 }, "give a number from 0 to 1"))
}

// Choice takes one of some names.
func Choice[Name ~string](field *Name, name, usage string, choices ...Name) Setting {
	names := namesOf(choices)
	setting := bind(field, name, usage, "NAME",
		checked(parseText[Name], func(value Name) bool { return slices.Contains(choices, value) }, "choose from "+strings.Join(names, ", ")))
	setting.Choices = names
	return setting
}

func namesOf[Name ~string](choices []Name) (names []string) {
	for _, choice := range choices {
		if choice != "" {
			names = append(names, string(choice))
		}
	}
	return names
}

// Numbers takes a list of numbers.
func Numbers(field *[]float64, name, usage string) Setting {
	return list(field, name, usage, checked(parseFloat, nil, "give numbers, with commas between them"))
}

// Names takes a list of names, which the method checks.
func Names[List ~[]Name, Name ~string](field *List, name, usage string) Setting {
	return list(field, name, usage, parseText[Name])
}

func list[List ~[]Item, Item any](field *List, name, usage string, parse func(string) (Item, error)) Setting {
	setting := bind(field, name, usage, "LIST", func(text string) (items List, err error) {
		for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
			item, err := parse(part)
			if err != nil {
				return nil, err
			}
			items = append(items, item)
		}
		return items, nil
	})
	setting.List = true
	return setting
}
