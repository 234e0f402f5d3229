package machine

import "runtime/debug"

// DefaultMemoryLimit and MaxMemoryLimit are in bytes. Addresses have 32 bits.
const (
	DefaultMemoryLimit = 256 << 20
	MaxMemoryLimit     = 8 << 30
)

// defaultMemoryLimit is less than DefaultMemoryLimit in a small address space.
// Go's runtime reserves much of that, and as each stack may grow to the limit,
// and garbage may match what is live, a query maps many times what it uses.
func defaultMemoryLimit(addressSpace uint64) int64 {
	const reserved, least, mappedPerUsed = 768 << 20, 8 << 20, 16
	return int64(min(max((max(addressSpace, reserved)-reserved)/mappedPerUsed, least), DefaultMemoryLimit))
}

// allocate returns the address of n new cells, or raises an error.
func (m *Machine) allocate(n int) int {
	if m.top+n > len(m.heap) && int64(m.top+n) > m.db.MemoryLimit/cellBytes {
		m.exhaust("memory")
	}
	return m.reserve(n)
}

// reserve is allocate for a few cells. It leaves the limit to the next poll.
func (m *Machine) reserve(n int) int {
	if m.top += n; m.top > len(m.heap) {
		m.growHeap()
	}
	return m.top - n
}

func (m *Machine) growHeap() {
	m.interrupt()
	if m.top > cap(m.heap) {
		m.heap = append(make([]cell, 0, m.capacity(m.top, cellBytes)), m.heap...)
	}
	m.heap = m.heap[:min(m.top+m.top/32+1024, cap(m.heap))]
}

func (m *Machine) growFrames(frame, slot int) {
	m.interrupt()
	if frame >= len(m.frames) {
		m.frames = lengthened(m.frames, m.capacity(frame, frameBytes))
	}
	if slot >= len(m.slots) {
		m.slots = lengthened(m.slots, m.capacity(slot, cellBytes))
	}
}

// capacity is how many items a stack grows to. A large one grows by leaps: the
// pages that it does not use cost nothing, but each copy left behind does.
func (m *Machine) capacity(needed, itemBytes int) int {
	const large, leap = 1 << 20, 16
	bytes := needed * itemBytes
	if bytes < large {
		return 2*needed + 16
	}
	most := int(m.db.MemoryLimit) / itemBytes
	if bytes < leap*large {
		return max(needed+needed/8, min(leap*large/itemBytes+needed, most))
	}
	m.outgrown = true
	return max(needed+needed/8, min(leap*needed, most))
}

func lengthened[T cell | frame](stack []T, length int) []T {
	longer := make([]T, length)
	copy(longer, stack)
	return longer
}

// memory is how many bytes count towards the limit.
func (m *Machine) memory() int64 {
	const overwriteCells = 2
	last := &m.choices[len(m.choices)-1]
	cells := m.top + max(m.base, int(last.slotTop)) + m.bagged + len(m.trail)/2 + overwriteCells*len(m.overwritten)
	return int64(cells*cellBytes+int(max(m.frame, last.frameTop))*frameBytes+len(m.choices)*choiceBytes) + m.db.charged
}

// usable is the part of the limit that terms may fill. The collector needs the rest.
func (db *Database) usable() int64 { return db.MemoryLimit / 8 * 7 }

// checkMemory collects garbage if that is due, and enforces the limit.
func (m *Machine) checkMemory(arity int) {
	if m.outgrown {
		m.outgrown = false
		debug.FreeOSMemory() // the old copy would stay resident beside the limit
	}
	if full := m.memory() > m.db.usable(); full || m.top+2*len(m.overwritten) > m.collectAt {
		m.collect(arity)
		// With less than this free, the machine would do little but collect.
		if m.memory() > m.db.usable()-m.db.MemoryLimit/16 {
			m.exhaust("memory")
		}
	}
}

// charge counts bytes that outlive the query.
func (m *Machine) charge(bytes int) {
	if bytes > 0 && m.db.charged+int64(bytes) > m.db.usable() {
		m.exhaust("memory")
	}
	m.db.charged += int64(bytes)
}

// expectRoom refuses to start on a result that cannot fit.
func (m *Machine) expectRoom(bytes int) {
	if int64(bytes) > m.db.MemoryLimit/2 {
		m.exhaust("memory")
	}
}
