package compile

// Patterns of associative operators that are not commutative. Subpatterns of fixed length are taken
// off both ends; the middle is matched from left to right, with a generator for each variable's length.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

type listTheory struct{ associative }

func (listTheory) match(c *compiler, f *symbol, g goal) {
	c.matchList(f, g.pattern.Args, g.subject, false)
}

func (listTheory) matchPortion(c *compiler, f *symbol, g goal) *extension {
	return c.matchList(f, elementPatterns(f, g.pattern), g.subject, true)
}

func (listTheory) surround(c *compiler, x *extension, args []reg, tail bool) reg {
	return c.apply(x.symbol, slices.Concat(x.parts[:1], args, x.parts[1:]), 0, tail)
}

// A listMatcher compiles one pattern.
type listMatcher struct {
	*compiler
	f            *symbol
	subject      subject
	list, lo, hi reg // what is left to match
	patterns     []*term.Term
	// With extension, start is the list's first position, and edge has tests for whether the
	// match takes a one-sided identity that vanishes into the extension.
	start reg
	edge  []instr
}

func (c *compiler) matchList(f *symbol, patterns []*term.Term, s subject, extend bool) *extension {
	l := &listMatcher{compiler: c, f: f, subject: s, list: c.open(f, s, extend), patterns: patterns}
	isPortion := func(t *term.Term) bool { return !c.IsSingle(t, f.Symbol) }
	if first := slices.IndexFunc(patterns, isPortion); extend || first >= 0 && slices.ContainsFunc(patterns[first+1:], isPortion) {
		l.list = c.produce(instr{Op: bytecode.OpFlatten, A: l.list})
	}
	l.lo, l.hi = c.constant(layout.Zero), c.produce(instr{Op: bytecode.OpLength, A: l.list})
	start, from, to := l.lo, 0, len(patterns)
	if extend {
		least := 2
		if f.RightID && !f.LeftID {
			least = 1
		}
		l.start, l.lo = start, l.span(&bytecode.Portion{Most: -1, Reserve: max(least, c.sureElements(f, patterns))})
	} else {
		for ; from < to && !isPortion(patterns[from]); from++ {
			l.lo = l.take(bytecode.OpFirst, patterns[from])
		}
		for ; from < to && !isPortion(patterns[to-1]); to-- {
			l.hi = l.take(bytecode.OpLast, patterns[to-1])
		}
	}
	matchStart := l.lo
	for i := from; i < to; i++ {
		switch t := patterns[i]; {
		case !isPortion(t):
			l.lo = l.take(bytecode.OpFirst, t)
		case c.isBound(t):
			l.lo = c.attempt(instr{Op: bytecode.OpSkip, Symbol: f, A: c.delay(t), Args: l.bounds(), Mode: bytecode.Vanishing.When(l.mayVanish(i))})
		case i == to-1 && !extend:
			l.portion(i, l.hi)
			return nil
		default:
			end := l.span(l.lengths(i, to, extend))
			l.portion(i, end)
			l.lo = end
		}
	}
	if !extend {
		c.test(instr{Op: bytecode.OpTestGap, A: l.hi, B: l.lo})
		return nil
	}
	if two := (instr{Op: bytecode.OpTestGap, A: matchStart, B: l.lo, K: 2}); l.edge != nil {
		// An identity at the edge counts as an element.
		c.test(instr{Op: bytecode.OpTestGap, A: matchStart, B: l.lo, K: 1})
		c.either(append(l.edge, two)...)
	} else if c.sureElements(f, patterns) < 2 {
		c.test(two)
	}
	return &extension{symbol: f, pending: func() []reg {
		return []reg{c.produce(l.slice(bytecode.OpSlice, start, matchStart)), c.produce(l.slice(bytecode.OpSlice, l.lo, l.hi))}
	}}
}

func (l *listMatcher) bounds() []reg { return []reg{l.list, l.lo, l.hi} }

func (l *listMatcher) slice(op bytecode.Opcode, lo, hi reg) instr {
	return instr{Op: op, Symbol: l.f, Args: []reg{l.list, lo, hi}, Mode: bytecode.BeingRewritten.When(l.subject.fresh)}
}

// take matches t against the element at one end, and returns the new bound.
func (l *listMatcher) take(op bytecode.Opcode, t *term.Term) reg {
	bound := l.newReg()
	l.match(t, l.subject.child(l.f, 0, l.attempt(instr{Op: op, E: bound, Args: l.bounds()})))
	return bound
}

func (l *listMatcher) span(p *bytecode.Portion) reg {
	return l.generate(instr{Op: bytecode.OpSpan, Args: l.bounds(), Aux: p}).D
}

// mayVanish reports whether an identity in the place of pattern i leaves no element.
func (l *listMatcher) mayVanish(i int) bool {
	return l.f.LeftID && (i < len(l.patterns)-1 || l.f.RightID) || l.f.RightID && i > 0
}

// lengths returns the lengths to try for pattern i, where those up to to are still to be matched.
func (l *listMatcher) lengths(i, to int, extend bool) *bytecode.Portion {
	p := l.portionFor(l.f, l.patterns[i])
	p.Reserve = l.sureElements(l.f, l.patterns[i+1:to])
	switch {
	case !l.greed.Covers(l.patterns):
	case i+1 < to && !l.IsSingle(l.patterns[i+1], l.f.Symbol):
		p.Order = bytecode.EmptyLast
	case i+1 == to && extend && p.Least > 0:
		p.Order = bytecode.LargestFirst
	}
	return p
}

// portion matches pattern i against the elements up to end.
func (l *listMatcher) portion(i int, end reg) {
	t, f := l.patterns[i], l.f
	switch build := l.slice(bytecode.OpSlice, l.lo, end); {
	case f.LeftID != f.RightID && l.mayVanish(i):
		l.matchPadded(t, build, 0)
	case f.LeftID != f.RightID:
		// Here the identity must be an element, or else vanish into the extension.
		switch some := (instr{Op: bytecode.OpTestGap, A: l.lo, B: end, K: 1}); {
		case l.start == 0:
			l.test(some)
		case f.LeftID:
			l.edge = []instr{{Op: bytecode.OpTestGap, A: end, B: l.lo}}
			l.either(some, instr{Op: bytecode.OpTestGap, A: end, B: l.hi, K: 1})
		default:
			l.edge = []instr{{Op: bytecode.OpTestGap, A: end, B: l.lo}}
			l.either(some, instr{Op: bytecode.OpTestGap, A: l.start, B: l.lo, K: 1})
			l.edge = append(l.edge, instr{Op: bytecode.OpTestRef, A: l.matchPadded(t, build, l.lo), K: layout.One})
			return
		}
		l.matchOpen(f, t, l.subject, l.produce(build))
	case t.IsVar() && f.HasStaticSorts():
		l.bindPortion(f, t, l.subject, bytecode.Selection{}, l.slice(bytecode.OpTestSlice, l.lo, end), build)
	default:
		l.matchOpen(f, t, l.subject, l.produce(build))
	}
}

// matchPadded matches t against a slice, and against the slice beside an identity that vanishes
// into a neighbour. There is no neighbour if the register position holds 0. It returns a register
// that holds 1 in the second case.
func (l *listMatcher) matchPadded(t *term.Term, slice instr, position reg) reg {
	closed := l.attempt(instr{Op: bytecode.OpClose, Symbol: l.f, A: l.produce(slice), Mode: bytecode.BeingRewritten.When(l.subject.fresh)})
	pad := l.generate(instr{Op: bytecode.OpPad, Symbol: l.f, A: closed, B: position})
	l.match(t, subject{reg: pad.D})
	return pad.S
}
