package views

// This file checks the attributes of a declaration. One that makes no sense is dropped with a
// warning, as in Maude.

import (
	"slices"
	"strconv"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

func checkAttributes(name string, d *term.Declaration, attrs *term.Attributes, report source.Reporter) {
	arity := len(d.Domain)
	checkSyntax(name, arity, attrs, d.Pos, report)
	checkAxioms(name, d, attrs, report)
	outside := func(least int) func(int) bool { return func(i int) bool { return i < least || i > arity } }
	if slices.ContainsFunc(attrs.Frozen, outside(1)) || attrs.Frozen != nil && arity == 0 {
		report.Warnf(d.Pos, "bad-attribute", "frozen names an argument that %s does not have, so it is ignored", name)
		attrs.Frozen = nil
	}
	if slices.ContainsFunc(attrs.Strategy, outside(0)) {
		report.Advisef(d.Pos, "bad-attribute", "the strategy of %s names an argument that it does not have", name)
	}
	if slices.ContainsFunc(attrs.Poly, outside(0)) {
		report.Warnf(d.Pos, "bad-attribute", "poly names an argument that %s does not have", name)
	}
	if attrs.Object && arity == 0 {
		report.Warnf(d.Pos, "bad-attribute", "object %s has no argument for its name", name)
		attrs.Object = false
	}
	if attrs.Config && !(attrs.Assoc && attrs.Comm) {
		report.Warnf(d.Pos, "bad-attribute", "config on %s needs assoc and comm", name)
		attrs.Config = false
	}
	if attrs.PConst && arity > 0 {
		report.Warnf(d.Pos, "bad-attribute", "pconst is for constants, and %s has arguments", name)
		attrs.PConst = false
	}
}

func checkSyntax(name string, arity int, attrs *term.Attributes, pos source.Pos, report source.Reporter) {
	warn := func(format string, args ...any) { report.Warnf(pos, "bad-attribute", format, args...) }
	pieces := len(token.Pieces(name))
	switch underscores := token.Underscores(name); {
	case underscores > 0 && underscores != arity:
		report.Warnf(pos, "bad-underscores", "%s has %s and %s, so it has only a prefix form", name, count(underscores, "underscore"), count(arity, "argument"))
		attrs.HasPrec, attrs.Prec, attrs.Gather, attrs.Format = false, 0, "", nil
	case underscores == arity && !token.Balanced(name):
		report.Warnf(pos, "bad-parentheses", "the parentheses of %s do not pair up, so it has only a prefix form", token.Backquote(name))
		attrs.HasPrec, attrs.Prec, attrs.Gather, attrs.Format = false, 0, "", nil
	case underscores == 0 && (arity > 0 || pieces == 1):
		if attrs.HasPrec || attrs.Gather != "" {
			warn("%s has no mixfix form, so its prec and gather are ignored", name)
		}
		attrs.HasPrec, attrs.Prec, attrs.Gather = false, 0, ""
		pieces = 1
	}
	if attrs.HasPrec && (attrs.Prec < 0 || attrs.Prec > term.MaxPrec) {
		warn("the precedence of %s is not between 0 and %d, so it is ignored", name, term.MaxPrec)
		attrs.HasPrec, attrs.Prec = false, 0
	}
	if attrs.Gather != "" && len(attrs.Gather) != arity {
		warn("gather has %s and %s has %s, so it is ignored", count(len(attrs.Gather), "item"), name, count(arity, "argument"))
		attrs.Gather = ""
	}
	if attrs.Format != nil && len(attrs.Format) != pieces+1 {
		warn("format has %s and %s needs %d, so it is ignored", count(len(attrs.Format), "item"), name, pieces+1)
		attrs.Format = nil
	}
}

func checkAxioms(name string, d *term.Declaration, attrs *term.Attributes, report source.Reporter) {
	// Places count from 1 and 0 is the range. All polymorphic places have the same kind.
	kind := func(place int) *term.Kind {
		s := d.Range
		if place > 0 {
			s = d.Domain[place-1]
		}
		if s == nil {
			return nil
		}
		return s.Kind
	}
	require := func(flag *bool, attribute string, arity int, places ...int) {
		switch {
		case !*flag:
			return
		case len(d.Domain) != arity:
			report.Warnf(d.Pos, "bad-axiom", "%s needs %s and %s has %d, so it is ignored", attribute, count(arity, "argument"), name, len(d.Domain))
		case slices.ContainsFunc(places, func(place int) bool { return kind(place) != kind(places[0]) }):
			report.Warnf(d.Pos, "bad-axiom", "%s is ignored on %s, because it would equate terms of different kinds", attribute, name)
		default:
			return
		}
		*flag = false
	}
	require(&attrs.Iter, "iter", 1, 0, 1)
	require(&attrs.Assoc, "assoc", 2, 0, 1, 2)
	require(&attrs.Comm, "comm", 2, 1, 2)
	require(&attrs.LeftID, "a left identity", 2, 0, 2)
	require(&attrs.RightID, "a right identity", 2, 0, 1)
	require(&attrs.Idem, "idem", 2, 0, 1, 2)
	if attrs.Assoc && attrs.Idem {
		report.Advisef(d.Pos, "bad-axiom", "idem has no effect on the associative %s: use an equation", name)
	}
}

// normalizeAttributes spells out what the attributes of an operator imply.
func normalizeAttributes(arity int, attrs *term.Attributes) {
	if attrs.Comm && (attrs.LeftID || attrs.RightID) {
		attrs.LeftID, attrs.RightID = true, true
	}
	permutes := attrs.Assoc || attrs.Comm
	switch {
	case len(attrs.Frozen) == 0:
		attrs.Frozen = nil
	case permutes:
		attrs.Frozen = allArguments(arity)
	default:
		attrs.Frozen = slices.Compact(slices.Sorted(slices.Values(attrs.Frozen)))
	}
	if attrs.Strategy != nil {
		attrs.Strategy = normalStrategy(attrs.Strategy, arity, permutes)
	}
}

// normalStrategy returns a strategy that visits no argument twice and ends at the top. Arguments
// that can change places are evaluated together.
func normalStrategy(written []int, arity int, permutes bool) []int {
	var steps []int
	for _, i := range written {
		if i == 0 && (len(steps) == 0 || steps[len(steps)-1] != 0) || i > 0 && i <= arity && !slices.Contains(steps, i) {
			steps = append(steps, i)
		}
	}
	if len(steps) == 0 || steps[len(steps)-1] != 0 {
		steps = append(steps, 0)
	}
	switch {
	case !permutes || len(steps) == 1:
		return steps
	case steps[0] == 0:
		return []int{0, 1, 2, 0}
	}
	return []int{1, 2, 0}
}

// count returns "1 noun" or "n nouns".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func allArguments(arity int) []int {
	all := make([]int, arity)
	for i := range all {
		all[i] = i + 1
	}
	return all
}

