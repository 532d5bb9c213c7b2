package termination

import (
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// An inequality is a pair or an equation that an order has to orient.
type inequality struct {
	left, right *term.Term
	matchings   module.Condition // which bind the variables that left lacks
	marked      bool             // whether the tops are those of a pair
}

// An order is a family of reduction pairs, whose parameters are variables of a SAT solver.
type order interface {
	// orient returns literals that imply that left is at least right, and that it is greater. Each
	// term that must not grow for that is given to use, with the literal under which this is so.
	orient(q inequality, use func(*term.Term, sat.Lit)) (weakly, strictly sat.Lit)
	// regards returns a literal that is true if the order looks at argument i of f.
	regards(f *term.Symbol, marked bool, i int) sat.Lit
}

const (
	maxCircuit   = 250_000
	maxConflicts = 6000
)

// An orientation asks for an order under which no pair grows, nor any equation that can rewrite
// an argument that the order regards (Giesl, Thiemann, Schneider-Kamp and Falke, 2006).
type orientation struct {
	*checker
	*sat.Solver
	order
	usable  map[*term.Symbol]sat.Lit
	pending []*term.Symbol
}

// orient returns the pairs that are left by an order that makes some pair shrink.
func (c *checker) orient(cycle []*pair, solver *sat.Solver, o order) (left []*pair, ok bool) {
	r := &orientation{checker: c, Solver: solver, order: o, usable: map[*term.Symbol]sat.Lit{}}
	strict := make([]sat.Lit, len(cycle))
	for i, p := range cycle {
		if r.Size() > maxCircuit || c.ctx.Err() != nil {
			return nil, false
		}
		marked := !p.to.Symbol.Assoc
		strict[i] = r.require(inequality{p.from, p.to, matchings(p.Given), true}, sat.True)
		r.use(p.to, marked, sat.True)
	}
	for _, f := range tops(cycle) {
		if x, y := c.s.Fresh(f.Range.Top()), c.s.Fresh(f.Range.Top()); f.Assoc { // a chain may go on in a part
			r.require(inequality{left: term.New(f, x, y), right: x}, sat.True)
			r.require(inequality{left: term.New(f, x, y), right: y}, sat.True)
		}
	}
	if c.lazy { // the values of variables need not terminate, so whatever is in them counts
		mayHold := c.inValuesOf(spec.Vars(arguments(cycle)...)...)
		for _, f := range c.s.Signature.Symbols {
			if mayHold(f) {
				r.Assert(r.isUsable(f))
			}
		}
	}
	for len(r.pending) > 0 {
		if r.Size() > maxCircuit || c.ctx.Err() != nil {
			return nil, false
		}
		f := r.pending[0]
		r.pending = r.pending[1:]
		rules, known := c.rules(f)
		if !known {
			r.Assert(r.usable[f].Not())
		}
		for _, q := range rules {
			r.require(q, r.usable[f])
			r.use(q.right, false, r.usable[f])
		}
	}
	r.Assert(strict...)
	if r.Solve(c.ctx, c.conflicts) != sat.Satisfiable {
		return nil, false
	}
	for i, p := range cycle {
		if !r.Value(strict[i]) {
			left = append(left, p)
		}
	}
	return left, true
}

// require asserts that q is oriented if when is true, and returns the literal for strictness.
func (r *orientation) require(q inequality, when sat.Lit) sat.Lit {
	weakly, strictly := r.order.orient(q, func(t *term.Term, used sat.Lit) { r.use(t, false, r.And(when, used)) })
	r.Assert(when.Not(), weakly)
	return strictly
}

// use asserts that if when is true, the equations that rewrite what is regarded of t are usable.
func (r *orientation) use(t *term.Term, marked bool, when sat.Lit) {
	if t.IsVar() || when == sat.False {
		return
	}
	f := t.Symbol
	if !marked {
		r.Assert(when.Not(), r.isUsable(f))
	} else if f.Iter && t.Count().BitLen() > 1 {
		r.use(spec.Peel(t, 1), false, r.And(when, r.regards(f, true, 0)))
		return
	}
	for i, a := range t.Args {
		regarded := r.regards(f, marked, min(i, f.Arity()-1))
		if f.Assoc || f.Comm {
			regarded = r.Or(r.regards(f, marked, 0), r.regards(f, marked, 1))
		}
		r.use(a, false, r.And(when, regarded))
	}
}

func (r *orientation) isUsable(f *term.Symbol) sat.Lit {
	if _, ok := r.usable[f]; !ok {
		r.usable[f], r.pending = r.Var(), append(r.pending, f)
	}
	return r.usable[f]
}

// rules returns what must not grow if terms of f are not to, or false if that is not known.
func (c *checker) rules(f *term.Symbol) (rules []inequality, known bool) {
	s := c.s
	if rules, known = c.builtinRules(f); !known || s.IsAbstract(f) {
		return nil, false
	}
	x := s.Fresh(f.Range.Top())
	if f.Identity != nil {
		rules = append(rules, inequality{left: term.New(f, x, f.Identity), right: x}, inequality{left: term.New(f, f.Identity, x), right: x})
	}
	if f.Idem {
		rules = append(rules, inequality{left: term.New(f, x, x), right: x})
	}
	for _, e := range s.EquationsOf(f) {
		variants, complete := c.variants(e)
		for _, v := range variants {
			if v.LHS.Symbol == f && (v == e || !c.isImpossible(v.Condition)) {
				rules = append(rules, inequality{left: v.LHS, right: v.RHS, matchings: matchings(v.Condition)})
			}
			complete = complete && !(v.LHS.IsVar() && s.Trusted(e))
		}
		known = known && complete
	}
	return rules, known
}

// builtinRules returns rules by which a built-in could come to each of its results. They need not
// terminate, as they are only oriented weakly. All literals of an operator count as one constant.
func (c *checker) builtinRules(f *term.Symbol) (rules []inequality, known bool) {
	s := c.s
	if !spec.IsBuiltin(f) {
		return nil, true
	}
	args := spec.Map(f.Domain, func(k *term.Kind) *term.Term { return s.Fresh(k.Top()) })
	call := term.New(f, args...)
	add := func(left, right *term.Term) { rules = append(rules, inequality{left: left, right: right}) }
	succ := func(t *term.Term) *term.Term { return term.Apply(s.Successor, t) }
	switch special, code := f.Special(), f.SpecialCode(); {
	case spec.IsBranch(f):
		for _, branch := range args[1:] {
			add(call, branch)
		}
	case special != "CommutativeDecomposeEqualitySymbol" && s.Signature.True != nil && s.Signature.False != nil && f.Range == s.Signature.True.Range && len(f.Range.Sorts) == 2:
		add(call, s.Truth(true))
		add(call, s.Truth(false))
	case slices.Contains([]string{"StringOpSymbol", "FloatOpSymbol", "QuotedIdentifierOpSymbol"}, special):
		return c.valueRules(call)
	case s.Successor == nil || f.Range != s.Successor.Range || !slices.Contains([]string{"NumberOpSymbol", "ACU_NumberOpSymbol", "CUI_NumberOpSymbol", "MinusSymbol", "DivisionSymbol"}, special):
		return nil, false
	case s.Minus == nil && code == "+":
		add(call, args[0])
		add(term.New(f, args[0], succ(args[1])), succ(call))
	case s.Minus == nil && slices.Contains([]string{"quo", "rem", "min", "max", "sd", ">>"}, code): // no greater than an argument
		add(call, args[0])
		add(term.New(f, succ(args[0]), args[1]), call)
		add(call, s.Numeral(new(big.Int)))
	default:
		add(call, s.Numeral(new(big.Int)))
		add(call, succ(call))
		if s.Minus != nil {
			add(call, term.New(s.Minus, call))
		}
		if special == "DivisionSymbol" { // a fraction in lowest terms
			add(call, term.New(f, call, call))
		}
	}
	return rules, true
}

// valueRules returns rules from the call of a built-in to every term that its hooks let it build.
func (c *checker) valueRules(call *term.Term) (rules []inequality, known bool) {
	kind, results := call.Symbol.Range, c.s.Results(call.Symbol)
	for _, g := range c.s.Operators(kind) {
		switch {
		case !results[g]:
		case spec.IsLiteral(g) && len(spec.Literals(g)) > 0:
			rules = append(rules, inequality{left: call, right: spec.Literals(g)[0]})
		case spec.IsLiteral(g) || slices.ContainsFunc(g.Domain, func(k *term.Kind) bool { return k != kind }):
			return nil, false
		default:
			rules = append(rules, inequality{left: call, right: term.New(g, slices.Repeat([]*term.Term{call}, g.Arity())...)})
		}
	}
	return rules, len(rules) > 0
}
