// Package enginetest makes random terms and modules for the tests of the engine.
package enginetest

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// A World is a signature with an operator of every theory, all on one kind, and a source of
// random terms over it. Its sorts are Zero NzNat < Nat < Elt < Some < Any, and Small < Elt.
type World struct {
	*rand.Rand
	Signature           *term.Signature
	leaves, ops, values []*term.Symbol
	Defined             []*term.Symbol
}

// NewWorld returns the world of a seed.
func NewWorld(seed uint64) *World {
	w := &World{Rand: rand.New(rand.NewPCG(seed, 1))}
	b := term.NewBuilder(nil)
	for _, pair := range []string{"Zero Nat", "NzNat Nat", "Nat Elt", "Small Elt", "Elt Some", "Some Any"} {
		names := strings.Fields(pair)
		b.Subsort(b.Sort(names[0], source.Pos{}), b.Sort(names[1], source.Pos{}))
	}
	b.Sort("Bool", source.Pos{})
	if err := b.CloseSorts(); err != nil {
		panic(err)
	}
	w.Signature = b.Signature()
	op := func(name string, attrs term.Attributes, arities ...string) (f *term.Symbol) {
		for _, arity := range arities {
			var sorts []*term.Sort
			for _, name := range strings.Fields(arity) {
				sorts = append(sorts, w.Signature.Sort(name))
			}
			f = b.Op(name, term.Declaration{Domain: sorts[:len(sorts)-1], Range: sorts[len(sorts)-1]}, attrs)
		}
		return f
	}
	special := func(attrs term.Attributes, hook string, args ...string) term.Attributes {
		attrs.IDHooks = []term.IDHook{{Name: hook, Args: args}}
		return attrs
	}
	free, ac := term.Attributes{}, term.Attributes{Assoc: true, Comm: true}
	yes, no := term.New(op("true", special(free, "SystemTrue"), "Bool")), term.New(op("false", special(free, "SystemFalse"), "Bool"))
	w.leaves = []*term.Symbol{op("a", free, "Small"), op("b", free, "Small"), op("c", free, "Elt"), op("e", free, "Any"), op("0", free, "Zero")}
	succ := op("s", special(term.Attributes{Iter: true}, "SuccSymbol"), "Nat NzNat")
	succ.TermHooks = []term.TermHook{{Name: "zeroTerm", Term: term.New(w.leaves[4])}}
	collection := []string{"Any Any Any", "Some Any Some", "Any Some Some"}
	w.ops = []*term.Symbol{
		op("g", free, "Any Elt", "Small Small"), op("h", free, "Any Any Elt"), succ,
		op("it", term.Attributes{Iter: true}, "Any Elt"),
		op("C", term.Attributes{Comm: true}, "Any Any Elt"),
		op("CU", term.Attributes{Comm: true, LeftID: true, RightID: true}, collection...),
		op("CI", term.Attributes{Comm: true, Idem: true}, "Any Any Any", "Some Some Some", "Elt Elt Elt"),
		op("Ul", term.Attributes{LeftID: true}, "Any Any Any", "Any Some Some"),
		op("A", term.Attributes{Assoc: true}, collection...),
		op("AU", term.Attributes{Assoc: true, LeftID: true, RightID: true}, collection...),
		op("AUl", term.Attributes{Assoc: true, LeftID: true}, "Any Any Any"),
		op("AUr", term.Attributes{Assoc: true, RightID: true}, "Any Any Any"),
		op("AC", ac, collection...),
		op("ACU", term.Attributes{Assoc: true, Comm: true, LeftID: true, RightID: true}, collection...),
	}
	for _, f := range w.ops {
		if f.LeftID || f.RightID {
			f.Identity = term.New(w.leaves[3])
		}
	}
	w.values = []*term.Symbol{
		op("+", special(ac, "ACU_NumberOpSymbol", "+"), "Nat Nat Nat"), op("*", special(ac, "ACU_NumberOpSymbol", "*"), "Nat Nat Nat"),
		op("quo", special(free, "NumberOpSymbol", "quo"), "Nat NzNat Nat"), op("rem", special(free, "NumberOpSymbol", "rem"), "Nat NzNat Nat"),
		op("sd", special(term.Attributes{Comm: true}, "CUI_NumberOpSymbol", "sd"), "Nat Nat Nat"),
		op("<", special(free, "NumberOpSymbol", "<"), "Nat Nat Bool"),
	}
	for _, f := range w.values {
		f.OpHooks = []term.OpHook{{Name: "succSymbol", Symbol: succ}}
		f.TermHooks = []term.TermHook{{Name: "trueTerm", Term: yes}, {Name: "falseTerm", Term: no}}
	}
	op("if", special(free, "BranchSymbol"), "Bool Any Any Any").TermHooks = []term.TermHook{{Name: "1", Term: yes}, {Name: "2", Term: no}}
	op("==", special(free, "EqualitySymbol"), "Any Any Bool").TermHooks = []term.TermHook{{Name: "equalTerm", Term: yes}, {Name: "notEqualTerm", Term: no}}
	w.Defined = []*term.Symbol{
		op("f0", free, "Any Any"), op("f1", free, "Any Any Any"), op("f2", term.Attributes{Memo: true}, "Any Any"),
		op("f3", term.Attributes{Strategy: []int{1, 0, 2, 0}}, "Any Any Any"), op("f4", free, "Any Any Any Any"),
	}
	op("unless", term.Attributes{Strategy: []int{1, 0}}, "Bool Any Any")
	b.Close()
	return w
}

