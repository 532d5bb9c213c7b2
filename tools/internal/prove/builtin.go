package prove

import (
	"math/big"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// operation returns the name of the predefined operation at the top of t, if the prover knows its
// meaning and the user has not changed that. Unary minus is "neg", and a sort test is "::".
func (c *Context) operation(t *term.Term) string {
	f, s := t.Symbol, c.spec
	if f == nil || f.Arity() == 0 {
		return ""
	}
	type key struct{ f *term.Symbol }
	op := spec.Memo(s, key{f}, func() operator { return c.operatorOf(f) })
	if op.integersOnly && slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !s.IsInteger(a.Sort) }) {
		return ""
	}
	return op.name
}

type operator struct {
	name         string
	integersOnly bool // the user has equations for other arguments
}

func (c *Context) operatorOf(f *term.Symbol) operator {
	s, name := c.spec, f.SpecialCode()
	own := s.Own(s.EquationsOf(f))
	if yes := f.TermHook("trueTerm"); yes != nil && yes.Symbol != s.Signature.True {
		return operator{} // it works with a copy of the truth values
	}
	switch f.Special() {
	case "":
		if f.Tested != nil && f.Strategy == nil {
			return operator{name: "::"}
		}
		name = c.connectiveOf(f)
	case "BranchSymbol":
		if name = "if"; len(f.TermHooks) != 2 || f.TermHooks[0].Term.Symbol != s.Signature.True {
			return operator{}
		}
	case "EqualitySymbol":
		switch value, ok := s.TruthOf(f.TermHook("equalTerm")); {
		case !ok || f.Strategy != nil:
			return operator{}
		case value:
			return operator{name: "=="}
		}
		return operator{name: "=/="}
	case "StringOpSymbol", "FloatOpSymbol":
		if !isComparison(name) {
			return operator{}
		}
	case "SuccSymbol", "MinusSymbol", "NumberOpSymbol", "ACU_NumberOpSymbol", "CUI_NumberOpSymbol":
		return c.numberOperator(f, own)
	default:
		return operator{}
	}
	if len(own) > 0 {
		return operator{}
	}
	return operator{name: name}
}

// connectiveOf returns the name of the predefined connective that f is, or "". A connective has no
// hook and may have been renamed, so it is known by the truth table that the engine gives it.
func (c *Context) connectiveOf(f *term.Symbol) string {
	s, d := c.spec, f.Decls[0]
	if len(f.Decls) > 1 || f.Arity() > 2 || !s.IsBool(d.Range) || !spec.All(d.Domain, s.IsBool) || !s.Untouched(f) ||
		s.Calls(s.Generic(f, d.Domain)).Any(func(g *term.Symbol) bool { return !s.Untouched(g) }) {
		return ""
	}
	table := "" // the values on ff, ft, tf and tt, or on f and t
	for row := range 1 << f.Arity() {
		args := []*term.Term{s.Truth(row&2 != 0), s.Truth(row&1 != 0)}
		result, ok := s.Reduce(c.ctx, term.Apply(f, args[2-f.Arity():]...))
		if !ok {
			return ""
		}
		switch value, ok := s.TruthOf(result); {
		case !ok:
			return ""
		case value:
			table += "t"
		default:
			table += "f"
		}
	}
	if !spec.IsStrict(f) {
		return map[string]string{"ffft": "and-then", "fttt": "or-else"}[table]
	}
	return map[string]string{"tf": "not", "ffft": "and", "fttt": "or", "fttf": "xor", "ttft": "implies"}[table]
}

func (c *Context) numberOperator(f *term.Symbol, own []*module.Statement) operator {
	s, name := c.spec, f.SpecialCode()
	if s.Successor == nil || f != s.Successor && f.OpHook("succSymbol") != s.Successor {
		return operator{} // it works with a copy of the numbers
	}
	switch f {
	case s.Successor:
		name = "s"
	case s.Minus:
		name = "neg"
	}
	zero := s.Successor.TermHook("zeroTerm").Symbol
	if !isComparison(name) && !isArithmetic(name) && name != "divides" || s.IsDefined(zero) {
		return operator{}
	}
	// An equation of the user's must keep clear of the numerals.
	for _, g := range []*term.Symbol{f, s.Successor, s.Minus} {
		if g == nil {
			continue
		}
		for _, e := range s.Own(s.EquationsOf(g)) {
			if s.MayMatch(c.ctx, e, s.Generic(g, slices.Repeat([]*term.Sort{c.integers()}, g.Arity()))) {
				return operator{}
			}
		}
	}
	return operator{name, len(own) > 0}
}

