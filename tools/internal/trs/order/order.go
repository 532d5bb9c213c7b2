// Package order searches for reduction pairs: a quasi-order that rewriting respects, and a
// well-founded order that is compatible with it. A template is a family of them, whose parameters
// are variables of a SAT solver.
//
// Every family can also orient the rules c(x, y) -> x and c(x, y) -> y of a new operator, so only
// the usable rules have to be oriented (Giesl, Thiemann, Schneider-Kamp and Falke, 2006).
package order

import (
	"context"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// An Algebra says what operators mean.
type Algebra uint8

// The algebras.
const (
	Trivial Algebra = iota // all terms weigh the same
	Sum                    // linear functions of vectors of natural numbers
	Max                    // the same with max for + and + for *: the arctic semiring
	MaxSum                 // on numbers: max for an operator whose arguments share variables, else +
)

// A Template is a family of reduction pairs.
type Template struct {
	Algebra   Algebra
	Dimension int
	// The bounds of the parameters. Least is 0, or negative to let an operator subtract.
	Least, Coefficient, Constant int
	// Limit bounds the numbers in the meaning of a term.
	Limit int
	// Path is set if a path order compares the terms that weigh the same. Dimension is then 1.
	Path bool
}

func (t Template) String() string {
	switch {
	case t.Algebra == Trivial:
		return "a path order"
	case t.Path:
		return "a weighted path order"
	case t.Dimension > 1:
		return "a matrix interpretation"
	case t.Algebra == Sum:
		return "a linear interpretation"
	}
	return "an interpretation with max"
}

// A comparison has literals that imply that one term is at least another, and that it is greater.
type comparison struct{ weakly, strictly sat.Lit }

// A family is a template as a circuit.
type family interface {
	compare(s, t *trs.Term) comparison
	// regards returns a literal that is true if the order looks at argument i of f.
	regards(f *trs.Op, i int) sat.Lit
}

// maxWork bounds the building of one circuit, in units of sat.Solver.Work.
const maxWork = 12_000_000

// A circuit is a solver that can be told to stop growing.
type circuit struct {
	*sat.Solver
	ctx context.Context
}

func (c circuit) isFull() bool { return c.Work() > maxWork || c.ctx.Err() != nil }

func (t Template) build(c circuit, rules []*trs.Rule) family {
	var a algebra
	switch t.Algebra {
	case Trivial:
		a = trivial{}
	case MaxSum:
		a = newMaxSum(c, t, rules)
	default:
		a = newLinear(c, t)
	}
	if t.Path {
		return newPathOrder(c, a)
	}
	return a
}

// Applicable returns the rules that may come to rewrite t at its top, where t is a part of the
// right side of a rule or pair.
type Applicable func(t *trs.Term, in *trs.Rule) []*trs.Rule

// A Search looks for orders of one template, for some pairs and then for fewer of them.
type Search struct {
	circuit
	family
	pairs      map[*trs.Rule]goal
	applicable Applicable
	usable     map[*trs.Rule]sat.Lit
	pending    []*trs.Rule // the usable rules that have no constraint yet
	full       bool
}

// A goal has the literals that say that a pair has to be oriented, and that it decreases.
type goal struct{ present, strictly sat.Lit }

// ForPairs returns a search for orders under which no pair grows, nor any rule that may rewrite a
// part of a right side that the order regards. usable has at least those rules.
func ForPairs(ctx context.Context, t Template, pairs, usable []*trs.Rule, applicable Applicable) *Search {
	c := circuit{sat.New(), ctx}
	s := &Search{circuit: c, pairs: map[*trs.Rule]goal{}, applicable: applicable, usable: map[*trs.Rule]sat.Lit{}}
	s.family = t.build(c, append(usable[:len(usable):len(usable)], pairs...))
	for _, p := range pairs {
		s.addGoal(p)
	}
	for len(s.pending) > 0 {
		r := s.pending[0]
		s.pending = s.pending[1:]
		s.require(r, s.usable[r])
	}
	return s
}

// ForRules returns a search for orders under which no rule grows, and a term decreases whenever one
// of its arguments does. The template must be of Sum, with no Path and no negative parameter.
func ForRules(ctx context.Context, t Template, rules []*trs.Rule) *Search {
	c := circuit{sat.New(), ctx}
	l := newLinear(c, t)
	l.monotone = true
	s := &Search{circuit: c, family: l, pairs: map[*trs.Rule]goal{}}
	for _, r := range rules {
		s.addGoal(r)
	}
	return s
}

func (s *Search) addGoal(p *trs.Rule) {
	g := goal{s.Var(), s.Wish()}
	s.Assert(g.strictly.Not(), s.require(p, g.present))
	s.pairs[p] = g
}

// require asserts that r does not grow if when is true, and returns the literal for a decrease.
func (s *Search) require(r *trs.Rule, when sat.Lit) sat.Lit {
	if s.full = s.full || s.isFull(); s.full {
		return sat.False
	}
	c := s.compare(r.L, r.R)
	s.Assert(when.Not(), c.weakly)
	if s.applicable != nil {
		s.use(r.R, r, when)
	}
	s.full = s.isFull()
	return c.strictly
}

// use asserts that if when is true, the rules that rewrite what is regarded of t are usable.
func (s *Search) use(t *trs.Term, in *trs.Rule, when sat.Lit) {
	if t.IsVar() {
		return
	}
	for _, r := range s.applicable(t, in) {
		if _, known := s.usable[r]; !known {
			s.usable[r], s.pending = s.Var(), append(s.pending, r)
		}
		s.Assert(when.Not(), s.usable[r])
	}
	for i, a := range t.Args {
		if !a.IsVar() {
			s.use(a, in, s.And(when, s.regards(t.Op, i)))
		}
	}
}

// Size returns the number of pairs that s was made for.
func (s *Search) Size() int { return len(s.pairs) }

// Find looks for an order for these of the pairs under which some decrease, and returns those. It
// gives up after so much work.
func (s *Search) Find(pairs []*trs.Rule, work int) (decreasing map[*trs.Rule]bool, answer sat.Answer) {
	if s.full {
		return nil, sat.Unsatisfiable
	}
	asked := s.Var()
	some := []sat.Lit{asked.Not()}
	for _, p := range pairs {
		s.Assert(asked.Not(), s.pairs[p].present)
		some = append(some, s.pairs[p].strictly)
	}
	s.Assert(some...)
	s.Prefer(some[1:]...) // so that one order removes many pairs
	if answer = s.SolveAssuming(s.ctx, work, asked); answer == sat.Satisfiable {
		decreasing = map[*trs.Rule]bool{}
		for _, p := range pairs {
			if s.Value(s.pairs[p].strictly) {
				decreasing[p] = true
			}
		}
	}
	s.Assert(asked.Not())
	return decreasing, answer
}
