package mixfix

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/gomaude/gomaude/core/mixfix/internal/earley"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A bubble is a run of any tokens, which becomes a list of quoted identifiers. The recognizer has
// no empty rules, so where a term can have no tokens, the operators around it get short forms.

// A bubble is one of the definitions that the declarations of an operator give. Their hooks follow
// each other in the operator's lists.
type bubble struct {
	*term.Symbol
	definition int // from 0
}

// A blank is a term of no tokens: an empty bubble, or an operator such as __ on blanks.
type blank struct {
	prec   int
	joined bool              // it is no bubble itself
	term   func() *term.Term // nil if a hook is missing
}

// addBubbles reads each "id-hook Bubble (min max [open close])" of f, and the "id-hook Exclude
// (tokens)" after it. Where several definitions fit, the last is taken.
func (g *grammar) addBubbles(f *term.Symbol) {
	if f.Arity() != 1 {
		return
	}
	meaning := bubble{f, -1}
	for i, h := range f.IDHooks {
		if h.Name != "Bubble" {
			continue
		}
		if meaning.definition++; len(h.Args) < 2 {
			continue
		}
		b := readBubble(h.Args, f.IDHooks[i+1:])
		if empty := meaning; b.Min <= 0 {
			g.nullable[f.Range] = &blank{term: func() *term.Term { return empty.term(nil) }}
		}
		g.bubbly[f.Range] = true
		g.rules.Add(&earley.Rule{Head: g.of(terms, f.Range), Order: int32(meaning.definition), Bubble: b, Meaning: meaning})
	}
}

func readBubble(args []string, later []term.IDHook) *earley.Bubble {
	b := new(earley.Bubble)
	b.Min, _ = strconv.Atoi(args[0])
	if b.Max, _ = strconv.Atoi(args[1]); b.Max < 0 {
		b.Max = math.MaxInt
	}
	if len(args) >= 4 {
		b.Open, b.Close = token.FromQid(args[2]), token.FromQid(args[3])
	}
	for _, h := range later {
		switch h.Name {
		case "Bubble":
			return b
		case "Exclude":
			for _, text := range h.Args {
				b.Excluded = append(b.Excluded, token.FromQid(text))
			}
		}
	}
	return b
}

// mayBeBlank reports whether a term of a kind, and of at most a precedence, can have no tokens.
func (g *grammar) mayBeBlank(k *term.Kind, prec int) bool {
	return g.nullable[k] != nil && g.nullable[k].prec <= prec
}

// spreadBlanks finds the blanks of the operators whose syntax is nothing but arguments.
func (g *grammar) spreadBlanks() {
	for found := len(g.nullable) > 0; found; {
		found = false
		for _, f := range g.sig.Symbols {
			if f.Arity() < 2 || len(f.Name) != f.Arity() || strings.Trim(f.Name, "_") != "" || g.skips(f) {
				continue
			}
			syntax := f.Syntax()
			var parts []*blank
			for i, k := range f.Domain {
				if g.mayBeBlank(k, syntax.Gather[i]) {
					parts = append(parts, g.nullable[k])
				}
			}
			if len(parts) == f.Arity() && !g.mayBeBlank(f.Range, syntax.Prec) {
				g.nullable[f.Range], found = joinBlanks(f, syntax.Prec, parts), true
			}
		}
	}
}

func joinBlanks(f *term.Symbol, prec int, parts []*blank) *blank {
	return &blank{prec, true, sync.OnceValue(func() *term.Term {
		args := make([]*term.Term, len(parts))
		for i, part := range parts {
			if args[i] = part.term(); args[i] == nil {
				return nil
			}
		}
		return term.New(f, args...)
	})}
}

func (g *grammar) omitsJoinedBlank(f *shortened) bool {
	for i, omitted := range f.omitted {
		if b := g.nullable[f.Domain[i]]; omitted && b != nil && b.joined {
			return true
		}
	}
	return false
}

// hook returns the operator that b's definition names or, if it names none, an earlier one does.
func (b bubble) hook(name string) (f *term.Symbol) {
	seen := 0
	for _, h := range b.OpHooks {
		if h.Name == name && seen <= b.definition {
			f = h.Symbol
			seen++
		}
	}
	return f
}

// term returns the bubble's constructor on the tokens as quoted identifiers.
func (b bubble) term(span []token.Token) *term.Term {
	qid, list, empty := b.hook("qidSymbol"), b.hook("qidListSymbol"), b.hook("nilQidListSymbol")
	switch {
	case len(span) == 0 && empty != nil:
		return term.New(b.Symbol, term.New(empty))
	case len(span) == 0, qid == nil, len(span) > 1 && list == nil:
		return nil
	}
	qids := make([]*term.Term, len(span))
	for i, t := range span {
		qids[i] = term.NewText(qid, token.QidText(t.Text))
	}
	if len(qids) == 1 {
		return term.New(b.Symbol, qids[0])
	}
	return term.New(b.Symbol, term.New(list, qids...))
}
