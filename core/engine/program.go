// Package engine runs one flat module. It is not a stable API.
//
// Terms live in an arena of 32-bit words (node.go) with a copying collector (collect.go). Each
// operator's statements are compiled on first use to register bytecode (compile.go): a decision
// tree and backtracking instructions for the left sides, direct calls for the right sides. An
// interpreter (run.go) or, once a program is hot, machine code (native.go) executes it. A second,
// plain evaluator (plain.go) builds every node, for tracing and as the oracle in tests. Rules are
// driven from Go (rules.go), over a store of hash-consed states (store.go).
//
// Every term that goes in is canonical (term.Normalize), and so is every term that comes out.
// Variables in a subject behave as constants. The context of a call is polled through Err only.
package engine

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Program is a flat module, compiled one operator at a time on first use. It is safe for
// concurrent use, and cheap to make.
type Program struct {
	flat     *module.Flat
	specials func(*term.Symbol) Special

	prepare sync.Once
	err     error // set if the module exceeds what a header can hold

	symbols    []symbol // by term.Symbol.Index
	byHead     []*symbol
	layouts    []layout // by head
	orders     []uint64 // by head
	numbers    numbers
	thunkFlags ref
	silent     func() []bool
	rewritable []bool // by kind: whether a term of it can have a redex of a rule

	// Every heap starts with a copy of static: the constants, the identities, and the ground
	// terms of the statements that need no evaluation.
	static      []ref
	staticTerms map[*term.Term]ref
	staticAtoms atoms

	compiling sync.Mutex
	buffers   [2][]instr
	native    nativeCode
	idle      sync.Pool // of *Machine
	patterns  atomic.Pointer[patternCache]
}

// Compile prepares flat for execution. specials returns the Go code for a special operator that
// the engine does not have built in, or nil; it may itself be nil.
func Compile(flat *module.Flat, specials func(*term.Symbol) Special) *Program {
	p := &Program{flat: flat, specials: specials}
	p.silent = sync.OnceValue(p.findSilent)
	return p
}

// Flat returns the module that p runs.
func (p *Program) Flat() *module.Flat { return p.flat }

func (p *Program) symbol(f *term.Symbol) *symbol { return &p.symbols[f.Index] }

// ready does the work that Compile put off.
func (p *Program) ready() error {
	p.prepare.Do(func() {
		sig := p.flat.Signature
		if len(sig.Symbols) > maxHeads-int(firstSymbolHead) ||
			slices.ContainsFunc(sig.Kinds, func(k *term.Kind) bool { return len(k.Sorts) > maxSorts }) {
			p.err = fmt.Errorf("module %s is too large: the limits are %d operators, and %d sorts in a kind",
				p.flat.Name, maxHeads-int(firstSymbolHead), maxSorts-1)
			return
		}
		p.thunkFlags = unreduced
		if len(p.flat.Memberships) > 0 {
			p.thunkFlags |= unsorted
		}
		p.addSymbols()
		p.attachStatements()
		p.findNumbers()
		for i := range p.symbols {
			p.symbols[i].finish(p)
		}
		p.findRewritable()
		p.buildStatic()
	})
	return p.err
}

func (p *Program) addSymbols() {
	sig := p.flat.Signature
	p.symbols = make([]symbol, len(sig.Symbols))
	p.orders = make([]uint64, int(firstSymbolHead)+len(sig.Symbols))
	p.layouts, p.byHead = make([]layout, len(p.orders)), make([]*symbol, len(p.orders))
	copy(p.layouts, []layout{
		headSmall: {shapeInt64, 0}, headInt64: {shapeInt64, 2}, headBig: {shapeBig, -1}, headVariable: {shapeAtom, 1},
		headTree: {shapeFree, treeWeight}, headCell: {shapeFree, 2}, headTuple: {shapeList, -1}, headBuffer: {shapeText, -1}, headDraft: {shapeList, -1},
	})
	p.orders[headVariable] = (*term.Symbol)(nil).Order()
	for i, declared := range sig.Symbols {
		f := &p.symbols[i]
		f.Symbol, f.head, f.order = declared, firstSymbolHead+head(i), declared.Order()
		f.layout = layoutOf(declared)
		p.layouts[f.head], p.orders[f.head], p.byHead[f.head] = f.layout, f.order, f
	}
}

