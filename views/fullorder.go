package views

// The original Full Maude runs a module by way of its metarepresentation, where declarations and
// statements are sets. So it declares operators, and tries statements, in the order of their
// metaterms. A result that the language leaves open depends on that, and programs written for it
// do too, so a parenthesized module gets the same order.

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// inMetatermOrder reports whether the dialect of m, or of a module that it is derived from, has that order.
func inMetatermOrder(m *module.Module) bool {
	switch d := derivationOf(m); d.origin {
	case written:
		return dialect.OfUnit(m.Unit).MetatermOrder
	case summed:
		return slices.ContainsFunc(m.Imports, func(i module.Imported) bool { return inMetatermOrder(i.Module) })
	default:
		return inMetatermOrder(d.base)
	}
}

// orderOperators puts the declared operators in the order of their quoted identifiers.
func orderOperators(b *term.Builder) {
	b.OrderSymbols(func(f *term.Symbol) string { return token.Backquote(f.Name) })
}

// orderStatements puts the statements that have a Rank in its order, before the others. Those are
// mostly the library's, which rely on being tried as they are written.
func orderStatements(flat *module.Flat) {
	for _, list := range [...][]*module.Statement{flat.Memberships, flat.Equations, flat.Rules} {
		var ranked []*module.Statement
		end := len(list)
		for _, s := range slices.Backward(list) {
			if s.Rank != "" {
				ranked = append(ranked, s)
			} else {
				end--
				list[end] = s
			}
		}
		slices.Reverse(ranked)
		slices.SortStableFunc(ranked, compareRanks)
		copy(list, ranked)
	}
}

// compareRanks leaves the right sides until it needs them, since few left sides are the same.
func compareRanks(a, b *module.Statement) int {
	if c := strings.Compare(a.Rank, b.Rank); c != 0 || a.ParsedRHS == nil || b.ParsedRHS == nil {
		return c
	}
	var x, y [maxRank]byte
	return bytes.Compare(appendRank(x[:0], a.ParsedRHS), appendRank(y[:0], b.ParsedRHS))
}

// The tags of the forms of a metaterm, in the order in which META-TERM declares them.
const (
	qidTag byte = iota + 1
	listTag
	applicationTag
)

// maxRank bounds the bytes of the rank of a side. Statements that agree so far stay as they were written.
const maxRank = 512

// rankOf returns a text that orders s, as parsed, as its metarepresentation is ordered:
// unconditional statements first, and then by their left sides.
func rankOf(s *module.Statement) string {
	var room [maxRank]byte
	return string(appendRank(append(room[:0], byte(min(len(s.Condition), 1))), s.LHS))
}

func appendRank(rank []byte, t *term.Term) []byte {
	if len(rank) > maxRank {
		return rank
	}
	switch {
	case t.IsVar():
		rank = appendWord(rank, qidTag, t.VarName(), ":", t.Sort.Name)
	case t.IsLiteral() && t.Symbol.Special() == "QuotedIdentifierSymbol":
		text, _ := t.Text()
		rank = appendWord(rank, qidTag, "'", text, ".", t.Sort.Name)
	case t.IsLiteral():
		rank = appendWord(rank, qidTag, t.String(), ".", t.Sort.Name)
	case len(t.Args) == 0:
		rank = appendWord(rank, qidTag, t.Symbol.Name, ".", t.Sort.Name)
	case t.Symbol.Iter && t.Count().BitLen() > 1:
		rank = appendWord(rank, applicationTag, t.Symbol.Name, "^", t.Count().String())
	default:
		rank = appendWord(rank, applicationTag, t.Symbol.Name)
	}
	if len(t.Args) > 1 {
		rank = binary.BigEndian.AppendUint32(append(rank, listTag), uint32(len(t.Args)))
	}
	for _, a := range t.Args {
		rank = appendRank(rank, a)
	}
	return rank
}

// appendWord appends a tag and the quoted identifier of these pieces.
func appendWord(rank []byte, tag byte, pieces ...string) []byte {
	rank = append(rank, tag)
	for _, piece := range pieces {
		rank = token.AppendBackquoted(rank, piece)
	}
	return append(rank, 0)
}
