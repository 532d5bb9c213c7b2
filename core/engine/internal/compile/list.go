package compile

// Patterns of associative operators that are not commutative. Subpatterns of fixed length are taken
// off both ends. In the middle a generator places each block of those, and then the variables divide
// the gaps between the blocks. The order is that of plan/choice.go.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

type listTheory struct{ associative }

func (listTheory) match(c *compiler, f *symbol, g goal) {
	c.matchList(f, g, false)
}

func (listTheory) matchPortion(c *compiler, f *symbol, g goal) *extension {
	return c.matchList(f, g, true)
}

func (listTheory) surround(c *compiler, x *extension, args []reg, tail bool) reg {
	return c.apply(x.symbol, slices.Concat(x.parts[:1], args, x.parts[1:]), 0, tail)
}

// A listMatcher compiles one pattern.
type listMatcher struct {
	*compiler
	f        *symbol
	subject  subject
	patterns []*term.Term
	extend   bool
	list     reg
	all      stretch // the whole list
	// edge has tests for whether the match takes a one-sided identity that vanishes into the extension.
	edge []instr
}

// A stretch is the registers of two positions in the list: its first element, and the one after its last.
type stretch struct{ lo, hi reg }

// A gap is a stretch between blocks, and the patterns from first up to end that divide it.
type gap struct {
	stretch
	first, end int
}

func (c *compiler) matchList(f *symbol, g goal, extend bool) *extension {
	l := &listMatcher{compiler: c, f: f, subject: g.subject, patterns: elementPatterns(f, g.pattern), extend: extend, list: c.open(f, g.subject, extend)}
	greedy := (!extend || c.sureElements(f, l.patterns) >= 2) && c.IsGreedy(c.greed, f.Symbol, g.pattern, extend, c.isBound)
	l.all = stretch{c.constant(layout.Zero), c.produce(instr{Op: bytecode.OpLength, A: l.list})}
	middle := gap{l.all, 0, len(l.patterns)}
	if !extend {
		middle = l.takeEnds(middle)
	}
	if middle.first == middle.end {
		c.test(instr{Op: bytecode.OpTestGap, A: middle.hi, B: middle.lo})
		return nil
	}
	if extend || middle.end > middle.first+1 {
		l.list = c.produce(instr{Op: bytecode.OpFlatten, A: l.list})
	}
	retried := c.constant(layout.Zero)
	gaps := l.placeBlocks(middle)
	var matched stretch
	var open []*term.Term
	for _, g := range gaps {
		open = append(open, l.patterns[g.first:g.end]...)
	}
	if greedy && len(open) > 0 && (extend || len(open) > 1) {
		matched = l.divideGreedily(gaps, open, retried)
	} else {
		matched = l.divideAll(gaps, l.divide)
	}
	if !extend {
		return nil
	}
	if two := (instr{Op: bytecode.OpTestGap, A: matched.lo, B: matched.hi, K: 2}); l.edge != nil {
		// An identity at the edge counts as an element.
		c.test(instr{Op: bytecode.OpTestGap, A: matched.lo, B: matched.hi, K: 1})
		c.either(append(l.edge, two)...)
	} else if c.sureElements(f, l.patterns) < 2 {
		c.test(two)
	}
	return &extension{symbol: f, pending: func() []reg {
		before, after := stretch{l.all.lo, matched.lo}, stretch{matched.hi, l.all.hi}
		return []reg{c.produce(l.slice(bytecode.OpSlice, before)), c.produce(l.slice(bytecode.OpSlice, after))}
	}}
}

// isFixed reports whether the length of what pattern i matches is known by now.
func (l *listMatcher) isFixed(i int) bool {
	return l.IsSingle(l.patterns[i], l.f.Symbol) || l.isBound(l.patterns[i])
}

// takeEnds matches the patterns of fixed length at both ends of g, and returns what is left.
func (l *listMatcher) takeEnds(g gap) gap {
	for g.first < g.end {
		switch {
		case l.isFixed(g.first):
			g.lo = l.take(g.first, g.stretch, forward)
			g.first++
		case l.isFixed(g.end - 1):
			g.end--
			g.hi = l.take(g.end, g.stretch, bytecode.Backward)
		default:
			return g
		}
	}
	return g
}

const forward bytecode.Mode = 0

// take matches pattern i, of fixed length, at one end of s, and returns the new bound at that end.
func (l *listMatcher) take(i int, s stretch, direction bytecode.Mode) reg {
	t := l.patterns[i]
	if !l.IsSingle(t, l.f.Symbol) {
		return l.attempt(instr{Op: bytecode.OpSkip, Symbol: l.f, A: l.delay(t), Args: l.args(s), Mode: direction | bytecode.Vanishing.When(l.mayVanish(i))})
	}
	in := instr{Op: bytecode.OpFirst, E: l.newReg(), Args: l.args(s)}
	if direction == bytecode.Backward {
		in.Op = bytecode.OpLast
	}
	l.match(t, l.subject.child(l.f, 0, l.attempt(in)))
	return in.E
}

