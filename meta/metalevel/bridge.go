package metalevel

// Converting between metaterms in the caller's heap and terms in that of an object module. A large
// term goes through its plain forms instead, which keep its shared subterms shared.

import (
	"math/big"
	"strconv"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
)

// A bridge converts between the metaterms of one heap and the terms of another, or of the same.
type bridge struct {
	converter
	caller, object engine.Heap
}

// bridgeRoom bounds the nodes of a term that is not large.
const bridgeRoom = 2048

// A crossing is the conversion of one term, under the lock of the converter's names.
type crossing struct {
	bridge
	room int
	zero engine.Node // the metaterm that the numerals of an ascent share, once there is one
}

// down returns the term that n represents.
func (b bridge) down(n engine.Node) engine.Node {
	if image := b.downIfSmall(n); image != 0 {
		return image
	}
	return b.object.Import(b.downTerm(b.caller.Export(n)))
}

// downIfSmall returns the zero Node if n is large or no metaterm.
func (b bridge) downIfSmall(n engine.Node) engine.Node {
	b.names.Lock()
	defer b.names.Unlock()
	x := crossing{bridge: b, room: bridgeRoom}
	return x.descend(n)
}

func (x *crossing) descend(n engine.Node) engine.Node {
	if x.caller.Top(n) == x.qid {
		return x.object.Import(x.leaf(x.caller.Text(n)))
	}
	name, args := x.splitApplication(x.caller, n, make([]engine.Node, 0, 8))
	if x.room -= len(args); args == nil || x.room < 0 {
		return 0
	}
	for i, a := range args {
		if args[i] = x.descend(a); args[i] == 0 {
			return 0
		}
	}
	f, digits := x.operator(x.caller.Text(name), len(args), func(i int) *term.Sort { return x.object.Sort(args[i]) })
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
	return x.applicationNode(x.caller, f, x.object.Count(n), args)
}

func (b bridge) upSort(n engine.Node) engine.Node { return b.caller.Import(b.upType(b.object.Sort(n))) }

func (b bridge) upResult(n engine.Node) engine.Node {
	return b.caller.Make(b.Op("resultPairSymbol"), b.up(n), b.upSort(n))
}

func (b bridge) upSubstitution(found engine.Found) engine.Node {
	assign, assignments := b.Op("assignmentSymbol"), make([]engine.Node, 0, 8)
	for i, value := range found.Values {
		if value != 0 {
			assignments = append(assignments, b.caller.Make(assign, b.caller.Import(b.upTerm(found.Vars[i])), b.up(value)))
		}
	}
	return b.substitutionOf(b.caller, assignments)
}

// upContext is converter.upContext.
func (b bridge) upContext(found engine.Found) engine.Node {
	context := b.caller.Make(b.Op("holeSymbol"))
	found.Context(func(f *term.Symbol, count *big.Int, args []engine.Node) {
		for i, a := range args {
			if args[i] = context; a != 0 {
				args[i] = b.up(a)
			}
		}
		b.names.Lock()
		defer b.names.Unlock()
		context = b.applicationNode(b.caller, f, count, args)
	})
	return context
}
