package compile

// What the theories of bags and of lists share: variables that take a portion of the subject.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// associative is the part of a theory that is the same for both.
type associative struct{}

func (associative) testWhole(c *compiler, open reg) { c.test(instr{Op: bytecode.OpTestEmpty, A: open}) }

// elementPatterns returns the patterns that t has for the elements of a node of f.
func elementPatterns(f *symbol, t *term.Term) []*term.Term {
	if t.Symbol == f.Symbol {
		return t.Args
	}
	return []*term.Term{t}
}

// portionFor returns the bounds on what the argument t of f can match.
func (c *compiler) portionFor(f *symbol, t *term.Term) *bytecode.Portion {
	p := &bytecode.Portion{Least: 1, Most: 1, Times: 1}
	if c.CanBeIdentity(t, f.Symbol) {
		p.Least = 0
	}
	if c.CanBecome(t, f.Symbol) {
		p.Most = -1
	}
	return p
}

// bindPortion binds v to a portion of s after test, but puts off building it.
func (c *compiler) bindPortion(f *symbol, v *term.Term, s subject, sel bytecode.Selection, test, build instr) {
	sel.Sorts, sel.Covers = layout.Below(v.Sort), bitset.New(len(f.Range.Sorts))
	sel.MayBeEmpty = f.Identity != nil && f.Identity.Sort.Leq(v.Sort)
	for whole := range f.SortTable().Results.All() {
		// An open node of one element or none has the sort 0, and says nothing about it.
		if f.SortTable().Parts[whole].SubsetOf(sel.Sorts) && (whole > 0 || v.Sort.IsKind()) {
			sel.Covers.Add(whole)
		}
	}
	test.Aux = &sel
	c.test(test)
	c.learn(fact{term: v, reduced: s.part(f, 0).reduced, pending: func() reg {
		r := c.produce(instr{Op: bytecode.OpClose, Symbol: f, A: c.produce(build), Mode: bytecode.BeingRewritten.When(s.fresh && !f.Inert)})
		c.bounds[r] = v.Sort
		return r
	}})
}

// matchOpen matches t against the term of an open portion of s.
func (c *compiler) matchOpen(f *symbol, t *term.Term, s subject, open reg) {
	c.match(t, s.part(f, c.attempt(instr{Op: bytecode.OpClose, Symbol: f, A: open, Mode: bytecode.BeingRewritten.When(s.fresh && !f.Inert)})))
}

// open returns s as an open node of f, whose elements have their true sorts.
func (c *compiler) open(f *symbol, s subject, extend bool) reg {
	if c.HasMemberships && f.HasStaticSorts() && !s.reduced && (!s.fresh || f.EvalOrder != nil) {
		c.emit(instr{Op: bytecode.OpClassify, A: s.reg, Mode: bytecode.WholeNode.When(f.EvalOrder != nil && (s.switched || extend))})
	}
	if s.switched || extend {
		return s.reg
	}
	return c.produce(instr{Op: bytecode.OpOpen, Symbol: f, A: s.reg})
}

// sureElements returns how many elements the patterns match at the least.
func (c *compiler) sureElements(f *symbol, patterns []*term.Term) int {
	return len(slices.DeleteFunc(slices.Clone(patterns), func(t *term.Term) bool { return c.CanBeIdentity(t, f.Symbol) }))
}

// A way compiles one way to match some variables, and returns the other registers that it fills.
type way func() []reg

// firstOf binds vars as the first match of the first way that has one does, and never comes back
// for another. It returns the other registers, of which each way has n.
func (c *compiler) firstOf(vars []*term.Term, n int, ways ...way) []reg {
	joined, unreduced := make([]reg, n+len(vars)), make([]bool, len(vars))
	for i := range joined {
		joined[i] = c.newReg()
	}
	done := c.newLabel()
	for _, try := range ways {
		next := c.newLabel()
		c.branch(func() {
			c.fail = next
			results := try()
			for i, v := range vars {
				value, _ := c.lookup(v)
				results, unreduced[i] = append(results, value.reg), unreduced[i] || !value.reduced
			}
			for i, r := range results {
				c.emit(instr{Op: bytecode.OpMove, D: joined[i], A: r})
			}
			c.jump(done)
		})
		c.place(next)
	}
	c.jump(c.fail)
	c.place(done)
	for i, v := range vars {
		c.bounds[joined[n+i]] = v.Sort
		c.learn(fact{term: v, reg: joined[n+i], reduced: !unreduced[i]})
	}
	return joined[:n]
}

// elementSorts returns the sorts of the elements of f that the pattern t can take, or nil for all.
func elementSorts(f *symbol, t *term.Term) bitset.Set {
	if !t.IsVar() || !f.HasStaticSorts() {
		return nil
	}
	sorts := layout.Below(t.Sort)
	for whole := range layout.Below(t.Sort).All() {
		sorts.Union(f.SortTable().Parts[whole])
	}
	return sorts
}
