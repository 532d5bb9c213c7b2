package metalevel

// The one walk from a term to its metarepresentation.

import (
	"math/big"
	"strconv"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// upTerm returns the metarepresentation of t.
func (c converter) upTerm(t *term.Term) *term.Term { return c.upWithHole(t, nil) }

// upWithHole is upTerm with [] in place of the subterm at the address hole.
func (c converter) upWithHole(t, hole *term.Term) *term.Term {
	return ascend(c, plain{}, c.metaterms(), t, hole)
}

// ascend returns the metarepresentation of t, with [] in place of hole unless that is zero.
func ascend[Object, Meta comparable](c converter, from reader[Object], to builder[Meta], t, hole Object) Meta {
	c.names.Lock()
	defer c.names.Unlock()
	a := ascent[Object, Meta]{walk: newWalk(c, from, to), hole: hole}
	return a.term(t)
}

// An ascent is the conversion of one term.
type ascent[Object, Meta comparable] struct {
	walk[Object, Meta]
	hole Object
	zero Meta // what the numerals share, once there is one
}

func (a *ascent[Object, Meta]) term(t Object) Meta {
	if t == a.hole {
		return a.to.Import(a.Make("holeSymbol"))
	}
	f := a.from.Top(t)
	if f == nil || f.Arity() == 0 {
		return a.to.Import(a.leafQid(a.from.Export(t)))
	}
	if f.Iter {
		if value, ok := a.from.Natural(t); ok {
			return a.numeral(f, value)
		}
	}
	if image, ok := a.images[t]; ok {
		return image
	}
	if a.depth == stackDepth {
		deeper := *a
		deeper.depth = 0
		return onNewStack(func() Meta { return deeper.term(t) })
	}
	start := a.enter()
	first, end := a.pushArgs(t)
	base := len(*a.built)
	for i := first; i < end; i++ {
		image := a.term((*a.unread)[i])
		*a.built = append(*a.built, image)
	}
	list := (*a.built)[base]
	if end-first > 1 {
		list = a.to.Make(a.metaArg, (*a.built)[base:]...)
	}
	*a.unread, *a.built = (*a.unread)[:first], (*a.built)[:base]
	var count *big.Int
	if f.Iter {
		count = a.from.Count(t)
	}
	return a.leave(start, t, a.apply(operatorName(a.converter, a.to, f, count), list))
}

func (a *ascent[Object, Meta]) numeral(succ *term.Symbol, value int64) Meta {
	if a.zero == *new(Meta) {
		a.zero = a.to.Import(a.leafQid(succ.TermHook("zeroTerm")))
	}
	return a.apply(iteratedName(a.converter, a.to, succ, value), a.zero)
}

// apply returns name[list]. The arguments lie on the walk's stack, so that Go allocates nothing.
func (a *ascent[Object, Meta]) apply(name, list Meta) Meta {
	base := len(*a.built)
	*a.built = append(*a.built, name, list)
	image := a.to.Make(a.metaTerm, (*a.built)[base:]...)
	*a.built = (*a.built)[:base]
	return image
}

// operatorName returns the Qid of f, applied count times unless that is nil. The names must be
// locked, here and below.
func operatorName[Meta comparable](c converter, to builder[Meta], f *term.Symbol, count *big.Int) Meta {
	switch {
	case count == nil:
		return to.Import(c.nameQid(qidKey{symbol: f}))
	case count.IsInt64():
		return iteratedName(c, to, f, count.Int64())
	}
	return to.Import(c.newQid(token.Backquote(f.Name) + "^" + count.String()))
}

// iteratedName returns a name such as 's_^3.
func iteratedName[Meta comparable](c converter, to builder[Meta], f *term.Symbol, count int64) Meta {
	qid := c.nameQid(qidKey{symbol: f, iterated: count > 1})
	if count <= 2 {
		return to.Import(qid)
	}
	twice, _ := qid.Text()
	c.names.text = strconv.AppendInt(append(c.names.text[:0], twice[:len(twice)-1]...), count, 10)
	return to.NewTextLike(qid, c.names.text)
}

// leafQid represents a variable, a literal or a constant.
func (c converter) leafQid(t *term.Term) *term.Term {
	switch {
	case t.IsVar():
		return c.nameQid(qidKey{variable: t.VarName(), sort: t.Sort})
	case t.IsLiteral():
		return c.newQid(literalText(t) + "." + token.Backquote(t.Sort.Name))
	case c.written:
		return c.nameQid(qidKey{symbol: t.Symbol, sort: someSort(t.Sort)})
	}
	return c.nameQid(qidKey{symbol: t.Symbol, sort: t.Sort})
}

// someSort returns s or, for a kind, its first maximal sort.
func someSort(s *term.Sort) *term.Sort { return s.Kind.Sorts[max(s.Index, 1)] }

// nameQid returns the quoted identifier of what key describes.
func (c converter) nameQid(key qidKey) *term.Term {
	hash := 0
	if key.symbol != nil {
		hash = 2 * key.symbol.Index
	}
	if key.iterated {
		hash++
	}
	if key.sort != nil {
		hash += 14*key.sort.Index + 26*key.sort.Kind.Index
	}
	if key.variable != "" {
		hash += int(key.variable[len(key.variable)-1])
	}
	latest := &c.names.latestQids[hash%len(c.names.latestQids)]
	if latest[0].key != key {
		if latest[0], latest[1] = latest[1], latest[0]; latest[0].key != key {
			latest[0].key, latest[0].qid = key, c.findQid(key)
		}
	}
	return latest[0].qid
}

func (c converter) findQid(key qidKey) *term.Term {
	if qid := c.names.qids[key]; qid != nil {
		return qid
	}
	var text string
	switch {
	case key.iterated:
		text = token.Backquote(key.symbol.Name) + "^2"
	case key.sort == nil:
		text = token.Backquote(key.symbol.Name)
	case key.symbol != nil:
		text = token.Backquote(key.symbol.Name) + "." + token.Backquote(key.sort.Name)
	case key.variable != "":
		text = key.variable + ":" + token.Backquote(key.sort.Name)
	default:
		text = token.Backquote(key.sort.Name)
	}
	return remember(c.names.qids, key, c.newQid(text))
}

// literalText returns the token of a float, a string, a quoted identifier or an SMT number.
func literalText(t *term.Term) string {
	if x, ok := t.Float(); ok {
		return token.FormatFloat(x)
	}
	if x, ok := t.SMTNumber(); ok {
		if t.Symbol.SpecialCode() == "integers" {
			return x.Num().String()
		}
		return x.String()
	}
	text, _ := t.Text()
	if t.Symbol.Special() == "StringSymbol" {
		return token.Quote(text)
	}
	return "'" + text
}
