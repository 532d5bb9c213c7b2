// Package earley parses with any context-free grammar that has precedences and no empty rule.
//
// The algorithm is Earley's, in the form of calls and returns. A call asks for a nonterminal of at
// most some precedence at a position; a return says that a rule was recognized from a position.
// Three things keep it near-linear on the grammars that signatures give:
//
//   - Rules are never predicted. They are found from the token, or from the nonterminal that was
//     just recognized, and then checked against the calls at their origin.
//   - Nothing is called that cannot start with the next token.
//   - A long chain of returns that each complete one rule, as at the end of a right-nested list,
//     is taken in one jump (after Leo, 1991), here with a token of lookahead.
//
// Of several derivations the one found first is preferred. The order of the work is therefore
// observable, and it is arranged so that the preferred derivation is the one that Maude takes.
package earley

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A Nonterminal is a small number from Grammar.Nonterminals.
type Nonterminal int32

// A Symbol is a terminal if Word is set, and otherwise a nonterminal of at most MaxPrec.
type Symbol struct {
	Word    string
	N       Nonterminal
	MaxPrec uint8
}

// AnyPrec is the greatest precedence that a rule may have.
const AnyPrec = 254

// never is above every precedence.
const never = AnyPrec + 1

// A Rule derives its Body, or else the tokens of its Bubble, from its Head.
type Rule struct {
	Head Nonterminal
	Prec uint8
	// Order says which of two rules with the same head, precedence and first symbol is tried first:
	// the higher. Parsing is faster if it is different for each.
	Order   int32
	Body    []Symbol
	Bubble  *Bubble
	Meaning any // for the caller
}

// A Bubble is any sequence of Min to Max tokens that is balanced in Open and Close, and that has
// no Excluded token outside them. It is never empty.
type Bubble struct {
	Min, Max    int
	Open, Close string
	Excluded    []string
	Only        func(text string) bool // if set, the tokens for which it fails are excluded too
}

// An edge says that a rule of head, of that precedence, starts with first.
type edge struct {
	head, first   Nonterminal
	prec, maxPrec uint8
}

// corners is what the grammar knows about the rules that start with a nonterminal.
type corners struct {
	down     []edge  // those with this head
	up       []edge  // those that start with this nonterminal
	adjacent []*Rule // those that start with it and have no terminal next
}

// word is what the grammar knows about a terminal.
type word struct {
	starts []*Rule // the rules that start with it
	infix  []*Rule // those in which it follows a leading nonterminal
	inner  bool    // whether it occurs after the start of any rule
}

// A Grammar is a set of rules. It is not safe for concurrent use.
type Grammar struct {
	corners    []corners // by nonterminal
	words      map[string]*word
	bubbles    []*Rule
	reaches    map[string][]uint8
	lookaheads map[lookaheadKey]*lookahead
	end        *Token // marks the end of the input
	chart      chart  // kept for its memory
}

// New returns an empty grammar with room for about this many terminals and nonterminals.
func New(terminals, nonterminals int) *Grammar {
	return &Grammar{words: make(map[string]*word, terminals), corners: make([]corners, 0, nonterminals)}
}

// Nonterminals adds n nonterminals, and returns the first. It ends the life of every Token.
func (g *Grammar) Nonterminals(n int) Nonterminal {
	g.reaches, g.lookaheads, g.end = nil, nil, nil
	first := len(g.corners)
	g.corners = append(g.corners, make([]corners, n)...)
	return Nonterminal(first)
}

// Add adds a rule. It ends the life of every Token.
func (g *Grammar) Add(r *Rule) {
	g.reaches, g.lookaheads, g.end = nil, nil, nil
	if r.Bubble != nil {
		g.bubbles = append(g.bubbles, r)
		return
	}
	for _, s := range r.Body[1:] {
		if s.Word != "" {
			g.Mention(s.Word)
		}
	}
	first := r.Body[0]
	if first.Word != "" {
		w := g.word(first.Word)
		w.starts = append(w.starts, r)
		return
	}
	c := &g.corners[first.N]
	if len(r.Body) > 1 && r.Body[1].Word != "" {
		w := g.word(r.Body[1].Word)
		w.infix = append(w.infix, r)
	} else {
		c.adjacent = append(c.adjacent, r)
	}
	e := edge{r.Head, first.N, r.Prec, first.MaxPrec}
	if !slices.ContainsFunc(c.up, e.impliedBy) {
		c.up = append(c.up, e)
		g.corners[r.Head].down = append(g.corners[r.Head].down, e)
	}
}

