package extension

// This file says which sorts are holes, and what is typed for each.

import (
	"math"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

// A hole is a sort whose values are typed as something other than its constructors.
type hole uint8

const (
	noHole hole = iota
	termHole
	variableHole
	conditionHole
	strategyHole
	moduleHole
	expressionHole
	viewHole
	viewExpressionHole
	headerHole
	sortHole
	tokenHole
	tokensHole
	literalHole
)

// needsModule reports whether h is parsed in the current module.
func (h hole) needsModule() bool { return termHole <= h && h <= strategyHole }

// A holeSort is a sort that is a hole.
type holeSort struct {
	name string
	hole
	phrase string // that fills it
	what   string // for messages
	// spelt says that its values may also be typed as its constructors, like those of any sort.
	spelt bool
}

// holeSorts returns each of them before its subsorts.
func holeSorts() []holeSort {
	return []holeSort{
		{"Term", termHole, "term", "a term", false},
		{"GroundTerm", termHole, "term", "a term without variables", true},
		{"Condition", conditionHole, "rule-condition", "a condition", false},
		{"EqCondition", conditionHole, "condition", "a condition", false},
		{"Strategy", strategyHole, "strategy", "a strategy", true},
		{"Module", moduleHole, "module", "a module", false},
		{"StratModule", moduleHole, "module", "a module", true},
		{"SModule", moduleHole, "module", "a functional or system module", true},
		{"FModule", moduleHole, "module", "a functional module", true},
		{"StratTheory", moduleHole, "module", "a theory", true},
		{"STheory", moduleHole, "module", "a functional or system theory", true},
		{"FTheory", moduleHole, "module", "a functional theory", true},
		{"ModuleExpression", expressionHole, "module", "a module expression", false},
		{"View", viewHole, "view", "a view", true},
		{"ViewExpression", viewExpressionHole, "view", "a view", true},
		{"Header", headerHole, "header", "a name with its parameters", true},
		{"QidList", tokensHole, "words", "some tokens", false},
		{"NeQidList", tokensHole, "words", "some tokens", false},
		{"Qid", tokenHole, "word", "one token", false},
		{"Variable", variableHole, "variable", "a variable", false},
		{"Type", sortHole, "type-name", "the name of a sort or a kind", false},
		{"Sort", sortHole, "sort-name", "the name of a sort", false},
		{"Rat", literalHole, "rational", "a rational number", true},
		{"Int", literalHole, "integer", "an integer", true},
		{"Nat", literalHole, "natural", "a natural number", false},
		{"NzNat", literalHole, "natural", "a positive number", true},
		{"Float", literalHole, "float", "a floating-point number", true},
		{"String", literalHole, "text", "a string", false},
		{"Bool", literalHole, "truth", "true or false", true},
	}
}

// A dialect is one way to read the holes of a form. The first that has a parse is taken.
type dialect struct {
	// alike gives the terms of one production one kind, which settles overloaded constants as it
	// does in an equation.
	alike bool
	// lenient takes any word for a literal, any bubble for a module expression, and periods inside
	// a statement. It reads what the others cannot delimit, and lets a hole say what it expected.
	lenient bool
	// spelt reads by their constructors the holes that allow it.
	spelt bool
}

func dialects() []dialect {
	return []dialect{{alike: true}, {}, {lenient: true}, {alike: true, spelt: true}, {spelt: true}}
}

// holeOf returns the zero holeSort for a sort that is typed as its constructors.
func (d dialect) holeOf(sort string) holeSort {
	for _, h := range holeSorts() {
		if h.name == sort && !(h.spelt && d.spelt) {
			return h
		}
	}
	return holeSort{}
}

// holeRules returns the rules for the phrases that fill holes, in a form with these keywords.
func (d dialect) holeRules(reserved []string) []mixfix.Rule {
	balanced := func(open, close string, excluded ...string) *mixfix.Bubble {
		return &mixfix.Bubble{Min: 1, Max: math.MaxInt, Open: open, Close: close, Excluded: excluded}
	}
	one := func(only func(string) bool) *mixfix.Bubble { return &mixfix.Bubble{Min: 1, Max: 1, Only: only} }
	isWord := func(text string) bool { return !token.IsSpecial(text[0]) && !slices.Contains(reserved, text) }
	literal := func(name string, is func(string) bool) mixfix.Rule {
		return mixfix.Rule{Name: name, Tag: "word", Bubble: one(func(text string) bool { return isWord(text) && (d.lenient || is(text)) })}
	}
	of := func(classes ...token.Class) func(string) bool {
		return func(text string) bool { return slices.Contains(classes, token.Classify(text)) }
	}
	rules := []mixfix.Rule{
		{Name: "word", Tag: "word", Bubble: one(isWord)},
		{Name: "words", Tag: "words", Bubble: balanced("(", ")", reserved...)},
		{Name: "in-parentheses", Tag: "words", Bubble: balanced("(", ")")},
		{Name: "in-brackets", Tag: "words", Bubble: balanced("[", "]")},
		{Name: "in-braces", Tag: "words", Bubble: balanced("{", "}")},
		literal("natural", of(token.Zero, token.Natural)),
		literal("integer", of(token.Zero, token.Natural, token.Negative)),
		literal("rational", of(token.Zero, token.Natural, token.Negative, token.Rational)),
		literal("float", of(token.Float)),
		literal("text", of(token.String)),
		literal("truth", func(text string) bool { return text == "true" || text == "false" }),
		{Name: "sort-name", Tag: "sort", Body: "<word>"},
		{Name: "sort-name", Tag: "sort", Body: "<sort-name> { <in-braces> }"},
		{Name: "type-name", Body: "<sort-name>"},
		// Only the extent of the rest is found here: the session parses it.
		{Name: "view", Tag: "view", Body: "<sort-name>"},
		{Name: "header", Tag: "header", Body: "<word>"},
		{Name: "header", Tag: "header", Body: "<word> { <in-braces> }"},
		{Name: "declaration", Tag: "declaration", Body: "<declaration-keyword> <up-to-period>"},
		{Name: "declaration-keyword", Tag: "word", Bubble: one(lexer.IsDeclaration)},
		{Name: "up-to-period", Body: "<no-period> ."},
		{Name: "no-period", Tag: "words", Bubble: balanced("(", ")", ".")},
	}
	if d.lenient {
		continues := func(text string) bool { return !lexer.IsDeclaration(text) && !slices.Contains(reserved, text) }
		return append(rules,
			mixfix.Rule{Name: "module", Tag: "module", Bubble: balanced("(", ")", reserved...)},
			mixfix.Rule{Name: "type-name", Tag: "sort", Body: "[ <in-brackets> ]"},
			mixfix.Rule{Name: "up-to-period", Body: "<up-to-period> <no-keyword> ."},
			mixfix.Rule{Name: "up-to-period", Body: "<up-to-period> <no-keyword> <no-period> ."},
			mixfix.Rule{Name: "no-keyword", Tag: "word", Bubble: one(continues)},
		)
	}
	rules = append(rules, mixfix.Rule{Name: "module", Tag: "module", Body: "<summand>"}, mixfix.Rule{Name: "module", Tag: "module", Body: "<module> + <summand>"})
	for body := range strings.SplitSeq("<word>; <word> [ <in-brackets> ]; ( <in-parentheses> ); <summand> { <in-braces> }; <summand> * ( <in-parentheses> )", "; ") {
		rules = append(rules, mixfix.Rule{Name: "summand", Body: body})
	}
	return rules
}
