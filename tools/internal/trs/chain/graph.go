package chain

import (
	"maps"
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/order"
)

// A Pair is a call that a rule makes: the subterm of its right side at a path.
type Pair struct {
	Rule *trs.Rule
	Path trs.Path
}

// A pair is a dependency pair, with marked tops, or what transformations have made of one.
type pair struct {
	*trs.Rule
	origin Pair
}

func rulesOf(pairs []*pair) []*trs.Rule {
	rules := make([]*trs.Rule, len(pairs))
	for i, p := range pairs {
		rules[i] = p.Rule
	}
	return rules
}

// Pairs returns the dependency pairs of a system. It leaves out the calls that are a part of an
// argument of the left side, which is known to terminate (Dershowitz, 2004).
func Pairs(system *trs.System) (pairs []Pair) {
	for _, r := range system.Rules {
		var seen trs.Table[bool]
		for path, call := range r.R.Positions() {
			within := func(a *trs.Term) bool { return a.Contains(call) }
			if len(system.RulesOf(call.Op)) > 0 && !slices.ContainsFunc(r.L.Args, within) && seen.Add(call, true) {
				pairs = append(pairs, Pair{r, slices.Clone(path)})
			}
		}
	}
	return pairs
}

func markedPairs(system *trs.System) (pairs []*pair) {
	marks := map[*trs.Op]*trs.Op{}
	mark := func(t *trs.Term) *trs.Term {
		if marks[t.Op] == nil {
			marks[t.Op] = trs.NewOp(t.Op.Name+"#", t.Op.Arity)
			marks[t.Op].Unmarked = t.Op
		}
		return trs.New(marks[t.Op], t.Args...)
	}
	for _, p := range Pairs(system) {
		pairs = append(pairs, &pair{trs.NewRule(mark(p.Rule.L), mark(p.Rule.R.At(p.Path))), p})
	}
	return pairs
}

// A graph remembers what has been worked out about the pairs, for one kind of chain.
type graph struct {
	caps       map[capKey]*trs.Term
	applicable map[capKey][]*trs.Rule
	inverses   map[*pair]*trs.System
	edges      map[[2]*pair]bool
}

// A capKey is a part of the right side of a rule or pair or, if in is nil, the left side of a pair.
type capKey struct {
	t  *trs.Term
	in *trs.Rule
}

func (a *attempt) graph(innermost bool) *graph {
	g := &a.graphs[0]
	if innermost {
		g = &a.graphs[1]
	}
	if g.caps == nil {
		*g = graph{map[capKey]*trs.Term{}, map[capKey][]*trs.Rule{}, map[*pair]*trs.System{}, map[[2]*pair]bool{}}
	}
	return g
}

// capArgs returns a term of which every reduct of t by steps below its top is an instance. In an
// innermost chain the variables of in stand for normal forms, so they stay.
func (a *attempt) capArgs(innermost bool, t *trs.Term, in *trs.Rule) *trs.Term {
	g, key := a.graph(innermost), capKey{t, in}
	if g.caps[key] == nil {
		g.caps[key] = a.freshCap(innermost, t, in)
	}
	return g.caps[key]
}

// freshCap is capArgs with variables of its own: two copies of a subterm may rewrite differently.
func (a *attempt) freshCap(innermost bool, t *trs.Term, in *trs.Rule) *trs.Term {
	return t.MapArgs(func(arg *trs.Term) *trs.Term {
		switch {
		case arg.IsVar() && innermost:
			return arg
		case arg.IsVar() || len(a.rulesAt(innermost, arg, in)) > 0:
			return a.supply.Fresh()
		}
		return a.freshCap(innermost, arg, in)
	})
}

// rulesAt returns the rules that may come to rewrite t, a part of the right side of in, at its top.
func (a *attempt) rulesAt(innermost bool, t *trs.Term, in *trs.Rule) []*trs.Rule {
	if len(a.system.RulesOf(t.Op)) == 0 {
		return nil
	}
	g, key := a.graph(innermost), capKey{t, in}
	rules, known := g.applicable[key]
	if !known {
		for r, sub := range a.system.Unifiers(a.capArgs(innermost, t, in)) {
			if !innermost || a.stayNormal(sub, in.L, r.Apart().L) {
				rules = append(rules, r)
			}
		}
		g.applicable[key] = rules
	}
	return rules
}

