package metalevel

import (
	"math/big"
	"strconv"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta"
)

// upTerm returns the metarepresentation of t.
func (c converter) upTerm(t *term.Term) *term.Term { return c.upWithHole(t, nil) }

// upContext returns the Context around the portion that a match covers.
func (c converter) upContext(m *meta.Match) *term.Term {
	hole := new(term.Term) // a copy of the portion, told from it by its address
	*hole = *m.Portion
	return c.upWithHole(m.Context(hole), hole)
}

// upWithHole is upTerm with [] in place of the subterm at the address hole.
func (c converter) upWithHole(t, hole *term.Term) *term.Term {
	c.names.Lock()
	defer c.names.Unlock()
	a := ascent{converter: c, hole: hole}
	return a.term(t)
}

// An ascent is the conversion of one term, under the lock of the converter's names.
type ascent struct {
	converter
	walk
	hole *term.Term
}

func (a *ascent) term(t *term.Term) *term.Term {
	switch {
	case t == a.hole:
		return a.Make("holeSymbol")
	case len(t.Args) == 0:
		return a.leafQid(t)
	}
	if image := a.images[t]; image != nil {
		return image
	}
	if a.depth == stackDepth {
		c, hole := a.converter, a.hole
		return a.note(t, a.onNewStack(func(w walk) *term.Term { return (&ascent{c, w, hole}).term(t) }))
	}
	name := a.nameQid(qidKey{symbol: t.Symbol})
	if isIterated(t) {
		name = a.iteratedQid(t.Symbol, t.Count())
	}
	args := make([]*term.Term, 0, 8)
	a.depth++
	for _, arg := range t.Args {
		args = append(args, a.term(arg))
	}
	a.depth--
	list := args[0]
	if len(args) > 1 {
		sort := list.Sort
		for _, arg := range args[1:] {
			sort = a.argSorts.of(sort, arg.Sort)
		}
		list = term.Pack(a.metaArg, sort, args...)
	}
	return a.note(t, term.Pack(a.metaTerm, a.termSorts.of(name.Sort, list.Sort), name, list))
}

// leafQid represents a variable, a literal or a constant. The names must be locked.
func (c converter) leafQid(t *term.Term) *term.Term {
	switch {
	case t.IsVar():
		return c.nameQid(qidKey{variable: t.VarName(), sort: t.Sort})
	case t.IsLiteral():
		return c.newQid(literalText(t) + "." + token.Backquote(t.Sort.Name))
	}
	return c.nameQid(qidKey{symbol: t.Symbol, sort: t.Sort})
}

// iteratedQid returns a name such as 's_^3. The names must be locked.
func (c converter) iteratedQid(f *term.Symbol, count *big.Int) *term.Term {
	text := append(append(c.names.text[:0], c.qidText(c.nameQid(qidKey{symbol: f}))...), '^')
	if count.IsInt64() {
		c.names.text = strconv.AppendInt(text, count.Int64(), 10)
	} else {
		c.names.text = count.Append(text, 10)
	}
	return c.newQid(string(c.names.text))
}

func isIterated(t *term.Term) bool { return t.Symbol.Iter && t.Count().BitLen() > 1 }

// A sortTable remembers the sorts of a binary operator with many declarations. It is safe for
// concurrent use.
type sortTable struct {
	op      *term.Symbol
	results []atomic.Pointer[term.Sort]
}

func newSortTable(op *term.Symbol) sortTable {
	return sortTable{op, make([]atomic.Pointer[term.Sort], len(op.Domain[0].Sorts)*len(op.Domain[1].Sorts))}
}

func (t sortTable) of(left, right *term.Sort) *term.Sort {
	cell := &t.results[left.Index*len(right.Kind.Sorts)+right.Index]
	if cell.Load() == nil {
		cell.Store(t.op.ResultSort(left, right))
	}
	return cell.Load()
}

// nameQid returns the quoted identifier of what key describes. The names must be locked.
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
