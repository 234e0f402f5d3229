package prolog

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"

	"github.com/hornalign/hornalign/prolog/term"
)

// This file converts between terms and the values of Go.

func toTerm(value reflect.Value, depth int) (term.Term, error) {
	if !value.IsValid() || (value.Kind() == reflect.Pointer || value.Kind() == reflect.Interface) && value.IsNil() {
		return nil, errors.New("nil is no term")
	}
	if depth > term.MaxDepth {
		return nil, errors.New("the value contains itself, or is nested too deeply")
	}
	switch given := value.Interface().(type) {
	case term.Term:
		return given, nil
	case *big.Int:
		return term.Integer(given), nil
	}
	switch kind := value.Kind(); {
	case kind == reflect.String:
		return term.Atom(value.String()), nil
	case kind == reflect.Bool:
		return term.Atom(fmt.Sprint(value.Bool())), nil
	case value.CanInt():
		return term.Int(value.Int()), nil
	case value.CanUint():
		return term.Integer(new(big.Int).SetUint64(value.Uint())), nil
	case value.CanFloat():
		return term.Float(value.Float()), nil
	case kind == reflect.Pointer, kind == reflect.Interface:
		return toTerm(value.Elem(), depth+1)
	case kind == reflect.Slice, kind == reflect.Array, kind == reflect.Map:
		return toList(value, depth)
	}
	return nil, fmt.Errorf("a %s is no term", value.Type())
}

func toList(collection reflect.Value, depth int) (term.Term, error) {
	var items []term.Term
	for key, value := range collection.Seq2() {
		item, err := toTerm(value, depth+1)
		if err == nil && collection.Kind() == reflect.Map {
			var first term.Term
			first, err = toTerm(key, depth+1)
			item = term.New("-", first, item)
		}
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	if collection.Kind() == reflect.Map {
		slices.SortFunc(items, func(a, b term.Term) int {
			x, _ := asFloat(term.Args(a)[0])
			y, _ := asFloat(term.Args(b)[0])
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(term.Format(a, term.Style{IgnoreOps: true}), term.Format(b, term.Style{IgnoreOps: true})))
		})
	}
	return term.List(items...), nil
}

func asInteger(t term.Term) (*big.Int, bool) {
	if n, ok := t.(term.Int); ok {
		return big.NewInt(int64(n)), true
	}
	n, ok := t.(term.BigInt)
	return n.Value, ok
}

func asFloat(t term.Term) (float64, bool) {
	if n, ok := asInteger(t); ok {
		nearest, _ := n.Float64()
		return nearest, true
	}
	f, ok := t.(term.Float)
	return float64(f), ok
}

func asText(t term.Term) (string, bool) {
	if atom, ok := t.(term.Atom); ok {
		return string(atom), true
	}
	text, ok := t.(term.String)
	return string(text), ok
}

// natural returns what an any gets for a term.
func natural(t term.Term) any {
	if items, ok := term.Items(t); ok {
		values := make([]any, len(items))
		for i, item := range items {
			values[i] = natural(item)
		}
		return values
	}
	if text, ok := asText(t); ok {
		return text
	}
	if n, ok := t.(term.Int); ok && term.Int(int(n)) == n {
		return int(n)
	}
	if n, ok := asInteger(t); ok {
		return n
	}
	if f, ok := asFloat(t); ok {
		return f
	}
	return t
}

// assign stores a term, if it fits.
func assign(target reflect.Value, t term.Term) bool {
	n, isInteger := asInteger(t)
	switch kind := target.Kind(); {
	case target.Type() == reflect.TypeFor[any]():
		target.Set(reflect.ValueOf(natural(t)))
	case reflect.TypeOf(t).AssignableTo(target.Type()):
		target.Set(reflect.ValueOf(t))
	case target.Type() == reflect.TypeFor[big.Int]() && isInteger:
		target.Set(reflect.ValueOf(n).Elem())
	case kind == reflect.Bool && (t == term.True || t == term.Atom("false")):
		target.SetBool(t == term.True)
	case target.CanInt() && isInteger && n.IsInt64() && !target.OverflowInt(n.Int64()):
		target.SetInt(n.Int64())
	case target.CanUint() && isInteger && n.IsUint64() && !target.OverflowUint(n.Uint64()):
		target.SetUint(n.Uint64())
	case target.CanFloat():
		f, ok := asFloat(t)
		target.SetFloat(f)
		return ok
	case kind == reflect.String:
		text, ok := asText(t)
		target.SetString(text)
		return ok
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return assign(target.Elem(), t)
	default:
		return assignParts(target, t)
	}
	return true
}

// assignParts fills a slice or a map from a list, and a struct from a compound.
func assignParts(target reflect.Value, t term.Term) bool {
	var places []reflect.Value
	parts, isList := term.Items(t)
	switch kind := target.Kind(); {
	case kind == reflect.Slice && isList:
		target.Set(reflect.MakeSlice(target.Type(), len(parts), len(parts)))
		for _, place := range target.Seq2() {
			places = append(places, place)
		}
	case kind == reflect.Map && isList:
		target.Set(reflect.MakeMap(target.Type()))
		return !slices.ContainsFunc(parts, func(pair term.Term) bool { return !assignPair(target, pair) })
	case kind == reflect.Struct && term.Args(t) != nil:
		parts = term.Args(t)
		for field, place := range target.Fields() {
			if field.IsExported() {
				places = append(places, place)
			}
		}
	default:
		return false
	}
	for i, place := range places {
		if len(parts) != len(places) || !assign(place, parts[i]) {
			return false
		}
	}
	return len(parts) == len(places)
}

func assignPair(table reflect.Value, pair term.Term) bool {
	args, ok := term.Match(pair, "-", 2)
	key, value := reflect.New(table.Type().Key()).Elem(), reflect.New(table.Type().Elem()).Elem()
	if ok = ok && assign(key, args[0]) && assign(value, args[1]) && key.Comparable(); ok {
		table.SetMapIndex(key, value)
	}
	return ok
}
