// Package plan analyses the statements of a flat module, once for every evaluator: which can apply
// to each operator and in what order, what a pattern can match, and which variables each part of a
// statement binds.
package plan

import (
	"sync"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/module"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
)

// A Module is a flat module with its analysis. It is safe for concurrent use.
type Module struct {
	*layout.Signature
	Flat  *module.Flat
	Image *heap.Image

	operators  []Operator // by head
	rewritable []bool     // by kind: whether a term of it can have a redex of a rule
	silent     func() []bool
}

// NewModule analyses flat. isSpecial says whether there is Go code for an operator with a hook that
// the engine does not know.
func NewModule(flat *module.Flat, isSpecial func(*symbol) bool) (*Module, error) {
	sig, err := layout.NewSignature(flat)
	if err != nil {
		return nil, err
	}
	p := &Module{Signature: sig, Flat: flat, operators: make([]Operator, len(sig.ByHead))}
	p.silent = sync.OnceValue(p.findSilent)
	for h, f := range sig.ByHead {
		p.operators[h].Symbol = f
	}
	p.attachStatements()
	p.findNumbers()
	for i := range p.Symbols {
		p.finish(p.Operator(&p.Symbols[i]), isSpecial)
	}
	for i := range p.operators {
		if b := p.operators[i].Builtin; b != nil && b.Division != nil {
			b.InertFractions = !b.Division.HasMemberships && !p.matchesFractions(b.Division)
		}
	}
	p.findRewritable()
	p.Image = heap.NewImage(sig, flat)
	return p, nil
}

// Operator returns the statements and the code of f.
func (p *Module) Operator(f *symbol) *Operator { return &p.operators[f.Head] }

// SymbolAt returns the operator in whose code an instruction stands, or nil. It searches them all.
func (p *Module) SymbolAt(in *bytecode.Instr) *symbol {
	for i := range p.operators {
		functions := p.operators[i].functions.Load()
		for role := 0; functions != nil && role < len(functions); role++ {
			if functions[role].Holds(in) {
				return p.operators[i].Symbol
			}
		}
	}
	return nil
}
