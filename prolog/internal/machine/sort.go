package machine

import "slices"

func defineSorting(d definitions) {
	whole := func(_ *Machine, item cell) cell { return item }
	d.core("sort", 2, func(m *Machine, args []cell) bool { return m.sort(args[0], args[1], whole, less) })
	d.extra("msort", 2, func(m *Machine, args []cell) bool { return m.sort(args[0], args[1], whole, less|equal) })
	d.core("keysort", 2, func(m *Machine, args []cell) bool {
		return m.sort(args[0], args[1], func(m *Machine, item cell) cell {
			m.expect(m.functorOf(item) == functorMinus, "pair", item)
			return m.arg(item, 0)
		}, less|equal)
	})
	d.extra("sort", 4, func(m *Machine, args []cell) bool {
		place, key := m.natural(args[0]), whole
		m.atomText(args[1])
		order := termComparisons[args[1].withArity(2)]
		if !order.isOrder() {
			m.domainError("order", args[1])
		}
		if place > 0 {
			key = func(m *Machine, item cell) cell {
				m.expect(m.isCompound(item), "compound", item)
				if place > m.functorOf(item).arity() {
					m.raise("existence_error", m.atom("argument"), small(place), item)
				}
				return m.arg(item, place-1)
			}
		}
		return m.sort(args[2], args[3], key, order)
	})
}

// sort is stable. The keys of neighbours in the result compare as order allows.
func (m *Machine) sort(list, result cell, keyOf func(*Machine, cell) cell, order outcomes) bool {
	type entry struct {
		key   cell
		place int
	}
	items := m.items(list)
	m.expectPartialList(result)
	entries := make([]entry, len(items))
	for i, item := range items {
		entries[i] = entry{keyOf(m, item), i}
	}
	direction := 1
	if order&greater != 0 {
		direction = -1
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.key != b.key {
			if result := m.compare(a.key, b.key); result != 0 {
				return direction * result
			}
		}
		return a.place - b.place
	})
	if order&equal == 0 {
		entries = slices.CompactFunc(entries, func(a, b entry) bool { return m.compare(a.key, b.key) == 0 })
	}
	sorted := make([]cell, len(entries))
	for i, e := range entries {
		sorted[i] = items[e.place]
	}
	return m.unify(result, m.list(sorted))
}
