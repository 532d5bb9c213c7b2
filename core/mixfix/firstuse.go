package mixfix

// Variables and the instances of polymorphic operators are ordered by their first use, and that
// order decides the first match of a commutative pattern. Maude builds a statement from left to
// right, except that it builds f(a, b, c) from the right if f is associative.

import (
	"slices"

	"github.com/gomaude/gomaude/core/mixfix/internal/earley"
	"github.com/gomaude/gomaude/core/term"
)

// noteFirstUses makes the variables of a derivation, and orders its polymorphic operators, in the
// order in which Maude meets them. It needs the lock.
func (p *Parser) noteFirstUses(nodes []earley.Node) {
	if !slices.ContainsFunc(nodes, mayBeFirstUse) {
		return
	}
	first := make([]int32, len(nodes)) // by node: the first of its subtree
	var roots []int32
	for i, n := range nodes {
		if v, ok := n.Rule.Meaning.(*variable); ok && !v.sort.IsKind() {
			p.sig.Names().Note(v.name) // the lexer meets it; the name in X:[S] is only cut out later
		}
		first[i] = int32(i)
		for range countChildren(n.Rule) {
			first[i], roots = first[roots[len(roots)-1]], roots[:len(roots)-1]
		}
		roots = append(roots, int32(i))
	}
	type visit struct {
		node     int32
		inAssocs bool // it may be the rest of the arguments of an associative operator
	}
	for stack := []visit{{node: int32(len(nodes) - 1)}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		rule := nodes[v.node].Rule
		isAssocs := v.inAssocs && rule.Meaning == nil
		switch m := rule.Meaning.(type) {
		case *variable:
			if m.made == nil {
				m.made = p.sig.Var(m.name, m.sort)
			}
		case *term.Symbol:
			m.Order()
			isAssocs = m.Assoc && rule.Order%formsPerSymbol == prefixForm
		}
		base := len(stack)
		for child := v.node - 1; child >= first[v.node]; child = first[child] - 1 {
			stack = append(stack, visit{child, isAssocs})
		}
		if isAssocs {
			slices.Reverse(stack[base:])
		}
	}
}

func mayBeFirstUse(n earley.Node) bool {
	switch m := n.Rule.Meaning.(type) {
	case *variable:
		return m.made == nil
	case *term.Symbol:
		return m.Polymorph != nil
	}
	return false
}

func countChildren(r *earley.Rule) (n int) {
	for i := range r.Body {
		if r.Body[i].Word == "" {
			n++
		}
	}
	return n
}
