package metalevel

// The one walk from a term to its metarepresentation.

import (
	"math/big"
	"strconv"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// upTerm returns the metarepresentation of t.
func (c converter) upTerm(t *term.Term) *term.Term {
	if len(t.Args) > 0 {
		return c.upWithHole(t, nil)
	}
	c.names.Lock()
	defer c.names.Unlock()
	return c.leafQid(t)
}

// upWithHole is upTerm with [] in place of the subterm at the address hole.
func (c converter) upWithHole(t, hole *term.Term) *term.Term {
	return ascend(c, plain{}, c.metaterms(), t, hole, nil)
}

// ascend returns the metarepresentation of t, with [] in place of hole unless that is zero. earlier
// may be nil.
func ascend[Object, Meta comparable](c converter, from reader[Object], to builder[Meta], t, hole Object, earlier lastingMemory[Object, Meta]) Meta {
	c.names.Lock()
	defer c.names.Unlock()
	a := ascent[Object, Meta]{walk: newWalk(c, to, earlier), from: from, hole: hole}
	if earlier != nil {
		a.near = earlier.near()
	}
	return a.term(t)
}

// An ascent is the conversion of one term.
type ascent[Object, Meta comparable] struct {
	walk[Object, Meta]
	from reader[Object]
	hole Object
	near nearMemory[Object, Meta] // nil unless the call has several terms that share their parts
	// qids has the latest quoted identifier of each hash, so that a term that repeats one shares it.
	qids [8]struct {
		qid   *term.Term
		image Meta
	}
}

func (a *ascent[Object, Meta]) term(t Object) Meta {
	if t == a.hole {
		return a.to.Import(a.Make("holeSymbol"))
	}
	f := a.from.Top(t)
	if f == nil {
		return a.qid(a.leafQid(a.from.Export(t)))
	}
	names := a.namesOf(f)
	switch {
	case names.isLiteral:
		return a.literal(a.from.Export(t))
	case f.Arity() == 0:
		return a.qid(a.constantQid(f, a.from.Sort(t)))
	case f.Iter:
		if value, ok := a.from.Natural(t); ok {
			return a.numeral(f, names, value)
		}
	}
	if image, ok := a.recall(t); ok {
		return image
	}
	if a.near == nil {
		return a.application(f, t)
	}
	known := a.near.slot(t)
	if known.from != t {
		image := a.application(f, t)
		known.from, known.to = t, image
	}
	return known.to
}

// application takes up a term of f that has arguments.
func (a *ascent[Object, Meta]) application(f *term.Symbol, t Object) Meta {
	if a.depth == stackDepth {
		deeper := *a
		deeper.depth = 0
		return onNewStack(func() Meta { return deeper.application(f, t) })
	}
	first, base := len(*a.unread), len(*a.built)
	*a.unread = a.from.AppendArgs(*a.unread, t)
	end := len(*a.unread)
	weight := a.enter(end - first)
	for i := first; i < end; i++ {
		image := a.term((*a.unread)[i])
		*a.built = append(*a.built, image)
	}
	list := (*a.built)[base]
	if end-first > 1 {
		list = a.to.Make(a.metaArg, (*a.built)[base:]...)
	}
	*a.unread, *a.built = (*a.unread)[:first], (*a.built)[:base]
	if f.Iter {
		return a.leave(weight, t, a.apply(operatorName(a.converter, a.to, f, a.from.Count(t)), list))
	}
	return a.leave(weight, t, a.apply(a.qid(a.namesOf(f).once), list))
}

// qid imports a quoted identifier.
func (a *ascent[Object, Meta]) qid(qid *term.Term) Meta {
	known := &a.qids[qid.Hash()%uint64(len(a.qids))]
	if known.qid != qid {
		known.qid, known.image = qid, a.to.Import(qid)
	}
	return known.image
}

func (a *ascent[Object, Meta]) literal(t *term.Term) Meta { return a.to.Import(a.leafQid(t)) }

func (a *ascent[Object, Meta]) numeral(succ *term.Symbol, names *symbolNames, value int64) Meta {
	a.visited, a.weight = a.visited+1, a.weight+1 // as in a descent, so that both remember the same subterms
	if names.zero == nil {
		names.zero = a.leafQid(succ.TermHook("zeroTerm"))
	}
	return a.apply(iteratedName(a.converter, a.to, names, value), a.qid(names.zero))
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
		return to.Import(c.namesOf(f).once)
	case count.IsInt64():
		return iteratedName(c, to, c.namesOf(f), count.Int64())
	}
	return to.Import(c.newQid(token.Backquote(f.Name) + "^" + count.String()))
}

