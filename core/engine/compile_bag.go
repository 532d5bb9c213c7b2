package engine

// Patterns of associative and commutative operators. What is known already is looked up; then each
// subpattern picks an element, by binary search where its leading arguments are known; and the
// variables split the rest. No bag is built for what has only been picked.

import (
	"math"
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// A bagItem is an argument of a pattern with its multiplicity.
type bagItem struct {
	*term.Term
	count  int
	single bool
}

type bagMatcher struct {
	*compiler
	remainder
	subject subject
	greedy  bool
}

func (c *compiler) matchBag(f *symbol, patterns []*term.Term, s subject, extend bool) *extension {
	b := &bagMatcher{c, remainder{f: f, bag: c.open(f, s, extend), fresh: s.fresh}, s, c.greed.covers(patterns)}
	whole := b.bag
	var items []bagItem
	for rest := patterns; len(rest) > 0; {
		n := term.Multiplicity(rest)
		items, rest = append(items, bagItem{rest[0], n, c.isSingle(rest[0], f.Symbol)}), rest[n:]
	}
	if b.greedy && len(patterns) == 2 && len(items) == 2 && items[0].IsVar() && items[1].IsVar() &&
		items[0].Sort == items[1].Sort && !items[0].single && !c.canBeIdentity(items[0].Term, f.Symbol) {
		slices.Reverse(items) // Maude's first match of X + Y gives one element to Y, and the rest to X
	}
	b.testPresent(items)
	exhausted, taken := false, 0
	var x *extension
	for len(items) > 0 {
		i := b.choose(items)
		item := items[i]
		if item.single || c.isBound(item.Term) {
			taken += item.count
		} else if extend && !b.greedy && taken < 2 && item.count == 1 {
			x, extend = b.splitExtension(whole, items), false
		}
		switch items = slices.Delete(items, i, i+1); {
		case item.single:
			b.pick(item)
		case c.isBound(item.Term):
			b.bag = c.attempt(instr{op: opSubtract, symbol: f, a: b.rest(), b: c.delay(item.Term), k: ref(item.count), flag: s.fresh})
		case len(items) == 0 && !extend && item.count == 1:
			b.collect(item.Term)
			exhausted = true
		default:
			b.split(item, items, extend)
		}
	}
	switch {
	case extend && c.sureElements(f, patterns) < 2:
		c.test(instr{op: opTestPortion, a: whole, b: b.rest()})
		fallthrough
	case extend:
		return &extension{symbol: f, remainder: b.remainder, pending: func() []reg { return []reg{b.rest()} }}
	case !exhausted:
		c.test(b.instr(opTestRest))
	}
	return x
}

// splitExtension chooses the extension before the variables that are left. Maude starts with
// what can have the fewest elements, and a match must leave out of its extension at least two.
func (b *bagMatcher) splitExtension(whole reg, later []bagItem) *extension {
	p := &portion{most: -1, times: 1, leave: b.laterSorts(later)}
	in := b.generate(instr{op: opSplit, symbol: b.f, a: b.rest(), e: b.newReg(), aux: p, flag: b.subject.fresh})
	b.bag = in.e
	b.test(instr{op: opTestPortion, a: whole, b: in.d})
	return &extension{symbol: b.f, pending: func() []reg { return []reg{in.d} }}
}

// testPresent fails early where a later subpattern would fail for every choice of an earlier one.
func (b *bagMatcher) testPresent(items []bagItem) {
	if slices.ContainsFunc(items, func(item bagItem) bool { return item.count > 1 && !b.canBeIdentity(item.Term, b.f.Symbol) }) {
		b.test(instr{op: opTestRepeated, a: b.bag})
	}
	if b.subject.attributes {
		return // there is only one choice of each
	}
	var tops []*symbol
	for _, item := range items {
		if top := b.rigidTop(item.Term); top != nil && !slices.Contains(tops, top) {
			if tops = append(tops, top); len(tops) > 1 {
				b.test(instr{op: opTestPresent, a: b.bag, symbol: top})
			}
		}
	}
}

// rigidTop returns the top of every term that the pattern t matches, or nil.
func (b *bagMatcher) rigidTop(t *term.Term) *symbol {
	if t.IsVar() || b.canCollapse(t) || !b.isSingle(t, b.f.Symbol) {
		return nil
	}
	return b.symbol(t.Symbol)
}

// choose returns the item to match next. Among equals it keeps Maude's order, which decides
// what rewrite does.
func (b *bagMatcher) choose(items []bagItem) int {
	class := func(item bagItem) int {
		switch {
		case b.isBound(item.Term):
			return 0
		case item.single && !item.IsVar() && b.followsMessage(item, items):
			return 2
		case item.single && !item.IsVar():
			return 1
		case item.single:
			return 2
		case item.count > 1 || !b.canBecome(item.Term, b.f.Symbol):
			return 3
		case b.greedy && !b.canBeIdentity(item.Term, b.f.Symbol):
			return 4
		}
		return 5
	}
	best, least := 0, math.MaxInt
	for i, item := range items {
		its := class(item)
		rivals := its == least && (its == 2 || its == 4) && item.IsVar() && items[best].IsVar()
		if narrower := rivals && item.Sort.Index > items[best].Sort.Index; its < least || narrower {
			best, least = i, its
		}
	}
	return best
}

// followsMessage reports whether item is an object that another item addresses. Both are then in
// the order of that name, so starting from the message, of which there are usually fewer, finds
// the same matches in the same order.
func (b *bagMatcher) followsMessage(item bagItem, items []bagItem) bool {
	return isObject(item.Symbol) && !b.isBound(item.Args[0]) && slices.ContainsFunc(items, func(other bagItem) bool {
		return other.single && isMessage(other.Symbol) && !isObject(other.Symbol) && other.Symbol.Free() && term.Equal(other.Args[0], item.Args[0])
	})
}

// rest builds the bag of what has not been picked, and goes on with that.
func (b *bagMatcher) rest() reg {
	if len(b.picks) > 0 {
		b.bag, b.picks = b.produce(b.instr(opRest)), nil
	}
	return b.bag
}

func (b *bagMatcher) pick(item bagItem) {
	in := b.instr(opPick)
	sel := in.aux.(*selection)
	sel.count = item.count
	known := b.isBound(item.Term)
	if known {
		in.args = append(in.args, b.delay(item.Term))
	} else if sel.top = b.rigidTop(item.Term); sel.top != nil && !b.takesNode(sel.top) {
		for _, a := range item.Args {
			if !b.isBound(a) {
				break
			}
			in.args = append(in.args, b.delay(a))
		}
	}
	if last := len(b.picks) - 1; last >= 0 && sel.top != nil && b.picks[last].top != nil {
		sel.follows = b.picks[last].top.order < sel.top.order
	}
	fail := b.fail
	in = b.generate(in)
	b.picks = append(b.picks, picked{item.Term, sel.top, in.d, in.s, item.count})
	if known {
		b.fail = fail // there is no other way to match
		return
	}
	element := b.subject.child(b.f, 0, in.d)
	element.switched = sel.top != nil
	b.match(item.Term, element)
}

// collect matches t against all that is left.
func (b *bagMatcher) collect(t *term.Term) {
	if t.IsVar() && b.f.hasStaticSorts() {
		test := b.instr(opTestRest)
		b.bindPortion(b.f, t, b.subject, *test.aux.(*selection), test, b.instr(opRest))
		b.find(t).remainder = b.remainder
	} else {
		b.matchOpen(b.f, t, b.subject, b.rest())
	}
}

func (b *bagMatcher) split(item bagItem, later []bagItem, extend bool) {
	p := b.portionFor(b.f, item.Term)
	p.times, p.exact, p.take = item.count, len(later) == 0 && !extend, b.elementSorts(item.Term)
	switch {
	case b.greedy && (len(later) == 0 || item.count > 1):
		p.order = largestFirst
	case b.greedy:
		p.order = emptyLast
	}
	for _, other := range later {
		p.reserve += other.count * b.sureElements(b.f, []*term.Term{other.Term})
	}
	if !extend {
		p.leave = b.laterSorts(later)
	}
	in := b.generate(instr{op: opSplit, symbol: b.f, a: b.rest(), e: b.newReg(), aux: p, flag: b.subject.fresh})
	b.bag = in.e
	b.matchOpen(b.f, item.Term, b.subject, in.d)
}

// laterSorts returns the sorts of the elements that some item can take, or nil for all.
func (b *bagMatcher) laterSorts(later []bagItem) bits {
	all := newBits(len(b.f.Range.Sorts))
	for _, item := range later {
		sorts := b.elementSorts(item.Term)
		if sorts == nil {
			return nil
		}
		all.union(sorts)
	}
	return all
}

// elementSorts returns the sorts of the elements that the pattern t can take, or nil for all.
func (b *bagMatcher) elementSorts(t *term.Term) bits {
	if !t.IsVar() || !b.f.hasStaticSorts() {
		return nil
	}
	sorts := below(t.Sort)
	for whole := range below(t.Sort).all() {
		sorts.union(b.f.sorts().parts[whole])
	}
	return sorts
}