// buildStatic lays out the start of every heap.
func (p *Program) buildStatic() {
	m := &Machine{Options: Options{Tier: Bytecode}, ctx: context.Background(), program: p, top: shallow.index() + 1, heap: make([]ref, 512), maxVector: maxVector, heapEnd: maxHeapWords}
	for i := range p.symbols {
		if f := &p.symbols[i]; f == p.numbers.zero {
			f.constant = zero
		} else if f.shape == shapeFree && f.Arity() == 0 && f.inert {
			f.constant = m.build(f, nil, stored)
		}
	}
	p.staticTerms = map[*term.Term]ref{}
	// Identities may hold one another, and making a term needs its operator's identity, so the
	// small ones come first.
	var units []*symbol
	for i := range p.symbols {
		if p.symbols[i].Identity != nil {
			units = append(units, &p.symbols[i])
		}
	}
	slices.SortStableFunc(units, func(f, g *symbol) int { return len(f.Identity.Args) - len(g.Identity.Args) })
	for _, f := range units {
		m.addStatic(f.Identity)
		f.identity = m.importTerm(f.Identity)
		f.plainIdentity = !m.isThunk(f.identity)
		f.compoundIdentity = !f.identity.isSmall() && m.header(f.identity)&stored == 0
	}
	for _, statements := range [][]*module.Statement{p.flat.Memberships, p.flat.Equations, p.flat.Rules} {
		for _, s := range statements {
			m.addStatic(s.LHS)
			m.addStatic(s.RHS)
			for _, fragment := range s.Condition {
				m.addStatic(fragment.LHS)
				m.addStatic(fragment.RHS)
			}
		}
	}
	p.static, p.staticAtoms = slices.Clone(m.heap[:m.top]), m.atoms
}

// addStatic gives static nodes to the largest subterms of t that are ground and inert.
func (m *Machine) addStatic(t *term.Term) {
	if t != nil && m.scanStatic(t) {
		m.noteStatic(t)
	}
}

// scanStatic reports whether t is ground and inert, and otherwise adds its subterms that are.
func (m *Machine) scanStatic(t *term.Term) bool {
	if t.IsVar() {
		return false
	}
	f := m.program.symbol(t.Symbol)
	if len(t.Args) == 0 {
		if text, ok := t.Text(); ok && f.interned != nil {
			literal := m.newText(f, text)
			m.heap[literal>>1] |= stored
			f.interned[text] = literal
		}
		return f.inert
	}
	whole := f.inert || m.program.isNumeral(t)
	inert := make([]*term.Term, 0, 8)
	for _, a := range t.Args {
		if m.scanStatic(a) {
			inert = append(inert, a)
		} else {
			whole = false
		}
	}
	for _, a := range inert {
		if !whole {
			m.noteStatic(a)
		}
	}
	return whole
}

func (m *Machine) noteStatic(t *term.Term) {
	if _, ok := m.program.staticRef(t); !ok {
		m.program.staticTerms[t] = m.importTerm(t)
	}
}

// isNumeral reports whether t is a term that is held as a number.
func (p *Program) isNumeral(t *term.Term) bool {
	n := &p.numbers
	if n.minus != nil && t.Symbol == n.minus.Symbol && t.Args[0].Symbol == n.succ.Symbol {
		t = t.Args[0]
	}
	if n.succ != nil && t.Symbol == n.succ.Symbol {
		t = t.Args[0]
	}
	return n.zero != nil && t.Symbol == n.zero.Symbol
}

// staticRef returns the ref that t has in every heap, if it has one. Such a term is reduced.
func (p *Program) staticRef(t *term.Term) (ref, bool) {
	if t.IsVar() {
		return none, false
	}
	f := p.symbol(t.Symbol)
	switch {
	case f.constant != none:
		return f.constant, true
	case f.interned != nil:
		text, _ := t.Text()
		r, ok := f.interned[text]
		return r, ok
	case p.isNumeral(t):
		sign := 1
		count := t.Count()
		if f == p.numbers.minus {
			sign, count = -1, t.Args[0].Count()
		}
		if count.IsInt64() && count.Int64() <= maxSmall {
			return small(sign * int(count.Int64())), true
		}
	}
	r, ok := p.staticTerms[t]
	return r, ok
}
