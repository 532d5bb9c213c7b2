package plan

// A Tracer that is there only for the print attribute needs no step that cannot lead to a statement
// with that attribute. An operator is silent if none of its steps can, and the plain evaluator then
// leaves its calls to compiled code.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/primitive"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// IsSilent reports whether no step in reducing f can print.
func (p *Module) IsSilent(f *symbol) bool { return p.silent()[f.Index] }

// findSilent returns, by term.Symbol.Index, whether an operator is silent.
func (p *Module) findSilent() []bool {
	silent := make([]bool, len(p.Symbols))
	if slices.ContainsFunc(p.Flat.Memberships, func(s *module.Statement) bool { return s.HasPrint }) {
		return silent // any test of a sort might print
	}
	users := make([][]*symbol, len(p.Symbols))
	var loud []*symbol
	for i := range p.Symbols {
		f := &p.Symbols[i]
		silent[i] = true
		if p.printsItself(f, func(g *term.Symbol) { users[g.Index] = append(users[g.Index], f) }) {
			loud = append(loud, f)
		}
	}
	for i := 0; i < len(loud); i++ {
		if index := loud[i].Index; silent[index] {
			silent[index], loud = false, append(loud, users[index]...)
		}
	}
	return silent
}

// printsItself tells use of each operator that reducing f may reduce, and reports whether f may print
// whatever those do: by a statement of its own, as a Special, or by forcing a lazy argument that a
// pattern has taken out of another term.
func (p *Module) printsItself(f *symbol, use func(*term.Symbol)) bool {
	prints := p.Operator(f).Builtin != nil && p.Operator(f).Builtin.Kind == primitive.Special
	var walk func(t *term.Term, isPattern bool)
	walk = func(t *term.Term, isPattern bool) {
		if t == nil || t.IsVar() {
			return
		}
		use(t.Symbol)
		prints = prints || isPattern && p.Symbol(t.Symbol).EvalOrder != nil
		for _, a := range t.Args {
			walk(a, isPattern)
		}
	}
	walk(f.Identity, false)
	for _, hook := range f.OpHooks {
		use(hook.Symbol)
	}
	for _, hook := range f.TermHooks {
		walk(hook.Term, false)
	}
	for _, c := range slices.Concat(p.Operator(f).Equations, p.Operator(f).Memberships) {
		prints = prints || c.HasPrint
		if c.LHS.Symbol == f.Symbol {
			for _, a := range c.LHS.Args {
				walk(a, true)
			}
		} else {
			walk(c.LHS, true)
		}
		walk(c.RHS, false)
		for _, fragment := range c.Condition {
			walk(fragment.LHS, fragment.Kind == module.Assignment)
			walk(fragment.RHS, false)
		}
	}
	return prints
}
