package metalevel

import (
	"context"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta/hooks"
)

// LexicalHook is the id-hook of the operators that Lexical computes.
const LexicalHook = "QuotedIdentifierOpSymbol"

// Lexical returns the code of tokenize or printTokens, or nil for another operator.
func Lexical(f *term.Symbol) engine.Special {
	var run func(*hooks.Table, *term.Term) *term.Term
	switch f.SpecialCode() {
	case "tokenize":
		run = tokenize
	case "printTokens":
		run = printTokens
	default:
		return nil
	}
	h := hooks.Of(f)
	return func(_ context.Context, c *engine.Call) (result *term.Term, _ error) {
		_ = hooks.Try(func() { result = run(h, c.Arg(0)) }) // like any built-in, it stays on other arguments
		return result, nil
	}
}

func tokenize(h *hooks.Table, text *term.Term) *term.Term {
	qid := h.Op("quotedIdentifierSymbol")
	return h.Make("qidListSymbol", mapSlice(token.Split(h.Text(text)), func(t string) *term.Term {
		return term.NewText(qid, token.QidText(t))
	})...)
}

func printTokens(h *hooks.Table, list *term.Term) *term.Term {
	words := mapSlice(h.Items(list, "qidListSymbol"), func(qid *term.Term) string {
		if !h.Is(qid, "quotedIdentifierSymbol") {
			hooks.Expected("a quoted identifier", qid)
		}
		text, _ := qid.Text()
		return text
	})
	return h.NewString(pretty.WordLayout{Punctuation: pretty.Leading}.Join(words))
}
