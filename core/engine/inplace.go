package engine

// Reading and building terms in a machine's heap. It spares the metalevel the plain forms of
// metaterms and of what they stand for. A nested reduction moves no term that is older than itself,
// so nodes stay where they are until the Special, or the work of a Workspace, returns.

import (
	"math/big"
	"unsafe"

	"github.com/gomaude/gomaude/core/term"
)

// A Node is a term in a Heap. The zero Node is none.
type Node = ref

// A Heap is the terms of one machine.
type Heap struct{ m *Machine }

// InPlace reports whether the methods on Nodes may be used. The plain evaluator has nodes that
// they do not know.
func (c *Call) InPlace() bool { return !c.Machine.isPlain() }

// Node returns argument i, from 0.
func (c *Call) Node(i int) Node { return c.args[i] }

// Return makes n the result, in place of the term that the Special returns.
func (c *Call) Return(n Node) { c.result = n }

// Top returns the operator of n, or nil for a variable.
func (h Heap) Top(n Node) *term.Symbol {
	if head := h.m.head(n); head >= firstSymbolHead {
		return h.m.program.byHead[head].Symbol
	} else if head <= headBig {
		return h.m.numberSymbol(n).Symbol
	}
	return nil
}

// Sort returns the sort of n.
func (h Heap) Sort(n Node) *term.Sort { return h.m.kindOf(n).Sorts[h.m.sortOf(n)] }

// Len returns the number of arguments of n, with those of a commutative operator repeated.
func (h Heap) Len(n Node) int {
	if h.m.program.layouts[h.m.head(n)].shape == shapeBag {
		return h.m.bagTotal(n)
	}
	return h.m.arity(n)
}

// At returns argument i of n, whose operator is free or only associative.
func (h Heap) At(n Node, i int) Node {
	m := h.m
	if m.program.layouts[m.head(n)].shape == shapeFree {
		return m.word(n, 1+i)
	}
	return m.argument(n, i)
}

// AppendArgs appends the Len arguments of n to out.
func (h Heap) AppendArgs(out []Node, n Node) []Node { return h.m.appendArguments(out, n, true) }

// Count returns how often the top of n is applied, or nil unless it has iter. The number is
// valid as long as n.
func (h Heap) Count(n Node) *big.Int {
	if f := h.m.symbolOf(n); f.Iter {
		levels, _ := h.m.tower(f, n)
		return h.m.bigInt(levels)
	}
	return nil
}

// Natural returns the value of n if it is a positive number that is held without a node.
func (h Heap) Natural(n Node) (value int64, ok bool) {
	return int64(n.int()), n.isSmall() && n.int() > 0
}

// Text returns the text of a string or a quoted identifier. It must be cloned to be kept.
func (h Heap) Text(n Node) string { return h.m.text(n) }

// Import returns t as a node.
func (h Heap) Import(t *term.Term) Node { return h.m.importTerm(t) }

// Export returns n as a plain term.
func (h Heap) Export(n Node) *term.Term {
	if ex := (exporter{m: h.m}); h.m.arity(n) == 0 {
		return ex.known(n)
	}
	return h.m.export(n)
}

// NewText returns the literal of f that has this text.
func (h Heap) NewText(f *term.Symbol, text []byte) Node {
	return h.m.newTextOf(h.m.program.symbol(f), text)
}

// NewTextLike is NewText for a text that has the operator and the sort of the literal like.
func (h Heap) NewTextLike(like *term.Term, text []byte) Node {
	f, s := h.m.program.symbol(like.Symbol), unsafe.String(unsafe.SliceData(text), len(text))
	if t, ok := f.interned[s]; ok {
		return t
	}
	return h.m.copyText(f, s, like.Sort.Index)
}

// Make applies f once. An associative f takes one argument or more.
func (h Heap) Make(f *term.Symbol, args ...Node) Node {
	m, g := h.m, h.m.program.symbol(f)
	switch {
	case f.Assoc && len(args) == 1:
		return args[0]
	case !m.program.takesNode(g) && len(args) > 0:
		return m.build(g, args, m.delayFlags(g, args))
	}
	base := len(m.imported)
	m.imported = append(m.imported, args...) // so that the caller's slice stays on its stack
	n := m.delay(g, one, m.imported[base:])
	m.imported = m.imported[:base]
	return n
}

// Iterate applies the iter operator f count times.
func (h Heap) Iterate(f *term.Symbol, count int64, arg Node) Node {
	m, g := h.m, h.m.program.symbol(f)
	if arg == zero && g == m.program.numbers.succ {
		return m.newInt(count)
	}
	n, _ := m.makeTower(g, m.newInt(count), arg, m.delayFlags(g, []ref{arg}))
	return n
}