func (e edge) impliedBy(o edge) bool {
	return o.head == e.head && o.prec <= e.prec && o.maxPrec >= e.maxPrec
}

// Mention declares a terminal that the rules given to Token may have after their start.
func (g *Grammar) Mention(text string) { g.word(text).inner = true }

func (g *Grammar) word(text string) *word {
	w := g.words[text]
	if w == nil {
		w = new(word)
		g.words[text] = w
	}
	return w
}

// A Token is a word of input, prepared for one state of a grammar.
type Token struct {
	Text   string
	Known  bool // whether any rule but a bubble can take it
	starts []*Rule
	*lookahead
}

// A lookahead is all that matters of a token to the rules that end before it. Tokens that
// cannot be told apart in that way share one.
type lookahead struct {
	word  string  // empty unless some rule has it after its start
	infix []*Rule // see word
	reach []uint8 // by nonterminal: the least precedence with which it can start with the token
}

type lookaheadKey struct{ word, seeds string }

// Token prepares a word of input. own are further rules that start with this very token, whatever
// their first symbol says. They save making rules for names that are never used, and they give a
// meaning to whole classes of tokens.
func (g *Grammar) Token(text string, own []*Rule) *Token {
	t := &Token{Text: text, Known: len(own) > 0, starts: own}
	var key lookaheadKey
	w := g.words[text]
	if w != nil {
		t.Known, t.starts = true, append(t.starts, w.starts...)
		if w.inner {
			key.word = text
		}
	}
	t.starts = append(t.starts, g.bubbles...)
	slices.SortStableFunc(t.starts, func(a, b *Rule) int {
		return cmp.Or(cmp.Compare(a.Head, b.Head), a.compare(b))
	})
	var seeds []byte
	for i, r := range t.starts {
		if i == 0 || r.Head != t.starts[i-1].Head {
			seeds = append(binary.AppendUvarint(seeds, uint64(r.Head)), r.Prec)
		}
	}
	key.seeds = string(seeds)
	if t.lookahead = g.lookaheads[key]; t.lookahead == nil {
		if g.lookaheads == nil {
			g.lookaheads, g.reaches = map[lookaheadKey]*lookahead{}, map[string][]uint8{}
		}
		if g.reaches[key.seeds] == nil {
			g.reaches[key.seeds] = g.reach(t.starts)
		}
		t.lookahead = &lookahead{word: key.word, reach: g.reaches[key.seeds]}
		if w != nil {
			t.infix = w.infix
		}
		g.lookaheads[key] = t.lookahead
	}
	return t
}

func (r *Rule) compare(o *Rule) int {
	return cmp.Or(cmp.Compare(r.Prec, o.Prec), cmp.Compare(o.Order, r.Order))
}

// reach finds the nonterminals that can start with one of these rules.
func (g *Grammar) reach(starts []*Rule) []uint8 {
	reach := slices.Repeat([]uint8{never}, len(g.corners))
	var work []Nonterminal
	lower := func(n Nonterminal, prec uint8) {
		if prec < reach[n] {
			reach[n], work = prec, append(work, n)
		}
	}
	for _, r := range starts {
		lower(r.Head, r.Prec)
	}
	for i := 0; i < len(work); i++ {
		for _, e := range g.corners[work[i]].up {
			if reach[e.first] <= e.maxPrec {
				lower(e.head, e.prec)
			}
		}
	}
	return reach
}

// admits reports whether s can start with the token.
func (l *lookahead) admits(s *Symbol) bool {
	if s.Word != "" {
		return s.Word == l.word
	}
	return l.reach[s.N] <= s.MaxPrec
}
