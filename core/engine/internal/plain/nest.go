package plain

// Nests of an associative operator, without a Tracer. The heap flattens whatever it builds, so the
// inner terms of a nest are reduced before the outer ones are built.

import (
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// A nesting builds one instance of a template. Its nodes are numbered as the template's are.
type nesting struct {
	m        *Evaluator
	template *heap.Template
	scope    heap.Scope

	nests []bool // a nest is at or below the node
	uses  []int  // the arguments that are still to be made from its normal form
	// By node, none until they are needed. Each is made once, so that it is also reduced once.
	delayed, reduced []ref
}

// InstantiateNested is Instantiate for a term that will be reduced at once.
func (m *Evaluator) InstantiateNested(t *heap.Template, values []ref) ref {
	if !t.Nests || m.Tracer != nil {
		return m.Instantiate(t, values)
	}
	t.Prepare()
	size := len(values) + len(t.Nodes)
	n := nesting{m, t, m.NewScope(), make([]bool, size), make([]int, size), make([]ref, size), make([]ref, size)}
	copy(n.delayed, values)
	for i, node := range t.Nodes {
		at := len(values) + i
		n.nests[at] = m.Program.HasNest(node.Term)
		for _, a := range node.Args {
			n.nests[at] = n.nests[at] || n.nests[a]
			n.uses[a]++
		}
	}
	return n.build(t.Root)
}

func (n *nesting) node(i int) *heap.TemplateNode { return &n.template.Nodes[i-len(n.template.Inputs)] }

// delay returns node i unevaluated.
func (n *nesting) delay(i int) ref {
	if n.delayed[i] == none {
		node := n.node(i)
		args := make([]ref, len(node.Args))
		for j, a := range node.Args {
			args[j] = n.delay(a)
		}
		n.delayed[i] = n.m.nodeAs(node.Term, args, n.m.Delay)
	}
	return n.delayed[i]
}

// reduce finds the normal form of node i.
func (n *nesting) reduce(i int) {
	if n.reduced[i] != none {
		return
	}
	n.reduced[i] = n.m.Reduce(n.build(i))
	if n.m.IsDue(&n.scope) {
		n.m.Tidy(&n.scope, n.delayed, n.reduced)
	}
}

// build returns node i with no nest left where it is about to be reduced.
func (n *nesting) build(i int) ref {
	if !n.nests[i] {
		return n.delay(i)
	}
	m, node := n.m, n.node(i)
	f := m.Symbol(node.Term.Symbol)
	for j, a := range node.Args {
		if f.IsEager(j) {
			n.reduce(a)
		}
	}
	if op := m.Operator(f); op.IsBranch() && f.Shape == layout.ShapeFree {
		for j, outcome := range op.Builtin.Outcomes {
			if m.Equal(n.reduced[node.Args[0]], m.Import(outcome)) {
				m.Stats.Equations++
				return n.build(node.Args[1+j])
			}
		}
	}
	args := make([]ref, len(node.Args))
	for j, a := range node.Args {
		if args[j] = n.reduced[a]; !f.IsEager(j) {
			args[j] = n.delay(a)
		}
	}
	for _, a := range node.Args {
		if n.uses[a]--; n.uses[a] == 0 {
			n.reduced[a] = none // or a long list would keep each of its tails alive
		}
	}
	t := m.nodeAs(node.Term, args, m.Delay)
	if f.KeepsNests && m.Head(t) == f.Head && m.IsThunk(t) {
		m.MarkShallow(t) // or each level of a long nest would look at all its elements
	}
	return t
}
