package machine

import (
	"slices"

	"github.com/hornalign/hornalign/prolog/term"
)

var operatorTypes = []string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}

func (m *Machine) checkOperator(priority, kind cell) {
	if !priority.isVar() && (!priority.isSmall() || priority.integer() < 0 || priority.integer() > 1200) {
		m.domainError("operator_priority", priority)
	}
	if !kind.isVar() && (!kind.isAtom() || !slices.Contains(operatorTypes, m.db.text(kind))) {
		m.domainError("operator_specifier", kind)
	}
}

func defineOperators(m *Machine, args []cell) bool {
	priority, kind := m.smallInteger(args[0]), m.atomText(args[1])
	m.checkOperator(args[0], args[1])
	names := args[2:]
	if !args[2].isAtom() {
		names = m.items(args[2])
	}
	for _, name := range names {
		text, action := m.atomText(name), "create"
		if text == "," {
			action = "modify"
		}
		if m.db.Operators.Add(priority, kind, term.Atom(text)) != nil {
			m.permissionError(action, "operator", name)
		}
	}
	return true
}

func currentOperators(m *Machine, args []cell) bool {
	m.checkOperator(args[0], args[1])
	m.expect(args[2].isVar() || args[2].isAtom(), "atom", args[2])
	var found []cell
	for _, operator := range m.db.Operators.All() {
		if name := m.atom(string(operator.Name)); args[2].isVar() || args[2] == name {
			found = append(found, m.compound("op", small(operator.Priority), m.atom(operator.Type), name))
		}
	}
	return m.among(m.compound("op", args...), found)
}
