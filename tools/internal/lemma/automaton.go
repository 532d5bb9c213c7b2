package lemma

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// This file decides coverage by unconditional, left-linear equations, modulo any of the axioms A, C
// and U, with a deterministic bottom-up tree automaton (after Hendrix, Ohsaki and Viswanathan,
// 2006). The state of a term is its least sort and the set of subpatterns that it matches. Under an
// associative operator the subpatterns include all parts of a pattern, with a variable of any sort
// for a variable that is cut, so the state of a term follows from those of any two halves. There
// are finitely many states. One normal constructor term stands for each, and the matcher computes
// the transitions.

const (
	maxPatterns    = 1500
	maxTransitions = 1_000_000 // counted in matches
)

type automaton struct {
	ctx      context.Context
	s        *spec.Spec
	kinds    map[*term.Kind]bool
	patterns map[*term.Kind][]*term.Term
	known    spec.Table[bool]
	count    int
	states   map[*term.Kind][]state
	keys     map[string]bool
	work     int
}

type state struct {
	*term.Term
	round int
}

// saturate returns a term of the declaration d of f for each tuple of states that no equation or
// exempt term matches. decided is false if the method does not apply or has hit a limit.
func saturate(ctx context.Context, s *spec.Spec, f *term.Symbol, d *term.Declaration, exempt []*term.Term) (stuck []*term.Term, decided bool) {
	a := &automaton{
		ctx: ctx, s: s, kinds: map[*term.Kind]bool{}, patterns: map[*term.Kind][]*term.Term{},
		states: map[*term.Kind][]state{}, keys: map[string]bool{},
	}
	if slices.ContainsFunc(d.Domain, (*term.Sort).IsKind) || !a.addOperator(f, exempt) {
		return nil, false
	}
	for round, before := 0, -1; before != len(a.keys); round++ {
		before = len(a.keys)
		for _, k := range s.Signature.Kinds {
			if a.kinds[k] {
				a.grow(k, round)
			}
		}
	}
	const enough = 200
	a.tuples(f, d.Domain, nil, 0, func(t *term.Term) bool {
		covers := func(p *term.Term) bool { return a.matches(p, t) }
		if t.Symbol == f && !slices.ContainsFunc(exempt, covers) && !slices.ContainsFunc(a.leftSides(f), covers) {
			stuck = append(stuck, t)
		}
		return len(stuck) < enough
	})
	return stuck, !a.exhausted()
}

func (a *automaton) exhausted() bool { return a.work > maxTransitions || a.ctx.Err() != nil }

func (a *automaton) matches(pattern, t *term.Term) bool {
	a.work++
	return a.s.Generalizes(a.ctx, pattern, t)
}

// leftSides returns the left sides, extended, of the equations of f that the automaton can follow.
func (a *automaton) leftSides(f *term.Symbol) []*term.Term {
	type key struct{ f *term.Symbol }
	return spec.Memo(a.s, key{f}, func() []*term.Term {
		var sides []*term.Term
		for _, e := range a.s.EquationsOf(f) {
			if len(e.Condition) == 0 && spec.IsLinear(e.LHS) {
				sides = append(sides, spec.Map(a.s.Extensions(e), func(x *module.Statement) *term.Term { return x.LHS })...)
			}
		}
		return sides
	})
}

// addOperator takes in the patterns of f and the kinds of its arguments, and reports whether the
// automaton can deal with them.
func (a *automaton) addOperator(f *term.Symbol, more []*term.Term) bool {
	if f.Idem || f.Assoc && !f.Comm && f.LeftID != f.RightID {
		return false
	}
	for _, mb := range a.s.MembershipsOf(f) {
		if len(mb.Condition) > 0 || !spec.IsLinear(mb.LHS) || mb.LHS.Symbol != f || !f.Free() {
			return false
		}
		more = append(slices.Clip(more), mb.LHS)
	}
	return !slices.ContainsFunc(slices.Concat(more, a.leftSides(f)), func(p *term.Term) bool { return !a.addPattern(p) }) &&
		!slices.ContainsFunc(f.Domain, func(k *term.Kind) bool { return !a.addKind(k) })
}

func (a *automaton) addKind(k *term.Kind) bool {
	if a.kinds[k] {
		return true
	}
	a.kinds[k] = true
	if slices.ContainsFunc(k.Sorts, func(sort *term.Sort) bool { return a.s.IsUncharted(sort) && !a.s.IsParameter(sort) }) {
		return false
	}
	for _, f := range a.s.Operators(k) {
		kindLevel := func(d term.Declaration) bool {
			return d.Range.IsKind() || slices.ContainsFunc(d.Domain, (*term.Sort).IsKind)
		}
		// The matcher computes the sorts of the parts of a term from the declarations alone.
		split := (f.Assoc || f.Iter) && slices.ContainsFunc(k.Sorts, a.s.IsSoft) && len(f.Decls) > 1
		if a.s.HasConstructor(f) && (slices.ContainsFunc(a.s.Constructors(f), kindLevel) || split || spec.IsLiteral(f) && len(f.Decls) > 2 || !a.addOperator(f, nil)) {
			return false
		}
	}
	return true
}

