package metalevel

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta/hooks"
)

// downTerm returns the term that t represents.
func (c converter) downTerm(t *term.Term) *term.Term {
	c.names.Lock()
	defer c.names.Unlock()
	d := descent{converter: c}
	return d.flatten(d.term(t))
}

// A descent is the conversion of one metaterm, under the lock of the converter's names.
type descent struct {
	converter
	walk
}

// term leaves a nest of one associative operator at the top for flatten, which then takes linear
// time however the nest leans.
func (d *descent) term(t *term.Term) *term.Term {
	if t.Symbol == d.qid {
		return d.leaf(d.qidText(t))
	}
	if t.Symbol != d.metaTerm {
		hooks.Expected("a term", t)
	}
	if image := d.images[t]; image != nil {
		return image
	}
	if d.depth == stackDepth {
		c := d.converter
		return d.note(t, d.onNewStack(func(w walk) *term.Term { return (&descent{c, w}).term(t) }))
	}
	list := t.Args[1:]
	if t.Args[1].Symbol == d.metaArg {
		list = t.Args[1].Args
	}
	args := make([]*term.Term, 0, 8)
	d.depth++
	for _, a := range list {
		args = append(args, d.term(a))
	}
	d.depth--
	return d.note(t, d.apply(d.qidText(t.Args[0]), args))
}

// apply returns the operator that the text of a Qid names on args. It keeps neither.
func (d *descent) apply(text string, args []*term.Term) *term.Term {
	f, digits := d.operator(text, len(args), func(i int) *term.Sort { return args[i].Sort })
	for i, a := range args {
		if a.Symbol != f {
			args[i] = d.flatten(a)
		}
	}
	switch {
	case digits != "" && d.written:
		return term.Stack(f, token.Integer(digits), args[0])
	case digits != "":
		if n, err := strconv.Atoi(digits); err == nil {
			return term.IterateInt(f, n, args[0])
		}
		return term.Iterate(f, token.Integer(digits), args[0])
	case d.written || f.Assoc || f.Free():
		return term.Pack(f, f.SortOn(args), args...)
	}
	return term.Apply(f, slices.Clone(args)...)
}

func (d *descent) flatten(t *term.Term) *term.Term {
	if d.written || t.IsVar() || !t.Symbol.Assoc {
		return t
	}
	return term.Apply(t.Symbol, appendLeaves(make([]*term.Term, 0, len(t.Args)), t)...)
}

func appendLeaves(leaves []*term.Term, t *term.Term) []*term.Term {
	for _, a := range t.Args {
		if a.Symbol == t.Symbol {
			leaves = appendLeaves(leaves, a)
		} else {
			leaves = append(leaves, a)
		}
	}
	return leaves
}

// operator finds what the text of a Qid names on n arguments. digits are those of one such as
// s_^3. The names must be locked, here and below.
func (c converter) operator(text string, n int, sortOf func(int) *term.Sort) (f *term.Symbol, digits string) {
	kindOf := func(i int) *term.Kind { return sortOf(i).Kind }
	if n == 1 {
		if name, digits := token.CutIteration(text); digits != "" {
			if f := findOperator(c.named(name), n, kindOf); f != nil && f.Iter {
				return f, digits
			}
		}
	}
	if f := findOperator(c.named(text), n, kindOf); f != nil {
		return f, ""
	}
	var sorts []string
	for i := range min(n, 10) {
		sorts = append(sorts, sortOf(i).Name)
	}
	hooks.Refuse("there is no operator %s on %s", token.Plain(text), strings.Join(sorts, " "))
	return nil, ""
}

func (c converter) named(text string) []*term.Symbol {
	if candidates, ok := c.names.operators.get(text); ok {
		return candidates
	}
	candidates := c.sig.Named(token.Plain(text))
	if len(candidates) == 0 {
		return nil
	}
	return c.names.operators.put(strings.Clone(text), candidates)
}

// findOperator returns the first candidate that takes n arguments of these kinds, or nil. An
// associative one takes more than two.
func findOperator(candidates []*term.Symbol, n int, kindOf func(int) *term.Kind) *term.Symbol {
	for _, f := range candidates {
		fits := f.Arity() == n || f.Assoc && n > 2
		for i := 0; fits && i < n; i++ {
			fits = kindOf(i) == f.Domain[min(i, f.Arity()-1)]
		}
		if fits {
			return f
		}
	}
	return nil
}

// leaf returns the constant, literal or variable that the text of a Qid names.
func (c converter) leaf(text string) *term.Term {
	if t, ok := c.names.leaves.get(text); ok {
		return t
	}
	text = strings.Clone(text) // it may lie in the caller's heap
	cut := strings.LastIndexAny(text, ".:")
	if cut <= 0 {
		hooks.Refuse("'%s is neither a constant nor a variable", text)
	}
	name, sort := text[:cut], c.sortNamed(text[cut+1:])
	if text[cut] == ':' {
		return c.names.leaves.put(text, c.sig.Var(name, sort))
	}
	if t := c.literal(name, sort.Kind); t != nil {
		return t
	}
	f := c.sig.Lookup(token.Plain(name), nil, sort.Kind)
	if f == nil || isLiteralFamily(f) {
		hooks.Refuse("there is no constant %s of sort %s", token.Plain(name), sort)
	}
	return c.names.leaves.put(text, term.New(f))
}

func isLiteralFamily(f *term.Symbol) bool {
	switch f.Special() {
	case "StringSymbol", "QuotedIdentifierSymbol", "FloatSymbol", "SMT_NumberSymbol":
		return true
	}
	return false
}

// literal returns the literal of kind k that a token spells, or nil.
func (c converter) literal(text string, k *term.Kind) *term.Term {
	class := token.Classify(text)
	if text[0] == '\'' {
		class = token.Qid // whatever else it looks like, as 'X:Nat does
	}
	switch class {
	case token.Qid:
		if f := c.family("QuotedIdentifierSymbol", k); f != nil {
			return term.NewText(f, text[1:])
		}
	case token.String:
		if f := c.family("StringSymbol", k); f != nil {
			return term.NewText(f, token.Unquote(text))
		}
	case token.Float:
		if f := c.family("FloatSymbol", k); f != nil {
			x, _ := token.ParseFloat(text)
			return term.NewFloat(f, x)
		}
	case token.Zero, token.Natural, token.Negative, token.Rational:
		f := c.family("SMT_NumberSymbol", k)
		if f != nil && (class == token.Rational) == (f.SpecialCode() == "reals") {
			if x, ok := new(big.Rat).SetString(text); ok {
				return term.NewSMTNumber(f, x)
			}
		}
	}
	return nil
}

// family returns the operator of kind k that stands for the literals of an id-hook, or nil.
func (c converter) family(hook string, k *term.Kind) *term.Symbol {
	if c.names.families == nil {
		c.names.families = slices.DeleteFunc(slices.Clone(c.sig.Symbols), func(f *term.Symbol) bool { return !isLiteralFamily(f) })
	}
	for _, f := range c.names.families {
		if f.Range == k && f.Special() == hook {
			return f
		}
	}
	return nil
}
