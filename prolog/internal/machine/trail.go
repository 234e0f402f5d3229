package machine

// The trail holds the addresses of bound variables, and these.
const (
	undoOverwrite = -1 // restore the last of Machine.overwritten
	undoWatch     = -2 // no variable has attributes any more
)

// overwrite is a cell as it was before setarg/3 or the like.
type overwrite struct {
	address int
	old     cell
}

func (m *Machine) bind(variable, value cell) {
	m.heap[variable>>tagBits] = value
	if int(variable>>tagBits) < m.boundary {
		m.trail = append(m.trail, int32(variable>>tagBits))
	}
}

// mark binds a variable until the next undo, however young it is.
func (m *Machine) mark(variable, value cell) {
	m.heap[variable.index()] = value
	m.trail = append(m.trail, int32(variable.index()))
}

// overwrite changes a cell until backtracking.
func (m *Machine) overwrite(address int, value cell) {
	if address < m.boundary {
		m.overwritten = append(m.overwritten, overwrite{address, m.heap[address]})
		m.trail = append(m.trail, undoOverwrite)
	}
	m.heap[address] = value
}

// undo takes back what was trailed since the trail had this length.
func (m *Machine) undo(length int) {
	heap, entries := m.heap, m.trail[length:]
	for i := len(entries) - 1; i >= 0; i-- {
		switch address := entries[i]; {
		case address >= 0:
			heap[address] = tagged(tagRef, int(address))
		case address == undoOverwrite:
			last := len(m.overwritten) - 1
			heap[m.overwritten[last].address], m.overwritten = m.overwritten[last].old, m.overwritten[:last]
		default:
			m.watch = 0
		}
	}
	m.trail, m.woken = m.trail[:length], min(m.woken, length)
}

// attempt runs a test and undoes its bindings.
func (m *Machine) attempt(test func() bool) bool {
	boundary, trail := m.boundary, len(m.trail)
	m.boundary = m.top | m.watch
	ok := test()
	m.boundary = boundary
	m.undo(trail)
	return ok
}
