package machine

import (
	"math/bits"
	"slices"
)

// minCollected is the smallest heap, in cells, that is worth collecting.
const minCollected = 1 << 18

// bitmap has a bit for each place in a stack.
type bitmap []uint64

func newBitmap(places int) bitmap { return make(bitmap, places/64+1) }

func (b bitmap) has(place int) bool { return b[place>>6]&(1<<(place&63)) != 0 }
func (b bitmap) set(place int)      { b[place>>6] |= 1 << (place & 63) }

// collector marks the cells that can still be reached and slides them down.
// Sliding keeps their order, on which choices and the order of variables rely.
type collector struct {
	*Machine
	marks, liveSlots, liveFrames bitmap
	before                       []int32 // how many cells are marked before each word of marks
}

func (m *Machine) collect(arity int) {
	last := &m.choices[len(m.choices)-1]
	c := collector{
		Machine: m, marks: newBitmap(m.top), liveSlots: newBitmap(max(m.base+int(m.cont.size), int(last.slotTop))),
		liveFrames: newBitmap(int(max(m.frame, last.frameTop))),
	}
	c.findSlots(m.cont, m.frame)
	for i := 1; i < len(m.choices); i++ {
		choice := &m.choices[i]
		c.findSlots(choice.cont, choice.frame)
		for slot := choice.saved; slot < choice.slotTop; slot++ {
			c.liveSlots.set(int(slot))
		}
	}
	c.marks.set(0) // address 0 stays reserved
	c.markFrom(tagged(tagRef, globalsAddress))
	c.dropRepeatedOverwrites()
	c.eachRoot(arity, func(root *cell) { c.markFrom(*root) })
	c.countMarks()
	c.eachRoot(arity, func(root *cell) { *root = c.moved(*root) })
	c.compactTrail()
	c.slide()
	m.dropChoice()
	m.woken = len(m.trail)
	m.collectAt = max(minCollected, 3*(m.top+2*len(m.overwritten))+64*len(c.liveSlots)+8*len(m.choices))
	m.heap = m.heap[:min(cap(m.heap), m.collectAt)]
}

// findSlots notes the slots that a continuation needs.
func (c *collector) findSlots(cont *instruction, frame int32) {
	for {
		f := &c.frames[frame]
		for slot := range cont.liveSlots {
			c.liveSlots.set(int(f.base) + slot)
		}
		if frame == 0 || c.liveFrames.has(int(frame)) {
			return
		}
		c.liveFrames.set(int(frame))
		cont, frame = f.then, f.caller
	}
}

// liveSlots goes through the slots that hold terms when a call returns.
func (in *instruction) liveSlots(yield func(int) bool) {
	for slot := 0; in.role == whole && slot < int(in.size); slot++ {
		if !yield(slot) {
			return
		}
	}
	for set := in.slots; set != 0 && yield(bits.TrailingZeros64(set)); {
		set &= set - 1
	}
}

func (c *collector) eachRoot(arity int, visit func(*cell)) {
	for i := range c.x[:arity] {
		visit(&c.x[i])
	}
	for i := range c.overwritten {
		visit(&c.overwritten[i].old)
	}
	for i, word := range c.liveSlots {
		for ; word != 0; word &= word - 1 {
			visit(&c.slots[64*i+bits.TrailingZeros64(word)])
		}
	}
}

func (c *collector) markFrom(root cell) {
	if !root.isAddress() {
		return
	}
	pending, heap, marks := c.work[:0], c.heap, c.marks
	pending = append(pending, root)
	for len(pending) > 0 {
		pointer := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		first, last := pointer.index(), pointer.index()
		if marks.has(first) {
			continue
		}
		if pointer.isStruct() {
			last += heap[first].arity()
		} else if c.canHaveAttributes(first) {
			last += attributesOffset
		}
		tagged := !pointer.isStruct() || !heap[first].isBox()
		for address := last; address >= first; address-- {
			if value := heap[address]; tagged && value.isAddress() && !marks.has(address) && value.index() != address {
				pending = append(pending, value)
			}
			marks.set(address)
		}
	}
	c.work = pending
}

func (c *collector) countMarks() {
	c.before = make([]int32, len(c.marks))
	for i, word := range c.marks[:len(c.marks)-1] {
		c.before[i+1] = c.before[i] + int32(bits.OnesCount64(word))
	}
}

func (c *collector) newAddress(address int) int {
	return int(c.before[address>>6]) + bits.OnesCount64(c.marks[address>>6]&(1<<(address&63)-1))
}

func (c *collector) moved(value cell) cell {
	if !value.isAddress() {
		return value
	}
	return tagged(value.tag(), c.newAddress(value.index()))
}

// eachStretch goes through the choices, with the trail's entries from each to the next.
func (c *collector) eachStretch(visit func(*choice, []int32)) {
	for i := range c.choices {
		end := len(c.trail)
		if i+1 < len(c.choices) {
			end = int(c.choices[i+1].trailTop)
		}
		visit(&c.choices[i], c.trail[c.choices[i].trailTop:end])
	}
}

// dropRepeatedOverwrites lets go of the old values that no choice restores: all
// but the first since a choice, and those of cells younger than it.
func (c *collector) dropRepeatedOverwrites() {
	if len(c.overwritten) == 0 {
		return
	}
	next, since := 0, map[int]*choice{}
	c.eachStretch(func(choice *choice, entries []int32) {
		for _, entry := range entries {
			if entry != undoOverwrite {
				continue
			}
			if o := &c.overwritten[next]; o.address >= int(choice.heapTop) || since[o.address] == choice {
				*o = overwrite{old: atomNil}
			} else {
				since[o.address] = choice
			}
			next++
		}
	})
}

// compactTrail moves the trail and the choices' places on the heap. It drops
// the entries of dead cells, and those that a cut has made needless.
func (c *collector) compactTrail() {
	kept, overwritten, rest := c.trail[:0], c.overwritten[:0], c.overwritten
	c.eachStretch(func(choice *choice, entries []int32) {
		choice.trailTop = int32(len(kept))
		for _, entry := range entries {
			switch {
			case entry == undoWatch:
				kept = append(kept, entry)
			case entry == undoOverwrite:
				if o := rest[0]; o.address != 0 && c.marks.has(o.address) {
					kept, overwritten = append(kept, entry), append(overwritten, overwrite{c.newAddress(o.address), o.old})
				}
				rest = rest[1:]
			case entry < choice.heapTop && c.marks.has(int(entry)):
				kept = append(kept, int32(c.newAddress(int(entry))))
			}
		}
		choice.heapTop = int32(c.newAddress(int(choice.heapTop)))
	})
	c.trail, c.overwritten = kept, slices.Clip(overwritten)
}

func (c *collector) slide() {
	heap, top, untagged := c.heap, 0, 0
	for i, word := range c.marks {
		for ; word != 0; word &= word - 1 {
			value := heap[64*i+bits.TrailingZeros64(word)]
			switch {
			case untagged > 0:
				untagged--
			case value.isAddress():
				value = tagged(value.tag(), c.newAddress(value.index()))
			case value.isBox():
				untagged = value.arity()
			}
			heap[top] = value
			top++
		}
	}
	c.top = top
}