func sameAxioms(a, b *term.Attributes) bool {
	return a.Assoc == b.Assoc && a.Comm == b.Comm && a.Idem == b.Idem && a.LeftID == b.LeftID && a.RightID == b.RightID
}

// compatible reports whether two declarations can be of one operator. Like Maude, it only asks
// that both give a precedence, a gathering or a format, or neither.
func compatible(a, b *term.Attributes) bool {
	special := func(attrs *term.Attributes) string {
		if len(attrs.IDHooks) == 0 {
			return ""
		}
		return attrs.IDHooks[0].Name
	}
	return sameAxioms(a, b) && a.Iter == b.Iter && a.Memo == b.Memo && special(a) == special(b) &&
		slices.Equal(a.Strategy, b.Strategy) && slices.Equal(a.Frozen, b.Frozen) &&
		a.HasPrec == b.HasPrec && (a.Gather == "") == (b.Gather == "") && (len(a.Format) == 0) == (len(b.Format) == 0)
}

// checkAmbiguity warns if the new operator f makes terms ambiguous by the kinds of their arguments.
func checkAmbiguity(sig *term.Signature, f *term.Symbol, report source.Reporter) {
	flattens := func(assoc, long *term.Symbol) bool {
		return assoc.Assoc && long.Arity() > 2 && !slices.ContainsFunc(long.Domain, func(k *term.Kind) bool { return k != assoc.Range })
	}
	for _, g := range sig.Named(f.Name) {
		switch pos := f.Decls[0].Pos; {
		case g == f:
		case f.Arity() > 0 && slices.Equal(f.Domain, g.Domain):
			report.Warnf(pos, "range-clash", "%s is also declared%s on the same kinds, with a result of another kind", f.Name, where(g.Decls[0].Pos))
		case flattens(f, g) || flattens(g, f):
			report.Warnf(pos, "arity-clash", "%s clashes with its declaration%s, because an associative operator takes any number of arguments", f.Name, where(g.Decls[0].Pos))
		}
	}
}
