package machine

type opcode uint8

// In these comments a to e are registers, unless they are called slots.
const (
	// Heads and =/2. Where the term in a is unbound, a structure is built from the
	// template, and otherwise leads past the instructions for its arguments.
	opGetConstant  opcode = iota // unify a with k
	opGetValue                   // unify a with b
	opGetPair                    // a is k(b, c), both new
	opGetPairValue               // a is k(b, c), and b has a value
	opGet1                       // unpack a, which is k(b)
	opGet2                       // k(b, c)
	opGet3                       // k(b, c, d)
	opGetMany                    // k(b, b+1, ...)
	opFact                       // match the arguments with the template, which is a pattern

	// Arguments
	opMove         // b to a, then d to c; then as opExecute, if it has a predicate
	opLoad         // slot b to a, and slot d to c
	opSave         // b to slot a, and d to slot c
	opPutConstant  // k to a
	opPutVariable  // a new variable to a
	opPutPermanent // a new variable to a and to slot b
	opPutPair      // k(b, c) to a
	opPutTerm      // the template to a

	// Arithmetic: the function d of b and c goes to a; e names the goal, for errors.
	// These and the tests find k in the scratch register.
	opAdd
	opSubtract
	opFunction

	// Tests. One that fails leads to otherwise, or if that is nil backtracks.
	opCompare   // b and c, as numbers, compare as d accepts
	opIdentical // b and c, as terms, are equal or not, as d accepts
	opType      // a is of one of the classes d
	opBuiltin   // the predicate holds of a, b and c

	// As opBuiltin, with results in registers that are new.
	opArgument     // arg(a, b, c)
	opNameAndArity // functor(a, b, c)

	// Choices
	opNeck     // keep the choice that is put off; note its level in e; then as opMove
	opNeckCut  // drop that choice instead
	opRetry    // only in a choice: next is a clause, and otherwise the opRetry of the one after
	opGuard    // put off a choice that leads to the opElse at otherwise
	opElse     // starts a second branch
	opCut      // keep as many choices as a says (if it is nowhere, slot b), and d more
	opConfirm  // cut the choice at that level, which must be the last
	opFail     // backtrack, after waking goals
	opTry      // make a choice that leads to the opElse at otherwise, and note its level in a
	opSoftCut  // disable the choice at that level
	opSearch   // look for clauses through the indexes
	opSearchOn // try the rest of those
	opRedo     // only in a choice: ask a built-in for its next solution

	// Calls
	opAllocate // as opNeck, but before the moves make a frame, and save the registers in it
	opCall     // as opLoad, then call the predicate, which returns to next
	opLastCall // as opLoad, then give up the frame and call
	opExecute  // call, from a clause without a frame
	opReturn   // give up the frame and return
	opProceed  // keep the choice that is put off, and return

	opBacktrack
	opNote      // remember the last call that follows, for errors
	opInterpret // run the clause in the template, which is too large to compile
	opNoMatch   // no => rule applies
	opResume    // go on after a detour
	opExitCatch // follows the goal of catch/3
	opAnswer    // the query succeeded
	opExhausted // the query has no more solutions
	opSource    // never runs: it ends a clause of the program, and says which
	opJump      // only while compiling
)

// register numbers a register or a slot.
type register = uint8

// registerSet has a bit for each register, or for each slot.
type registerSet = uint64

const (
	// maxRegisters is how many registers, and how many slots, a compiled clause may use.
	maxRegisters = 63
	// scratch takes what is of no use.
	scratch register = maxRegisters
)

// role tells the few instructions that others look for.
type role uint8

const (
	plain     role = iota
	whole          // all slots of the frame are live here
	delimiter      // the call under which a table is filled
	negation       // the opElse of \+
)

// instruction is one step of a clause.
type instruction struct {
	op            opcode
	a, b, c, d, e register
	framed        bool // the clause has its frame here
	role          role
	size          int32 // of that frame
	predicate     predicateID
	k             cell

	next, otherwise *instruction

	// registers and slots are those that hold terms on arrival, or after a call on return.
	registers, slots registerSet
	template         pattern
}

var (
	exhausted    = &instruction{op: opExhausted}
	backtracking = &instruction{op: opBacktrack}
	proceeding   = &instruction{op: opProceed}
	searchingOn  = &instruction{op: opSearchOn}
	redoing      = &instruction{op: opRedo}
	resuming     = &instruction{op: opResume}
	answering    = &instruction{op: opAnswer}
)
