package plan

// Maude's free choices. The language does not say which match comes first, but programs depend on
// it, so the engine follows these rules. They were found by experiment on Maude.
//
// # All matches
//
// This is the order of match, search, strategies, the metalevel and matching conditions.
//
//   - Arguments of free operators vary from the right, but one that decides variables of another is
//     matched before that (NextGoal).
//   - Under a commutative operator, a subpattern goes before a variable (SwapsArguments).
//   - In a bag, the subpatterns take an element each, in their order and in that of the elements.
//     Then so do the variables of one element (CompareTurns). The other variables take portions
//     (ComparePortions), by rising size, and those of one size in colexicographic order. The
//     extension is the last portion, unless the rest has taken under two elements: then it is the
//     first of those that occur once and have no bound.
//   - In a list, the blocks of fixed length are placed first, each from the left. Then each gap
//     between them is divided, the leftmost gap varying slowest. Within a gap the last boundary
//     varies slowest, and each moves from left to right. The extension is the outermost portions.
//   - A single element, where all variables can be the identity, goes to each in turn from the first.
//
// # The first match
//
// An equation, and a rule under rewrite, frewrite or erewrite, stops at one match. A pattern whose
// choice matters to nothing else (IsGreedy) tries one greedy match, and only if that fails goes
// through all of them.
//
//   - In a bag, the more special subpattern goes first (Subsumes). Each variable takes the first
//     element that it can (CompareTurns). Then, from the last back, each takes all that it can,
//     which for a repeated variable is only the elements that divide evenly, unless it is the
//     whole pattern and cannot be the identity. But in a pattern of just two arguments,
//     the first variable that can takes all but one element (Collector).
//   - In a list, the blocks go as far left as they can. In each gap every variable takes as little as
//     it can, but one element rather than none, and the last takes as much as it can. A pattern
//     with extension is greedy only if it always takes two elements.
//
// # Nests
//
// A nest of one associative operator, in a command, a right side or a condition, is reduced as it
// was written, from the inside out (Nested).

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Greed says that only the first match of a left side is asked for. The zero value asks for all.
type Greed struct {
	Statement *module.Statement
	Extended  bool // the left side may match a portion of the subject
}

// Greed returns the Greed of c's left side, if first says that one match is enough.
func (c *Clause) Greed(first bool) Greed {
	if !first {
		return Greed{}
	}
	return Greed{c.Statement, c.Extend() != nil}
}

// A Bound tells whether a variable has a value.
type Bound func(v *term.Term) bool

// with adds some variables.
func (bound Bound) with(vars []*term.Term) Bound {
	return func(v *term.Term) bool { return contains(vars, v) || bound(v) }
}

// all reports whether all the variables of t have values.
func (bound Bound) all(t *term.Term) bool {
	if t.IsVar() {
		return bound(t)
	}
	return !slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !bound.all(a) })
}

func noneBound(*term.Term) bool { return false }

func contains(terms []*term.Term, t *term.Term) bool {
	return slices.ContainsFunc(terms, func(u *term.Term) bool { return term.Equal(t, u) })
}

// IsGreedy reports whether any match of the pattern t, as the arguments of the associative f, is as
// good as another. If so, a variable for which there is a choice occurs in no other place.
func (p *Module) IsGreedy(g Greed, f *term.Symbol, t *term.Term, extend bool, bound Bound) bool {
	if g.Statement == nil || t.Symbol != f || f.LeftID != f.RightID && !f.Comm {
		return false
	}
	lhs := g.Statement.LHS
	var decided []*term.Term
	if !g.Extended {
		decided = slices.DeleteFunc(p.decides(lhs, noneBound), func(v *term.Term) bool { return !bound(v) })
	}
	if !extend {
		decided = append(decided, p.decides(t, Bound(noneBound).with(decided))...)
	}
	isDecided, tested := Bound(noneBound).with(decided), g.Statement.Condition.AppendVars(nil)
	for rest := t.Args; len(rest) > 0; {
		a, copies := rest[0], 1
		if f.Comm {
			copies = term.Multiplicity(rest)
		}
		rest = rest[copies:]
		if !isDecided.all(a) && !p.IsSingle(a, f) && !(a.IsVar() && p.canGrow(a, f)) {
			return false
		}
		for _, v := range term.AppendVars(nil, a) {
			if !isDecided(v) && (contains(tested, v) || occurrences(lhs, v) > copies*occurrences(a, v)) {
				return false
			}
		}
	}
	return true
}

// canGrow reports whether the variable v can take any number of the elements of f that it can take
// one by one, or else one at the most.
func (p *Module) canGrow(v *term.Term, f *term.Symbol) bool {
	return !p.CanBecome(v, f) || f.ResultSort(v.Sort, v.Sort).Leq(v.Sort)
}

func occurrences(t, v *term.Term) (n int) {
	if t.IsVar() && term.Equal(t, v) {
		return 1
	}
	for _, a := range t.Args {
		n += occurrences(a, v)
	}
	return n
}

