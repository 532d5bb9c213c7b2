package plan

// Which numerals can be held as numbers.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// findNumbers chooses the first successor whose numerals all have one sort and are inert.
func (p *Module) findNumbers() {
	for i := range p.Symbols {
		succ := &p.Symbols[i]
		zeroTerm := succ.TermHook("zeroTerm")
		if succ.Special() != "SuccSymbol" || !succ.Iter || zeroTerm == nil || len(zeroTerm.Args) > 0 {
			continue
		}
		zero := p.Symbol(zeroTerm.Symbol)
		positive := succ.ResultSort(zeroTerm.Sort)
		if succ.ResultSort(positive) != positive || p.touchesNumerals(zero, succ, zero) || p.touchesNumerals(succ, succ, zero) {
			continue
		}
		p.Numbers = layout.Numbers{Zero: zero, Succ: succ, Sorts: [3]int{0, zeroTerm.Sort.Index, positive.Index}}
		for j := range p.Symbols {
			if minus := &p.Symbols[j]; minus.Special() == "MinusSymbol" && minus.OpHook("succSymbol") == succ.Symbol &&
				minus.Free() && minus.Range == succ.Range && !p.touchesNumerals(minus, succ, zero) {
				p.Numbers.Minus, p.Numbers.Sorts[0] = minus, minus.ResultSort(positive).Index
				break
			}
		}
		return
	}
}

// touchesNumerals reports whether something might have to be done to a numeral headed by f.
func (p *Module) touchesNumerals(f, succ, zero *symbol) bool {
	var fits func(t *term.Term) bool
	fits = func(t *term.Term) bool {
		if t.Symbol == succ.Symbol || t.Symbol == f.Symbol && f != zero {
			return fits(t.Args[0])
		}
		return p.CanBecome(t, succ.Symbol) || p.CanBecome(t, zero.Symbol)
	}
	for _, clauses := range [][]*Clause{p.Operator(f).Equations, p.Operator(f).Memberships} {
		for _, c := range clauses {
			if fits(c.LHS) {
				return true
			}
		}
	}
	return f.Memo || f.Strategy != nil
}

// matchesFractions reports whether an equation of the division f might apply to two numerals.
func (p *Module) matchesFractions(f *symbol) bool {
	b := p.Operator(f).Builtin
	return b == nil || b.Succ == nil || slices.ContainsFunc(p.Operator(f).Equations, func(c *Clause) bool {
		if c.LHS.Symbol != f.Symbol {
			return true
		}
		top, bottom := c.LHS.Args[0], c.LHS.Args[1]
		return p.CanBecome(bottom, b.Succ.Symbol) &&
			(p.CanBecome(top, b.Succ.Symbol) || b.Minus != nil && p.CanBecome(top, b.Minus.Symbol))
	})
}
