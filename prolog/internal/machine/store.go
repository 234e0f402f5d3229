package machine

import "github.com/hornalign/hornalign/prolog/term"

// block holds terms away from the heap. Its addresses are places in the block.
type block []cell

// meter stops the copying of a term that is cyclic, or that is too large once
// its shared parts are written out.
type meter struct {
	root         cell
	cells, alarm int
}

func (m *Machine) meter(root cell) meter { return meter{root: root, alarm: m.top} }

func (m *Machine) spend(size *meter, cells int) {
	if size.cells += cells; size.cells > size.alarm {
		m.checkSize(size)
	}
}

func (m *Machine) checkSize(size *meter) {
	if size.alarm = int(m.db.MemoryLimit / cellBytes / 4); size.cells > size.alarm {
		m.exhaust("memory")
	}
	m.expectAcyclic(size.root)
}

func (m *Machine) expectAcyclic(root cell) {
	if !m.isAcyclic(root) {
		m.representationError("acyclic_term")
	}
}

func (m *Machine) checkDepth(depth int, root cell) {
	if depth > term.MaxDepth {
		m.expectAcyclic(root)
		m.exhaust("term_depth")
	}
}

// store appends a copy of a term to a block. The first new cell is the term.
func (m *Machine) store(b block, root cell) block { return m.copyOut(b, root, m.watch != 0) }

// storePlain is store without the attributes of variables.
func (m *Machine) storePlain(b block, root cell) block { return m.copyOut(b, root, false) }

func (m *Machine) copyOut(b block, root cell, attributes bool) block {
	trail, size := len(m.trail), m.meter(root)
	scan := len(b)
	for b = append(b, root); scan < len(b); scan++ {
		switch c := m.deref(b[scan]); c.tag() {
		case tagRef:
			place := scan
			if attributes && m.hasAttributes(c.index()) {
				place, b = len(b), append(b, tagged(tagVariable, len(b)), attributesMark, m.attributes(c))
			}
			m.mark(c, tagged(tagVariable, place))
			b[scan] = tagged(tagRef, place)
		case tagVariable:
			b[scan] = tagged(tagRef, c.index())
		case tagStruct:
			cells := m.cellsOf(c)
			m.spend(&size, len(cells))
			b[scan] = tagged(tagStruct, len(b))
			b = append(b, cells...)
		case tagBox:
			scan += c.arity()
		default:
			b[scan] = c
		}
	}
	if len(m.trail) > trail {
		m.undo(trail)
	}
	return b
}

// fetch copies a block to the heap and returns its first term.
func (m *Machine) fetch(b block) cell {
	start := m.allocate(len(b))
	copied := m.heap[start:][:len(b)]
	for i := 0; i < len(b); i++ {
		c := b[i]
		switch {
		case c.isAddress():
			c += tagged(0, start)
		case c.isBox():
			i += copy(copied[i:], b[i:i+1+c.arity()]) - 1
			continue
		case c == attributesMark:
			m.startWatching()
		}
		copied[i] = c
	}
	return copied[0]
}

// bag gathers the solutions of a findall/3 as a list.
type bag struct {
	list block
	tail int // the place of its end
}

func (m *Machine) openBag() int {
	m.bags = append(m.bags, bag{list: block{atomNil}})
	m.bagged++
	return len(m.bags) - 1
}

func (m *Machine) addToBag(b *bag, item cell) {
	start := len(b.list)
	if cap(b.list)-start <= start/256 {
		b.list = append(make(block, 0, m.capacity(start, cellBytes)), b.list...)
	}
	list := m.store(append(b.list, functorCons, none, atomNil), item)
	list[b.tail], list[start+1] = tagged(tagStruct, start), list[start+3]
	b.list, b.tail = list, start+2
	m.bagged += len(list) - start
	if len(list)-start > pollInterval {
		m.interrupt()
	}
}

// closeBags keeps the oldest count bags.
func (m *Machine) closeBags(count int) {
	for len(m.bags) > count {
		last := len(m.bags) - 1
		m.bagged -= len(m.bags[last].list)
		m.bags[last] = bag{}
		m.bags = m.bags[:last]
	}
}
