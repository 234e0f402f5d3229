package machine

import "math"

// run follows instructions until the query succeeds or fails for good.
//
// It is one function, and jumps, because a call costs as much as most
// instructions. It must stay below the size at which Go stops inlining into a
// function (go build -gcflags=-m=2 says "considered 'big'"), so rare cases are in step.
//
//nolint:gocognit,gocritic // see above
func (m *Machine) run(in *instruction) bool {
	for {
		var value cell
		switch in.op {
		case opGetConstant:
			if value = m.deref(m.x[in.a]); value != in.k {
				if !value.isVar() {
					goto fail
				}
				m.bind(value, in.k)
			}
		case opGetValue:
			value = m.deref(m.x[in.a])
			switch other := m.deref(m.x[in.b]); {
			case value == other:
			case value.isVar() && !other.isVar():
				m.bind(value, other)
			case other.isVar() && !value.isVar():
				m.bind(other, value)
			case !value.isAddress() || !other.isAddress():
				goto fail
			case !m.unify(value, other):
				goto fail
			}
		case opGetPair:
			if value = m.deref(m.x[in.a]); value.isStruct() {
				at := value.index()
				if m.heap[at] != in.k {
					goto fail
				}
				m.x[in.c], m.x[in.b] = m.heap[at+2], m.heap[at+1]
				break
			}
			m.x[in.b] = tagged(tagRef, m.top+1)
			goto extend
		case opGetPairValue:
			if value = m.deref(m.x[in.a]); !value.isStruct() {
				goto extend
			}
			at := value.index()
			if m.heap[at] != in.k {
				goto fail
			}
			m.x[in.c] = m.heap[at+2]
			if first := m.heap[at+1]; first != m.x[in.b] && !m.unify(first, m.x[in.b]) {
				goto fail
			}
		case opGet1:
			if value = m.deref(m.x[in.a]); !value.isStruct() || m.heap[value.index()] != in.k {
				goto write
			}
			m.x[in.b] = m.heap[value.index()+1]
		case opGet2:
			if value = m.deref(m.x[in.a]); !value.isStruct() || m.heap[value.index()] != in.k {
				goto write
			}
			m.x[in.c], m.x[in.b] = m.heap[value.index()+2], m.heap[value.index()+1]
		case opGet3:
			if value = m.deref(m.x[in.a]); !value.isStruct() || m.heap[value.index()] != in.k {
				goto write
			}
			args := m.heap[value.index():][:4]
			m.x[in.b], m.x[in.c], m.x[in.d] = args[1], args[2], args[3]
		case opGetMany:
			if value = m.deref(m.x[in.a]); !value.isStruct() || m.heap[value.index()] != in.k {
				goto write
			}
			for i, arg := range m.heap[value.index()+1:][:in.k.arity()] {
				m.x[in.b+register(i)] = arg
			}
		case opFact:
			if !m.matchAnew(in.template, int(in.size), m.x[:in.k.arity()]) {
				goto fail
			}
			goto proceed

		case opNeckCut:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			m.choices = m.choices[:m.barrier]
			m.dropChoice()
			fallthrough
		case opNeck:
			if m.alt != nil {
				m.keepChoice()
			}
			m.x[in.e] = tagged(tagLevel, m.barrier)
			fallthrough
		case opMove:
			m.x[in.a] = m.x[in.b]
			m.x[in.c] = m.x[in.d]
			if in.predicate != 0 {
				goto call
			}
		case opLoad:
			m.x[in.a], m.x[in.c] = m.slots[m.base+int(in.b)], m.slots[m.base+int(in.d)]
		case opSave:
			m.slots[m.base+int(in.a)], m.slots[m.base+int(in.c)] = m.x[in.b], m.x[in.d]
		case opPutConstant:
			m.x[in.a] = in.k
		case opPutVariable, opPutPermanent:
			if m.top++; m.top > len(m.heap) {
				m.growHeap()
			}
			value = tagged(tagRef, m.top-1)
			if m.heap[m.top-1], m.x[in.a] = value, value; in.op == opPutPermanent {
				m.slots[m.base+int(in.b)] = value
			}
		case opPutPair:
			if m.top += 3; m.top > len(m.heap) {
				m.growHeap()
			}
			pair := m.heap[m.top-3:][:3]
			pair[0], pair[1], pair[2] = in.k, m.x[in.b], m.x[in.c]
			m.x[in.a] = tagged(tagStruct, m.top-3)
		case opPutTerm:
			m.x[in.a] = m.fill(in.template)

		case opAdd, opSubtract:
			m.x[scratch] = in.k
			x, y := m.deref(m.x[in.b]), m.deref(m.x[in.c])
			if !x.isSmall() || !y.isSmall() || y == math.MaxInt64+1|tagInt {
				goto compute
			}
			if y -= tagInt; in.op == opSubtract {
				y = -y
			}
			if value = x + y; int64((value^x)&(value^y)) < 0 {
				goto compute
			}
			m.x[in.a] = value
		case opFunction:
			m.x[scratch] = in.k
			goto compute

		case opCompare:
			m.x[scratch] = in.k
			x, y := m.deref(m.x[in.b]), m.deref(m.x[in.c])
			if !x.isSmall() || !y.isSmall() || m.watch != 0 {
				in = m.test(in)
				continue
			}
			result := equal
			if int64(x) < int64(y) {
				result = less
			}
			if int64(x) > int64(y) {
				result = greater
			}
			if result&outcomes(in.d) == 0 {
				goto otherwise
			}
		case opIdentical:
			m.x[scratch] = in.k
			x, y := m.deref(m.x[in.b]), m.deref(m.x[in.c])
			if x.isStruct() && y.isStruct() || m.watch != 0 {
				in = m.test(in)
				continue
			}
			if (x == y) != (outcomes(in.d) == equal) {
				goto otherwise
			}
		case opType:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			if m.classOf(m.deref(m.x[in.a]))&classes(in.d) == 0 {
				goto otherwise
			}
		case opArgument:
			n, t := m.deref(m.x[in.a]), m.deref(m.x[in.b])
			if !n.isSmall() || !t.isStruct() || m.heap[t.index()].isBox() || uint(n.index()-1) >= uint(m.heap[t.index()].arity()) {
				m.x[in.c] = m.variable()
				in = m.test(in)
				continue
			}
			m.x[in.c] = m.heap[t.index()+n.index()]
		case opNameAndArity:
			if value = m.functorOf(m.deref(m.x[in.a])); value.tag() != tagFunctor || value == functorCons {
				m.x[in.b], m.x[in.c] = m.variable(), m.variable()
				in = m.test(in)
				continue
			}
			m.x[in.b], m.x[in.c] = value.name(), small(value.arity())
		case opBuiltin:
			in = m.test(in)
			continue

		case opGuard, opTry:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			m.barrier = len(m.choices)
			if m.putOffChoice(in.otherwise); in.op == opTry {
				m.keepChoice()
				m.x[in.a] = tagged(tagLevel, m.barrier)
			}
		case opElse:
			m.dropChoice()
		case opCut:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			m.cutTo(m.level(in) + int(in.d))
		case opConfirm:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			if len(m.choices) > m.level(in)+1 {
				m.leftChoice(in)
			}
			m.cutTo(m.level(in))
		case opFail:
			if m.watch != 0 && m.wakes() {
				goto wake
			}
			fallthrough
		case opBacktrack:
			goto fail

		case opAllocate:
			if m.alt != nil {
				m.keepChoice()
			}
			m.x[in.e] = tagged(tagLevel, m.barrier)
			m.gather(m.pushFrame(in), in.registers)
			m.x[in.a] = m.x[in.b]
			m.x[in.c] = m.x[in.d]
		case opCall:
			m.x[in.a], m.x[in.c] = m.slots[m.base+int(in.b)], m.slots[m.base+int(in.d)]
			m.cont = in
			goto call
		case opLastCall:
			m.x[in.a], m.x[in.c] = m.slots[m.base+int(in.b)], m.slots[m.base+int(in.d)]
			m.popFrame()
			goto call
		case opExecute:
			goto call
		case opReturn:
			m.popFrame()
			goto proceed
		case opProceed:
			goto proceed

		case opAnswer:
			m.next = backtracking
			return true
		case opExhausted:
			m.next = exhausted
			return false
		default:
			in = m.step(in)
			continue
		}
		in = in.next
		continue

	extend: // value, if it is unbound, with a pair whose second argument is new
		if !value.isVar() {
			goto fail
		}
		m.bind(value, tagged(tagStruct, m.top))
		if m.top += 3; m.top > len(m.heap) {
			m.growHeap()
		}
		{
			pair := m.heap[m.top-3:][:3]
			pair[0], pair[1], pair[2] = in.k, m.x[in.b], tagged(tagRef, m.top-1)
			m.x[in.c], in = pair[2], in.next
		}
		continue

	write:
		if !value.isVar() {
			goto fail
		}
		m.bind(value, m.fill(in.template))
		in = in.otherwise
		continue

	compute:
		in = m.compute(in)
		continue

	wake:
		in = m.wakeBefore(in)
		continue

	proceed:
		if m.alt != nil {
			m.keepChoice()
		}
		if in = m.cont.next; m.watch != 0 && m.wakes() {
			in = m.wakeBefore(proceeding)
		}
		continue

	call:
		{
			m.fuel--
			s := m.db.predicates[in.predicate].direct.Load()
			if s == nil || m.fuel < 0 {
				in = m.call(in)
				continue
			}
			if value = m.deref(m.x[s.argument]); value.isStruct() {
				value = m.heap[value.index()]
			}
			var alt *instruction
			switch {
			case value == s.front[0].key:
				in, alt = s.front[0].code, s.front[0].alt
			case value == s.front[1].key:
				in, alt = s.front[1].code, s.front[1].alt
			case !value.isVar():
				b := s.find(value)
				in, alt = b.code, b.alt
			case s.second == nil:
				in, alt = s.unbound.code, s.unbound.alt
			default:
				b := m.choose(s.second)
				in, alt = b.code, b.alt
			}
			if m.barrier = len(m.choices); alt != nil {
				m.putOffChoice(alt)
				m.arity = s.arity
			}
		}
		continue

	otherwise:
		if in = in.otherwise; in != nil {
			continue
		}
	fail:
		if in = m.alt; in == nil {
			in = m.backtrack()
			continue
		}
		if m.top = m.heapTop; len(m.trail) > m.trailTop {
			m.undo(m.trailTop)
		}
		if in.op == opRetry {
			in = m.retry(in)
		}
	}
}

