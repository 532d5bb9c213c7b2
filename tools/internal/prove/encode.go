package prove

import (
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/arith"
	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

type literal = sat.Lit

// An encoder translates terms to linear arithmetic. It gives every normal form a value, even one
// that is stuck, so that the hypotheses always have a model if they have an instance. Hence equal
// terms have equal values, but the converse holds only for those that are known to be evaluated.
type encoder struct {
	*arith.Solver
	c          *Context
	formulas   spec.Table[literal]
	quantities spec.Table[arith.Linear]
	relations  []relation
	literals   []*term.Term
	abstract   []*term.Term // the arguments of operators that a theory declares
}

// A relation is an equality or a sort test that is only a propositional variable.
type relation struct {
	module.Fragment
	literal
}

// entails reports whether the hypotheses imply a claim, or are contradictory if claim is nil.
func (c *Context) entails(claim func(*encoder) literal) bool {
	// Encoding asks about sorts, which may need arithmetic in turn.
	if c.querying > 1 || !c.spend(10) {
		return false
	}
	c.querying++
	defer func() { c.querying-- }()
	e := &encoder{Solver: arith.New(), c: c}
	if claim != nil {
		e.Assert(claim(e).Not())
	}
	for _, f := range c.facts {
		if f.Kind != module.Rewrite {
			e.Assert(e.fragment(f.Fragment))
		}
	}
	for _, d := range c.denied {
		e.Assert(e.And(spec.Map(d, e.fragment)...).Not())
	}
	e.instantiateAxioms()
	return e.Refuted(c.ctx)
}

// Exceeds reports whether the sum of the terms of a exceeds that of b by at least margin. All
// must be integers.
func (c *Context) Exceeds(a, b []*term.Term, margin *big.Int) bool {
	a, b = spec.Map(a, c.Simplify), spec.Map(b, c.Simplify)
	if slices.ContainsFunc(slices.Concat(a, b), func(t *term.Term) bool { return !c.isInteger(t) }) {
		return false
	}
	return c.entails(func(e *encoder) literal { return e.Geq(e.sum(a), e.sum(b).Plus(arith.Constant(margin))) })
}

func (e *encoder) fragment(f module.Fragment) literal {
	if f.Kind != module.SortTest {
		return e.equality(f.LHS, f.RHS)
	}
	if e.c.isInteger(f.LHS) && e.c.bySign(f.Sort) {
		return e.integerSort(f.LHS, f.Sort)
	}
	return e.relation(f)
}

func (e *encoder) relation(f module.Fragment) literal {
	for _, r := range e.relations {
		if r.Sort == f.Sort && term.Equal(r.LHS, f.LHS) && (f.Sort != nil || term.Equal(r.RHS, f.RHS)) {
			return r.literal
		}
	}
	e.relations = append(e.relations, relation{f, e.Var()})
	return e.relations[len(e.relations)-1].literal
}

// equality returns a literal that says that a and b have the same normal form.
func (e *encoder) equality(a, b *term.Term) literal {
	c := e.c
	if term.Equal(a, b) {
		return sat.True
	}
	if term.Compare(a, b) > 0 {
		a, b = b, a
	}
	same, exact := sat.True, false
	switch s := c.spec; {
	case s.Signature.True != nil && a.Sort.Kind == s.Signature.True.Range && (s.IsBool(a.Sort) || c.IsDecided(a)) && (s.IsBool(b.Sort) || c.IsDecided(b)):
		same, exact = e.Xor(e.formula(a), e.formula(b)).Not(), c.IsDecided(a) && c.IsDecided(b)
	case c.isNumber(a) && c.isNumber(b) && c.areComparable(a, b):
		same, exact = e.Equal(e.linear(a), e.linear(b)), true
	case c.isOrdered(a.Sort) && c.isOrdered(b.Sort) && c.areComparable(a, b):
		same = e.Equal(e.linear(a), e.linear(b))
	default:
		if parts := c.decompose(a, b); parts != nil {
			return e.And(spec.Map(parts, e.fragment)...)
		}
	}
	if exact {
		return same
	}
	equal := e.relation(spec.Equate(a, b))
	e.Assert(equal.Not(), same)
	if s := c.spec; s.IsParameter(a.Sort) && s.IsParameter(b.Sort) {
		e.abstract = append(e.abstract, a, b)
	}
	return equal
}

// areComparable reports whether two values are of one type, in a kind that may have several.
func (c *Context) areComparable(a, b *term.Term) bool {
	types := 0
	for _, f := range c.spec.Operators(a.Sort.Kind) {
		may := func(t *term.Term) bool {
			return c.spec.MayHaveSort(f, t.Sort) || f == c.spec.Successor && c.spec.IsInteger(t.Sort)
		}
		if (spec.IsLiteral(f) || f == c.spec.Successor) && (may(a) || may(b)) {
			types++
		}
	}
	return types <= 1
}

// formula returns the value of a term of the kind of Bool.
func (e *encoder) formula(t *term.Term) literal {
	if value, ok := e.c.spec.TruthOf(t); ok {
		return sat.Const(value)
	}
	known, ok := e.formulas.Get(t)
	if !ok {
		known = e.encodeFormula(t)
		e.formulas.Add(t, known)
	}
	return known
}

func (e *encoder) encodeFormula(t *term.Term) literal {
	switch op := e.c.operation(t); {
	case isConnective(op) || op == "if":
		return connect(e.Solver.Solver, op, spec.Map(t.Args, e.formula))
	case op == "==":
		return e.equality(t.Args[0], t.Args[1])
	case op == "=/=":
		return e.equality(t.Args[0], t.Args[1]).Not()
	case op == "::":
		return e.fragment(spec.Test(t.Args[0], t.Symbol.Tested))
	case op == "<" || op == ">=":
		return e.Xor(e.Geq(e.linear(t.Args[0]), e.linear(t.Args[1])), sat.Const(op == "<"))
	case op == ">" || op == "<=":
		return e.Xor(e.Geq(e.linear(t.Args[1]), e.linear(t.Args[0])), sat.Const(op == ">"))
	case op == "divides" && e.c.isIntegral(t.Args[0]) && e.c.isIntegral(t.Args[1]):
		_, remainder := e.divide(e.linear(t.Args[1]), e.linear(t.Args[0]))
		return e.Equal(remainder, nil)
	case !t.IsVar() && e.c.spec.IsAbstract(t.Symbol):
		e.abstract = append(e.abstract, t.Args...)
	}
	return e.Var()
}

func connect(s *sat.Solver, op string, args []literal) literal {
	switch op {
	case "not":
		return args[0].Not()
	case "implies":
		return s.Implies(args[0], args[1])
	case "and", "and-then":
		return s.And(args...)
	case "or", "or-else":
		return s.Or(args...)
	case "if":
		return s.If(args[0], args[1], args[2])
	}
	parity := sat.False
	for _, a := range args {
		parity = s.Xor(parity, a)
	}
	return parity
}

// sameProposition reports whether the equations of BOOL make a and b equal, as they do with
// equivalent formulas even where their atoms are stuck.
func (c *Context) sameProposition(a, b *term.Term) bool {
	if !isConnective(c.operation(a)) && !isConnective(c.operation(b)) || !c.spec.IsBool(a.Sort) || !c.spec.IsBool(b.Sort) {
		return false
	}
	solver := sat.New()
	var atoms spec.Table[literal]
	var encode func(*term.Term) literal
	encode = func(t *term.Term) literal {
		if value, ok := c.spec.TruthOf(t); ok {
			return sat.Const(value)
		}
		if op := c.operation(t); isConnective(op) && spec.IsStrict(t.Symbol) {
			return connect(solver, op, spec.Map(t.Args, encode))
		}
		atoms.Add(t, solver.Var())
		atom, _ := atoms.Get(t)
		return atom
	}
	solver.Assert(solver.Xor(encode(a), encode(b)))
	return solver.Solve(c.ctx, budget) == sat.Unsatisfiable
}

// instantiateAxioms asserts the axioms of the parameters, for the terms met so far.
func (e *encoder) instantiateAxioms() {
	const maxTerms, maxVariables = 5, 3
	terms := spec.Distinct(e.abstract)
	terms = terms[:min(len(terms), maxTerms)]
	var each func(axiom *module.Statement, vars []*term.Term, sub term.Substitution)
	each = func(axiom *module.Statement, vars []*term.Term, sub term.Substitution) {
		if len(vars) == 0 {
			instance := spec.Instantiate(axiom, sub)
			e.Assert(e.And(spec.Map(instance.Condition, e.fragment)...).Not(), e.equality(instance.LHS, instance.RHS))
			return
		}
		for _, t := range terms {
			if t.Sort.Leq(vars[0].Sort) {
				each(axiom, vars[1:], append(slices.Clip(sub), term.Binding{Var: vars[0], Value: t}))
			}
		}
	}
	for _, axiom := range e.c.spec.Axioms() {
		if vars := axiom.Vars(); len(vars) <= maxVariables && len(terms) > 0 && e.c.spend(10) {
			each(axiom, vars, nil)
		}
	}
}

// bySign reports whether the sign of an integer tells whether it has sort.
func (c *Context) bySign(sort *term.Sort) bool {
	s := c.spec
	mayGive := func(mb *module.Statement) bool { return mb.Sort.Leq(sort) }
	return !slices.ContainsFunc(s.Memberships, mayGive) && len(s.Successor.Decls) == 1 && !s.Extended(sort)
}

// integerSort returns a literal that says that the sign of the integer t gives it sort.
func (e *encoder) integerSort(t *term.Term, sort *term.Sort) literal {
	s, x := e.c.spec, e.linear(t)
	has := func(n int64) literal {
		return sat.Const((n >= 0 || s.Minus != nil) && s.Numeral(big.NewInt(n)).Sort.Leq(sort))
	}
	return e.Or(e.And(has(-1), e.Greater(nil, x)), e.And(has(0), e.Equal(x, nil)), e.And(has(1), e.Greater(x, nil)))
}

func (e *encoder) sum(terms []*term.Term) arith.Linear {
	var sum arith.Linear
	for _, t := range terms {
		sum = sum.Plus(e.linear(t))
	}
	return sum
}

// linear returns the value of a number, or the rank of a string or a float among its like.
func (e *encoder) linear(t *term.Term) arith.Linear {
	if n, ok := e.c.spec.Integer(t); ok {
		return arith.Constant(n)
	}
	known, ok := e.quantities.Get(t)
	if !ok {
		known = e.encodeLinear(t)
		e.quantities.Add(t, known)
	}
	return known
}

func (e *encoder) encodeLinear(t *term.Term) arith.Linear {
	c := e.c
	numeric := c.spec.Successor != nil && t.Sort.Kind == c.spec.Successor.Range
	integer := numeric && c.isIntegral(t)
	op := c.operation(t)
	if op == "if" {
		return e.choose(e.formula(t.Args[0]), e.linear(t.Args[1]), e.linear(t.Args[2]), integer)
	}
	if !isArithmetic(op) || !integer && op != "+" && op != "-" && op != "neg" {
		return e.atom(t, integer)
	}
	args := spec.Map(t.Args, e.linear)
	x := args[0]
	switch op {
	case "s":
		return x.Plus(arith.Constant(t.Count()))
	case "neg":
		return arith.Linear(nil).Minus(x)
	case "abs":
		return e.absolute(x)
	}
	for _, y := range args[1:] {
		x = e.combine(op, x, y)
	}
	return x
}

func (e *encoder) combine(op string, x, y arith.Linear) arith.Linear {
	switch op {
	case "+":
		return x.Plus(y)
	case "-":
		return x.Minus(y)
	case "*":
		return e.multiply(x, y)
	case "sd":
		return e.absolute(x.Minus(y))
	case "min":
		return e.choose(e.Geq(x, y), y, x, true)
	case "max":
		return e.choose(e.Geq(x, y), x, y, true)
	case ">>":
		shifted := e.Quantity(true)
		if n, ok := y.Value(); ok && n.Sign() >= 0 && n.BitLen() <= 6 {
			scale := new(big.Int).Lsh(big.NewInt(1), uint(n.Uint64()))
			e.Assert(e.Geq(x, shifted.Times(scale)))
			e.Assert(e.Greater(shifted.Plus(arith.Int(1)).Times(scale), x))
		}
		return shifted
	}
	quotient, remainder := e.divide(x, y)
	if op == "quo" {
		return quotient
	}
	return remainder
}

func (e *encoder) choose(test literal, a, b arith.Linear, integer bool) arith.Linear {
	x := e.Quantity(integer)
	e.Assert(test.Not(), e.Equal(x, a))
	e.Assert(test, e.Equal(x, b))
	return x
}

func (e *encoder) absolute(x arith.Linear) arith.Linear {
	return e.choose(e.Geq(x, nil), x, arith.Linear(nil).Minus(x), true)
}

// multiply is exact if a factor is constant, and otherwise knows how products of naturals grow.
func (e *encoder) multiply(x, y arith.Linear) arith.Linear {
	if k, ok := x.Value(); ok {
		return y.Times(k)
	}
	if k, ok := y.Value(); ok {
		return x.Times(k)
	}
	product, one := e.Quantity(true), arith.Int(1)
	e.Assert(e.Or(e.Equal(x, nil), e.Equal(y, nil)).Not(), e.Equal(product, nil))
	e.Assert(e.Geq(x, one).Not(), e.Geq(y, one).Not(), e.Geq(product, x.Plus(y).Minus(one)))
	return product
}

// divide is Maude's division, which rounds towards zero. It is exact if y is a positive constant.
func (e *encoder) divide(x, y arith.Linear) (quotient, remainder arith.Linear) {
	quotient, remainder = e.Quantity(true), e.Quantity(true)
	natural, positive := e.Geq(x, nil), e.Greater(y, nil)
	e.Assert(natural.Not(), e.And(e.Geq(remainder, nil), e.Geq(x, remainder)))
	e.Assert(natural, e.Geq(nil, remainder))
	e.Assert(positive.Not(), e.And(e.Greater(y, remainder), e.Greater(y.Plus(remainder), nil)))
	e.Assert(e.Greater(nil, y).Not(), e.And(e.Greater(remainder, y), e.Greater(nil, y.Plus(remainder))))
	if k, ok := y.Value(); ok && k.Sign() > 0 {
		e.Assert(e.Equal(x, quotient.Times(k).Plus(remainder)))
		return quotient, remainder
	}
	e.Assert(natural.Not(), positive.Not(), e.And(e.Geq(quotient, nil), e.Geq(x, quotient)))
	e.Assert(natural.Not(), e.Geq(y, arith.Int(2)).Not(), e.Geq(x, quotient.Times(big.NewInt(2))))
	return quotient, remainder
}

// atom returns an unknown for t, with what its sort or the other literals say of it.
func (e *encoder) atom(t *term.Term, integer bool) arith.Linear {
	x, s := e.Quantity(integer), e.c.spec
	e.quantities.Add(t, x)
	if t.IsLiteral() {
		for _, other := range spec.Filter(e.literals, func(u *term.Term) bool { return u.Symbol == t.Symbol }) {
			switch {
			case e.c.precedes(other, t):
				e.Assert(e.Greater(x, e.linear(other)))
			case e.c.precedes(t, other):
				e.Assert(e.Greater(e.linear(other), x))
			}
		}
		e.literals = append(e.literals, t)
	}
	if !integer {
		return x
	}
	sorts := []*term.Sort{t.Sort}
	if t.Sort.IsKind() && !t.IsVar() {
		sorts = spec.Filter(t.Sort.Kind.Sorts, func(sort *term.Sort) bool { return s.IsInteger(sort) && e.c.declaredToHave(t, sort) })
	}
	for _, sort := range sorts {
		// A sort that memberships fill may have any numerals, but its supersorts bound them.
		for _, above := range sort.Kind.Sorts {
			if sort.Leq(above) && s.IsInteger(above) && above != e.c.integers() && e.c.bySign(above) {
				e.Assert(e.integerSort(t, above))
			}
		}
		if s.IsNatural(sort) {
			e.Assert(e.Geq(x, nil))
		}
	}
	return x
}

// precedes reports whether the engine finds the literal a to be less than b. Literals that have no
// built-in order are in that of terms, which only tells them apart.
func (c *Context) precedes(a, b *term.Term) bool {
	s := c.spec
	type key struct{ literal *term.Symbol }
	less := spec.Memo(s, key{a.Symbol}, func() *term.Symbol {
		for _, f := range s.Signature.Symbols {
			hooked := slices.ContainsFunc(f.OpHooks, func(h term.OpHook) bool { return h.Symbol == a.Symbol })
			if hooked && f.SpecialCode() == "<" && f.Domain[0] == a.Symbol.Range {
				return f
			}
		}
		return nil
	})
	if less == nil {
		return term.Compare(a, b) < 0
	}
	result, ok := s.Reduce(c.ctx, term.Apply(less, a, b))
	return ok && result.Symbol == s.Signature.True
}