// placeBlocks matches the runs of patterns of fixed length in all, and returns the gaps that are still
// to be divided. With extension, those at both ends always are, though they may have no pattern.
func (l *listMatcher) placeBlocks(all gap) (gaps []gap) {
	fixed := make([]bool, len(l.patterns))
	for i := range fixed {
		fixed[i] = l.isFixed(i)
	}
	for g := all; ; g.hi = all.hi {
		for g.end = g.first; g.end < all.end && !fixed[g.end]; {
			g.end++
		}
		next := gap{stretch: g.stretch, first: g.end}
		if g.end < all.end {
			p := &bytecode.Portion{Least: l.sure(g.first, g.end), Most: -1, Reserve: l.sure(g.end, all.end)}
			if !l.isOpenBefore(g) && !slices.ContainsFunc(l.patterns[g.first:g.end], func(t *term.Term) bool { return l.CanBecome(t, l.f.Symbol) }) {
				p.Most = g.end - g.first
			}
			g.hi = l.span(g.stretch, p, forward)
			for next.lo = g.hi; next.first < all.end && fixed[next.first]; next.first++ {
				next.lo = l.take(next.first, next.stretch, forward)
			}
		}
		if g.end == g.first+1 && l.patterns[g.first].IsVar() && l.f.LeftID == l.f.RightID && !l.isOpenBefore(g) && !l.isOpenAfter(g) {
			l.divide(g) // there is no choice, so a failure can be found now
		} else {
			gaps = append(gaps, g)
		}
		if g.end == all.end {
			return gaps
		}
		g = next
	}
}

// isOpenBefore reports whether the extension has a part at the start of g.
func (l *listMatcher) isOpenBefore(g gap) bool { return l.extend && g.first == 0 }

// isOpenAfter reports whether the extension has a part at the end of g.
func (l *listMatcher) isOpenAfter(g gap) bool { return l.extend && g.end == len(l.patterns) }

// sure returns how many elements the patterns from first up to end match at the least.
func (l *listMatcher) sure(first, end int) int { return l.sureElements(l.f, l.patterns[first:end]) }

// divideAll divides each gap, and returns the stretch that a pattern with extension has matched.
func (l *listMatcher) divideAll(gaps []gap, divide func(gap) stretch) stretch {
	matched := l.all
	for _, g := range gaps {
		s := divide(g)
		if l.isOpenBefore(g) {
			matched.lo = s.lo
		}
		if l.isOpenAfter(g) {
			matched.hi = s.hi
		}
	}
	return matched
}

// divide matches the patterns of g in every way, and returns what they leave of it to no extension.
func (l *listMatcher) divide(g gap) stretch {
	switch {
	case g.first == g.end && l.isOpenBefore(g):
		return stretch{g.hi, g.hi}
	case g.first == g.end:
		return stretch{g.lo, g.lo}
	case l.isOpenAfter(g):
		g.hi = l.span(g.stretch, &bytecode.Portion{Least: l.sure(g.first, g.end), Most: -1}, forward)
	}
	end := g.hi
	for i := g.end - 1; i >= g.first; i-- {
		switch t := l.patterns[i]; {
		case l.isBound(t) && !l.mayLoseIdentity(i):
			g.hi = l.take(i, g.stretch, bytecode.Backward)
		case i == g.first && !l.isOpenBefore(g):
			l.portion(i, g.stretch)
			return stretch{g.lo, end}
		default:
			p := l.portionFor(l.f, t)
			p.Order, p.Reserve, p.Take = bytecode.LargestFirst, l.sure(g.first, i), elementSorts(l.f, t)
			start := l.span(g.stretch, p, bytecode.Backward|bytecode.Collapsing.When(!l.extend && l.sure(0, len(l.patterns)) == 0))
			l.portion(i, stretch{start, g.hi})
			g.hi = start
		}
	}
	if !l.isOpenBefore(g) {
		l.test(instr{Op: bytecode.OpTestGap, A: g.hi, B: g.lo})
	}
	return stretch{g.hi, end}
}

// divideGreedily is divideAll where one match of vars is enough. The register retried says that the greedy
// match has failed before, after which it is not tried where the blocks go next.
func (l *listMatcher) divideGreedily(gaps []gap, vars []*term.Term, retried reg) stretch {
	ends := l.firstOf(vars, 2, func() []reg {
		l.test(instr{Op: bytecode.OpTestRef, A: retried, K: layout.Zero})
		s := l.divideAll(gaps, l.divideOnce)
		return []reg{s.lo, s.hi}
	}, func() []reg {
		l.emit(instr{Op: bytecode.OpConst, D: retried, K: layout.One})
		s := l.divideAll(gaps, l.divide)
		return []reg{s.lo, s.hi}
	})
	return stretch{ends[0], ends[1]}
}

