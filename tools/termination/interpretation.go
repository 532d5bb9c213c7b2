package termination

import (
	"context"
	"maps"
	"slices"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// A template is a family of interpretations of operators as polynomials, with natural
// coefficients, on vectors of natural numbers. A vector is greater if its first component is and
// no other is less (Endrullis, Waldmann and Zantema, 2008). The solver finds the coefficients.
type template uint8

const (
	linear    template = iota
	quadratic          // with the product of the arguments of a binary operator
	matrices           // linear, on pairs of numbers
)

func (t template) String() string {
	return [...]string{"a linear interpretation", "a polynomial interpretation", "a matrix interpretation"}[t]
}

const (
	maxBits      = 8 // of a coefficient in the interpretation of a term
	maxMonomials = 300
	maxBranches  = 32
)

// A polynomial maps monomials to coefficients. A monomial is a sorted string of variable numbers.
type polynomial map[string]sat.Number

type vector []polynomial

type operator struct {
	*term.Symbol
	marked bool
}

// An interpretation is an order.
type interpretation struct {
	*sat.Solver
	ctx       context.Context
	s         *spec.Spec
	template  template
	dimension int
	// meanings has variable number i*dimension+j for component j of argument i.
	meanings  map[operator]vector
	variables map[term.VarKey]int
	values    spec.Table[vector]
	floors    map[*term.Sort]sat.Number
}

func (c *checker) byInterpretation(t template) method {
	return func(cycle []*pair) ([][]*pair, string) {
		i := &interpretation{Solver: sat.New(), ctx: c.ctx, s: c.s, template: t, dimension: 1, meanings: map[operator]vector{}, variables: map[term.VarKey]int{}}
		i.floors = map[*term.Sort]sat.Number{}
		if t == matrices {
			i.dimension = 2
		}
		if left, ok := c.orient(cycle, i.Solver, i); ok {
			return [][]*pair{left}, t.String()
		}
		return nil, ""
	}
}

func monomial(variables ...int) string {
	runes := spec.Map(variables, func(v int) rune { return rune(v) })
	slices.Sort(runes)
	return string(runes)
}

func (p polynomial) monomials() []string { return slices.Sorted(maps.Keys(p)) }

func (i *interpretation) meaning(f *term.Symbol, marked bool) vector {
	op := operator{f, marked && !f.Assoc}
	if known, ok := i.meanings[op]; ok {
		return known
	}
	bits, inputs := 2, f.Arity()*i.dimension
	if i.dimension > 1 {
		bits = 1
	}
	meaning := make(vector, i.dimension)
	for n := range meaning {
		meaning[n] = polynomial{"": i.Unknown(2)}
		for x := range inputs {
			meaning[n][monomial(x)] = i.Unknown(bits)
		}
		if f.Arity() == 2 && i.template == quadratic {
			meaning[n][monomial(0, 1)] = i.Unknown(1)
		}
	}
	i.meanings[op] = meaning
	if !op.marked && !(spec.IsBranch(f) && i.dimension == 1) {
		i.keepFloors(f, meaning)
	}
	if f.Assoc || f.Comm {
		fresh := func() vector { return i.value(i.s.Fresh(f.Range.Top()), false) }
		x, y, z := fresh(), fresh(), fresh()
		if f.Comm {
			i.equate(i.apply(meaning, x, y), i.apply(meaning, y, x))
		}
		if f.Assoc {
			i.equate(i.apply(meaning, i.apply(meaning, x, y), z), i.apply(meaning, x, i.apply(meaning, y, z)))
		}
	}
	return meaning
}

// floor returns the least value, 0 or 1, of the terms of a sort. It lets an element weigh more than
// an identity. An operator that no constraint mentions can mean 1.
func (i *interpretation) floor(sort *term.Sort) sat.Number {
	if _, ok := i.floors[sort]; !ok && !sort.IsKind() && !i.s.IsSoft(sort) {
		i.floors[sort] = i.Unknown(1)
	}
	return i.floors[sort]
}

func (i *interpretation) keepFloors(f *term.Symbol, meaning vector) {
	for _, d := range f.Decls {
		least := i.apply(meaning, spec.Map(d.Domain, func(sort *term.Sort) vector {
			return append(vector{{"": i.floor(sort)}}, make(vector, i.dimension-1)...)
		})...)
		for _, sort := range f.Range.Sorts {
			if d.Range.Leq(sort) {
				i.Assert(i.AtLeast(least[0][""], i.floor(sort)))
			}
		}
	}
}

func (i *interpretation) equate(a, b vector) {
	i.Assert(i.atLeast(a, b))
	i.Assert(i.atLeast(b, a))
}

func (i *interpretation) atLeast(a, b vector) sat.Lit {
	all := sat.True
	for n := range b {
		for _, m := range b[n].monomials() {
			all = i.And(all, i.AtLeast(a[n][m], b[n][m]))
		}
	}
	return all
}

// addProduct adds a * b to sum. What is too large makes the problem unsatisfiable.
func (i *interpretation) addProduct(sum, a, b polynomial) {
	if len(a)*len(b) > maxMonomials {
		i.Assert()
		return
	}
	for _, m := range a.monomials() {
		for _, n := range b.monomials() {
			if i.Size() > maxCircuit || i.ctx.Err() != nil {
				i.Assert()
				return
			}
			product := monomial(spec.Map([]rune(m+n), func(r rune) int { return int(r) })...)
			sum[product] = i.Narrow(i.Add(sum[product], i.Narrow(i.Mul(a[m], b[n]), maxBits)), maxBits)
		}
	}
}

func one() polynomial { return polynomial{"": sat.Constant(1)} }

func (i *interpretation) apply(meaning vector, args ...vector) vector {
	return spec.Map(meaning, func(p polynomial) polynomial {
		sum := polynomial{}
		for _, m := range p.monomials() {
			product := one()
			for _, x := range m {
				next := polynomial{}
				i.addProduct(next, product, args[int(x)/i.dimension][int(x)%i.dimension])
				product = next
			}
			i.addProduct(sum, polynomial{"": p[m]}, product)
		}
		return sum
	})
}

func (i *interpretation) value(t *term.Term, marked bool) vector {
	if known, ok := i.values.Get(t); ok && !marked {
		return known
	}
	var v vector
	args := func() []vector { return spec.Map(t.Args, func(a *term.Term) vector { return i.value(a, false) }) }
	switch f := t.Symbol; {
	case t.IsVar():
		for range i.dimension {
			v = append(v, polynomial{monomial(len(i.variables)*i.dimension + len(v)): sat.Constant(1)})
		}
		v[0][""], i.variables[t.Key()] = i.floor(t.Sort), len(i.variables)
	case f.Iter && marked:
		v = i.apply(i.meaning(f, true), i.value(spec.Peel(t, 1), false))
	case f.Iter:
		v = i.tower(t)
	case f.Assoc:
		all := args()
		v = all[0]
		for _, next := range all[1:] {
			v = i.apply(i.meaning(f, false), v, next)
		}
	default:
		v = i.apply(i.meaning(f, marked), args()...)
	}
	if !marked {
		i.values.Add(t, v)
	}
	return v
}

// tower interprets an iteration. If that is long, doing it twice has to be the same as once.
func (i *interpretation) tower(t *term.Term) vector {
	const maxHeight = 24
	meaning, v := i.meaning(t.Symbol, false), i.value(t.Args[0], false)
	for range spec.Height(t, maxHeight) {
		v = i.apply(meaning, v)
	}
	if spec.Height(t, maxHeight+1) > maxHeight {
		i.equate(v, i.apply(meaning, v))
	}
	return v
}

func (i *interpretation) regards(f *term.Symbol, marked bool, arg int) sat.Lit {
	some := sat.False
	for _, p := range i.meaning(f, marked) {
		for _, m := range p.monomials() {
			if slices.ContainsFunc([]rune(m), func(x rune) bool { return int(x)/i.dimension == arg }) {
				some = i.Or(some, i.Or(p[m]...))
			}
		}
	}
	return some
}

func (i *interpretation) orient(q inequality, use func(*term.Term, sat.Lit)) (weakly, strictly sat.Lit) {
	if spec.IsBranch(q.left.Symbol) && i.dimension == 1 {
		return sat.True, sat.False // see branches
	}
	weakly, strictly = sat.True, sat.True
	for _, branch := range i.branches(q.right) {
		left, right := spec.Map(i.value(q.left, q.marked), maps.Clone), spec.Map(i.value(branch, q.marked && !branch.IsVar()), maps.Clone)
		// A term is at least the pattern that it reduces to, so a multiple of that may be used.
		for _, f := range q.matchings {
			factor := i.Unknown(2)
			use(f.RHS, i.Or(factor...))
			for n := range left {
				i.addProduct(left[n], polynomial{"": factor}, i.value(f.LHS, false)[n])
				i.addProduct(right[n], polynomial{"": factor}, i.value(f.RHS, false)[n])
			}
			if i.dimension == 1 && slices.ContainsFunc([]*term.Term{f.LHS, f.RHS}, hasBranch) {
				i.Assert(i.Or(factor...).Not())
			}
		}
		weakly = i.And(weakly, i.atLeast(left, right))
		strictly = i.And(strictly, i.Exceeds(left[0][""], right[0][""]))
	}
	return weakly, i.And(weakly, strictly)
}

func hasBranch(t *term.Term) bool {
	return spec.Contains(t, func(u *term.Term) bool { return spec.IsBranch(u.Symbol) })
}

// branches returns t with each conditional replaced by a branch, in every way. On numbers a
// conditional means the greater of its branches, so t is the greatest of these.
func (i *interpretation) branches(t *term.Term) []*term.Term {
	if i.dimension > 1 || !hasBranch(t) {
		return []*term.Term{t}
	}
	if spec.IsBranch(t.Symbol) {
		for n := range t.Args[1:] {
			i.Assert(i.regards(t.Symbol, false, n+1))
		}
		return slices.Concat(spec.Map(t.Args[1:], i.branches)...)
	}
	lists := [][]*term.Term{nil}
	for _, a := range t.Args {
		var longer [][]*term.Term
		for _, branch := range i.branches(a) {
			for _, list := range lists {
				longer = append(longer, append(slices.Clip(list), branch))
			}
		}
		if lists = longer; len(lists) > maxBranches {
			i.Assert()
			return nil
		}
	}
	return spec.Map(lists, func(args []*term.Term) *term.Term {
		if t.Symbol.Iter {
			return term.Iterate(t.Symbol, t.Count(), args[0])
		}
		return term.New(t.Symbol, args...) // not canonical: dropping an identity could make it less
	})
}
