package mixfix

// This file makes the rules that a signature needs before any token is seen.

import (
	"math"
	"slices"

	"github.com/gomaude/gomaude/core/mixfix/internal/earley"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A family has one nonterminal for each kind.
type family int

const (
	terms      family = iota
	variables         // X:S, or a declared one
	arguments         // the rest of f(a, b, c), for an associative f
	sorts             // S, List{S}
	sortLists         // what stands in the brackets of a kind
	qualifiers        // the .S of (t).S
	families
)

// A grammar is the rules of one signature.
type grammar struct {
	sig    *term.Signature
	rules  *earley.Grammar
	kinds  int
	names  map[string]earley.Nonterminal // of phrases
	loaded map[*Syntax]bool
	order  int32 // of the latest rule that is not an operator's
	// bubbly holds the kinds of bubbles. Since a bubble can be anything, a term of such a kind is
	// not taken where any kind would do, nor in parentheses.
	bubbly map[*term.Kind]bool

	ruleBlock []earley.Rule
	bodyBlock []earley.Symbol

	literals   map[token.Class][]*term.Symbol
	structured map[string][]*term.Sort // the sorts of several tokens, by the first
	nullable   map[*term.Kind]*blank   // the kinds that have a term of no tokens
}

// ownPhrases are the phrases that no Syntax defines.
var ownPhrases = [...]string{"term", "sort", "variable", "boolean", "string", "rule-label", "call"}

func newGrammar(sig *term.Signature) *grammar {
	g := &grammar{
		sig: sig, rules: earley.New(len(sig.Sorts)+64, int(families)*len(sig.Kinds)+64),
		kinds: len(sig.Kinds), order: int32(len(sig.Symbols)) * formsPerSymbol,
		names: map[string]earley.Nonterminal{}, loaded: map[*Syntax]bool{},
		bubbly: map[*term.Kind]bool{}, nullable: map[*term.Kind]*blank{},
		literals: map[token.Class][]*term.Symbol{}, structured: map[string][]*term.Sort{},
	}
	g.rules.Nonterminals(int(families) * g.kinds)
	g.rules.Add(&earley.Rule{Head: g.named("token"), Bubble: &earley.Bubble{Min: 1, Max: 1}, Meaning: anyToken{}})
	for _, name := range ownPhrases {
		g.named(name)
	}
	if sig.True != nil {
		g.names["boolean"] = g.of(terms, sig.True.Range)
	}
	for _, f := range sig.Symbols {
		g.addSpecial(f)
	}
	g.spreadBlanks()
	for _, k := range sig.Kinds {
		g.addKind(sig, k)
	}
	for _, s := range sig.Sorts {
		g.addSort(s)
	}
	var syntax term.Syntax
	for i, f := range sig.Symbols {
		if f.Tested != nil {
			break // the sort tests come last
		}
		if i == 0 || f.Polymorph == nil || f.Polymorph != sig.Symbols[i-1].Polymorph {
			syntax = f.Syntax()
		}
		if syntax.Pieces != nil && !g.skips(f) {
			g.addMixfix(f, syntax)
		}
	}
	return g
}

// skips reports whether f is the instance of a polymorphic operator for a kind of bubbles.
func (g *grammar) skips(f *term.Symbol) bool {
	if f.Polymorph == nil {
		return false
	}
	for k := range g.bubbly {
		if f.Polymorph.Instances[k.Index] == f {
			return true
		}
	}
	return false
}

// named returns the nonterminal of a phrase.
func (g *grammar) named(name string) earley.Nonterminal {
	n, ok := g.names[name]
	if !ok {
		n = g.rules.Nonterminals(1)
		g.names[name] = n
	}
	return n
}

func (g *grammar) of(f family, k *term.Kind) earley.Nonterminal {
	return earley.Nonterminal(int(f)*g.kinds + k.Index)
}

func word(text string) earley.Symbol { return earley.Symbol{Word: text} }

func upTo(n earley.Nonterminal, prec int) earley.Symbol {
	return earley.Symbol{N: n, MaxPrec: uint8(prec)}
}

func whole(n earley.Nonterminal) earley.Symbol { return upTo(n, term.MaxPrec) }

// rule returns a rule of precedence 0 that yields to those of operators and to earlier ones.
func (g *grammar) rule(head earley.Nonterminal, meaning any, body ...earley.Symbol) *earley.Rule {
	g.order = min(g.order+1, math.MaxInt32-1)
	return g.newRule(earley.Rule{Head: head, Order: g.order, Meaning: meaning}, body)
}

// newRule returns r with a copy of body. Rules are many and small, so they are cut from blocks.
func (g *grammar) newRule(r earley.Rule, body []earley.Symbol) *earley.Rule {
	const block = 64
	if len(g.ruleBlock) == cap(g.ruleBlock) {
		g.ruleBlock = make([]earley.Rule, 0, block)
	}
	if len(g.bodyBlock)+len(body) > cap(g.bodyBlock) {
		g.bodyBlock = make([]earley.Symbol, 0, max(4*block, len(body)))
	}
	g.bodyBlock = append(g.bodyBlock, body...)
	r.Body = slices.Clip(g.bodyBlock[len(g.bodyBlock)-len(body):])
	g.ruleBlock = append(g.ruleBlock, r)
	return &g.ruleBlock[len(g.ruleBlock)-1]
}

func (g *grammar) add(head earley.Nonterminal, meaning any, body ...earley.Symbol) {
	g.rules.Add(g.rule(head, meaning, body...))
}

// addKind adds what every kind has: parentheses, qualification and sort tests.
func (g *grammar) addKind(sig *term.Signature, k *term.Kind) {
	t, s := g.of(terms, k), whole(g.of(sorts, k))
	list, qualifier, args := g.of(sortLists, k), g.of(qualifiers, k), g.of(arguments, k)
	g.add(g.named("sort"), nil, s)
	g.add(g.named("variable"), nil, whole(g.of(variables, k)))
	g.add(t, firstPart{}, word("("), whole(t), word(")"), whole(qualifier))
	g.add(qualifier, nil, word("."), s)
	g.add(qualifier, nil, word("."), word("["), whole(list), word("]"))
	g.add(list, nil, s)
	g.add(list, nil, s, word(","), whole(list))
	g.add(args, nil, upTo(t, term.ArgumentPrec))
	g.add(args, nil, upTo(t, term.ArgumentPrec), word(","), whole(args))
	if g.bubbly[k] {
		return
	}
	g.add(g.named("term"), nil, whole(t))
	g.add(t, nil, word("("), whole(t), word(")"))
	if sig.True != nil && sig.False != nil {
		g.add(g.of(terms, sig.True.Range), sortTest{}, whole(t), word("::"), s)
	}
}

func (g *grammar) addSort(s *term.Sort) {
	if token.WordLength(s.Name) == len(s.Name) {
		return
	}
	pieces := token.SortPieces(s.Name)
	if len(pieces) == 0 {
		return
	}
	g.structured[pieces[0]] = append(g.structured[pieces[0]], s)
	for _, p := range pieces[1:] {
		g.rules.Mention(p)
	}
}

// The forms of an operator, in order of preference.
const (
	prefixForm = iota
	mixfixForm
	shortForm
	formsPerSymbol
)

func (g *grammar) operatorRule(f *term.Symbol, form int32, body []earley.Symbol) *earley.Rule {
	return g.newRule(earley.Rule{Head: g.of(terms, f.Range), Order: int32(f.Index)*formsPerSymbol + form, Meaning: f}, body)
}

func (g *grammar) addMixfix(f *term.Symbol, syntax term.Syntax) {
	body, arg := make([]earley.Symbol, 0, 16), 0
	for _, p := range syntax.Pieces {
		if p != "_" {
			body = append(body, word(p))
			continue
		}
		body = append(body, upTo(g.of(terms, f.Domain[arg]), min(syntax.Gather[arg], term.MaxPrec)))
		arg++
	}
	r := g.operatorRule(f, mixfixForm, body)
	r.Prec = uint8(min(syntax.Prec, term.MaxPrec))
	g.rules.Add(r)
	for _, short := range g.shortForms(f, r) {
		if g.omitsJoinedBlank(short.Meaning.(*shortened)) {
			// Joining takes a step, and of two readings the one with fewer steps is taken.
			late := g.rule(short.Head, nil, whole(g.rules.Nonterminals(1)))
			late.Prec, short.Head = short.Prec, late.Body[0].N
			g.rules.Add(late)
		}
		g.rules.Add(short)
	}
}

// maxOmitted bounds the number of arguments of one operator that may be empty.
const maxOmitted = 8

// declaresBareObject reports whether an object without attributes is an operator of its own, as it
// is in the original Full Maude.
func (g *grammar) declaresBareObject(object *term.Symbol) bool {
	return g.sig.Lookup("<_:_| >", object.Domain[:2], object.Range) != nil
}

// shortForms returns the variants of f's rule that leave out arguments: the attributes of an
// object, and bubbles that may be empty.
func (g *grammar) shortForms(f *term.Symbol, r *earley.Rule) []*earley.Rule {
	if len(g.nullable) == 0 && f.Special() != "ObjectConstructorSymbol" {
		return nil
	}
	var optional []int
	places := slices.DeleteFunc(slices.Clone(r.Body), func(s earley.Symbol) bool { return s.Word != "" })
	for i, k := range f.Domain {
		if g.mayBeBlank(k, int(places[i].MaxPrec)) || i == 2 && f.Special() == "ObjectConstructorSymbol" && !g.declaresBareObject(f) {
			optional = append(optional, i)
		}
	}
	optional = optional[:min(len(optional), maxOmitted)]
	var forms []*earley.Rule
	for set := 1; set < 1<<len(optional); set++ {
		meaning := &shortened{f, make([]bool, f.Arity())}
		for bit, i := range optional {
			meaning.omitted[i] = set>>bit&1 != 0
		}
		short, arg := g.operatorRule(f, shortForm, nil), 0
		short.Prec, short.Meaning = r.Prec, meaning
		for _, s := range r.Body {
			if s.Word != "" || arg >= f.Arity() || !meaning.omitted[arg] {
				short.Body = append(short.Body, s)
			}
			if s.Word == "" {
				arg++
			}
		}
		if len(short.Body) > 0 {
			forms = append(forms, short)
		}
	}
	// Maude keeps the earlier bubbles short. Of rules that wait for their last part, the latest wins.
	if r.Body[0].Word != "" && r.Body[len(r.Body)-1].Word == "" {
		slices.Reverse(forms)
	}
	return forms
}

// addSpecial notes the classes of tokens that a built-in operator gives a meaning.
func (g *grammar) addSpecial(f *term.Symbol) {
	takes := func(classes ...token.Class) {
		for _, c := range classes {
			g.literals[c] = append(g.literals[c], f)
		}
	}
	switch f.Special() {
	case "SuccSymbol":
		takes(token.Natural)
	case "MinusSymbol":
		takes(token.Negative)
	case "DivisionSymbol":
		takes(token.Rational)
	case "FloatSymbol":
		takes(token.Float)
	case "StringSymbol":
		takes(token.String)
	case "QuotedIdentifierSymbol":
		takes(token.Qid)
	case "SMT_NumberSymbol":
		if f.SpecialCode() == "reals" {
			takes(token.Rational)
		} else {
			takes(token.Zero, token.Natural, token.Negative)
		}
	case "Bubble":
		g.addBubbles(f)
	}
}
