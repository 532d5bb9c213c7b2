package extension

// This file turns constructors into the rules of a grammar.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A production is a constructor as syntax. One with no symbol is a subsort that is a hole.
type production struct {
	symbol  *term.Symbol
	decl    *term.Declaration
	pieces  []string // with "_" for each argument
	omitted uint     // bit i: argument i is left out, and stands for an empty list
}

func (p production) keywords() []string {
	if i := slices.Index(p.pieces, "_"); i >= 0 {
		return p.pieces[:i]
	}
	return p.pieces
}

func (p production) name() string { return token.Name(token.FromTexts(p.pieces)) }

func (p production) last() string { return p.pieces[len(p.pieces)-1] }

// productions returns the constructors of a sort, each by its most general declaration.
func productions(sig *term.Signature, sort *term.Sort) []production {
	var all []production
	for _, f := range sig.Symbols {
		var widest *term.Declaration
		for i := range f.Decls {
			if d := &f.Decls[i]; d.Ctor && d.Range.Leq(sort) && (widest == nil || widest.Range.Leq(d.Range)) {
				widest = d
			}
		}
		if widest == nil || f.Special() != "" {
			continue
		}
		pieces := f.Syntax().Pieces
		if pieces == nil {
			pieces = []string{token.Backquote(f.Name)}
			if f.Arity() > 0 {
				pieces = append(pieces, strings.Fields("( _"+strings.Repeat(" , _", f.Arity()-1)+" )")...)
			}
		}
		all = append(all, production{symbol: f, decl: widest, pieces: pieces})
	}
	return all
}

// A grammar parses the input of one form in one dialect. The tag of a phrase is the index of its
// production.
type grammar struct {
	dialect
	syntax      mixfix.Syntax
	productions []production
	needsModule bool

	sig         *term.Signature
	declaration *term.Symbol // as in vocabulary
	phrases     map[*term.Sort]string
	reserved    []string
}

// maxOptional bounds the arguments of one constructor that may be left out.
const maxOptional = 8

// addGrammars gives f a grammar for each dialect that reads it in a way of its own.
func (x *extension) addGrammars(f *form) error {
	for _, d := range dialects() {
		g, err := x.newGrammar(f, d)
		if err != nil && !d.spelt {
			return err
		}
		if err == nil && !slices.ContainsFunc(f.grammars, g.repeats) {
			f.grammars = append(f.grammars, g)
		}
	}
	return nil
}

func (g *grammar) repeats(other *grammar) bool {
	return g.lenient == other.lenient && slices.EqualFunc(g.syntax.Rules, other.syntax.Rules, func(a, b mixfix.Rule) bool { return a.Body == b.Body })
}

func (x *extension) newGrammar(f *form, d dialect) (*grammar, error) {
	g := &grammar{dialect: d, sig: x.module.Signature(), declaration: x.declaration, phrases: map[*term.Sort]string{}}
	leading := 1
	if f.role == command {
		leading = len(strings.Fields(f.keywords))
	}
	for _, p := range f.tops {
		if err := g.add("input", p, leading); err != nil {
			return nil, err
		}
	}
	for i, r := range g.syntax.Rules {
		if d.alike && strings.Count(r.Body, "<term>") > 1 {
			g.syntax.Rules[i].Body = strings.NewReplacer("<term>", "<like>", "<variable>", "<like-variable>").Replace(r.Body)
		}
	}
	g.syntax.Rules, g.syntax.NoTerms = append(g.syntax.Rules, d.holeRules(g.reserved)...), !g.needsModule
	return g, nil
}

// emptyOf returns the value of a sort that is typed as nothing, or nil: the identity of one of its
// constructors, which for a QidList is nil.
func (g *grammar) emptyOf(sort *term.Sort) *term.Term {
	if h := g.holeOf(sort.Name).hole; h != noHole && h != tokensHole {
		return nil
	}
	for _, p := range productions(g.sig, sort) {
		if id := p.symbol.Identity; id != nil && id.Sort.Leq(sort) {
			return id
		}
	}
	return nil
}