// integers returns the sort Int, or Nat if there is none.
func (c *Context) integers() *term.Sort {
	sorts := c.spec.Successor.Range.Sorts
	return sorts[slices.IndexFunc(sorts, c.spec.IsInteger)]
}

func isConnective(op string) bool {
	return slices.Contains([]string{"and", "or", "xor", "not", "implies", "and-then", "or-else"}, op)
}

func isComparison(op string) bool { return op == "<" || op == "<=" || op == ">" || op == ">=" }

func isArithmetic(op string) bool {
	return slices.Contains([]string{"s", "neg", "+", "-", "*", "sd", "min", "max", "abs", "quo", "rem", ">>"}, op)
}

// compute does what the built-in op would do at the top of t in every instance, or returns nil.
func (c *Context) compute(op string, t *term.Term) *term.Term {
	switch {
	case op == "if":
		for i, value := range []bool{true, false} {
			if c.Holds(module.Condition{spec.Equate(t.Args[0], c.spec.Truth(value))}) {
				return t.Args[1+i]
			}
		}
	case op == "==" || op == "=/=":
		if equal := c.Equal(t.Args[0], t.Args[1]); equal || c.distinct(t.Args[0], t.Args[1]) {
			return c.spec.Truth(equal == (op == "=="))
		}
		return c.settle(t)
	case op == "::":
		if has := c.HasSort(t.Args[0], t.Symbol.Tested); has || c.lacksSort(t.Args[0], t.Symbol.Tested) {
			return c.spec.Truth(has)
		}
	case isConnective(op):
		return c.fold(op, t)
	case isComparison(op) || op == "divides":
		return c.settle(t)
	case op == "+" || op == "-" || op == "sd":
		return c.offset(op, t)
	}
	return nil
}

// settle returns the truth value that t has in every instance, or nil.
func (c *Context) settle(t *term.Term) *term.Term {
	if !c.IsDecided(t) {
		return nil
	}
	if c.entails(func(e *encoder) literal { return e.formula(t) }) {
		return c.spec.Truth(true)
	}
	if c.entails(func(e *encoder) literal { return e.formula(t).Not() }) {
		return c.spec.Truth(false)
	}
	return nil
}

// fold removes the truth values among the arguments of a connective. It leaves the rest alone,
// since the equations of BOOL would make an exponentially larger term of it.
func (c *Context) fold(op string, t *term.Term) *term.Term {
	s := c.spec
	lazy := op == "and-then" || op == "or-else"
	if !lazy && slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !c.HasSort(a, t.Symbol.Decls[0].Range) }) {
		return nil
	}
	for i, a := range t.Args {
		value, ok := s.TruthOf(a)
		if !ok || lazy && i > 0 {
			continue
		}
		rest := slices.Delete(slices.Clone(t.Args), i, i+1)
		switch {
		case op == "not":
			return s.Truth(!value)
		case op == "implies" && value == (i == 1):
			return s.Truth(true)
		case op == "implies" && value, op == "xor" && !value, strings.HasPrefix(op, "and") && value, strings.HasPrefix(op, "or") && !value:
			if len(rest) == 1 {
				return rest[0]
			}
			return term.Apply(t.Symbol, rest...)
		case op != "implies" && op != "xor":
			return a
		}
	}
	return c.settle(t)
}

// offset writes a natural number plus or minus a numeral with the successor, for patterns to match.
func (c *Context) offset(op string, t *term.Term) *term.Term {
	s := c.spec
	if len(t.Args) != 2 {
		return nil
	}
	for i, a := range t.Args {
		n, ok := s.Integer(a)
		base := t.Args[1-i]
		if !ok || op == "-" && i == 0 || !s.IsNatural(base.Sort) || !c.isNumber(base) {
			continue
		}
		if n = new(big.Int).Set(n); op != "+" {
			n.Neg(n)
		}
		if base.Symbol == s.Successor {
			n, base = n.Add(n, base.Count()), base.Args[0]
		}
		if n.Sign() >= 0 {
			return term.Iterate(s.Successor, n, base)
		}
	}
	return nil
}