// divideOnce is divide in the greedy order. Its patterns are variables that occur nowhere else, so
// a failure in a later gap does not come back to it.
func (l *listMatcher) divideOnce(g gap) stretch {
	if g.first == g.end {
		return l.divide(g)
	}
	fail := l.fail
	if l.isOpenBefore(g) {
		g.lo = l.span(g.stretch, &bytecode.Portion{Most: -1, Reserve: l.sure(g.first, g.end)}, forward)
	}
	start := g.lo
	for i := g.first; i < g.end; i++ {
		p, end := l.portionFor(l.f, l.patterns[i]), g.hi
		if i < g.end-1 {
			p.Order, p.Reserve = bytecode.EmptyLast, l.sure(i+1, g.end)
			end = l.span(g.stretch, p, forward)
		} else if l.isOpenAfter(g) {
			p.Order, p.Take = bytecode.LargestFirst, layout.Below(l.patterns[i].Sort)
			end = l.span(g.stretch, p, forward)
		}
		l.portion(i, stretch{g.lo, end})
		g.lo = end
	}
	l.fail = fail
	return stretch{start, g.lo}
}

func (l *listMatcher) args(s stretch) []reg { return []reg{l.list, s.lo, s.hi} }

func (l *listMatcher) slice(op bytecode.Opcode, s stretch) instr {
	return instr{Op: op, Symbol: l.f, Args: l.args(s), Mode: bytecode.BeingRewritten.When(l.subject.fresh)}
}

// span generates the other bound of a portion at one end of s.
func (l *listMatcher) span(s stretch, p *bytecode.Portion, mode bytecode.Mode) reg {
	return l.generate(instr{Op: bytecode.OpSpan, Symbol: l.f, Args: l.args(s), Aux: p, Mode: mode}).D
}

// mayVanish reports whether an identity in the place of pattern i leaves no element.
func (l *listMatcher) mayVanish(i int) bool {
	return l.f.LeftID && (i < len(l.patterns)-1 || l.f.RightID) || l.f.RightID && i > 0
}

// portion matches pattern i against the elements of s.
func (l *listMatcher) portion(i int, s stretch) {
	t, f := l.patterns[i], l.f
	switch build := l.slice(bytecode.OpSlice, s); {
	case f.LeftID != f.RightID && l.mayVanish(i):
		l.matchPadded(t, build, 0)
	case l.mayLoseIdentity(i):
		l.matchEdge(t, s)
	case f.LeftID != f.RightID:
		l.test(instr{Op: bytecode.OpTestGap, A: s.lo, B: s.hi, K: 1}) // an identity must be an element here
		l.matchOpen(f, t, l.subject, l.produce(build))
	case t.IsVar() && f.HasStaticSorts():
		l.bindPortion(f, t, l.subject, bytecode.Selection{}, l.slice(bytecode.OpTestSlice, s), build)
	default:
		l.matchOpen(f, t, l.subject, l.produce(build))
	}
}

// mayLoseIdentity reports whether pattern i is at the edge where a one-sided identity can vanish
// only into the extension.
func (l *listMatcher) mayLoseIdentity(i int) bool {
	return l.extend && l.f.LeftID != l.f.RightID && !l.mayVanish(i)
}

// matchEdge is portion for a pattern t at that edge.
func (l *listMatcher) matchEdge(t *term.Term, s stretch) {
	beyond := stretch{l.all.lo, s.lo}
	if l.f.LeftID {
		beyond = stretch{s.hi, l.all.hi}
	}
	hasNeighbour, decided := l.constant(layout.Zero), l.newLabel()
	l.emit(instr{Op: bytecode.OpTestGap, A: beyond.lo, B: beyond.hi, K: 1, Target: decided})
	l.emit(instr{Op: bytecode.OpConst, D: hasNeighbour, K: layout.One})
	l.place(decided)
	l.either(instr{Op: bytecode.OpTestGap, A: s.lo, B: s.hi, K: 1}, instr{Op: bytecode.OpTestRef, A: hasNeighbour, K: layout.One})
	padded := l.matchPadded(t, l.slice(bytecode.OpSlice, s), hasNeighbour)
	l.edge = []instr{{Op: bytecode.OpTestGap, A: s.hi, B: s.lo}}
	if l.f.RightID || !t.IsVar() { // Maude does not count a left identity that a variable has beside its element
		l.edge = append(l.edge, instr{Op: bytecode.OpTestRef, A: padded, K: layout.One})
	}
}

// matchPadded matches t against a slice, and against the slice beside an identity that vanishes
// into a neighbour. There is no neighbour if the register hasNeighbour holds 0. It returns a register
// that holds 1 in the second case.
func (l *listMatcher) matchPadded(t *term.Term, slice instr, hasNeighbour reg) reg {
	closed := l.attempt(instr{Op: bytecode.OpClose, Symbol: l.f, A: l.produce(slice), Mode: bytecode.BeingRewritten.When(l.subject.fresh)})
	pad := l.generate(instr{Op: bytecode.OpPad, Symbol: l.f, A: closed, B: hasNeighbour})
	l.match(t, subject{reg: pad.D})
	return pad.S
}
