package metalevel

// The short way between small plain terms and their representations. It reads and builds metaterms in
// the caller's heap, and gives up on any that is large or ill formed, which then goes the general
// way through a plain metaterm.

import (
	"math/big"
	"strconv"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
)

// downNode is downTerm for a metaterm in a heap.
func (c converter) downNode(heap engine.Heap, n engine.Node) *term.Term {
	if t := c.downNodeIfSmall(heap, n); t != nil {
		return t
	}
	return c.downTerm(heap.Export(n))
}

func (c converter) downNodeIfSmall(heap engine.Heap, n engine.Node) *term.Term {
	c.names.Lock()
	defer c.names.Unlock()
	d := descent{converter: c}
	if t := d.node(heap, n); t != nil {
		return d.flatten(t)
	}
	return nil
}

func (d *descent) node(heap engine.Heap, n engine.Node) *term.Term {
	if heap.Top(n) == d.qid {
		return d.leaf(heap.Text(n))
	}
	name, items := d.splitApplication(heap, n, make([]engine.Node, 0, 8))
	if d.visited++; items == nil || d.visited > smallTerm {
		return nil
	}
	args := make([]*term.Term, 0, 8)
	for i, item := range items {
		if args = append(args, d.node(heap, item)); args[i] == nil {
			return nil
		}
	}
	return d.apply(heap.Text(name), args)
}

// splitApplication returns the Qid of the metaterm n, and its arguments appended to room. Those are
// nil if n has not the form Q[...].
func (v *vocabulary) splitApplication(heap engine.Heap, n engine.Node, room []engine.Node) (name engine.Node, args []engine.Node) {
	if heap.Top(n) != v.metaTerm {
		return 0, nil
	}
	name, list := heap.At(n, 0), heap.At(n, 1)
	switch {
	case heap.Top(name) != v.qid:
		return 0, nil
	case heap.Top(list) == v.metaArg:
		return name, heap.AppendArgs(room, list)
	}
	return name, append(room, list)
}

// result returns the ResultPair of t.
func (c *call) result(t *term.Term) *term.Term {
	m := c.module()
	if c.returns(m.converter, func(a ascent) engine.Node {
		return c.heap.Make(c.Op("resultPairSymbol"), a.node(c.heap, t), a.typeNode(c.heap, t))
	}, t, nil) {
		return nil
	}
	return m.upResult(t)
}

// triple returns the ResultTriple of t and a substitution.
func (c *call) triple(t *term.Term, s term.Substitution) *term.Term {
	m := c.module()
	if c.returns(m.converter, func(a ascent) engine.Node {
		return c.heap.Make(c.Op("resultTripleSymbol"), a.node(c.heap, t), a.typeNode(c.heap, t), a.substitutionNode(c.heap, s))
	}, t, s) {
		return nil
	}
	return c.Make("resultTripleSymbol", m.upTerm(t), m.upType(t.Sort), m.upSubstitution(s))
}

// returns has build make the call's result in the caller's heap, if there is one and if t and s,
// which the result represents, are small.
func (c *call) returns(m converter, build func(ascent) engine.Node, t *term.Term, s term.Substitution) bool {
	room := roomAfter(t, smallTerm)
	for _, b := range s {
		if b.Value != nil {
			room = roomAfter(b.Value, room)
		}
	}
	if c.heap == nil || room < 0 {
		return false
	}
	m.names.Lock()
	defer m.names.Unlock()
	c.heap.Return(build(ascent{converter: m}))
	return true
}

// roomAfter takes the nodes of t from room, and stops once that is negative.
func roomAfter(t *term.Term, room int) int {
	room--
	for i := 0; i < len(t.Args) && room >= 0; i++ {
		room = roomAfter(t.Args[i], room)
	}
	return room
}

func (a *ascent) node(heap *engine.Call, t *term.Term) engine.Node {
	if len(t.Args) == 0 {
		return heap.Import(a.term(t))
	}
	args := make([]engine.Node, 0, 8)
	for _, arg := range t.Args {
		args = append(args, a.node(heap, arg))
	}
	return a.applicationNode(heap.Heap, t.Symbol, t.Count(), args)
}

// applicationNode returns the metaterm of f on args, count times unless that is nil. The names must
// be locked.
func (c converter) applicationNode(heap engine.Heap, f *term.Symbol, count *big.Int, args []engine.Node) engine.Node {
	var name engine.Node
	switch {
	case count == nil:
		name = c.operatorNode(heap, f, 1)
	case count.IsInt64():
		name = c.operatorNode(heap, f, count.Int64())
	default:
		name = heap.Import(c.iteratedQid(f, count))
	}
	return heap.Make(c.metaTerm, name, heap.Make(c.metaArg, args...))
}

// operatorNode returns the Qid of f applied count times. The names must be locked.
func (c converter) operatorNode(heap engine.Heap, f *term.Symbol, count int64) engine.Node {
	qid := c.nameQid(qidKey{symbol: f, iterated: count > 1})
	if count <= 2 {
		return heap.Import(qid)
	}
	twice, _ := qid.Text()
	c.names.text = strconv.AppendInt(append(c.names.text[:0], twice[:len(twice)-1]...), count, 10)
	return heap.NewTextLike(qid, c.names.text)
}

func (a *ascent) typeNode(heap *engine.Call, t *term.Term) engine.Node {
	return heap.Import(a.nameQid(qidKey{sort: t.Sort}))
}

func (a *ascent) substitutionNode(heap *engine.Call, s term.Substitution) engine.Node {
	assign, assignments := a.Op("assignmentSymbol"), make([]engine.Node, 0, 8)
	for _, b := range s {
		if b.Value != nil {
			assignments = append(assignments, heap.Make(assign, a.node(heap, b.Var), a.node(heap, b.Value)))
		}
	}
	return a.substitutionOf(heap.Heap, assignments)
}

func (v *vocabulary) substitutionOf(heap engine.Heap, assignments []engine.Node) engine.Node {
	if len(assignments) == 0 {
		return heap.Import(v.Make("substitutionSymbol"))
	}
	return heap.Make(v.Op("substitutionSymbol"), assignments...)
}
