package metalevel

// The commonest descent functions, on terms of moderate size, with no plain term between the
// caller's heap and that of the object module. Each gives up, before it has computed anything, on
// a call that it does not cover.

import (
	"strconv"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A directFunction returns the result of a call in the caller's heap, or the zero Node to give up.
type directFunction func(*call) engine.Node

func directFunctionNamed(name string) directFunction {
	switch name {
	case "metaReduce":
		return directReduce
	case "metaApply":
		return directApply
	case "metaMatch":
		return directMatch
	case "metaUpTerm":
		return directUpTerm
	case "metaDownTerm":
		return directDownTerm
	}
	return nil
}

func directReduce(c *call) engine.Node {
	return c.onSubject(1, func(b bridge, w engine.Workspace, subject engine.Node) engine.Node {
		value := w.Reduce(subject)
		return b.caller.Make(c.Op("resultPairSymbol"), b.up(value), b.upSort(value))
	})
}

func directApply(c *call) engine.Node {
	if !c.wantsOnlyFirst(4) || len(c.Items(c.heap.Arg(3), "substitutionSymbol")) > 0 {
		return 0
	}
	label := c.downToken(c.heap.Arg(2))
	if label == "" {
		return 0
	}
	return c.onSubject(1, func(b bridge, w engine.Workspace, subject engine.Node) (result engine.Node) {
		if !w.FirstStep(label, subject, func(value engine.Node, vars []*term.Term, values []engine.Node) {
			result = b.caller.Make(c.Op("resultTripleSymbol"), b.up(value), b.upSort(value), b.upSubstitution(vars, values))
		}) {
			return b.caller.Make(c.Op("failure3Symbol"))
		}
		return result
	})
}

func directMatch(c *call) engine.Node {
	if !c.wantsOnlyFirst(4) {
		return 0
	}
	m := c.module()
	t := m.downNode(c.heap, c.heap.Node(1))
	if t == nil {
		return 0
	}
	pattern, err := m.Program().Pattern(t, m.downCondition(c.heap.Arg(3)), nil)
	if err != nil {
		return 0
	}
	return c.onSubject(2, func(b bridge, w engine.Workspace, subject engine.Node) (result engine.Node) {
		sameKind(t.Sort, w.Sort(subject))
		if !w.FirstMatch(pattern, subject, func(vars []*term.Term, values []engine.Node) { result = b.upSubstitution(vars, values) }) {
			return b.caller.Make(c.Op("noMatchSubstSymbol"))
		}
		return result
	})
}

func directUpTerm(c *call) engine.Node {
	return bridge{c.callerTerms(), c.heap.Heap, c.heap.Heap}.up(c.heap.Node(0))
}

// directDownTerm leaves what is ill formed to downTerm, which has a result for it.
func directDownTerm(c *call) (n engine.Node) {
	h := c.heap.Heap
	err := hooks.Try(func() { n = bridge{c.callerTerms(), h, h}.down(c.heap.Node(0)) })
	if err != nil || n == 0 || h.Sort(n).Kind != h.Sort(c.heap.Node(1)).Kind {
		return 0
	}
	return n
}

// wantsOnlyFirst reports whether argument i asks for the first solution, and no cursor is wanted
// for the next: see cheapSolution.
func (c *call) wantsOnlyFirst(i int) bool {
	zero := c.Op("succSymbol").TermHook("zeroTerm")
	return zero != nil && c.heap.Top(c.heap.Node(i)) == zero.Symbol && !c.module().enumerated.Load()
}

// onSubject brings argument i down into a machine of the call's module, and gives it to work.
func (c *call) onSubject(i int, work func(bridge, engine.Workspace, engine.Node) engine.Node) (result engine.Node) {
	m := c.module()
	machine := m.Acquire(c.ctx)
	machine.Options = c.machine.Options
	defer m.Release(machine)
	hooks.Check(machine.Within(c.ctx, func(w engine.Workspace) {
		b := bridge{m.converter, c.heap.Heap, w.Heap}
		if subject := b.down(c.heap.Node(i)); subject != 0 {
			result = work(b, w, subject)
		}
	}))
	return result
}

// A bridge converts between the metaterms of one heap and the terms of another, or of the same.
type bridge struct {
	converter
	caller, object engine.Heap
}

// bridgeRoom bounds the nodes of a term that crosses a bridge, which keeps no shared subterm shared.
const bridgeRoom = 2048

// A crossing is the conversion of one term, under the lock of the converter's names.
type crossing struct {
	bridge
	room int
	zero engine.Node // the metaterm that the numerals of an ascent share, once there is one
}

// down returns the term that n represents, or the zero Node if n is large or no metaterm.
func (b bridge) down(n engine.Node) engine.Node {
	b.names.Lock()
	defer b.names.Unlock()
	x := crossing{bridge: b, room: bridgeRoom}
	return x.descend(n)
}

func (x *crossing) descend(n engine.Node) engine.Node {
	top := x.caller.Top(n)
	if top == x.qid {
		return x.object.Import(x.leaf(x.caller.Text(n)))
	}
	if top != x.metaTerm || x.caller.Top(x.caller.At(n, 0)) != x.qid {
		return 0
	}
	args := append(make([]engine.Node, 0, 8), x.caller.At(n, 1))
	if list := args[0]; x.caller.Top(list) == x.metaArg {
		args = x.caller.AppendArgs(args[:0], list)
	}
	if x.room -= len(args); x.room < 0 {
		return 0
	}
	for i, a := range args {
		if args[i] = x.descend(a); args[i] == 0 {
			return 0
		}
	}
	f, digits := x.operator(x.caller.Text(x.caller.At(n, 0)), len(args), func(i int) *term.Sort { return x.object.Sort(args[i]) })
	if digits == "" {
		return x.object.Make(f, args...)
	}
	count, err := strconv.Atoi(digits)
	if err != nil {
		return 0
	}
	return x.object.Iterate(f, int64(count), args[0])
}

// up returns the metarepresentation of n.
func (b bridge) up(n engine.Node) engine.Node {
	if image := b.upIfSmall(n); image != 0 {
		return image
	}
	return b.caller.Import(b.upTerm(b.object.Export(n)))
}

func (b bridge) upIfSmall(n engine.Node) engine.Node {
	b.names.Lock()
	defer b.names.Unlock()
	x := crossing{bridge: b, room: bridgeRoom}
	return x.ascend(n)
}

func (x *crossing) ascend(n engine.Node) engine.Node {
	f := x.object.Top(n)
	if f == nil || f.Arity() == 0 {
		return x.caller.Import(x.leafQid(x.object.Export(n)))
	}
	if count, ok := x.object.Natural(n); ok {
		if x.zero == 0 {
			x.zero = x.caller.Import(x.leafQid(f.TermHook("zeroTerm")))
		}
		return x.caller.Make(x.metaTerm, x.operatorNode(x.caller, f, count), x.zero)
	}
	if x.room -= x.object.Len(n); x.room < 0 {
		return 0
	}
	args := x.object.AppendArgs(make([]engine.Node, 0, 8), n)
	for i, a := range args {
		if args[i] = x.ascend(a); args[i] == 0 {
			return 0
		}
	}
	count, ok := int64(1), true
	if f.Iter {
		count, ok = x.object.Count(n)
	}
	if !ok {
		return 0
	}
	return x.caller.Make(x.metaTerm, x.operatorNode(x.caller, f, count), x.caller.Make(x.metaArg, args...))
}

func (b bridge) upSort(n engine.Node) engine.Node { return b.caller.Import(b.upType(b.object.Sort(n))) }

func (b bridge) upSubstitution(vars []*term.Term, values []engine.Node) engine.Node {
	assign, assignments := b.Op("assignmentSymbol"), make([]engine.Node, 0, 8)
	for i, value := range values {
		if value != 0 {
			assignments = append(assignments, b.caller.Make(assign, b.caller.Import(b.upTerm(vars[i])), b.up(value)))
		}
	}
	return b.substitutionOf(b.caller, assignments)
}