// PickOne returns a random element.
func PickOne[T any](w *World, from []T) T { return from[w.IntN(len(from))] }

// Op returns the operator of that name.
func (w *World) Op(name string) *term.Symbol { return w.Signature.Named(name)[0] }

// Apply returns the canonical term of the operator of that name.
func (w *World) Apply(name string, args ...*term.Term) *term.Term {
	return term.Apply(w.Op(name), args...)
}

// Nat returns a numeral.
func (w *World) Nat(n int64) *term.Term { return term.NewNat(w.Op("s"), big.NewInt(n)) }

// Variables returns n variables of random sorts.
func (w *World) Variables(n int) []*term.Term {
	vars := make([]*term.Term, n)
	for i := range vars {
		sort := w.Signature.Sort(PickOne(w, []string{"Small", "Nat", "Elt", "Elt", "Some", "Any", "Any", "Any"}))
		vars[i] = w.Signature.Var(fmt.Sprint("X", i), sort)
	}
	return vars
}

// Term returns a canonical term over ops, with leaves from vars or the constants.
func (w *World) Term(depth int, ops []*term.Symbol, vars []*term.Term) *term.Term {
	if depth == 0 || w.IntN(5) == 0 {
		if len(vars) > 0 && w.IntN(4) > 0 {
			return PickOne(w, vars)
		}
		return term.New(PickOne(w, w.leaves))
	}
	return w.Over(PickOne(w, ops), func() *term.Term { return w.Term(depth-1, ops, vars) })
}

// Over returns f on arguments from arg: two or three if it is associative.
func (w *World) Over(f *term.Symbol, arg func() *term.Term) *term.Term {
	args := make([]*term.Term, f.Arity())
	if f.Assoc && w.IntN(2) == 0 {
		args = append(args, nil)
	}
	for i := range args {
		args[i] = arg()
	}
	return term.Apply(f, args...)
}

// SomeOps returns a few operators, so that random patterns and subjects often fit.
func (w *World) SomeOps() []*term.Symbol {
	return []*term.Symbol{PickOne(w, w.ops), PickOne(w, w.ops), PickOne(w, w.ops[5:])}
}

