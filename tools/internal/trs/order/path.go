package order

import (
	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// A pathOrder is the weighted path order with partial status (Yamada, Kusakari and Sakabe, 2015),
// after a filtering that may collapse an operator to one argument. Terms compare by weight, then by
// the precedence of their tops, and then by some of their arguments, lexicographically. On the
// trivial algebra it is the lexicographic path order.
type pathOrder struct {
	circuit
	algebra  algebra
	statuses map[*trs.Op]*status
	shared   trs.Table[*trs.Term] // one pointer for equal terms
	compared map[[2]*trs.Term]comparison
}

// A status is what the order makes of one operator.
type status struct {
	rank      sat.Number
	kept      []sat.Lit
	collapsed sat.Lit     // to the one argument that is kept
	places    [][]sat.Lit // places[k][i] says that argument i is the kth to be compared
	filled    []sat.Lit   // filled[k] says that some argument is
}

const (
	rankBits  = 5
	maxPlaces = 4
)

func newPathOrder(c circuit, a algebra) *pathOrder {
	return &pathOrder{circuit: c, algebra: a, statuses: map[*trs.Op]*status{}, compared: map[[2]*trs.Term]comparison{}}
}

func (o *pathOrder) status(f *trs.Op) *status {
	if o.statuses[f] != nil {
		return o.statuses[f]
	}
	st := &status{rank: o.Unknown(rankBits), collapsed: o.Var()}
	for k := range min(f.Arity, maxPlaces) {
		place := o.Unknown(f.Arity)
		o.atMostOne(place)
		st.places, st.filled = append(st.places, place), append(st.filled, o.Or(place...))
		if k > 0 {
			o.Assert(st.filled[k].Not(), st.filled[k-1])
		}
	}
	o.Assert(st.collapsed.Not(), st.has(0))
	o.Assert(st.collapsed.Not(), st.has(1).Not())
	for i := range f.Arity {
		var places []sat.Lit
		for _, place := range st.places {
			places = append(places, place[i])
		}
		o.atMostOne(places)
		st.kept = append(st.kept, o.Or(places...))
		o.algebra.keep(f, i, st.kept[i])
		o.algebra.collapse(f, i, o.And(st.collapsed, st.kept[i]))
	}
	o.statuses[f] = st
	return st
}

// has returns the literal that says that more than k arguments are compared.
func (st *status) has(k int) sat.Lit {
	if k < len(st.filled) {
		return st.filled[k]
	}
	return sat.False
}

func (o *pathOrder) atMostOne(lits []sat.Lit) {
	for i, a := range lits {
		for _, b := range lits[:i] {
			o.Assert(a.Not(), b.Not())
		}
	}
}

func (o *pathOrder) regards(f *trs.Op, i int) sat.Lit {
	return o.Or(o.status(f).kept[i], o.algebra.regards(f, i))
}

func (o *pathOrder) share(t *trs.Term) *trs.Term {
	o.shared.Add(t, t)
	t, _ = o.shared.Get(t)
	return t
}

func (o *pathOrder) compare(s, t *trs.Term) comparison {
	key := [2]*trs.Term{o.share(s), o.share(t)}
	if key[0] == key[1] {
		return comparison{sat.True, sat.False}
	}
	c, known := o.compared[key]
	switch {
	case known:
	case o.isFull():
		return comparison{sat.False, sat.False}
	default:
		c = o.encode(s, t)
		o.compared[key] = c
	}
	return c
}

// cases collects the ways in which one term may be at least another.
type cases struct {
	circuit
	weakly, strictly []sat.Lit
}

func (c *cases) add(when sat.Lit, d comparison) {
	c.weakly, c.strictly = append(c.weakly, c.And(when, d.weakly)), append(c.strictly, c.And(when, d.strictly))
}

func (c *cases) any() comparison { return comparison{c.Or(c.weakly...), c.Or(c.strictly...)} }

func (o *pathOrder) encode(s, t *trs.Term) comparison {
	c := cases{circuit: o.circuit}
	weights := o.algebra.compare(s, t)
	c.add(weights.strictly, comparison{sat.True, sat.True})
	for i, a := range s.Args {
		f, below := o.status(s.Op), o.compare(a, t)
		c.add(f.kept[i], comparison{below.weakly, o.Or(below.strictly, o.And(f.collapsed.Not(), below.weakly))})
	}
	above := []sat.Lit{weights.weakly} // and s is greater than each argument of t that is kept
	for j, b := range t.Args {
		g, d := o.status(t.Op), o.compare(s, b)
		c.add(o.And(g.collapsed, g.kept[j]), d)
		above = append(above, o.Implies(g.kept[j], d.strictly))
	}
	if s.IsVar() || t.IsVar() {
		return c.any()
	}
	f, g := o.status(s.Op), o.status(t.Op)
	proper := o.And(append(above, f.collapsed.Not(), g.collapsed.Not())...)
	if f == g {
		c.add(proper, o.compareArguments(s, t))
	} else {
		c.add(o.And(proper, o.Exceeds(f.rank, g.rank)), comparison{sat.True, sat.True})
		c.add(o.And(proper, o.AtLeast(f.rank, g.rank)), o.compareArguments(s, t))
	}
	return c.any()
}

// compareArguments compares the arguments that are kept. A proper prefix is less.
func (o *pathOrder) compareArguments(s, t *trs.Term) comparison {
	f, g := o.status(s.Op), o.status(t.Op)
	places := min(len(f.places), len(g.places))
	rest := comparison{g.has(places).Not(), o.And(f.has(places), g.has(places).Not())}
	for k := places - 1; k >= 0; k-- {
		// here implies the comparison of the arguments in place k, if both terms have one.
		here := comparison{o.Wish(), o.Wish()}
		for i, a := range s.Args {
			for j, b := range t.Args {
				if f != g || i == j {
					d := o.compare(a, b)
					o.Assert(here.weakly.Not(), f.places[k][i].Not(), g.places[k][j].Not(), d.weakly)
					o.Assert(here.strictly.Not(), f.places[k][i].Not(), g.places[k][j].Not(), d.strictly)
				}
			}
		}
		decides := o.And(f.has(k), o.Or(g.has(k).Not(), here.strictly))
		passes := o.And(f.has(k), here.weakly)
		rest = comparison{
			o.Or(g.has(k).Not(), decides, o.And(passes, rest.weakly)),
			o.Or(decides, o.And(passes, rest.strictly)),
		}
	}
	return rest
}
