package pretty

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A grammar is what printing needs to know about a signature, worked out on first use.
type grammar struct {
	sig       *term.Signature
	operators []atomic.Pointer[operator] // by Symbol.Index
	// readers counts, for each class of literal, the built-in operators that read it.
	readers func() map[token.Class]int
}

func newGrammar(sig *term.Signature) *grammar {
	g := &grammar{sig: sig, operators: make([]atomic.Pointer[operator], len(sig.Symbols))}
	g.readers = sync.OnceValue(func() map[token.Class]int {
		readers := map[token.Class]int{}
		for _, f := range sig.Symbols {
			for _, class := range literalClasses(f) {
				readers[class]++
			}
		}
		return readers
	})
	return g
}

// literalClasses returns the classes of the tokens that stand for terms of f.
func literalClasses(f *term.Symbol) []token.Class {
	switch f.Special() {
	case "SuccSymbol":
		return []token.Class{token.Natural}
	case "MinusSymbol":
		return []token.Class{token.Negative}
	case "DivisionSymbol":
		return []token.Class{token.Rational}
	case "FloatSymbol":
		return []token.Class{token.Float}
	case "StringSymbol":
		return []token.Class{token.String}
	case "QuotedIdentifierSymbol":
		return []token.Class{token.Qid}
	case "SMT_NumberSymbol":
		if f.SpecialCode() == "reals" {
			return []token.Class{token.Rational}
		}
		return []token.Class{token.Natural, token.Negative, token.Zero}
	}
	return nil
}

// An operator is how one symbol prints.
type operator struct {
	*term.Symbol
	prefix  string      // the name as one token
	literal token.Class // of the tokens that abbreviate its terms, or Word
	zero    *term.Term  // of a successor

	runs                []run // before each argument and after the last; nil without mixfix form
	prec                int
	gather              []int
	openLeft, openRight bool // the form starts, or ends, with an argument

	overloading
	greatest *term.Sort // qualifies a term whose sort is unknown or a kind
}

// overloading says how other operators of the same name and arity relate to one.
type overloading struct {
	any        bool
	sameDomain bool // so only the context tells the two apart
	sameRange  bool // so the context does not tell the kinds of the arguments
}

// A run is the tokens of a mixfix form between two arguments.
type run struct {
	pieces []piece
	text   string // the pieces with their default spacing
}

// A piece is a token with what comes before it. The last one of a run has no token.
type piece struct {
	format     string // a word of the format attribute
	spaced     bool   // a blank comes first, unless the format gives white space
	afterComma bool   // so that a format attribute has to ask for the blank
	token      string
}

func (g *grammar) operator(f *term.Symbol) *operator {
	if f.Index < 0 || f.Index >= len(g.operators) || g.sig.Symbols[f.Index] != f {
		return g.describe(f) // from outside the signature, such as the hole of a context
	}
	op := g.operators[f.Index].Load()
	if op == nil {
		op = g.describe(f)
		g.operators[f.Index].Store(op)
	}
	return op
}

func (g *grammar) describe(f *term.Symbol) *operator {
	op := &operator{Symbol: f, prefix: token.Backquote(f.Name), zero: f.TermHook("zeroTerm")}
	if classes := literalClasses(f); classes != nil {
		op.literal = classes[0]
	}
	if syntax := f.Syntax(); syntax.Pieces != nil {
		op.prec, op.gather = syntax.Prec, syntax.Gather
		op.openLeft, op.openRight = syntax.Pieces[0] == "_", syntax.Pieces[len(syntax.Pieces)-1] == "_"
		op.runs = cutRuns(syntax.Pieces, f.Format)
	}
	switch {
	case f.Tested != nil: // its sort fixes the kind of its argument
	case f.Polymorph != nil:
		op.overloading = polymorphOverloading(f.Polymorph)
	default:
		op.overloading = g.overloading(f, g.sig.Named(f.Name))
		if f.Arity() == 0 && op.literal == token.Word {
			class := token.Classify(op.prefix)
			op.sameDomain = op.sameDomain || g.readers()[class] > 0 || g.looksLikeVariable(op.prefix, class)
		}
	}
	for _, d := range f.Decls {
		if !d.Range.IsKind() && (op.greatest == nil || d.Range.Index < op.greatest.Index) {
			op.greatest = d.Range
		}
	}
	if op.greatest == nil {
		op.greatest = f.Range.Sorts[1]
	}
	return op
}

func (g *grammar) looksLikeVariable(name string, class token.Class) bool {
	if class != token.Variable {
		return false
	}
	_, sort := token.CutVariable(name)
	return g.sig.Sort(token.Plain(sort)) != nil
}

// overloading compares f with the rivals that are written like it.
func (g *grammar) overloading(f *term.Symbol, rivals []*term.Symbol) (o overloading) {
	for _, rival := range rivals {
		if rival == f || rival.Polymorph != nil || !takesAsMany(f, rival) && !takesAsMany(rival, f) {
			continue
		}
		sameDomain := true
		for i := range max(f.Arity(), rival.Arity()) {
			sameDomain = sameDomain && f.Domain[min(i, f.Arity()-1)] == rival.Domain[min(i, rival.Arity()-1)]
		}
		o.any = true
		o.sameDomain = o.sameDomain || sameDomain
		o.sameRange = o.sameRange || rival.Range == f.Range
	}
	return o
}

// takesAsMany reports whether f, flattened if it is associative, can have as many arguments as g.
func takesAsMany(f, g *term.Symbol) bool { return f.Arity() == g.Arity() || f.Assoc && g.Arity() > 2 }

// polymorphOverloading compares an instance of p with the others.
func polymorphOverloading(p *term.Polymorph) overloading {
	o := overloading{any: true, sameDomain: true, sameRange: p.Decl.Range != nil}
	for _, s := range p.Decl.Domain {
		o.sameDomain = o.sameDomain && s != nil
	}
	return o
}

// iterationOverloading is the overloading of a name such as f^2, which is shared by the iter
// operators named f and the ordinary ones that are called f^2.
func (g *grammar) iterationOverloading(f *term.Symbol, name string) overloading {
	var rivals []*term.Symbol
	for _, rival := range g.sig.Named(f.Name) {
		if rival.Iter && rival != f {
			rivals = append(rivals, rival)
		}
	}
	return g.overloading(f, append(rivals, g.sig.Named(name)...))
}

// hasConstant reports whether the user has declared a constant that is spelled like a literal.
func (g *grammar) hasConstant(text string) bool {
	for _, f := range g.sig.Named(text) {
		if f.Arity() == 0 {
			return true
		}
	}
	return false
}

// cutRuns cuts a mixfix form at its arguments, and decides the default spacing: none around a
// bracket or before a comma, and one blank elsewhere.
func cutRuns(form, format []string) []run {
	if len(format) != len(form)+1 {
		format = make([]string, len(form)+1)
	}
	var runs []run
	var current run
	add := func(p piece) {
		current.pieces = append(current.pieces, p)
		if p.spaced {
			current.text += " "
		}
		current.text += p.token
		if p.token == "" {
			runs, current = append(runs, current), run{}
		}
	}
	tight := true
	for i, tok := range form {
		afterComma := i > 0 && form[i-1] == ","
		if tok == "_" {
			add(piece{format: format[i], spaced: !tight, afterComma: afterComma})
			tight = false
			continue
		}
		bracket := len(tok) == 1 && strings.Contains("()[]{}", tok)
		add(piece{format: format[i], spaced: !tight && !bracket && tok != ",", afterComma: afterComma, token: tok})
		tight = bracket
	}
	add(piece{format: format[len(form)]})
	return runs
}
