package termination

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// An effort bounds a search for a loop.
type effort struct{ instances, depth, terms int }

type thoroughness bool

const quickSearch, fullSearch thoroughness = false, true

// findLoop reports a term whose evaluation need not end, if it finds one among the instances of the
// pairs and of other left sides.
func (c *checker) findLoop(pairs []*pair, others []*term.Term, thorough thoroughness) bool {
	efforts := []effort{{instances: 6, depth: 4, terms: 300}}
	if thorough {
		efforts = []effort{{instances: 60, depth: 8, terms: 3000}, {instances: 200, depth: 40, terms: 3000}}
	}
	pairs = spec.Filter(pairs, func(p *pair) bool { return !c.s.Trusted(p.source) })
	starts := spec.Distinct(slices.Concat(others, c.unfold(pairs)))
	for _, e := range efforts {
		l := &looper{checker: c, budget: e.terms}
		if slices.ContainsFunc(l.instances(starts, e.instances), func(t *term.Term) bool { return l.start(t, e) }) {
			return true
		}
	}
	return slices.ContainsFunc(pairs, func(p *pair) bool { return c.findDivergence(p, efforts[0].instances) })
}

// unfold returns the left sides of the pairs, and their instances that lead on to other pairs.
func (c *checker) unfold(pairs []*pair) []*term.Term {
	const maxDepth, maxChains = 3, 60
	type reduction struct{ from, to *term.Term }
	chains := spec.Map(pairs, func(p *pair) reduction { return reduction{p.from, p.to} })
	level := chains
	for range maxDepth {
		var next []reduction
		for _, ch := range level {
			for _, q := range pairs {
				if len(chains)+len(next) > len(pairs)+maxChains || c.ctx.Err() != nil {
					break
				}
				if ch.to.Symbol != q.from.Symbol {
					continue
				}
				q = q.apply(c.s.Renaming(q.vars()))
				unifiers, _ := c.s.Unify(c.ctx, ch.to, q.from)
				for _, u := range unifiers[:min(len(unifiers), 4)] {
					next = append(next, reduction{u.Apply(ch.from), u.Apply(q.to)})
				}
			}
		}
		chains, level = append(chains, next...), next
	}
	return spec.Map(chains, func(ch reduction) *term.Term { return c.s.Readable(ch.from).Apply(ch.from) })
}

// A looper searches depth first through the terms whose evaluation that of a term may start.
type looper struct {
	*checker
	budget int
	limit  int // of budget, for the current start
	path   []link
	seen   spec.Table[*int] // the depth that was left when a term was last searched
}

// A link is a term, and how the search came to it from the one before.
type link struct {
	term      *term.Term
	statement *module.Statement
	how       relation
	special   bool // whether that is known only of the very term, and not of its instances
}

type relation uint8

const (
	subterm   relation = iota
	rewrite            // in one step or more
	condition          // the term is evaluated by a condition
)

// instances returns the starts and their instances, taking turns.
func (l *looper) instances(starts []*term.Term, n int) []*term.Term {
	var columns [][]*term.Term
	for _, t := range starts {
		for _, supply := range []spec.Supply{spec.Values, spec.AnyTerms} {
			var column []*term.Term
			for sub := range l.s.Instances(l.ctx, spec.Vars(t), supply, n) {
				column = append(column, sub.Apply(t))
			}
			columns = append(columns, column)
		}
	}
	var all []*term.Term
	for row := range n {
		for _, column := range columns {
			all = append(all, column[min(row, len(column)):min(row+1, len(column))]...)
		}
		if row == 0 { // a ground witness is the plainer one
			all = append(all, starts...)
		}
	}
	return spec.Distinct(all)
}

func (l *looper) start(t *term.Term, e effort) bool {
	l.limit, l.path = max(0, l.budget-e.terms/20), nil
	return l.visit(link{term: t}, e.depth)
}

func (l *looper) visit(to link, depth int) bool {
	const maxSize = 200
	t := to.term
	if t.IsVar() || l.budget <= l.limit || l.ctx.Err() != nil || spec.Size(t, maxSize) == maxSize {
		return false
	}
	l.path = append(l.path, to)
	defer func() { l.path = l.path[:len(l.path)-1] }()
	if l.closes() {
		return true
	}
	l.seen.Add(t, new(int))
	if before, _ := l.seen.Get(t); *before < depth {
		*before = depth
	} else {
		return false
	}
	l.budget--
	concrete := l.s.Concrete(t)
	enter := func(u *term.Term, i int) bool { return spec.IsEager(u.Symbol, i) }
	if concrete {
		enter = l.s.Reachable(l.ctx)
	}
	for i, a := range t.Args {
		calls := spec.Contains(a, func(u *term.Term) bool { return !u.IsVar() && l.leadsBack(u.Symbol) })
		if calls && enter(t, i) && l.visit(link{term: a, how: subterm, special: !spec.IsEager(t.Symbol, i)}, depth) {
			return true
		}
	}
	return slices.ContainsFunc(l.successors(t, concrete, enter), func(next link) bool { return l.visit(next, depth-1) })
}