// markNumber notes that t reduces to a built-in value, as then do the operands of arithmetic.
func (c *Context) markNumber(t *term.Term) {
	if !slices.ContainsFunc(c.numbers, spec.Is(t)) {
		c.numbers = append(c.numbers, t)
	}
	for _, a := range t.Args {
		// The equations of the fractions make 0 of a product with 0, whatever the other factor.
		if op := c.operation(t); isArithmetic(op) && c.isIntegral(a) && (op != "*" || !c.isMixed()) {
			c.markNumber(a)
		}
	}
}

// isMixed reports whether the kind of the integers has other built-in values too.
func (c *Context) isMixed() bool {
	type key struct{}
	return spec.Memo(c.spec, key{}, func() bool {
		return slices.ContainsFunc(c.spec.Operators(c.spec.Successor.Range), func(f *term.Symbol) bool {
			return f.Special() == "DivisionSymbol" || spec.IsLiteral(f)
		})
	})
}

// IsNumber reports whether every instance of t reduces to a built-in integer.
func (c *Context) IsNumber(t *term.Term) bool { return c.isInteger(c.Simplify(t)) }

func (c *Context) isInteger(t *term.Term) bool {
	return c.spec.Successor != nil && t.Sort.Kind == c.spec.Successor.Range && c.isIntegral(t) && c.isNumber(t)
}

// isIntegral reports whether t, of the kind of the integers,
// cannot reduce to another built-in value than an integer.
func (c *Context) isIntegral(t *term.Term) bool {
	other := func(a *term.Term) bool { return !c.isIntegral(a) }
	return !c.isMixed() || c.spec.IsInteger(t.Sort) || isArithmetic(c.operation(t)) && !slices.ContainsFunc(t.Args, other)
}

// isNumber reports whether every instance of t reduces to a value that the built-in comparisons
// accept: a number or a string.
func (c *Context) isNumber(t *term.Term) bool {
	s := c.spec
	if _, ok := s.Integer(t); ok && c.operation(s.Numeral(big.NewInt(1))) != "" || t.IsLiteral() || slices.ContainsFunc(c.numbers, spec.Is(t)) {
		return true
	}
	numeric := s.Successor != nil && t.Sort.Kind == s.Successor.Range
	if c.scope == Ground && c.isOrdered(t.Sort) {
		return true
	}
	if !numeric || t.IsVar() {
		return false
	}
	operands := func(args []*term.Term) bool {
		return !slices.ContainsFunc(args, func(a *term.Term) bool { return !c.isInteger(a) })
	}
	switch op := c.operation(t); {
	case op == "if":
		return c.IsDecided(t.Args[0]) && operands(t.Args[1:])
	case isArithmetic(op) && !operands(t.Args):
		return false
	case !isArithmetic(op) && (c.scope == Open || !c.isOrdered(c.integers())):
		return false
	}
	return s.IsInteger(t.Sort) || c.declaredToHave(t, c.integers())
}

// isOrdered reports whether the constructor terms of sort are all numbers, or all strings.
func (c *Context) isOrdered(sort *term.Sort) bool {
	type key struct{ sort *term.Sort }
	s := c.spec
	return spec.Memo(s, key{sort}, func() bool {
		if sort.IsKind() || s.Extended(sort) {
			return false
		}
		if s.IsInteger(sort) {
			return c.operation(s.Numeral(big.NewInt(1))) != ""
		}
		return slices.ContainsFunc(s.Signature.Symbols, func(f *term.Symbol) bool {
			return f.Arity() == 2 && f.SpecialCode() == "<" && s.Untouched(f) &&
				slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return sort.Leq(d.Domain[0]) })
		})
	})
}

// IsDecided reports whether every instance of t reduces to true or to false.
func (c *Context) IsDecided(t *term.Term) bool {
	s := c.spec
	if s.Signature.True == nil || t.Sort.Kind != s.Signature.True.Range {
		return false
	}
	if _, ok := s.TruthOf(t); ok {
		return true
	}
	switch op := c.operation(t); {
	case op == "==" || op == "=/=" || op == "::":
		return true
	case isComparison(op) && c.isNumber(t.Args[0]) && c.isNumber(t.Args[1]):
		return true
	case (isConnective(op) || op == "if") && !slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !c.IsDecided(a) }):
		return true
	}
	truth := s.Signature.True.Decls[0].Range
	return c.scope == Ground && !s.Extended(truth) && (t.Sort.Leq(truth) || c.declaredToHave(t, truth))
}
