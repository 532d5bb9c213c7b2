package compile

// Patterns of associative and commutative operators. What is known already is looked up; then each
// subpattern picks an element, by binary search where its leading arguments are known; and the
// variables split the rest. No bag is built for what has only been picked.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

type bagTheory struct{ associative }

func (bagTheory) match(c *compiler, f *symbol, g goal) {
	c.matchBag(f, g.pattern.Args, g.subject, false)
}

func (bagTheory) matchPortion(c *compiler, f *symbol, g goal) *extension {
	return c.matchBag(f, elementPatterns(f, g.pattern), g.subject, true)
}

func (bagTheory) surround(c *compiler, x *extension, args []reg, tail bool) reg {
	return c.apply(x.symbol, append(args, x.parts[0]), 0, tail)
}

// A bagItem is an argument of a pattern with its multiplicity.
type bagItem struct {
	*term.Term
	count  int
	single bool // it always matches one element
}

// A bagMatcher compiles one pattern.
type bagMatcher struct {
	*compiler
	remainder
	subject subject
	greedy  bool // any match will do
}

func (c *compiler) matchBag(f *symbol, patterns []*term.Term, s subject, extend bool) *extension {
	b := &bagMatcher{c, remainder{f: f, bag: c.open(f, s, extend), fresh: s.fresh}, s, c.greed.Covers(patterns)}
	whole := b.bag
	var items []bagItem
	for rest := patterns; len(rest) > 0; {
		n := term.Multiplicity(rest)
		items, rest = append(items, bagItem{rest[0], n, c.IsSingle(rest[0], f.Symbol)}), rest[n:]
	}
	if b.greedy && len(patterns) == 2 && len(items) == 2 && items[0].IsVar() && items[1].IsVar() &&
		items[0].Sort == items[1].Sort && !items[0].single && !c.CanBeIdentity(items[0].Term, f.Symbol) {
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
		items = slices.Delete(items, i, i+1)
		switch {
		case item.single:
			b.pick(item)
		case c.isBound(item.Term):
			b.bag = c.attempt(instr{Op: bytecode.OpSubtract, Symbol: f, A: b.rest(), B: c.delay(item.Term), K: ref(item.count), Mode: bytecode.BeingRewritten.When(s.fresh)})
		case len(items) == 0 && !extend && item.count == 1:
			b.collect(item.Term)
			exhausted = true
		default:
			b.split(item, items, extend)
		}
	}
	switch {
	case extend && c.sureElements(f, patterns) < 2:
		c.test(instr{Op: bytecode.OpTestPortion, A: whole, B: b.rest()})
		fallthrough
	case extend:
		return &extension{symbol: f, remainder: b.remainder, pending: func() []reg { return []reg{b.rest()} }}
	case !exhausted:
		c.test(b.instr(bytecode.OpTestRest))
	}
	return x
}

// splitExtension chooses the extension before the variables that are left. Maude starts with
// what can have the fewest elements, and a match must leave out of its extension at least two.
func (b *bagMatcher) splitExtension(whole reg, later []bagItem) *extension {
	p := &bytecode.Portion{Most: -1, Times: 1, Leave: b.laterSorts(later)}
	in := b.generate(instr{Op: bytecode.OpSplit, Symbol: b.f, A: b.rest(), E: b.newReg(), Aux: p, Mode: bytecode.BeingRewritten.When(b.subject.fresh)})
	b.bag = in.E
	b.test(instr{Op: bytecode.OpTestPortion, A: whole, B: in.D})
	return &extension{symbol: b.f, pending: func() []reg { return []reg{in.D} }}
}

// testPresent fails early where a later subpattern would fail for every choice of an earlier one.
func (b *bagMatcher) testPresent(items []bagItem) {
	if slices.ContainsFunc(items, func(item bagItem) bool { return item.count > 1 && !b.CanBeIdentity(item.Term, b.f.Symbol) }) {
		b.test(instr{Op: bytecode.OpTestRepeated, A: b.bag})
	}
	if b.subject.attributes {
		return // there is only one choice of each
	}
	var tops []*symbol
	for _, item := range items {
		if top := b.rigidTop(item.Term); top != nil && !slices.Contains(tops, top) {
			tops = append(tops, top)
			if len(tops) > 1 {
				b.test(instr{Op: bytecode.OpTestPresent, A: b.bag, Symbol: top})
			}
		}
	}
}

// rigidTop returns the top of every term that the pattern t matches, or nil.
func (b *bagMatcher) rigidTop(t *term.Term) *symbol {
	if t.IsVar() || b.CanCollapse(t) || !b.IsSingle(t, b.f.Symbol) {
		return nil
	}
	return b.Symbol(t.Symbol)
}

// followsMessage reports whether item is an object that another item addresses. Both are then in
// the order of that name, so starting from the message, of which there are usually fewer, finds
// the same matches in the same order.
func (b *bagMatcher) followsMessage(item bagItem, items []bagItem) bool {
	return layout.IsObject(item.Symbol) && !b.isBound(item.Args[0]) && slices.ContainsFunc(items, func(other bagItem) bool {
		return other.single && layout.IsMessage(other.Symbol) && !layout.IsObject(other.Symbol) && other.Symbol.Free() && term.Equal(other.Args[0], item.Args[0])
	})
}