// successors returns what the engine rewrites t to, and the terms of the conditions that it tries
// at the top. Unless t is concrete, only what holds of all its instances counts.
func (l *looper) successors(t *term.Term, concrete bool, enter func(*term.Term, int) bool) []link {
	s := l.s
	var links []link
	top := spec.Place{Term: t, Put: func(u *term.Term) *term.Term { return u }}
	for _, e := range s.Own(s.EquationsOf(t.Symbol)) {
		for n, f := range e.Condition {
			if e.Owise || n > 0 && !concrete {
				break
			}
			steps, _ := s.Match(l.ctx, l.truncated(e, n), top)
			for _, step := range steps {
				for _, asks := range spec.Evaluated(f) {
					links = append(links, link{step.Substitution.Apply(asks), e, condition, n > 0})
				}
			}
		}
	}
	if slices.ContainsFunc(links, func(asks link) bool { return spec.Occurs(t, asks.term) }) {
		return links // the engine would not come back from that condition
	}
	for p := range s.Places(t, enter) {
		var steps []spec.Step
		if concrete {
			steps = s.StepsAt(l.ctx, p)
		} else if !p.Term.IsVar() {
			for _, e := range spec.Filter(s.EquationsOf(p.Term.Symbol), isPlain) {
				found, _ := s.Match(l.ctx, e, p)
				steps = append(steps, found...)
			}
		}
		for _, step := range steps {
			general := step.Statement != nil && isPlain(step.Statement) && (!concrete || p.Top || t.IsGround())
			links = append(links, link{step.Result, step.Statement, rewrite, !general})
		}
	}
	// Arguments that take many steps are left to the engine.
	if concrete && len(links) > 0 && spec.IsStrict(t.Symbol) && !t.Symbol.Assoc {
		args := slices.Clone(t.Args)
		for i, a := range args {
			if value, ok := l.reduceArgument(a); ok {
				args[i] = value
			}
		}
		if reduced := t.WithArgs(args); !term.Equal(reduced, t) {
			links = slices.Insert(links, 0, link{term: reduced, how: rewrite, special: true})
		}
	}
	return links
}

// reduceArgument does not try a term that has an operator of the path, which is likely to loop.
func (l *looper) reduceArgument(t *term.Term) (*term.Term, bool) {
	if top := l.path[len(l.path)-1].term.Symbol; spec.Contains(t, func(u *term.Term) bool { return u.Symbol == top }) {
		return nil, false
	}
	return l.s.Reduce(l.ctx, t)
}

func isPlain(e *module.Statement) bool { return len(e.Condition) == 0 && !e.Owise }

// truncated returns e with only the first n fragments of its condition, and no right side.
func (c *checker) truncated(e *module.Statement, n int) *module.Statement {
	type key struct {
		e *module.Statement
		n int
	}
	return spec.Memo(c.s, key{e, n}, func() *module.Statement {
		return &module.Statement{Kind: e.Kind, LHS: e.LHS, Condition: e.Condition[:n]}
	})
}

// closes reports a loop if the last term of the path repeats an earlier one.
func (l *looper) closes() bool {
	last := l.path[len(l.path)-1].term
	moved, general := false, true
	for i := len(l.path) - 2; i >= 0; i-- {
		step, earlier := l.path[i+1], l.path[i].term
		moved, general = moved || step.how != subterm, general && !step.special
		if moved && (term.Equal(earlier, last) || general && l.embeds(earlier, last)) {
			l.reportLoop(l.path[i:])
			return true
		}
	}
	return false
}

// embeds reports whether later, or a part of its top, is an instance of earlier.
func (l *looper) embeds(earlier, later *term.Term) bool {
	if earlier.Symbol != later.Symbol && len(l.s.Collapses(earlier)) == 0 || earlier.Symbol.Assoc && !spec.IsStrict(earlier.Symbol) {
		return false
	}
	if earlier.IsGround() {
		return spec.Within(earlier, later, func(parent *term.Term, _ int) bool { return parent == later && spec.IsStrict(later.Symbol) })
	}
	pattern := &module.Statement{Kind: module.Equation, LHS: earlier, RHS: earlier}
	return slices.ContainsFunc(l.s.Extensions(pattern), func(x *module.Statement) bool { return l.s.Generalizes(l.ctx, x.LHS, later) })
}

func (c *checker) reportLoop(path []link) {
	s := c.s
	f := s.Witness(path[0].term, "the evaluation of %s comes back to itself, or to an instance:", s.Show(path[0].term))
	f.Details = []string{s.Show(path[0].term)}
	var statements []*module.Statement
	for _, step := range path[1:] {
		verb := [...]string{subterm: "which contains ", rewrite: "= ", condition: "whose condition evaluates "}[step.how]
		f.Details, statements = append(f.Details, verb+s.Show(step.term)), append(statements, step.statement)
	}
	f.Sources = s.Sources(statements...)
	c.result.Open(f)
}
