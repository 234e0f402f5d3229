package machine

import (
	"runtime/debug"
	"slices"
)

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

// capacity is how many items a stack grows to. A large one leaps to the share of the
// limit that it has of the memory in use. So in endless recursion it is copied no
// more, and the stacks together stay within the limit, even if Go clears them whole.
func (m *Machine) capacity(needed, itemBytes int) int {
	const large, longestLeap = 8 << 20, 32
	bytes := needed * itemBytes
	if bytes < large {
		return 2*needed + 16
	}
	m.outgrown = true
	leap := float64(m.db.usable()) / float64(max(m.memory(), int64(bytes))) * 17 / 16
	return int(float64(needed) * min(max(leap, 1.125), longestLeap))
}

// shrink gives back the memory of a runaway, once the stacks have been unwound.
func (m *Machine) shrink() {
	last := m.choices[len(m.choices)-1]
	if m.stackBytes() <= maxPooledBytes || m.memory()-m.db.charged > maxPooledBytes {
		return
	}
	m.heap, m.trail, m.choices = lengthened(m.heap, m.top+minHeap), slices.Clone(m.trail), slices.Clone(m.choices)
	m.frames = lengthened(m.frames, int(max(m.frame, last.frameTop))+1)
	m.slots = lengthened(m.slots, max(m.base+int(m.cont.size), int(last.slotTop))+1)
	m.work, m.stored, m.collectAt = nil, nil, minCollected
	debug.FreeOSMemory()
}

func (m *Machine) stackBytes() int {
	return (cap(m.heap)+len(m.slots)+cap(m.stored)+cap(m.trail)+cap(m.work))*cellBytes + len(m.frames)*frameBytes + cap(m.choices)*choiceBytes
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
	if n := len(m.trail); n > pollInterval*pollInterval && cap(m.trail)-n < n/64 { // or append would copy it again and again
		m.trail = append(make([]int32, 0, m.capacity(n, cellBytes/2)), m.trail...)
	}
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