func (a *automaton) addPattern(p *term.Term) bool {
	if p.IsVar() {
		return true // the sort is part of the state
	}
	if p = a.anonymous(p); !a.known.Add(p, true) {
		return true
	}
	a.patterns[p.Sort.Kind] = append(a.patterns[p.Sort.Kind], p)
	if a.count++; a.count > maxPatterns {
		return false
	}
	f, parts := p.Symbol, slices.Clone(p.Args)
	if f.Iter {
		parts = []*term.Term{spec.Peel(p, 1)}
	}
	for i, arg := range p.Args {
		if !f.Assoc {
			break
		}
		if !arg.IsVar() && len(a.s.Collapses(arg)) > 0 {
			return false
		}
		if !f.Comm && i > 0 && i < len(p.Args)-1 {
			continue
		}
		parts = append(parts, term.Apply(f, slices.Delete(slices.Clone(p.Args), i, i+1)...))
		for _, sort := range f.Range.Sorts {
			if a.s.IsWide(f, arg) {
				parts = append(parts, p.Replace([]int{i}, a.s.Fresh(sort)))
			}
		}
	}
	return !slices.ContainsFunc(parts, func(part *term.Term) bool { return !a.addPattern(part) })
}

// anonymous renames the variables of a linear pattern by sort and number, so that there are
// finitely many patterns of a shape.
func (a *automaton) anonymous(p *term.Term) *term.Term {
	var renaming term.Substitution
	counts := map[*term.Sort]int{}
	for _, v := range spec.Vars(p) {
		counts[v.Sort]++
		renaming = append(renaming, term.Binding{Var: v, Value: a.s.Signature.Var(fmt.Sprint("P`", counts[v.Sort]), v.Sort)})
	}
	return renaming.Apply(p)
}

// grow adds the states of k that need a state of the previous round.
func (a *automaton) grow(k *term.Kind, round int) {
	s := a.s
	add := func(t *term.Term) bool {
		a.addState(t, round+1)
		return true
	}
	for _, sort := range k.Sorts {
		if round == 0 && s.IsParameter(sort) {
			add(s.Signature.Var("A", sort))
		}
	}
	for _, f := range s.Operators(k) {
		if round == 0 && spec.IsLiteral(f) {
			for _, t := range a.literals(f) {
				add(t)
			}
			continue
		}
		for _, d := range s.Constructors(f) {
			if !spec.IsLiteral(f) {
				a.tuples(f, d.Domain, nil, round, add)
			}
		}
	}
}

// literals returns those of f that the patterns mention, and others of each sort.
func (a *automaton) literals(f *term.Symbol) []*term.Term {
	all := spec.Filter(a.patterns[f.Range], func(p *term.Term) bool { return p.Symbol == f })
	for n := range len(all) + 1 {
		switch f.Special() {
		case "FloatSymbol":
			all = append(all, term.NewFloat(f, float64(n)), term.NewFloat(f, math.Inf(1)), term.NewFloat(f, math.Inf(-1)))
		case "SMT_NumberSymbol":
			a.work = maxTransitions + 1
		default:
			letter := string([]byte{'a' + byte(n)})
			all = append(all, term.NewText(f, letter), term.NewText(f, letter+"a"))
		}
	}
	return all
}

func (a *automaton) addState(t *term.Term, round int) {
	if !t.IsVar() && slices.ContainsFunc(a.leftSides(t.Symbol), func(p *term.Term) bool { return a.matches(p, t) }) {
		return
	}
	if !t.IsVar() {
		for _, mb := range a.s.MembershipsOf(t.Symbol) {
			if mb.Sort.Leq(t.Sort) && a.matches(mb.LHS, t) {
				t = t.WithSort(mb.Sort)
			}
		}
	}
	k := t.Sort.Kind
	key := fmt.Append(nil, k.Index, t.Sort.Index, isCompound(t))
	if isCompound(t) {
		key = fmt.Append(key, t.Symbol.Index)
	}
	for i, p := range a.patterns[k] {
		if a.matches(p, t) {
			key = fmt.Append(key, " ", i)
		}
	}
	if !a.keys[string(key)] {
		a.keys[string(key)], a.states[k] = true, append(a.states[k], state{t, round})
	}
}

func isCompound(t *term.Term) bool { return !t.IsVar() && t.Symbol.Assoc }

// tuples yields f on args and further states, of which one is from the round since or a later
// one. The first argument of a sequence need only be an element.
func (a *automaton) tuples(f *term.Symbol, domain []*term.Sort, args []*term.Term, since int, yield func(*term.Term) bool) bool {
	if len(domain) == 0 {
		a.work++
		return !a.exhausted() && (since > 0 || yield(term.Apply(f, slices.Clone(args)...)))
	}
	for _, q := range a.states[domain[0].Kind] {
		if !q.Sort.Leq(domain[0]) || f.Assoc && !f.Comm && len(args) == 0 && q.Symbol == f {
			continue
		}
		next := since
		if q.round >= since {
			next = 0
		}
		if !a.tuples(f, domain[1:], append(args, q.Term), next, yield) {
			return false
		}
	}
	return true
}