// step runs one of the rarer instructions, and returns the next.
func (m *Machine) step(in *instruction) *instruction {
	switch in.op {
	case opSearch:
		return m.searchAll(m.db.predicates[in.predicate])
	case opSearchOn:
		return m.search(m.clauses, m.now)
	case opSoftCut:
		if m.watch != 0 && m.wakes() {
			return m.wakeBefore(in)
		}
		m.disable(m.level(in))
	case opNote:
		m.note(in)
	case opInterpret:
		return m.interpretClause(in)
	case opNoMatch:
		m.noMatchingRule(in.k)
	case opResume:
		return m.resume()
	case opExitCatch:
		return m.exitCatch()
	}
	return in.next
}

// test runs a test or a built-in in the middle of a clause.
func (m *Machine) test(in *instruction) *instruction {
	if m.watch != 0 && m.wakes() {
		return m.wakeBefore(in)
	}
	m.current = in
	var ok bool
	switch b, c := m.x[in.b], m.x[in.c]; in.op {
	case opCompare:
		m.running = arithmeticGoals[in.e]
		ok = m.compareNumbers(b, c)&outcomes(in.d) != 0
	case opIdentical:
		ok = outcome(m.compare(b, c))&outcomes(in.d) != 0
	default:
		p := m.db.predicates[in.predicate]
		m.running, m.operands = p.functor, [...]cell{m.deref(m.x[in.a]), m.deref(b), m.deref(c)}
		args := m.operands[:p.functor.arity()]
		if p.functor == functorArg && args[0].isVar() || p.functor == functorDiffers && m.watch != 0 {
			return m.callWithin(in, m.structure(p.functor, args...))
		}
		ok = p.native(m, args)
	}
	return in.after(ok)
}

// after returns where a test leads.
func (in *instruction) after(held bool) *instruction {
	switch {
	case held:
		return in.next
	case in.otherwise != nil:
		return in.otherwise
	}
	return backtracking
}

// fill builds a template on the heap.
func (m *Machine) fill(template pattern) cell {
	start := m.top
	if m.top += len(template); m.top > len(m.heap) {
		m.growHeap()
	}
	built, here := m.heap[start:][:len(template)], tagged(tagRef, start)
	for i := 0; i < len(template); i, here = i+1, here+1<<tagBits {
		c := template[i]
		switch c.tag() {
		case tagVariable:
			c = m.x[register(c>>tagBits)]
		case tagFirst:
			m.x[register(c>>tagBits)], c = here, here
		case tagStruct:
			c += here
		case tagRef:
			c = m.slots[m.base+c.index()]
		case tagBox:
			words := copy(built[i:], template[i:i+1+c.arity()]) - 1
			i, here = i+words, here+tagged(0, words)
			continue
		}
		built[i] = c
	}
	return tagged(tagStruct, start)
}
