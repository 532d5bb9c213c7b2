package grammar

// This file reads the mixfix module expressions that extensions add, and folds each into the form
// NAME[a, b] that the fixed grammar has. It never goes back, so an expression has one reading:
//
//   - A form binds more tightly than +, and forms that follow an operand apply from left to right.
//   - An operand at the end of a form takes the arguments and renamings after it, and no more.
//   - Of the forms that start alike, one whose keyword comes next wins, and then the longest.
//
// Two operands never stand side by side in the fixed grammar, so a form changes the meaning of no
// expression that was right without it.

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

// folded starts the name of a form that has been folded. No token starts with it.
const folded = " "

// A form is the pieces of a name, with "_" for each operand.
type form []string

// at returns a piece, or "" past the end.
func (f form) at(i int) string {
	if i < len(f) {
		return f[i]
	}
	return ""
}

// A folder leaves what it does not understand, outside a form, for the fixed grammar to report.
type folder struct {
	direct
	forms []form
	err   error
}

func (g *Grammar) folder(tokens []token.Token) *folder {
	return &folder{direct: direct{tokens: tokens}, forms: convert(g.Forms, func(name string) form { return token.Pieces(name) })}
}

func parseFolded[T any](r rule[T], fold func([]token.Token) ([]token.Token, error), tokens []token.Token) (*T, error) {
	tokens, err := fold(tokens)
	if err != nil {
		return nil, err
	}
	return r.parse(tokens)
}

// foldExpr folds the module expression that tokens are.
func (g *Grammar) foldExpr(tokens []token.Token) ([]token.Token, error) {
	if len(g.Forms) == 0 {
		return tokens, nil
	}
	f := g.folder(tokens)
	sum := f.sum(nil)
	return append(sum, tokens[f.next:]...), f.err
}

// foldHeader folds the module expressions in the heading of a module or a view.
func (g *Grammar) foldHeader(tokens []token.Token) ([]token.Token, error) {
	if len(g.Forms) == 0 {
		return tokens, nil
	}
	f := g.folder(tokens)
	var all []token.Token
	for f.next < len(tokens) && f.err == nil {
		t := f.take()
		switch all = append(all, t); {
		case len(all) <= 2: // the keyword and the name
		case t.Text == "from":
			all = append(all, f.sum([]string{"to"})...)
		case t.Text == "to" || t.Text == "::":
			all = append(all, f.sum(nil)...)
		}
	}
	return all, f.err
}

// sum reads an expression that ends, at the latest, at one of the awaited keywords.
func (f *folder) sum(awaited []string) []token.Token {
	all := f.summand(awaited)
	for f.peek(0) == "+" {
		all = append(append(all, f.take()), f.summand(awaited)...)
	}
	return all
}

func (f *folder) summand(awaited []string) []token.Token {
	left := f.operand(awaited)
	for len(left) > 0 && f.err == nil && !slices.Contains(awaited, f.peek(0)) {
		following := f.following(f.peek(0))
		if following == nil {
			break
		}
		left = f.modified(f.form(following, left, awaited))
	}
	return left
}

func (f *folder) operand(awaited []string) (all []token.Token) {
	word, next := f.peek(0), f.peek(1)
	starting := having(f.forms, 0, word)
	switch {
	case word == "(":
		all = f.closed(append([]token.Token{f.take()}, f.sum(nil)...), ")")
	case !isName(word):
		return nil
	case having(starting, 1, next) != nil && isKeyword(next) || having(starting, 1, "_") != nil && f.startsOperand(next, awaited):
		all = f.form(starting, nil, awaited)
	default:
		if all = append(all, f.take()); next == "[" {
			for more := true; more; more = f.peek(0) == "," {
				all = append(append(all, f.take()), f.sum(nil)...)
			}
			all = f.closed(all, "]")
		}
	}
	return f.modified(all)
}

func (f *folder) closed(all []token.Token, bracket string) []token.Token {
	if f.peek(0) == bracket {
		return append(all, f.take())
	}
	return all
}

// modified appends the arguments and renamings that come next.
func (f *folder) modified(all []token.Token) []token.Token {
	for f.peek(0) == "{" || f.peek(0) == "*" && f.peek(1) == "(" {
		open, closing := "{", "}"
		if f.peek(0) == "*" {
			open, closing, all = "(", ")", append(all, f.take())
		}
		all = append(all, f.take())
		for depth := 1; depth > 0 && f.peek(0) != ""; all = append(all, f.take()) {
			switch f.peek(0) {
			case open:
				depth++
			case closing:
				depth--
			}
		}
	}
	return all
}

// form reads one of the candidates, whose first operand is left if that has been read.
func (f *folder) form(candidates []form, left []token.Token, awaited []string) []token.Token {
	var operands [][]token.Token
	i, pos := 0, f.pos()
	if left != nil {
		i, pos, operands = 1, left[0].Pos, append(operands, left)
	}
	for ; f.err == nil; i++ {
		word, open, complete := f.peek(0), having(candidates, i, "_"), having(candidates, i, "")
		switch same := having(candidates, i, word); {
		case same != nil && isKeyword(word):
			f.take()
			candidates = same
		case open != nil && f.startsOperand(word, awaited):
			candidates = open
			next := convert(open, func(c form) string { return c.at(i + 1) })
			if slices.Contains(next, "") {
				operands = append(operands, f.operand(append(next, awaited...)))
			} else {
				operands = append(operands, f.sum(next))
			}
		case complete != nil:
			return fold(complete[0], operands, pos)
		default:
			f.fail(candidates)
		}
	}
	return nil
}

func fold(name form, operands [][]token.Token, pos source.Pos) []token.Token {
	all := []token.Token{{Text: folded + token.Name(token.FromTexts(name)), Pos: pos}}
	separator := "["
	for _, operand := range operands {
		all, separator = append(append(all, token.Token{Text: separator, Pos: pos}), operand...), ","
	}
	return append(all, token.Token{Text: "]", Pos: pos})
}

func (f *folder) fail(candidates []form) {
	pos, fault := lexer.End(f.tokens[len(f.tokens)-1]), "this module expression ends too soon"
	if word := f.peek(0); word != "" {
		pos, fault = f.pos(), "unexpected "+word+" in this module expression"
	}
	shapes := convert(candidates, func(c form) string { return strings.Join(c, " ") })
	f.err = source.Errorf(pos, "syntax", "%s; the form is: %s", fault, strings.Join(shapes, ", or "))
}

func (f *folder) startsOperand(word string, awaited []string) bool {
	return word == "(" || isName(word) && word != "+" && word != "*" && !slices.Contains(awaited, word) && f.following(word) == nil
}

// following returns the forms that start with an operand and then this word.
func (f *folder) following(word string) []form { return having(having(f.forms, 0, "_"), 1, word) }

func isKeyword(piece string) bool { return piece != "" && piece != "_" }

// having returns the forms that have this piece at place i, or nil.
func having(forms []form, i int, piece string) (some []form) {
	for _, f := range forms {
		if f.at(i) == piece {
			some = append(some, f)
		}
	}
	return some
}