func (a *attempt) applicable(innermost bool) order.Applicable {
	return func(t *trs.Term, in *trs.Rule) []*trs.Rule { return a.rulesAt(innermost, t, in) }
}

// stayNormal reports whether the instances of the left sides have normal arguments.
func (a *attempt) stayNormal(sub trs.Substitution, lefts ...*trs.Term) bool {
	return !slices.ContainsFunc(lefts, func(l *trs.Term) bool { return !a.system.HasNormalArgs(sub.Apply(l)) })
}

// usable returns the rules that may rewrite the right sides, their variables aside. When time is
// up they are not all, but then no proof counts.
func (a *attempt) usable(innermost bool, pairs ...*trs.Rule) []*trs.Rule {
	all, seen := slices.Clone(pairs), map[*trs.Rule]bool{}
	for i := 0; i < len(all) && a.ctx.Err() == nil; i++ {
		for _, t := range all[i].R.Positions() {
			for _, r := range a.rulesAt(innermost, t, all[i]) {
				if !seen[r] {
					seen[r], all = true, append(all, r)
				}
			}
		}
	}
	return all[len(pairs):]
}

// forward returns the unifier under which the left side of q, taken apart, may be what the right
// side of p rewrites to.
func (a *attempt) forward(innermost bool, p, q *pair) (trs.Substitution, bool) {
	sub, ok := trs.Unify(a.capArgs(innermost, p.R, p.Rule), q.Apart().L)
	return sub, ok && (!innermost || a.stayNormal(sub, p.L, q.Apart().L))
}

// backward returns the unifier under which the right side of p may be what rewrites to the left
// side of q.
func (a *attempt) backward(innermost bool, p, q *pair) (trs.Substitution, bool) {
	var capped *trs.Term
	if g := a.graph(innermost); innermost {
		if g.inverses[p] == nil {
			g.inverses[p] = trs.NewSystem(a.usable(innermost, p.Rule)).Inverse()
		}
		capped = g.inverses[p].CapArgs(q.L, &a.supply)
	} else {
		key := capKey{t: q.L}
		if g.caps[key] == nil {
			g.caps[key] = a.inverse.CapArgs(q.L, &a.supply)
		}
		capped = g.caps[key]
	}
	sub, ok := trs.Unify(p.R, capped)
	return sub, ok && (!innermost || a.stayNormal(sub, p.L))
}

// mayFollow reports whether q may come after p in a chain.
func (a *attempt) mayFollow(innermost bool, p, q *pair) bool {
	if p.R.Op != q.L.Op || trs.Clash(a.capArgs(innermost, p.R, p.Rule), q.L) {
		return false
	}
	g, edge := a.graph(innermost), [2]*pair{p, q}
	follows, known := g.edges[edge]
	if !known {
		if _, follows = a.forward(innermost, p, q); follows {
			_, follows = a.backward(innermost, p, q)
		}
		g.edges[edge] = follows
	}
	return follows
}

// split returns the cycles among pairs, which stem from parent. When time is up, they are one.
func (a *attempt) split(parent *cycle, pairs []*pair) []*cycle {
	starting := map[*trs.Op][]int{}
	for i, p := range pairs {
		starting[p.L.Op] = append(starting[p.L.Op], i)
	}
	components := trs.Cycles(a.ctx, len(pairs), func(i int) []int {
		return slices.DeleteFunc(slices.Clone(starting[pairs[i].R.Op]), func(j int) bool { return !a.mayFollow(parent.innermost, pairs[i], pairs[j]) })
	})
	var cycles []*cycle
	for _, members := range components {
		c := &cycle{innermost: parent.innermost, depth: parent.depth, latest: parent.latest, searches: map[order.Template]*order.Search{}, tried: map[order.Template]int{}}
		maps.Copy(c.searches, parent.searches)
		for _, i := range members {
			c.pairs = append(c.pairs, pairs[i])
		}
		cycles = append(cycles, c)
	}
	return cycles
}
