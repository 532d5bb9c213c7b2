package trs

import (
	"iter"
	"slices"
)

// A Rule rewrites instances of L to those of R. Its variables are numbered from 0, in the order in
// which they first occur.
type Rule struct {
	L, R  *Term
	Vars  int
	apart *Rule
}

// NewRule returns a rule, with its variables renamed.
func NewRule(l, r *Term) *Rule {
	var renaming Renaming
	l = renaming.Apply(l)
	r = renaming.Apply(r)
	return &Rule{L: l, R: r, Vars: renaming.Count()}
}

// Apart returns the copy of r with negative variables.
func (r *Rule) Apart() *Rule {
	if r.apart == nil {
		r.apart = &Rule{L: Apart(r.L), R: Apart(r.R), Vars: r.Vars}
	}
	return r.apart
}

// Subsumes reports whether other is an instance of r.
func (r *Rule) Subsumes(other *Rule) bool {
	sub, ok := Match(r.L, other.L)
	if ok {
		_, ok = sub.Match(r.R, other.R)
	}
	return ok
}

// Is reports whether r and other are the same but for the names of their variables.
func (r *Rule) Is(other *Rule) bool { return Equal(r.L, other.L) && Equal(r.R, other.R) }

// IsDuplicating reports whether a variable occurs more often on the right than on the left.
func (r *Rule) IsDuplicating() bool {
	count := make([]int, r.Vars)
	for _, v := range r.L.Occurrences() {
		count[v]++
	}
	for _, v := range r.R.Occurrences() {
		count[v]--
	}
	return slices.ContainsFunc(count, func(n int) bool { return n < 0 })
}

// IsProper reports whether L is no variable, and has all the variables of R.
func (r *Rule) IsProper() bool { return !r.L.IsVar() && len(r.L.Vars()) == r.Vars }

func (r *Rule) String() string { return r.L.String() + " -> " + r.R.String() }

// A System is a set of rules. They are proper, unless the system is an Inverse.
type System struct {
	Rules   []*Rule
	byTop   map[*Op][]*Rule // nil is the top of a variable
	byFirst map[[2]*Op][]*Rule
}

// NewSystem returns the system of these rules.
func NewSystem(rules []*Rule) *System {
	s := &System{Rules: rules, byTop: map[*Op][]*Rule{}, byFirst: map[[2]*Op][]*Rule{}}
	for _, r := range rules {
		s.byTop[r.L.Op] = append(s.byTop[r.L.Op], r)
	}
	return s
}

// RulesOf returns the rules whose left side has f at the top.
func (s *System) RulesOf(f *Op) []*Rule { return s.byTop[f] }

// Candidates returns the rules whose left side may unify with t, which is no variable, as far as
// its top and that of its first argument show.
func (s *System) Candidates(t *Term) []*Rule {
	const few = 8
	rules := s.byTop[t.Op]
	if len(rules) <= few || len(t.Args) == 0 || t.Args[0].IsVar() {
		return rules
	}
	key := [2]*Op{t.Op, t.Args[0].Op}
	known, ok := s.byFirst[key]
	if !ok {
		for _, r := range rules {
			if first := r.L.Args[0]; first.IsVar() || first.Op == key[1] {
				known = append(known, r)
			}
		}
		s.byFirst[key] = known
	}
	return known
}

// Without returns the system of the rules that drop does not accept.
func (s *System) Without(drop func(*Rule) bool) *System {
	return NewSystem(slices.DeleteFunc(slices.Clone(s.Rules), drop))
}

// Inverse returns the rules turned round. They need not be proper, so it is good only for Cap.
func (s *System) Inverse() *System {
	rules := make([]*Rule, len(s.Rules))
	for i, r := range s.Rules {
		rules[i] = NewRule(r.R, r.L)
	}
	return NewSystem(rules)
}

// IsLeftLinear reports whether no left side has a variable twice.
func (s *System) IsLeftLinear() bool {
	return !slices.ContainsFunc(s.Rules, func(r *Rule) bool { return !r.L.IsLinear() })
}

// IsLinear reports whether no side has a variable twice.
func (s *System) IsLinear() bool {
	return !slices.ContainsFunc(s.Rules, func(r *Rule) bool { return !r.L.IsLinear() || !r.R.IsLinear() })
}

// A Step is the use of a rule at a position.
type Step struct {
	Rule *Rule
	Path Path
}

// Apply returns what the step makes of t, which it must fit.
func (step Step) Apply(t *Term) *Term {
	sub, ok := Match(step.Rule.L, t.At(step.Path))
	if !ok {
		panic("a rewrite step does not fit its term")
	}
	return t.Replace(step.Path, sub.Apply(step.Rule.R))
}

// Steps yields the rewrites of t, outermost first. The path of a step is overwritten by the next.
func (s *System) Steps(t *Term) iter.Seq2[Step, *Term] {
	return func(yield func(Step, *Term) bool) {
		for path, u := range t.Positions() {
			for _, r := range s.Candidates(u) {
				if sub, ok := Match(r.L, u); ok && !yield(Step{r, path}, t.Replace(path, sub.Apply(r.R))) {
					return
				}
			}
		}
	}
}

// IsNormal reports whether no rule applies in t.
func (s *System) IsNormal(t *Term) bool {
	return t.IsVar() || s.HasNormalArgs(t) && !slices.ContainsFunc(s.Candidates(t), func(r *Rule) bool {
		_, ok := Match(r.L, t)
		return ok
	})
}

// HasNormalArgs reports whether no rule applies below the top of t.
func (s *System) HasNormalArgs(t *Term) bool {
	return !slices.ContainsFunc(t.Args, func(a *Term) bool { return !s.IsNormal(a) })
}

// outgrown returns the size beyond which a reduct of t is not worth rewriting further.
func outgrown(t *Term) int { return 4*t.Size() + 100 }

// Normalize rewrites t, outermost first, for up to so many steps and while it stays small. It
// reports whether the result is a normal form.
func (s *System) Normalize(t *Term, steps int) (*Term, bool) {
	limit := outgrown(t)
	for ; steps >= 0 && t.Size() <= limit; steps-- {
		next := t
		normal := true
		for _, u := range s.Steps(t) {
			next, normal = u, false
			break
		}
		if normal {
			return t, true
		}
		t = next
	}
	return t, false
}

// Unifiers yields the rules whose left side, taken apart, unifies with t, and the unifiers.
func (s *System) Unifiers(t *Term) iter.Seq2[*Rule, Substitution] {
	return func(yield func(*Rule, Substitution) bool) {
		for _, r := range s.Candidates(t) {
			if sub, ok := Unify(t, r.Apart().L); ok && !yield(r, sub) {
				return
			}
		}
	}
}

// MayApply reports whether a rule applies at the top of some instance of t.
func (s *System) MayApply(t *Term) bool {
	for range s.Unifiers(t) {
		return true
	}
	return len(s.byTop[nil]) > 0
}

// Cap returns a linear term, over fresh variables, of which every reduct of every instance of t is
// an instance: tcap (Giesl, Thiemann and Schneider-Kamp, 2005).
func (s *System) Cap(t *Term, supply *Supply) *Term {
	if !t.IsVar() {
		if capped := s.CapArgs(t, supply); !s.MayApply(capped) {
			return capped
		}
	}
	return supply.Fresh()
}

// CapArgs is Cap for the steps below the top.
func (s *System) CapArgs(t *Term, supply *Supply) *Term {
	return t.MapArgs(func(a *Term) *Term { return s.Cap(a, supply) })
}
