package compile

// Patterns of associative and commutative operators. What is known already is looked up; then each
// subpattern picks an element, by binary search where its leading arguments are known; and the
// variables split the rest. No bag is built for what has only been picked. The order is that of
// plan/choice.go.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

type bagTheory struct{ associative }

func (bagTheory) match(c *compiler, f *symbol, g goal) {
	c.matchBag(f, g, false)
}

func (bagTheory) matchPortion(c *compiler, f *symbol, g goal) *extension {
	return c.matchBag(f, g, true)
}

func (bagTheory) surround(c *compiler, x *extension, args []reg, tail bool) reg {
	return c.apply(x.symbol, append(args, x.parts[0]), 0, tail)
}

type bagItem = plan.BagItem

// A bagMatcher compiles one pattern.
type bagMatcher struct {
	*compiler
	remainder
	subject   subject
	whole     reg
	sure      int        // the elements that every match takes
	taken     int        // the copies of the items that have been looked up or picked
	greedy    bool       // a greedy match is still to be tried
	collector *term.Term // the variable to which that first gives all but one element, or nil
}

func (c *compiler) matchBag(f *symbol, g goal, extend bool) *extension {
	patterns, whole := elementPatterns(f, g.pattern), c.open(f, g.subject, extend)
	items := c.BagItems(f.Symbol, patterns)
	b := bagMatcher{compiler: c, remainder: remainder{f: f, bag: whole, fresh: g.fresh}, subject: g.subject, whole: whole, sure: c.sureElements(f, patterns)}
	b.greedy = (extend || slices.ContainsFunc(patterns, (*term.Term).IsVar)) && c.IsGreedy(c.greed, f.Symbol, g.pattern, extend, c.isBound)
	b.collector = c.Collector(f.Symbol, items, c.isBound)
	b.testPresent(items)
	return b.matchItems(items, extend)
}

func (b bagMatcher) matchItems(items []bagItem, extend bool) (x *extension) {
	items = slices.Clone(items)
	for len(items) > 0 {
		i := b.choose(items)
		item := items[i]
		if deals := b.deals(items, extend); deals != nil {
			return b.matchGreedily(deals, items, extend)
		}
		if item.Single || b.isBound(item.Term) {
			b.taken += item.Copies
		} else if extend && b.taken < 2 && item.Copies == 1 && !item.Bounded {
			x, extend = b.splitExtension(items), false
		}
		items = slices.Delete(items, i, i+1)
		switch {
		case item.Single:
			b.pick(item)
		case b.isBound(item.Term):
			b.bag = b.attempt(instr{Op: bytecode.OpSubtract, Symbol: b.f, A: b.rest(), B: b.delay(item.Term), K: ref(item.Copies), Mode: bytecode.BeingRewritten.When(b.fresh)})
		case len(items) == 0 && !extend && item.Copies == 1:
			b.collect(item.Term)
			return x
		default:
			b.split(item, items, extend)
		}
	}
	if !extend {
		b.test(b.instr(bytecode.OpTestRest))
		return x
	}
	if b.sure < 2 {
		b.test(instr{Op: bytecode.OpTestPortion, A: b.whole, B: b.rest()})
	}
	return &extension{symbol: b.f, remainder: b.remainder, pending: func() []reg { return []reg{b.rest()} }}
}

// A deal is one greedy way to give out the elements that are left.
type deal struct {
	items []bagItem // in their turns
	// collects says that the last takes all that is left when the others have one element each.
	collects bool
}

// deals returns the greedy matches to try now. There are none if there is no choice, or while the
// next item is to be picked, since that takes its first element anyway.
func (b *bagMatcher) deals(items []bagItem, extend bool) (deals []deal) {
	if !b.greedy || len(items) == 1 && !extend || slices.ContainsFunc(items, func(item bagItem) bool { return !item.IsVar() || b.isBound(item.Term) }) {
		return nil
	}
	turns := slices.SortedStableFunc(slices.Values(items), plan.CompareTurns)
	if turns[0].Single {
		return nil
	}
	i := slices.IndexFunc(items, func(item bagItem) bool { return item.Term == b.collector })
	if i >= 0 && (len(items) > 1 || !b.isPure(b.collector)) { // or else the two deals are the same
		deals = append(deals, deal{append(slices.Delete(slices.Clone(items), i, i+1), items[i]), true})
	}
	return append(deals, deal{items: turns})
}

// isPure reports whether a bag has the sort of the variable v only if all its elements do.
func (b *bagMatcher) isPure(v *term.Term) bool {
	sorts := elementSorts(b.f, v)
	return sorts != nil && sorts.SubsetOf(layout.Below(v.Sort))
}

// matchGreedily matches the variables that are left by the first deal that succeeds, or else as any
// match would.
func (b bagMatcher) matchGreedily(deals []deal, items []bagItem, extend bool) *extension {
	b.rest()
	b.greedy = false
	var ways []way
	for _, d := range deals {
		ways = append(ways, func() []reg {
			if rest := b.deal(d, extend); extend {
				return []reg{rest}
			}
			return nil
		})
	}
	ways = append(ways, func() []reg {
		if x := b.matchItems(items, extend); extend {
			return x.materialize()
		}
		return nil
	})
	vars := make([]*term.Term, len(items))
	for i, item := range items {
		vars[i] = item.Term
	}
	if !extend {
		b.firstOf(vars, 0, ways...)
		return nil
	}
	rest := b.firstOf(vars, 1, ways...)
	return &extension{symbol: b.f, pending: func() []reg { return rest }}
}