// accepts reports whether word can come after so many keywords, whatever modules there are.
func (g *grammar) accepts(keywords int, word string) bool {
	seen := map[string]bool{"module": true, "view": true} // what these take depends on the database
	var starts func(name string, skipped int) bool
	starts = func(name string, skipped int) bool {
		if seen[name] {
			return false
		}
		seen[name] = true
		if !slices.ContainsFunc(g.syntax.Rules, func(r mixfix.Rule) bool { return r.Name == name }) { // a term, or the like
			return token.IsSpecial(word[0]) || token.Classify(word) != token.Word
		}
		return slices.ContainsFunc(g.syntax.Rules, func(r mixfix.Rule) bool {
			fields := strings.Fields(r.Body)
			switch b := r.Bubble; {
			case r.Name != name:
				return false
			case b != nil:
				return !slices.Contains(b.Excluded, word) && (b.Only == nil || b.Only(word))
			case len(fields) <= skipped:
				return false
			}
			field := fields[skipped]
			if phrase, _, _ := strings.Cut(strings.Trim(field, "<>"), ":"); phrase != "" && field[0] == '<' && strings.HasSuffix(field, ">") {
				return starts(phrase, 0)
			}
			return field == word
		})
	}
	return word == "in" || starts("input", keywords)
}

// phrase returns the name of the phrase that stands for a sort, and adds its rules if it is new.
func (g *grammar) phrase(sort *term.Sort) (string, error) {
	if h := g.holeOf(sort.Name); h.hole != noHole {
		g.needsModule = g.needsModule || h.needsModule()
		return h.phrase, nil
	}
	if name, ok := g.phrases[sort]; ok {
		return name, nil
	}
	name := "sort-" + strconv.Itoa(len(g.phrases))
	g.phrases[sort] = name

	var holes []*term.Sort
	covered := func(s *term.Sort) bool { return slices.ContainsFunc(holes, s.Leq) }
	for _, h := range holeSorts() {
		if s := g.sig.Sort(h.name); s != nil && s.Leq(sort) && !covered(s) && g.holeOf(h.name).hole != noHole {
			holes = append(holes, s)
		}
	}
	empty := g.emptyOf(sort)
	all := slices.DeleteFunc(productions(g.sig, sort), func(p production) bool {
		return covered(p.decl.Range) || empty != nil && p.symbol == empty.Symbol
	})
	for _, s := range holes {
		all = append(all, production{decl: &term.Declaration{Domain: []*term.Sort{s}, Range: s}, pieces: []string{"_"}})
	}
	if len(all) == 0 {
		return "", fmt.Errorf("nothing can be typed for the sort %s: it has no operator with the attribute ctor, "+
			"and is not a hole such as Term, Module, Sort, Qid, QidList, Nat or String", sort)
	}
	for _, p := range all {
		if err := g.add(name, p, 0); err != nil {
			return "", err
		}
	}
	return name, nil
}

// add adds the rules of p: one for each choice of the arguments that may be left out. Its
// keywords, after the first few, can no longer be tokens.
func (g *grammar) add(name string, p production, leading int) error {
	if p.symbol != nil && p.symbol == g.declaration {
		g.addRule(name, p, "<declaration>", 0)
		return nil
	}
	var fields []string
	var places, optional []int // of the arguments in fields; of those among them that may be empty
	prec := 0
	for i, piece := range p.pieces {
		if piece != "_" {
			if fields = append(fields, piece); i >= leading && piece != "(" && piece != ")" {
				g.reserved = append(g.reserved, piece)
			}
			continue
		}
		argument := len(places)
		sort := p.decl.Domain[argument]
		phrase, err := g.phrase(sort)
		if err != nil {
			return err
		}
		// Precedence matters only where a constructor can stand at the edge of one of its own sort.
		open := i == 0 || i == len(p.pieces)-1
		if p.symbol != nil && open && g.holeOf(sort.Name).hole == noHole && sort.Kind == p.decl.Range.Kind {
			syntax := p.symbol.Syntax()
			prec = syntax.Prec
			phrase += ":" + strconv.Itoa(max(syntax.Gather[argument], 0))
		} else if p.symbol != nil && p.symbol.Identity == nil && len(optional) < maxOptional && g.emptyOf(sort) != nil {
			optional = append(optional, argument)
		}
		places, fields = append(places, i), append(fields, "<"+phrase+">")
	}
	for choice := range 1 << len(optional) {
		variant, body := p, slices.Clone(fields)
		for bit, argument := range optional {
			if choice>>bit&1 != 0 {
				variant.omitted |= 1 << argument
				body[places[argument]] = ""
			}
		}
		if text := strings.Join(body, " "); strings.TrimSpace(text) != "" {
			g.addRule(name, variant, text, prec)
		}
	}
	return nil
}

func (g *grammar) addRule(name string, p production, body string, prec int) {
	g.syntax.Rules = append(g.syntax.Rules, mixfix.Rule{Name: name, Tag: strconv.Itoa(len(g.productions)), Body: body, Prec: prec})
	g.productions = append(g.productions, p)
}