// decides returns the variables without a value for which matching t leaves no choice.
func (p *Module) decides(t *term.Term, bound Bound) (vars []*term.Term) {
	known := func(v *term.Term) bool { return contains(vars, v) || bound(v) }
	var visit func(t *term.Term)
	visit = func(t *term.Term) {
		if t.IsVar() && !known(t) {
			vars = append(vars, t)
		} else if !t.IsVar() {
			for _, a := range p.placedArguments(t, known) {
				visit(a)
			}
		}
	}
	for before := -1; before < len(vars); {
		before = len(vars)
		visit(t)
	}
	return vars
}

// placedArguments returns arguments of the pattern t that can each match only one part of a subject.
func (p *Module) placedArguments(t *term.Term, bound Bound) []*term.Term {
	f := t.Symbol
	if !f.Assoc && !f.Comm && !p.CanCollapse(t) {
		return t.Args
	}
	if f.Assoc && !f.Comm {
		varies := func(a *term.Term) bool { return !p.IsSingle(a, f) && !bound.all(a) }
		first, end := slices.IndexFunc(t.Args, varies), len(t.Args)
		for end > first+1 && !varies(t.Args[end-1]) {
			end--
		}
		if end == first+1 {
			return t.Args
		}
		return slices.Concat(t.Args[:first], t.Args[end:])
	}
	open := slices.CompactFunc(slices.DeleteFunc(slices.Clone(t.Args), bound.all), term.Equal)
	if len(open) > 1 {
		return nil
	}
	return open
}

// NextGoal returns which of some patterns, each with a subject of its own, to match now.
func (p *Module) NextGoal(patterns []*term.Term, bound Bound) int {
	for i := 1; i < len(patterns); i++ {
		if p.helps(patterns[i], patterns[0], bound) {
			return i
		}
	}
	return 0
}

// helps reports whether more variables are left no choice if t is matched before u than after it.
func (p *Module) helps(t, u *term.Term, bound Bound) bool {
	inTurn := func(first, second *term.Term) int {
		vars := p.decides(first, bound)
		return len(vars) + len(p.decides(second, bound.with(vars)))
	}
	return inTurn(t, u) > inTurn(u, t)
}

// SwapsArguments reports whether the second argument of t, a binary pattern with axioms, is the
// one that tries the first argument of the subject first.
func (p *Module) SwapsArguments(t *term.Term, bound Bound) bool {
	first, second := t.Args[0], t.Args[1]
	return t.Symbol.Comm && (p.helps(second, first, bound) || first.IsVar() && !second.IsVar() && !p.helps(first, second, bound))
}

// A BagItem is an argument of an associative and commutative pattern.
type BagItem struct {
	*term.Term
	Copies  int
	Single  bool // it always matches one element
	Bounded bool // it matches one element at the most
}

// BagItems returns the distinct ones among the arguments of a pattern of f.
func (p *Module) BagItems(f *term.Symbol, args []*term.Term) (items []BagItem) {
	for len(args) > 0 {
		n := term.Multiplicity(args)
		items, args = append(items, BagItem{args[0], n, p.IsSingle(args[0], f), !p.CanBecome(args[0], f)}), args[n:]
	}
	return items
}

// CompareTurns orders the variables of a bag: the more often repeated first, and then subsorts
// before their supersorts. A subpattern that can collapse counts as a variable of its kind.
func CompareTurns(a, b BagItem) int {
	index := func(item BagItem) int {
		if !item.IsVar() {
			return 0
		}
		return item.Sort.Index
	}
	return cmp.Or(b.Copies-a.Copies, index(b)-index(a))
}

// ComparePortions is CompareTurns, but among those repeated as often the bounded ones go first.
func ComparePortions(a, b BagItem) int {
	switch {
	case a.Copies != b.Copies || a.Bounded == b.Bounded:
		return CompareTurns(a, b)
	case a.Bounded:
		return -1
	}
	return 1
}

// Collector returns the variable of a whole pattern that a greedy match first tries to give all but
// one element, or nil.
func (p *Module) Collector(f *term.Symbol, items []BagItem, bound Bound) *term.Term {
	if len(items) != 2 || items[0].Copies > 1 || items[1].Copies > 1 {
		return nil
	}
	i := slices.IndexFunc(items, func(item BagItem) bool { return item.IsVar() && !item.Bounded && !bound(item.Term) })
	if i < 0 || p.CanBeIdentity(items[1-i].Term, f) {
		return nil
	}
	return items[i].Term
}

// Subsumes reports whether, by their shapes and sorts alone, the pattern t matches all that u does.
func Subsumes(t, u *term.Term) bool {
	switch {
	case t.IsVar():
		return u.Sort.Leq(t.Sort)
	case t.Symbol != u.Symbol || len(t.Args) == 0 || t.Symbol.Iter && t.Count().Cmp(u.Count()) != 0:
		return term.Equal(t, u)
	}
	return slices.EqualFunc(t.Args, u.Args, Subsumes)
}