// Expression returns a right side that may call the given operators and the built-ins.
func (w *World) Expression(depth int, ops []*term.Symbol, vars []*term.Term) *term.Term {
	sub := func() *term.Term { return w.Expression(depth-1, ops, vars) }
	switch choice := w.IntN(10); {
	case depth == 0 && choice == 0:
		return w.Nat(PickOne(w, []int64{1, 2, 7, layout.MaxSmall, 1 << 31, 1<<63 - 1}))
	case depth == 0 || choice < 2:
		return w.Term(0, nil, vars)
	case choice == 2:
		return w.Apply("if", w.Apply(PickOne(w, []string{"<", "=="}), sub(), sub()), sub(), sub())
	case choice == 4:
		return w.Apply("unless", w.Apply(PickOne(w, []string{"<", "=="}), sub(), sub()), sub())
	case choice == 3:
		return w.Over(PickOne(w, w.values[:5]), sub)
	}
	return w.Over(PickOne(w, ops), sub)
}

func (w *World) statement(kind module.StatementKind, top *term.Symbol, ops, callable []*term.Symbol) *module.Statement {
	fresh := w.Variables(4)
	s := &module.Statement{Kind: kind, LHS: w.Over(top, func() *term.Term { return w.Term(w.IntN(3), ops, fresh[:3]) })}
	vars, callable := term.AppendVars(nil, s.LHS), slices.Concat(ops, callable)
	side := func() *term.Term { return w.Expression(w.IntN(3), callable, vars) }
	switch w.IntN(8) {
	case 0:
		s.Condition = module.Condition{{Kind: module.Equality, LHS: w.Apply("==", side(), side()), RHS: w.Apply("false")}}
	case 1:
		s.Condition = module.Condition{{Kind: module.SortTest, LHS: side(), Sort: w.Signature.Sort("Elt")}}
	case 2:
		s.Condition = module.Condition{{Kind: module.Assignment, LHS: w.Term(1, ops, fresh[2:]), RHS: side()}}
		vars = s.Condition.AppendVars(vars)
	}
	if kind == module.Membership {
		s.Sort = w.Signature.Sort(PickOne(w, []string{"Small", "Elt"}))
	} else {
		s.RHS = side()
	}
	return s
}

// Program returns a random module, which need be neither confluent nor terminating, and the
// operators that its subjects should use.
func (w *World) Program() (*module.Flat, []*term.Symbol) {
	flat, ops := &module.Flat{Name: "RANDOM", Signature: w.Signature}, w.SomeOps()
	lazy := w.Variables(1)[0]
	flat.Equations = []*module.Statement{
		Equation(w.Apply("unless", w.Apply("false"), lazy), lazy), Equation(w.Apply("unless", w.Apply("true"), lazy), w.Apply("c")),
	}
	for i, f := range w.Defined {
		for range 1 + w.IntN(5) {
			flat.Equations = append(flat.Equations, w.statement(module.Equation, f, ops, w.Defined[:i]))
		}
		flat.Equations[len(flat.Equations)-1].Owise = w.IntN(2) == 0
	}
	if s := w.statement(module.Equation, PickOne(w, ops), ops, nil); w.IntN(2) == 0 && !s.LHS.IsVar() {
		s.RHS, s.Condition = w.Term(0, nil, term.AppendVars(nil, s.LHS)), nil
		flat.Equations = append(flat.Equations, s)
	}
	if s := w.statement(module.Membership, w.Op("h"), ops, nil); w.IntN(4) == 0 {
		flat.Memberships = append(flat.Memberships, s)
	}
	if w.IntN(8) == 0 {
		x := w.Signature.Var("X", w.Signature.Sort("Elt"))
		flat.Memberships = append(flat.Memberships, &module.Statement{LHS: x, Sort: w.Signature.Sort("Small"), Condition: module.Condition{
			{Kind: module.Assignment, LHS: w.Over(PickOne(w, ops), func() *term.Term { return w.Term(0, nil, w.Variables(1)) }), RHS: x},
		}})
	}
	for range 3 {
		if s := w.statement(module.Rule, PickOne(w, ops), ops, w.Defined); !s.LHS.IsVar() {
			flat.Rules = append(flat.Rules, s)
		}
	}
	return flat, slices.Concat(ops, w.Defined)
}

// Equation returns an equation with no condition.
func Equation(lhs, rhs *term.Term) *module.Statement {
	return &module.Statement{Kind: module.Equation, LHS: lhs, RHS: rhs}
}
