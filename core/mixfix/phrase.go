package mixfix

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/mixfix/internal/earley"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A Rule is a production around terms.
//
// Its Body is tokens and placeholders, with blanks between them. <term> is a term of any kind.
// The <like> terms of one rule have the same kind, and so have its <like-sort> and its
// <like-variable>. <sort> is a sort, <variable> a variable, <token> any one token, and <name> a
// phrase of that name: the syntax's own, or a <condition> (no rewrites), a <rule-condition> or a
// <strategy>. A placeholder such as <like:40> or <name:40> bounds the precedence of what stands
// there.
type Rule struct {
	Name string // of the phrase that the rule makes
	Tag  string // of the Phrase that comes back; if empty, the parts go to the enclosing phrase
	Body string
	Prec int
	// Bubble, if set, takes the place of Body.
	Bubble *Bubble

	meaning any // in place of a Tag
}

// A Bubble is any sequence of Min to Max tokens, but not none, that is balanced in Open and Close
// and has no Excluded token outside them.
type Bubble = earley.Bubble

// A Syntax is a set of rules. Make it once: parsers remember it by its address. The names of its
// phrases are its own.
type Syntax struct {
	Rules []Rule
	// NoTerms says that no rule holds a term, so that a message does not speak of operators.
	NoTerms bool
	uses    []*Syntax // of a syntax of this package, whose names are common to all
}

// A Phrase is what a Rule matched, with its parts of each type from left to right.
type Phrase struct {
	Tag     string
	Pos     source.Pos
	Span    []token.Token // all that it covers
	Terms   []*term.Term
	Sorts   []*term.Sort
	Tokens  []token.Token // those that matched <token>
	Phrases []*Phrase
}

func newPhrase(tag string, span []token.Token, parts []value) *Phrase {
	ph := &Phrase{Tag: tag, Pos: positionAt(span, 0), Span: span}
	for _, v := range parts {
		switch {
		case v.term != nil:
			if ph.Terms == nil {
				ph.Terms = make([]*term.Term, 0, 2)
			}
			ph.Terms = append(ph.Terms, v.term)
		case v.sort != nil:
			ph.Sorts = append(ph.Sorts, v.sort)
		case v.token != nil:
			ph.Tokens = append(ph.Tokens, *v.token)
		default:
			ph.Phrases = append(ph.Phrases, v.phrase)
		}
	}
	return ph
}

// find returns the first part of ph with that tag, or nil.
func (ph *Phrase) find(tag string) *Phrase {
	for _, part := range ph.Phrases {
		if part.Tag == tag {
			return part
		}
	}
	return nil
}

// Phrase parses a phrase of that name in an extension's syntax.
func (p *Parser) Phrase(ctx context.Context, syntax *Syntax, name string, tokens []token.Token, report source.Reporter) (*Phrase, error) {
	v, err := p.preferred(ctx, goal{what: name, syntax: syntax, name: name}, tokens, report)
	if err == nil && v.phrase == nil {
		return newPhrase("", tokens, []value{v}), nil
	}
	return v.phrase, err
}

// start returns the nonterminal of a goal, and enters the rules that it needs.
func (g *grammar) start(goal goal) (earley.Nonterminal, error) {
	switch {
	case goal.syntax != nil:
		if err := g.load(goal.syntax); err != nil {
			return 0, err
		}
		return g.phrase(goal.syntax, goal.name)
	case goal.kind != nil:
		return g.of(terms, goal.kind), nil
	}
	return g.named("term"), nil
}

// qualified returns the name under which a phrase of a syntax is known to the grammar.
func (s *Syntax) qualified(name string) string {
	if s.uses == nil && slices.ContainsFunc(s.Rules, func(r Rule) bool { return r.Name == name }) {
		return fmt.Sprintf("%s@%p", name, s)
	}
	return name
}

// phrase returns the nonterminal that a name has in a syntax that is being entered.
func (g *grammar) phrase(s *Syntax, name string) (earley.Nonterminal, error) {
	n, ok := g.names[s.qualified(name)]
	if !ok {
		return 0, fmt.Errorf("mixfix: no rule makes a <%s>", name)
	}
	return n, nil
}

func (g *grammar) load(s *Syntax) error {
	if g.loaded[s] {
		return nil
	}
	uses := s.uses
	if uses == nil {
		uses = []*Syntax{strategySyntax}
	}
	for _, used := range uses {
		if err := g.load(used); err != nil {
			return err
		}
	}
	for _, r := range s.Rules {
		g.named(s.qualified(r.Name))
	}
	var rules []*earley.Rule
	for _, r := range slices.Backward(s.Rules) { // this order gives Maude's choice among readings
		instances, err := g.instances(s, r)
		if err != nil {
			return err
		}
		rules = append(rules, instances...)
	}
	for _, r := range rules {
		g.rules.Add(r)
	}
	g.loaded[s] = true
	return nil
}

// instances returns r as a rule of the grammar, or as one for each kind if it has <like> parts.
func (g *grammar) instances(s *Syntax, r Rule) ([]*earley.Rule, error) {
	if r.Bubble != nil {
		n := g.rules.Nonterminals(1)
		return []*earley.Rule{{Head: n, Bubble: r.Bubble, Meaning: anyToken{}}, g.rule(g.named(s.qualified(r.Name)), r.Tag, whole(n))}, nil
	}
	var body []earley.Symbol
	var like []int
	for field := range strings.FieldsSeq(r.Body) {
		name, prec, ok := placeholder(field)
		if !ok {
			body = append(body, word(field))
			continue
		}
		var n earley.Nonterminal
		switch name {
		case "like", "like-sort", "like-variable":
			f := map[string]family{"like": terms, "like-sort": sorts, "like-variable": variables}[name]
			n, like = earley.Nonterminal(int(f)*g.kinds), append(like, len(body))
		default:
			var err error
			if n, err = g.phrase(s, name); err != nil {
				return nil, err
			}
		}
		body = append(body, upTo(n, prec))
	}
	if len(body) == 0 || r.Prec < 0 || r.Prec > term.MaxPrec {
		return nil, fmt.Errorf("mixfix: a rule for <%s> is empty, or its precedence is out of range", r.Name)
	}
	meaning := r.meaning
	if r.Tag != "" {
		meaning = r.Tag
	}
	head, rules := g.named(s.qualified(r.Name)), make([]*earley.Rule, 1)
	if like != nil {
		rules = make([]*earley.Rule, g.kinds)
	}
	for k := range rules {
		rules[k] = g.rule(head, meaning, body...)
		rules[k].Prec = uint8(r.Prec)
		for _, i := range like {
			rules[k].Body[i].N += earley.Nonterminal(k)
		}
	}
	return rules, nil
}

// placeholder reads <name> and <name:prec>.
func placeholder(field string) (name string, prec int, ok bool) {
	if len(field) < 3 || field[0] != '<' || field[len(field)-1] != '>' || field[1] < 'a' || field[1] > 'z' {
		return "", 0, false
	}
	name, bound, _ := strings.Cut(field[1:len(field)-1], ":")
	prec, err := strconv.Atoi(bound)
	if err != nil || prec < 0 || prec > term.MaxPrec {
		prec = term.MaxPrec
	}
	return name, prec, true
}