// deal binds the variables of d, and returns the bag that is left over.
func (b *bagMatcher) deal(d deal, extend bool) reg {
	hands := make(bytecode.Hands, len(d.items))
	for i, item := range d.items {
		hands[i] = *b.portionFor(b.f, item.Term)
		hands[i].Times, hands[i].Take = item.Copies, layout.Below(item.Sort)
		hands[i].Exact = b.taken > 0 || len(d.items) > 1 || hands[i].Least == 0
		if d.collects && item.Term == b.collector {
			hands[i].Take = nil
		} else if d.collects {
			hands[i].Most = 1
		}
	}
	rest := b.newReg()
	cells := b.attempt(instr{Op: bytecode.OpDeal, Symbol: b.f, A: b.bag, E: rest, Aux: hands, Mode: bytecode.BeingRewritten.When(b.fresh)})
	if !extend {
		b.test(instr{Op: bytecode.OpTestEmpty, A: rest})
	}
	if extend && b.sure < 2 {
		b.test(instr{Op: bytecode.OpTestPortion, A: b.whole, B: rest})
	}
	for _, item := range d.items {
		b.matchOpen(b.f, item.Term, b.subject, b.produce(instr{Op: bytecode.OpLoad, A: cells, K: 1}))
		cells = b.produce(instr{Op: bytecode.OpLoad, A: cells, K: 2})
	}
	return rest
}

// splitExtension chooses the extension before the variables that are left. A match must leave at
// least two elements out of it.
func (b *bagMatcher) splitExtension(later []bagItem) *extension {
	p := &bytecode.Portion{Most: -1, Times: 1, Leave: b.laterSorts(later)}
	in := b.generate(instr{Op: bytecode.OpSplit, Symbol: b.f, A: b.rest(), E: b.newReg(), Aux: p, Mode: bytecode.BeingRewritten.When(b.fresh)})
	b.bag = in.E
	b.test(instr{Op: bytecode.OpTestPortion, A: b.whole, B: in.D})
	return &extension{symbol: b.f, pending: func() []reg { return []reg{in.D} }}
}

// testPresent fails early where a later subpattern would fail for every choice of an earlier one.
func (b *bagMatcher) testPresent(items []bagItem) {
	if slices.ContainsFunc(items, func(item bagItem) bool { return item.Copies > 1 && !b.CanBeIdentity(item.Term, b.f.Symbol) }) {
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
		return other.Single && layout.IsMessage(other.Symbol) && !layout.IsObject(other.Symbol) && other.Symbol.Free() && term.Equal(other.Args[0], item.Args[0])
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
	sel.Count = item.Copies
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
	b.picks = append(b.picks, picked{item.Term, sel.Top, in.D, in.S, item.Copies})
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
	p.Times, p.Exact, p.Take = item.Copies, len(later) == 0 && !extend, elementSorts(b.f, item.Term)
	for _, other := range later {
		p.Reserve += other.Copies * b.sureElements(b.f, []*term.Term{other.Term})
	}
	if !extend {
		p.Leave = b.laterSorts(later)
	}
	in := instr{Op: bytecode.OpSplit, Symbol: b.f, A: b.rest(), E: b.newReg(), Aux: p, Mode: bytecode.BeingRewritten.When(b.fresh)}
	if b.sure == 0 {
		in.B = b.whole
	}
	in = b.generate(in)
	b.bag = in.E
	b.matchOpen(b.f, item.Term, b.subject, in.D)
}

// laterSorts returns the sorts of the elements that some item can take, or nil for all.
func (b *bagMatcher) laterSorts(later []bagItem) bitset.Set {
	all := bitset.New(len(b.f.Range.Sorts))
	for _, item := range later {
		sorts := elementSorts(b.f, item.Term)
		if sorts == nil {
			return nil
		}
		all.Union(sorts)
	}
	return all
}

// A bagTurn says how early an item is matched.
type bagTurn int

const (
	turnKnown   bagTurn = iota // its variables are bound, so it is only looked up
	turnRigid                  // one element, with a top of its own
	turnWaiting                // such an element that waits for another
	turnElement                // one element that is a variable
	turnPortion                // any number of elements
)

func (b *bagMatcher) turnOf(item bagItem, items []bagItem) bagTurn {
	isMoreSpecial := func(other bagItem) bool {
		return other.Symbol == item.Symbol && other.Single && plan.Subsumes(item.Term, other.Term) && !plan.Subsumes(other.Term, item.Term)
	}
	switch {
	case b.isBound(item.Term):
		return turnKnown
	case !item.Single:
		return turnPortion
	case item.IsVar():
		return turnElement
	case b.followsMessage(item, items), b.greedy && slices.ContainsFunc(items, isMoreSpecial):
		return turnWaiting
	}
	return turnRigid
}

// choose returns the item to match next. Among equals that is the first of the pattern.
func (b *bagMatcher) choose(items []bagItem) int {
	best, earliest := 0, b.turnOf(items[0], items)
	for i, item := range items {
		turn := b.turnOf(item, items)
		if turn < earliest || turn == earliest && turn >= turnElement && plan.ComparePortions(item, items[best]) < 0 {
			best, earliest = i, turn
		}
	}
	return best
}
