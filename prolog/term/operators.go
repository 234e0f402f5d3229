package term

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const (
	maxPriority      = 1200
	argumentPriority = 999
)

// Operator is one definition, as op/3 takes it.
type Operator struct {
	Priority int
	Type     string // xfx, xfy, yfx, fy, fx, xf or yf
	Name     Atom
}

// left and right are the highest priorities that the operands may have.
func (o Operator) left() int  { return o.operand(o.Type[0]) }
func (o Operator) right() int { return o.operand(o.Type[len(o.Type)-1]) }

func (o Operator) operand(letter byte) int {
	if letter == 'y' {
		return o.Priority
	}
	return o.Priority - 1
}

// roles holds the definitions of one name. Priority 0 means none.
type roles struct{ prefix, infix, postfix Operator }

func (r roles) priority() int { return max(r.prefix.Priority, r.infix.Priority, r.postfix.Priority) }

// Operators is a table of operators. A copy of it is independent of the
// original. Wherever a nil table is given, the standard one is used.
type Operators struct {
	byName map[Atom]roles // never changed, only replaced
}

var standard = tableOf([]Operator{
	{1200, "xfx", ":- --> =>"},
	{1200, "fx", ":- ?-"},
	{1150, "fx", "dynamic discontiguous initialization meta_predicate multifile table"},
	{1105, "xfy", "|"},
	{1100, "xfy", ";"},
	{1050, "xfy", "-> *->"},
	{1000, "xfy", ","},
	{900, "fy", `\+`},
	{700, "xfx", `= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >= =@= \=@=`},
	{600, "xfy", ":"},
	{500, "yfx", `+ - /\ \/ xor`},
	{400, "yfx", "* / // mod rem div << >>"},
	{200, "xfx", "**"},
	{200, "xfy", "^"},
	{200, "fy", `- + \`},
})

// spare are operators of SWI-Prolog that the reader falls back on where a text would
// otherwise be an error. As no table has them, they change neither what another text
// means nor how a term is written.
var spare = tableOf([]Operator{
	{1150, "fx", "public module_transparent thread_local volatile"},
	{700, "xfx", "as"},
	{1, "fx", "$"},
})

// tableOf takes operators whose names are lists of names.
func tableOf(groups []Operator) *Operators {
	table := &Operators{byName: map[Atom]roles{}}
	for _, group := range groups {
		for _, name := range strings.Fields(string(group.Name)) {
			table.define(Operator{group.Priority, group.Type, Atom(name)})
		}
	}
	return table
}

// StandardOperators returns a new table of ISO's operators and the common
// extensions, such as dynamic and *->.
func StandardOperators() *Operators { return &Operators{byName: standard.byName} }

func (o *Operators) lookup(name Atom) roles {
	if o == nil {
		o = standard
	}
	return o.byName[name]
}

// Add defines an operator as op/3 does. Priority 0 removes it.
func (o *Operators) Add(priority int, kind string, name Atom) error {
	existing := o.lookup(name)
	switch {
	case priority < 0 || priority > maxPriority:
		return fmt.Errorf("operator priority %d is not between 0 and %d", priority, maxPriority)
	case !slices.Contains([]string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}, kind):
		return fmt.Errorf("%q is not a type of operator", kind)
	case name == "," || name == Nil || name == "{}" || name == "|" && (len(kind) != 3 || priority > 0 && priority <= 1000):
		return fmt.Errorf("%s cannot be made an operator", name)
	case priority > 0 && (len(kind) == 3 && existing.postfix.Priority > 0 || kind[1:] == "f" && existing.infix.Priority > 0):
		return fmt.Errorf("%s cannot be both infix and postfix", name)
	}
	table := make(map[Atom]roles, len(o.byName)+1)
	maps.Copy(table, o.byName)
	o.byName = table
	o.define(Operator{priority, kind, name})
	return nil
}

func (o *Operators) define(operator Operator) {
	entry := o.byName[operator.Name]
	switch {
	case len(operator.Type) == 3:
		entry.infix = operator
	case operator.Type[0] == 'f':
		entry.prefix = operator
	default:
		entry.postfix = operator
	}
	o.byName[operator.Name] = entry
}

// All lists the operators by name, then type.
func (o *Operators) All() []Operator {
	var all []Operator
	for _, entry := range o.byName {
		all = append(all, entry.prefix, entry.infix, entry.postfix)
	}
	all = slices.DeleteFunc(all, func(operator Operator) bool { return operator.Priority == 0 })
	slices.SortFunc(all, func(a, b Operator) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Type, b.Type))
	})
	return all
}