// rest builds the bag of what has not been picked, and goes on with that.
func (b *bagMatcher) rest() reg {
	if len(b.picks) > 0 {
		b.bag, b.picks = b.produce(b.instr(bytecode.OpRest)), nil
	}
	return b.bag
}

func (b *bagMatcher) pick(item bagItem) {
	in := b.instr(bytecode.OpPick)
	sel := in.Aux.(*bytecode.Selection)
	sel.Count = item.count
	known := b.isBound(item.Term)
	if known {
		in.Args = append(in.Args, b.delay(item.Term))
	} else if sel.Top = b.rigidTop(item.Term); sel.Top != nil && !b.TakesNode(sel.Top) {
		for _, a := range item.Args {
			if !b.isBound(a) {
				break
			}
			in.Args = append(in.Args, b.delay(a))
		}
	}
	if last := len(b.picks) - 1; last >= 0 && sel.Top != nil && b.picks[last].top != nil {
		sel.Follows = b.picks[last].top.Rank < sel.Top.Rank
	}
	fail := b.fail
	in = b.generate(in)
	b.picks = append(b.picks, picked{item.Term, sel.Top, in.D, in.S, item.count})
	if known {
		b.fail = fail // there is no other way to match
		return
	}
	element := b.subject.child(b.f, 0, in.D)
	element.switched = sel.Top != nil
	b.match(item.Term, element)
}

// collect matches t against all that is left.
func (b *bagMatcher) collect(t *term.Term) {
	if t.IsVar() && b.f.HasStaticSorts() {
		test := b.instr(bytecode.OpTestRest)
		b.bindPortion(b.f, t, b.subject, *test.Aux.(*bytecode.Selection), test, b.instr(bytecode.OpRest))
		b.find(t).remainder = b.remainder
	} else {
		b.matchOpen(b.f, t, b.subject, b.rest())
	}
}

func (b *bagMatcher) split(item bagItem, later []bagItem, extend bool) {
	p := b.portionFor(b.f, item.Term)
	p.Times, p.Exact, p.Take = item.count, len(later) == 0 && !extend, b.elementSorts(item.Term)
	switch {
	case b.greedy && (len(later) == 0 || item.count > 1):
		p.Order = bytecode.LargestFirst
	case b.greedy:
		p.Order = bytecode.EmptyLast
	}
	for _, other := range later {
		p.Reserve += other.count * b.sureElements(b.f, []*term.Term{other.Term})
	}
	if !extend {
		p.Leave = b.laterSorts(later)
	}
	in := b.generate(instr{Op: bytecode.OpSplit, Symbol: b.f, A: b.rest(), E: b.newReg(), Aux: p, Mode: bytecode.BeingRewritten.When(b.subject.fresh)})
	b.bag = in.E
	b.matchOpen(b.f, item.Term, b.subject, in.D)
}

// laterSorts returns the sorts of the elements that some item can take, or nil for all.
func (b *bagMatcher) laterSorts(later []bagItem) bitset.Set {
	all := bitset.New(len(b.f.Range.Sorts))
	for _, item := range later {
		sorts := b.elementSorts(item.Term)
		if sorts == nil {
			return nil
		}
		all.Union(sorts)
	}
	return all
}

// elementSorts returns the sorts of the elements that the pattern t can take, or nil for all.
func (b *bagMatcher) elementSorts(t *term.Term) bitset.Set {
	if !t.IsVar() || !b.f.HasStaticSorts() {
		return nil
	}
	sorts := layout.Below(t.Sort)
	for whole := range layout.Below(t.Sort).All() {
		sorts.Union(b.f.SortTable().Parts[whole])
	}
	return sorts
}

// A bagTurn says how early an item is matched.
type bagTurn int

const (
	turnKnown      bagTurn = iota // its variables are bound, so it is only looked up
	turnRigid                     // one element, with a top of its own
	turnElement                   // one element that is a variable, or an object that waits for its message
	turnRestricted                // a portion that is repeated, or of one element at the most
	turnNonEmpty                  // a portion that cannot be empty, where any match will do
	turnPortion                   // any other portion
)

func (b *bagMatcher) turnOf(item bagItem, items []bagItem) bagTurn {
	switch {
	case b.isBound(item.Term):
		return turnKnown
	case item.single && !item.IsVar() && !b.followsMessage(item, items):
		return turnRigid
	case item.single:
		return turnElement
	case item.count > 1 || !b.CanBecome(item.Term, b.f.Symbol):
		return turnRestricted
	case b.greedy && !b.CanBeIdentity(item.Term, b.f.Symbol):
		return turnNonEmpty
	}
	return turnPortion
}

// choose returns the item to match next. Among equals it keeps Maude's order, which decides
// what rewrite does: that of the pattern, but a variable of a lower sort goes first.
func (b *bagMatcher) choose(items []bagItem) int {
	best, earliest := 0, b.turnOf(items[0], items)
	for i, item := range items {
		turn := b.turnOf(item, items)
		rivals := turn == earliest && (turn == turnElement || turn == turnNonEmpty) && item.IsVar() && items[best].IsVar()
		if turn < earliest || rivals && item.Sort.Index > items[best].Sort.Index {
			best, earliest = i, turn
		}
	}
	return best
}
