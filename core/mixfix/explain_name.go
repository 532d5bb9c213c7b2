package mixfix

// This file explains a token that the grammar does not have.

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/gomaude/gomaude/core/mixfix/internal/earley"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/token"
)

func (f *failure) unknownToken() *source.Diagnostic {
	text := f.text(f.Stop)
	if text == "" || f.goal.syntax != nil && f.goal.syntax.NoTerms {
		return nil
	}
	class := token.Classify(text)
	if name := moduleOfLiterals(class); name != "" && len(f.literals[class]) == 0 && !f.isOperator(text) && !f.needs("string") {
		return f.errorf(f.Stop, "unknown-token", "%s has no meaning here; such literals come with the module %s", text, name)
	}
	if f.Stop > 0 && strings.HasSuffix(f.text(f.Stop-1), ":") && len(f.text(f.Stop-1)) > 1 && f.sig.Sort(text) != nil {
		return f.errorf(f.Stop, "extra-blank", "a variable has no blank after its colon: write %s%s", f.text(f.Stop-1), text)
	}
	if f.knows(text) {
		return nil
	}
	if parts := f.split(text); parts != nil {
		return f.errorf(f.Stop, "missing-blank", "%s is read as one name; put in blanks, as in %s", text, strings.Join(parts, " "))
	}
	sort := ""
	switch {
	case class == token.Variable:
		_, sort = token.CutVariable(text)
	case f.text(f.Stop-1) == ")" && text[0] == '.':
		sort = text[1:]
	case f.needsSort() && !f.needsTerm():
		sort = text
	case f.needs("string"):
		return f.errorf(f.Stop, "no-parse", "metadata takes a string in double quotes")
	case f.needs("attribute-list") && !f.needsTerm():
		return f.errorf(f.Stop, "unknown-attribute", "%s is not an attribute of statements%s", text, source.Suggest(text, attributeNames))
	case f.needs("strategy") && !f.needsTerm():
		return f.errorf(f.Stop, "unknown-token", "there is no rule label or strategy %s%s", text, source.Suggest(text, f.strategyNames))
	}
	if sort != "" {
		return f.errorf(f.Stop, "unknown-sort", "there is no sort %s%s", sort, source.Suggest(sort, f.sig.SortNames))
	}
	hint := cmp.Or(f.foreignOperator(text), source.Suggest(text, f.termNames()))
	if first := []rune(text)[0]; hint == "" && unicode.IsUpper(first) && f.text(f.Stop+1) != "(" {
		hint = "; if it is a variable, declare it with var or write " + text + ":Sort"
	}
	return f.errorf(f.Stop, "unknown-token", "there is no operator or variable %s%s", text, hint)
}

// foreignOperator returns a hint if text is what other languages call an operator of the module.
func (f *failure) foreignOperator(text string) string {
	if text == "-" && f.isOperator("sd") {
		return "; natural numbers have only sd, and subtraction comes with the module INT"
	}
	if text == "/" && f.isOperator("quo") {
		return "; integers have quo, and fractions come with the module RAT"
	}
	ours := map[string]string{"!=": "=/=", "/=": "=/=", "<>": "=/=", "&&": "and", "||": "or", "%": "rem", "div": "quo", "**": "^"}[text]
	if ours == "" || !f.isOperator(ours) {
		return ""
	}
	return "; in Maude it is written " + ours
}

// moduleOfLiterals returns the predefined module that gives a meaning to a class of tokens.
func moduleOfLiterals(class token.Class) string {
	switch class {
	case token.Zero, token.Natural:
		return "NAT"
	case token.Negative:
		return "INT"
	case token.Rational:
		return "RAT"
	case token.Float:
		return "FLOAT"
	case token.String:
		return "STRING"
	case token.Qid:
		return "QID"
	}
	return ""
}

func (f *failure) isOperator(text string) bool {
	return slices.Contains(slices.Collect(f.termNames()), text)
}

// needsAny reports whether one of these nonterminals was wanted at Stop.
func (f *failure) needsAny(wanted func(earley.Nonterminal) bool) bool {
	return slices.ContainsFunc(f.Attempts, func(a earley.Attempt) bool {
		s := a.Rule.Body[a.Dot]
		return a.End == f.Stop && s.Word == "" && wanted(s.N)
	})
}

func (f *failure) needs(name string) bool {
	f.mu.Lock()
	phrase, ok := f.names[name]
	f.mu.Unlock()
	return ok && f.needsAny(func(n earley.Nonterminal) bool { return n == phrase })
}

func (f *failure) needsTerm() bool {
	return f.needsAny(func(n earley.Nonterminal) bool { return f.kindOf(terms, n) != nil })
}

func (f *failure) needsSort() bool {
	return f.needsAny(func(n earley.Nonterminal) bool { return f.kindOf(sorts, n) != nil || f.kindOf(sortLists, n) != nil })
}

// split cuts a token into as few known ones as it can, as N+1 into N + 1, or returns nil. It cuts
// only between a letter or digit and another kind of character.
func (f *failure) split(text string) []string {
	const longest = 40
	if len(text) > longest {
		return nil
	}
	inWord := func(c byte) bool {
		return c >= 0x80 || c == '\'' || unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c))
	}
	best := make([][]string, len(text)+1) // for each prefix
	for end := 1; end <= len(text); end++ {
		if end < len(text) && inWord(text[end-1]) == inWord(text[end]) {
			continue
		}
		for start := range end {
			part, shorter := text[start:end], best[end] == nil || len(best[start])+1 < len(best[end])
			// In N-1 the minus is an operator.
			isSign := start > 0 && part[0] == '-' && len(part) > 1 && inWord(part[1])
			if (start == 0 || best[start] != nil) && shorter && !isSign && !strings.HasSuffix(part[1:], ":") && f.knows(part) {
				best[end] = append(slices.Clip(best[start]), part)
			}
		}
	}
	return best[len(text)]
}

func (f *failure) termNames() iter.Seq[string] {
	names := slices.Collect(maps.Keys(f.scope.Variables))
	for _, op := range f.sig.Symbols {
		if op.Tested == nil && !isLiteralHolder(op) {
			names = append(names, token.Pieces(op.Name)...)
		}
	}
	return slices.Values(slices.DeleteFunc(names, func(name string) bool { return name == "_" }))
}

func (f *failure) strategyNames(yield func(string) bool) {
	names := slices.Clone(f.scope.Labels)
	for _, d := range f.scope.Strategies {
		names = append(names, d.Name)
	}
	slices.Values(names)(yield)
}

func attributeNames(yield func(string) bool) {
	for _, r := range attributeSyntax.Rules {
		if name, _, _ := strings.Cut(r.Body, " "); r.Name == "attribute" && !yield(name) {
			return
		}
	}
}

// partOfConstant finds one word of a constant that has several, as "op red green : -> S" declares.
func (f *failure) partOfConstant() *source.Diagnostic {
	for _, i := range [...]int{f.Stop, f.Stop - 1} {
		text := f.text(i)
		if text == "" || f.sig.Named(text) != nil || token.IsSpecial(text[0]) || f.scope.Variables[text] != nil {
			continue
		}
		users := slices.DeleteFunc(slices.Collect(f.sig.OpNames), func(name string) bool { return !slices.Contains(token.Pieces(name), text) })
		if len(users) == 1 && strings.Contains(users[0], " ") && token.Underscores(users[0]) == 0 {
			return f.errorf(i, "part-of-name", "%s is only one word of the operator \"%s\"; several operators are declared with ops", text, users[0])
		}
	}
	return nil
}