// iteratedName returns a name such as 's_^3.
func iteratedName[Meta comparable](c converter, to builder[Meta], names *symbolNames, count int64) Meta {
	if count == 1 {
		return to.Import(names.once)
	}
	twice, _ := names.twice.Text()
	c.names.text = strconv.AppendInt(append(c.names.text[:0], twice[:len(twice)-1]...), count, 10)
	return to.NewTextLike(names.twice, c.names.text)
}

// symbolNames are the quoted identifiers that have to do with one operator.
type symbolNames struct {
	isLiteral bool
	once      *term.Term // its name
	twice     *term.Term // as in 's_^2, if it has iter
	zero      *term.Term // of a successor, once a numeral has gone up
	// A constant with the sort that it last had.
	constant *term.Term
	sort     *term.Sort
}

func (c converter) namesOf(f *term.Symbol) *symbolNames {
	if f.Index < len(c.names.symbols) && c.names.symbols[f.Index] != nil {
		return c.names.symbols[f.Index]
	}
	if c.names.symbols == nil {
		c.names.symbols = make([]*symbolNames, len(c.sig.Symbols))
	}
	names := &symbolNames{isLiteral: isLiteralFamily(f)}
	if f.Arity() > 0 {
		names.once = c.newQid(token.Backquote(f.Name))
	}
	if f.Iter {
		names.twice = c.newQid(token.Backquote(f.Name) + "^2")
	}
	c.names.symbols[f.Index] = names
	return names
}

func (c converter) constantQid(f *term.Symbol, sort *term.Sort) *term.Term {
	if c.written {
		sort = someSort(sort)
	}
	names := c.namesOf(f)
	if names.sort != sort {
		names.sort, names.constant = sort, c.newQid(token.Backquote(f.Name)+"."+token.Backquote(sort.Name))
	}
	return names.constant
}

// leafQid represents a variable, a literal or a constant.
func (c converter) leafQid(t *term.Term) *term.Term {
	switch {
	case t.IsVar():
		return c.nameQid(qidKey{variable: t.VarName(), sort: t.Sort})
	case t.IsLiteral():
		return c.newQid(literalText(t) + "." + token.Backquote(t.Sort.Name))
	}
	return c.constantQid(t.Symbol, t.Sort)
}

// someSort returns s or, for a kind, its first maximal sort.
func someSort(s *term.Sort) *term.Sort { return s.Kind.Sorts[max(s.Index, 1)] }

// nameQid returns the quoted identifier of a sort or a variable.
func (c converter) nameQid(key qidKey) *term.Term {
	hash := 7*key.sort.Index + 13*key.sort.Kind.Index
	if key.variable != "" {
		hash += int(key.variable[0]) + 3*int(key.variable[len(key.variable)-1])
	}
	latest := &c.names.latestQids[hash%len(c.names.latestQids)]
	if latest.key != key {
		latest.key, latest.qid = key, c.findQid(key)
	}
	return latest.qid
}

func (c converter) findQid(key qidKey) *term.Term {
	if qid := c.names.qids[key]; qid != nil {
		return qid
	}
	text := token.Backquote(key.sort.Name)
	if key.variable != "" {
		text = key.variable + ":" + text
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
